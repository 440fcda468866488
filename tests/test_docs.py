"""The manual's examples run, and its links and tables are current."""

import doctest
import re

import pytest
import yaml

from benchmarks.case_studies import PAGE, differences, page_with_tables
from dcfd.errors import Problems
from dcfd.study.load import read_study
from support import ROOT, small_study, write_study

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def test_the_library_page_runs(project):
    examples = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(ROOT / "docs/library.md", "pycon")), {}, "library", None, 0
    )
    failed, tried = doctest.DocTestRunner().run(examples)
    assert (failed, tried > 30) == (0, True)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere_and_study_snippets_are_valid(project, page):
    for target in re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists(), target
    for block in blocks(page, "yaml"):
        problems = Problems()
        read_study(write_study(small_study() | yaml.safe_load(block)), problems)
        assert [text for text in problems.found if "there is no file" not in text] == []


def test_the_case_study_page_shows_the_kept_tables():
    assert PAGE.read_text(encoding="utf-8") == page_with_tables()


def test_a_changed_table_is_noticed(project):
    for name, value in (("kept", 0.5), ("close", 0.505), ("far", 0.52)):
        (project / name).write_text(f"case,fc\nSLV,{value}\n")
    assert differences(project / "kept", project / "close") == []
    assert "SLV, fc: was 0.5, is 0.52" in differences(project / "kept", project / "far")[0]
