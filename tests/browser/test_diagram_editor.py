"""A diagram's editor in a small window, worked from the keyboard."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.visits import LOAD
from tests.notebook.test_diagram_editor import BIRTHS

pytestmark = pytest.mark.exhaustive


def test_the_picture_follows_in_sight_of_the_ticks_and_keep_writes_the_cell(lab, tmp_path):
    page = lab.run(LOAD, BIRTHS, viewport={"width": 1024, "height": 768})
    editor = page.locator(".epimagic-live")
    tick, picture = editor.get_by_label("race", exact=True), editor.locator(".epimagic-plot img")
    tick.press("Space")
    expect(picture).to_have_attribute("alt", re.compile("adjusted for race"))
    editor.evaluate("view => view.scrollIntoView()")
    page.screenshot(path=tmp_path / "ticked.png")
    expect(tick).to_be_in_viewport()
    expect(picture).to_be_in_viewport(ratio=1)

    editor.get_by_label("From", exact=True).press("d")
    page.keyboard.press("Tab")
    page.keyboard.press("s")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(picture).to_have_attribute("alt", re.compile("from diet to weight, low,? and smoke"))
    editor.get_by_role("button", name="Keep").click()
    cell = page.locator(".jp-Cell .cm-content").nth(1)
    expect(cell).to_contain_text("--adjust-for race")
    expect(cell).to_contain_text("diet -> weight, low, smoke")
