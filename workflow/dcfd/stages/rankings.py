"""Ranks candidate IMs and damage measures on the runs that an analysis already has."""

import math
import re
from collections import defaultdict
from dataclasses import asdict
from typing import Any

import numpy as np

from dcfd.arrays import Array, floats
from dcfd.errors import FitError, InputError, located, suggestion
from dcfd.files.write import Rows
from dcfd.fragility.cloud import regress
from dcfd.intensity.measure import Measure, parse
from dcfd.ranking import cloud_efficiency, counted_dispersion, sufficiency
from dcfd.records.intensities import Intensities
from dcfd.records.record import Record
from dcfd.results.plan import Case, Planned
from dcfd.results.responses import Responses
from dcfd.study.analyses import Ranking

TABLES = ("sufficiency", "efficiency", "im_ranking", "damage_ranking")
SURVIVED = (0.3, 0.6, 0.9)  # of the IM that 85% of the records survive


def _candidates(analysis: Planned, spec: Ranking) -> dict[str, Measure]:
    return {text: parse(text, analysis.structure.periods) for text in (analysis.spec.im, *spec.ims)}


def _column(text: str) -> tuple[str, bool]:
    found = re.fullmatch(r"ln\((.+)\)", text.strip())
    return (found[1], True) if found else (text, False)


def _property(case: Case, text: str) -> float:
    name, logarithm = _column(text)
    if not isinstance(value := case.metadata.get(name), float) or (logarithm and value <= 0):
        return math.nan
    return math.log(value) if logarithm else value


def check_ranking(analysis: Planned) -> None:
    """Before any run, so that a misspelt name does not cost the campaign."""
    if not (spec := analysis.spec.ranking):
        return
    with located("ranking"):
        for text, measure in _candidates(analysis, spec).items():
            if analysis.structure.system.directions == 2 and not measure.needs_pair:
                raise InputError(f"{text} does not say how the two components combine; use geomean({text})")
        for damage in spec.measures:
            analysis.structure.index(damage)
        if not analysis.spec.is_cloud and spec.ims and not any(spec.measures.values()):
            raise InputError("an IDA compares IMs at a level of damage; give one, as in 'measures: {drift: [0.01]}'")
        known = list(dict.fromkeys(name for case in analysis.cases for name in case.metadata))
        for name, _ in map(_column, spec.against if "against" in spec.model_fields_set else ()):
            if name not in known:
                raise InputError(f"no record has the metadata '{name}'; {suggestion(name, known)}")


def add_tables(tables: dict[str, Rows], responses: list[Responses], records: list[Record], ims: Intensities) -> None:
    by_id = {record.id: record for record in records}
    for runs in responses:
        if not (spec := runs.analysis.spec.ranking):
            continue
        own: dict[str, Rows] = defaultdict(list)
        for text, candidate in _candidates(runs.analysis, spec).items():
            unscaled = {}
            for case in runs.analysis.cases:
                values = ims(by_id[case.record], candidate) or (math.nan,)
                unscaled[case.label] = values[0 if candidate.needs_pair else case.components[0]]
            for name, levels in spec.measures.items():
                compare = _on_cloud if runs.analysis.spec.is_cloud else _on_curves
                for level, sample, row in compare(runs, runs.measured(name), levels, unscaled, candidate.exponent):
                    key = {"im": text, "measure": name, "level": level}
                    own["efficiency"].append(key | row)
                    own["sufficiency"] += [key | {"against": other} | _test(*sample, other) for other in spec.against]
        own["im_ranking"] = _im_ranking(own["efficiency"], own["sufficiency"])
        own["damage_ranking"] = _ranked(
            [{"measure": name} | _scatter(runs, runs.measured(name), spec) for name in spec.measures]
        )
        for table, rows in own.items():
            tables[table] += [runs.analysis.labels | row for row in rows]


Sample = tuple[list[Case], Array | None, Array]
"""The cases; their IMs and demands, or None and their capacities."""
Comparison = list[tuple[float | None, Sample, dict[str, Any]]]


