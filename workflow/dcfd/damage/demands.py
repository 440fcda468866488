"""What a time history keeps: one row of numbers for each gauge of the structure."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from dcfd.arrays import Array, Indices, floats
from dcfd.files.write import NEVER_NAMES

# A gauge's row. Pairs are (at the positive peak, at the negative peak).
PEAK = slice(0, 2)
FORCE = slice(2, 4)
AXIAL = slice(4, 6)
ROTATION = slice(6, 8)
RESIDUAL = 8
ENERGY = 9
COLUMNS = (
    *(f"{name}_{sign}" for name in ("peak", "force", "axial", "rotation") for sign in ("positive", "negative")),
    "residual",
    "energy",
)

Status = Literal["completed", "collapsed", "nonconverged"]


@dataclass(frozen=True)
class Gauge:
    """One response that is followed through a run, such as a column end's rotation about one axis.

    Gauges of one component and `section` are combined; the worst section is the component's.
    """

    component: str
    kind: str
    storey: int = 0
    section: str = ""
    direction: str = ""
    strut_storey: int = field(default=0, compare=False, metadata=NEVER_NAMES)
    """That of a script's strut for which the study gives none. As its `storey` it would rename the stored runs."""

    @property
    def name(self) -> str:
        return " ".join(dict.fromkeys(filter(None, (self.component, self.section, self.direction))))


@dataclass(frozen=True)
class Ductility:
    """A gauge's yield point and ultimate deformation, each as (positive, negative) magnitudes."""

    yield_deformation: tuple[float, float]
    yield_force: tuple[float, float]
    ultimate: tuple[float, float]


@dataclass(frozen=True)
class Run:
    """A finished time history. After a collapse the demands are those reached when it stopped."""

    status: Status
    cause: str
    steps: int
    demands: Array
    doubt: str = ""
    """Why the engine does not trust it, though its peaks may not show that. No run is stored with one."""


def of_kind(gauges: tuple[Gauge, ...], kind: str) -> Indices:
    return np.flatnonzero([gauge.kind == kind for gauge in gauges])


def merged(layouts: Iterable[tuple[Gauge, ...]]) -> tuple[tuple[Gauge, ...], list[Indices]]:
    """The gauges that any of several structures has, the first's first; and where each structure's stand among them."""
    places: dict[tuple[Gauge, int], int] = {}
    rows_by_layout = []
    for gauges in layouts:
        repeats: Counter[Gauge] = Counter()
        rows = []
        for gauge in gauges:
            repeats[gauge] += 1
            rows.append(places.setdefault((gauge, repeats[gauge]), len(places)))
        rows_by_layout.append(np.array(rows, np.intp))
    return tuple(gauge for gauge, _ in places), rows_by_layout


def magnitudes(demands: Array) -> Array:
    """Each gauge's peak, whatever its sign."""
    return floats(np.abs(demands[..., PEAK]).max(axis=-1))
