"""The runs of an analysis against their intensity."""

import numpy as np
from matplotlib.axes import Axes

from dcfd.fragility import CloudCurve, Fragility
from dcfd.report.style import BLUE, GREY, RED, log_axis, plain
from dcfd.results.responses import Responses


def draw_cloud(axes: Axes, runs: Responses, state: str, fragility: Fragility | None) -> None:
    im, dcr, collapse = runs.im, runs.dcr[state], runs.collapse
    standing = ~collapse & (dcr > 0)
    low, top = dcr[standing].min(initial=0.5) / 1.5, dcr[standing].max(initial=1.5) * 1.6
    axes.plot(im[standing], dcr[standing], "o", color=GREY, markersize=3.5, label=f"{standing.sum()} without collapse")
    if collapse.any():
        axes.plot(
            im[collapse], np.full(collapse.sum(), top), "x", color=RED, label=f"{collapse.sum()} collapses (at the top)"
        )
    axes.axhline(1, color="black", linewidth=0.9)
    grid = np.geomspace(im.min() / 1.25, im.max() * 1.25, 400)
    if fragility and isinstance(fragility.curve, CloudCurve):
        for p, line, label in ((0.5, "-", "median"), (0.16, "--", "16% and 84%"), (0.84, "--", None)):
            curve = np.minimum(fragility.curve.percentile(grid, p), 1e3 * top)
            axes.plot(grid, curve, color=BLUE, linestyle=line, linewidth=1.5 if p == 0.5 else 1, label=label)
    log_axis(axes, "x", grid[0], grid[-1])
    log_axis(axes, "y", low, top * 1.2)
    axes.set(title="Cloud", ylabel=f"DCR for {plain(state)} [-]")
    axes.legend(loc="lower right")
