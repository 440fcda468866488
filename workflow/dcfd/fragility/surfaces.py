"""Every record's demands at any intensity, from the runs at hand."""

from collections.abc import Hashable, Sequence
from typing import Protocol

import numpy as np

from dcfd.arrays import Array, Flags, floats
from dcfd.errors import FitError
from dcfd.fragility.curves import Logistic
from dcfd.fragility.ida import by_record


class Surface(Protocol):
    def __call__(self, im: float) -> tuple[Array, Array]:
        """Equally likely demands along the first axis, and the probability of collapse that goes with each."""


class CurveSurface:
    """Along each record's curve: straight from the origin and between runs, and held above the last.

    Collapse grows likelier from a record's last stable run to its first collapse.
    """

    def __init__(self, im: Array, demands: Array, collapsed: Flags, record: Sequence[Hashable]) -> None:
        self._curves = []
        for runs in by_record(record, im).values():
            stable = int(collapsed[runs].argmax()) if collapsed[runs].any() else runs.size
            values = np.concatenate([np.zeros((1, *demands.shape[1:])), demands[runs[:stable]]])
            self._curves.append((np.r_[0, im[runs[:stable]]], values, im[runs[stable]] if stable < runs.size else None))

    def __call__(self, im: float) -> tuple[Array, Array]:
        demands, collapse = [], []
        for levels, values, fallen in self._curves:
            place = float(np.interp(im, levels, np.arange(levels.size)))
            below, share = int(place), place % 1
            demands.append(values[below] * (1 - share) + values[min(below + 1, levels.size - 1)] * share)
            collapse.append(np.interp(im, [levels[-1], fallen], [0, 1]) if fallen else 0.0)
        return floats(demands), floats(collapse)


class CloudSurface:
    """Each standing run moved along the log regression of each of its demands.

    That keeps the runs' own scatter, and the way in which their demands go together.
    """

    def __init__(self, im: Array, demands: Array, collapsed: Flags, collapse: Logistic | None) -> None:
        self._im, self._demands, self._collapse = im[~collapsed], demands[~collapsed], collapse
        if self._im.size < 3 or np.ptp(x := np.log(self._im)) < 1e-6:
            raise FitError("too few runs that did not collapse, or all at one IM")
        y = np.log(np.maximum(np.abs(np.nan_to_num(self._demands)), 1e-9))
        self._slopes = np.maximum(np.tensordot(x - x.mean(), y, 1) / (x.size * x.var()), 0)

    def __call__(self, im: float) -> tuple[Array, Array]:
        factors = (im / self._im).reshape(-1, *[1] * self._slopes.ndim) ** self._slopes
        return self._demands * factors, np.full(self._im.size, float(self._collapse(im)) if self._collapse else 0.0)
