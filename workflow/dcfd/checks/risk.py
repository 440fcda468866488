"""The annual rate of exceeding a limit state: the risk integral and its closed forms."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from dcfd.arrays import Array, floats
from dcfd.hazard.curves import Curve, SecondOrder, fit_second_order

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(6)


def rate_closed_form(curve: Curve, median: float, beta: float) -> float:
    """H(median) exp(k^2 beta^2/2), with k the tangent at the median (Jalayer 2018)."""
    return float(curve.rate(median)) * grow((curve.tangent(median) * beta) ** 2 / 2)


def rate_second_order(curve: Curve, median: float, beta: float) -> float:
    """Vamvatsikos (2013), as eq. 13 of Pereira and Romao, in a form that is safe at k2 = 0.

    A table is first fitted where the risk comes from: the fit is weighted by the integrand.
    """
    if not isinstance(curve, SecondOrder):
        z = np.linspace(-6, 3, 46)
        im = median * np.exp(min(max(beta, 0.15), 3) * z)
        rates = np.clip(curve.rate(im), 1e-300, curve.rate(curve.start))
        curve = (
            fit_second_order(im / median, rates, np.exp(-(z**2) / 2) * rates / rates.max())
            if np.ptp(rates)
            else SecondOrder(rates[0], 1e-12, 0)
        )
        median = 1.0
    q = 1 / (1 + 2 * curve.k2 * beta**2)
    x = math.log(median)
    return math.sqrt(q) * curve.k0 * grow(q * (-curve.k1 * x - curve.k2 * x**2 + (curve.k1 * beta) ** 2 / 2))


def relative_error(approximate: float | None, exact: float | None) -> float | None:
    return approximate / exact - 1 if approximate is not None and exact and exact < math.inf else None


def grow(exponent: float) -> float:
    """exp, infinite rather than an error for the wild dispersions of a hopeless fit."""
    return math.exp(exponent) if exponent < 700 else math.inf


@dataclass(frozen=True)
class Integral:
    """The risk integral, as each quadrature point's contribution to it."""

    im: Array
    rates: Array

    @property
    def total(self) -> float:
        return float(self.rates.sum())

    def share_outside(self, low: float, high: float = math.inf) -> float:
        return float(self.rates[(self.im < low) | (self.im > high)].sum()) / (self.total or 1.0)


def integrate(
    curve: Curve,
    probability: Callable[[Array], Array],
    median: float,
    beta: float,
    start: float | None = None,
    breaks: tuple[float, ...] = (),
) -> Integral:
    """The integral of probability(im) |dH| above `start`, by default the curve's own.

    `median` and `beta` say where the probability changes fast, and `breaks` where it has corners.
    """
    low = math.log(start or curve.start)
    high = max(math.log(median), low) + min(10 * beta, 20) + 5
    fine = math.log(median) + beta * np.linspace(-10, 10, 41)
    corners = np.log([*curve.knots, curve.start, *(im for im in breaks if 0 < im < math.inf)])
    edges = np.unique(np.clip(np.r_[np.arange(low, high, 0.2), high, fine, corners], low, high))
    half = np.diff(edges)[:, None] / 2
    im = np.exp(edges[:-1, None] + half * (1 + _NODES)).ravel()
    weights = (half * _WEIGHTS).ravel() * curve.rate(im) * curve.slope(im)
    # Whatever is stronger than the last edge counts at that edge.
    im, weights = np.append(im, math.exp(high)), np.append(weights, curve.rate(math.exp(high)))
    return Integral(im, floats(probability(im) * weights))


def rate_integrated(
    curve: Curve, fragility: Callable[[Array], Array], median: float, beta: float, start: float | None = None
) -> float:
    return integrate(curve, fragility, median, beta, start).total
