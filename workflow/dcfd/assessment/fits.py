"""Fits every limit state of every analysis: fragility.csv, and an IDA's capacities and percentile curves."""

from dataclasses import replace

import numpy as np
import pandas as pd

from dcfd.assessment.curves import fragility_grid
from dcfd.assessment.runs import capacities, fit_runs, ida_curves
from dcfd.assessment.warnings import run_warnings, scaling_warnings
from dcfd.errors import FitError
from dcfd.files.write import Rows
from dcfd.fragility import Fragility
from dcfd.fragility.ida import counted
from dcfd.fragility.result import TabulatedBand
from dcfd.results.fits import Fitted
from dcfd.results.frames import frame_of, labelled, stacked
from dcfd.results.responses import Responses
from dcfd.results.tables import Tables
from dcfd.study.analyses import Analysis
from dcfd.study.model import Study

PERCENTILE_LEVELS = 40


def fit_all(study: Study, responses: list[Responses]) -> list[Fitted]:
    """Analysis by analysis, each fit at each limit state. One that cannot be made says why."""
    fits = []
    for one in responses:
        spec, shared = study.analyses[one.subject.name], [*one.subject.record_warnings, *run_warnings(one)]
        for fit in dict.fromkeys(spec.fits):
            fits += [_fit(one, spec, fit, state, shared) for state in one.subject.limit_states]
    return fits


def _fit(responses: Responses, spec: Analysis, fit: str, state: str, shared: list[str]) -> Fitted:
    subject, dcr, fragility = responses.subject, responses.dcr(state), None
    warnings = [*shared, *scaling_warnings(responses, fit, state), *subject.structure_warnings[state]]
    try:
        fragility = _storable(fit_runs(responses.runs, fit, dcr), drawn=not subject.variant)
    except FitError as error:
        warnings.insert(0, f"no fit: {error}")
    if fit == "ida":
        found = capacities(responses.runs, dcr).values()
        n, n_collapse = len(found), sum(one.by_collapse for one in found)
    else:
        n, n_collapse = int(responses.planned.sum()), int(responses.collapse[responses.planned].sum())
    return Fitted(
        name=subject.name,
        variant=subject.variant,
        fit=fit,
        limit_state=state,
        n=n,
        n_collapse=n_collapse,
        fragility=fragility,
        beta_model=spec.beta_model,
        warnings=warnings,
    )


def _storable(fragility: Fragility, drawn: bool) -> Fragility:
    """With its band as values rather than as a thousand draws. A sweep's fits are not drawn, and need only a few."""
    im = fragility_grid(fragility) if drawn else fragility.median * np.exp(fragility.beta * np.arange(-2.0, 3.0))
    band = TabulatedBand(im, *fragility.robust.band(im))
    return replace(fragility, robust=replace(fragility.robust, band=band))


def fit_tables(study: Study, responses: list[Responses], fits: list[Fitted]) -> Tables:
    """fragility.csv, capacities.csv and percentiles.csv."""
    with_curves = [one for one in responses if "ida" in study.analyses[one.subject.name].fits]
    whole_curves = [one for one in with_curves if study.analyses[one.subject.name].method == "ida"]
    return {
        "fragility": frame_of(fitted.row() for fitted in fits),
        "capacities": frame_of(row for one in with_curves for row in _capacity_rows(one)),
        "percentiles": stacked(_percentiles(one, state) for one in whole_curves for state in one.subject.limit_states),
    }


def _capacity_rows(responses: Responses) -> Rows:
    return [
        {
            **responses.subject.labels,
            "limit_state": state,
            "record": record,
            "capacity": None if capacity.censored else capacity.im,
            "lower": capacity.lower,
            "upper": capacity.upper,
            "censored": bool(capacity.censored),
            "by_collapse": capacity.by_collapse,
            "resurrects": capacity.resurrects,
        }
        for state in responses.subject.limit_states
        for record, capacity in capacities(responses.runs, responses.dcr(state)).items()
    ]


def _percentiles(responses: Responses, state: str) -> pd.DataFrame:
    levels = np.linspace(0, np.quantile(responses.im, 0.95), PERCENTILE_LEVELS + 1)[1:]
    curves = ida_curves(responses.runs, levels, responses.dcr(state))
    columns = {"im": levels} | {f"dcr_{percent}": counted(curves, percent / 100) for percent in (16, 50, 84)}
    return labelled(pd.DataFrame(columns), {**responses.subject.labels, "limit_state": state})
