"""study.h5: all demands, tables and provenance in one file. docs/results.md gives the layout."""

import json
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from dcfd.damage.demands import COLUMNS
from dcfd.files.write import Rows, atomic, columns_of, is_missing
from dcfd.results.responses import Responses

FORMAT_VERSION = 1


def write_datastore(
    path: Path, provenance: dict[str, Any], tables: dict[str, Rows], responses: list[Responses]
) -> None:
    # File locking fails on some cluster file systems, and the temporary file has one writer anyway.
    with atomic(path) as temporary, h5py.File(temporary, "w", locking=False, track_order=True) as file:
        file.attrs["format_version"] = FORMAT_VERSION
        for name, value in provenance.items():
            file[f"provenance/{name}"] = json.dumps(value, indent=1)
        for name, rows in tables.items():
            group = file.require_group("tables").create_group(name, track_order=True)
            for column in columns_of(rows):
                group[column.replace("/", "\N{DIVISION SLASH}")] = _column([row.get(column) for row in rows])
        for name, parts in _by_layout(responses).items():
            group = file.create_group(f"demands/{name}")
            group.create_dataset("values", data=np.concatenate([one.demands for one in parts]), compression="gzip")
            gauges = parts[0].analysis.structure.system.gauges
            group["columns"] = _column(list(COLUMNS))
            group["gauge"] = _column([gauge.name for gauge in gauges])
            for attribute in ("component", "kind", "storey"):
                group[attribute] = _column([getattr(gauge, attribute) for gauge in gauges])


def _by_layout(responses: list[Responses]) -> dict[str, list[Responses]]:
    """An analysis's runs are stored together, unless its sweep changes the structure's components."""
    groups: dict[str, list[Responses]] = {}
    for one in responses:
        groups.setdefault(one.analysis.name, []).append(one)
    stored: dict[str, list[Responses]] = {}
    for name, parts in groups.items():
        alike = all(one.analysis.structure.system.gauges == parts[0].analysis.structure.system.gauges for one in parts)
        stored |= {name: parts} if alike else {one.analysis.title: [one] for one in parts}
    return stored


def _column(values: list[Any]) -> np.ndarray:
    """Numbers and flags as floats with NaN for a missing value; all else as text."""
    if all(value is None or isinstance(value, int | float) for value in values):
        return np.array([np.nan if is_missing(value) else value for value in values], dtype=float)
    texts = ["" if is_missing(v) else "; ".join(v) if isinstance(v, list) else str(v) for v in values]
    return np.array(texts, dtype=h5py.string_dtype())
