"""Practice mode in JupyterLab, where focus, double clicks and saving are real."""

import pytest
from playwright.sync_api import expect

from tests.browser.visits import LOAD, PRACTICE

pytestmark = pytest.mark.exhaustive


def begin(lab, **more):
    view = lab.run(LOAD, PRACTICE, **more).locator(".epimagic-live")
    return view, view.get_by_label("Your answer")


def button(view, name):
    return view.get_by_role("button", name=name, exact=True)


def test_only_enter_or_check_submits_and_a_double_click_acts_once(lab):
    view, box = begin(lab)
    box.fill("0.9")
    view.get_by_text("Work out the risk for Drug A").click()
    box.fill("0.55")
    button(view, "Hint").dblclick(delay=60)
    expect(view.get_by_role("status")).to_contain_text("n₁")
    expect(box).to_have_value("0.55")
    box.press("Enter")
    expect(view).to_contain_text("2 of 6")
    box.fill("0.25")
    button(view, "Skip").dblclick(delay=60)
    expect(view).to_contain_text("3 of 6")
    expect(box).to_have_value("")
    box.fill("0.3")
    button(view, "Check").dblclick(delay=60)
    for number in (4, 5, 6):
        expect(view).to_contain_text(f"{number} of 6")
        button(view, "Skip").click()
    expect(view).to_contain_text("You got 2 of 6 at the first try. You skipped")


def test_new_numbers_ask_before_they_wipe_an_attempt(lab):
    view, box = begin(lab)
    warning = view.get_by_text("will wipe your answers")
    box.fill("0.55")
    box.press("Enter")
    expect(view).to_contain_text("2 of 6")
    expect(warning).to_be_hidden()
    button(view, "New numbers").dblclick(delay=60)
    button(view, "Keep my answers").click()
    expect(warning).to_be_hidden()
    expect(view).to_contain_text("2 of 6")
    button(view, "New numbers").click()
    button(view, "Start again").click()
    expect(view).to_contain_text("Invented")
    expect(view).to_contain_text("1 of 6")


def test_answers_and_score_outlive_the_kernel(lab):
    view, box = begin(lab, name="answered.ipynb")
    for text, said in (("11/9", "That is the odds"), ("55%", "Right.")):
        box.fill(text)
        box.press("Enter")
        expect(view.get_by_role("status")).to_contain_text(said)
    expect(lab.page.locator(".epimagic-saved")).to_contain_text("55% (right)")
    lab.command("docmanager:save")
    page = lab.open("answered.ipynb")
    expect(page.get_by_text("You answered 11/9 (wrong), then 55% (right).")).to_be_visible()
    expect(page.get_by_text("and 1 more after trying again. One try failed.")).to_be_visible()
