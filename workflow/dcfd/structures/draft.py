"""A building while it is put together: its commands, its gauges and their capacities."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from dcfd.arrays import Array
from dcfd.damage.dcr import Criterion, GravityFailure, Mechanism, criterion
from dcfd.damage.demands import Ductility, Gauge
from dcfd.diagnostics import Diagnostic
from dcfd.errors import InputError, Problems
from dcfd.files.write import Rows
from dcfd.structures.coverage import Coverage
from dcfd.structures.kinematics import Kinematics
from dcfd.structures.mechanisms import mechanisms_of
from dcfd.structures.model import Command, Misfit, Model, Probe, node_term, scaled
from dcfd.study.structures import Building, ByStorey
from dcfd.units import G

Pair = tuple[float, float]
Line = tuple[tuple[float, float, float], tuple[float, float, float]]


@dataclass
class Draft:
    commands: list[Command]
    analysis: list[Command]
    floors: list[int]
    heights: list[float]
    """m."""
    dofs: dict[str, int]
    """The degree of freedom, from 0, of each horizontal direction."""
    metre: float = 1.0
    kilonewton: float = 1.0
    files: dict[str, str] = field(default_factory=dict)
    gauges: list[Gauge] = field(default_factory=list)
    probes: list[Probe] = field(default_factory=list)
    capacities: dict[str, dict[int, Pair]] = field(default_factory=lambda: defaultdict(dict))
    varying: dict[str, dict[int, Callable[[Array], Array]]] = field(default_factory=lambda: defaultdict(dict))
    read_as: dict[str, dict[int, Gauge]] = field(default_factory=lambda: defaultdict(dict))
    """By limit state, the gauges that check another component there, and so go by its name."""
    collapse: dict[int, Pair] = field(default_factory=dict)
    ductility: dict[int, Ductility] = field(default_factory=dict)
    lines: dict[str, list[Line]] = field(default_factory=dict)
    """The drawing: each component's lines as (x, y, height) in m. Lines under "" belong to none."""
    shapes: Rows = field(default_factory=list)
    """A frame's members, slabs, infills and loads as boxes, for `dcfd inspect` to draw."""
    weights: Rows = field(default_factory=list)
    """A frame's floors: the weight of each, its centre and its parts."""
    table: Rows = field(default_factory=list)
    warnings: list[Diagnostic] = field(default_factory=list)
    up: int | None = None
    """The vertical axis, from 0. A model of one dimension has none."""
    equations: int = 0
    algorithm: str | None = None
    system: str | None = None
    static_system: str | None = None
    massless_elements: bool = False
    damped_elements: list[int] = field(default_factory=list)
    """Those that the study's `damping.elements` stands for."""
    kinematics: Kinematics | None = None
    misfits: list[Misfit] = field(default_factory=list)
    source: str = ""
    massless_floors: list[int] = field(default_factory=list)
    """Those that have no acceleration to speak of."""
    columns_decide_collapse: bool = False
    """Whether `collapse.drift` also holds for the gauges of the columns' drifts."""
    drift_axes: dict[str, Pair] = field(default_factory=dict)
    """In a frame that lies at an angle, the directions in plan along which its storeys' drifts are taken."""
    drift_note: str = ""
    """Why the drift of a building that can twist is known only at its floor nodes."""
    is_overloaded: bool = False
    """Whether a beam between two columns may not carry its gravity load, which would explain a failed trial."""
    failed_by_statics: dict[str, GravityFailure] = field(default_factory=dict)
    """By limit state, such a beam whose gravity shear is over its strength."""
    coverage: dict[str, list[Coverage]] = field(default_factory=dict)
    """A frame's checks of its members, joints and infills, by limit state."""
    unmodelled: list[Coverage] = field(default_factory=list)
    """What a frame's model cannot see."""

    def add(self, gauge: Gauge, probe: Probe) -> int:
        self.gauges.append(gauge)
        self.probes.append(probe)
        return len(self.gauges) - 1

    def checked(self, state: str) -> list[Gauge]:
        """The components' gauges that have a capacity for a limit state."""
        gauges = self._gauges_at(state)
        return [gauges[i] for i in sorted({*self.capacities[state], *self.varying[state]})]

    def _gauges_at(self, state: str) -> tuple[Gauge, ...]:
        return tuple(self.read_as[state].get(i, gauge) for i, gauge in enumerate(self.gauges))

    def drift(self, below: int, above: int, dof: int, height: float) -> Probe:
        factor = self.metre / height
        return Probe((node_term(above, "disp", dof, factor), node_term(below, "disp", dof, -factor)))

    def _storey_drift(self, storey: int, axis: str, height: float) -> Probe:
        below, above = self.floors[storey - 1 : storey + 1]
        if not self.drift_axes:
            return self.drift(below, above, self.dofs[axis], height)
        shares = zip(self.dofs.values(), self.drift_axes[axis], strict=True)
        return Probe(
            tuple(term for dof, s in shares for term in scaled(self.drift(below, above, dof, height).demand, s))
        )

    def add_floor_gauges(self, masses: Mapping[str, list[dict[int, float]]] | None = None) -> None:
        """Drifts, and each floor's acceleration in g and velocity in m/s.

        `masses` has the nodes that give each floor's acceleration along each direction, with their weights.
        """
        floors = self.floors
        for axis, dof in self.dofs.items():
            for n, height in enumerate(self.heights, 1):
                self.add(Gauge(f"storey {n}", "drift", n, axis), self._storey_drift(n, axis, height))
            self.add(Gauge("roof", "roof_drift", 0, axis), self.drift(floors[0], floors[-1], dof, sum(self.heights)))
            for n, node in enumerate(floors):
                weights = masses[axis][n] if masses else {node: 1.0}
                if n and not weights:
                    self.massless_floors.append(n)
                terms = (
                    node_term(sensor, "accel", dof, w * self.metre / G)
                    for sensor, w in (weights or {node: 1.0}).items()
                )
                self.add(Gauge(f"floor {n} acceleration", "acceleration", n, axis), Probe(tuple(terms)))
            for n, node in enumerate(floors):
                self.add(
                    Gauge(f"floor {n} velocity", "velocity", n, axis), Probe((node_term(node, "vel", dof, self.metre),))
                )

    def by_storey(self, drift: ByStorey, key: str) -> list[float | None]:
        """A drift of the study's `key` for each storey, from the ground up; None where it has no limit."""
        if isinstance(drift, list) and len(drift) != len(self.heights):
            raise InputError(f"{key} has {len(drift)} values for {len(self.heights)} storeys; give one for each")
        return drift if isinstance(drift, list) else [drift] * len(self.heights)

    def model(self, spec: Building) -> Model:
        """The commands, with the gauges so far and the criteria of collapse."""
        limits = self.by_storey(spec.collapse.drift, "collapse.drift")
        gauges = tuple(self.gauges)

        def by_drift(kind: str) -> Criterion:
            return criterion(gauges, lambda gauge: limits[gauge.storey - 1] if gauge.kind == kind else None)

        collapse = [
            by_drift("drift"),
            self._by_columns(Criterion(gauges, self._array(self.collapse), biaxial=spec.biaxial), "column", spec),
        ]
        if self.columns_decide_collapse:
            collapse.append(self._by_columns(by_drift("column_drift"), "column_drift", spec))
        return Model(
            tuple(self.commands),
            tuple(self.analysis),
            gauges,
            tuple(probe if spec.solver.energy else replace(probe, plastic_work=()) for probe in self.probes),
            tuple(limit for limit in collapse if limit.components),
            tuple(self.dofs.values()),
            self.metre,
            files=self.files,
            algorithm=self.algorithm,
            misfits=tuple(self.misfits),
            system=self.system,
            static_system=self.static_system,
            rotations=tuple(i for i, probe in enumerate(self.probes) if probe.plastic_work),
            kinematics=self.kinematics,
            massless_elements=self.massless_elements,
            source=self.source,
        )

    def _array(self, capacities: dict[int, Pair]) -> Array:
        array = np.full((len(self.gauges), 2), np.inf)
        for gauge, pair in capacities.items():
            array[gauge] = pair
        return array

    def _by_columns(self, base: Criterion, kind: str, spec: Building) -> Criterion:
        """The papers' collapse: half the columns of one storey (N2Cloud), or half plus one (Jalayer 2018)."""
        storeys: dict[int, dict[str, None]] = defaultdict(dict)
        for gauge in (self.gauges[i] for i in base.checked if self.gauges[i].kind == kind):
            storeys[gauge.storey][gauge.component] = None
        mechanisms = []
        for storey, columns in storeys.items():
            n = len(columns)
            k = {"half": math.ceil(n / 2), "half+1": n // 2 + 1, "any": 1}[spec.collapse.columns]
            mechanisms.append(Mechanism(f"{k} of the {n} columns of storey {storey}", tuple(columns), k))
        return replace(base, mechanisms=tuple(mechanisms))

    def criteria(self, spec: Building, states: list[str]) -> dict[str, Criterion]:
        problems = Problems()
        criteria = {}
        for state in states:
            with problems.collect():
                criteria[state] = self._criterion(spec, state)
        problems.raise_any()
        return criteria

    def _criterion(self, spec: Building, state: str) -> Criterion:
        drifts = self._drift_capacities(spec, state)
        capacities = self._array(self.capacities[state] | drifts)
        # A code limits the drift along each direction by itself.
        uncombined = tuple({self.gauges[i].kind for i in drifts} & {"column_drift"})
        base = Criterion(self._gauges_at(state), capacities, (), spec.biaxial, self.varying[state], uncombined)
        if not base.components:
            raise InputError(
                f"the limit state {state} has no capacity; add it to drift_capacity, "
                "to a script's components, or to a frame's thresholds"
            )
        renamed = tuple(self.gauges[i] for i in self.read_as[state])
        return replace(base, mechanisms=mechanisms_of(base, spec.mechanisms, state, renamed))

    def _drift_capacities(self, spec: Building, state: str) -> dict[int, Pair]:
        if state not in spec.drift_capacity:
            return {}
        limits = self.by_storey(spec.drift_capacity[state], f"drift_capacity.{state}")
        kinds = ("drift", "column_drift") if spec.drift_at == "columns" else ("drift",)
        return {
            i: (drift, drift)
            for i, gauge in enumerate(self.gauges)
            if gauge.kind in kinds and (drift := limits[gauge.storey - 1])
        }
