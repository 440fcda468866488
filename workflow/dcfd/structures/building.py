"""A building whose modes are known."""

import math
from dataclasses import dataclass

from dcfd.arrays import Array
from dcfd.errors import InputError
from dcfd.files.write import Rows
from dcfd.structures.draft import Line
from dcfd.structures.model import Command
from dcfd.structures.structure import Structure
from dcfd.study.structures import Rayleigh


@dataclass(frozen=True)
class Sway:
    """The masses that move in one horizontal direction, and the mode that moves most of them."""

    dof: int
    nodes: tuple[int, ...]
    masses: Array
    """t."""
    mode: int
    shape: Array
    """At the nodes, with 1 at the roof."""
    shares: Array
    """Each mode's effective mass over the total."""


@dataclass(frozen=True)
class Modes:
    periods: tuple[float, ...]
    sways: dict[str, Sway]

    def rows(self) -> Rows:
        return [
            {"mode": i + 1, "period": period}
            | {f"mass_share_{axis}": sway.shares[i] for axis, sway in self.sways.items()}
            for i, period in enumerate(self.periods)
        ]


@dataclass(frozen=True)
class Analysed:
    structure: Structure
    modes: Modes
    floors: list[int]
    heights: list[float]
    kilonewton: float
    lines: dict[str, list[Line]]
    components: Rows


def rayleigh(spec: Rayleigh, periods: tuple[float, ...]) -> Command:
    modes = spec.modes or (1, min(3, len(periods)))
    if max(modes) > len(periods):
        raise InputError(f"damping.modes names mode {max(modes)}, but there are {len(periods)}; name lower ones")
    first, second = (2 * math.pi / periods[mode - 1] for mode in modes)
    beta = 2 * spec.ratio / (first + second)
    slots = (beta if spec.stiffness == kind else 0.0 for kind in ("current", "initial", "committed"))
    return ("rayleigh", beta * first * second, *slots)
