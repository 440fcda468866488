"""Applies the study's selections and scaling rules to the records."""

from collections.abc import Sequence
from dataclasses import replace

from dcfd.errors import InputError
from dcfd.intensity.measure import parse
from dcfd.records.intensities import Intensities
from dcfd.records.matching import Target
from dcfd.records.record import Record
from dcfd.records.selection import Suite, scaled_to, select
from dcfd.site import design_spectrum
from dcfd.study.analyses import Analysis
from dcfd.study.selection import Match, Scaling, Selection


def _target(spec: Match, fundamental: Sequence[float]) -> Target:
    return Target.of(spec, design_spectrum(spec), fundamental)


def selected(
    records: list[Record], spec: Selection, periods: Sequence[float], fundamental: Sequence[float], ims: Intensities
) -> Suite:
    """`periods` are the structure's T1, T2, ..., and `fundamental` its shorter and longer first one, in s."""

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
