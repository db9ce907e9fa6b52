"""An editor with no kernel gives way to its saved copy: in an export, and in JupyterLab."""

import copy
import os
import shutil
import subprocess
import tarfile

import nbformat
import pytest
from nbclient import NotebookClient
from nbconvert import HTMLExporter
from nbformat.sign import NotebookNotary
from playwright.sync_api import expect

from tests.browser import harness
from tests.browser.visits import EDIT, LOAD, PRACTICE

pytestmark = pytest.mark.exhaustive

VIEWS = [
    EDIT,
    "%power --edit",
    "%bias --edit",
    "%stratified --edit",
    "import epimagic\nepimagic.explore_odds_ratio()",
    PRACTICE,
]
# The scripts that an exported page asks for, by the end of their address: a package, and its file.
SCRIPTS = {
    "/require.min.js": ("requirejs", "require.js"),
    "/embed-amd.js": ("@jupyter-widgets/html-manager", "dist/embed-amd.js"),
}
BROKEN_LINKS = """() => [...document.querySelectorAll('.jupyter-widgets')].filter(widget => {
  const icon = getComputedStyle(widget, '::before');
  return widget.checkVisibility() && icon.display !== 'none' && icon.content.includes('\uf127');
}).length"""
KERNEL = "jupyterapp.shell.currentWidget.sessionContext"
ENDINGS = {"restart": f"{KERNEL}.restartKernel()", "shut down": f"{KERNEL}.shutdown()"}


@pytest.fixture(scope="module")
def executed(tmp_path_factory):
    """A notebook as `nbconvert --execute` leaves it, with the state of its widgets."""
    path = tmp_path_factory.mktemp("executed") / "views.ipynb"
    harness.write_notebook(path, [LOAD, *VIEWS])
    return NotebookClient(nbformat.read(path, 4)).execute()


@pytest.fixture
def scripts(tmp_path):
    if not (shutil.which("npm") or os.environ.get("CI")):
        pytest.skip("npm is not on PATH")
    found = {}
    for ending, (package, name) in SCRIPTS.items():
        packed = subprocess.check_output(["npm", "pack", "--silent", package], cwd=tmp_path)
        with tarfile.open(tmp_path / packed.decode().strip()) as archive:
            found[ending] = archive.extractfile(f"package/{name}").read()
    return found


def expect_only_saved_copies(page, count):
    expect(page.locator(".epimagic-saved:visible")).to_have_count(count)
    expect(page.locator(".epimagic-live:visible")).to_have_count(0)
    expect(page.get_by_text("for the live version").filter(visible=True)).to_have_count(count)
    for clutter in ("model not found", "Loading widget"):
        expect(page.get_by_text(clutter).filter(visible=True)).to_have_count(0)
    assert page.evaluate(BROKEN_LINKS) == 0


def test_an_export_shows_its_saved_copies_to_a_reader_who_is_online(
    browser, executed, scripts, tmp_path
):
    def answer(route):
        for ending, script in scripts.items():
            if route.request.url.endswith(ending):
                return route.fulfill(body=script, content_type="text/javascript; charset=utf-8")
        return route.abort()

    export = tmp_path / "views.html"
    export.write_text(HTMLExporter().from_notebook_node(executed)[0], "utf-8")
    with browser.new_page() as page:
        page.route(lambda address: address.startswith("http"), answer)
        page.goto(export.as_uri())
        expect(page.locator(".epimagic-live")).to_have_count(len(VIEWS))
        expect_only_saved_copies(page, len(VIEWS))
        expect(page.get_by_role("img", name="Risk ratio 2.20")).to_be_visible()


@pytest.mark.parametrize("has_state", [True, False], ids=["state", "no state"])
@pytest.mark.parametrize("is_trusted", [True, False], ids=["trusted", "untrusted"])
def test_a_reopened_notebook_shows_its_saved_copies(lab, executed, is_trusted, has_state):
    notebook, name = copy.deepcopy(executed), f"reopened-{is_trusted}-{has_state}.ipynb"
    notebook.metadata.title = name  # Trust goes by content.
    if not has_state:
        del notebook.metadata["widgets"]
    nbformat.write(notebook, lab.folder / name)
    if is_trusted:
        data = lab.folder / ".home" / "data"
        data.mkdir(exist_ok=True)
        NotebookNotary(data_dir=str(data)).sign(nbformat.read(lab.folder / name, 4))
    page = lab.open(name)
    if is_trusted:
        drawn = page.locator(".epimagic-live") if has_state else page.get_by_text("model not found")
        expect(drawn).to_have_count(len(VIEWS))
    expect_only_saved_copies(page, len(VIEWS))


def edit_count(page, count, risk_ratio):
    page.get_by_role("spinbutton", name="Drug A, Side effects").fill(count)
    expect(page.locator(".epimagic-live").get_by_alt_text(risk_ratio)).to_be_visible()


def test_a_notebook_that_waits_for_a_kernel_does_not_say_loading(lab):
    page = lab.run(LOAD, EDIT, name="waiting.ipynb")
    edit_count(page, "81", "Risk ratio 3.60")
    lab.command("docmanager:save")
    lab.command("application:close-all")
    lab.command("docmanager:open", path="waiting.ipynb", kernelPreference={"shouldStart": False})
    expect(page.get_by_text("Loading widget")).to_be_attached()
    expect_only_saved_copies(page, 1)


@pytest.mark.parametrize("ending", ENDINGS)
def test_when_the_kernel_ends_an_editor_gives_way_to_its_last_edit(lab, ending):
    page = lab.run(LOAD, EDIT)
    edit_count(page, "81", "Risk ratio 3.60")
    expect(page.locator(".epimagic-saved")).to_be_hidden()
    page.evaluate(ENDINGS[ending])
    expect_only_saved_copies(page, 1)
    expect(page.locator(".epimagic-saved")).to_contain_text("3.60 times as high")


@pytest.mark.parametrize("ending", ENDINGS)
def test_an_editor_never_gives_way_to_older_numbers(lab, ending):
    page = lab.run(LOAD, EDIT)
    edit_count(page, "81", "Risk ratio 3.60")
    lab.command("docmanager:save")
    page.reload()
    edit_count(page, "27", "Risk ratio 3.00")
    page.evaluate(ENDINGS[ending])
    editor = page.locator(".epimagic-live.jupyter-widgets-disconnected")
    expect(editor).to_be_visible()
    expect(editor).to_contain_text("3.00 times as high")
    expect(page.locator(".epimagic-saved")).to_be_hidden()
    assert "were not saved" in editor.evaluate("x => getComputedStyle(x, '::before').content")
    assert page.evaluate(BROKEN_LINKS) == 0
