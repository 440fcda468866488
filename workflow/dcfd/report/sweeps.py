"""The summary of a sweep, or of several sites."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from dcfd.report.page import Page
from dcfd.report.style import BLUE, MARKERS, log_axis, panels, plain, series
from dcfd.results.verdicts import Verdict

MOST_PANELS = 12
_UNITS = {
    "period": "s",
    "yield_sa": "g",
    "collapse": "m",
    "capacity": "m",
    "fc": "MPa",
    "fy": "MPa",
    "damping": "-",
    "hardening": "-",
}


def _label(parameter: str) -> str:
    unit = next((unit for name, unit in _UNITS.items() if name in parameter.split(".")), "as given")
    return f"{plain(parameter)} [{unit}]"


def sweep_chapter(page: Page, verdicts: list[Verdict]) -> None:
    groups: dict[tuple[str, str, str], list[Verdict]] = {}
    for verdict in verdicts:
        if verdict.swept and verdict.check.passed is not None:
            groups.setdefault(
                (str(verdict.fitted.labels["analysis"]), verdict.fitted.limit_state, verdict.site), []
            ).append(verdict)
    if not groups:
        return
    page.heading("Sweeps")
    figure, axes = panels(min(len(groups), MOST_PANELS))
    for ((analysis, state, site), group), panel in zip(groups.items(), axes, strict=False):
        _draw_sweep(figure, panel, group)
        panel.set_title(plain(f"{analysis}: {state}" + f" at {site}" * bool(site)))
    page.figure(
        figure, ["sweep"], "The safety ratio of every structure that has a verdict. All are in tables/checks.csv."
    )


def _draw_sweep(figure: Figure, axes: Axes, verdicts: list[Verdict]) -> None:
    names = list(verdicts[0].fitted.labels)[2:]
    values = {name: [verdict.fitted.labels[name] for verdict in verdicts] for name in names}
    varied = [name for name in names if len(set(values[name])) > 1] or names
    numeric = [name for name in varied if all(isinstance(value, int | float) for value in values[name])]
    x = [value if varied[0] in numeric else plain(value) for value in values[varied[0]]]
    ratios = np.clip([verdict.check.safety_ratio or 0 for verdict in verdicts], 1e-3, 1e3)
    if second := next((name for name in numeric if name != varied[0]), None):
        dots = axes.scatter(
            x, ratios, s=14, c=np.array(values[second], float), cmap=colormaps["viridis"], norm=Normalize()
        )
        figure.colorbar(dots, ax=axes, label=_label(second), fraction=0.2, pad=0.03)
    else:
        axes.scatter(x, ratios, s=20, color=BLUE)
    _ratio_axis(axes, float(ratios.min()), float(ratios.max()))
    axes.set_xlabel(_label(varied[0]))


def _ratio_axis(axes: Axes, low: float, high: float) -> None:
    axes.axhline(1, color="black", linewidth=0.9)
    log_axis(axes, "y", min(low, 1) / 1.3, max(high, 1) * 1.3)
    axes.set_ylabel("safety ratio $F_D/F_C$ [-]")


def sites_chapter(page: Page, verdicts: list[Verdict]) -> None:
    groups: dict[str, dict[str, float]] = {}
    for verdict in verdicts:
        if verdict.site and not verdict.swept and verdict.check.passed is not None and verdict.check.safety_ratio:
            name = f"{verdict.fitted.labels['analysis']}/{verdict.fitted.fit} {verdict.fitted.limit_state}"
            groups.setdefault(name, {})[plain(verdict.site)] = min(verdict.check.safety_ratio, 1e3)
    if not groups:
        return
    page.heading("Sites")
    figure, (axes,) = panels(1, height=4, below=0.2)
    for i, (name, ratios) in enumerate(groups.items()):
        axes.plot(
            list(ratios), list(ratios.values()), MARKERS[i % len(MARKERS)], color=series(i)["color"], label=plain(name)
        )
    every = [ratio for ratios in groups.values() for ratio in ratios.values()]
    _ratio_axis(axes, min(every), max(every))
    axes.margins(x=0.15)
    axes.tick_params(axis="x", labelrotation=30)
    axes.legend()
    page.figure(figure, ["sites"], "The safety ratios at each site, all from one set of runs.")
