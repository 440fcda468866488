"""`dcfd validate`: goes through the stages that read input, in a scratch folder."""

import tempfile
from pathlib import Path

from dcfd.errors import Problems
from dcfd.records.sources import Library, read_library
from dcfd.results.folder import Folder
from dcfd.stages.assemble_structures import assemble
from dcfd.stages.measure_intensities import Intensities
from dcfd.stages.plan_runs import plan
from dcfd.stages.validate import quick_checks
from dcfd.study.model import Study


def rehearse(path: Path) -> tuple[Study, Library]:
    """Raises one InputError with every problem found."""
    problems = Problems()
    study, _ = quick_checks(path, problems)
    with tempfile.TemporaryDirectory(prefix="dcfd-") as scratch:
        folder = Folder(Path(scratch))
        if hasattr(study, "records"):
            with problems.collect():
                library = read_library(study.records, folder.work / "motions")
        problems.raise_any()
        plan(study, library, assemble(study, folder), Intensities())
    return study, library
