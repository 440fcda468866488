"""`dcfd fit`: a fragility from a user's table of runs."""

import math
from pathlib import Path
from typing import Any

from dcfd.errors import FitError, InputError, Problems, located
from dcfd.files.table import Table, has_columns, read_table
from dcfd.fragility.methods import fit_by
from dcfd.fragility.result import empty_row


def fit_table(
    path: Path, method: str, im: str, demand: str, capacity: float, collapse: str | None, record: str | None
) -> dict[str, Any]:
    if not 0 < capacity < math.inf:
        raise InputError("--capacity must be a positive number, in the unit of the demand column")
    table = read_table(path, has_columns(im, demand))
    names = table.column(record) if record else table.find("record") if method == "ida" else None
    if method == "ida" and names is None:
        raise InputError(f"{path}: an IDA needs to know each run's record; name that column with --record")
    levels, demands, collapsed, records = _runs(table, im, demand, collapse, names)
    dcr = [value / capacity for value in demands]
    try:
        with located(path):
            row = fit_by(method, levels, dcr, collapsed, records).row()
    except FitError as error:
        row = empty_row(len(levels), sum(collapsed), [f"no fit: {error}"])
    row["warnings"] += _table_warnings(table, collapse)
    return {"analysis": path.stem, "fit": method, "limit_state": demand} | row


def _runs(
    table: Table, im: str, demand: str, collapse: str | None, names: int | None
) -> tuple[list[float], list[float], list[bool], list[str]]:
    im_column, demand_column = table.column(im), table.column(demand)
    flags = table.column(collapse) if collapse else None
    problems, levels, demands, collapsed, records = Problems(), [], [], [], []
    for row in table.rows:
        with problems.collect():
            fell, level = flags is not None and table.flag(row, flags), table.number(row, im_column)
            value = math.nan if fell else table.number(row, demand_column)
            if level < 0 or value < 0 or (level == 0 and value != 0):
                raise InputError(f"{table.where(row)}: the IM must be positive and the demand an absolute value")
            if names is not None and not table.text(row, names):
                raise InputError(f"{table.where(row)}: '{table.header[names]}' is empty; name the record on every row")
            if level:  # the origin, with which IDA tables often start, is not a run
                levels.append(level)
                demands.append(value)
                collapsed.append(fell)
                records.append(table.text(row, names))
    problems.raise_any()
    return levels, demands, collapsed, records


def _table_warnings(table: Table, collapse: str | None) -> list[str]:
    warnings = []
    if not collapse and (unused := table.find("collapse", "collapsed")) is not None:
        warnings.append(
            f"the column '{table.header[unused]}' was not used, so no run counts as a collapse: see --collapse"
        )
    if len(analyses := {table.text(row, table.find("analysis")) for row in table.rows}) > 1:
        warnings.append(f"the table holds {len(analyses)} analyses, and they were fitted as one")
    return warnings
