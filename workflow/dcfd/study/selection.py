"""How records are chosen and scaled."""

from typing import Literal, Self

from pydantic import Field, model_validator

from dcfd.study.section import IM, Count, Positive, Section
from dcfd.study.spectrum import Spectrum

Range = tuple[float | None, float | None]
Mechanism = Literal["strike-slip", "normal", "reverse", "normal-oblique", "reverse-oblique", "oblique"]


class Match(Spectrum):
    """A target for the mean spectrum of the suite. Each record gets one factor, for both components."""

    periods: tuple[Positive, Positive] | None = None
    """s. In an analysis, by default 0.2 times the shorter to 2 times the longer fundamental period."""
    scale_limits: tuple[Positive, Positive] = (0.25, 4.0)
    ratio: tuple[Positive, Positive | None] | None = None
    """Bounds on the mean over the target. By default 0.9 and none for EC8 and ASCE 7, and otherwise 0.9 and 1.3."""
    combination: Literal["geomean", "RotD50", "RotD100", "srss"] | None = None
    """Of a pair's spectra; `srss` is divided by the root of 2. By default the component that is run, in the analysis of
    a planar structure; and otherwise RotD100 for ASCE 7, and geomean for the rest."""

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        _require_order(self, "periods", "scale_limits", "ratio")
        return self


class Selection(Section):
    """Filters first, then a suite of `n` records. A record whose value is unknown does not pass a filter."""

    magnitude: Range | None = None
    """[lowest, highest]; either may be null."""
    distance: Range | None = None
    """km."""
    vs30: Range | None = None
    """m/s."""
    mechanism: list[Mechanism] | None = None
    lowest_frequency: Positive | None = None
    """Hz. Records must be usable down to it."""
    per_event: Count | None = None
    """At most this many records of one earthquake."""
    n: Count | None = None
    """Without `spread` or `spectrum`, a random sample."""
    spread: IM | None = None
    """Choose the records that cover the range of this IM most evenly, on a log scale."""
    spectrum: Match | None = None
    """Choose and scale the records whose mean spectrum is compatible with this one."""
    seed: int = Field(0, ge=0)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        _require_order(self, "magnitude", "distance", "vs30")
        if (self.spread and self.spectrum) or ((self.spread or self.spectrum) and not self.n):
            raise ValueError("give n, with at most one of spread and spectrum")
        return self


class Scaling(Section):
    """The scale factors of a cloud: exactly one of these."""

    factors: list[Positive] | None = Field(None, min_length=1)
    """Every record is run at each, times its own factors from a manifest or a selection."""
    im: Positive | None = None
    """Scale every record to this value of the analysis's IM. For several values, use stripes."""
    spectrum: Match | None = None

    @model_validator(mode="after")
    def _one_rule(self) -> Self:
        self.require_one("factors", "im", "spectrum")
        return self


def _require_order(section: Section, *keys: str) -> None:
    for key in keys:
        if (pair := getattr(section, key)) and None not in pair and pair[0] > pair[1]:
            raise ValueError(f"{key} is [lowest, highest]")
