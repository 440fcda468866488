"""Fits side by side, where several analyses share a limit state."""

import numpy as np

from dcfd.report.page import Page
from dcfd.report.style import log_axis, panels, plain, series
from dcfd.results.verdicts import Verdict


def comparison_chapter(page: Page, verdicts: list[Verdict]) -> None:
    shared: dict[tuple[str, str], list[Verdict]] = {}
    for verdict in verdicts:
        if verdict.fitted.fragility and verdict.site == verdicts[0].site and not verdict.swept:
            shared.setdefault((verdict.fitted.limit_state, verdict.unit), []).append(verdict)
    shared = {key: group for key, group in shared.items() if len({v.fitted.analysis for v in group}) > 1}
    if not shared:
        return
    page.heading("Analyses compared")
    figure, axes = panels(len(shared))
    styles = {title: series(i) for i, title in enumerate(dict.fromkeys(v.title for g in shared.values() for v in g))}
    for ((state, unit), group), panel in zip(shared.items(), axes, strict=True):
        fits = [(verdict, verdict.fitted.fragility) for verdict in group if verdict.fitted.fragility]
        im = np.geomspace(min(f.median for _, f in fits) / 4, max(f.median for _, f in fits) * 3, 200)
        names = {verdict.im for verdict in group}
        mean, sigma = fits[0][1].robust.band(im)
        panel.fill_between(
            im, mean - 2 * sigma, mean + 2 * sigma, color=styles[fits[0][0].title]["color"], alpha=0.15, linewidth=0
        )
        for verdict, fragility in fits:
            label = verdict.title + (f", {verdict.im}" if len(names) > 1 and len(verdict.im) < 16 else "")
            panel.plot(im, fragility.curve(im), label=plain(label), **styles[verdict.title])
        log_axis(panel, "x", im[0], im[-1])
        name = names.pop() if len(names) == 1 else "each analysis's IM"
        panel.set(title=plain(state), xlabel=f"{name} [{unit}]", ylabel="probability of exceedance", ylim=(0, 1.02))
        panel.legend(loc="upper left")
    page.figure(
        figure,
        ["comparison"],
        "The fragility of each limit state by every analysis and fit, with two standard deviations of the first.",
    )
