"""A frame's plans and elevations to scale, for `dcfd inspect`. Floors and grid lines that look alike share a view."""

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from dcfd.files.write import Rows, atomic
from dcfd.report.style import BLUE, GREEN, ORANGE, RED, STYLE, plain

COLUMNS, SIZE, WALL = 3, 5.0, 0.5  # views to a row, inches to a view, and m to an infill in plan
LOOKS: dict[str, dict[str, Any]] = {
    "slab": {"facecolor": "#eeeeee", "edgecolor": "white", "zorder": 1},
    "infill": {"facecolor": "#f6d9a0", "edgecolor": ORANGE, "zorder": 2},
    "opening": {"facecolor": "white", "edgecolor": ORANGE, "zorder": 3},
    "beam": {"facecolor": "#bcd9ee", "edgecolor": BLUE, "zorder": 4},
    "column": {"facecolor": "#999999", "edgecolor": "black", "zorder": 5},
}
TEXTS = {"slab": "#555555", "infill": "#8a5a00", "beam": BLUE, "column": "black", "load": RED, "centre": GREEN}


@dataclass(frozen=True)
class Box:
    """A shape as it is seen in one view."""

    kind: str
    label: str
    across: tuple[float, float]
    up: tuple[float, float]
    sizes: tuple[float, float]


def _box(shape: dict[str, Any], across: str, up: str) -> Box:
    spans = [(shape[f"{axis}0"], shape[f"{axis}1"]) for axis in (across, up)]
    return Box(shape["kind"], shape["label"], spans[0], spans[1], (shape[f"size_{across}"], shape[f"size_{up}"]))


def views_of(shapes: Rows) -> list[tuple[str, str, str, tuple[Box, ...]]]:
    """Each view's title, its two axes and its boxes."""
    lines = _grid_lines(shapes)
    solid, planar = [shape for shape in shapes if shape["kind"] != "grid"], len(lines["y"]) == 1
    alike: dict[tuple[str, str, tuple[Box, ...]], list[str]] = defaultdict(list)
    for level in () if planar else sorted({shape["level"] for shape in solid}):
        alike["x", "y", tuple(_box(one, "x", "y") for one in solid if one["level"] == level)].append(str(level))
    for across, normal in (("x", "y"),) if planar else (("x", "y"), ("y", "x")):
        for place, name in lines[normal].items():
            seen = [one for one in solid if one[f"{normal}0"] == one[f"{normal}1"] == place]
            seen = [one for one in seen if planar or one["kind"] != "centre"]
            alike[across, "z", tuple(_box(one, across, "z") for one in seen)].append(name)
    views = []
    for (across, up, boxes), names in alike.items():
        what = "Plan of floor" if up == "y" else "Elevation on line"
        title = "Elevation" if planar else f"{what}{'s' if len(names) > 1 else ''} {', '.join(names)}"
        views.append((title, across, up, boxes))
    return [view for view in views if view[3]]


def _grid_lines(shapes: Rows) -> dict[str, dict[float, str]]:
    points = [shape for shape in shapes if shape["kind"] == "grid"]
    return {
        "x": {one["x0"]: one["label"][0] for one in points},
        "y": {one["y0"]: one["label"][1:] for one in points},
        "z": {0.0: ""} | {one["z0"]: "" for one in points},
    }


def draw_frame(shapes: Rows, path: Path) -> None:
    """Write all the views as one picture."""
    views, lines = views_of(shapes), _grid_lines(shapes)
    columns = min(COLUMNS, len(views))
    rows, size = -(-len(views) // columns), SIZE * max(1.0, *(len(one) / 5 for one in lines.values()))
    size = min(size * (1.5 if len(views) == 1 else 1), 150 / max(rows, columns))
    with mpl.rc_context(STYLE):
        figure = Figure((size * columns, size * rows), layout="constrained")
        for n, (title, across, up, boxes) in enumerate(views, 1):
            axes = figure.add_subplot(rows, columns, n, title=title, aspect="equal")
            for box in boxes:
                _draw(axes, box, plan=up == "y")
            for axis, name, limit in ((axes.xaxis, across, axes.set_xlim), (axes.yaxis, up, axes.set_ylim)):
                axis.set_ticks(list(lines[name]), [f"{label}\n{at:g} m".strip() for at, label in lines[name].items()])
                limit((-1.0, max(lines[name]) + 1.0))
        with atomic(path) as temporary:
            figure.savefig(temporary, dpi=100)


def _draw(axes: Axes, box: Box, plan: bool) -> None:
    (left, right), (low, high) = box.across, box.up
    middle, upright = ((left + right) / 2, (low + high) / 2), left == right and low != high
    width, height = box.sizes
    if plan and box.kind in ("infill", "opening"):
        width, height = width or (WALL if left == right else 0.0), height or (WALL if low == high else 0.0)
    if box.kind in LOOKS:
        corner = left - width / 2, low - height / 2
        axes.add_patch(Rectangle(corner, right - left + width, high - low + height, linewidth=0.6, **LOOKS[box.kind]))
    elif box.kind == "centre" or (left, low) == (right, high):
        axes.plot(*middle, "+" if box.kind == "centre" else "v", color=TEXTS[box.kind], markersize=9, zorder=6)
    if box.kind not in TEXTS or (plan and box.kind == "infill"):
        return
    # In points, so that the labels that share a place stay apart.
    shift = {"load": 10, "centre": -22, "slab": 0 if plan else 19}.get(box.kind, 0)
    offset = (0, -13) if plan and box.kind == "column" else (-shift, 0) if upright else (0, shift)
    look: dict[str, Any] = {"color": TEXTS[box.kind], "fontsize": 7, "rotation": 90 if upright else 0, "zorder": 7}
    axes.annotate(plain(box.label), middle, offset, textcoords="offset points", ha="center", va="center", **look)
