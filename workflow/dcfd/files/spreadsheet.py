"""Writes a DataFrame as CSV that a spreadsheet opens safely."""

from pathlib import Path
from typing import Any, TextIO

import pandas as pd

from dcfd.files.write import is_missing

DIGITS = "%.10g"
_FORMULA = tuple("=+-@\t\r")


def write_csv(frame: pd.DataFrame, target: Path | TextIO) -> None:
    """UTF-8 with ten digits, plain line ends, and an empty cell for a value that does not exist."""
    cells = {
        _cell(title): column if pd.api.types.is_numeric_dtype(column) else column.map(_cell, na_action="ignore")
        for title, column in frame.items()
    }
    pd.DataFrame(cells).to_csv(target, index=False, float_format=DIGITS, lineterminator="\n", encoding="utf-8")


def _cell(value: Any) -> str:
    if is_missing(value):
        return ""
    if isinstance(value, float):
        return DIGITS % value
    # A spreadsheet would run text that starts like a formula.
    return f"'{value}" if isinstance(value, str) and value.startswith(_FORMULA) else str(value)
