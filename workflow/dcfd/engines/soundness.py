"""Tells a time history that the solver lost from one that the building did, and repeats it at shorter steps.

A step of a softening model can have several solutions. Now and then Newton's method accepts a far one, after which a
member has turned further than its storey's drift can explain, or no further step converges. A shorter step seldom meets
the same accident. The judgement needs only a run's peaks and its model, so it serves any engine, and stored runs too.
An engine may add a `doubt` of its own.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from dcfd.arrays import Array
from dcfd.damage.demands import PEAK, Run, magnitudes, of_kind
from dcfd.engines.collapse import collapse_cause
from dcfd.engines.motion import Motion
from dcfd.structures.model import Model

HALVINGS = 4
# A frame's bounds take no joint to turn against its column's sway. One that did, by as much, would double the rotation.
IMPOSSIBLE_EXCESS = 2.0
AGREEMENT = 0.1  # between a peak at one step and at half of it, which makes it no accident
SAME_INSTANT = 0.1  # s
SETTLED = 0.02  # the same for the storey drifts, as a share of the largest
# For the members that have no such bounds, as in a script.
STANDING_DRIFT = 0.05  # beyond it, a wild rotation or a failed step may be the building's own fall
IMPOSSIBLE_ROTATION = 0.5  # rad

UNBALANCED = "the solver left hinges out of equilibrium"

_REPEATED = re.compile(r"repeated at 1/(\d+) of the time step$")
_REPEATED_UNJUDGED = "repeated at half the time step"  # up to release 0.2


@dataclass(frozen=True)
class Unexplained:
    """The rotation, in rad, that is furthest beyond what the drifts account for."""

    gauge: int
    name: str
    rotation: float
    accounted_for: float
    is_impossible: bool
    """If not, it is only unlikely."""

    def __str__(self) -> str:
        return (
            f"the solver jumped to a false state: {self.name} turned by {self.rotation:.3g} rad, "
            f"where the drifts account for at most {self.accounted_for:.3g}"
        )


def run_until_sound(model: Model, motion: Motion, shake: Callable[[Motion], Run]) -> Run:
    """The first run of `shake`, under the motion at its own step or at ever shorter ones, that can be trusted.

    If there is none, the last is `nonconverged`. A frame's run that met one false state may meet smaller ones, which
    stay within the bounds, so it goes on until two steps give the same. A run that its engine doubts even at the last
    step is kept if it stands, with that doubt as its cause.
    """
    tries: list[Run] = []
    stalls: list[float] = []
    has_jumped = False
    while len(tries) <= HALVINGS:
        run = shake(motion.divided(2 ** len(tries)) if tries else motion)
        tries.append(run)
        fault = fault_of(model, run)
        if run.doubt:
            stands = run.status == "completed" and not fault
            run = replace(run, status="completed" if stands else "nonconverged", cause=run.doubt)
        elif fault and not (len(tries) > 1 and _is_confirmed(model, fault, *tries[-2:])):
            run = replace(run, status="nonconverged", cause=str(fault))
            has_jumped = model.kinematics is not None
        elif run.status == "nonconverged" and _stands(model, magnitudes(run.demands)):
            stalls.append(motion.dt * run.steps / 2 ** (len(tries) - 1))
            if not _may_get_past(model, stalls):
                break
        elif fault or not has_jumped or _has_settled(model, *tries[-2:]):
            break
    if len(tries) == 1:
        return run
    note = f"repeated at 1/{2 ** (len(tries) - 1)} of the time step"
    return replace(run, cause=f"{run.cause}, {note}" if run.cause else note, doubt="")


def refinement_of(run: Run) -> int:
    """How many times shorter than its motion's the step of a run was."""
    if noted := _REPEATED.search(run.cause):
        return int(noted[1])
    return 2 if run.cause == _REPEATED_UNJUDGED else 1


def must_be_repeated(model: Model, run: Run) -> bool:
    """Whether a stored run has a fault that was overlooked. One that `run_until_sound` gave never has."""
    return not _REPEATED.search(run.cause) and fault_of(model, run) is not None


def fault_of(model: Model, run: Run) -> Unexplained | None:
    """Members may do anything as a building falls, so a collapse has none if it holds without the peaks that are in
    doubt. But an impossible peak at a small drift may have brought the other peaks with it."""
    fault = unexplained(model, run.demands)
    peaks = magnitudes(run.demands)
    if fault and run.status == "collapsed" and not (fault.is_impossible and _stands(model, peaks)):
        trusted = run.demands.copy()
        trusted[_excesses(model, peaks) > 1, PEAK] = 0.0
        if collapse_cause(model, trusted):
            return None
    return fault


def unexplained(model: Model, demands: Array) -> Unexplained | None:
    """Of the envelope of a time history or a pushover, whole or so far."""
    peaks = magnitudes(demands)
    excesses = _excesses(model, peaks)
    worst = int(excesses.argmax())
    if (excess := float(excesses[worst])) <= 1:
        return None
    rotation = float(peaks[worst])
    is_impossible = excess > IMPOSSIBLE_EXCESS or (rotation > IMPOSSIBLE_ROTATION and _stands(model, peaks))
    return Unexplained(worst, model.gauges[worst].name, rotation, rotation / excess, is_impossible)


def _excesses(model: Model, peaks: Array) -> Array:
    """Each gauge's peak over what the drifts account for; zero for those that cannot be judged."""
    excesses = np.zeros(len(peaks))
    if model.rotations and _stands(model, peaks):
        rotations = list(model.rotations)
        excesses[rotations] = peaks[rotations] / IMPOSSIBLE_ROTATION
    if bounds := model.kinematics:
        excesses[bounds.gauges] = peaks[bounds.gauges] / bounds.accounted_for(peaks)
    return excesses


def _stands(model: Model, peaks: Array) -> bool:
    return bool((peaks[of_kind(model.gauges, "drift").astype(int)] < STANDING_DRIFT).all())


def _may_get_past(model: Model, stalls: list[float]) -> bool:
    """From the times, in s, at which the tries stopped converging. A frame that stops elsewhere each time only met
    accidents. A script gets one more try, since nothing says what its elements can take."""
    return len(stalls) == 1 or (model.kinematics is not None and abs(stalls[-1] - stalls[-2]) > SAME_INSTANT)


def _has_settled(model: Model, earlier: Run, run: Run) -> bool:
    """Whether twice the step gave a sound run of the same status, and if they stand, of the same storey drifts."""
    if earlier.status != run.status or fault_of(model, earlier):
        return False
    before, drifts = (magnitudes(one.demands)[of_kind(model.gauges, "drift")] for one in (earlier, run))
    return run.status != "completed" or bool(np.abs(drifts - before).max() <= SETTLED * drifts.max())


def _is_confirmed(model: Model, fault: Unexplained, earlier: Run, run: Run) -> bool:
    """Whether an unlikely rotation is the building's own, since it was the same at twice the step."""
    before = unexplained(model, earlier.demands)
    if fault.is_impossible or (before and before.is_impossible):
        return False
    if earlier.status == run.status == "collapsed":
        return True  # their peaks only say when the solver looked
    return bool(abs(magnitudes(earlier.demands)[fault.gauge] / fault.rotation - 1) < AGREEMENT)
