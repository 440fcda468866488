"""The time-history driver, for oscillators, frames and users' scripts alike."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, ExitStack, closing
from functools import partial
from pathlib import Path

import numpy as np

from dcfd.damage.demands import ENERGY, RESIDUAL, Run, Status
from dcfd.engines.collapse import collapse_cause
from dcfd.engines.motion import Motion
from dcfd.engines.opensees.balance import first_imbalance
from dcfd.engines.opensees.energy import Dissipation
from dcfd.engines.opensees.envelope import Envelope
from dcfd.engines.opensees.interpreter import Ladder, built, opensees
from dcfd.engines.opensees.recording import Recording
from dcfd.engines.soundness import unexplained
from dcfd.errors import JobError
from dcfd.structures.model import Model
from dcfd.units import G

FIRST_TAG = 2_000_000_000

Observer = Callable[[Path, Mapping[int, int]], AbstractContextManager[Callable[[], None]]]
"""Given a scratch folder and the ground's series, it adds recorders of its own, and gives the call that reads them."""


def free_tags(model: Model, count: int) -> list[int]:
    """Tags for our own time series and patterns that the model does not use."""
    used = {command[2] for command in model.commands if command[0] in ("timeSeries", "pattern")}
    return [tag for tag in range(FIRST_TAG, FIRST_TAG + count + len(used)) if tag not in used][:count]


def excite(model: Model, motion: Motion, scale: float) -> dict[int, int]:
    """Apply the motion to the built model, with Newmark's average acceleration. Returns each dof's series."""
    ops = opensees()
    count = len(model.dofs)
    free = free_tags(model, 2 * count)
    tags = free[:count]
    for dof, tag, spare, acceleration in zip(model.dofs, tags, free[count:], motion.acceleration, strict=True):
        # A Path series gives zero at its last sample, so it gets one more.
        values = [*(acceleration * (scale * G / model.metre)).tolist(), 0.0]
        ops.timeSeries("Path", tag, "-dt", motion.dt, "-values", *values)
        ops.pattern("UniformExcitation", tag, dof + 1, "-accel", tag)
        if relief := [load for load in model.relief if load.dof == dof]:
            ops.pattern("Plain", spare, tag)
            for load in relief:
                ops.load(load.node, *load.forces)
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    return dict(zip(model.dofs, tags, strict=True))


def shake(model: Model, motion: Motion, scale: float, energy: bool = False, observer: Observer | None = None) -> Run:
    """Run one time history, stopping early at collapse, or in a state that cannot be true."""
    with built(model) as scratch, ExitStack() as stack:
        ladder = Ladder(model)
        ground = excite(model, motion, scale)
        recording = stack.enter_context(closing(Recording(model.probes, scratch, ground, model.misfits)))
        observe = stack.enter_context(observer(scratch, ground)) if observer else None
        envelope = Envelope(recording, len(model.gauges))
        dissipation = Dissipation(recording, len(model.gauges))
        residual = np.zeros(len(model.gauges))
        weight = 0.0
        status: Status = "completed"
        cause = ""
        doubt = ""
        time = 0.0
        for converged in _advance(ladder, model.stride, motion):
            if observe:
                observe()
            rows = recording.read()
            grew = False
            if len(rows):
                time = rows[-1, 0]
                values = recording.demand(rows)
                if not doubt and (imbalance := first_imbalance(model, recording, rows)):
                    # It does not matter once the building has collapsed.
                    grew = imbalance.row > 0 and envelope.add(rows[: imbalance.row], values[: imbalance.row])
                    doubt = "" if collapse_cause(model, envelope.demands) else str(imbalance)
                grew |= envelope.add(rows, values)
                if energy:
                    dissipation.add(rows, values)
                if time / motion.dt > motion.steps - motion.tail_steps - 2:
                    weights = motion.residual_weights(rows[:, 0]) * np.diff(rows[:, 0], prepend=rows[0, 0] - motion.dt)
                    residual = residual + weights @ values
                    weight = weight + weights.sum()
            if grew and (cause := collapse_cause(model, envelope.demands)):
                status = "collapsed"
                break
            if grew and (fault := unexplained(model, envelope.demands)) and fault.is_impossible:
                status = "nonconverged"
                cause = str(fault)
                break
            if not converged:
                status = "nonconverged"
                cause = f"no convergence at {time:.2f} s"
        steps = round(time / motion.dt)
        if status == "completed" and steps != motion.steps:
            raise JobError(
                f"the recorders hold {steps} of {motion.steps} steps; is the temporary folder or the memory full?"
            )
    demands = envelope.demands
    if status == "completed" and motion.tail_steps:
        demands[:, RESIDUAL] = residual / weight
    if energy:
        demands[:, ENERGY] = dissipation.total(is_completed=status == "completed")
    return Run(status, cause, steps, demands, doubt)


def _advance(ladder: Ladder, stride: int, motion: Motion) -> Iterator[bool]:
    """Step through the motion, pausing after each stride. Ends with False if a step cannot be taken."""
    ops = opensees()
    done = 0
    while done < motion.steps:
        target = min(done + stride, motion.steps)
        while done < target:
            if ladder.analyze(target - done, motion.dt) and not ladder.rescue(partial(ladder.analyze, 1), motion.dt):
                yield False
                return
            done = round(ops.getTime() / motion.dt)
        yield True
