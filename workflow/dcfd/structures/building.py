"""A building whose modes are known."""

import math
from dataclasses import dataclass, field

from dcfd.arrays import Array
from dcfd.errors import InputError
from dcfd.files.write import Rows
from dcfd.structures.damping import Factors
from dcfd.structures.draft import Line
from dcfd.structures.model import Command
from dcfd.structures.structure import Structure
from dcfd.study.damping import Rayleigh

CORRECTED_DAMPING = "OpenSees misapplies the script's modal damping, and that is corrected"
CORRECTED_TIES = "OpenSees loses the ties of a node that is partly fixed, so stiff springs hold them"
KEPT_HANDLER = "the script's own penalty springs are kept, because exact ties would change its trials"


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
    drivers: tuple[int, ...]
    """For each floor that can move, from the base up, the node that a pushover can drive it by."""
    rocking: dict[int, tuple[float, ...]]
    """The mode's vertical and rocking inertia, where that matters: by node, in the model's units, for 1 at the roof."""
    rocking_mass: float
    """t: its part of the modal mass."""
    drifts: Array
    """For a spectral displacement of 1 m, as (mode, storey)."""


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
class ModelSummary:
    """What OpenSees says of a building, and what its trials measured."""

    up: str | None
    axes: dict[str, str]
    """The model's axis for each direction that is shaken."""
    mass: float
    """t, with what sits on the supports."""
    weight: float | None
    """kN."""
    vibration_period: float
    """s, in free vibration in the first mode."""
    damping: float
    """Ratio of critical, from that vibration's decay."""
    handler: str
    system: str
    equations: int
    seconds_per_step: float
    """While it is elastic, on the machine that built it."""
    corrections: list[str]
    """Of what OpenSees does wrongly with this model."""
    asked_damping: dict[int, float] = field(default_factory=dict)
    """Ratios of critical by the mode's number from 0, without dampers: in the modes that were tried, or with
    `study_damping` in all."""
    study_damping: str = ""
    """The study's damping in words, if its ratios do not follow from Rayleigh's formula."""


@dataclass(frozen=True)
class Analysed:
    structure: Structure
    modes: Modes
    floors: list[int]
    heights: list[float]
    kilonewton: float
    lines: dict[str, list[Line]]
    components: Rows
    summary: ModelSummary
    shapes: Rows
    weights: Rows = field(default_factory=list)


def fitted_modes(spec: Rayleigh, periods: tuple[float, ...]) -> tuple[int, int]:
    """The two that get the study's ratio, counted from 1."""
    return spec.modes or (1, min(3, len(periods)))


def _coefficients(spec: Rayleigh, periods: tuple[float, ...]) -> tuple[float, float]:
    """Rayleigh's alpha = beta w1 w2, of the mass, in 1/s; and beta = 2 ratio / (w1 + w2), of the stiffness, in s."""
    modes = fitted_modes(spec, periods)
    if max(modes) > len(periods):
        raise InputError(f"damping.modes names mode {max(modes)}, but there are {len(periods)}; name lower ones")
    first, second = (2 * math.pi / periods[mode - 1] for mode in modes)
    beta = 2 * spec.ratio / (first + second)
    return beta * first * second, beta


def rayleigh(spec: Rayleigh, periods: tuple[float, ...]) -> Command:
    """The command that gives two of the modes the study's ratio."""
    alpha, beta = _coefficients(spec, periods)
    return (
        "rayleigh",
        alpha,
        *(beta if spec.stiffness == kind else 0.0 for kind in ("current", "initial", "committed")),
    )


def rayleigh_ratio(spec: Rayleigh, periods: tuple[float, ...], mode: int) -> float:
    """What that command should give a mode, counted from 0."""
    return Factors(*_coefficients(spec, periods)).ratio(periods[mode])
