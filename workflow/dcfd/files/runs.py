"""A table of runs from any solver: a row for each run, or a wide one with a column for each record."""

import math
import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from dcfd.errors import InputError, Problems, located
from dcfd.files.headings import Heading, parse_heading
from dcfd.files.im_units import im_unit
from dcfd.files.table import Row, Table, has_columns, is_number, read_table
from dcfd.files.titles import read_title
from dcfd.files.unit_words import OURS, unit_named

_SUMMARIES = (
    r"totals?|totale|gesamt|sum|summe|som+[ae]|suma|means?|media|moyenne|promedio|mittel(?:wert)?|average|avg|geo ?mean"
    r"|median[ae]?|std|std? ?dev\w*|standard deviation|sigma|dispersion|max(?:imum)?|min(?:imum)?|envelope|count"
    r"|percentile|fractile|\d\dth|平均值?|合计|中位数"
)
_NO_RECORDS = r"step|sf|scale|factor|return period|limit|threshold|capacity|unnamed|index|level|^(?:id|no?|beta|cov)$"
_COLLAPSE = {"inf", "infinity", "collapse", "collapsed", "c"}


@dataclass(frozen=True)
class Columns:
    """The headings that the user names."""

    im: str
    demand: str | None
    collapse: str | None = None
    record: str | None = None


class Run(NamedTuple):
    im: float
    demand: float
    collapsed: bool
    record: str
    line: int


@dataclass(frozen=True)
class Runs:
    runs: list[Run]
    unit: str | None
    """Of the IMs, after conversion. None if the table names none."""
    warnings: list[str]


def read_runs(path: Path, columns: Columns, units: str | None, by_record: bool) -> Runs:
    """The IMs are converted to g, m/s or m. `by_record` allows a wide table."""
    table = read_table(path, has_columns(columns.im, columns.demand or columns.im))
    if by_record and table.find(columns.im) is None:
        table = read_table(path, has_columns(columns.im))
    im, warnings = table.column(columns.im), list(table.notes)
    with located(path):
        unit, doubts = im_unit(_im_heading(table, im), read_title(table), units, "--units")
    if unit and unit.factor != 1:
        doubts.append(f"the IMs were converted from {unit.name}, so the fit is in {OURS[unit.dimension]}")
    table = _without_summaries(_with_hashed_names(table, warnings), warnings)
    if by_record and _is_wide(table, columns):
        runs = _wide(table, im, warnings)
    else:
        runs = _without_last_sum(path, _long(table, im, columns), warnings)
        warnings += _long_warnings(table, columns)
    # The origin, with which IDA tables often start, is not a run.
    runs = [run._replace(im=run.im * (unit.factor if unit else 1)) for run in runs if run.im]
    return Runs(runs, OURS[unit.dimension] if unit else None, warnings + doubts)


def _im_heading(table: Table, im: int) -> Heading:
    """With the unit that a column beside it gives. One called just 'unit' may be the demand's, and counts if it can."""
    name, heading = table.header[im], table.heading(im)
    for title in (f"{name}_unit", f"{name}_units", "im_unit", "im_units", "unit", "units"):
        cells = {cell for row in table.rows if (cell := table.text(row, table.find(title)))}
        if "_" not in title:
            cells = {cell for cell in cells if (unit := unit_named(cell)) and unit.dimension == "acceleration"}
        if len(cells) > 1:
            raise InputError(f"the column '{title}' has the units {sorted(cells)}; give all the IMs in one")
        if cells and ("_" in title or not heading.unit):
            return parse_heading(f"{heading.text} ({cells.pop()})")
    return heading


def _is_summary(label: str, words: str = _SUMMARIES) -> bool:
    """Such as 'Mean + 1 SD' or 'p84', but not a name like 'Max_Center_090' or 'Monte Mario'."""
    text = re.sub(r"[._]", " ", label.casefold()).strip()
    is_short = len(text.split()) <= 4 and not re.search(r"\d{3}|[a-z]\d", text)
    return bool(re.fullmatch(r"[pq](16|50|84)|\d\d ?%", text) or (is_short and re.search(rf"\b(?:{words})\b", text)))


def _with_hashed_names(table: Table, warnings: list[str]) -> Table:
    """'# 3' in a column of names is a name. In a column of numbers it puts the row aside."""
    rows = [row for row in table.commented if len(row.cells) == len(table.header) and any(map(is_number, row.cells))]
    if not rows:
        return table
    lines = ", ".join(str(row.line) for row in rows[:8]) + ", ..." * (len(rows) > 8)
    if table.rows and all(is_number(row.cells[0]) for row in table.rows) and table.keys[0] not in ("record", "id"):
        warnings.append(f"lines {lines} start with '#', and were left out")
        return table
    warnings.append(f"lines {lines} start with '#', which was taken as part of a name: delete them if they are no runs")
    return replace(table, rows=sorted(table.rows + rows, key=lambda row: row.line))


