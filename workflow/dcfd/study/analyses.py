"""The `analyses` section."""

import re
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from dcfd.study.section import IM, Count, DamageMeasure, NonNegative, Positive, Section
from dcfd.study.selection import Scaling, Selection

Method = Literal["cloud", "ida", "cloud_to_ida", "stripes", "guided"]
Fit = Literal["cloud", "mca", "ida", "stripes", "guided"]
# The first is the default. A regression needs IMs that were not chosen for the response that they gave.
FITS = {
    "cloud": ("mca", "cloud"),
    "ida": ("ida",),
    "cloud_to_ida": ("ida", "mca", "cloud"),
    "stripes": ("stripes", "mca", "cloud"),
    "guided": ("guided",),
}
BUDGET = 60


class Search(Section):
    """How an IDA looks for each record's capacities."""

    tolerance: float | None = Field(None, ge=0.002, le=0.5)
    """Relative width of the bracket around collapse. By default 0.05 for a building, 0.02 for an oscillator, and
    0.1 for Cloud-to-IDA. A crossing of DCR = 1 is refined to four times this."""
    runs: Count | None = Field(None, le=1000)
    """Hunt and fill halves gaps up to this many runs a record: by default 12 for a building and 40 for an oscillator.
    Cloud-to-IDA stops at this many, by default 4, if the crossing is by then bracketed as `tolerance` asks. A guided
    analysis gives each record at most this many: by default 3 for one limit state, and otherwise one for each but at
    least 4."""
    max_scale: Positive = 32.0
    """A record that survives this scale factor is censored. A guided analysis censors it only if its capacity seems to
    lie over four times higher, and otherwise extrapolates."""


class Ranking(Section):
    """Compares IMs and damage measures on the runs of the analysis, without any new run."""

    ims: list[IM] = []
    """The candidates, besides the analysis's own."""
    measures: dict[DamageMeasure, list[Positive]] = Field(min_length=1)
    """Each damage measure, with the levels at which an IDA gives an IM's efficiency. The list may be empty."""
    against: list[str] = ["magnitude", "ln(distance)"]
    """The records' metadata columns to test sufficiency against, each as it is or as ln(name)."""
    im_levels: list[Positive] | None = Field(None, min_length=1)
    """Where an IDA ranks the damage measures. By default 0.3, 0.6 and 0.9 of the IM that 85% of records survive."""


def property_of(against: str) -> tuple[str, bool]:
    """The metadata column that an entry of `against` names, and whether it asks for its logarithm."""
    found = re.fullmatch(r"ln\((.+)\)", against.strip())
    return (found[1], True) if found else (against, False)


class Analysis(Section):
    """A structure under the records, and the fits to its response."""

    structure: str
    method: Method = "cloud"
    fits: list[Fit] = []
    """By default `mca` for a cloud, `ida` for Cloud-to-IDA, and otherwise the method's own name."""
    im: IM
    component: Literal["first", "second", "larger", "both"] | None = None
    """Which component drives a planar structure: `larger` by the IM (the default), or `both` as two records."""
    orientation: Literal["given", "both"] | None = None
    """For a structure with two directions: `both` also runs each pair with its components swapped."""
    budget: Count | None = None
    """The most time histories of the structure that a guided analysis may take: by default 60."""
    limit_states: list[str] | None = Field(None, min_length=1)
    """By default, all."""
    select: Selection | None = None
    """Use only some of the study's records."""
    scaling: Literal["none"] | Scaling | None = None
    """For a cloud. By default, the records' own factors from a manifest or a selection, and otherwise none."""
    levels: list[Positive] | None = Field(None, min_length=1)
    """The IMs of the stripes, or of an IDA at fixed levels, which is refined only if it has `search`."""
    return_periods: list[Positive] | None = Field(None, min_length=1)
    """Instead of `levels`: years, read off the hazard curve."""
    search: Search | None = None
    ranking: Ranking | None = None
    accept_hazard_im: bool = False
    """Check against the hazard although it is for another IM. The verdicts then carry a warning."""
    beta_model: NonNegative = 0.0
    """Modelling uncertainty of the capacity, added to beta_uf in quadrature."""

    @model_validator(mode="before")
    @classmethod
    def _default_fit(cls, data: Any) -> Any:
        if isinstance(data, dict) and not data.get("fits") and (fits := FITS.get(str(data.get("method", "cloud")))):
            return data | {"fits": [fits[0]]}
        return data

    @model_validator(mode="after")
    def _suits_the_method(self) -> Self:
        if wrong := [fit for fit in self.fits if fit not in FITS[self.method]]:
            raise ValueError(f"method {self.method} has no {wrong[0]} fit; use {' or '.join(FITS[self.method])}")
        if self.method == "stripes" or (self.levels and self.return_periods):
            self.require_one("levels", "return_periods")
        if self.select and (conditional := self.select.conditional):
            stated = sum(one is not None for one in (conditional.level, conditional.return_period))
            if stated != (self.method != "stripes"):
                raise ValueError("select.conditional takes one of level and return_period; for stripes, neither")
            if self.method == "stripes" and self.ranking:
                raise ValueError(
                    "a ranking follows each record through the levels, and these stripes differ; remove it"
                )
        applies = {
            "scaling": ("cloud", "cloud_to_ida"),
            "levels": ("ida", "stripes"),
            "return_periods": ("ida", "stripes"),
            "search": ("ida", "cloud_to_ida", "guided"),
            "budget": ("guided",),
            "ranking": ("cloud", "ida", "cloud_to_ida", "stripes"),
        }
        for key, methods in applies.items():
            if getattr(self, key) is not None and self.method not in methods:
                raise ValueError(f"{key} is for the method {' or '.join(methods)}; remove it, or change the method")
        return self

    @property
    def is_cloud(self) -> bool:
        """Whether the runs that it plans in advance form a cloud, rather than a curve for each record."""
        return self.method in ("cloud", "cloud_to_ida")
