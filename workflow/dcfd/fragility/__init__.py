"""Fragility curves from a table of runs."""

from dcfd.fragility.cloud import fit_cloud, fit_mca
from dcfd.fragility.curves import CloudCurve, Logistic, Lognormal, Regression
from dcfd.fragility.result import Fragility

__all__ = ["CloudCurve", "Fragility", "Logistic", "Lognormal", "Regression", "fit_cloud", "fit_mca"]
