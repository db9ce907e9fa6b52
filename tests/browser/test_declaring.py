"""Declaring what columns mean by clicking, in real JupyterLab."""

import pytest
from playwright.sync_api import expect

from tests.browser.visits import LOAD

ROWS = "arm,status\n" + "1,0\n1,0\n1,1\n2,0\n2,1\n2,1\n" * 7


@pytest.mark.exhaustive
def test_labels_typed_from_the_keyboard_reach_an_analysis(lab):
    analysis = "%regress d --exposure arm --outcome status"
    page = lab.run(LOAD, f"%%dataset --edit --name d\n{ROWS}", analysis)
    page.get_by_label("Label of 1").fill("Open")
    page.keyboard.press("Enter")
    page.get_by_label("Label of 2").fill("Keyhole")
    page.keyboard.press("Tab")
    page.keyboard.press("Space")
    keep = page.locator(".epimagic-live .epimagic-keep")
    expect(keep).to_contain_text("reference arm: Keyhole")
    page.get_by_label("Column").focus()
    for key in ("s", "a", "ArrowDown"):
        page.keyboard.press(key)
    expect(page.locator(".jp-Cell")).to_have_count(3)
    page.get_by_label("0 is the event").check()
    expect(keep).to_contain_text("event status: 0")
    page.get_by_text(analysis).click()
    lab.command("notebook:run-cell")
    expect(page.get_by_text("as high for Open as for Keyhole")).to_contain_text("4.00 times")
