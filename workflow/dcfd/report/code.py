"""The code's answer in full: the indices, the first failure of each kind, the risk class and the pushovers."""

from functools import partial

import pandas as pd
from matplotlib.figure import Figure

from dcfd.files.display import name_of, show_allowed_years, show_index, show_years
from dcfd.report.page import Page, columns
from dcfd.report.style import BLUE, FAILED, panels, plain
from dcfd.results.datastore import VARIANT, Datastore
from dcfd.results.frames import rows_of, where
from dcfd.results.overview.table import ZETA, code_of
from dcfd.results.overview.verdicts import OUTCOMES, Row, Verdict

LONG_TABLE = 24  # rows
MOST_FIGURES = 4


def code_chapter(page: Page, store: Datastore, verdicts: list[Verdict]) -> None:
    checks = store.table("code_checks")
    if checks.empty:
        return
    page.heading(f"The answer of {code_of(store)}")
    page.text(
        f"The safety index {ZETA} is the strongest peak ground acceleration (PGA) that passes every check, over that "
        "for which a new building is designed. The spectrum is scaled with its shape held."
    )
    keys = [name for name in ("structure", "site", "procedure") if name in checks and checks[name].nunique() > 1]
    rows = rows_of(checks)
    is_long = len(rows) > LONG_TABLE
    table = pd.DataFrame(
        {key: row[key] for key in (*keys, *checks.filter(["parameters"]))} | _indices(row) for row in rows
    )
    page.table(table, f"The {len(rows)} checks" * is_long)
    differing = [row for row in rows if row["dcfd_verdict"] not in (None, "", OUTCOMES[row["passed"]])]
    page.led([(name_of(row), row["comparison"]) for row in differing[:LONG_TABLE] if row["comparison"]], "small")
    page.heading("The first failure of each kind", 3)
    kinds = [name.removeprefix("first_") for name in checks.columns if name.startswith("first_")]
    table = pd.DataFrame({key: row[key] for key in keys} | _first_failures(row, kinds) for row in rows)
    page.table(columns(table, *table.columns), "The first failures" * is_long)
    page.text("Each is followed by the share of the design action at which it fails.", "small")
    _risk_classes(page, store.table("risk_class"), keys)
    pushed = [
        (verdict.structure, row)
        for verdict in verdicts
        for row in verdict.code_checks
        if row["required"] and row.get("pushover") and VARIANT not in row["structure"]
    ]
    for structure in list(dict.fromkeys(name for name, _ in pushed))[:MOST_FIGURES]:
        check = min((row for name, row in pushed if name == structure), key=lambda row: row["zeta"] or 0.0)
        caption = (
            f"The pushovers of {structure}. At {check['limit_state']} the heavy one governs: its dashed line is the "
            "equivalent oscillator, the ring what the design action demands, and the cross the first failure."
        )
        page.figure([structure, "code-pushovers"], caption, partial(_draw_pushovers, store, check))


def _indices(row: Row) -> Row:
    years = [row[f"return_period_{which}"] for which in ("demand", "capacity")]
    rates = [1 / period if period else None for period in years]
    demand = show_allowed_years(rates[0])
    capacity = show_years(rates[1])
    return {
        "limit state": row["limit_state"],
        "required": row["required"],
        "PGA demand [g]": row["pga_demand"],
        "PGA capacity [g]": row["pga_capacity"],
        ZETA: show_index(row["zeta"]),
        "verdict": OUTCOMES[row["passed"]],
        "return period of the demand": demand,
        "of the capacity": capacity,
    }


def _first_failures(row: Row, kinds: list[str]) -> Row:
    cells = {kind: f"{name} ({show_index(row[f'zeta_{kind}'])})" for kind in kinds if (name := row[f"first_{kind}"])}
    collapse = row.get("zeta_collapse")
    return {"limit_state": row["limit_state"]} | cells | {"collapse": collapse and f"({show_index(collapse)})"}


def _risk_classes(page: Page, classes: pd.DataFrame, keys: list[str]) -> None:
    if classes.empty:
        return
    page.heading("The risk class", 3)
    page.text(
        "Italy's classes run from A+, the best, to G. The risk class is the worse of two: that of the expected yearly "
        f"loss as a share of the cost of rebuilding (PAM), and that of {ZETA} at SLV (IS-V)."
    )
    shown = classes.assign(pam=classes["pam"].map("{:.2%}".format), is_v=classes["is_v"].map("{:.1%}".format))
    headings = {"pam": "PAM", "pam_class": "class by PAM", "is_v": "IS-V", "is_v_class": "class by IS-V"}
    page.table(columns(shown, *keys, **headings, risk_class=""), "The classes" * (len(classes) > LONG_TABLE))


def _draw_pushovers(store: Datastore, check: Row) -> Figure:
    key = {"structure": check["structure"], "site": check.get("site")}
    curves = where(store.plot("code_curves"), **key)
    pushes = rows_of(where(store.table("code_pushovers"), **key, limit_state=check["limit_state"]))
    directions = list(dict.fromkeys(push["direction"] for push in pushes))
    figure, axes = panels(len(directions), height=3.2)
    for direction, panel in zip(directions, axes, strict=True):
        along = [push for push in pushes if push["direction"] == direction]
        worst = min(along, key=lambda push: push["zeta"] or 0.0)
        for push in along:
            curve = where(curves, pushover=push["pushover"])
            look: Row = {"color": BLUE, "lw": 2, "zorder": 3} if push is worst else {"color": "#bbbbbb", "lw": 0.8}
            panel.plot(curve["roof_displacement"].abs(), curve["base_shear"].abs(), **look)
        strength = worst["yield_shear"]
        corners = [0, worst["yield_displacement"], worst["ultimate_displacement"]]
        panel.plot(corners, [0, strength, strength], "--", color="black", linewidth=1)
        for name, marker, colour in (("target", "o", "black"), ("capacity", "x", FAILED)):
            if (displacement := worst[f"{name}_displacement"]) is not None:
                shear = strength * min(displacement / corners[1], 1)
                panel.plot(displacement, shear, marker, color=colour, fillstyle="none", ms=9, mew=2, zorder=4)
        title = f"Along {direction}: {worst['pushover']}, {show_index(worst['zeta'])}"
        panel.set(title=plain(title), xlabel="roof displacement [m]", ylabel="base shear [kN]")
        panel.set(xlim=(0, None), ylim=(0, None))
    return figure
