"""The conditional spectrum, exact over several scenarios and ground-motion models (Lin et al. 2013)."""

from dataclasses import dataclass

import numpy as np

from dcfd.arrays import Array, floats


@dataclass(frozen=True)
class Predictions:
    """Of ln Sa in g, each for one scenario under one model."""

    weights: Array
    """They add up to 1."""
    means: Array
    """As (prediction, period)."""
    sigmas: Array


def correlation(periods: Array) -> Array:
    """Between the periods' residuals, by Baker and Jayaram (2008). PGA, at a period of zero, counts as 0.01 s."""
    from pygmm.baker_jayaram_2008 import calc_correls  # slow to import

    within = np.maximum(periods, 0.01)
    return floats(calc_correls(*np.meshgrid(within, within)))


def conditional_spectrum(predicted: Predictions, rho: Array, weights: Array, level: float) -> tuple[Array, Array]:
    """The mean and covariance of ln Sa, given that the IM is at `level`.

    The IM's ln is the sum of the ln Sa times `weights`: 1 at one period for Sa, and 1/n at each of AvgSa's.
    """
    sigmas, shares = predicted.sigmas, predicted.weights
    with_im = sigmas * ((sigmas * weights) @ rho)  # each ordinate's covariance with the IM
    variance = with_im @ weights
    means = predicted.means + with_im * ((np.log(level) - predicted.means @ weights) / variance)[:, None]
    mean = shares @ means
    within = rho * ((sigmas.T * shares) @ sigmas) - (with_im.T * shares / variance) @ with_im
    return mean, floats(within + ((means - mean).T * shares) @ (means - mean))
