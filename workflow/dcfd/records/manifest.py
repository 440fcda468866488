"""A user's table of records: their files, pairs, units, scale factors and metadata."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

from dcfd.errors import InputError, Problems
from dcfd.files.table import Row, Table, is_number, read_table
from dcfd.files.text import CODE_PAGES, code_page
from dcfd.records.formats.declared import Declared
from dcfd.records.manifest_columns import NAMES, Columns, is_header, understand
from dcfd.records.progress import with_progress
from dcfd.records.record import METADATA, Metadata, mechanism

_NUMERIC = ("year", "magnitude", "distance", "vs30", "lowest_frequency")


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


def read_manifest(path: Path, data: bytes, defaults: Declared, problems: Problems) -> tuple[list[Listed], list[str]]:
    """The rows, and notes for the user. Rows with the same `record` are the components of one record."""
    table, notes = _decoded(path, data)
    columns = understand(table, problems)
    notes += table.notes + columns.notes
    if table.commented:
        lines = ", ".join(str(row.line) for row in table.commented[:10]) + ", ..." * (len(table.commented) > 10)
        notes.append(f"{path}: the rows that start with # were left out (line {lines})")
    known = {place: name for name, place in columns.places.items()}
    names = [known.get(place, heading) for place, heading in enumerate(table.header)]
    listed = []
    for row in with_progress(table.rows, f"Checking {path.name}"):
        with problems.collect():
            listed.append(_row(table, row, columns, names, defaults))
    if not table.rows:
        problems.add(f"{path}: the manifest lists no record; add a row for each")
    return listed, notes


def _decoded(path: Path, data: bytes) -> tuple[Table, list[str]]:
    """A file that is not Unicode does not say its code page, but the names of the files beside it may."""
    if data.startswith(b"PK") or not (likeliest := code_page(data)):
        return read_table(path, is_header, data), []
    beside = [file.name for file in path.parent.glob("*") if not file.name.isascii()]
    pages = sorted((likeliest, *CODE_PAGES), key=lambda page: -sum(map(data.decode(page, "replace").count, beside)))
    text = data.decode(pages[0], "replace")
    word = next((word for word in re.findall(r"[^\s,;]+", text) if not word.isascii()), "")
    note = f"{path}: not Unicode, so it was read as {pages[0]}; if '{word}' is misspelt, save the file as CSV UTF-8"
    return read_table(path, is_header, text.encode()), [note]


def _row(table: Table, row: Row, understood: Columns, headings: list[str], defaults: Declared) -> Listed:
    columns = understood.places
    where = table.where(row)

    def words(name: str) -> list[str]:
        return re.findall(r"[^\s;|]+", table.text(row, columns[name]).replace(", ", " "))

    names = [name.replace("\\", "/") for column in ("file", "file2") if (name := table.text(row, columns[column]))]
    scales = tuple(dict.fromkeys(table.parse(word, f"{where}, scale") for word in words("scale"))) or (1.0,)
    if not names or min(scales) <= 0 or not all(word.isdecimal() for word in words("channels")):
        raise InputError(f"{where}: a row needs a file, positive scale factors, and channels as numbers like '1 3'")
    metadata: Metadata = {}
    for column, name in enumerate(headings):
        cell = table.text(row, column)
        if name in _NUMERIC or (name not in NAMES and is_number(cell)):
            metadata |= {} if (value := table.optional(row, column)) is None else {name: value}
        elif cell and name and (name in METADATA or name not in NAMES):
            metadata[name] = mechanism(cell) if name == "mechanism" else cell
    declared = Declared(
        (table.optional(row, columns["dt"]) or 0) * understood.seconds or defaults.dt,
        table.text(row, columns["units"]) or defaults.units,
        re.findall(r"[a-z]+", table.text(row, columns["columns"]).casefold()) or defaults.columns,
    )
    files = tuple(Path(os.path.normpath(table.path.parent / name)) for name in names)
    return Listed(
        where, table.text(row, columns["record"]), files, declared, tuple(map(int, words("channels"))), scales, metadata
    )
