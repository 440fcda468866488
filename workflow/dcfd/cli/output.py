"""Results in the terminal."""

import csv
import json
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from dcfd.files.display import grouped_warnings, show, show_ratio
from dcfd.files.write import columns_of, is_missing

MOST_ROWS = 60


def print_table(rows: Sequence[Mapping[str, Any]]) -> None:
    """Plain aligned columns, which no terminal width cuts short."""
    columns = columns_of(rows)
    lines = [columns, *([show(row.get(name)) for name in columns] for row in rows)]
    widths = [max(map(len, cells)) for cells in zip(*lines, strict=True)]
    for cells in lines:
        print("  ".join(cell.ljust(width) for cell, width in zip(cells, widths, strict=True)).rstrip())


def print_result(result: Mapping[str, Any], as_json: bool) -> None:
    if as_json:
        print(json.dumps({name: None if is_missing(value) else value for name, value in result.items()}))
    else:
        for name, value in result.items():
            if name != "warnings" and value is not None:
                print(f"{name:22}{value:.5g}" if isinstance(value, float) else f"{name:22}{show(value)}")
    for warning in result["warnings"]:
        print(f"Warning: {warning}", file=sys.stderr if as_json else sys.stdout)


def print_checks(path: Path) -> None:
    with path.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))

    def number(row: dict[str, str], name: str) -> float | None:
        return float(row[name]) if row[name] else None

    print_table(
        [
            {name.replace("_", " "): row[name] for name in ("analysis", "fit", "limit_state")}
            | {
                label: f"{show(number(row, name))} {row['im_unit'] * bool(row[name])}"
                for label, name in (("F_D", "fd"), ("F_C", "fc"))
            }
            | {"F_D/F_C": show_ratio(number(row, "safety_ratio"))}
            | {"mean rate": number(row, "mean_rate_integrated"), "target": number(row, "target_rate")}
            | {"verdict": row["verdict"] + " *" * bool(row["warnings"])}
            for row in rows
        ]
    )
    warnings = {f"{r['analysis']}/{r['fit']} {r['limit_state']}": filter(None, r["warnings"].split("; ")) for r in rows}
    if grouped := grouped_warnings(warnings):
        print("\n" + "\n".join(f"* Warning ({names}): {text}" for names, text in grouped))
