"""The documentation's examples run, its links lead somewhere, and it leaves nothing out."""

import re

import pytest
from IPython.core.interactiveshell import InteractiveShell

import epimagic
from epimagic.analyses.common.registry import ANALYSES
from epimagic.notebook.arguments import flags
from tests.samples import DRUGS, ROOT, counts

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)


def blocks(page):
    found = re.findall(r"^```(\w*)\n(.*?)^```", page.read_text("utf-8"), re.S | re.M)
    return [code for language, code in found if language != "sh"]


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page)], ids=lambda page: page.stem
)
@pytest.mark.exhaustive
def test_examples_run(page):
    shell = InteractiveShell.instance()
    shell.run_line_magic("reload_ext", "epimagic")
    for code in blocks(page):
        outcome = shell.run_cell(code)
        assert outcome.success, code
        if page.stem == "input":
            assert counts(outcome.result) == DRUGS, code


@each_page
def test_links(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)(?:#([^)]*))?\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


@pytest.mark.parametrize("name", ANALYSES)
def test_every_flag_test_plot_and_member_is_documented(name):
    kind = ANALYSES[name]
    pages = (f"analyses/{name}", "magics", "python", "pictures")
    text = " ".join((ROOT / "docs" / f"{page}.md").read_text("utf-8") for page in pages)
    members = [member for member in dir(kind.result) if not member.startswith("_")]
    wanted = [*flags(kind), *kind.study.tests, *kind.view.plots, *members]
    assert [word for word in wanted if f"`{word}" not in text] == []
    assert [word for word in epimagic.__all__ if word not in text + " load_ipython_extension"] == []
