"""Sufficiency: whether the demand still depends on another property of the record once the IM is known."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtr

from dcfd.arrays import Array, floats
from dcfd.errors import FitError

SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class Sufficiency:
    n: int
    sigma0: float
    """The scatter of ln demand about its regression on the IM."""
    sigma: float
    """What is left of it with the other property."""
    slope: float
    slope_error: float
    p_value: float
    p_one_sided: float

    @property
    def sufficient(self) -> bool:
        """At the 5% level, two-sided."""
        return self.p_value >= SIGNIFICANCE


def p_values(slope: float, error: float, freedom: int) -> tuple[float, float]:
    """Student's two-sided and one-sided p-values. The paper's tables have the second, with n - 2 degrees."""
    tail = float(stdtr(freedom, -abs(slope) / error))
    return 2 * tail, tail


def sufficiency(im: ArrayLike | None, demand: ArrayLike, other: ArrayLike) -> Sufficiency:
    """The residual-residual test. Without `im`, `demand` is the records' capacities from an IDA."""
    y, z = np.log(floats(demand)), floats(other)
    if y.size < 5:
        raise FitError(f"the test needs 5 records, and there are {y.size}")
    design = np.column_stack([np.ones(y.size), *([] if im is None else [np.log(floats(im))])])

    def residuals(values: Array) -> Array:
        return floats(values - design @ np.linalg.lstsq(design, values)[0])

    y, z, freedom = residuals(y), residuals(z), y.size - 2
    if min(np.abs(y).max(), np.abs(z).max()) < 1e-9:
        raise FitError("the demand or the other property has no scatter")
    slope = float(y @ z / (z @ z))
    sigma = math.sqrt(((y - slope * z) ** 2).sum() / freedom)
    error, sigma0 = max(sigma / math.sqrt(z @ z), 1e-300), math.sqrt(y @ y / (y.size - design.shape[1]))
    return Sufficiency(y.size, sigma0, sigma, slope, error, *p_values(slope, error, freedom))
