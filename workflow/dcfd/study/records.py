"""The `records` section."""

from pathlib import Path
from typing import Literal, Self

from pydantic import Field, field_validator, model_validator

from dcfd.files.paths import expand
from dcfd.files.unit_words import to_g
from dcfd.study.section import Location, Positive, Section
from dcfd.study.selection import Selection

Suite = Literal["fema-p695", "fema-p695/far-field", "fema-p695/pulse", "fema-p695/no-pulse"]


class Source(Section):
    """Where records come from."""

    suite: Suite | None = None
    """A built-in suite."""
    path: Location | None = None
    """A record file, a folder, a glob, a zip, a manifest (CSV or xlsx), or a flatfile with metadata."""
    dt: Positive | None = None
    """The time step of plain text files that do not state it, s."""
    units: str | None = None
    """Of plain text files that do not state it: g, m/s2, cm/s2, gal, mm/s2, in/s2 or ft/s2."""
    columns: list[Literal["time", "acceleration", "skip", "wrapped"]] | None = None
    """The role of each column of plain text files. Needed where their headings do not tell."""
    pair: bool | None = None
    """Whether plain text files pair by name, as A_000 with A_090. Unless it is true, each is a record of its own."""

    @field_validator("units")
    @classmethod
    def _known(cls, units: str | None) -> str | None:
        if units:
            to_g(units)
        return units

    @field_validator("path")
    @classmethod
    def _found(cls, path: Path | None) -> Path | None:
        if path and not expand(path):
            raise ValueError(f"there is no file or folder {path}; paths are relative to the study file")
        return path

    @model_validator(mode="after")
    def _one_origin(self) -> Self:
        self.require_one("suite", "path")
        return self


class Records(Section):
    """The ground motions."""

    sources: list[Source] = Field(min_length=1)
    include: list[str] | None = Field(None, min_length=1)
    """Use only the records with these ids."""
    exclude: list[str] = []
    """Leave these records out. The report lists them."""
    select: Selection | None = None
    """For all analyses. Periods must be in seconds here."""
