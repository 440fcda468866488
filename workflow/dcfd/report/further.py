"""The chapters that a study has only if it asks: losses, demand hazard, and the choice of measures."""

import numpy as np

from dcfd.arrays import Array, floats
from dcfd.damage.measures import UNITS, title
from dcfd.files.write import Rows
from dcfd.loss.building import PARTS, LossModel
from dcfd.report.page import Page, columns
from dcfd.report.style import BLUE, GREEN, GREY, MARKERS, ORANGE, RED, legend_below, log_axis, panels, plain, series
from dcfd.results.plan import Planned
from dcfd.study.model import Study


def _of(tables: dict[str, Rows], table: str, **values: str) -> Rows:
    return [row for row in tables.get(table, []) if all(row.get(key) == value for key, value in values.items())]


def _column(rows: Rows, name: str) -> Array:
    return floats([np.nan if row.get(name) is None else row[name] for row in rows])


def loss_chapter(page: Page, analysis: Planned, model: LossModel, tables: dict[str, Rows]) -> None:
    name = analysis.name
    page.heading(f"Losses: {name}")
    annual = _of(tables, "annual_loss", analysis=name)
    page.text("The expected annual loss, as a share of the replacement cost, and its parts.")
    page.table(columns(annual, site="", eal="expected annual loss", **dict.fromkeys(PARTS, "")))
    page.warnings({row.get("site", name): row["warnings"] for row in annual})
    checks = _of(tables, "loss_checks", analysis=name)
    page.table(
        columns(
            checks,
            site="",
            limit_state="",
            fit="",
            loss_limit="L_max",
            im=f"IM [{analysis.measure.unit}]",
            mean_y="mean Y_LS",
            passed_intensity="intensity-based check met",
            rate_second_order="second-order rate",
            rate_integrated="integrated rate",
            target_rate="highest rate",
            passed_risk="risk-based check met",
        )
    )
    page.warnings({row["limit_state"]: [text for text in row["warnings"] if "its loss" in text] for row in checks})
    if not (curve := _of(tables, "vulnerability", analysis=name)):
        return
    figure, (left, right) = panels(2, below=0.45)
    im, parts = _column(curve, "im"), [_column(curve, part) for part in PARTS]
    areas = left.stackplot(
        im, *parts, labels=PARTS, colors=(BLUE, ORANGE, RED), alpha=0.55, edgecolor="white", linewidth=0.3
    )
    for area, hatch in zip(areas, ("", "///", "xxx"), strict=True):
        area.set_hatch(hatch)
    left.plot(im, sum(parts), color="black", label="total")
    end = im[min(int(np.searchsorted(np.maximum.accumulate(sum(parts)), 0.99)) + 3, im.size - 1)]
    left.set(
        title="Vulnerability",
        xlabel=f"{analysis.measure} [{analysis.measure.unit}]",
        ylabel="expected loss ratio [-]",
        xlim=(0, end),
        ylim=(0, 1.02),
    )
    legend_below(left, 4)
    edp = np.geomspace(0.05, 12, 200)
    right.plot(edp, model.drift(edp / 100), label="drift [%]", **series(0))
    if model.acceleration:
        right.plot(edp, model.acceleration(edp), label="floor acceleration [g]", **series(1))
    log_axis(right, "x", edp[0], edp[-1])
    right.set(
        title="Storey loss functions",
        xlabel="peak drift [%] or acceleration [g]",
        ylabel="share of the storey's value [-]",
        ylim=(0, 1),
    )
    legend_below(right, 2)
    page.figure(
        figure,
        [name, "vulnerability"],
        "The expected loss by its cause, and the functions that give the repairs. "
        "Collapse takes in the runs past the limit state of total loss.",
    )


