"""Keep puts an editor's work in its cell, so that running the notebook again gives it back."""

import pytest
from playwright.sync_api import expect

from tests.browser.visits import LOAD, REFUSED, pick

pytestmark = pytest.mark.exhaustive

TABLE = "%%twobytwo --name r --plot --edit\n# From the register\n,Ill,Well\nAte,537,61\nNot,29,413"
PLAN = "%power --baseline-risk 0.012 --risk 0.018 --power 0.8 --edit"


def source(page, number=1):
    cells = "jupyterapp.shell.currentWidget.content.model.cells"
    return page.evaluate(f"{cells}.get({number}).sharedModel.getSource()")


def keep(page, says):
    page.get_by_role("button", name="Keep").click()
    expect(page.locator(".epimagic-offer")).to_contain_text(says)


def clipboard(page):
    page.context.grant_permissions(["clipboard-read"])
    return page.evaluate("navigator.clipboard.readText()")


def test_a_table_that_is_kept_outlasts_running_the_notebook_again(lab):
    page = lab.run(LOAD, TABLE, "print(r.counts)")
    for count in ("536", "535"):
        page.get_by_role("spinbutton", name="Ate, Ill").fill(count)
        keep(page, "Kept in the cell")
        assert count in source(page)
    assert source(page).startswith("%%twobytwo --name r --plot --edit\n# From the register\n")
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
    lab.command("notebook:run-all-cells")
    expect(page.get_by_text("((535, 61), (29, 413))")).to_be_visible()


def test_the_cells_own_undo_brings_back_its_old_text(lab):
    page = lab.run(LOAD, TABLE)
    page.get_by_role("button", name="Swap groups").click()
    page.get_by_role("button", name="Keep").press("Enter")
    expect(page.locator(".epimagic-offer")).to_contain_text("Kept in the cell")
    assert source(page) != TABLE
    page.locator(".cm-content").nth(1).click()
    page.keyboard.press("Control+z")
    assert source(page) == TABLE
    expect(page.get_by_text("Kept in the cell")).to_have_count(0)


def test_each_visit_to_a_box_is_one_step_to_undo(lab):
    page = lab.run(LOAD, TABLE)
    box = page.get_by_role("spinbutton", name="Ate, Ill")
    for count, people in (("536", "1,039"), ("535", "1,038")):
        box.fill(count)
        expect(page.locator(".epimagic-heading")).to_contain_text(people)
        box.press("Enter")
    page.get_by_role("button", name="Undo").click()
    expect(box).to_have_value("536")


def test_keep_works_after_a_reload(lab):
    page = lab.run(LOAD, TABLE)
    page.get_by_role("button", name="×10").click()
    keep(page, "Kept in the cell")
    lab.command("docmanager:save")
    page.reload()
    expect(page.locator(".epimagic-reloaded")).to_be_visible()
    expect(page.get_by_text("Copy this")).to_be_hidden()
    page.get_by_role("button", name="×10").click()
    keep(page, "Kept in the cell")
    assert "53700" in source(page)


def test_a_line_is_kept_among_other_lines(lab):
    page = lab.run(f"{LOAD}\nsize = 1\n{PLAN}")
    page.get_by_role("textbox", name="Power").fill("87.5%")
    keep(page, "Kept in the cell")
    assert source(page, 0) == f"{LOAD}\nsize = 1\n{PLAN.replace('0.8 ', '0.875 ')}"


def test_a_table_goes_to_the_clipboard_where_it_would_replace_other_code(lab):
    cell = "size = 1\n%twobytwo 537 61 29 413 --edit"
    page = lab.run(LOAD, cell)
    page.get_by_role("button", name="×10").click()
    keep(page, "Copied, since the cell holds other text")
    assert source(page) == cell
    assert clipboard(page).startswith("%%twobytwo --edit\n")
    assert "5370" in clipboard(page)


def test_even_a_space_typed_in_the_cell_since_it_ran_is_not_overwritten(lab):
    page = lab.run(LOAD, TABLE)
    page.get_by_role("button", name="×10").click()
    page.locator(".cm-content").nth(1).click()
    page.keyboard.press("Control+End")
    page.keyboard.press("Home")
    page.keyboard.type(" ")
    keep(page, "Copied")
    assert source(page) == TABLE.replace("Not,", " Not,")


def test_picks_are_kept_in_place_of_the_text_that_was_refused(lab):
    page = lab.run(LOAD, REFUSED)
    pick(page)
    keep(page, "Kept in the cell")
    lab.command("notebook:run-all-cells")
    expect(page.get_by_text("UsageError")).to_have_count(0)
    expect(page.locator(".jp-OutputArea .epimagic")).to_contain_text("2.29 times as high")
