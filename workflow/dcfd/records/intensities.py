"""The intensity measures of records."""

from collections.abc import Sequence
from dataclasses import dataclass

from dcfd.intensity.measure import Measure
from dcfd.records.record import Record


@dataclass(frozen=True)
class Measured:
    """One IM, unscaled, by record."""

    measure: Measure
    values: dict[str, tuple[float, ...]]


class Intensities:
    """Unscaled IMs, each computed once."""

    def __init__(self, known: Sequence[Measured] = ()) -> None:
        self._known = {(record, one.measure): values for one in known for record, values in one.values.items()}

    def measured(self) -> list[Measured]:
        """All that has been computed."""
        by_measure: dict[Measure, dict[str, tuple[float, ...]]] = {}
        for (record, measure), values in self._known.items():
            by_measure.setdefault(measure, {})[record] = values
        return [Measured(measure, values) for measure, values in by_measure.items()]

    def __call__(self, record: Record, measure: Measure) -> tuple[float, ...]:
        """One value for each component; one in all for an IM of the pair, and none if there is no pair."""
        if (known := self._known.get((record.id, measure))) is None:
            self.measure(record, [measure])
            return self._known[record.id, measure]
        return known

    def measure(self, record: Record, measures: Sequence[Measure]) -> None:
        self.keep(record, measures, values_of(record, measures))

    def keep(self, record: Record, measures: Sequence[Measure], values: Sequence[tuple[float, ...]]) -> None:
        self._known |= {(record.id, measure): own for measure, own in zip(measures, values, strict=True)}


def values_of(record: Record, measures: Sequence[Measure]) -> list[tuple[float, ...]]:
    """Measured together, so that IMs at the same period share its response."""
    if not measures:
        return []
    from dcfd.intensity.compute import intensity, ordinates  # numba is slow to import

    series = [trace.acceleration for trace in record.traces]
    values = ordinates(measures, series, record.dt)
    for measure in (measure for measure in measures if measure not in values):
        groups = ([series] if len(series) == 2 else []) if measure.needs_pair else [[one] for one in series]
        values[measure] = tuple(intensity(measure, group, record.dt) for group in groups)
    return [values[measure] for measure in measures]
