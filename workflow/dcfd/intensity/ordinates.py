"""The IMs whose logarithm is a weighted sum of those of a spectrum's ordinates."""

import numpy as np

from dcfd.arrays import Array, floats
from dcfd.errors import InputError
from dcfd.intensity.measure import Measure


def is_spectral(measure: Measure) -> bool:
    """Whether it is such an IM, at 5% damping."""
    if measure.parts:
        return all(map(is_spectral, measure.parts))
    return measure.kind in ("PGA", "Sa", "AvgSa", "SaC") and dict(measure.options).get("damping", 0.05) == 0.05


def ordinates_of(measure: Measure) -> tuple[Array, Array]:
    """The periods in s, with zero for PGA, and their weights."""
    if not is_spectral(measure):
        raise InputError(f"{measure} does not follow from a 5%-damped spectrum; use Sa, RotD50, AvgSa, SaC or PGA")
    if measure.parts:
        periods, weights = np.hstack([ordinates_of(part) for part in measure.parts])
        return periods, weights / len(measure.parts)
    options = dict(measure.options)
    if measure.kind == "AvgSa":
        count = int(options["n"])
        return np.linspace(measure.periods[0], measure.periods[1], count), np.full(count, 1 / count)
    if measure.kind == "SaC":
        return floats([1, options["c"]]) * measure.periods[0], floats([1 - options["alpha"], options["alpha"]])
    return floats(measure.periods or [0.0]), np.ones(1)
