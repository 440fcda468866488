"""The `hazard` section, and each of `sites`."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from dcfd.diagnostics import Diagnostic
from dcfd.files.paths import files_under
from dcfd.study.scenarios import GroundMotion, Scenario
from dcfd.study.section import IM, File, Location, NonNegative, Positive, Section
from dcfd.study.spectrum import Soil, Topography, check_ntc_shape

USUAL_K = 3.0  # EN 1998-1, 2.1(4)


class PowerLaw(Section):
    """The annual rate k0 im^-k."""

    k0: Positive
    k: Positive


class SecondOrderForm(Section):
    """The annual rate k0 exp(-k1 ln im - k2 ln^2 im)."""

    k0: Positive
    k1: float
    k2: NonNegative


class NtcSite(Section):
    """The site parameters of NTC 2018. A second-order fit extends their curve."""

    soil: Soil
    topography: Topography = "T1"
    parameters: dict[Positive, tuple[Annotated[float, Field(gt=0, le=1.5)], Positive, Positive]] | None = Field(
        None, min_length=3
    )
    """For each return period in years: [ag in g, F0, TC* in s]."""
    grid: File | None = None
    """Instead: the ministry's file spettri2008, to read them from at the hazard's `site`."""

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        self.require_one("parameters", "grid")
        for years, (_, f0, tc_star) in (self.parameters or {}).items():
            check_ntc_shape(f0, tc_star, f"at {years:g} years, ")
        return self


class Ec8Site(Section):
    """The spectrum of EN 1998-1 at 475 years. Other return periods keep its shape, and ag follows a power law."""

    ag: float = Field(gt=0, le=1.5)
    """The reference ground acceleration on rock, g, without the importance factor."""
    ground: Soil
    type: Literal[1, 2] = 1
    k: float = Field(USUAL_K, ge=1, le=6)
    """The annual rate falls as ag^-k."""


class SiteHazard(Section):
    """The hazard curve of the site."""

    im: IM = ""
    """The IM of the curve. It is required, unless only `code` reads the hazard."""
    power_law: PowerLaw | None = None
    second_order: SecondOrderForm | None = None
    ntc2018: NtcSite | None = None
    ec8: Ec8Site | None = None
    file: Location | list[Location] | None = None
    """OpenQuake, USGS, New Zealand or plain tables: files, folders or globs."""
    site: str | tuple[float, float] | None = None
    """Which site of the files or the grid: its name, or [longitude, latitude] in degrees of WGS84."""
    statistic: Literal["mean", "median"] | None = None
    """Which curve this is. Required unless the file says."""
    beta_uh: NonNegative | None = None
    """Epistemic dispersion along the IM axis. A median curve needs it or its quantiles; a mean one contains it."""
    years: Positive | None = None
    """The time span of a table's probabilities, if its heading does not say."""
    units: str | None = None
    """The unit of a table's IMs, such as m/s2, if its heading does not say plainly."""
    values: Literal["rate", "probability", "return_period"] | None = None
    """What a table's values are, if its heading does not say plainly. They are then taken as they stand."""
    ground_motion: GroundMotion | None = None
    """With `scenarios` or `disaggregation`, it gives the site's spectral shape."""
    scenarios: list[Scenario] | None = Field(None, min_length=1)
    """The same at every level."""
    disaggregation: Location | list[Location] | None = None
    """Instead: OpenQuake's Mag_Dist or Mag_Dist_Eps files, or the USGS's JSON, at one level or several."""
    _table_warnings: tuple[Diagnostic, ...] = ()

    @model_validator(mode="after")
    def _one_curve(self) -> Self:
        self.require_one("power_law", "second_order", "ntc2018", "ec8", "file")
        if self.ntc2018 and self.ntc2018.grid and not isinstance(self.site, tuple):
            raise ValueError("the grid needs the site's place; add 'site: [longitude, latitude]'")
        if self.ground_motion:
            self.require_one("scenarios", "disaggregation")
        elif self.scenarios or self.disaggregation:
            raise ValueError("scenarios need a model; add 'ground_motion: {model: ..., vs30: ...}'")
        return self

    @field_validator("file", "disaggregation")
    @classmethod
    def _found(cls, file: Path | list[Path] | None) -> Path | list[Path] | None:
        for path in [file] if isinstance(file, Path) else file or []:
            if not files_under(path):
                raise ValueError(f"there is no file {path}; paths are relative to the study file")
        return file or None

    def with_table_warnings(self, warnings: tuple[Diagnostic, ...]) -> Self:
        site = self.model_copy()
        site._table_warnings = warnings
        return site

    @property
    def table_warnings(self) -> tuple[Diagnostic, ...]:
        """Those of the table of sites that it is a row of."""
        return self._table_warnings

    @property
    def files(self) -> list[Path]:
        return _files(self.file)

    @property
    def disaggregation_files(self) -> list[Path]:
        return _files(self.disaggregation)


def _files(given: Path | list[Path] | None) -> list[Path]:
    paths = [given] if isinstance(given, Path) else given or []
    return list(dict.fromkeys(file for path in paths for file in files_under(path)))
