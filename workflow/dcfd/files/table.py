"""The one reader of the tables that users type or save, as CSV or xlsx."""

import csv
import io
import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from pathlib import Path

from dcfd.errors import InputError, Problems, suggestion
from dcfd.files.headings import Heading, parse_heading
from dcfd.files.text import decode, read_bytes
from dcfd.files.workbook import Lines, visible_sheets

_MISSING = {"", "-", "--", "na", "n/a", "#n/a", "nan", "null", "none"}
_FLAGS = {
    True: {"1", "true", "yes", "y", "t", "collapsed", "nonconverged"},
    False: {"0", "false", "no", "n", "f", "completed"},
}
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_HEADER_WITHIN = 200  # rows


def key(name: str) -> str:
    """A column's name without the differences of case and spacing."""
    return re.sub(r"[\s_-]+", "_", name.strip().casefold())


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


@dataclass(frozen=True)
class Row:
    line: int
    cells: list[str]


@dataclass(frozen=True)
class Layout:
    """One way to split a file into cells: by a delimiter, or as one sheet of a workbook."""

    delimiter: str
    rows: list[Row]
    sheet: str = ""
    notes: list[str] = field(default_factory=list)
    lines: list[str] = field(default_factory=list)
    """The text, where spaces part the cells."""


@dataclass(frozen=True)
class Table:
    """Cells as text. Columns are found by name, and every error names the file and line."""

    path: Path
    header: list[str]
    rows: list[Row]
    preamble: list[Row]
    delimiter: str
    units: list[str] = field(default_factory=list)
    """A row of units under the header."""
    commented: list[Row] = field(default_factory=list)
    """The rows that start with '# ', which are not among `rows`."""
    notes: list[str] = field(default_factory=list)
    """What the user should be told of how it was read."""

    def heading(self, column: int) -> Heading:
        """All that the header and the row of units say of a column."""
        unit = self.units[column].strip("()[]- ") if column < len(self.units) else ""
        return parse_heading(f"{self.header[column]} ({unit})" if unit else self.header[column])

    @cached_property
    def keys(self) -> list[str]:
        return [key(name) for name in self.header]

    def find(self, *names: str) -> int | None:
        """The column with the first of `names` that the table has."""
        for name in names:
            same = [i for i, other in enumerate(self.keys) if other == key(name)]
            exact = [i for i in same if self.header[i] == name]
            if len(same) > 1 and len(exact) != 1:
                raise InputError(f"{self.path}: {len(same)} columns are called '{name}'; rename all but one")
            if same:
                return (exact or same)[0]
        return None

    def column(self, *names: str) -> int:
        found = self.find(*names)
        if found is None:
            raise InputError(f"{self.path}: no column '{names[0]}'; {suggestion(names[0], self.header)}")
        return found

    def where(self, row: Row) -> str:
        return f"{self.path}, line {row.line}"

    def text(self, row: Row, column: int | None) -> str:
        return row.cells[column] if column is not None and column < len(row.cells) else ""

    def optional(self, row: Row, column: int | None) -> float | None:
        cell = self.text(row, column)
        if column is None or cell.casefold() in _MISSING:
            return None
        return self.parse(cell, f"{self.where(row)}, column '{self.header[column]}'")

    def number(self, row: Row, column: int) -> float:
        value = self.optional(row, column)
        if value is None:
            raise InputError(f"{self.where(row)}: '{self.header[column]}' has no value; give a number")
        return value

    def numbers(self, column: int) -> list[float]:
        problems, values = Problems(), []
        for row in self.rows:
            with problems.collect():
                values.append(self.number(row, column))
        problems.raise_any()
        return values

    def flag(self, row: Row, column: int) -> bool:
        cell = re.sub(r"[.,]0+$", "", self.text(row, column).casefold())
        for value, words in _FLAGS.items():
            if cell in words:
                return value
        raise InputError(f"{self.where(row)}: '{cell}' in '{self.header[column]}' is not a flag; use 1 or 0")

    def parse(self, cell: str, where: str) -> float:
        """A cell like 2.5% is 0.025."""
        if cell.endswith("%") and is_number(cell[:-1].strip()):
            return float(Decimal(cell[:-1].replace(",", ".")).scaleb(-2))
        plain = cell.replace("\N{MINUS SIGN}", "-")
        if not is_number(plain) or not math.isfinite(value := float(plain.replace(",", "."))):
            raise InputError(f"{where}: '{cell}' is not a number; write it plainly, like 1234.5")
        if _THOUSANDS.fullmatch(plain) and self._decimal_marks != {"," if "," in plain else "."}:
            raise InputError(
                f"{where}: '{cell}' could be {value:g} or {value * 1000:.0f}; "
                "save the table with one decimal mark and no thousands separator"
            )
        return value

    @cached_property
    def _decimal_marks(self) -> set[str]:
        """The marks seen in numbers that cannot be whole thousands."""
        cells = (cell for row in self.rows for cell in row.cells)
        sure = "".join(cell for cell in cells if is_number(cell) and not _THOUSANDS.fullmatch(cell))
        return {mark for mark in ".," if mark in sure} or (set() if self.delimiter == ";" else {"."})


def has_columns(*choices: str | Sequence[str]) -> Callable[[list[str]], bool]:
    """A test for the header row: each argument is a column's name, or its several spellings."""
    wanted = [{key(name) for name in ([one] if isinstance(one, str) else one)} for one in choices]
    return lambda cells: all(names & {key(cell) for cell in cells} for names in wanted)


