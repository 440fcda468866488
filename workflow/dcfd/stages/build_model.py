"""Builds a script's or a frame's model once, and finds its modes."""

from dcfd.errors import InputError, located, suggestion
from dcfd.results.folder import Folder
from dcfd.simulation.capture import capture
from dcfd.simulation.modes import find_modes
from dcfd.simulation.opensees import built
from dcfd.simulation.survey import draft_script
from dcfd.stages.inputs import named_files, note_inputs
from dcfd.structures.building import Analysed, rayleigh
from dcfd.structures.draft import Draft
from dcfd.structures.script.components import read_components
from dcfd.structures.structure import Settings, Structure, System
from dcfd.study.model import Study
from dcfd.study.structures import Frame, Rayleigh, Script


def analyse(name: str, spec: Script | Frame, draft: Draft, states: list[str]) -> Analysed:
    criteria = draft.criteria(spec, states)
    with built(draft.model(spec)):
        modes = find_modes(draft)
    if isinstance(spec.damping, Rayleigh):
        draft.analysis.append(rayleigh(spec.damping, modes.periods))
    settings = Settings.of(spec.solver, [modes.periods[sway.mode] for sway in modes.sways.values()])
    system = System(draft.model(spec), settings)
    structure = Structure(
        name, system, modes.periods, criteria, {"": draft.warnings}, draft.ductility, spec.collapse.drift
    )
    return Analysed(structure, modes, draft.floors, draft.heights, draft.kilonewton, draft.lines, draft.table)


def _check_state_names(study: Study, spec: Script | Frame) -> None:
    """A capacity under a misspelt limit state would drop out of its check unnoticed."""
    named = [*spec.drift_capacity, *(state for rule in spec.mechanisms.values() for state in rule.limit_states or ())]
    named += (
        spec.thresholds if isinstance(spec, Frame) else [state for one in spec.components for state in one.capacity]
    )
    for state in named:
        if state in study.limit_states and study.limit_states[state].measure != "dcr":
            raise InputError(f"'{state}' has a measure of its own, so a capacity here would not count; remove one")
        if state not in study.limit_states:
            raise InputError(
                f"'{state}' has a capacity but is no limit state; {suggestion(state, list(study.limit_states))}"
            )


def main(folder: Folder, name: str) -> None:
    study: Study = folder.load("study")
    spec, states = study.buildings[name], study.states_checked_on(name)
    read = []
    with located(f"structures.{name}"):
        _check_state_names(study, spec)
        if isinstance(spec, Frame):
            from dcfd.structures.frame.build import draft_frame  # imports SciPy

            building = analyse(name, spec, draft_frame(spec, states), states)
        else:
            listed = read_components(spec.components_file, list(study.limit_states)) if spec.components_file else []
            captured = capture(spec)
            read = captured.read
            with located(spec.file):
                building = analyse(name, spec, draft_script(spec, captured, spec.components + listed), states)
    note_inputs(folder, name, [*named_files(spec), *read])
    folder.save(f"models/{name}", building)
