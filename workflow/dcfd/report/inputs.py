"""The records, their spectra and the hazard, as they were understood."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes

from dcfd.arrays import Array, floats
from dcfd.files.write import Rows
from dcfd.records.matching import record_spectrum
from dcfd.records.record import Record
from dcfd.records.selection import Suite
from dcfd.records.sources import Library
from dcfd.report.page import Page, columns
from dcfd.report.style import BLUE, GREY, RED, log_axis, panels, plain, series
from dcfd.results.verdicts import Verdict


def records_chapter(page: Page, library: Library, tables: dict[str, Rows]) -> None:
    page.heading("Records and runs")
    costs = tables.get("analyses", [])
    names = ("analysis", "variant", "method", "records", "time_histories", "per_record", "collapsed", "nonconverged")
    shown = columns(costs, **dict.fromkeys((*names, "lowest_scale", "highest_scale"), ""))
    page.table(shown, f"The {sum(row['time_histories'] for row in costs):,} time histories" * (len(costs) > 20))
    described = [
        {"record": r.id} | {k: f"{v:g}" if isinstance(v, float) else v for k, v in r.metadata.items()}
        for r in library.records
    ]
    page.table(described, f"The {len(library.records)} records")
    page.table(tables.get("selection", []), "Why each record was kept or dropped")
    skipped = [{"file": name, "reason": reason} for name, reason in library.skipped.items()]
    page.table(skipped, f"The {len(skipped)} files and channels that were left out")


def _draw_spectra(axes: Axes, records: list[Record], periods: Array, combination: str) -> None:
    spectra = floats([record_spectrum(r, periods, combination) * scale for r in records for scale in r.scales])
    axes.plot(periods, spectra[:300].T, color="#d5d5d5", linewidth=0.5)
    axes.plot(periods, spectra.mean(axis=0), color="black", linewidth=2, label=f"mean of {len(spectra)}")
    low, high = np.percentile(spectra, [16, 84], axis=0)
    axes.plot(periods, low, color=GREY, linestyle=":", label="16% and 84%")
    axes.plot(periods, high, color=GREY, linestyle=":")
    log_axis(axes, "x", periods[0], periods[-1])
    log_axis(axes, "y", low.min() / 3, spectra.max() * 1.2)
    axes.set(xlabel="period [s]", ylabel=f"Sa, {combination} [g]")


def matched_suite(page: Page, name: str, suite: Suite) -> None:
    if not (target := suite.target):
        return
    figure, (axes,) = panels(1, height=4)
    within = target.periods > 0
    periods, sa = target.periods[within], target.sa[within]
    _draw_spectra(axes, suite.records, np.geomspace(periods[0] / 2, periods[-1] * 1.5, 60), target.combination)
    axes.plot(periods, sa, color=RED, linewidth=2, linestyle="--", label="target")
    axes.plot(periods, sa * target.lowest[within], color=RED, linewidth=0.8, label="bounds on the mean")
    axes.plot(periods, sa * target.highest, color=RED, linewidth=0.8)
    axes.legend(loc="lower left")
    outcome = f"not compatible: {suite.shortfall}" if suite.shortfall else "compatible"
    page.figure(
        figure, [name, "spectra"], f"The scaled spectra of {name} against their target. The suite is {outcome}."
    )


def against_spectra(page: Page, records: list[Record], spectra: dict[str, Callable[[Array], Array]]) -> None:
    figure, (axes,) = panels(1, height=4)
    periods = np.geomspace(0.05, 4, 60)
    _draw_spectra(axes, records, periods, "RotD50")
    for i, (name, spectrum) in enumerate(spectra.items()):
        axes.plot(periods, spectrum(periods), label=plain(name), **series(i))
    axes.set_ylim(bottom=min(axes.get_ylim()[0], *(one(periods).min() for one in spectra.values())))
    axes.legend(loc="lower left")
    page.figure(figure, ["spectra"], "The records' 5%-damped spectra, before any scaling by an analysis.")


def hazard_figure(page: Page, verdict: Verdict, im_label: str) -> None:
    hazard, (figure, (axes,)) = verdict.hazard, panels(1, height=4)
    curve, (low, high) = hazard.curve, hazard.im_range
    im = np.geomspace(curve.im_at(0.1) or curve.start, curve.im_at(1e-5) or 10 * curve.start, 120)
    rates = curve.rate(im)
    if hazard.statistic == "median":
        spread = np.exp([hazard.beta_uh_at(float(np.clip(x, low, high))) for x in im])
        axes.fill_betweenx(rates, im / spread, im * spread, color=BLUE, alpha=0.18, linewidth=0, label="16% to 84%")
    axes.plot(im, rates, color=BLUE, label=f"{hazard.statistic} curve")
    given = curve.knots[(curve.knots >= low) & (curve.knots <= high)]
    axes.plot(given, curve.rate(given), "o", color="black", markersize=3, label="given points" if given.size else None)
    log_axis(axes, "x", im[0], im[-1])
    log_axis(axes, "y", rates[-1], rates[0])
    axes.set(xlabel=im_label, ylabel="rate of exceedance [1/year]")
    axes.legend(loc="lower left")
    page.figure(
        figure,
        ["hazard", *filter(None, [verdict.site])],
        f"The hazard curve{f' at {verdict.site}' * bool(verdict.site)}.",
    )
