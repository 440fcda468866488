"""Reads every record once, into g, and applies the study's selection."""

from dataclasses import replace
from pathlib import Path

from dcfd.errors import located
from dcfd.records.intensities import Intensities
from dcfd.records.sources import Library, read_library
from dcfd.results.folder import Folder
from dcfd.stages.inputs import RECORDS, note_inputs
from dcfd.study.records import Records


def library_of(spec: Records | None, store: Path) -> Library:
    library = read_library(spec, store) if spec else Library()
    if not spec or not spec.select:
        return library
    from dcfd.stages.suites import selected  # imports SciPy

    with located("records.select"):
        suite = selected(library.records, spec.select, (), (), Intensities())
    return replace(library, records=suite.records, suite=suite)


def main(folder: Folder) -> None:
    library = library_of(folder.load("study").records, folder.work / "motions")
    note_inputs(folder, RECORDS, library.files)
    folder.save("records", library)
