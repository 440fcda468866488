"""For each analysis and limit state: the runs, the fragility, the visual check and the risk integrand."""

import math

import numpy as np
from matplotlib.axes import Axes

from dcfd.arrays import Array
from dcfd.files.display import show, show_ratio
from dcfd.fragility import Fragility, Lognormal
from dcfd.report.page import Page
from dcfd.report.runs import draw_counted, draw_runs
from dcfd.report.style import BLUE, GREEN, GREY, RED, legend_below, log_axis, panels, plain, series
from dcfd.results.responses import Responses
from dcfd.results.verdicts import Verdict
from dcfd.study.analyses import FITS

MOST_SITES = 4  # get figures of their own
_PARAMETERS = ("fit", "n", "n_collapse", "a", "b", "beta_dcr", "alpha0", "alpha1", "median", "beta", "beta_uf")


def limit_state_chapter(page: Page, runs: Responses, verdicts: list[Verdict]) -> None:
    page.heading(f"Analysis: {runs.analysis.name}")
    for state in runs.analysis.limit_states:
        own = [verdict for verdict in verdicts if verdict.fitted.limit_state == state]
        for site in list(dict.fromkeys(verdict.site for verdict in own))[:MOST_SITES]:
            here = [verdict for verdict in own if verdict.site == site]
            page.heading(f"{runs.analysis.name}: {state}" + f" at {site}" * bool(site), 3)
            page.table([_parameters(verdict) for verdict in here])
            _figure(page, runs, state, here)


def _parameters(verdict: Verdict) -> dict[str, object]:
    row = verdict.fitted.row()
    interval = f"{show(row['median_05'])} to {show(row['median_95'])}" if row["median"] else None
    return {name: row[name] for name in _PARAMETERS if row[name] is not None} | {
        "robust median": row["robust_median"],
        "90% interval": interval,
        "k": verdict.check.k,
    }


def _figure(page: Page, runs: Responses, state: str, verdicts: list[Verdict]) -> None:
    fitted = [(v, v.fitted.fragility) for v in verdicts if v.fitted.fragility]
    # The fit that suits the method best leads, if it gives a verdict; any others appear beside its fragility.
    order = FITS[runs.analysis.spec.method]
    fitted.sort(key=lambda pair: (pair[1].decisive, -order.index(pair[0].fitted.fit)))
    fit = (fitted[-1][0] if fitted else verdicts[0]).fitted.fit
    figure, axes = panels(4, below=0.45) if fitted else panels(1)
    draw_runs(axes[0], runs, state, fit, fitted[-1][1] if fitted else None)
    caption = f"{state}: the runs. No fragility could be fitted to them."
    if fitted:
        verdict, fragility = fitted[-1]
        draw_counted(axes[1], runs, state, fit)
        _draw_fragility(axes[1], fitted)
        _draw_check(axes[2], verdict, fragility)
        _draw_integrand(axes[3], verdict, fragility)
        caption = (
            f"{state}, by the {verdict.fitted.fit} fit: the runs; the fragility, with two standard deviations of its "
            "sampling error; the visual DCFD check; and where the rate of exceedance comes from."
        )
    for one in axes:
        one.set_xlabel(f"{verdicts[0].im} [{verdicts[0].unit}]")
    page.figure(figure, [runs.analysis.name, state, *filter(None, [verdicts[0].site])], caption)


def _span(fragility: Fragility, *marks: float | None) -> Array:
    reach = math.exp(min(max(3.5 * fragility.beta, 0.6), 3))
    ims = [fragility.median / reach, fragility.median * reach, *(f * m for m in marks if m for f in (0.75, 1.3))]
    return np.geomspace(max(min(ims), fragility.median / 1e3), min(max(ims), fragility.median * 1e3), 240)


