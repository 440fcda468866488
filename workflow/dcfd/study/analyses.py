"""The `analyses` section."""

from typing import Literal

from pydantic import Field

from dcfd.study.section import IM, NonNegative, Section


class Analysis(Section):
    """A structure under the records, and the fits to its response."""

    structure: str
    method: Literal["cloud"] = "cloud"
    fits: list[Literal["cloud", "mca"]] = Field(["mca"], min_length=1)
    im: IM
    component: Literal["first", "second", "larger", "both"] | None = None
    """Which component drives a planar structure: `larger` by the IM (the default), or `both` as two records."""
    limit_states: list[str] | None = Field(None, min_length=1)
    """By default, all."""
    accept_hazard_im: bool = False
    """Check against the hazard although it is for another IM. The verdicts then carry a warning."""
    beta_model: NonNegative = 0.0
    """Modelling uncertainty of the capacity, added to beta_uf in quadrature."""
