"""A user's table of records: their files, pairs, units, scale factors and metadata."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

from dcfd.errors import InputError, Problems, suggestion
from dcfd.files.table import Row, Table, has_columns, is_number, key, read_table
from dcfd.records.formats.plain import Declared
from dcfd.records.record import METADATA, Metadata, mechanism

_COLUMNS = {
    "file": ("file", "file1", "file_1", "filename", "file_name", "path", "h1", "file_x"),
    "file2": ("file2", "file_2", "h2", "file_y"),
    "record": ("record", "id", "record_id", "name"),
    "units": ("units", "unit"),
    "dt": ("dt", "dt (s)", "time_step"),
    "scale": ("scale", "scales", "scale_factor", "scale_factors", "sf"),
    "columns": ("columns",),
    "channels": ("channels",),
    "magnitude": ("magnitude", "mw", "m"),
    "distance": ("distance", "rrup", "r"),
} | {name: (name,) for name in METADATA if name not in ("magnitude", "distance")}
_NUMERIC = ("year", "magnitude", "distance", "vs30", "lowest_frequency")

is_header = has_columns(_COLUMNS["file"])


@dataclass(frozen=True)
class Listed:
    where: str
    id: str
    files: tuple[Path, ...]
    declared: Declared
    channels: tuple[int, ...]
    """Which channels of the files, from 1; by default all the horizontal ones."""
    scales: tuple[float, ...]
    metadata: Metadata


def read_manifest(path: Path, data: bytes, defaults: Declared, problems: Problems) -> list[Listed]:
    """Rows with the same `record` are the components of one record."""
    table = read_table(path, is_header, data)
    columns = {name: table.find(*spellings) for name, spellings in _COLUMNS.items()}
    spellings = [key(spelling) for group in _COLUMNS.values() for spelling in group]
    for name in table.header:
        # Any other column is metadata, so a misspelt scale or unit would pass unseen.
        mend = suggestion(key(name), ["scale", "scale_factor", "units", "file2", "columns", "channels"], 0.75)
        if key(name) not in spellings and mend.startswith("did you"):
            problems.add(f"{path}: the column '{name}' is not known; {mend} If it is metadata, rename it")
    listed = []
    for row in table.rows:
        with problems.collect():
            listed.append(_row(table, row, columns, defaults))
    if not table.rows:
        problems.add(f"{path}: the manifest lists no record; add a row for each")
    return listed


def _row(table: Table, row: Row, columns: dict[str, int | None], defaults: Declared) -> Listed:
    where = table.where(row)

    def words(name: str) -> list[str]:
        return re.findall(r"[^\s;|]+", table.text(row, columns[name]).replace(", ", " "))

    names = [name.replace("\\", "/") for column in ("file", "file2") if (name := table.text(row, columns[column]))]
    scales = tuple(dict.fromkeys(table.parse(word, f"{where}, scale") for word in words("scale"))) or (1.0,)
    if not names or min(scales) <= 0 or not all(word.isdecimal() for word in words("channels")):
        raise InputError(f"{where}: a row needs a file, positive scale factors, and channels as numbers like '1 3'")
    metadata: Metadata = {}
    for column, heading in enumerate(table.header):
        name = next((name for name, found in columns.items() if found == column), heading)
        cell = table.text(row, column)
        if name in _NUMERIC or (name not in _COLUMNS and is_number(cell)):
            metadata |= {} if (value := table.optional(row, column)) is None else {name: value}
        elif cell and name and (name in METADATA or name not in _COLUMNS):
            metadata[name] = mechanism(cell) if name == "mechanism" else cell
    declared = Declared(
        table.optional(row, columns["dt"]) or defaults.dt,
        table.text(row, columns["units"]) or defaults.units,
        re.findall(r"[a-z]+", table.text(row, columns["columns"]).casefold()) or defaults.columns,
    )
    files = tuple(Path(os.path.normpath(table.path.parent / name)) for name in names)
    return Listed(
        where, table.text(row, columns["record"]), files, declared, tuple(map(int, words("channels"))), scales, metadata
    )
