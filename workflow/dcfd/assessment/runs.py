"""A table of runs as the fits take it, and the tables that describe the runs themselves."""

from collections.abc import Hashable
from typing import Any

import pandas as pd

from dcfd.arrays import Array, floats
from dcfd.assessment.guided import fit_forecast
from dcfd.fragility import Fragility
from dcfd.fragility.ida import Capacity, by_record, capacity, demand_at
from dcfd.fragility.methods import fit_by
from dcfd.results.fits import Guidance
from dcfd.results.frames import frame_of, stacked
from dcfd.results.responses import MEASURE, SAMPLE, Responses
from dcfd.results.tables import Tables
from dcfd.study.model import Study

INTERNAL = ("planned", "source", "doubtful", "lost", "to_total_loss")


def fit_runs(runs: pd.DataFrame, method: str, dcr: Array) -> Fragility:
    """Fit a DCR of each run. Only an IDA may use the runs that a search chose for their response."""
    used = runs["planned"].to_numpy(bool) | (method == "ida")
    im, collapse = floats(runs["im"]), runs["collapse"].to_numpy(bool)
    curves, sources = (runs[column].to_numpy()[used].tolist() for column in ("record", "source"))
    return fit_by(method, im[used], dcr[used], collapse[used], curves, sources)


def fit_state(responses: Responses, method: str, state: str) -> tuple[Fragility, Guidance | None]:
    """The fit of a limit state; and for a guided one, how its guide did."""
    if method != "guided":
        return fit_runs(responses.runs, method, responses.dcr(state)), None
    assert responses.subject.forecast
    fit, guidance = fit_forecast(responses.runs, responses.dcr(state), responses.subject.forecast, state)
    return fit.fragility, guidance


def capacities(runs: pd.DataFrame, dcr: Array) -> dict[Hashable, Capacity]:
    """The IM at which each record first reaches a DCR of 1."""
    im, collapse = floats(runs["im"]), runs["collapse"].to_numpy(bool)
    curves = by_record(runs["record"].tolist(), im)
    return {record: capacity(im[own], dcr[own], collapse[own]) for record, own in curves.items()}


def ida_curves(runs: pd.DataFrame, levels: Array, demand: Array) -> Array:
    """Each record's demand at common IMs, as (record, level)."""
    im, collapse = floats(runs["im"]), runs["collapse"].to_numpy(bool)
    curves = by_record(runs["record"].tolist(), im)
    return floats([demand_at(levels, im[own], demand[own], collapse[own]) for own in curves.values()])


def response_tables(study: Study, responses: list[Responses]) -> Tables:
    """responses.csv and analyses.csv."""
    return {
        "responses": stacked(map(_shown, responses)),
        "analyses": frame_of(_cost(one, study.analyses[one.subject.name].method) for one in responses),
    }


def _shown(responses: Responses) -> pd.DataFrame:
    runs, records = responses.runs, responses.records
    columns: dict[Hashable, Any] = {"analysis": responses.subject.name}
    columns |= {
        name: column for name, column in runs.items() if name not in INTERNAL and not str(name).startswith(MEASURE)
    }
    columns.update(responses.subject.variant.items())
    if samples := [name for name in records.columns if name.startswith(SAMPLE)]:
        joined = runs[["record"]].merge(records[["record", *samples]], on="record", how="left")
        columns.update((name.removeprefix(SAMPLE), joined[name]) for name in samples)
    return pd.DataFrame(columns)


def _cost(responses: Responses, method: str) -> dict[str, Any]:
    runs, records = responses.runs, len(responses.records)
    statuses = runs["status"].tolist()
    return {
        **responses.subject.labels,
        "method": method,
        "records": records,
        "time_histories": len(runs),
        "per_record": len(runs) / records,
        "collapsed": statuses.count("collapsed"),
        "nonconverged": statuses.count("nonconverged"),
        "lowest_scale": runs["scale"].min(),
        "highest_scale": runs["scale"].max(),
    }
