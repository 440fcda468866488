"""The fitted curves of a study, as the sets of limit states that risk programs take."""

import math
import re
import unicodedata
from dataclasses import dataclass

import numpy as np

from dcfd.arrays import Array
from dcfd.fragility import CloudCurve, Fragility
from dcfd.intensity.measure import Measure

CROSSING = 0.01  # in probability


@dataclass(frozen=True)
class Function:
    """One fit of one analysis."""

    name: str
    measure: Measure
    states: dict[str, Fragility]
    """From the weakest median up."""

    @property
    def im_range(self) -> tuple[float, float]:
        """From where every curve is nil to where each is 1. A logistic tail is long."""
        spans = [(one.median, (6 if is_lognormal(one) else 10) * max(one.beta, 0.01)) for one in self.states.values()]
        return min(m * math.exp(-reach) for m, reach in spans), max(m * math.exp(reach) for m, reach in spans)

    def grid(self, points: int) -> Array:
        return np.geomspace(*self.im_range, points)

    @property
    def crossing(self) -> float:
        """The most by which a limit state is likelier than a weaker one."""
        curves = np.array([one.curve(self.grid(400)) for one in self.states.values()])
        return float(np.diff(curves, axis=0).max(initial=0.0))


def is_lognormal(fragility: Fragility) -> bool:
    """An MCA with collapses is not."""
    return not (isinstance(fragility.curve, CloudCurve) and fragility.curve.collapse)


def identifier(name: str) -> str:
    """ASCII letters, digits and underscores, which both programs take."""
    plain = re.sub(r"\W", "_", re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFD", name)), flags=re.ASCII)
    return plain if plain[0].isalpha() else f"x{plain}"
