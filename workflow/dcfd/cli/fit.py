"""`dcfd fit`: a fragility from a user's table of runs."""

import math
from pathlib import Path
from typing import Any

from dcfd.errors import FitError, InputError, Problems
from dcfd.files.table import Table, has_columns, read_table
from dcfd.fragility import fit_cloud, fit_mca
from dcfd.fragility.result import empty_row


def fit_table(
    path: Path, method: str, im: str, demand: str, capacity: float, collapse: str | None, record: str | None
) -> dict[str, Any]:
    if not 0 < capacity < math.inf:
        raise InputError("--capacity must be a positive number, in the unit of the demand column")
    table = read_table(path, has_columns(im, demand))
    levels, demands, collapsed = _runs(table, im, demand, collapse)
    dcr = [value / capacity for value in demands]
    try:
        row = (fit_mca if method == "mca" else fit_cloud)(levels, dcr, collapsed).row()
    except FitError as error:
        row = empty_row(len(levels), sum(collapsed), [f"no fit: {error}"])
    row["warnings"] += _table_warnings(table, collapse)
    return {"analysis": path.stem, "fit": method, "limit_state": demand} | row


def _runs(table: Table, im: str, demand: str, collapse: str | None) -> tuple[list[float], list[float], list[bool]]:
    im_column, demand_column = table.column(im), table.column(demand)
    flags = table.column(collapse) if collapse else None
    problems, levels, demands, collapsed = Problems(), [], [], []
    for row in table.rows:
        with problems.collect():
            collapsed.append(flags is not None and table.flag(row, flags))
            levels.append(table.number(row, im_column))
            demands.append(math.nan if collapsed[-1] else table.number(row, demand_column))
            if levels[-1] < 0 or demands[-1] < 0 or (levels[-1] == 0 and demands[-1] != 0):
                raise InputError(f"{table.where(row)}: the IM must be positive and the demand an absolute value")
            if levels[-1] == 0:  # the origin, with which IDA tables often start, is not a run
                del levels[-1], demands[-1], collapsed[-1]
    problems.raise_any()
    return levels, demands, collapsed


def _table_warnings(table: Table, collapse: str | None) -> list[str]:
    warnings = []
    if not collapse and (unused := table.find("collapse", "collapsed")) is not None:
        warnings.append(
            f"the column '{table.header[unused]}' was not used, so no run counts as a collapse: see --collapse"
        )
    if len(analyses := {table.text(row, table.find("analysis")) for row in table.rows}) > 1:
        warnings.append(f"the table holds {len(analyses)} analyses, and they were fitted as one")
    return warnings
