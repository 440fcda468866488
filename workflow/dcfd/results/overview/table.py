"""The one table of verdicts."""

from dcfd.files.display import show, show_allowed_years, show_chance, show_index, show_years
from dcfd.files.write import Rows
from dcfd.results.datastore import Datastore
from dcfd.results.frames import rows_of, where
from dcfd.results.overview.verdicts import LIFE_SAFETY, Row, Verdict

CODES = {"ntc2018": "NTC 2018", "ec8-3": "EN 1998-3"}
ZETA = "\N{GREEK SMALL LETTER ZETA}E"
STATE = "limit state"


def code_of(store: Datastore) -> str:
    """Its title; empty in a study without one."""
    name: str = (store.provenance["study"].get("code") or {}).get("name", "")
    return CODES.get(name, name)


def risk_class_of(store: Datastore, verdict: Verdict) -> str:
    """The worst of the procedures'; empty if the code has none."""
    rows = rows_of(where(store.table("risk_class"), structure=verdict.structure, site=verdict.site))
    return str(max((row["risk_class"] for row in rows if row["risk_class"]), key=_rank, default=""))


def _rank(risk_class: str) -> tuple[str, bool]:
    return risk_class[0], risk_class != "A+"


def verdict_table(store: Datastore, verdicts: list[Verdict], is_beside_others: bool = False) -> Rows:
    """Cells of text. Those of an outcome are in capitals."""
    has_dcfd = any(verdict.check for verdict in verdicts)
    code = code_of(store) if any(verdict.code_checks for verdict in verdicts) else ""
    procedures = list(dict.fromkeys(row["procedure"] for verdict in verdicts for row in verdict.code_checks))
    has_structures = is_beside_others or len({verdict.structure for verdict in verdicts}) > 1
    rows = []
    for verdict in verdicts:
        row: Row = {"structure": verdict.structure} if has_structures else {}
        row |= {"site": verdict.site} if verdict.site else {}
        row[STATE] = verdict.limit_state
        if has_dcfd:
            row |= _dcfd_cells(verdict, is_alone=not code)
        if code:
            row |= _code_cells(verdict, code, procedures, is_alone=not has_dcfd)
        if len(store.table("risk_class")):
            row["risk class"] = risk_class_of(store, verdict) if verdict.limit_state in LIFE_SAFETY else ""
        rows.append(row)
    return rows


def _dcfd_cells(verdict: Verdict, is_alone: bool) -> Row:
    check = verdict.check or {}
    outcome = (verdict.outcome or "").upper()
    if check.get("required_confidence") not in (None, 0.5):
        outcome += f" ({check['required_confidence']:.0%} demanded)"
    cells = {
        "verdict" if is_alone else "DCFD": outcome,
        "how sure": show_chance(verdict.sureness),
        "demand/capacity": show_index(check.get("safety_ratio")),
        "exceeded once in": show_years(check.get("mean_rate_integrated")),
        "allowed once in": show_allowed_years(check.get("target_rate")),
    }
    if not is_alone:
        del cells["demand/capacity"]
    return cells if check else dict.fromkeys(cells, "")


def _code_cells(verdict: Verdict, code: str, procedures: list[str], is_alone: bool) -> Row:
    outcome = (verdict.code_outcome or "").upper()
    cells = {code: f"({outcome.lower()})" if outcome and not verdict.is_required else outcome}
    indices = {row["procedure"]: show_index(row["zeta"]) for row in verdict.code_checks}
    cells |= {f"{ZETA}, {name}" if procedures[1:] else ZETA: indices.get(name, "") for name in procedures}
    if is_alone and (check := verdict.code_check):
        cells["design action"] = f"{show(check['pga_demand'])} g"
        cells["once in"] = show_allowed_years(1 / check["return_period_demand"])
        cells["capacity"] = f"{show(check['pga_capacity'])} g" if check["zeta"] is not None else show(None)
    return cells


def table_notes(verdicts: list[Verdict], shown: list[Verdict]) -> list[str]:
    """What a reader of the table could not guess."""
    notes = []
    if len(shown) < len(verdicts):
        notes.append(f"Each row is at the worst of the {len({verdict.site for verdict in verdicts})} sites.")
    if any(verdict.code_checks and not verdict.is_required for verdict in shown):
        notes.append("The code does not require a check that is in brackets.")
    unsure = [verdict for verdict in shown if verdict.outcome in ("pass", "fail") and (verdict.sureness or 1) < 0.5]
    if any(verdict.check and verdict.check["required_confidence"] is None for verdict in unsure):
        notes.append("A verdict goes by the mean rate, so it can be less than 50% sure.")
    return notes