def _without_summaries(table: Table, warnings: list[str]) -> Table:
    """A label that most rows have is no summary, but says what their demand is."""
    labels = [next((cell for cell in row.cells if cell), "") for row in table.rows]
    summaries = [label for label in dict.fromkeys(labels) if not is_number(label) and _is_summary(label)]
    found = {i for i, label in enumerate(labels) if label in summaries}
    if 2 * len(found) > len(labels):
        return table
    for label in summaries:
        line = table.rows[labels.index(label)].line
        warnings.append(f"line {line}, '{label}', is a summary and no run, so it was left out with any like it")
    return replace(table, rows=[row for i, row in enumerate(table.rows) if i not in found])


def _without_last_sum(path: Path, runs: list[Run], warnings: list[str]) -> list[Run]:
    """A row of totals may have no label."""
    if len(runs) < 5 or runs[-1].record or any(run.collapsed for run in runs):
        return runs
    *others, last = runs
    sums = (sum(run.im for run in others), last.im), (sum(run.demand for run in others), last.demand)
    for what, count in (("sum", 1), ("mean", len(others))):
        if all(math.isclose(total / count, value, rel_tol=2e-4) for total, value in sums):
            warnings.append(f"the last row of {path.name} is the {what} of the others, so it was left out")
            return others
    return runs


def _long(table: Table, im: int, columns: Columns) -> list[Run]:
    if columns.demand is None:
        raise InputError(f"{table.path}: name the column of demands with --demand")
    demand, flags = table.column(columns.demand), table.column(columns.collapse) if columns.collapse else None
    names = table.column(columns.record) if columns.record else table.find("record")
    problems, runs = Problems(), []
    for row in table.rows:
        with problems.collect():
            fell = flags is not None and table.flag(row, flags)
            runs.append(_run(table, row, im, math.nan if fell else table.number(row, demand), table.text(row, names)))
    problems.raise_any()
    return runs


def _run(table: Table, row: Row, im: int, demand: float, record: str) -> Run:
    """A demand of NaN is a collapse."""
    level = table.number(row, im)
    if level < 0 or demand < 0 or (level == 0 and demand != 0):
        raise InputError(f"{table.where(row)}: the IM must be positive and the demand an absolute value")
    return Run(level, demand, math.isnan(demand), record, row.line)


def _long_warnings(table: Table, columns: Columns) -> list[str]:
    warnings = []
    if not columns.collapse and (unused := table.find("collapse", "collapsed")) is not None:
        warnings.append(
            f"the column '{table.header[unused]}' was not used, so no run counts as a collapse: see --collapse"
        )
    if len(analyses := {table.text(row, table.find("analysis")) for row in table.rows}) > 1:
        warnings.append(f"the table holds {len(analyses)} analyses, and they were fitted as one")
    if any(table.text(row, table.find(columns.demand or "")).endswith("%") for row in table.rows):
        warnings.append("the demands are shown as per cents, and were read as ratios: give --capacity as a ratio")
    return warnings


def _is_wide(table: Table, columns: Columns) -> bool:
    """No column of demands or of records, and each IM once, in rising order."""
    named = columns.record or columns.collapse or table.find(columns.demand or "record", "record") is not None
    if named or len(table.header) < 3:
        return False
    levels = table.numbers(table.column(columns.im))
    return levels == sorted(set(levels))


def _wide(table: Table, im: int, warnings: list[str]) -> list[Run]:
    others = [i for i, name in enumerate(table.header) if i != im and name]
    records = [i for i in others if not _is_summary(table.header[i], f"{_SUMMARIES}|{_NO_RECORDS}")]
    records = [i for i in records if not table.heading(i).is_im or table.heading(i).labels]
    numbered = [i for i in records if re.search(r"\d", table.header[i])]
    if len(records) > len(numbered) >= max(0.75 * len(records), 4):
        odd = [table.header[i] for i in records if i not in numbered]
        raise InputError(f"{table.path}: the records' names have numbers, but {odd} have none; remove or number them")
    names = ", ".join(table.header[i] for i in records[:12]) + ", ..." * (len(records) > 12)
    warnings.append(f"the table was read as wide, with a column for each of {len(records)} records: {names}")
    if len(records) < len(others):
        warnings.append(f"the columns {[table.header[i] for i in others if i not in records]} are no records")
    if len({table.header[i] for i in records}) < len(records):
        raise InputError(f"{table.path}: two columns have one name; give each record its own")
    problems, runs, blank = Problems(), [], 0
    for column in records:
        for row in table.rows:
            with problems.collect():
                fell = table.text(row, column).casefold() in _COLLAPSE
                if (demand := math.nan if fell else table.optional(row, column)) is None:
                    blank += 1
                else:
                    runs.append(_run(table, row, im, demand, table.header[column]))
    problems.raise_any()
    if blank:
        warnings.append(f"{blank} cells have no value, and count as not run: write 'collapse' where that is meant")
    return runs
