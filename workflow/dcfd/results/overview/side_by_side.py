"""The table that has each structure as it is beside its strengthened twin."""

from dcfd.files.display import show, show_allowed_years, show_chance, show_index, show_years
from dcfd.files.write import Rows
from dcfd.results.datastore import Datastore
from dcfd.results.frames import rows_of, where
from dcfd.results.overview.outcomes import Outcome
from dcfd.results.overview.table import STATE, ZETA, code_of
from dcfd.results.overview.verdicts import Row, Verdict

Cells = tuple[str, str]
"""A verdict or a value, and what goes with it."""
Line = tuple[str | None, str, str, Cells, Cells]
"""Its site, limit state and check; and then before and after."""
# The second column of each side has no heading, but needs a key of its own.
SIDES = (("before", " "), ("after", "  "))


def side_by_side(store: Datastore, outcomes: list[Outcome], verdicts: list[Verdict], shown: list[Verdict]) -> Rows:
    """Cells of text, at the sites of the twins' verdicts that are `shown`. Those of an outcome are in capitals."""
    has_structures = len(outcomes) > 1 or len({verdict.structure for verdict in verdicts}) > 2
    has_sites = any(verdict.site for verdict in shown)
    rows = []
    for outcome in outcomes:
        for site, state, check, *sides in _lines(store, outcome, verdicts, shown):
            row: Row = {"structure": outcome.structure} if has_structures else {}
            row |= {"site": site or ""} if has_sites else {}
            row |= {STATE: state, "check": check}
            for headings, cells in zip(SIDES, sides, strict=True):
                row |= dict(zip(headings, cells, strict=True))
            rows.append(row)
    return rows


def _lines(store: Datastore, outcome: Outcome, verdicts: list[Verdict], shown: list[Verdict]) -> list[Line]:
    before = {(one.site, one.limit_state): one for one in verdicts if one.structure == outcome.structure}
    after = [verdict for verdict in shown if verdict.structure == outcome.twin]
    lines: list[Line] = []
    for site in dict.fromkeys(verdict.site for verdict in after):
        for new in (verdict for verdict in after if verdict.site == site):
            old = before[site, new.limit_state]
            if new.code_checks:
                lines.append((site, new.limit_state, code_of(store), _by_code(old), _by_code(new)))
            if new.check:
                lines.append((site, new.limit_state, _target(new.check), _by_risk(old), _by_risk(new)))
        row = rows_of(where(store.table("before_after"), structure=outcome.structure, site=site))[0]
        for column, title in (("risk_class", "risk class"), ("annual_loss", "annual loss")):
            values = (row[f"{column}_before"], row[f"{column}_after"])
            if values != (None, None):
                lines.append((site, "", title, _value(values[0]), _value(values[1])))
    return lines


def _value(value: str | float | None) -> Cells:
    return f"{show(100 * value)}%" if isinstance(value, float) else show(value), ""


def _target(check: Row) -> str:
    demanded = check.get("required_confidence")
    sure = f", {demanded:.0%} demanded" if demanded not in (None, 0.5) else ""
    return f"DCFD, {show_allowed_years(check['target_rate'])}{sure}"


def _by_code(verdict: Verdict) -> Cells:
    outcome = verdict.code_outcome or ""
    indices = {row["procedure"]: show_index(row["zeta"]) for row in verdict.code_checks}
    text = ", ".join(f"{index} ({procedure})" if len(indices) > 1 else index for procedure, index in indices.items())
    return outcome.upper() if verdict.is_required else f"({outcome})", f"{ZETA} {text}"


def _by_risk(verdict: Verdict) -> Cells:
    rate = (verdict.check or {}).get("mean_rate_integrated")
    parts = [f"{show_chance(verdict.sureness)} sure"] if verdict.sureness is not None else []
    parts += [show_years(rate)] if rate is not None else []
    return (verdict.outcome or "").upper(), ", ".join(parts)


def side_notes(outcomes: list[Outcome], shown: list[Verdict]) -> list[str]:
    twins = {outcome.twin for outcome in outcomes}
    if any(verdict.check for verdict in shown if verdict.structure in twins):
        return ["The years say how often a limit state may be exceeded, and how often it is."]
    return []
