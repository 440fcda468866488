"""The runs of an analysis against their intensity: a cloud, IDA curves, or stripes."""

import numpy as np
from matplotlib.axes import Axes

from dcfd.damage.measures import DamageIndex, title
from dcfd.fragility import CloudCurve, Fragility
from dcfd.fragility.ida import counted
from dcfd.fragility.stripes import stripe_of
from dcfd.loss.building import LossModel
from dcfd.report.style import BLUE, GREY, RED, log_axis, plain
from dcfd.results.responses import Responses

_PERCENTILES = ((0.5, "-", "median"), (0.16, "--", "16% and 84%"), (0.84, "--", None))


def _ratio_label(runs: Responses, state: str) -> str:
    limit = runs.cases[0].limits[state]
    if isinstance(limit, DamageIndex):
        return f"{title(limit.measure)} over {limit.capacity:g} [-]"
    return f"{'$Y_{LS}$' if isinstance(limit, LossModel) else 'DCR'} for {plain(state)} [-]"


def draw_runs(axes: Axes, runs: Responses, state: str, fit: str, fragility: Fragility | None) -> None:
    if fit == "ida":
        _draw_curves(axes, runs, state)
    else:
        _draw_cloud(axes, runs, state, fragility)
    axes.axhline(1, color="black", linewidth=0.9)
    axes.set_ylabel(_ratio_label(runs, state))


def _draw_cloud(axes: Axes, runs: Responses, state: str, fragility: Fragility | None) -> None:
    im, dcr, collapse = runs.im[runs.planned], runs.dcr[state][runs.planned], runs.collapse[runs.planned]
    standing = ~collapse & (dcr > 0)
    low, top = dcr[standing].min(initial=0.5) / 1.5, dcr[standing].max(initial=1.5) * 1.6
    axes.plot(im[standing], dcr[standing], "o", color=GREY, markersize=3.5, label=f"{standing.sum()} without collapse")
    if collapse.any():
        axes.plot(
            im[collapse], np.full(collapse.sum(), top), "x", color=RED, label=f"{collapse.sum()} collapses (at the top)"
        )
    grid = np.geomspace(im.min() / 1.25, im.max() * 1.25, 400)
    if fragility and isinstance(fragility.curve, CloudCurve):
        for p, line, label in _PERCENTILES:
            curve = np.minimum(fragility.curve.percentile(grid, p), 1e3 * top)
            axes.plot(grid, curve, color=BLUE, linestyle=line, linewidth=1.5 if p == 0.5 else 1, label=label)
    log_axis(axes, "x", grid[0], grid[-1])
    log_axis(axes, "y", low, top * 1.2)
    axes.set_title("Stripes" if runs.analysis.spec.method == "stripes" else "Cloud")
    axes.legend(loc="lower right")


def _draw_curves(axes: Axes, runs: Responses, state: str) -> None:
    dcr, capacities = runs.dcr[state], runs.capacities(runs.dcr[state])
    right, top = 1.6 * float(np.quantile([one.im for one in capacities.values()], 0.95)), 2.5
    for index in runs.curves().values():
        fell = runs.collapse[index]
        stable = index[: fell.argmax()] if fell.any() else index
        im, ratios = np.r_[0, runs.im[stable]], np.r_[0, dcr[stable]]
        axes.plot(im, ratios, ".-", color="#b5b5b5", linewidth=0.6, markersize=2.5)
        if fell.any():
            axes.plot([im[-1]] * 2, [ratios[-1], max(top, ratios[-1])], ":", color="#b5b5b5", linewidth=0.6)
    if runs.analysis.spec.method == "ida":
        levels = np.linspace(0, right, 200)
        for p, line, label in _PERCENTILES:
            curve = np.minimum(counted(runs.along(levels, dcr), p), 1e3)
            axes.plot(levels, curve, color=BLUE, linestyle=line, linewidth=1.8 if p == 0.5 else 1.2, label=label)
    known = [one.im for one in capacities.values() if not one.censored]
    axes.plot(known, np.ones(len(known)), "|", color=RED, markersize=9, markeredgewidth=1.2, label="capacities")
    axes.set(title=f"IDA: {len(runs.runs)} runs of {len(capacities)} records", xlim=(0, right), ylim=(0, top))
    axes.legend(loc="lower right")


def draw_counted(axes: Axes, runs: Responses, state: str, fit: str) -> None:
    """What the fragility was fitted to, where that is a probability."""
    if fit == "ida":
        found = runs.capacities(runs.dcr[state]).values()
        known, below = np.sort([one.im for one in found if not one.censored]), sum(one.censored < 0 for one in found)
        axes.plot(known, (below + np.arange(known.size) + 0.5) / len(found), ".", color=GREY, label="records")
    elif fit == "stripes":
        stripes, failed = stripe_of(runs.im), runs.collapse | (runs.dcr[state] >= 1)
        levels = np.unique(stripes)
        axes.plot(levels, [failed[stripes == level].mean() for level in levels], "o", color=GREY, label="stripes")
