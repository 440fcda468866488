"""Safety checks: a fragility or a demand against a hazard."""

from dcfd.checks.demand_based import (
    Capacity,
    DemandCheck,
    check_demand,
    combined_beta,
    confidence_factor,
    demand_hazard,
    demand_hazard_integrated,
    factored_demand_integrated,
)
from dcfd.checks.intensity_based import Check, check
from dcfd.checks.risk import rate_closed_form, rate_integrated, rate_second_order

__all__ = [
    "Capacity",
    "Check",
    "DemandCheck",
    "check",
    "check_demand",
    "combined_beta",
    "confidence_factor",
    "demand_hazard",
    "demand_hazard_integrated",
    "factored_demand_integrated",
    "rate_closed_form",
    "rate_integrated",
    "rate_second_order",
]
