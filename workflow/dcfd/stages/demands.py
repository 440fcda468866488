"""Hazard curves of demands, and the demand-based checks."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from dcfd.checks import Capacity, check, check_demand
from dcfd.checks.intensity_based import LARGE_SHARE
from dcfd.errors import FitError
from dcfd.files.write import Rows
from dcfd.fragility import CloudCurve, Fragility, Lognormal, Regression
from dcfd.hazard import Hazard
from dcfd.results.responses import Responses
from dcfd.stages.fit_fragility import run_warnings
from dcfd.stages.site import hazard_for, site_hazard
from dcfd.study.given import Demand
from dcfd.study.model import Study

TABLES = ("demand_hazard", "demand_checks")
LEVELS = 16
FragilityAt = Callable[[float], Fragility | Lognormal]


def add_tables(tables: dict[str, Rows], study: Study, responses: list[Responses]) -> None:
    for name, spec in study.demands.items():
        for site, place in study.hazards.items():
            labels = {"demand": name} | ({"site": site} if site else {})
            if spec.given:
                _given(tables, labels, spec, Regression(**spec.given.model_dump()), site_hazard(place, ()), study)
            for runs in (one for one in responses if one.analysis.name == spec.analysis):
                hazard = hazard_for(place, runs.analysis.spec, runs.analysis.structure.periods)
                _analysed(tables, labels | runs.analysis.labels, spec, runs, hazard, study)


def _levels(spec: Demand, low: float, high: float) -> list[float]:
    return sorted(
        {*spec.levels, *spec.capacity.values(), *(float(f"{x:.2g}") for x in np.geomspace(low, high, LEVELS))}
    )


def _curve(spec: Demand, levels: list[float], hazard: Hazard, fragility_at: FragilityAt) -> Rows:
    rows = []
    for level in levels:
        row, warnings = _rates(level, hazard, fragility_at)
        if spec.beta_rc and not spec.rho_r:
            row["rate_random_capacity"], doubts = _over_capacities(level, spec.beta_rc, hazard, fragility_at)
            warnings += doubts
        rows.append(row | {"warnings": warnings})
    return rows


def _rates(level: float, hazard: Hazard, fragility_at: FragilityAt) -> tuple[dict[str, Any], list[str]]:
    """The rate of a level is that of a limit state with this capacity."""
    row: dict[str, Any] = {"level": level} | dict.fromkeys(("im", "rate_closed_form", "rate_integrated", "error"))
    try:
        fragility = fragility_at(level)
        result = check(fragility, hazard, 1e-3)
    except FitError as error:
        return row, [f"no fit: {error}"]
    row |= {"im": fragility.median, "rate_closed_form": result.rate_closed_form}
    row |= {"rate_integrated": result.rate_integrated, "error": result.closed_form_error}
    # There is no target here, so what concerns the verdict is beside the point.
    return row, [text for text in result.warnings if "target" not in text]


def _over_capacities(
    median: float, beta: float, hazard: Hazard, fragility_at: FragilityAt
) -> tuple[float | None, list[str]]:
    """The integrated rate, averaged over a lognormal capacity by Gauss-Hermite quadrature, and its warnings."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(9)
    total = doubtful = 0.0
    for capacity, weight in zip(median * np.exp(beta * nodes), weights / weights.sum(), strict=True):
        row, warnings = _rates(capacity, hazard, fragility_at)
        if row["rate_integrated"] is None:
            return None, [f"no rate with a random capacity, which needs one at {capacity:.3g}: {'; '.join(warnings)}"]
        part = float(weight * row["rate_integrated"])
        total += part
        doubtful += part if warnings else 0.0
    if doubtful > LARGE_SHARE * total:
        return total, [f"{doubtful / total:.0%} of the rate with a random capacity comes from levels with warnings"]
    return total, []


def _check(
    spec: Demand, state: str, demand: CloudCurve, beta_ud: float, hazard: Hazard, study: Study
) -> dict[str, Any]:
    capacity = Capacity(spec.capacity[state], spec.beta_rc, spec.beta_uc, spec.rho_r, spec.rho_u)
    target = study.limit_states[state].target_rate
    return check_demand(
        demand, capacity, hazard, target, beta_ud if spec.beta_ud is None else spec.beta_ud, spec.confidence
    ).row()


def _given(
    tables: dict[str, Rows], labels: dict[str, Any], spec: Demand, line: Regression, hazard: Hazard, study: Study
) -> None:
    low, high = (float(line.median(hazard.curve.im_at(rate) or hazard.curve.start)) for rate in (0.1, 1e-5))
    curve = _curve(
        spec, _levels(spec, low, high), hazard, lambda level: Lognormal(line.im_at(level), line.beta / line.b)
    )
    tables["demand_hazard"] += [labels | row for row in curve]
    for state in spec.capacity:
        tables["demand_checks"].append(
            labels | {"limit_state": state} | _check(spec, state, CloudCurve(line), 0.0, hazard, study)
        )


def _analysed(
    tables: dict[str, Rows], labels: dict[str, Any], spec: Demand, runs: Responses, hazard: Hazard, study: Study
) -> None:
    values, method = runs.measured(spec.measure or ""), runs.analysis.spec.method
    seen = values[~runs.collapse & (values > 0)]
    levels = _levels(spec, *np.quantile(seen, [0.05, 0.95])) if seen.size else spec.levels
    fit = {"ida": "ida", "stripes": "stripes"}.get(method, "mca")
    tables["demand_hazard"] += [
        labels | row for row in _curve(spec, levels, hazard, lambda level: runs.fit(fit, values / level))
    ]
    for state, capacity in spec.capacity.items():
        row: dict[str, Any] = {
            "target_rate": study.limit_states[state].target_rate,
            "verdict": "no verdict",
            "warnings": [],
        }
        try:
            fragility = runs.fit("mca", values / capacity)
            curve = fragility.curve
            assert isinstance(curve, CloudCurve)
            line = curve.regression
            demand = CloudCurve(Regression(line.a * capacity, line.b, line.beta), curve.collapse)
            row = _check(
                spec,
                state,
                demand,
                line.b * math.hypot(fragility.beta_uf or 0, runs.analysis.spec.beta_model),
                hazard,
                study,
            )
            row["warnings"] += [*fragility.warnings, *run_warnings(runs)]
            row |= {} if fragility.decisive else {"passed": None, "passed_integrated": None, "verdict": "no verdict"}
        except FitError as error:
            row["warnings"].append(f"no fit: {error}")
        tables["demand_checks"].append(labels | {"limit_state": state} | row)
