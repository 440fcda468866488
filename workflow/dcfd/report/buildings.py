"""The buildings: periods, where the damage is, and drifts over the height."""

import math
from collections import Counter

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize

from dcfd.arrays import floats
from dcfd.damage.demands import magnitudes
from dcfd.files.write import Rows
from dcfd.report.page import Page
from dcfd.report.style import BLUE, RED, legend_below, panels, plain
from dcfd.results.responses import Responses
from dcfd.structures.building import Analysed
from dcfd.structures.draft import Line

NEAREST_RUNS = 9


def building_chapter(page: Page, name: str, building: Analysed) -> None:
    page.heading(f"Building: {name}")
    rows = building.modes.rows()[: 3 * len(building.modes.sways)]
    shares = [{key.replace("_", " "): f"{value:.0%}" for key, value in row.items() if "share" in key} for row in rows]
    page.table(
        [{"mode": row["mode"], "period [s]": row["period"]} | share for row, share in zip(rows, shares, strict=True)]
    )
    if building.components:
        page.text("The capacity of every component is in tables/components.csv.")


def damage_section(page: Page, runs: Responses, building: Analysed) -> None:
    name, standing = runs.analysis.name, np.flatnonzero(~runs.collapse)
    page.heading(f"{name}: where the damage is", 3)
    page.table(_governing(runs))
    if not standing.size:
        return
    _drift_profiles(page, runs, building)
    criteria = {s: c for s, c in building.structure.criteria.items() if s in runs.dcr and building.lines}
    if not criteria:
        return
    views = [(state, axis) for state in criteria for axis in building.modes.sways]
    figure, axes = panels(len(views))
    colours = ScalarMappable(Normalize(0, 1.2), colormaps["plasma_r"])
    for (state, axis), panel in zip(views, axes, strict=True):
        near = standing[np.argsort(np.abs(np.log(runs.dcr[state][standing] + 1e-12)))[:NEAREST_RUNS]]
        medians = np.median(criteria[state].component_ratios(runs.demands[near]), axis=0)
        ratios: dict[str, float] = {}
        for component, ratio in zip(criteria[state].components, medians, strict=True):
            member = component if component in building.lines else component.removesuffix(" shear")
            ratios[member] = max(ratios.get(member, 0), ratio)
        _draw_elevation(panel, building, ratios, "xy".index(axis), colours)
        panel.set(title=plain(state), xlabel=f"{axis} [m]", ylabel="height [m]")
        figure.colorbar(colours, ax=panel, label="DCR [-]", extend="max")
    caption = (
        f"Each component's median DCR over the {min(NEAREST_RUNS, standing.size)} runs closest to the limit state; "
        "thicker is higher. Grey ones have no capacity for it, "
        "and of components behind one another the worst is shown."
    )
    page.figure(figure, [name, "elevation"], caption)


def _draw_elevation(
    axes: Axes, building: Analysed, ratios: dict[str, float], along: int, colours: ScalarMappable
) -> None:
    drawn: list[tuple[float, Line]] = [
        (ratios.get(name, -1), line) for name, lines in building.lines.items() for line in lines
    ]
    level = min(end[2] for _, line in drawn for end in line) + np.r_[0, np.cumsum(building.heights)]
    left = min(end[along] for _, line in drawn for end in line)
    for n in range(len(building.heights)):  # storey drifts stand beside the frame
        if (ratio := ratios.get(f"storey {n + 1}")) is not None:
            axes.plot(
                [left - 1] * 2,
                level[n : n + 2],
                color=colours.to_rgba(floats(ratio)),
                linewidth=7,
                solid_capstyle="butt",
            )
    for ratio, (start, end) in sorted(drawn):
        if not math.isclose(start[1 - along], end[1 - along], abs_tol=1e-6):
            continue
        colour = colours.to_rgba(floats(ratio)) if ratio >= 0 else "#c8c8c8"
        marker = "o" if start == end and ratio >= 0 else ""
        axes.plot(
            [start[along], end[along]],
            [start[2], end[2]],
            marker=marker,
            color=colour,
            linewidth=1.2 + 2.5 * np.clip(ratio, 0, 1.2),
        )
    axes.set_aspect("equal", adjustable="datalim")
    axes.grid(False)


def _governing(runs: Responses) -> Rows:
    groups = {
        state: [n for n, fell in zip(names, runs.collapse, strict=True) if not fell]
        for state, names in runs.governing.items()
    }
    groups["(runs that collapsed)"] = [run.cause.split(" at ")[0] for run in runs.runs if run.status != "completed"]
    return [
        {
            "limit state": state,
            "governed by (runs)": ", ".join(f"{name}: {count}" for name, count in Counter(names).most_common(5)),
        }
        for state, names in groups.items()
        if any(names)
    ]


def _drift_profiles(page: Page, runs: Responses, building: Analysed) -> None:
    gauges, peaks = building.structure.system.gauges, magnitudes(runs.demands[~runs.collapse])
    levels = np.r_[0, np.cumsum(building.heights)]
    figure, axes = panels(2 * len(building.modes.sways), below=0.3)
    views = [(axis, kind) for axis in building.modes.sways for kind in ("drift", "acceleration")]
    for (axis, kind), panel in zip(views, axes, strict=True):
        values = peaks[:, [i for i, gauge in enumerate(gauges) if gauge.kind == kind and gauge.section == axis]]
        heights = levels
        if kind == "drift":
            values, heights = 100 * np.repeat(values, 2, axis=1), np.repeat(levels, 2)[1:-1]
        panel.plot(values[:200].T, heights, color="#cccccc", linewidth=0.6)
        low, median, high = np.percentile(values, [16, 50, 84], axis=0)
        panel.plot(median, heights, color=BLUE, linewidth=2, label="median")
        panel.plot(low, heights, color=RED, linestyle="--", label="16% and 84%")
        panel.plot(high, heights, color=RED, linestyle="--")
        label = "peak storey drift [%]" if kind == "drift" else "peak absolute floor acceleration [g]"
        panel.set(title=f"Along {axis}", xlabel=label, ylabel="height [m]", xlim=(0, None), ylim=(0, levels[-1]))
    legend_below(axes[-1], 2)
    page.figure(
        figure, [runs.analysis.name, "profiles"], "Peak demands over the height, in the runs that did not collapse."
    )
