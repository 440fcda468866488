"""Gathers the structures that the analyses use."""

from dcfd.results.folder import Folder
from dcfd.structures.structure import Structure, of_sdof
from dcfd.study.model import Study


def assemble(study: Study, folder: Folder) -> dict[str, Structure]:
    names = dict.fromkeys(analysis.structure for analysis in study.analyses.values())
    return {name: of_sdof(name, study.structures[name]) for name in names}


def main(folder: Folder) -> None:
    folder.save("structures", assemble(folder.load("study"), folder))
