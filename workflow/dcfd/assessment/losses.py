"""Vulnerability curves, expected annual losses, and the two checks of Pereira and Romao."""

import math
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from dcfd.arrays import Array, floats
from dcfd.assessment.doubt import doubt_of
from dcfd.assessment.verdicts import Verdict, site_label
from dcfd.checks.intensity_based import LARGE_SHARE, LOWER_LIMIT_SHARE
from dcfd.checks.risk import grow
from dcfd.errors import FitError
from dcfd.files.write import Rows
from dcfd.fragility.logistic import fit_logistic, is_separated
from dcfd.fragility.surfaces import CloudSurface, CurveSurface, Surface
from dcfd.hazard import Hazard
from dcfd.loss.building import PARTS, LossModel
from dcfd.loss.vulnerability import Vulnerability, loss_integral
from dcfd.results.frames import frame_of, labelled, stacked
from dcfd.results.responses import Responses, Subject
from dcfd.results.tables import Tables
from dcfd.site import hazard_for
from dcfd.study.limit_states import LimitState
from dcfd.study.model import Study

_OUTCOMES = {True: "pass", False: "fail", None: "no verdict"}
PER_DECADE = 40  # points of a vulnerability curve


class _Expectation:
    """E[L | im] of one analysis, by part."""

    def __init__(self, responses: Responses, model: LossModel, is_cloud: bool) -> None:
        lost = responses.runs["lost"].to_numpy(bool)
        self.model, self.im = model, responses.im[responses.planned] if is_cloud else responses.im
        self._surface: Surface
        if is_cloud:
            x, failed = np.log(self.im), lost[responses.planned]
            mixed = failed.any() and not failed.all() and np.ptp(x) > 1e-6
            logistic = fit_logistic(x, failed, is_separated(x, failed)) if mixed else None
            self._surface = CloudSurface(self.im, responses.demands[responses.planned], failed, logistic)
        else:
            self._surface = CurveSurface(self.im, responses.demands, lost, responses.runs["record"].tolist())

    def __call__(self, im: float) -> Array:
        return floats(self.model.parts(*self._surface(im)).mean(axis=1))

    def curve(self) -> Vulnerability:
        low, high = math.log10(self.im.min()) - 4, math.log10(self.im.max()) + 1
        grid = 10 ** (np.arange(math.floor(PER_DECADE * low), math.ceil(PER_DECADE * high)) / PER_DECADE)
        return Vulnerability(grid, floats([self(im) for im in grid]).T)


def loss_tables(study: Study, responses: list[Responses], verdicts: list[Verdict]) -> Tables:
    """vulnerability.csv, annual_loss.csv and loss_checks.csv. A loss is a share of the replacement cost."""
    curves = []
    annual: Rows = []
    checks: Rows = []
    for one in responses:
        subject, analysis = one.subject, study.analyses[one.subject.name]
        if not subject.loss:
            continue
        if analysis.method == "guided":
            warning = "a guided analysis runs only near its limit states, so it gives no annual loss: use an IDA"
            annual.append({**subject.labels, "eal": None, "warnings": [warning]})
            continue
        try:
            expected = _Expectation(one, subject.loss, analysis.is_cloud)
        except FitError as error:
            annual.append({**subject.labels, "eal": None, "warnings": [f"no vulnerability curve: {error}"]})
            continue
        curve = expected.curve()
        curves.append(labelled(_near_the_runs(curve, expected.im), subject.labels))
        for site, spec in study.hazards.items():
            hazard = hazard_for(spec, analysis, subject.periods)
            annual.append({**subject.labels, **site_label(site), **_annual(hazard, curve, expected.im)})
        for verdict in verdicts:
            state = study.limit_states[verdict.fitted.limit_state]
            if verdict.fitted.title == subject.title and state.measure == "loss":
                checks.append(_doubted_check(verdict, state, one, expected, analysis.is_cloud))
    return {"vulnerability": stacked(curves), "annual_loss": frame_of(annual), "loss_checks": frame_of(checks)}


def loss_functions(subjects: list[Subject]) -> pd.DataFrame:
    """The storey loss functions for drawing, against a drift in per cent and an acceleration in g."""
    model = next((subject.loss for subject in subjects if subject.loss), None)
    if model is None:
        return pd.DataFrame()
    edp = np.geomspace(0.05, 12, 200)
    functions = pd.DataFrame({"edp": edp, "drift": model.drift(edp / 100)})
    return functions.assign(acceleration=model.acceleration(edp)) if model.acceleration else functions


