"""A structure ready for analysis, whatever the study made it from."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

from dcfd.bundle import engine_version
from dcfd.damage.dcr import Criterion, criterion
from dcfd.damage.demands import Ductility, Gauge
from dcfd.files.write import digest
from dcfd.structures.model import Model
from dcfd.structures.oscillator import Oscillator

if TYPE_CHECKING:  # a job has no need of Pydantic, which is slow to import
    from dcfd.study.structures import Sdof, Solver

# Raise this with any change of ours that alters a run's numbers: stored runs then stay unused.
DRIVER_VERSION = 1


@dataclass(frozen=True)
class Settings:
    """The solver's settings with their defaults filled in; times in s."""

    longest_step: float
    time_step: float | None
    window: bool
    tail: float
    energy: bool

    @classmethod
    def of(cls, solver: Solver, fundamental: list[float], energy: bool = False) -> Settings:
        """`fundamental` has the first period in each direction."""
        tail = 5 * max(fundamental) if solver.tail is None else solver.tail
        return cls(min(fundamental) / 20, solver.time_step, solver.window, tail, energy or solver.energy)


@dataclass(frozen=True)
class System:
    """What is simulated. It holds no capacity but those of collapse, so runs outlive a change of limit state."""

    body: Model | tuple[Oscillator, ...]
    settings: Settings
    engine: str = "opensees"

    @property
    def directions(self) -> int:
        body = self.body
        return len(body.dofs) if isinstance(body, Model) else 1 + max(one.direction for one in body)

    @property
    def quick(self) -> bool:
        """Whether a whole suite of records is one job's worth of work."""
        return not isinstance(self.body, Model)

    @cached_property
    def key(self) -> str:
        """Names the system by everything that decides its runs."""
        return digest([self, engine_version(self.engine), DRIVER_VERSION])

    @cached_property
    def gauges(self) -> tuple[Gauge, ...]:
        body = self.body
        return body.gauges if isinstance(body, Model) else tuple(gauge for one in body for gauge in one.gauges)


@dataclass(frozen=True)
class Structure:
    name: str
    system: System
    periods: tuple[float, ...]
    """T1, T2, ..., the longest first."""
    criteria: dict[str, Criterion]
    warnings: dict[str, list[str]] = field(default_factory=dict)
    """By limit state; those under "" concern all."""
    ductility: dict[int, Ductility] = field(default_factory=dict)
    """By gauge, for those whose backbone is known."""
    collapse_drift: float | None = None


def of_oscillators(name: str, capacities: dict[Oscillator, dict[str, float]], solver: Solver, engine: str) -> Structure:
    """Oscillators side by side, each with its displacement capacities. The worst DCR governs."""
    oscillators = tuple(capacities)
    system = System(oscillators, Settings.of(solver, [one.period for one in oscillators], True), engine)
    by_name = {one.name: capacity for one, capacity in capacities.items()}

    def limit(state: str) -> Criterion:
        return criterion(system.gauges, lambda gauge: by_name.get(gauge.component, {}).get(state))

    states = dict.fromkeys(state for capacity in capacities.values() for state in capacity)
    longest = [max(o.period for o in oscillators if o.direction == d) for d in range(system.directions)]
    return Structure(name, system, tuple(sorted(longest, reverse=True)), {s: limit(s) for s in states})


def of_sdof(name: str, spec: Sdof) -> Structure:
    capacities = {
        Oscillator(
            axis,
            index,
            one.period,
            one.yield_sa,
            spec.damping,
            one.hardening,
            tuple(one.backbone or ()),
            one.collapse or math.inf,
        ): one.capacity
        for index, (axis, one) in enumerate(spec.directions.items())
    }
    return of_oscillators(name, capacities, spec.solver, spec.engine)
