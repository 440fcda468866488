"""Runs the pushovers behind an equivalent structure."""

from dcfd.planning.buildings import push_over
from dcfd.results.folder import Folder
from dcfd.results.structures import BUILDING, PUSHOVERS
from dcfd.study.model import Study


def main(folder: Folder, study: Study, name: str) -> None:
    building = BUILDING.load(folder, study.equivalents[name].of)
    PUSHOVERS.save(folder, push_over(study, name, building), name)
