"""Warns of a time step that is too coarse for the floors' accelerations."""

import math

from dcfd.planning.limits import measures_asked, storey_functions
from dcfd.records.record import Record
from dcfd.simulation.motion import time_step
from dcfd.structures.structure import Structure
from dcfd.study.model import Study


def step_warnings(study: Study, analysis: str, structure: Structure, records: list[Record]) -> list[str]:
    """Nothing, unless the analysis has losses from accelerations, or those as a measure."""
    states = study.limit_states_of(study.analyses[analysis])
    asked = [*measures_asked(study, analysis), *(study.limit_states[state].measure for state in states)]
    mode = structure.finest_mode
    if not mode or not ("floor_acceleration" in asked or (study.losses and storey_functions(study.losses)[1])):
        return []
    steps = [time_step(record.dt, structure.system.settings) for record in records]
    if not (coarse := [step for step in steps if step > mode.step]):
        return []
    digit = 10 ** math.floor(math.log10(mode.step))
    return [
        f"{len(coarse)} of {len(steps)} records are run at a time step of up to {max(coarse):.3g} s, too coarse "
        f"for mode {mode.number} ({mode.period:.3g} s, {mode.damping:.1%} damping), so floor accelerations and their "
        f"losses can be a quarter off: use 'solver: {{time_step: {math.floor(mode.step / digit) * digit:g}}}'"
    ]
