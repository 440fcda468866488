"""Equivalent oscillators: each pushover with its idealisation, limit states and a hysteresis loop."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from dcfd.arrays import Array
from dcfd.files.write import Rows
from dcfd.report.page import Page
from dcfd.report.style import GREY, MARKERS, legend_below, panels, plain, series
from dcfd.structures.equivalent import Idealised


@dataclass(frozen=True)
class Loops:
    run: str
    curves: list[tuple[Array, Array]]
    """Of each oscillator, in m and g."""


def _own(rows: Rows, name: str) -> Rows:
    return [{k: v for k, v in row.items() if k != "structure"} for row in rows if row["structure"] == name]


def equivalent_chapter(
    page: Page, name: str, idealised: list[Idealised], tables: dict[str, Rows], loops: Loops | None
) -> None:
    page.heading(f"Equivalent oscillators: {name}")
    page.table(_own(tables["oscillators"], name))
    page.text("Masses are m* in t, periods in s, strengths in g, and displacements d* in m.")
    figure, axes = panels(len(idealised), below=0.45)
    caption = "Each pushover as an oscillator, with its idealisation and the onset of each limit state."
    if loops:
        caption += f" The loops are of the largest response short of collapse ({loops.run}), with their peaks positive."
        for curve, panel in zip(loops.curves, axes, strict=True):
            panel.plot(*curve, color="#9ecae9", linewidth=0.6, label="hysteresis")
    for one, panel in zip(idealised, axes, strict=True):
        _draw_pushover(panel, one)
    legend_below(axes[-1], 3)
    page.figure(figure, [name, "pushover"], caption)
    if targets := _own(tables.get("n2", []), name):
        page.heading("N2 target displacements [m]", 3)
        page.table(targets)


def _draw_pushover(axes: Axes, one: Idealised) -> None:
    (d, sa), oscillator = one.pushover.curve, one.oscillator
    axes.plot(d, sa, color=GREY, linewidth=2.5, label="pushover")
    points = [
        (0, 0),
        (oscillator.yield_displacement, oscillator.yield_sa),
        *(oscillator.backbone or [(d[-1], oscillator.yield_sa)]),
    ]
    axes.plot(*zip(*points, strict=True), color="black", linestyle="--", linewidth=1.1, label="idealised")
    for i, (state, onset) in enumerate(one.onsets.items()):
        axes.plot(
            onset,
            np.interp(onset, d, sa),
            MARKERS[i % 6],
            color=series(i)["color"],
            markeredgecolor="black",
            label=plain(state),
        )
    axes.plot(
        oscillator.collapse,
        max(np.interp(oscillator.collapse, d, sa), 0),
        "k*",
        markersize=10,
        label="collapse",
        clip_on=False,
    )
    axes.set(title=f"{one.pushover.name}: T* = {oscillator.period:.3f} s", xlabel="d* [m]", ylabel="F*/m* [g]")
    axes.locator_params(axis="x", nbins=6)
