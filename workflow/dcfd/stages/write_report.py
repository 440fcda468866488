"""Writes report.html and its figures."""

import numpy as np

from dcfd.damage.demands import magnitudes, of_kind
from dcfd.intensity.measure import parse
from dcfd.report.buildings import building_chapter, damage_section
from dcfd.report.comparison import comparison_chapter
from dcfd.report.further import demand_chapter, loss_chapter, ranking_chapter
from dcfd.report.inputs import against_spectra, hazard_figure, matched_suite, records_chapter
from dcfd.report.limit_states import MOST_SITES, limit_state_chapter
from dcfd.report.oscillators import Loops, equivalent_chapter
from dcfd.report.page import Page
from dcfd.report.summary import paper_chapter, provenance_chapter, verdict_chapter
from dcfd.report.sweeps import sites_chapter, sweep_chapter
from dcfd.results.folder import Folder
from dcfd.results.responses import Responses
from dcfd.results.verdicts import Verdict
from dcfd.simulation.engines import loop_of
from dcfd.simulation.motion import prepare
from dcfd.stages.provenance import provenance
from dcfd.stages.site import design_spectrum
from dcfd.structures.equivalent import Idealised
from dcfd.study.model import Study


def main(folder: Folder) -> None:
    study: Study = folder.load("study")
    verdicts, library, tables = folder.load("verdicts"), folder.load("records"), folder.tables()
    # The structures of a sweep or a sample share one summary, and have no chapters of their own.
    responses = {index: runs for index, runs in enumerate(folder.load("responses")) if not runs.analysis.variant}
    buildings = {name: folder.load(f"models/{name}") for name in study.buildings if name in study.structures}
    page = Page(
        study.name, folder.root / "figures", study.report.figure_formats, study.paper.caveat if study.paper else ""
    )
    verdict_chapter(page, study, verdicts, library, tables)
    if study.paper:
        paper_chapter(page, study.paper, folder.load("paper"))
    sweep_chapter(page, verdicts)
    sites_chapter(page, verdicts)
    comparison_chapter(page, verdicts)
    for index, runs in responses.items():
        analysis = runs.analysis
        limit_state_chapter(page, runs, [verdict for verdict in verdicts if verdict.fitted.analysis == index])
        if building := buildings.get(analysis.structure.name):
            damage_section(page, runs, building)
        if analysis.loss:
            loss_chapter(page, analysis, analysis.loss, tables)
        if analysis.spec.ranking:
            ranking_chapter(page, analysis.name, tables)
    for name in study.demands:
        demand_chapter(page, study, name, tables)
    for name, building in buildings.items():
        building_chapter(page, name, building)
    for name, idealised in folder.load("idealised").items():
        if name in study.structures:
            own = [runs for runs in responses.values() if runs.analysis.structure.name == name]
            equivalent_chapter(page, name, idealised, tables, _loops(own[0], idealised) if own else None)
    _hazard_chapter(page, study, verdicts, responses)
    if library.records:
        records_chapter(page, library, tables)
        for name, suite in {
            "the study": library.suite,
            **{r.analysis.name: r.analysis.suite for r in responses.values()},
        }.items():
            if suite:
                matched_suite(page, name, suite)
        if study.report.spectra:
            against_spectra(
                page, library.records, {name: design_spectrum(s) for name, s in study.report.spectra.items()}
            )
    provenance_chapter(page, provenance(folder))
    page.write(folder.report)


def _loops(runs: Responses, idealised: list[Idealised]) -> Loops | None:
    """Runs keep only their peaks, so the one that came nearest to collapse is traced again."""
    if runs.collapse.all():
        return None
    peaks = magnitudes(runs.demands[:, of_kind(runs.analysis.structure.system.gauges, "oscillator")]).max(axis=1)
    chosen = int(np.argmax(np.where(runs.collapse, -1, peaks)))
    case, scale = runs.cases[chosen], float(runs.scales[chosen])
    if case.structure.name != runs.analysis.structure.name:  # a sampled structure has other oscillators
        return None
    motion = prepare([one.acceleration for one in case.traces], case.traces[0].dt, case.structure.system.settings)
    return Loops(f"{case.label}, scaled by {scale:.3g}", [loop_of(one.oscillator, motion, scale) for one in idealised])


def _hazard_chapter(page: Page, study: Study, verdicts: list[Verdict], responses: dict[int, Responses]) -> None:
    """For the curves that are tables, where there is something to misread."""
    first = {v.site: v for v in reversed(verdicts) if v.hazard.curve.knots.size and v.fitted.analysis in responses}
    if first:
        page.heading("Hazard")
    for site in [site for site in study.hazards if site in first][:MOST_SITES]:
        measure = parse(study.hazards[site].im, responses[first[site].fitted.analysis].analysis.structure.periods)
        hazard_figure(page, first[site], f"{measure} [{measure.unit}]")
