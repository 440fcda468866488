"""Vulnerability curves, expected annual losses, and the two checks of Pereira and Romao."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from dcfd.arrays import Array, floats
from dcfd.checks.intensity_based import LARGE_SHARE, LOWER_LIMIT_SHARE
from dcfd.checks.risk import grow
from dcfd.errors import FitError
from dcfd.files.write import Rows
from dcfd.fragility.logistic import fit_logistic, is_separated
from dcfd.fragility.surfaces import CloudSurface, CurveSurface, Surface
from dcfd.hazard import Hazard
from dcfd.loss.building import PARTS, LossModel
from dcfd.loss.vulnerability import Vulnerability, loss_integral
from dcfd.results.responses import Responses
from dcfd.results.verdicts import Verdict
from dcfd.stages.site import hazard_for
from dcfd.study.limit_states import LimitState
from dcfd.study.model import Study

TABLES = ("vulnerability", "annual_loss", "loss_checks")


class _Expectation:
    """E[L | im] of one analysis, by part."""

    def __init__(self, runs: Responses, model: LossModel, total_state: str | None) -> None:
        lost = runs.collapse | (runs.ratios(total_state) >= 1 if total_state else False)
        used = runs.planned if runs.analysis.spec.is_cloud else np.full(lost.size, True)
        self._model, self.im = replace(model, total=None), runs.im[used]
        self._surface: Surface
        if runs.analysis.spec.is_cloud:
            x, failed = np.log(self.im), lost[used]
            mixed = failed.any() and not failed.all() and np.ptp(x) > 1e-6
            logistic = fit_logistic(x, failed, is_separated(x, failed)) if mixed else None
            self._surface = CloudSurface(self.im, runs.demands[used], failed, logistic)
        else:
            self._surface = CurveSurface(runs.im, runs.demands, lost, runs.records)

    def __call__(self, im: float) -> Array:
        return floats(self._model.parts(*self._surface(im)).mean(axis=1))

    def curve(self) -> Vulnerability:
        low, high = math.log10(self.im.min()) - 4, math.log10(self.im.max()) + 1
        grid = 10 ** (np.arange(math.floor(40 * low), math.ceil(40 * high)) / 40)
        return Vulnerability(grid, floats([self(im) for im in grid]).T)


def add_tables(tables: dict[str, Rows], study: Study, responses: list[Responses], verdicts: list[Verdict]) -> None:
    for index, runs in enumerate(responses):
        analysis, labels = runs.analysis, runs.analysis.labels
        if not analysis.loss:
            continue
        try:
            expected = _Expectation(runs, analysis.loss, study.total_loss_state)
        except FitError as error:
            tables["annual_loss"].append(labels | {"eal": None, "warnings": [f"no vulnerability curve: {error}"]})
            continue
        curve = expected.curve()
        tables["vulnerability"] += [
            labels | {"im": im, "loss": parts.sum()} | dict(zip(PARTS, parts, strict=True))
            for im, parts in zip(curve.im, curve.parts.T, strict=True)
            if expected.im.min() / 10 <= im <= expected.im.max() * 1.1
        ]
        for site, spec in study.hazards.items():
            hazard = hazard_for(spec, analysis.spec, analysis.structure.periods)
            tables["annual_loss"].append(
                labels | ({"site": site} if site else {}) | _annual(hazard, curve, expected.im)
            )
        for verdict in (one for one in verdicts if one.fitted.analysis == index):
            if (state := study.limit_states[verdict.fitted.limit_state]).measure == "loss":
                tables["loss_checks"].append(_check(verdict, state, expected))


def _annual(hazard: Hazard, curve: Vulnerability, run_im: Array) -> dict[str, Any]:
    # A median curve becomes the mean one, with the dispersion that it has where the loss is half its highest.
    total = curve.parts.sum(axis=0)
    beta_uh = hazard.beta_uh_at(float(curve.im[(total >= total.max() / 2).argmax()]))

    def weighted(im: Array, part: int | None = None) -> Array:
        return floats(curve(im, part) * np.exp(np.minimum(hazard.curve.slope(im) * beta_uh, 3) ** 2 / 2))

    integral, start = loss_integral(hazard.curve, weighted, curve.im), hazard.curve.start
    if (share := loss_integral(hazard.curve, weighted, curve.im, start / 10).share_outside(start)) > LOWER_LIMIT_SHARE:
        cause = f"starting ten times lower, {share:.0%} of it would come from below {start:.3g}"
        return {
            "eal": None,
            "warnings": [
                f"the annual loss hangs on its lower limit ({cause}): use a curved hazard that reaches lower IMs"
            ],
        }
    warnings = list(hazard.warnings)
    for name, bounds in (("the analysed IMs", (run_im.min(), run_im.max())), ("the hazard's data", hazard.im_range)):
        if (outside := integral.share_outside(*bounds)) > LARGE_SHARE:
            warnings.append(f"{outside:.0%} of the annual loss comes from outside {name}, where it is extrapolated")
    parts = {
        name: loss_integral(hazard.curve, partial(weighted, part=i), curve.im).total for i, name in enumerate(PARTS)
    }
    return {"eal": integral.total} | parts | {"warnings": warnings}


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
    return (
        fitted.key
        | {"loss_limit": limit, "return_period": 1 / state.action_rate, "im": im, "mean_y": mean_y}
        | {"passed_intensity": None if mean_y is None else mean_y <= 1}
        | {"target_rate": check.target_rate, "rate_second_order": rate, "rate_integrated": integrated}
        | {"passed_risk": rate <= check.target_rate if decisive and rate is not None else None}
        | {"second_order_error": check.second_order_error, "warnings": warnings}
        | ({"site": verdict.site} if verdict.site else {})
        | fitted.labels
    )
