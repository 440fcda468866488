"""A member end's moment against chord rotation: flexure, bar slip and shear in series (Setzler and Sezen 2008).

The end is a cantilever as long as the shear span. Formulas are in m, MN and MPa; backbones in rad and kN m.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from dcfd.structures.frame.codes import ultimate_rotation
from dcfd.structures.frame.section import Rectangle, State
from dcfd.study.frame import Detailing

Point = tuple[float, float]

CRACKED_SHEAR = 0.2  # of the uncracked shear stiffness; an assumption
STEEPEST_FALL = 1.25  # zero strength comes no sooner than this times the rotation at the peak


@dataclass(frozen=True)
class Backbone:
    points: tuple[Point, ...]
    """Cracking, yield (or shear failure, if that comes first), peak, and zero strength."""
    category: str
    """I and II fail in shear before and after yield; III and IV in flexure, then perhaps shear; V in flexure."""
    shear_strength: float

    @property
    def yielding(self) -> float:
        return self.points[1][0]

    @property
    def ultimate(self) -> float:
        """The rotation at a 20% drop from the peak."""
        return 0.8 * self.points[2][0] + 0.2 * self.zero_strength

    @property
    def zero_strength(self) -> float:
        return self.points[3][0]


def shear_strength(s: Rectangle, span: float, axial: float) -> float:
    """Sezen and Moehle (2004), before any loss with ductility. Ties fade out from s/d = 0.75 to 1 (ASCE 41)."""
    tensile = 0.5 * math.sqrt(s.fc)
    ties = s.tie_area * s.fyw * s.d / s.tie_spacing * min(max(4 * (1 - s.tie_spacing / s.d), 0), 1)
    return (
        ties + tensile / min(max(span / s.d, 2), 4) * math.sqrt(1 + max(axial, 0) / (tensile * s.area)) * 0.8 * s.area
    )


def drift_at_shear_failure(s: Rectangle, shear: float, axial: float) -> float:
    """Elwood and Moehle (2005)."""
    return max(
        0.01, 0.03 + 4 * s.tie_ratio - shear / (s.b * s.d) / (40 * math.sqrt(s.fc)) - axial / (40 * s.area * s.fc)
    )


def drift_at_axial_failure(s: Rectangle, axial: float, core: float) -> float:
    """Elwood and Moehle (2005), with a crack at 65 degrees; `core` is the depth between the ties' centrelines."""
    tan = math.tan(math.radians(65))
    return 0.04 * (1 + tan**2) / (tan + axial * s.tie_spacing / (s.tie_area * s.fyw * core * tan))


def slip_rotation(s: Rectangle, state: State) -> float:
    """Sezen and Setzler (2008): a bond of sqrt(fc) along the bar's elastic length, and half that where it yields."""
    elastic = min(state.steel_strain, s.fy / s.es)
    stretch = elastic**2 * s.es + 2 * (state.steel_strain + elastic) * (
        s.steel_stress(state.steel_strain) - elastic * s.es
    )
    return stretch * s.bar_diameter / (8 * math.sqrt(s.fc)) / (s.d - state.neutral_axis)


def shear_stiffness(s: Rectangle) -> float:
    """Uncracked G A_v, MN."""
    return 0.4 * s.ec * s.area * 5 / 6


def shear_plateau(s: Rectangle, shear: float) -> float:
    """The shear strain at which a member that failed in shear starts to lose strength."""
    return max(4 - 12 * shear / (s.b * s.d) / s.fc, 1.05) * shear / (CRACKED_SHEAR * shear_stiffness(s))


def failure_drift(s: Rectangle, shear: float, axial: float) -> float:
    """Where a member that has failed in shear has no strength left."""
    core = s.h - 2 * s.cover + s.bar_diameter
    return max(drift_at_axial_failure(s, axial, core), drift_at_shear_failure(s, shear, axial))


@cache
def backbone(s: Rectangle, span: float, axial: float, detailing: Detailing) -> Backbone:
    first, last = s.first_yield(axial), s.ultimate(axial)
    my, mp, mn = first.moment, max(last.moment, 1.01 * first.moment), shear_strength(s, span, axial) * span
    shear_flexibility = 1 / (span * CRACKED_SHEAR * shear_stiffness(s))
    hinge = s.h / 2
    plastic = (last.curvature - first.curvature) * hinge * (1 - hinge / (2 * span))

    mcr = min(s.cracking_moment(axial), 0.6 * min(my, mn))
    cracking = (mcr * (span / (3 * s.ec * s.inertia) + CRACKED_SHEAR * shear_flexibility), mcr)
    # Under a high axial force the section hardly cracks, but it is never stiffer than it was whole.
    theta_y = max(
        first.curvature * span / 3 + slip_rotation(s, first) + my * shear_flexibility, 1.05 * cracking[0] * my / mcr
    )
    theta_p = max(first.curvature * span / 3 + plastic + slip_rotation(s, last) + mp * shear_flexibility, 1.1 * theta_y)

    def falling(start: float, moment: float) -> tuple[Point, Point]:
        return (start, moment), (max(failure_drift(s, moment / span, axial), STEEPEST_FALL * start), 0.0)

    if mn < max(my, 0.95 * mp):
        reached = float(np.interp(mn, [mcr, my, mp], [cracking[0], theta_y, theta_p]))
        category, second = ("I", (reached, 0.999 * mn)) if mn < my else ("II", (theta_y, my))
        branch = falling(reached + shear_plateau(s, mn / span) - mn * shear_flexibility, mn)
    else:
        category, second = "III" if mn <= 1.05 * mp else "IV" if mn <= 1.4 * mp else "V", (theta_y, my)
        # Flexure alone loses 20% at the codes' mean ultimate rotation, which is defined so.
        ultimate = max(ultimate_rotation(s, span, axial, detailing, "ntc2018"), 1.5 * theta_y)
        peak = min(theta_p, 0.75 * ultimate)
        branch = (peak, min(mn, mp)), (5 * ultimate - 4 * peak, 0.0)
        late = falling(max(drift_at_shear_failure(s, min(mn, mp) / span, axial), 1.1 * theta_y), min(mn, mp))
        if category != "V" and 0.8 * late[0][0] + 0.2 * late[1][0] < ultimate:
            branch = late
    points = tuple((float(theta), 1000 * moment) for theta, moment in (cracking, second, *branch))
    return Backbone(points, category, 1000 * mn / span)
