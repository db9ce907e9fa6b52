"""The classic notebook if it is installed, or else Notebook 7; and marimo."""

from importlib.util import find_spec

import pytest
from playwright.sync_api import expect

from tests.browser import harness, visits

IS_CLASSIC = find_spec("nbclassic") is not None
APP = """import marimo
app = marimo.App()

@app.cell
def _():
    import epimagic
    result = epimagic.twobytwo([[11, 9], [5, 15]])
    result
    return (result,)

@app.cell
def _(result):
    result.plot()
"""


@pytest.mark.exhaustive
def test_the_editor_practice_and_the_picker_in_the_notebook(browser, tmp_path):
    cells = [visits.LOAD, visits.EDIT, visits.PRACTICE, visits.REFUSED]
    harness.write_notebook(tmp_path / "class.ipynb", cells)
    command = ["nbclassic"] if IS_CLASSIC else ["notebook", "--expose-app-in-browser"]
    folder = "nbclassic/notebooks" if IS_CLASSIC else "notebooks"
    with harness.jupyter(tmp_path, *command) as (address, token):
        page = browser.new_page(viewport=harness.LAPTOP)
        page.goto(f"{address}/{folder}/class.ipynb?token={token}")
        if IS_CLASSIC:
            page.wait_for_function(
                "window.Jupyter?.notebook?.kernel?.info_reply?.status && "
                "Jupyter.notebook.kernel.widget_manager"
            )
            page.evaluate("Jupyter.notebook.execute_all_cells()")
        else:
            page.wait_for_function(
                "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status "
                "=== 'idle'"
            )
            page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells').then(() => null)")
        expect(page.locator(".epimagic-live")).to_have_count(3)
        visits.edit(page)
        page.get_by_role("button", name="Keep").first.click()
        expect(page.get_by_text("Kept in the cell")).to_be_visible()
        visits.practise(page)
        visits.pick(page)
        page.close()


@pytest.mark.exhaustive
def test_results_display_in_marimo(browser, tmp_path):
    (tmp_path / "app.py").write_text(APP)
    command = "marimo", "run", "app.py", "--host=127.0.0.1", "--no-token"
    with harness.server(tmp_path, *command, quietly="--headless") as address:
        page = browser.new_page()
        page.goto(address)
        expect(page.get_by_role("row").filter(has_text="Risk ratio")).to_contain_text(
            "0.93 to 5.18"
        )
        expect(page.locator("img[src^='data:image']").first).to_be_visible()
        page.close()
