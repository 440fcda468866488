"""The `suites` of a multiple-stripe analysis."""

from typing import Self

from pydantic import Field, model_validator

from dcfd.study.section import Positive, Section


class StripeSuite(Section):
    """One stripe, with the records that are run at it."""

    level: Positive | None = None
    """Of the analysis's IM. Records that keep their own scale may do without: it is then the geometric mean of their
    IMs."""
    return_period: Positive | None = None
    """Instead of `level`: years, read off the hazard curve. Without a hazard it only names a stripe whose records keep
    their own scale."""
    records: list[str] | None = Field(None, min_length=1)
    """Ids, or patterns of ids or paths, such as `RSN95*` and `TR475/*`."""
    where: dict[str, str] = {}
    """The value that its records have in a manifest's column, as in `{stripe: 3}`."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.level and self.return_period:
            self.require_one("level", "return_period")
        if not self.records and not self.where:
            raise ValueError("give the stripe its 'records', or with 'where' their value in a manifest's column")
        return self
