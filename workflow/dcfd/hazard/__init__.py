"""Seismic hazard at a site."""

from dcfd.hazard.curves import SecondOrder, Tabulated, fit_second_order, power_law, rate_from_poe
from dcfd.hazard.files import read_hazard
from dcfd.hazard.site import Hazard

__all__ = ["Hazard", "SecondOrder", "Tabulated", "fit_second_order", "power_law", "rate_from_poe", "read_hazard"]
