"""Safety checks: a fragility against a hazard."""

from dcfd.checks.intensity_based import Check, check
from dcfd.checks.risk import rate_closed_form, rate_integrated, rate_second_order

__all__ = ["Check", "check", "rate_closed_form", "rate_integrated", "rate_second_order"]
