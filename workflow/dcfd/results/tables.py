"""The result tables, and the plots: further tables that only the report draws. Both end up in study.h5."""

import shutil
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import pandas as pd

from dcfd.files.publish import write_formats
from dcfd.files.spreadsheet import write_csv
from dcfd.files.write import Rows
from dcfd.results import hdf5
from dcfd.results.folder import MAIN_TABLES, Folder
from dcfd.results.frames import typed

Tables = dict[str, pd.DataFrame]
Shelf = Literal["tables", "plots"]


@dataclass(frozen=True)
class Laid:
    """A table as the publication has it. Its cells keep their own digits, so they are not a DataFrame's."""

    name: str
    caption: str
    rows: Rows


def save_tables(folder: Folder, tables: Mapping[str, pd.DataFrame]) -> None:
    """Write each to tables/<name>.csv, and keep it for later stages. An empty one removes its earlier file."""
    for name, table in tables.items():
        frame = typed(name, table)
        _keep(folder, "tables", name, frame)
        if len(frame) or name in MAIN_TABLES:
            with folder.writing(folder.table(name)) as temporary:
                write_csv(frame, temporary)
        else:
            folder.table(name).unlink(missing_ok=True)


def save_plots(folder: Folder, plots: Mapping[str, pd.DataFrame]) -> None:
    """Keep each for the report."""
    for name, frame in plots.items():
        _keep(folder, "plots", name, frame)


def save_paper(folder: Folder, tables: list[Laid], caveat: str) -> None:
    """Replace paper/ with these tables as CSV, Markdown and LaTeX."""
    shutil.rmtree(folder.paper, ignore_errors=True)
    for table in tables:
        folder.written.extend(write_formats(folder.paper, table.name, f"{table.caption} {caveat}".strip(), table.rows))


def load_all(folder: Folder, shelf: Shelf) -> Tables:
    """Those that have rows, in the order of their names."""
    tables = {}
    for name in sorted(path.stem for path in (folder.work / shelf).glob("[!.]*.h5")):
        with hdf5.reading(folder, _path(folder, shelf, name)) as file:
            tables[name] = hdf5.read_frame(file["table"])
    return tables


def _path(folder: Folder, shelf: Shelf, name: str) -> Path:
    return folder.work / shelf / f"{name}.h5"


def _keep(folder: Folder, shelf: Shelf, name: str, frame: pd.DataFrame) -> None:
    if not len(frame):
        _path(folder, shelf, name).unlink(missing_ok=True)
        return
    with hdf5.writing(folder, _path(folder, shelf, name)) as file:
        hdf5.write_frame(file, "table", frame)
