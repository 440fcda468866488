"""Sets each fragility against the hazard: checks.csv."""

from dataclasses import dataclass
from typing import Any

from dcfd.checks import Check, check
from dcfd.fragility import Lognormal
from dcfd.hazard import Hazard
from dcfd.intensity.measure import Measure, parse
from dcfd.results.fits import Fitted
from dcfd.results.responses import Subject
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

    def row(self) -> dict[str, Any]:
        """Its row of checks.csv."""
        return {**self.fitted.key, **_columns(self.check, self.measure, self.site), **self.fitted.labels}


def site_label(site: str) -> dict[str, str]:
    """The column `site`, which tables have only where sites are named."""
    return {"site": site} if site else {}


def verdicts_at(study: Study, site: str, subjects: list[Subject], fits: list[Fitted]) -> list[Verdict]:
    """In the order of the fits."""
    spec, verdicts = study.hazards[site], []
    hazards = {one.title: hazard_for(spec, study.analyses[one.name], one.periods) for one in subjects}
    measures = {one.title: one.measure for one in subjects}
    for fitted in fits:
        hazard, target = hazards[fitted.title], study.limit_states[fitted.limit_state].target_rate
        result = check(fitted.fragility, hazard, target, fitted.beta_uf) if fitted.fragility else Check(target)
        result.warnings += fitted.warnings
        verdicts.append(Verdict(fitted, site, hazard, measures[fitted.title], result))
    return verdicts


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
