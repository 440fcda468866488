"""The pushovers behind an equivalent structure."""

from itertools import product

from dcfd.results.folder import Folder
from dcfd.simulation.pushover import push
from dcfd.structures.building import Analysed
from dcfd.study.model import Study


def main(folder: Folder, name: str) -> None:
    study: Study = folder.load("study")
    spec = study.equivalents[name]
    building: Analysed = folder.load(f"models/{spec.of}")
    criteria = {state: building.structure.criteria[state] for state in study.states_checked_on(name)}
    cases = product(dict.fromkeys(spec.patterns), building.modes.sways, (1, -1))
    folder.save(f"pushovers/{name}", [push(building, axis, sign, pattern, criteria) for pattern, axis, sign in cases])
