"""Holds a structure's rows of the study's tables against a goal. The search and the report both decide here."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from dcfd.codes.risk_class import CLASSES
from dcfd.files.display import at_site, show_chance
from dcfd.files.write import Rows
from dcfd.methods.fits import FITS
from dcfd.results.frames import rows_of, where
from dcfd.study.goal import Goal
from dcfd.study.goal_checks import analysis_for, states_for
from dcfd.study.model import Study
from dcfd.study.twins import twin_of

Row = Mapping[str, Any]
_VERDICTS = {"pass": "a pass", "fail": "a fail", "inconclusive": "an inconclusive result", "no verdict": "no verdict"}


@dataclass(frozen=True)
class Standing:
    """Where a structure stands against a goal."""

    meets_goal: bool
    text: str
    """What it reaches where it is worst, such as "a zeta of 0.83 at SLV"."""


def held_against(study: Study, structure: str, goal: Goal, tables: Mapping[str, pd.DataFrame]) -> Standing:
    """`structure` is a frame or its strengthened twin. It reads the table `checks`, `code_checks` or `risk_class`."""
    original = study.twins.get(structure, structure)
    states = states_for(study, original, goal)
    if goal.confidence:
        analysis = analysis_for(study, original, goal)
        checks = rows_of(where(tables["checks"], analysis=analysis if structure == original else twin_of(analysis)))
        return standing_of(goal, deciding_checks(checks, states))
    table = tables["risk_class" if goal.risk_class else "code_checks"]
    rows = rows_of(where(table, structure=structure, procedure="pushover"))
    return standing_of(goal, [row for row in rows if goal.risk_class or row["limit_state"] in states])


def deciding_checks(checks: Rows, states: list[str]) -> Rows:
    """Of one analysis's rows of `checks`, that of the best fit at each site and limit state, as in the summary."""
    best: dict[tuple[str, str], dict[str, Any]] = {}
    for row in sorted(checks, key=lambda row: (row["verdict"] == "no verdict", FITS[row["fit"]].evidence)):
        if row["limit_state"] in states:
            best.setdefault((row.get("site") or "", row["limit_state"]), row)
    return list(best.values())


def standing_of(goal: Goal, rows: Rows) -> Standing:
    """From the rows that the goal rests on, of which every one must meet it."""
    worst = min(rows, key=lambda row: (meets(goal, row), _figure(goal, row)))
    return Standing(meets(goal, worst), _in_words(goal, worst) + at_site(worst.get("site") or ""))


def meets(goal: Goal, row: Row) -> bool:
    """Whether one row does."""
    if goal.risk_class:
        return CLASSES.index(row["risk_class"]) <= CLASSES.index(goal.risk_class)
    if goal.zeta:
        return bool(row["zeta"] >= goal.zeta)
    return bool(row["verdict"] == "pass" and row["confidence"] and row["confidence"] >= goal.confidence)


def _figure(goal: Goal, row: Row) -> float:
    """It grows with safety."""
    if goal.risk_class:
        return -CLASSES.index(row["risk_class"])
    return float(row["zeta"] if goal.zeta else row["confidence"] or 0)


def _in_words(goal: Goal, row: Row) -> str:
    if goal.risk_class:
        return f"risk class {row['risk_class']}"
    state = row["limit_state"]
    if goal.zeta:
        return f"a zeta of {_rounded(row['zeta'], goal.zeta):.2f} at {state}"
    verdict = _VERDICTS[row["verdict"]]
    if row["confidence"] is None:
        return f"{verdict} at {state}"
    confidence = shown_confidence(row["confidence"], goal)
    if row["verdict"] == "pass":
        return f"a pass at {state}, with a confidence of {confidence}"
    return f"{verdict} at {state}, with a chance of {confidence} that its rate is within the target"


def shown_confidence(confidence: float, goal: Goal) -> str:
    return show_chance(_rounded(confidence, goal.confidence or 0) if 0.01 < confidence < 0.99 else confidence)


def _rounded(value: float, wanted: float) -> float:
    """To two decimals. A miss is never rounded up onto the goal."""
    return round(value, 2) - 0.01 * (value < wanted <= round(value, 2))
