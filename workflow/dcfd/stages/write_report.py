"""Writes report.html and its figures."""

from dcfd.report.buildings import building_chapter, damage_section, equivalent_chapter
from dcfd.report.comparison import comparison_chapter
from dcfd.report.limit_states import limit_state_chapter
from dcfd.report.page import Page
from dcfd.report.summary import provenance_chapter, records_chapter, verdict_chapter
from dcfd.results.folder import Folder
from dcfd.stages.provenance import provenance


def main(folder: Folder) -> None:
    study, responses, verdicts, library = (folder.load(name) for name in ("study", "responses", "verdicts", "records"))
    buildings, tables = {name: folder.load(f"models/{name}") for name in study.buildings}, folder.tables()
    page = Page(study.name, folder.root / "figures", study.report.figure_formats)
    verdict_chapter(page, study, verdicts, library)
    comparison_chapter(page, verdicts)
    for index, runs in enumerate(responses):
        limit_state_chapter(page, runs, [verdict for verdict in verdicts if verdict.fitted.analysis == index])
        if building := buildings.get(runs.analysis.structure.name):
            damage_section(page, runs, building)
    for name, building in buildings.items():
        building_chapter(page, name, building)
    for name, idealised in folder.load("idealised").items():
        equivalent_chapter(page, name, idealised, tables)
    records_chapter(page, library, responses)
    provenance_chapter(page, provenance(folder))
    page.write(folder.report)
