"""What is typed in an editor stays, and the notebook's own keys still work."""

import pytest
from playwright.sync_api import expect

from tests.browser.visits import EDIT, LOAD

pytestmark = pytest.mark.exhaustive


def first_count(page):
    return page.get_by_role("spinbutton", name="Drug A, Side effects")


def test_the_wheel_leaves_a_count_alone(lab):
    page = lab.run(LOAD, EDIT)
    first_count(page).click()
    first_count(page).fill("45")
    page.mouse.wheel(0, 40)
    expect(first_count(page)).not_to_be_focused()
    expect(first_count(page)).to_have_value("45")


def test_a_paste_in_another_cell_leaves_the_table_alone(lab):
    page = lab.run(LOAD, EDIT, "")
    page.locator(".epimagic-results").click()
    page.locator(".jp-Cell").last.focus()
    paste = """cell => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", "1 2\\n3 4");
        const sent = { clipboardData, bubbles: true, cancelable: true };
        return cell.dispatchEvent(new ClipboardEvent("paste", sent));
    }"""
    assert page.locator(".jp-Cell").last.evaluate(paste), "The editor took the paste."
    expect(first_count(page)).to_have_value("11")


def test_saving_and_running_work_from_a_box(lab):
    page = lab.run(LOAD, EDIT, "", name="keys.ipynb")
    first_count(page).fill("81")
    expect(page.locator(".epimagic-results")).to_contain_text("3.60")
    first_count(page).press("Control+s")
    page.wait_for_function("!jupyterapp.shell.currentWidget.context.model.dirty")
    assert "3.60" in (lab.folder / "keys.ipynb").read_text()
    first_count(page).press("Shift+Enter")
    expect(page.locator(".jp-InputPrompt").nth(1)).to_have_text("[3]:")


def test_after_a_reload_the_editor_says_that_edits_are_not_saved(lab):
    page = lab.run(LOAD, EDIT)
    expect(first_count(page)).to_be_visible()
    expect(page.locator(".epimagic-reloaded")).to_have_count(0)
    lab.command("docmanager:save")
    page.reload()
    expect(page.locator(".epimagic-reloaded")).to_be_visible()