def _draw_fragility(axes: Axes, fitted: list[tuple[Verdict, Fragility]]) -> None:
    lead = fitted[-1][1]
    im = _span(lead)
    mean, sigma = lead.robust.band(im)
    band = np.clip([mean - 2 * sigma, mean + 2 * sigma], 0, 1)
    axes.fill_between(
        im, *band, color=BLUE, alpha=0.18, linewidth=0, label="robust \N{PLUS-MINUS SIGN} 2\N{GREEK SMALL LETTER SIGMA}"
    )
    axes.plot(im, mean, color="black", linestyle=":", linewidth=1.2, label="robust mean", zorder=3)
    for i, (verdict, fragility) in enumerate(reversed(fitted)):
        label = rf"{verdict.fitted.fit}: {show(fragility.median)}, $\beta$ = {fragility.beta:.2f}"
        axes.plot(im, fragility.curve(im), label=label, **series(i))
    log_axis(axes, "x", im[0], im[-1])
    axes.set(title="Fragility", ylabel=f"P(exceeding {plain(fitted[0][0].fitted.limit_state)})", ylim=(0, 1.02))
    axes.legend(loc="upper left")


def _draw_check(axes: Axes, verdict: Verdict, fragility: Fragility) -> None:
    check, curve = verdict.check, verdict.hazard.curve
    im = _span(fragility, check.fd, check.fc, check.im_at_target)
    rates, at_median = curve.rate(im), float(curve.rate(fragility.median))
    low, high = verdict.hazard.im_range
    axes.plot(
        im,
        np.where((im >= low) & (im <= high), rates, np.nan),
        color="black",
        label=f"{verdict.hazard.statistic} hazard",
    )
    if im[0] < low or im[-1] > high:
        axes.plot(im, rates, color="black", linestyle=":", linewidth=1, label="extrapolated")
    tangent = at_median * (im / fragility.median) ** -(check.k or 0.0)
    axes.plot(im, tangent, color=GREY, linestyle="--", linewidth=1.1, label=f"tangent, k = {check.k:.2f}")
    axes.axhline(check.target_rate, color=GREY, linewidth=0.8, label="target rate")
    axes.plot([check.im_at_target or np.nan, fragility.median], [check.target_rate, at_median], "ko", markersize=4)
    for name, value, colour, line in (("F_D", check.fd, RED, "-."), ("F_C", check.fc, GREEN, "-")):
        if value:
            axes.axvline(value, color=colour, linestyle=line, label=f"${name}$ = {show(value)}")
    log_axis(axes, "x", im[0], im[-1])
    log_axis(axes, "y", max(min(rates[-1], check.target_rate / 3), 1e-12), max(rates[0], check.target_rate * 3))
    axes.set(
        title=f"DCFD check: $F_D/F_C$ = {show_ratio(check.safety_ratio)}, {check.verdict}",
        ylabel="rate of exceedance [1/year]",
    )
    twin = axes.twinx()
    twin.plot(im, fragility.curve(im), color=BLUE)
    twin.set_ylabel("fragility", color=BLUE)
    twin.set_ylim(0, 1.02)
    twin.grid(False)
    legend_below(axes, 3)


def _draw_integrand(axes: Axes, verdict: Verdict, fragility: Fragility) -> None:
    check, curve = verdict.check, verdict.hazard.curve
    k = check.k or 0.0
    lowest = fragility.median * math.exp(-min(k * fragility.beta**2 + 3.5 * fragility.beta, 5))
    im = _span(fragility, lowest, fragility.median * math.exp(3 / max(k, 1)))
    exact = fragility.curve(im) * curve.rate(im) * curve.slope(im) * (im >= curve.start)
    tangent = curve.rate(fragility.median) * (im / fragility.median) ** -k
    closed = Lognormal(fragility.median, fragility.beta)(im) * tangent * k
    total = "no limit" if check.rate_integrated is None else show(check.rate_integrated)
    axes.fill_between(im, exact, color=BLUE, alpha=0.18, linewidth=0)
    axes.plot(im, exact, label=f"exact: {total}", **series(0))
    axes.plot(im, closed, label=f"closed form: {show(check.rate_closed_form)}", **series(1))
    if fragility.im_range[0] > im[0]:
        axes.axvline(fragility.im_range[0], color=GREY, linestyle=":", label="weakest run")
    log_axis(axes, "x", im[0], im[-1])
    axes.set(title="Risk integrand", ylabel="rate per unit of ln IM [1/year]", ylim=(0, None))
    axes.locator_params(axis="y", nbins=4)
    axes.yaxis.set_major_formatter(
        lambda value, _: f"{value:.1e}".replace(".0e", "e").replace("e-0", "e-") if value else "0"
    )
    legend_below(axes, 2)
