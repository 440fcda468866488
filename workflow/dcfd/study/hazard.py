"""The `hazard` and `limit_states` sections."""

import math
from typing import Literal, Self

from pydantic import model_validator

from dcfd.study.section import IM, File, NonNegative, Positive, Ratio, Section


class PowerLaw(Section):
    """The annual rate k0 im^-k."""

    k0: Positive
    k: Positive


class SecondOrderForm(Section):
    """The annual rate k0 exp(-k1 ln im - k2 ln^2 im)."""

    k0: Positive
    k1: float
    k2: NonNegative


class SiteHazard(Section):
    """The hazard curve of the site."""

    im: IM
    """The IM of the curve."""
    power_law: PowerLaw | None = None
    second_order: SecondOrderForm | None = None
    file: File | None = None
    """A table of the curve."""
    statistic: Literal["mean", "median"] | None = None
    """Which curve this is. Required unless the file says."""
    beta_uh: NonNegative | None = None
    """Epistemic dispersion along the IM axis. A median curve needs it; a mean curve already contains it."""
    years: Positive | None = None
    """The time span of a table's probabilities, if its heading does not say."""

    @model_validator(mode="after")
    def _one_curve(self) -> Self:
        self.require_one("power_law", "second_order", "file")
        return self


class LimitState(Section):
    """The acceptable annual rate of exceedance, in one of three forms."""

    rate: Positive | None = None
    """Per year."""
    return_period: Positive | None = None
    """Years."""
    poe: Ratio | None = None
    """Probability of exceedance in `years`, such as 0.10."""
    years: Positive | None = None

    @model_validator(mode="after")
    def _one_target(self) -> Self:
        self.require_one("rate", "return_period", "poe")
        if (self.poe is None) != (self.years is None):
            raise ValueError("poe and years go together, as in {poe: 0.10, years: 50}")
        return self

    @property
    def target_rate(self) -> float:
        if self.poe and self.years:
            return -math.log1p(-self.poe) / self.years
        return self.rate or 1 / (self.return_period or math.nan)
