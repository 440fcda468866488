"""`dcfd fit`: a fragility from a user's table of runs."""

import math
from pathlib import Path
from typing import Any

from dcfd.errors import FitError, InputError, located
from dcfd.files.runs import Columns, read_runs
from dcfd.fragility.methods import fit_by
from dcfd.fragility.result import empty_row


def fit_table(path: Path, method: str, columns: Columns, capacity: float, units: str | None) -> dict[str, Any]:
    """A row as fragility.csv has it, with the unit of its IMs."""
    if not 0 < capacity < math.inf:
        raise InputError("--capacity must be a positive number, in the unit of the demand column")
    table = read_runs(path, columns, units, by_record=method in ("ida", "stripes"))
    runs, records = table.runs, [run.record for run in table.runs]
    if method == "ida" and runs and not any(records):
        raise InputError(f"{path}: an IDA needs to know each run's record; name that column with --record")
    if (method == "ida" or columns.record) and not all(records):
        line = runs[records.index("")].line
        raise InputError(f"{path}, line {line}: '{columns.record or 'record'}' is empty; name the record on every row")
    levels, dcr = [run.im for run in runs], [run.demand / capacity for run in runs]
    collapsed = [run.collapsed for run in runs]
    try:
        with located(path):
            row = fit_by(method, levels, dcr, collapsed, records, records if all(records) else None).row()
    except FitError as error:
        row = empty_row(len(runs), sum(collapsed), [f"no fit: {error}"])
    row["warnings"] += table.warnings
    return {"analysis": path.stem, "fit": method, "limit_state": columns.demand} | row | {"im_unit": table.unit}
