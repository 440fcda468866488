"""The `structures` section."""

import math
from itertools import pairwise
from typing import Literal, Self

from pydantic import Field, model_validator

from dcfd.study.section import DampingRatio, NonNegative, Positive, Section
from dcfd.units import G


class Solver(Section):
    """How time histories are run. A change here reruns them."""

    time_step: Positive | None = None
    """s. By default the record's, divided until it is at most 1/20 of the shortest fundamental period."""
    window: bool = False
    """Run only from 0.05% to 99.5% of the Arias intensity, plus 3 s, at a step of up to 0.01 s."""
    tail: NonNegative | None = None
    """s of free vibration after the record, for residual drifts. By default five fundamental periods."""
    energy: bool = False
    """Keep each component's hysteretic energy. Oscillators always do."""


class Direction(Section):
    """An oscillator of unit mass."""

    period: Positive
    """s."""
    yield_sa: Positive
    """Yield force over weight, g."""
    hardening: float = Field(0.0, gt=-1, lt=1)
    """Post-yield over elastic stiffness: 0 is elastic-perfectly-plastic, and below 0 it softens."""
    backbone: list[tuple[Positive, NonNegative]] | None = Field(None, min_length=1, max_length=5)
    """Points [displacement in m, Sa in g] after yield, for a degrading, peak-oriented law."""
    capacity: dict[str, Positive] = {}
    """Displacement at each limit state, m."""
    collapse: Positive | None = None
    """Displacement at collapse, m. A run also collapses where the backbone reaches zero strength."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        yielding = self.yield_sa * G * (self.period / (2 * math.pi)) ** 2
        points = [(yielding, self.yield_sa), *(self.backbone or [])]
        if self.backbone and self.hardening:
            raise ValueError("give hardening or backbone, not both")
        for (d0, sa0), (d1, sa1) in pairwise(points):
            if d1 <= d0 * (1 + 1e-5) or sa0 == 0 or (sa1 - sa0) / (d1 - d0) >= self.yield_sa / yielding:
                raise ValueError(
                    f"the backbone's displacements must rise from yield ({yielding:.4g} m), its slopes stay "
                    "below the elastic one, and only its last point have zero strength"
                )
        for name, capacity in self.capacity.items():
            if self.collapse and capacity > self.collapse:
                raise ValueError(f"the capacity for {name} lies beyond collapse; both are displacements in m")
        return self


class Sdof(Section):
    """An oscillator in one or two directions."""

    type: Literal["sdof"]
    x: Direction
    y: Direction | None = None
    """With both, the first component of a record drives x and the second y."""
    damping: DampingRatio = 0.05
    """Ratio of critical, proportional to mass."""
    engine: Literal["opensees"] = "opensees"
    solver: Solver = Solver()

    @property
    def directions(self) -> dict[str, Direction]:
        return {"x": self.x, "y": self.y} if self.y else {"x": self.x}


Structure = Sdof
