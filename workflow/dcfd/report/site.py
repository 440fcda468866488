"""The site: the earthquakes that each limit state is held to."""

from functools import partial
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from dcfd.files.display import at_site, show, show_allowed_years
from dcfd.report.hazard import hazard_figures
from dcfd.report.page import Page, columns
from dcfd.report.style import panels, plain, series
from dcfd.results.datastore import Datastore
from dcfd.results.frames import rows_of, where
from dcfd.results.outline import MOST_SITES
from dcfd.results.overview.table import code_of
from dcfd.results.overview.verdicts import verdicts_of

LONG_TABLE = 24  # rows


def site_chapter(page: Page, store: Datastore) -> None:
    """Nothing for a study that has no site."""
    study = page.study
    actions = store.table("code_actions")
    if not study.has_hazard and actions.empty:
        return
    page.heading("The sites" if len(study.sites) > 1 else "The site")
    for name in study.site_names[:MOST_SITES]:
        if text := _in_words(study.sites[name] if name else study.hazard or {}):
            page.text(f"{name}: {text}" if name else text)
    targets = pd.DataFrame(
        {"site": verdict.site, "limit_state": verdict.limit_state, "years": show_allowed_years(check["target_rate"])}
        | {"shaking": f"{check['im']} = {show(check['im_at_target'])} {check['im_unit']}"}
        for verdict in verdicts_of(store)
        if (check := verdict.check) and check.get("im_at_target")
    ).drop_duplicates()
    targets = columns(targets, "site", "limit_state", years="may be exceeded once in", shaking="shaking that often")
    page.table(targets, "The targets at each site" * (len(targets) > LONG_TABLE))
    hazard_figures(page, store)
    if actions.empty:
        return
    page.heading(f"The design action of {code_of(store)}", 3)
    headings = {"return_period": "return period [years]", "pga": "PGA [g]", "plateau": "plateau [g]"}
    headings |= {"tb": "TB [s]", "tc": "TC [s]", "td": "TD [s]", "drift_limit": "", "checks": "", "required": ""}
    shown = actions.assign(return_period=actions["return_period"].round().astype(int))
    page.table(columns(shown, "site", "limit_state", **headings), "Each site's action" * (len(actions) > LONG_TABLE))
    if len(spectra := store.plot("code_spectra")):
        sites = [where(spectra, site=name) for name in study.site_names[:MOST_SITES]]
        page.figure(["code", "spectra"], "The code's elastic spectra, at 5% damping.", partial(_draw_spectra, sites))


def _in_words(hazard: dict[str, Any]) -> str:
    sentences = []
    if ntc := hazard.get("ntc2018"):
        sentences.append(f"The ground is of category {ntc['soil']}, and the topography {ntc['topography']}.")
    if ec8 := hazard.get("ec8"):
        sentences.append(f"The ground is of type {ec8['ground']}, and the PGA on rock is {ec8['ag']:g} g.")
    if im := hazard.get("im"):
        spread = f", with an uncertainty of {hazard['beta_uh']:g} in its logarithm" if hazard.get("beta_uh") else ""
        sentences.append(f"The hazard curve says how often the shaking exceeds each level of {im}{spread}.")
    if motion := hazard.get("ground_motion"):
        soil = f", on ground with a Vs30 of {motion['vs30']:g} m/s" if motion.get("vs30") else ""
        sentences.append(f"The spectral shape of its earthquakes is that of {motion['model']}{soil}.")
    if scenarios := hazard.get("scenarios"):
        each = (f"magnitude {scenario['magnitude']:g} at {scenario['distance']:g} km" for scenario in scenarios[:6])
        sentences.append(f"They are of {', '.join(each)}{', and others' * bool(scenarios[6:])}.")
    return " ".join(sentences)


def _draw_spectra(sites: list[pd.DataFrame]) -> Figure:
    figure, axes = panels(len(sites), height=3.0)
    for spectra, panel in zip(sites, axes, strict=True):
        for n, (state, spectrum) in enumerate(spectra.groupby("limit_state", sort=False)):
            panel.plot(spectrum["period"], spectrum["sa"], label=plain(state), **series(n))
        site = rows_of(spectra.head(1))[0].get("site")
        panel.set(title=plain(f"Spectra{at_site(site)}"), xlabel="period [s]", ylabel="Sa [g]", ylim=(0, None))
        panel.margins(x=0)
        panel.legend()
    return figure
