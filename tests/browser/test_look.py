"""The look in real JupyterLab: in both themes, trusted or not, and to a screen reader."""

import nbformat
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import epimagic
from tests.browser import visits
from tests.samples import TABLED

REPORTS = [getattr(epimagic, name)(kind.example) for name, kind in TABLED.items()]
REPORTS.append(epimagic.twobytwo([[995, 5], [4, 0]], level=0.05, method="all"))
OPEN_ALL = "document.querySelectorAll('details').forEach(x => x.open = true)"
BOXES = """() => [...document.querySelectorAll('.epimagic')].map(report => {
  const origin = report.getBoundingClientRect();
  return [...report.querySelectorAll('*')].map(part => {
    const box = part.getBoundingClientRect(), style = getComputedStyle(part);
    const place = box.width || box.height ? [box.x - origin.x, box.y - origin.y] : [];
    return [...place, box.width, box.height].map(Math.round).join() + style.border + style.opacity;
  });
})"""


@pytest.mark.parametrize("theme", ["Light", "Dark"])
@pytest.mark.exhaustive
def test_axe_finds_nothing_serious(lab, theme):
    cells = [f"%{name} --edit" for name in TABLED]
    cells += [f"epimagic.{name}({kind.example!r})" for name, kind in TABLED.items()]
    cells += [
        "%twobytwo 995 5 / 4 0 --level 0.05 --plot",
        "epimagic.explore_odds_ratio()",
        "%power --edit",
        "%paired --practice",
        visits.REFUSED,
    ]
    page = lab.run("%load_ext epimagic\nimport epimagic", *cells)
    expect(page.locator(".epimagic-live")).to_have_count(len(TABLED) + 4)
    visits.pick(page)
    page.get_by_label("Drug A, Side effects").fill("17")
    lab.command("apputils:change-theme", theme=f"JupyterLab {theme}")
    try:
        expect(page.locator("body")).to_have_attribute("data-jp-theme-name", f"JupyterLab {theme}")
        expect(page.locator("#jupyterlab-splash")).to_have_count(0)
        page.evaluate(OPEN_ALL)
        found = Axe().run(page, ".epimagic, .epimagic-live", {}).response
    finally:
        lab.command("apputils:change-theme", theme="JupyterLab Light")
    assert "color-contrast" in [rule["id"] for rule in found["passes"]]
    serious = [rule for rule in found["violations"] if rule["impact"] in ("serious", "critical")]
    assert {rule["id"]: [node["html"] for node in rule["nodes"][:3]] for rule in serious} == {}


@pytest.mark.exhaustive
def test_an_untrusted_notebook_draws_every_part_in_the_same_place(lab):
    cells = [
        nbformat.v4.new_code_cell(
            f"from IPython.display import HTML\ndisplay(HTML({result._repr_html_()!r}))",
            outputs=[nbformat.v4.new_output("display_data", {"text/html": result._repr_html_()})],
            metadata={"jupyter": {"source_hidden": True}},
        )
        for result in REPORTS
    ]
    notebook = nbformat.v4.new_notebook(cells=cells)
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, lab.folder / "look.ipynb")
    page, trusted = (
        lab.open("look.ipynb"),
        "jupyterapp.shell.currentWidget.model.cells.get(0).trusted",
    )
    expect(page.locator(".epimagic")).to_have_count(len(REPORTS))
    page.evaluate(OPEN_ALL)
    before = page.evaluate(BOXES)
    assert not page.evaluate(trusted)
    lab.command("notebook:run-all-cells")
    folds = sum(result._repr_html_().count("<details") for result in REPORTS)
    expect(page.locator(".epimagic details:not([open])")).to_have_count(folds)
    page.evaluate(OPEN_ALL)
    assert page.evaluate(trusted)
    assert page.evaluate(BOXES) == before
