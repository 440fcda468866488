"""Losses as shares of the replacement cost (Pereira and Romao)."""

from dcfd.loss.building import demolition_probability, total_loss
from dcfd.loss.hazus import hazus_losses
from dcfd.loss.storey import StoreyLoss, fit_storey_loss
from dcfd.loss.vulnerability import Vulnerability, expected_annual_loss

__all__ = [
    "StoreyLoss",
    "Vulnerability",
    "demolition_probability",
    "expected_annual_loss",
    "fit_storey_loss",
    "hazus_losses",
    "total_loss",
]
