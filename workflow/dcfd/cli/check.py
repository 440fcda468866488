"""`dcfd check`: a lognormal fragility against a hazard file."""

from typing import Any

from dcfd.checks import check
from dcfd.cli.hazard import Choice
from dcfd.fragility import Lognormal


def check_lognormal(
    fragility: Lognormal, beta_uf: float, choice: Choice, rate: float, confidence: float | None
) -> dict[str, Any]:
    """A row as checks.csv has it, with the line that says how the hazard was read."""
    hazard = choice.hazard(choice.curves())
    row = check(fragility, hazard, rate, beta_uf, confidence).row()
    row.update(hazard_statistic=hazard.statistic, hazard=hazard.reading)
    return dict.fromkeys(("analysis", "fit", "limit_state")) | row
