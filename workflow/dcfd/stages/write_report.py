"""Writes report.html and its figures."""

from dcfd.report.limit_states import limit_state_chapters
from dcfd.report.page import Page
from dcfd.report.summary import provenance_chapter, records_chapter, verdict_chapter
from dcfd.results.folder import Folder
from dcfd.stages.provenance import provenance


def main(folder: Folder) -> None:
    study, responses, verdicts = (folder.load(name) for name in ("study", "responses", "verdicts"))
    page = Page(study.name, folder.root / "figures", study.report.figure_formats)
    verdict_chapter(page, study, verdicts, folder.load("records"))
    limit_state_chapters(page, responses, verdicts)
    records_chapter(page, folder.load("records"), responses)
    provenance_chapter(page, provenance(folder))
    page.write(folder.report)
