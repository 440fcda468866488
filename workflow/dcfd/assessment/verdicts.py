"""Sets each fragility against the hazard: checks.csv."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from dcfd.assessment.doubt import INCONCLUSIVE, doubt_of
from dcfd.assessment.runs import fit_runs
from dcfd.checks import Check, check
from dcfd.errors import FitError
from dcfd.fragility import Lognormal
from dcfd.hazard import Hazard
from dcfd.intensity.measure import Measure, parse
from dcfd.results.fits import Fitted
from dcfd.results.responses import Responses
from dcfd.site import hazard_for, site_hazard
from dcfd.study.model import Study


@dataclass(frozen=True)
class Verdict:
    """The check of one fit at one site. A lone hazard's site has no name."""

    fitted: Fitted
    site: str
    hazard: Hazard
    measure: Measure
    check: Check
    doubted: bool = False
    """Whether runs that only stopped converging decide it."""

    def row(self) -> dict[str, Any]:
        """Its row of checks.csv."""
        row = {**self.fitted.key, **_columns(self.check, self.measure, self.site), **self.fitted.labels}
        return row | INCONCLUSIVE if self.doubted else row


def site_label(site: str) -> dict[str, str]:
    """The column `site`, which tables have only where sites are named."""
    return {"site": site} if site else {}


def verdicts_at(study: Study, site: str, responses: list[Responses], fits: list[Fitted]) -> list[Verdict]:
    """In the order of the fits."""
    by_title, verdicts = {one.subject.title: one for one in responses}, []
    hazards = {
        title: hazard_for(study.hazards[site], study.analyses[one.subject.name], one.subject.periods)
        for title, one in by_title.items()
    }
    for fitted in fits:
        own, hazard = by_title[fitted.title], hazards[fitted.title]
        target = study.limit_states[fitted.limit_state].target_rate
        result = _check(fitted, hazard, target)
        result.warnings += fitted.warnings
        # A run that did not reach its end counts as a total loss, which says nothing of what it had exceeded.
        is_loss = study.limit_states[fitted.limit_state].measure == "loss"
        reached = np.zeros(own.im.size) if is_loss else own.dcr(fitted.limit_state)
        doubt = doubt_of(own, reached, result.verdict, partial(_verdict_of, fitted, hazard, target))
        if doubt:
            result.warnings.insert(0, doubt)
        verdicts.append(Verdict(fitted, site, hazard, own.subject.measure, result, doubted=bool(doubt)))
    return verdicts


def _check(fitted: Fitted, hazard: Hazard, target: float) -> Check:
    return check(fitted.fragility, hazard, target, fitted.beta_uf) if fitted.fragility else Check(target)


def _verdict_of(fitted: Fitted, hazard: Hazard, target: float, responses: Responses) -> str:
    """What the same fit and check say of other runs."""
    try:
        fragility = fit_runs(responses.runs, fitted.fit, responses.dcr(fitted.limit_state))
    except FitError:
        return "no verdict"
    return _check(replace(fitted, fragility=fragility), hazard, target).verdict


def given_rows(study: Study, site: str) -> list[dict[str, Any]]:
    """The rows of checks.csv for the fragilities that the study itself gives."""
    spec, rows = study.hazards[site], []
    for name, given in study.fragilities.items():
        target = study.limit_states[given.limit_state].target_rate
        result = check(Lognormal(given.median, given.beta), site_hazard(spec, ()), target, given.beta_uf)
        key = {"analysis": name, "fit": "given", "limit_state": given.limit_state}
        rows.append(key | _columns(result, parse(spec.im), site))
    return rows


def _columns(result: Check, measure: Measure, site: str) -> dict[str, Any]:
    return {**result.row(), "im": str(measure), "im_unit": measure.unit, **site_label(site)}
