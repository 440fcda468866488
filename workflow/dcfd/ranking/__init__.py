"""Choosing the intensity measure and the damage measure (Augusti and Ciampoli)."""

from dcfd.ranking.efficiency import cloud_efficiency, counted_dispersion
from dcfd.ranking.sufficiency import Sufficiency, p_values, sufficiency

__all__ = ["Sufficiency", "cloud_efficiency", "counted_dispersion", "p_values", "sufficiency"]
