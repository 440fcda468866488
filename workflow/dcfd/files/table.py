"""The one reader of the tables that users type or save, as CSV or xlsx."""

import csv
import io
import math
import re
import zipfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from dcfd.errors import InputError, Problems, suggestion
from dcfd.files.text import MAX_FILE_BYTES, decode, read_bytes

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
class Table:
    """Cells as text. Columns are found by name, and every error names the file and line."""

    path: Path
    header: list[str]
    rows: list[Row]
    preamble: list[Row]
    delimiter: str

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
    splits = split_rows(path, read_bytes(path) if data is None else data)
    for delimiter, rows in splits.items():
        for start, row in enumerate(rows[:_HEADER_WITHIN]):
            if not row.cells[0].startswith("#") and is_header(row.cells):
                return _table(path, rows, start, delimiter)
    delimiter, rows = next(iter(splits.items()))
    if not rows:
        raise InputError(f"{path}: the file is empty; give a header row and data")
    return _table(path, rows, max(range(len(rows[:20])), key=lambda i: len(rows[i].cells)), delimiter)


def split_rows(path: Path, data: bytes) -> dict[str, list[Row]]:
    """The non-blank rows under each delimiter that the file might use, the likeliest first."""
    if data.startswith(b"PK\x03\x04"):
        return {",": _rows(_sheet(path, data))}
    text = decode(data)
    if "\0" in text:
        raise InputError(f"{path}: not a text table; save it as CSV or xlsx")
    lines = [line for line in text[:200_000].split("\n")[:300] if line.strip()]
    share = {mark: sum(mark in line for line in lines) / max(len(lines), 1) for mark in ";\t|,"}
    # Commas come last: among semicolons or tabs they are decimal marks.
    marks = sorted((mark for mark in share if share[mark]), key=lambda mark: share[mark] <= 0.5)
    splits = {}
    for mark in marks:
        reader = csv.reader(io.StringIO(text), delimiter=mark, skipinitialspace=mark != "\t")
        try:
            splits[mark] = _rows([(reader.line_num, cells) for cells in reader])
        except csv.Error as error:
            raise InputError(f"{path}, line {reader.line_num}: {error}; look for an unclosed quote") from None
    if not any(share[mark] > 0.5 for mark in marks):
        splits = {" ": _rows([(i + 1, line.split()) for i, line in enumerate(text.split("\n"))])} | splits
    return splits


def _rows(lines: list[tuple[int, list[str]]]) -> list[Row]:
    rows = []
    for line, raw in lines:
        cells = [cell.strip() for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(line, cells))
    return rows


def _sheet(path: Path, data: bytes) -> list[tuple[int, list[str]]]:
    import openpyxl

    try:
        if sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist()) > MAX_FILE_BYTES:
            raise InputError(f"{path}: unpacks to more than {MAX_FILE_BYTES // 2**20} MB; save it as CSV")
        sheet = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets[0]
        rows = sheet.iter_rows(values_only=True)
        return [(i + 1, ["" if cell is None else str(cell) for cell in row]) for i, row in enumerate(rows)]
    except (zipfile.BadZipFile, KeyError, OSError, SyntaxError) as error:
        raise InputError(f"{path}: not a readable xlsx workbook ({error}); save it again, or as CSV") from None


def _table(path: Path, rows: list[Row], start: int, delimiter: str) -> Table:
    header = rows[start].cells
    body = [row for row in rows[start + 1 :] if row.cells != header and not row.cells[0].startswith("# ")]
    for row in body:
        if len(row.cells) > len(header):
            raise InputError(
                f"{path}, line {row.line}: {len(row.cells)} cells under a header of {len(header)}; "
                "name every column, and quote cells that hold the delimiter (such as decimal commas)"
            )
    return Table(path, header, body, rows[:start], delimiter)
