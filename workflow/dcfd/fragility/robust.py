"""Robust fragility (Jalayer et al. 2017): the spread of the curve over its parameters' posterior."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.special import chdtri, expit, ndtr, ndtri

from dcfd.arrays import Array, floats
from dcfd.fragility.curves import TINY_BETA, Regression, crossing
from dcfd.fragility.result import Robust

DRAWS = 1024


@cache
def uniform_draws() -> Array:
    """Four rows of evenly spread numbers in (0, 1): a Kronecker sequence, so fits need no seed."""
    root = 1.1673039782614187  # of x^5 = x + 1
    return floats((0.5 + root ** -np.arange(1.0, 5.0)[:, None] * np.arange(1, DRAWS + 1)) % 1)


@cache
def chi_square_draws(freedom: int) -> Array:
    return floats(chdtri(freedom, uniform_draws()[0]))


def normal_draws() -> Array:
    """Two rows of standard normal draws."""
    return floats(ndtri(uniform_draws()[1:3]))


@dataclass(frozen=True)
class Posterior:
    """Draws of a curve Phi((ln_a + b ln im)/beta), with draws of a collapse logistic if it has one."""

    ln_a: Array
    b: Array
    beta: Array
    collapse: tuple[Array, Array] | None = None

    def curves(self, x: Array) -> Array:
        """The drawn fragilities at x = ln im; the draws run along the last axis."""
        exceed = ndtr((self.ln_a + self.b * x) / np.maximum(self.beta, TINY_BETA))
        if self.collapse is not None:
            exceed += (1 - exceed) * expit(self.collapse[0] + self.collapse[1] * x)
        return floats(exceed)

    def __call__(self, im: Array) -> tuple[Array, Array]:
        curves = self.curves(np.log(im)[:, None])
        return curves.mean(axis=1), curves.std(axis=1)

    def summary(self, median: float) -> Robust:
        def median_of(sigmas: float) -> float | None:
            return crossing(lambda im: floats(np.dot([1, sigmas], self(im))), 0.5, median)

        high, low = median_of(-1), median_of(1)
        beta_uf = None if high is None or low is None else 0.5 * math.log(high / low)
        lower, upper = np.exp(np.quantile(self._log_medians(median), [0.05, 0.95]))
        return Robust(self, median_of(0), beta_uf, (float(lower), float(upper)))

    def _log_medians(self, near: float) -> Array:
        x, step = np.full(DRAWS, math.log(near)), 6.0
        for _ in range(20):
            x += np.where(self.curves(x) < 0.5, step, -step)
            step /= 2
        return x


def regression_posterior(line: Regression, x: Array, collapse: tuple[Array, Array] | None) -> Posterior:
    """Under a prior 1/beta: beta^2 = RSS/chi2(n - 2), and the line is normal about the fit."""
    freedom = x.size - 2
    beta = line.beta * np.sqrt(freedom / chi_square_draws(freedom))
    level, tilt = normal_draws() * beta
    b_error = tilt / math.sqrt(x.size * x.var())
    ln_a = math.log(line.a) + level / math.sqrt(x.size) - b_error * x.mean()
    return Posterior(ln_a, line.b + b_error, beta, collapse)