def _near_the_runs(curve: Vulnerability, run_im: Array) -> pd.DataFrame:
    table = pd.DataFrame(
        {"im": curve.im, "loss": curve.parts.sum(axis=0), **dict(zip(PARTS, curve.parts, strict=True))}
    )
    return table[table["im"].between(run_im.min() / 10, run_im.max() * 1.1)]


def _annual(hazard: Hazard, curve: Vulnerability, run_im: Array) -> dict[str, Any]:
    # A median curve becomes the mean one, with the dispersion that it has where the loss is half its highest.
    total = curve.parts.sum(axis=0)
    beta_uh = hazard.beta_uh_at(float(curve.im[(total >= total.max() / 2).argmax()]))

    def weighted(im: Array, part: int | None = None) -> Array:
        return floats(curve(im, part) * np.exp(np.minimum(hazard.curve.slope(im) * beta_uh, 3) ** 2 / 2))

    integral, start = loss_integral(hazard.curve, weighted, curve.im), hazard.curve.start
    if (share := loss_integral(hazard.curve, weighted, curve.im, start / 10).share_outside(start)) > LOWER_LIMIT_SHARE:
        cause = f"starting ten times lower, {share:.0%} of it would come from below {start:.3g}"
        warning = f"the annual loss hangs on its lower limit ({cause}): use a curved hazard that reaches lower IMs"
        return {"eal": None, "warnings": [warning]}
    warnings = list(hazard.warnings)
    for name, bounds in (("the analysed IMs", (run_im.min(), run_im.max())), ("the hazard's data", hazard.im_range)):
        if (outside := integral.share_outside(*bounds)) > LARGE_SHARE:
            warnings.append(f"{outside:.0%} of the annual loss comes from outside {name}, where it is extrapolated")
    parts = {
        name: loss_integral(hazard.curve, partial(weighted, part=i), curve.im).total for i, name in enumerate(PARTS)
    }
    return {"eal": integral.total, **parts, "warnings": warnings}


def _doubted_check(
    verdict: Verdict, state: LimitState, responses: Responses, expected: _Expectation, is_cloud: bool
) -> dict[str, Any]:
    """A check that runs decide which only stopped converging is left open."""

    def verdict_of(other: Responses) -> str:
        try:
            return _OUTCOMES[_check(verdict, state, _Expectation(other, expected.model, is_cloud))["passed_intensity"]]
        except FitError:
            return "no verdict"

    row = _check(verdict, state, expected)
    if verdict.doubted or (row["passed_risk"] and verdict.check.is_unsure):
        row["passed_risk"] = None
    # The loss of a run that did not reach its end is taken as total, so it says nothing of what was exceeded.
    if doubt := doubt_of(responses, np.zeros(responses.im.size), _OUTCOMES[row["passed_intensity"]], verdict_of):
        row.update(passed_intensity=None, warnings=list(dict.fromkeys([doubt, *row["warnings"]])))
    return row


def _check(verdict: Verdict, state: LimitState, expected: _Expectation) -> dict[str, Any]:
    """Both checks are on the mean hazard, and neither has the fit's own uncertainty."""
    check, fitted, hazard = verdict.check, verdict.fitted, verdict.hazard
    limit, warnings = state.threshold(fitted.limit_state) or math.nan, list(check.warnings)
    if im := hazard.curve.im_at(state.action_rate):
        im *= grow(hazard.curve.tangent(im) * hazard.beta_uh_at(im) ** 2 / 2)
        if not expected.im.min() <= im <= expected.im.max():
            warnings.append(
                f"the limit state's IM ({im:.3g}) lies outside the analysed IMs, so its loss is extrapolated"
            )
    mean_y = float(expected(im).sum()) / limit if im else None
    to_mean = grow(((check.k or 0) * (check.beta_uh or 0)) ** 2 / 2)
    rate, integrated = (one and one * to_mean for one in (check.rate_second_order, check.rate_integrated))
    decisive = fitted.fragility and fitted.fragility.decisive
    return {
        **fitted.key,
        "loss_limit": limit,
        "return_period": 1 / state.action_rate,
        "im": im,
        "mean_y": mean_y,
        "passed_intensity": None if mean_y is None else mean_y <= 1,
        "target_rate": check.target_rate,
        "rate_second_order": rate,
        "rate_integrated": integrated,
        "passed_risk": rate <= check.target_rate if decisive and rate is not None else None,
        "second_order_error": check.second_order_error,
        "warnings": warnings,
        **site_label(verdict.site),
        **fitted.labels,
    }
