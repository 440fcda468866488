"""Fragility curves from a table of runs."""

from dcfd.fragility.cloud import fit_cloud, fit_mca
from dcfd.fragility.curves import CloudCurve, Logistic, Lognormal, Regression
from dcfd.fragility.ida import fit_ida
from dcfd.fragility.result import Fragility
from dcfd.fragility.stripes import fit_stripes

__all__ = [
    "CloudCurve",
    "Fragility",
    "Logistic",
    "Lognormal",
    "Regression",
    "fit_cloud",
    "fit_ida",
    "fit_mca",
    "fit_stripes",
]
