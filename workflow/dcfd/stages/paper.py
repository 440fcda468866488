"""A publication's tables, with our values beside its own, and the tests of its claims."""

import math
import shutil
from typing import Any

from dcfd.errors import InputError, located, suggestion
from dcfd.files.display import Printed
from dcfd.files.publish import write_formats
from dcfd.files.write import Rows, columns_of, is_missing
from dcfd.results.folder import Folder
from dcfd.study.paper import Claim, Paper, PaperTable, Where


def _matching(tables: dict[str, Rows], name: str, where: Where) -> Rows:
    if name not in tables:
        raise InputError(f"this study has no table '{name}'; {suggestion(name, list(tables))}")
    for column in where:
        _require(tables[name], column)
    return [row for row in tables[name] if all(row.get(column) == value for column, value in where.items())]


def _require(rows: Rows, column: str) -> None:
    if column not in (known := columns_of(rows)):
        raise InputError(f"there is no column '{column}'; {suggestion(column, known)}")


def _value(table: Rows, row: dict[str, Any], column: str) -> Any:
    names = column.split(" / ")
    for name in names:
        _require(table, name)
    values: list[Any] = [row.get(name) for name in names]
    if any(map(is_missing, values)) or 0 in values[1:]:
        return None
    return values[0] / math.prod(values[1:]) if values[1:] else values[0]


def laid_out(spec: PaperTable, tables: dict[str, Rows]) -> Rows:
    """The published values stand under ours, or beside them in a table of one column."""
    rows = []
    for row in spec.rows:
        name, ours = row.table or spec.table, dict[str, Any](case=row.label)
        for heading, source in spec.columns.items():
            column, where = (source, {}) if isinstance(source, str) else (source.column, source.where)
            with located(row.label):
                if len(found := _matching(tables, name, spec.where | where | row.where)) != 1:
                    raise InputError(f"{len(found)} rows of {name} have these values; make 'where' single out one")
                ours[heading] = _value(tables[name], found[0], row.column or column)
        rows.append(ours)
        printed = [None if value is None else Printed(value) for value in row.published]
        if len(printed) == 1:
            ours["published"] = printed[0]
        elif printed:
            rows.append({"case": f"{row.label}, published"} | dict(zip(spec.columns, printed, strict=True)))
    return rows


def _tested(claim: Claim, tables: dict[str, Rows]) -> Rows:
    above, below = (_matching(tables, claim.table, cells.where) for cells in (claim.of, claim.over))
    if len(above) != len(below) or not above:
        raise InputError(f"'of' has {len(above)} rows and 'over' {len(below)}; they must pair up")
    rows = []
    for one, other in zip(above, below, strict=True):
        top, bottom = (
            _value(tables[claim.table], one, claim.of.column),
            _value(tables[claim.table], other, claim.over.column),
        )
        ratio = top / bottom if top is not None and bottom else None
        rows.append(
            {
                "claim": claim.text,
                "case": " ".join(str(one[c]) for c in claim.by if one.get(c) is not None),
                "ratio": ratio,
            }
            | {"holds": None if ratio is None else bool(claim.between[0] <= ratio <= claim.between[1])}
        )
    return rows


def write_tables(folder: Folder, paper: Paper | None) -> None:
    shutil.rmtree(folder.root / "paper", ignore_errors=True)
    written: dict[str, tuple[str, Rows]] = {}
    if paper:
        tables = folder.tables()
        for name, spec in paper.tables.items():
            with located(f"paper.tables.{name}"):
                written[name] = spec.caption, laid_out(spec, tables)
        with located("paper.claims"):
            if claims := [row for claim in paper.claims for row in _tested(claim, tables)]:
                written["claims"] = "The paper's claims, tested on these results.", claims
        for name, (caption, rows) in written.items():
            write_formats(folder.root / "paper", name, f"{caption} {paper.caveat}".strip(), rows)
    folder.save("paper", written)
