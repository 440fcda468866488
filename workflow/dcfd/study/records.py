"""The `records` section."""

import glob
from pathlib import Path
from typing import Literal, Self

from pydantic import Field, field_validator, model_validator

from dcfd.study.section import Location, Section

Suite = Literal["fema-p695", "fema-p695/far-field", "fema-p695/pulse", "fema-p695/no-pulse"]


def expand(path: Path) -> list[Path]:
    """What a path names: itself, or the matches of its wildcards."""
    if path.exists():
        return [path]
    # Brackets in the folders that exist are not wildcards.
    base = next(parent for parent in path.parents if parent.exists())
    return sorted(base / match for match in glob.glob(str(path.relative_to(base)), root_dir=base, recursive=True))


class Source(Section):
    """Where records come from."""

    suite: Suite | None = None
    """A built-in suite."""
    path: Location | None = None
    """A record file, a folder, a glob, a zip, or a manifest (CSV or xlsx)."""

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
