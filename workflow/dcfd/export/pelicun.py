"""pelicun's table of fragility parameters."""

import csv
import io

import numpy as np
from scipy.special import ndtr

from dcfd.errors import InputError
from dcfd.export.functions import Function, identifier, is_lognormal
from dcfd.files.write import columns_of
from dcfd.fragility import Fragility

PROBABILITIES = ndtr(np.linspace(-4, 4, 101))  # of a curve's points


def as_pelicun(functions: list[Function]) -> str:
    """A row for each. The demand is directional, as pelicun would raise any other by its own factor."""
    rows = []
    for function in functions:
        demand, unit = _demand(function)
        row = {"ID": identifier(function.name), "Incomplete": 0, "Demand-Type": demand, "Demand-Unit": unit}
        row |= {"Demand-Offset": 0, "Demand-Directional": 1}
        for number, one in enumerate(function.states.values(), 1):
            cells = ("lognormal", f"{one.median:.8g}", f"{one.beta:.8g}")
            if not is_lognormal(one):
                cells = ("multilinear_CDF", _points(one, function), "")
            row |= {
                f"LS{number}-{name}": cell for name, cell in zip(("Family", "Theta_0", "Theta_1"), cells, strict=True)
            }
        rows.append(row)
    writer = csv.DictWriter(text := io.StringIO(), columns_of(rows), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def _demand(function: Function) -> tuple[str, str]:
    measure = function.measure
    if measure.kind in ("PGA", "PGV"):
        return ("Peak Ground Acceleration", "g") if measure.kind == "PGA" else ("Peak Ground Velocity", "mps")
    if measure.kind == "Sa" and dict(measure.options)["damping"] == 0.05:
        return f"Peak Spectral Acceleration|{measure.periods[0]}", "g"
    if measure.unit == "g":  # a demand of its own, which the user gives pelicun under this name
        return f"Peak Spectral Acceleration|{identifier(str(measure)).strip('_')}", "g"
    raise InputError(f"pelicun has no demand like the {measure} of {function.name}; use a spectral IM, PGA or PGV")


def _points(fragility: Fragility, function: Function) -> str:
    """The IMs, a bar, and their probabilities, which must rise strictly from 0 to 1."""
    fine = function.grid(4000)
    curve = np.maximum.accumulate(fragility.curve(fine))
    shares = PROBABILITIES[(curve[0] < PROBABILITIES) & (curve[-1] > PROBABILITIES)]
    levels = np.exp(np.interp(shares, curve, np.log(fine)))
    points = [0.8 * levels[0], *levels, 1.25 * levels[-1]], [0, *shares, 1]
    return "|".join(",".join(f"{value:.6g}" for value in values) for values in points)
