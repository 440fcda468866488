"""What the Cloud-to-IDA searches aim with: their cloud's regression, and the equivalent oscillator's own IDA."""

from dataclasses import replace

import numpy as np

from dcfd.arrays import Array, floats
from dcfd.errors import FitError
from dcfd.fragility.cloud import regress
from dcfd.fragility.ida import capacity
from dcfd.results.folder import Folder
from dcfd.results.plan import Case
from dcfd.results.responses import Responses
from dcfd.search.cloud_to_ida import Aim, CloudToIda
from dcfd.search.trace import Point, trace
from dcfd.simulation.engines import simulate
from dcfd.simulation.motion import prepare
from dcfd.stages.assess_damage import gather
from dcfd.structures.model import Model
from dcfd.structures.structure import Structure
from dcfd.study.model import Study

SLOPES = (0.5, 2.5)  # a regression on a few runs can give a slope that no IDA curve has


def _from_cloud(cloud: Responses, dcr: Array, case: Case) -> Aim:
    usable, power = ~cloud.collapse & (dcr > 0), cloud.analysis.measure.exponent
    try:
        line = regress(cloud.im[usable], dcr[usable])
    except FitError:
        return Aim()  # an aim only saves runs, and the search finds its answer without one
    if line.b < 0.1:
        return Aim()
    return Aim(min(max(line.b * power, SLOPES[0]), SLOPES[1]), (line.im_at(1) / case.im) ** (1 / power))


def _guess(oscillators: Structure | None, case: Case, state: str) -> float:
    """The scale at which the oscillators reach the limit state; 0 if there are none that have it."""
    if not oscillators or state not in oscillators.criteria or isinstance(body := oscillators.system.body, Model):
        return 0.0
    system = replace(oscillators.system, engine="opensees" if any(one.backbone for one in body) else "compiled")
    motion = prepare([one.acceleration for one in case.traces], case.traces[0].dt, system.settings)

    def point(scale: float) -> Point:
        run = next(simulate(system, motion, [scale]))
        return Point(scale, run.status != "completed", (float(oscillators.criteria[state](run.demands[None])[0][0]),))

    points = trace(CloudToIda(0.03, 10, 32, (Aim(),)), point, [1.0])
    found = capacity(
        floats([p.scale for p in points]), floats([p.dcr[0] for p in points]), np.array([p.collapsed for p in points])
    )
    return 0.0 if found.censored else found.im


def main(folder: Folder) -> None:
    study: Study = folder.load("study")
    structures, aims = folder.load("structures"), {}
    equivalents = {spec.of: structures[name] for name, spec in reversed(study.equivalents.items())}
    aimed = [replace(one, strategy=None) for one in folder.load("plan") if isinstance(one.strategy, CloudToIda)]
    for cloud in gather(aimed, folder):
        for case in cloud.analysis.cases:
            aims[cloud.analysis.title, case.label] = tuple(
                replace(_from_cloud(cloud, dcr, case), guess=_guess(equivalents.get(case.structure.name), case, state))
                for state, dcr in cloud.dcr.items()
            )
    folder.save("aims", aims)
