"""The cells of an xlsx workbook as text, as its user sees them."""

import io
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any

from dcfd.errors import InputError
from dcfd.files.text import MAX_FILE_BYTES

MOST_CELLS = 10_000_000
FAR_ROWS, FAR_COLUMNS = 1000, 200  # of blank cells, beyond which a few more are strays
FEW = 10
Lines = list[tuple[int, list[str]]]


def visible_sheets(path: Path, data: bytes) -> Iterator[tuple[str, Lines, list[str]]]:
    """Each sheet's name, its rows by number, and the places of the stray cells that were left out."""
    import openpyxl

    try:
        if sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist()) > MAX_FILE_BYTES:
            raise InputError(f"{path}: unpacks to more than {MAX_FILE_BYTES // 2**20} MB; save it as CSV")
        for sheet in openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
            if sheet.sheet_state == "visible":
                yield sheet.title, *_without_strays(_lines(path, sheet))
    except InputError:
        raise
    except (zipfile.BadZipFile, KeyError, OSError, SyntaxError, ValueError, TypeError, EOFError) as error:
        raise InputError(f"{path}: not a readable xlsx workbook ({error}); save it again, or as CSV") from None


def _lines(path: Path, sheet: Any) -> Lines:
    sheet.reset_dimensions()  # or else every row is padded to the width of the furthest cell
    lines, count = [], 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        if (count := count + len(row)) > MOST_CELLS:
            raise InputError(f"{path}: sheet '{sheet.title}' spans over {MOST_CELLS:,} cells; save the table as CSV")
        if any(cell.value is not None for cell in row):
            lines.append((number, [_text(cell) for cell in row]))
    return lines


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    # A quoted or escaped % is only a label, and does not multiply what is shown.
    if type(value) in (int, float) and "%" in cell.number_format.replace('"%"', "").replace("\\%", ""):
        return f"{Decimal(repr(value)).scaleb(2):f}%"
    return str(value)


def _without_strays(lines: Lines) -> tuple[Lines, list[str]]:
    from openpyxl.utils import get_column_letter

    cells = [(number, i) for number, row in lines[-FEW:] for i, text in enumerate(row) if text]
    columns = sorted({i for _, row in lines for i, text in enumerate(row) if text})
    last_row = _before_gap([number for number, _ in lines], FAR_ROWS)
    last_column = _before_gap(columns, FAR_COLUMNS)
    cells += [(n, i) for n, row in lines[:-FEW] for i in range(last_column + 1, len(row)) if row[i]]
    strays = [f"{get_column_letter(i + 1)}{number}" for number, i in cells if number > last_row or i > last_column]
    if not strays or len(strays) > FEW:
        return lines, []
    return [(number, row[: last_column + 1]) for number, row in lines if number <= last_row], strays


def _before_gap(places: list[int], gap: int) -> int:
    """The last of the rising `places`, or the one before a gap among the last few."""
    for index in range(max(len(places) - FEW, 1), len(places)):
        if places[index] - places[index - 1] > gap:
            return places[index - 1]
    return places[-1] if places else 0
