"""`dcfd check`: a lognormal fragility against a hazard file."""

import re
from pathlib import Path
from typing import Any

from dcfd.checks import check
from dcfd.fragility import Lognormal
from dcfd.hazard.files import Place, pick, read_curves
from dcfd.intensity.measure import parse


def check_lognormal(
    fragility: tuple[float, float, float],
    path: Path,
    rate: float,
    beta_uh: float | None,
    im: str | None,
    site: str | None,
) -> dict[str, Any]:
    median, beta, beta_uf = fragility
    curves = read_curves([path], None)
    statistic = "median" if beta_uh is not None else "mean" if curves[0].statistic is None else None
    if beta_uh == 0 and all(curve.statistic == "mean" for curve in curves):
        statistic = "mean"
    hazard = pick(curves, parse(im) if im else None, _place(site), statistic, beta_uh)
    row = check(Lognormal(median, beta), hazard, rate, beta_uf).row()
    return dict.fromkeys(("analysis", "fit", "limit_state")) | row | {"hazard_statistic": hazard.statistic}


def _place(site: str | None) -> Place:
    pair = re.fullmatch(r"\[?\s*(-?\d+\.?\d*)\s*,\s*(-?\d+\.?\d*)\s*\]?", site or "")
    return (float(pair[1]), float(pair[2])) if pair else site
