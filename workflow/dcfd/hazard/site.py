"""A site's hazard: a curve, and what is known of its uncertainty."""

import math
from dataclasses import dataclass

from dcfd.errors import InputError
from dcfd.hazard.curves import Curve


@dataclass(frozen=True)
class Hazard:
    """A mean curve, or a median one with its dispersion `beta_uh` along the IM axis."""

    curve: Curve
    beta_uh: float | None = None
    """None for a mean curve, which already contains it."""
    quantiles: tuple[Curve, Curve, float] | None = None
    """A low and a high curve and the standard deviations between them, to measure beta_uh from."""
    given: tuple[float, float] | None = None
    """The IM range that data supports, where that is not the range of the curve's own points."""
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.beta_uh is not None and not 0 <= self.beta_uh < math.inf:
            raise InputError("beta_uh must be zero or more")

    @property
    def statistic(self) -> str:
        return "mean" if self.beta_uh is None and self.quantiles is None else "median"

    @property
    def im_range(self) -> tuple[float, float]:
        """Outside this range the curve is an extrapolation."""
        knots = self.curve.knots
        return self.given or ((float(knots[0]), float(knots[-1])) if knots.size else (0.0, math.inf))

    def beta_uh_at(self, im: float) -> float:
        """Half the log distance from the 16% to the 84% curve along the IM axis (N2Cloud, 2.3)."""
        if self.quantiles is None:
            return self.beta_uh or 0.0
        low, high, sigmas = self.quantiles
        rate = float(self.curve.rate(im))
        weak, strong = low.im_at(rate), high.im_at(rate)
        if weak is None or strong is None or strong < weak:
            raise InputError(
                f"the hazard's quantile curves give no beta_uh at IM {im:.3g}; "
                "state hazard.beta_uh, or use the mean curve"
            )
        return math.log(strong / weak) / sigmas
