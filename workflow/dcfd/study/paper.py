"""The `paper` section: result tables laid out as a publication has them, beside its values."""

from typing import Self

from pydantic import Field, model_validator

from dcfd.study.section import Name, Section

Where = dict[str, float | str]


class Cells(Section):
    """A column of a result table, in the rows that have these values."""

    column: str
    where: Where = {}


class PaperRow(Section):
    """One row of a result table."""

    label: str
    where: Where = {}
    """The values of the columns that single it out."""
    table: str | None = None
    """Where it is not the table's own."""
    column: str | None = None
    """Where a table of one column lists different quantities."""
    published: list[float | None] = []
    """A value or null for each of the table's columns."""


class PaperTable(Section):
    """Written to paper/<name> as CSV, Markdown and LaTeX."""

    caption: str
    table: str
    """The result table, such as `checks`."""
    where: Where = {}
    """Applies to every row."""
    columns: dict[str, str | Cells] = Field(min_length=1)
    """For each heading, a column of the result table. `a / b` is the ratio of two."""
    rows: list[PaperRow] = Field(min_length=1)

    @model_validator(mode="after")
    def _a_value_for_each_column(self) -> Self:
        if odd := [row.label for row in self.rows if row.published and len(row.published) != len(self.columns)]:
            raise ValueError(f"the row '{odd[0]}' needs {len(self.columns)} published values, or none")
        return self


class Claim(Section):
    """A statement that holds where the ratio of two results lies within bounds. Their rows are paired in order."""

    text: str
    table: str
    of: Cells
    over: Cells
    between: tuple[float, float]
    by: list[str] = []
    """The columns that name each pair."""


class Paper(Section):
    """A publication whose tables the study regenerates."""

    citation: str
    caveat: str = ""
    """Goes with every table and figure, such as that the building is a look-alike."""
    tables: dict[Name, PaperTable] = {}
    claims: list[Claim] = []
