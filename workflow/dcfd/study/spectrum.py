"""Elastic design spectra, as the study file gives them."""

from typing import Literal, Self

from pydantic import Field, model_validator

from dcfd.study.section import File, Positive, Section

Soil = Literal["A", "B", "C", "D", "E"]
Topography = Literal["T1", "T2", "T3", "T4"]


def check_ntc_shape(f0: float, tc_star: float, where: str = "") -> None:
    """It refuses only what no spectrum has, since these figures may also describe a site outside Italy."""
    if not (1 <= f0 <= 5 and tc_star <= 1.5):
        raise ValueError(
            f"{where}no site has an F0 of {f0:g} with a TC* of {tc_star:g} s. In Italy F0 is 2.2 to 3.3, and TC* is "
            "0.09 to 0.61 s; check their order, which is ag, F0, TC*"
        )


class Ec8(Section):
    """EN 1998-1, with its recommended parameters."""

    ag: float = Field(gt=0, le=1.5)
    """Design ground acceleration on rock, g, with the importance factor."""
    ground: Soil
    type: Literal[1, 2] = 1


class Ntc(Section):
    """NTC 2018: from ag, f0 and tc_star, or from grid, site and return_period."""

    ag: float | None = Field(None, gt=0, le=1.5)
    """g."""
    f0: Positive | None = None
    tc_star: Positive | None = None
    """s."""
    soil: Soil
    topography: Topography = "T1"
    grid: File | None = None
    """The ministry's file spettri2008."""
    site: tuple[float, float] | None = None
    """[longitude, latitude], in degrees of WGS84."""
    return_period: float | None = Field(None, ge=30, le=2475)
    """Years."""

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        given = sorted(
            sum(map(bool, own))
            for own in ((self.ag, self.f0, self.tc_star), (self.grid, self.site, self.return_period))
        )
        if given != [0, 3]:
            raise ValueError("give ag, f0 and tc_star; or else grid, site and return_period")
        if self.f0 and self.tc_star:
            check_ntc_shape(self.f0, self.tc_star)
        return self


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
