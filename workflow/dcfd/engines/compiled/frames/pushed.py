"""A frame under displacement control in the compiled engine."""

from typing import Any

import numpy as np

from dcfd.arrays import Array
from dcfd.engines.compiled.algebra.sparse import dense
from dcfd.engines.compiled.frames.standing import Standing, in_parts
from dcfd.engines.compiled.frames.stepping import observe_at_rest, static_step
from dcfd.engines.protocol import Loads

STRETCHES = (1, 4, 16)


class PushedFrame:
    """A `Pushed` of the engines' protocol."""

    def __init__(self, standing: Standing, loads: Loads) -> None:
        self._standing = standing
        self._state, self._envelope = standing.start()
        parts = standing.parts
        by_dof = {dof: force for node in loads for dof, force in parts.commands.by_dof(node, loads[node]).items()}
        self._pattern = dense(parts.unknowns.forces(by_dof), parts.unknowns.count)

    @property
    def factor(self) -> float:
        return float(self._state.committed.factor[0])

    @property
    def demands(self) -> Array:
        return self._envelope.demands

    @property
    def is_balanced(self) -> bool:
        return True  # no step is accepted until every spring has its force

    def displacement(self, node: int, dof: int) -> float:
        return float(self._driver(node, dof) @ self._state.committed.displacement)

    def step(self, drivers: tuple[int, ...], dof: int, size: float) -> bool:
        return any(
            self._advance(self._driver(node, dof), stretch * size)
            for stretch in STRETCHES
            for node in reversed(drivers)
        )

    def _driver(self, node: int, dof: int) -> Array:
        parts = self._standing.parts
        return dense(parts.unknowns.of(node, parts.commands.dofs[dof]), parts.unknowns.count)

    def _advance(self, driver: Array, size: float) -> bool:
        """All of the way, or not at all."""
        frame = self._standing.frame
        state = _copied(self._state)
        envelope = _copied(self._envelope)

        def take(start: float, end: float, is_shortest: bool) -> bool:
            if is_taken := static_step(frame, state, 1.0, self._pattern, driver, (end - start) * size, is_shortest):
                observe_at_rest(self._standing.gauges, state, envelope)
            return is_taken

        if is_done := in_parts(take):
            self._state = state
            self._envelope = envelope
        return is_done


def _copied(value: Any) -> Any:
    """An array, or named tuples of them. Each goes as bytes, since NumPy copies records slowly, field by field."""
    if isinstance(value, np.ndarray):
        return value.view(np.uint8).copy().view(value.dtype)
    return type(value)(*map(_copied, value))
