"""The IMs of every record: intensities.csv."""

from typing import Any

from dcfd.errors import Problems
from dcfd.intensity.measure import Measure, parse
from dcfd.records.record import METADATA, Record
from dcfd.results.folder import Folder
from dcfd.structures.structure import Structure
from dcfd.study.model import Study


class Intensities:
    """Unscaled IMs, each computed once."""

    def __init__(self) -> None:
        self._known: dict[tuple[str, Measure], tuple[float, ...]] = {}

    def __call__(self, record: Record, measure: Measure) -> tuple[float, ...]:
        """One value for each component; one in all for an IM of the pair, and none if there is no pair."""
        if (record.id, measure) not in self._known:
            self.measure(record, [measure])
        return self._known[record.id, measure]

    def measure(self, record: Record, measures: list[Measure]) -> None:
        from dcfd.intensity.compute import intensity  # numba is slow to import

        series = [trace.acceleration for trace in record.traces]
        for measure in measures:
            groups = ([series] if len(series) == 2 else []) if measure.needs_pair else [[one] for one in series]
            self._known[record.id, measure] = tuple(intensity(measure, group, record.dt) for group in groups)


def columns(study: Study, structures: dict[str, Structure]) -> dict[str, Measure]:
    """Each IM under the name it was typed with, and the structure's too where that has several meanings."""
    problems, meanings = Problems(), {}
    for name, analysis in study.analyses.items():
        with problems.collect(f"analyses.{name}.im"):
            meanings[analysis.im, analysis.structure] = parse(analysis.im, structures[analysis.structure].periods)
    problems.raise_any()
    typed: dict[str, set[Measure]] = {}
    for (text, _), measure in meanings.items():
        typed.setdefault(text, set()).add(measure)
    return {text if len(typed[text]) == 1 else f"{text} of {owner}": m for (text, owner), m in meanings.items()}


def record_row(record: Record) -> dict[str, Any]:
    return {"record": record.id} | dict.fromkeys(METADATA) | record.metadata


def main(folder: Folder) -> None:
    wanted = columns(folder.load("study"), folder.load("structures"))
    intensities, rows = Intensities(), []
    for record in folder.load("records").records:
        intensities.measure(record, list({*wanted.values(), *(measure.single() for measure in wanted.values())}))
        row = record_row(record) | {heading: max(intensities(record, m), default=None) for heading, m in wanted.items()}
        for heading, measure in wanted.items():
            if not measure.needs_pair:
                row |= zip((f"{heading} first", f"{heading} second"), intensities(record, measure), strict=False)
        rows.append(row)
    folder.save("intensities", intensities)
    folder.write_table("intensities", rows)
