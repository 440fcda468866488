"""Cloud to IDA (Miano et al. 2018): from a record's cloud run to DCR = 1 in a few steps."""

from dataclasses import dataclass

from dcfd.search.trace import SMALLEST_SCALE, Point, between, bracket

AIM = 1.04  # a run just above 1 can end the search, and one just below cannot
LONGEST_STEP = 5.0


@dataclass(frozen=True)
class Aim:
    """What the cloud's regression says of one limit state, in terms of this record's scale factor."""

    slope: float = 1.0
    scale: float = 0.0
    """At the median capacity; 0 if the cloud gives none."""


@dataclass(frozen=True)
class CloudToIda:
    tolerance: float
    """A limit state is found when a run's DCR is this close to 1, or its bracket is this narrow."""
    runs: int
    """For each limit state, with the cloud's own. Only a record that is not yet bracketed gets more."""
    max_scale: float
    aims: tuple[Aim, ...] = ()

    def next_scale(self, points: list[Point]) -> float | None:
        spent = len(points) >= 1 + (self.runs - 1) * len(self.aims)
        steps = (self._step(*bracket(points, state), state, spent) for state in range(len(self.aims)))
        return next(filter(None, steps), None)

    def _step(self, low: Point | None, high: Point | None, state: int, spent: bool) -> float | None:
        aim = self.aims[state]

        def along(point: Point, dcr: float) -> float:
            factor = (dcr / max(point.dcr[state], 1e-9)) ** (1 / aim.slope)
            return float(point.scale * min(max(factor, 1 / LONGEST_STEP), LONGEST_STEP))

        if high is None:
            assert low
            return (
                min(max(along(low, AIM), 1.1 * low.scale), self.max_scale)
                if low.scale < 0.999 * self.max_scale
                else None
            )
        if high.scale <= SMALLEST_SCALE or (not high.collapsed and high.dcr[state] <= 1 + self.tolerance):
            return None
        if low is None:
            return min(aim.scale or high.scale / 2, 0.7 * high.scale) if high.collapsed else along(high, 1 / AIM)
        if high.scale <= low.scale * (1 + self.tolerance):
            return None
        if high.collapsed:
            # Until a stable run exceeds, the capacity is the last stable run, so the gap is all error.
            return min(max(along(low, AIM), 1.05 * low.scale), between(low, high, None))
        return None if spent or low.dcr[state] >= 1 - self.tolerance else between(low, high, state)
