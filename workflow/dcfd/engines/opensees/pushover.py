"""A model in OpenSees under a pattern of loads, whose factor follows from the displacement that is imposed."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import replace

from dcfd.arrays import Array
from dcfd.engines.opensees.balance import first_imbalance
from dcfd.engines.opensees.envelope import Envelope
from dcfd.engines.opensees.history import free_tags
from dcfd.engines.opensees.interpreter import NEWTON, Ladder, built, opensees
from dcfd.engines.opensees.recording import Recording
from dcfd.engines.protocol import Loads
from dcfd.structures.model import Model


class PushedInOpenSees:
    """A `Pushed`."""

    def __init__(self, model: Model, ladder: Ladder, recording: Recording) -> None:
        self._model = model
        self._ladder = ladder
        self._recording = recording
        self._envelope = Envelope(recording, len(model.gauges))
        self._is_balanced = True

    @property
    def factor(self) -> float:
        return float(opensees().getTime())

    @property
    def demands(self) -> Array:
        self._catch_up()
        return self._envelope.demands

    @property
    def is_balanced(self) -> bool:
        self._catch_up()
        return self._is_balanced

    def displacement(self, node: int, dof: int) -> float:
        return float(opensees().nodeDisp(node, dof + 1))

    def step(self, drivers: tuple[int, ...], dof: int, size: float) -> bool:
        return push_step(self._ladder, drivers, dof, size)

    def _catch_up(self) -> None:
        """Read the steps that were taken since the last call."""
        if len(rows := self._recording.read()):
            self._envelope.add(rows, self._recording.demand(rows))
            self._is_balanced = not first_imbalance(self._model, self._recording, rows[-1:])


@contextmanager
def loaded(model: Model, loads: Loads) -> Iterator[PushedInOpenSees]:
    model = replace(model, system=model.static_solver)
    with built(model) as scratch:
        ladder = Ladder(model, NEWTON)  # a line search would disturb displacement control
        apply_loads(model, loads)
        with closing(Recording(model.probes, scratch, {}, model.misfits)) as recording:
            yield PushedInOpenSees(model, ladder, recording)


def apply_loads(model: Model, loads: Loads) -> None:
    ops = opensees()
    (tag,) = free_tags(model, 1)
    ops.timeSeries("Linear", tag)
    ops.pattern("Plain", tag, tag)
    for node, forces in loads.items():
        ops.load(node, *forces, *[0.0] * (len(ops.nodeDisp(node)) - len(forces)))
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")


def push_step(ladder: Ladder, drivers: tuple[int, ...], dof: int, size: float) -> bool:
    """Push the roof. When a storey softens the roof may snap back, and a lower floor or a longer step gets past."""
    ops = opensees()
    for stretch in (1, 4, 16):
        for node in reversed(drivers):

            def attempt(increment: float, node: int = node) -> int:
                ops.integrator("DisplacementControl", node, dof + 1, increment)
                return ladder.analyze(1)

            if attempt(stretch * size) == 0 or ladder.rescue(attempt, stretch * size, depth=2 if stretch == 1 else 0):
                return True
    return False