def _on_cloud(
    runs: Responses, values: Array, levels: list[float], unscaled: dict[str, float], power: int
) -> Comparison:
    im = floats([unscaled[label] for label in runs.records]) * runs.scales**power
    used = runs.planned & ~runs.collapse & (values > 0) & (im > 0)
    row: dict[str, Any] = {
        "n": int(used.sum()),
        "left_out": int((runs.planned & ~used).sum()),
        "beta": None,
        "note": "",
    }
    try:
        row["beta"] = cloud_efficiency(im[used], values[used])
    except FitError as error:
        row["note"] = str(error)
    return [(None, ([runs.cases[i] for i in np.flatnonzero(used)], im[used], values[used]), row)]


def _on_curves(
    runs: Responses, values: Array, levels: list[float], unscaled: dict[str, float], power: int
) -> Comparison:
    cases, comparison = runs.analysis.cases, Comparison()
    for level in levels:
        found = runs.capacities(values / level)
        scales = floats([found[case.label].im / case.im for case in cases]) ** (1 / runs.analysis.measure.exponent)
        capacities = floats([unscaled[case.label] for case in cases]) * scales**power
        side = np.array([found[case.label].censored for case in cases])
        beta = counted_dispersion(np.where(side > 0, np.inf, np.where(side < 0, 0, capacities)))
        known = (side == 0) & (capacities > 0)
        row = {"n": int(known.sum()), "left_out": int((~known).sum()), "beta": beta}
        note = {"note": "too many records never reach this level" * (beta is None)}
        comparison.append((level, ([cases[i] for i in np.flatnonzero(known)], None, capacities[known]), row | note))
    return comparison


def _test(cases: list[Case], im: Array | None, values: Array, against: str) -> dict[str, Any]:
    other = floats([_property(case, against) for case in cases])
    # One run a record: its runs at other scales have the same magnitude and nearly the same residual.
    last = {case.motion: i for i, case in enumerate(cases) if np.isfinite(other[i])}
    used = np.array(sorted(last.values()), dtype=np.intp)
    try:
        result = sufficiency(None if im is None else im[used], values[used], other[used])
    except FitError as error:
        return {"n": used.size, "sufficient": None, "note": str(error)}
    return asdict(result) | {"sufficient": result.sufficient, "note": ""}


def _ranked(rows: Rows) -> Rows:
    known = sorted((row for row in rows if row["beta"] is not None), key=lambda row: row["beta"])
    return [row | {"rank": rank} for rank, row in enumerate(known, 1)] + [row for row in rows if row["beta"] is None]


def _im_ranking(efficiency: Rows, tests: Rows) -> Rows:
    """By the mean dispersion over the comparisons that could be made for every IM that has any."""
    ims = list(dict.fromkeys(row["im"] for row in efficiency))
    usable = {row["im"] for row in efficiency if row["beta"] is not None}
    gaps = {(row["measure"], row["level"]) for row in efficiency if row["beta"] is None and row["im"] in usable}
    rows = []
    for im in ims:
        betas = [r["beta"] for r in efficiency if r["im"] == im in usable and (r["measure"], r["level"]) not in gaps]
        made = [row for row in tests if row["im"] == im and row["sufficient"] is not None]
        failed = sum(not row["sufficient"] for row in made)
        rows.append(
            {"im": im, "beta": float(np.mean(betas)) if betas else None, "tests": len(made), "tests_failed": failed}
        )
    return _ranked(rows)


def _scatter(runs: Responses, values: Array, spec: Ranking) -> dict[str, Any]:
    """The dispersion of a damage measure at a given IM."""
    if runs.analysis.spec.is_cloud:
        used = runs.planned & ~runs.collapse & (values > 0)
        try:
            return {"beta": regress(runs.im[used], values[used]).beta, "left_out": int((runs.planned & ~used).sum())}
        except FitError as error:
            return {"beta": None, "note": str(error)}
    reach = np.quantile([one.lower for one in runs.capacities(np.zeros(values.size)).values()], 0.15, method="lower")
    levels = floats(spec.im_levels or reach * floats(SURVIVED))
    betas = [counted_dispersion(column) for column in runs.along(levels, values).T]
    row: dict[str, Any] = {"beta": None if None in betas else float(np.mean([beta or 0.0 for beta in betas]))}
    for number, (level, beta) in enumerate(zip(levels, betas, strict=True), 1):
        row |= {f"im_{number}": level, f"beta_{number}": beta}
    return row | {"note": "zero or collapsed in 16% of the records at a level: see im_levels" * (None in betas)}
