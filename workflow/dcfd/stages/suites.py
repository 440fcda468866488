"""Applies the study's selections and scaling rules to the records."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from dcfd.errors import InputError
from dcfd.files.write import Rows
from dcfd.intensity.measure import parse
from dcfd.records.intensities import Intensities
from dcfd.records.matching import Target
from dcfd.records.record import Record
from dcfd.records.selection import Suite, scaled_to, select
from dcfd.records.sources import Library
from dcfd.results.plan import Planned
from dcfd.stages.site import design_spectrum
from dcfd.study.analyses import Analysis
from dcfd.study.selection import Match, Scaling, Selection


def _target(spec: Match, fundamental: Sequence[float]) -> Target:
    return Target.of(spec, design_spectrum(spec), fundamental)


def selected(
    records: list[Record], spec: Selection, periods: Sequence[float], fundamental: Sequence[float], ims: Intensities
) -> Suite:
    def im(record: Record) -> float:
        if not (values := ims(record, parse(spec.spread or "", periods))):
            raise InputError(f"{spec.spread} needs two components, and {record.id} has one; exclude it")
        return max(values)

    return select(records, spec, im, _target(spec.spectrum, fundamental) if spec.spectrum else None)


def suite_of(
    spec: Analysis, records: list[Record], periods: Sequence[float], fundamental: Sequence[float], ims: Intensities
) -> Suite | None:
    """None if the analysis takes the study's records as they are."""
    suite = selected(records, spec.select, periods, fundamental, ims) if spec.select else None
    if isinstance(spec.scaling, Scaling) and spec.scaling.spectrum:
        scaled = scaled_to(_target(spec.scaling.spectrum, fundamental), suite.records if suite else records)
        return replace(scaled, reasons=suite.reasons) if suite else scaled
    return suite


def selection_rows(library: Library, planned: list[Planned]) -> Rows:
    """Why each record was kept or dropped: first for the whole study, then by analysis."""
    rows: Rows = [
        {"analysis": None, "record": record, "kept": False, "reason": reason, "scale": None}
        for names, reason in (
            (library.not_included, "not in records.include"),
            (library.excluded, "in records.exclude"),
        )
        for record in names
    ]
    suites: list[tuple[dict[str, Any], Suite | None]] = [
        ({"analysis": None}, library.suite),
        *((analysis.labels, analysis.suite) for analysis in planned),
    ]
    for labels, suite in suites:
        scales = {record.id: record.scales[0] if suite.target else None for record in suite.records} if suite else {}
        for record, reason in suite.reasons.items() if suite else ():
            rows.append(
                {**labels, "record": record, "kept": record in scales, "reason": reason, "scale": scales.get(record)}
            )
    return rows
