"""The value of an intensity measure for a record in g."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from dcfd.arrays import Array, floats
from dcfd.intensity.measure import ROTATED, Measure
from dcfd.intensity.series import arias_history, fiv3, integral, significant_duration
from dcfd.intensity.spectra import as_pair, directional_peaks, rotd, spectra, spectrum
from dcfd.units import G


def intensity(measure: Measure, components: Sequence[Array], dt: float) -> float:
    """The IM of one component, or of two if the measure says how they combine."""
    if len(components) != 1 + measure.needs_pair:
        raise ValueError(f"{measure} needs {1 + measure.needs_pair} component(s)")
    if measure.combination in ROTATED:
        return _rotated(measure, as_pair(*components), dt)
    if measure.combination:
        values = [intensity(measure.single(), [one], dt) for one in components]
        return max(values) if measure.combination == "larger" else _geomean(values)
    if measure.parts:
        return _geomean([intensity(part, components, dt) for part in measure.parts])
    return _single(measure, components[0], dt)


def ordinates(measures: Sequence[Measure], components: Sequence[Array], dt: float) -> dict[Measure, tuple[float, ...]]:
    """Those of the measures that are plain Sa or RotD, in one pass: a value for each component, or one for the pair.

    A spectrum or a sweep asks for hundreds, and one by one they would cost mostly overhead.
    """
    groups: dict[tuple[str | None, float], list[Measure]] = {}
    for measure in measures:
        if measure.kind == "Sa" and measure.combination in (None, *ROTATED) and len(components) == 2:
            groups.setdefault((measure.combination, dict(measure.options)["damping"]), []).append(measure)
    found: dict[Measure, tuple[float, ...]] = {}
    for (combination, damping), group in groups.items():
        pair, periods = as_pair(*components), [measure.periods[0] for measure in group]
        if combination:
            values = rotd(pair[0], pair[1], dt, periods, damping, int(combination[4:]))[None]
        elif components[0].size == components[1].size:
            values = spectra(pair, dt, periods, damping)
        else:
            values = floats([spectrum(one, dt, periods, damping) for one in components])
        found |= dict(zip(group, map(tuple, values.T.tolist()), strict=True))
    return found


def _geomean(values: Sequence[float] | Array) -> float:
    return float(np.prod(floats(values) ** (1 / len(values))))


def _single(measure: Measure, acceleration: Array, dt: float) -> float:
    match measure.kind:
        case "PGA":
            return float(np.abs(acceleration).max())
        case "PGV":
            return float(np.abs(integral(acceleration * G, dt)).max())
        case "Arias":
            return float(arias_history(acceleration, dt)[-1])
        case "D595":
            return significant_duration(acceleration, dt)
        case "FIV3":
            return fiv3(acceleration, dt, measure.periods[0], **dict(measure.options))
    return _spectral(measure, lambda periods, damping: spectrum(acceleration, dt, periods, damping))


def _rotated(measure: Measure, pair: Array, dt: float) -> float:
    percentile = 50 if measure.combination == "RotD50" else 100
    if measure.kind in ("PGA", "PGV"):
        series = pair if measure.kind == "PGA" else floats([integral(one * G, dt) for one in pair])
        return float(np.percentile(directional_peaks(series), percentile))
    return _spectral(measure, lambda periods, damping: rotd(pair[0], pair[1], dt, periods, damping, percentile))


def _spectral(measure: Measure, at: Callable[[Array, float], Array]) -> float:
    """Housner, SaC and MeanSa are eqs. 10 to 12 of Augusti and Ciampoli."""
    options = dict(measure.options)

    def sa(periods: Sequence[float] | Array) -> Array:
        return at(floats(periods), options["damping"])

    match measure.kind, measure.periods:
        case "AvgSa", (low, high):
            return _geomean(sa(np.linspace(low, high, int(options["n"]))))
        case "MeanSa", (low, high):
            return float(np.trapezoid(sa(np.linspace(low, high, 51)), dx=1 / 50))
        case "SaC", (period,):
            first, second = sa([period, options["c"] * period])
            return float(first ** (1 - options["alpha"]) * second ** options["alpha"])
        case "Housner", _:
            periods = np.linspace(0.1, 2.5, 121)
            return float(np.trapezoid(sa(periods) * G * periods / (2 * math.pi), periods))
    return float(sa(measure.periods)[0])
