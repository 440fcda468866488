"""The loss of a building in one run (Pereira and Romao, eq. 10)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from dcfd.arrays import Array, floats
from dcfd.damage.demands import RESIDUAL, Gauge, magnitudes
from dcfd.damage.measures import Limit
from dcfd.loss.storey import StoreyLoss

PARTS = ("repair", "demolition", "collapse")


def demolition_probability(residual_drift: ArrayLike, median: float = 0.015, beta: float = 0.3) -> Array:
    """Ramirez and Miranda (2012)."""
    return floats(ndtr(np.log(np.maximum(np.abs(floats(residual_drift)), 1e-300) / median) / beta))


def loss_parts(repair: ArrayLike, demolition: ArrayLike, collapse: ArrayLike) -> Array:
    """The expected loss from each of PARTS, given the repair ratio and the two probabilities."""
    standing, pulled_down = 1 - floats(collapse), floats(demolition)
    return floats(
        np.broadcast_arrays(standing * (1 - pulled_down) * np.minimum(repair, 1), standing * pulled_down, 1 - standing)
    )


def total_loss(repair: ArrayLike, demolition: ArrayLike, collapse: ArrayLike = 0.0) -> Array:
    return floats(loss_parts(repair, demolition, collapse).sum(axis=0))


@dataclass(frozen=True)
class LossModel:
    """Called like a limit state, it gives Y_LS: the loss over `capacity`."""

    gauges: tuple[Gauge, ...]
    drift: StoreyLoss
    acceleration: StoreyLoss | None
    values: tuple[float, ...]
    """Each storey's share of the building's."""
    demolition: tuple[float, float] | None
    total: Limit | None
    """Past this limit state, all is lost."""
    capacity: float = 1.0

    def parts(self, demands: Array, collapse: ArrayLike = 0.0) -> Array:
        """As (part, run). Under two components a storey has the larger of its two demands."""
        peaks, repair = magnitudes(demands), np.zeros(len(demands))
        for storey, value in enumerate(self.values, 1):
            for kind, function in (("drift", self.drift), ("acceleration", self.acceleration)):
                own = [i for i, gauge in enumerate(self.gauges) if gauge.kind == kind and gauge.storey == storey]
                repair += value * function(peaks[:, own].max(axis=1)) if function else 0.0
        residual = np.abs(demands[:, [gauge.kind == "drift" for gauge in self.gauges], RESIDUAL]).max(axis=1)
        # Only a run that did not reach its end has no residual drift.
        lost = np.isnan(residual) if self.demolition else np.zeros(len(demands), bool)
        lost |= self.total(demands)[0] >= 1 if self.total else False
        demolition = demolition_probability(np.nan_to_num(residual), *self.demolition) if self.demolition else 0.0
        return loss_parts(repair, demolition, np.where(lost, 1.0, collapse))

    def __call__(self, demands: Array) -> tuple[Array, list[str]]:
        parts = self.parts(demands)
        return parts.sum(axis=0) / self.capacity, [PARTS[i] for i in parts.argmax(axis=0)]
