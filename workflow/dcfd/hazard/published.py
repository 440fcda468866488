"""A curve as a hazard file gives it, and what the formats share."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from dcfd.errors import InputError, located
from dcfd.hazard.curves import Tabulated, rate_from_poe

MEAN = "mean"


@dataclass(frozen=True)
class Site:
    name: str = ""
    lon: float | None = None
    lat: float | None = None

    def __str__(self) -> str:
        return self.name or (f"[{self.lon}, {self.lat}]" if self.lon is not None else "the only one")


@dataclass(frozen=True)
class Published:
    """None stands for what the file does not say."""

    path: Path
    site: Site
    kind: str | None
    """Sa, PGA, PGV or AvgSa. PGA is Sa at a period of zero."""
    period: float | None
    statistic: str | float | None
    """MEAN, a quantile, or the file's own word for another curve."""
    im: Sequence[float]
    values: Sequence[float]
    years: float | None = None
    """The values are probabilities in this time, or annual rates without it."""
    warnings: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        return f"{self.kind}({self.period:g})" if self.period else self.kind or "an IM that it does not name"

    def curve(self) -> Tabulated:
        with located(self.path):
            if len(self.im) != len(self.values):
                raise InputError(f"{len(self.im)} IM levels but {len(self.values)} values; get the file again")
            if not self.years:
                return Tabulated(self.im, self.values)
            if not all(0 <= value <= 1 for value in self.values):
                raise InputError("probabilities must lie between 0 and 1; get the file again")
            # A probability of 1 has no finite rate.
            points = [(im, rate_from_poe(p, self.years)) for im, p in zip(self.im, self.values, strict=True) if p < 1]
            return Tabulated([im for im, _ in points], [rate for _, rate in points])


def im_in(text: str) -> tuple[str | None, float | None]:
    """The kind and period in a name like SA(0.5), SA1P0, sa_1.0s, PGA or AvgSA."""
    lower = text.casefold()
    if re.search(r"avg_?sa|sa_?avg", lower):
        return "AvgSa", None
    if found := re.search(
        r"(?<![a-z])(?:p?sa|rotd\d{2,3}(?=[\W_]))[\s_(\[]*(?:t1?\s*=\s*)?(\d+(?:[.,p]\d+)?)(?![\d.,]*\s*%)", lower
    ):
        period = float(re.sub("[p,]", ".", found[1]))
        return ("Sa", period) if period else ("PGA", 0.0)
    if found := re.search(r"(?<![a-z])pg([avd])(?![a-z])", lower):
        return f"PG{found[1].upper()}", 0.0 if found[1] == "a" else None
    return ("Sa" if re.match(r"p?sa(?![a-z])", lower) else None), None
