"""Results in the terminal."""

import csv
import io
import json
import sys
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from dcfd.files.display import MOST_WARNINGS, grouped_warnings, show, show_ratio, title_of
from dcfd.files.write import columns_of, is_missing
from dcfd.results.folder import Folder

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


def print_verdicts(folder: Folder) -> None:
    """The table of checks, then the further ones that the study has, then every warning."""
    checks, demands, losses, annual = (
        _read(folder.table(n)) for n in ("checks", "demand_checks", "loss_checks", "annual_loss")
    )
    warnings = {}
    for rows, shown in ((checks + demands, _check), (losses, _loss_check), (annual, _annual_loss)):
        if rows:
            print_table([_key(row) | shown(row) for row in rows[:MOST_ROWS]])
            counts = Counter(row.get("verdict") for row in rows)
            summary = ", ".join(f"{count} {verdict}" for verdict, count in counts.most_common() if verdict)
            print(
                f"... and {len(rows) - MOST_ROWS} more in {folder.table('checks').parent}. {summary}\n"
                * (len(rows) > MOST_ROWS)
            )
        for row in rows:
            name = f"{title_of(row)} {row['limit_state']}" if "limit_state" in row else f"{row['analysis']} annual loss"
            warnings[name] = list(filter(None, row["warnings"].split("; ")))
    grouped = grouped_warnings(warnings)
    for names, text in grouped[:MOST_WARNINGS]:
        print(f"* Warning ({names}): {text}")
    if grouped[MOST_WARNINGS:]:
        print(f"* {len(grouped) - MOST_WARNINGS} more warnings are in the tables' column 'warnings'")


def _read(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(io.StringIO(path.read_text(encoding="utf-8")))) if path.exists() else []


def _number(row: dict[str, str], name: str) -> float | None:
    return float(row[name]) if row.get(name) else None


def _key(row: dict[str, str]) -> dict[str, str]:
    own = row | {"analysis": row["demand"], "fit": "demand"} if "demand" in row else row
    return {
        name.replace("_", " "): own[name]
        for name in ("analysis", "variant", "site", "fit", "limit_state")
        if name in own
    }


def _check(row: dict[str, str]) -> dict[str, Any]:
    def factored(name: str) -> str:
        return f"{show(_number(row, name))} {row.get('im_unit', '') * bool(row.get(name))}"

    verdict = row["verdict"]
    if row.get("confidence") and (required := float(row["required_confidence"])) != 0.5:
        verdict += f" (confidence {float(row['confidence']):.0%} of {required:.0%})"
    return (
        {"F_D": factored("fd"), "F_C": factored("fc"), "F_D/F_C": show_ratio(_number(row, "safety_ratio"))}
        | {"mean rate": _number(row, "mean_rate" if "demand" in row else "mean_rate_integrated")}
        | {"target": _number(row, "target_rate"), "verdict": verdict + " *" * bool(row["warnings"])}
    )


def _loss_check(row: dict[str, str]) -> dict[str, Any]:
    words = {"True": "pass", "False": "fail", "": "no verdict"}
    return (
        {"mean Y_LS": show_ratio(_number(row, "mean_y")), "intensity-based": words[row["passed_intensity"]]}
        | {"second-order rate": _number(row, "rate_second_order"), "target": _number(row, "target_rate")}
        | {"risk-based": words[row["passed_risk"]]}
    )


def _annual_loss(row: dict[str, str]) -> dict[str, Any]:
    return {"expected annual loss": _number(row, "eal")}