def read_table(path: Path, is_header: Callable[[list[str]], bool], data: bytes | None = None) -> Table:
    """Read the table under the first row that `is_header` accepts.

    If none does, the likeliest header is taken, so that asking for a column tells what there is.
    """
    seen, found = [], []
    for layout in split_rows(path, read_bytes(path) if data is None else data):
        seen.append(layout)
        if place := _find_header(layout, is_header):
            found.append((layout, *place))
            if not layout.sheet:
                break
    if found:
        if others := [f"'{layout.sheet}'" for layout, *_ in found[1:]]:
            found[0][0].notes.append(f"{path}: the sheet '{found[0][0].sheet}' was read, and not {', '.join(others)}")
        return _table(path, *found[0])
    if not (filled := [layout for layout in seen if layout.rows]):
        raise InputError(f"{path}: the file is empty; give a header row and data")
    rows = filled[0].rows[:20]
    widths = [len(row.cells) for row in rows]
    # Words above plain numbers are a title, however many they are.
    numeric = [i for i, row in enumerate(rows) if all(map(is_number, row.cells))]
    width = widths[numeric[-1]] if numeric and filled[0].lines else max(widths)
    start = widths.index(width)
    return _table(path, filled[0], start, rows[start].cells)


def _find_header(layout: Layout, is_header: Callable[[list[str]], bool]) -> tuple[int, list[str]] | None:
    """The first accepted row that is as wide as the rows under it; or else the first that is accepted at all."""
    rows, accepted = layout.rows[: _HEADER_WITHIN + 2], []
    for start, row in enumerate(rows[:_HEADER_WITHIN]):
        below = next((other.cells for other in rows[start + 1 :] if any(map(is_number, other.cells))), row.cells)
        for cells in _ways_to_read(row, layout):
            if not is_header(cells):
                continue
            is_comment, fits = row.cells[0].startswith("#"), len(cells) == len(below)
            if not is_comment and (fits or not layout.lines):
                return start, cells
            if fits or not is_comment:
                accepted.append((fits, start, cells))
    return max(accepted, key=lambda one: (one[0], one[1] * one[0]))[1:] if accepted else None


def _ways_to_read(row: Row, layout: Layout) -> Iterator[list[str]]:
    """A header may follow a '#', as NumPy writes it. Where spaces part the cells, a heading may have several words."""
    if not layout.lines:
        yield [row.cells[0].lstrip("# "), *row.cells[1:]]
        return
    line = layout.lines[row.line - 1].strip().lstrip("# ")
    if line:
        yield re.split(r"\s{2,}|\t", line)
        yield re.findall(r"[^\s(\[]+(?:\s*(?:\([^)]*\)|\[[^\]]*\]))*", line) or [line]
        yield re.split(r"(?<=[)\]])\s+(?![(\[])", line)
        yield line.split()


def split_rows(path: Path, data: bytes) -> Iterator[Layout]:
    """The non-blank rows of each visible sheet, or under each possible delimiter, the likeliest first."""
    if data.startswith(b"PK\x03\x04"):
        for name, cells, strays in visible_sheets(path, data):
            note = f"{path}: the stray cells {', '.join(strays)} of the sheet '{name}' were left out"
            yield Layout(",", _rows(cells), name, [note] if strays else [])
        return
    text = decode(data)
    if "\0" in text:
        raise InputError(f"{path}: not a text table; save it as CSV or xlsx")
    lines = [line for line in text[:200_000].split("\n")[:300] if line.strip()]
    share = {mark: sum(mark in line for line in lines) / max(len(lines), 1) for mark in ";\t|,"}
    # Commas come last: among semicolons or tabs they are decimal marks.
    marks = sorted((mark for mark in share if share[mark]), key=lambda mark: share[mark] <= 0.5)
    if not any(share[mark] > 0.5 for mark in marks):
        every = text.split("\n")
        yield Layout(" ", _rows([(i + 1, line.split()) for i, line in enumerate(every)]), lines=every)
    for mark in marks:
        reader = csv.reader(io.StringIO(text), delimiter=mark, skipinitialspace=mark != "\t")
        try:
            rows = _rows([(reader.line_num, cells) for cells in reader])
        except csv.Error as error:
            raise InputError(f"{path}, line {reader.line_num}: {error}; look for an unclosed quote") from None
        yield Layout(mark, rows)


def _rows(lines: Lines) -> list[Row]:
    rows = []
    for line, raw in lines:
        cells = [cell.strip() for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(line, cells))
    return rows


def _is_units(cells: list[str]) -> bool:
    """Whether a row has only units, such as (g), 1/yr or [-]."""
    if not any(cells) or any(map(is_number, cells)):
        return False
    headings = [parse_heading(cell) for cell in cells if cell.strip("-")]
    return all(
        re.fullmatch(r"[(\[].*[)\]]", one.text)
        or (one.labels in ([], ["years"]) and (one.unit or one.years or one.per_cent or one.labels))
        for one in headings
    )


def _table(path: Path, layout: Layout, start: int, header: list[str]) -> Table:
    rows, units = layout.rows, []
    body = [row for row in rows[start + 1 :] if row.cells != header and row.cells != rows[start].cells]
    if body and _is_units(cells := [cell.lstrip("# ") for cell in body[0].cells if cell != "#"]):
        units, body = cells, body[1:]
    commented = [row for row in body if row.cells[0].startswith("# ") or row.cells[0] == "#"]
    if commented:
        body = [row for row in body if not (row.cells[0].startswith("# ") or row.cells[0] == "#")]
    for row in body:
        if len(row.cells) > len(header):
            raise InputError(
                f"{path}, line {row.line}: {len(row.cells)} cells under a header of {len(header)}; "
                "name every column, and quote cells that hold the delimiter (such as decimal commas)"
            )
    return Table(path, header, body, rows[:start], layout.delimiter, units, commented, layout.notes)
