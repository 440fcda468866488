"""Elastic design spectra, as the study file gives them."""

from typing import Literal, Self

from pydantic import Field, model_validator

from dcfd.study.section import File, Positive, Section

Soil = Literal["A", "B", "C", "D", "E"]
Topography = Literal["T1", "T2", "T3", "T4"]


class Ec8(Section):
    """EN 1998-1, with its recommended parameters."""

    ag: float = Field(gt=0, le=1.5)
    """Design ground acceleration on rock, g, with the importance factor."""
    ground: Soil
    type: Literal[1, 2] = 1


class Ntc(Section):
    """NTC 2018."""

    ag: float = Field(gt=0, le=1.5)
    """g."""
    f0: Positive
    tc_star: Positive
    """s."""
    soil: Soil
    topography: Topography = "T1"


class Asce7(Section):
    """The two-period spectrum of ASCE 7. For the MCE_R level, give S_MS and S_M1."""

    sds: Positive
    """g."""
    sd1: Positive
    """g."""
    tl: Positive = 8.0
    """Long-period transition, s."""


class Spectrum(Section):
    """A 5%-damped spectrum: exactly one of these."""

    ec8: Ec8 | None = None
    ntc2018: Ntc | None = None
    asce7: Asce7 | None = None
    file: File | None = None
    """A table with the columns `period` (s) and `sa` (g)."""

    @model_validator(mode="after")
    def _one_spectrum(self) -> Self:
        self.require_one("ec8", "ntc2018", "asce7", "file")
        return self
