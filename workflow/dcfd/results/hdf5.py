"""A DataFrame as an HDF5 group with a dataset for each column, which any HDF5 reader can open."""

from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import pandas as pd

from dcfd.results.folder import Folder
from dcfd.results.frames import REMARKS
from dcfd.results.handoff import unreadable

FORMAT_VERSION = 1
_SLASH = "\N{DIVISION SLASH}"  # a plain one would start a group


@contextmanager
def writing(folder: Folder, path: Path) -> Iterator[h5py.File]:
    """A new, stamped file. It is made in memory: HDF5 can crash on a full disk, where Python raises an error."""
    content = BytesIO()
    with h5py.File(content, "w", track_order=True) as file:
        file.attrs["format_version"] = FORMAT_VERSION
        yield file
    with folder.writing(path) as temporary:
        temporary.write_bytes(content.getbuffer())


@contextmanager
def reading(folder: Folder, path: Path) -> Iterator[h5py.File]:
    """A file of work/."""
    try:
        file = h5py.File(path, locking=False)  # locking fails on some cluster file systems
    except OSError:
        raise unreadable(path, folder) from None
    with file:
        if file.attrs.get("format_version") != FORMAT_VERSION:
            raise unreadable(path, folder)
        yield file


def write_frame(parent: h5py.Group, name: str, frame: pd.DataFrame) -> None:
    """Numbers and flags as floats with NaN for a missing value, and all else as text. `dtype` keeps which."""
    group = parent.create_group(name, track_order=True)
    for title, column in frame.items():
        key = str(title).replace("/", _SLASH)
        if pd.api.types.is_numeric_dtype(column) or column.isna().all():
            group[key] = column.to_numpy(float, na_value=np.nan)
        else:
            group[key] = texts(column.astype(object).where(column.notna(), ""))
        if pd.api.types.is_bool_dtype(column):
            group[key].attrs["dtype"] = "flag"
        elif pd.api.types.is_integer_dtype(column):
            group[key].attrs["dtype"] = "count"


def texts(values: Any) -> np.ndarray:
    """An array that HDF5 stores as UTF-8."""
    return np.array([str(value) for value in values], dtype=h5py.string_dtype())


def read_frame(group: h5py.Group) -> pd.DataFrame:
    """The table that `write_frame` wrote."""
    return pd.DataFrame({key.replace(_SLASH, "/"): _column(key, dataset) for key, dataset in group.items()})


def _column(key: str, dataset: h5py.Dataset) -> "pd.Series[Any]":
    if h5py.check_string_dtype(dataset.dtype):
        text = pd.Series(dataset.asstr()[()])
        return text if key in REMARKS else text.where(text != "")
    column = pd.Series(dataset[()])
    match dataset.attrs.get("dtype"):
        case "flag":
            return column.astype("boolean" if column.hasnans else "bool")
        case "count":
            return column.astype("Int64" if column.hasnans else "int64")
    return column
