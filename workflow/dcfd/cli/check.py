"""`dcfd check`: a lognormal fragility against a hazard file."""

from pathlib import Path
from typing import Any

from dcfd.checks import check
from dcfd.fragility import Lognormal
from dcfd.hazard import Hazard
from dcfd.hazard.plain import read_plain


def check_lognormal(
    median: float, beta: float, path: Path, rate: float, beta_uf: float, beta_uh: float | None
) -> dict[str, Any]:
    hazard = Hazard(read_plain(path)[0], beta_uh)
    row = check(Lognormal(median, beta), hazard, rate, beta_uf).row()
    return dict.fromkeys(("analysis", "fit", "limit_state")) | row | {"hazard_statistic": hazard.statistic}