def demand_chapter(page: Page, study: Study, name: str, tables: dict[str, Rows]) -> None:
    page.heading(f"Demand: {name}")
    checks = _of(tables, "demand_checks", demand=name)
    key = {"site": "", "variant": "", "limit_state": ""}
    page.table(
        columns(
            checks,
            **key,
            gamma="",
            phi="",
            fd="F_D",
            fd_integrated="F_D by the integral",
            fd_error="error",
            fc="F_C",
            safety_ratio="F_D/F_C",
            confidence="",
            required_confidence="required",
            verdict="",
        )
    )
    page.table(
        columns(
            checks,
            **key,
            target_rate="",
            rate_closed_form="closed-form rate",
            rate_integrated="integrated rate",
            rate_error="error",
            mean_rate="",
            beta_rate="its dispersion",
            fema_ratio="FEMA 351 ratio",
            confidence_factor="",
        )
    )
    every = _of(tables, "demand_hazard", demand=name)
    rows = [r for r in every if all(r.get(k) == every[0].get(k) for k in ("site", "variant")) and r["rate_closed_form"]]
    if not rows:
        page.text("No hazard curve could be fitted for this demand; tables/demand_hazard.csv says why.", "warning")
        return
    measure = study.demands[name].measure
    figure, (axes,) = panels(1, height=4)
    level, closed, exact = (_column(rows, column) for column in ("level", "rate_closed_form", "rate_integrated"))
    axes.plot(level, exact, marker=".", label="integrated", **series(0))
    axes.plot(level, closed, label="closed form", **series(1))
    if any(row.get("rate_random_capacity") for row in rows):
        axes.plot(level, _column(rows, "rate_random_capacity"), label="with a random capacity", **series(2))
    for i, row in enumerate(row for row in checks if row.get("fd") and row.get("site") == rows[0].get("site")):
        state, marker = plain(row["limit_state"]), MARKERS[i % len(MARKERS)]
        axes.axhline(row["target_rate"], color=GREY, linewidth=0.7)
        axes.plot(row["fd"], row["target_rate"], marker, color=RED, label=f"$F_D$, {state}")
        axes.plot(
            row["fc"], row["target_rate"], marker, color=GREEN, fillstyle="none", markersize=8, label=f"$F_C$, {state}"
        )
    rates = np.clip(np.r_[closed, exact, _column(checks, "target_rate")], 1e-9, 10)
    log_axis(axes, "x", level[0] / 1.2, level[-1] * 1.2)
    log_axis(axes, "y", np.nanmin(rates) / 2, np.nanmax(rates) * 2)
    label = f"{plain(title(measure))} [{UNITS.get(measure, '-')}]" if measure else "demand [as given]"
    axes.set(xlabel=label, ylabel="rate of exceedance [1/year]")
    axes.legend(loc="lower left")
    caption = "The annual rate of exceeding each demand."
    if doubted := sum(bool(row["warnings"]) for row in every):
        caption += f" {doubted} levels carry warnings in tables/demand_hazard.csv."
    page.figure(figure, ["demand", name], caption)


def ranking_chapter(page: Page, name: str, tables: dict[str, Rows]) -> None:
    page.heading(f"Choice of measures: {name}")
    ims, measures = _of(tables, "im_ranking", analysis=name), _of(tables, "damage_ranking", analysis=name)
    page.text("A lower dispersion means a more efficient measure. A sufficient IM fails about one test in twenty.")
    page.table(columns(ims, rank="", im="IM", beta="mean dispersion", tests="sufficiency tests", tests_failed="failed"))
    page.table(
        columns(measures, rank="", measure="damage measure", beta="dispersion", left_out="runs left out", note="")
    )
    for table, folded in (("efficiency", "Efficiency by damage measure"), ("sufficiency", "The sufficiency tests")):
        page.table(
            [{k: v for k, v in row.items() if k != "analysis"} for row in _of(tables, table, analysis=name)], folded
        )
    bars = [
        (rows, key, label)
        for rows, key, label in ((ims, "im", "IM given damage"), (measures, "measure", "damage given IM"))
        if len(rows) > 1
    ]
    if not bars:
        return
    figure, axes = panels(len(bars), height=1.2 + 0.42 * max(len(ims), len(measures)))
    for (rows, key, label), panel in zip(bars, axes, strict=True):
        known = [row for row in rows if row["beta"] is not None]
        panel.barh(range(len(known)), _column(known, "beta"), color=BLUE, height=0.35)
        for i, row in enumerate(known):  # names are long, so they stand above their bars
            panel.annotate(
                plain(title(row[key])), (0, i - 0.2), (3, 1), textcoords="offset points", va="bottom", fontsize=8
            )
        panel.set(xlabel=f"dispersion of the {label} [-]", yticks=[], ylim=(len(known) - 0.5, -0.85))
    page.figure(figure, [name, "ranking"], "Efficiency of the intensity and damage measures, the best at the top.")
