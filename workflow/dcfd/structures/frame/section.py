"""A reinforced-concrete section bent about one axis. Units: m, MN, MPa; compression is positive."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import brentq

from dcfd.arrays import floats
from dcfd.errors import InputError
from dcfd.study.frame import CrossSection, Materials

PEAK_STRAIN, CRUSHING_STRAIN, RUPTURE_STRAIN = 0.002, 0.0035, 0.04
LAYERS = 200


@dataclass(frozen=True)
class Bar:
    depth: float
    """From the compressed face."""
    offset: float
    """From one side face."""
    diameter: float

    @property
    def area(self) -> float:
        return math.pi * self.diameter**2 / 4


@dataclass(frozen=True)
class State:
    """A point of the moment-curvature curve."""

    moment: float
    curvature: float
    neutral_axis: float
    steel_strain: float


@dataclass(frozen=True)
class Rectangle:
    b: float
    h: float
    cover: float
    bars: tuple[Bar, ...]
    tie_area: float
    """Of all legs in the plane of bending."""
    tie_spacing: float
    tie_legs: int
    fc: float
    fy: float
    fyw: float
    ec: float
    es: float
    hardening: float

    @classmethod
    def of(cls, spec: CrossSection, materials: Materials) -> "Rectangle":
        """With the top face compressed."""
        b, h, c = spec.b, spec.h, spec.cover
        bars = [
            Bar(depth, float(offset), diameter)
            for depth, (count, diameter) in ((c, spec.top), (h - c, spec.bottom or spec.top))
            for offset in np.linspace(c, b - c, count)
        ]
        if spec.side:
            depths = np.linspace(c, h - c, spec.side[0] + 2)[1:-1]
            bars += [Bar(float(depth), offset, spec.side[1]) for depth in depths for offset in (c, b - c)]
        fc, fy, ties = spec.fc or materials.fc, spec.fy or materials.fy, spec.ties
        ec = materials.ec or 22000 * (fc / 10) ** 0.3  # EN 1992-1-1, table 3.1
        area = ties.legs * math.pi * ties.diameter**2 / 4
        return cls(
            b,
            h,
            c,
            tuple(bars),
            area,
            ties.spacing,
            ties.legs,
            fc,
            fy,
            materials.fyw or fy,
            ec,
            materials.es,
            materials.hardening,
        )

    def flipped(self) -> "Rectangle":
        return replace(self, bars=tuple(replace(bar, depth=self.h - bar.depth) for bar in self.bars))

    def turned(self) -> "Rectangle":
        """Bent about the other axis."""
        return replace(
            self, b=self.h, h=self.b, bars=tuple(Bar(bar.offset, bar.depth, bar.diameter) for bar in self.bars)
        )

    @property
    def d(self) -> float:
        return self.h - self.cover

    @property
    def area(self) -> float:
        return self.b * self.h

    @property
    def inertia(self) -> float:
        return self.b * self.h**3 / 12

    @property
    def steel_area(self) -> float:
        return sum(bar.area for bar in self.bars)

    @property
    def compression_area(self) -> float:
        return sum(bar.area for bar in self.bars if bar.depth < self.cover + 1e-9)

    @property
    def bar_diameter(self) -> float:
        """The mean of the outer tension bars."""
        return float(np.mean([bar.diameter for bar in self.bars if bar.depth > self.d - 1e-9]))

    @property
    def tie_ratio(self) -> float:
        return self.tie_area / (self.b * self.tie_spacing)

    def steel_stress(self, strain: float) -> float:
        beyond = max(abs(strain) - self.fy / self.es, 0.0)
        return math.copysign(self.es * (abs(strain) - (1 - self.hardening) * beyond), strain)

    def cracking_moment(self, axial: float) -> float:
        return float((0.3 * self.fc ** (2 / 3) + axial / self.area) * self.b * self.h**2 / 6)

    def first_yield(self, axial: float) -> State:
        """The tension bars yield, or the concrete reaches its peak strain if that comes first."""
        return self._state(axial, PEAK_STRAIN, self.fy / self.es)

    def ultimate(self, axial: float) -> State:
        return self._state(axial, CRUSHING_STRAIN, RUPTURE_STRAIN)

    def _state(self, axial: float, concrete_limit: float, steel_limit: float) -> State:
        """Plane sections, parabola-rectangle concrete without tension, and bilinear steel."""

        def curvature(x: float) -> float:
            return min(concrete_limit / x, steel_limit / (self.d - x))

        def resultants(x: float) -> tuple[float, float]:
            depths = (np.arange(LAYERS) + 0.5) * x / LAYERS
            share = np.minimum(curvature(x) * (x - depths) / PEAK_STRAIN, 1)
            steel = [bar.area * self.steel_stress(curvature(x) * (x - bar.depth)) for bar in self.bars]
            forces = np.r_[self.fc * share * (2 - share) * self.b * x / LAYERS, steel]
            return float(forces.sum()), float(forces @ (self.h / 2 - floats([*depths, *(b.depth for b in self.bars)])))

        deepest = 0.999 * self.d
        if resultants(deepest)[0] <= axial:
            raise InputError(
                f"its gravity load of {axial * 1000:.0f} kN, {axial / self.area / self.fc:.2f} of b h fc, "
                "leaves no bar in tension, which the member models do not cover; check the loads and the section"
            )
        x = brentq(lambda x: resultants(x)[0] - axial, 1e-6, deepest, xtol=1e-12)
        return State(resultants(x)[1], curvature(x), x, curvature(x) * (self.d - x))
