"""On a projector, with the file browser open, what is changed and what follows are both in view."""

import pytest
from playwright.sync_api import expect

from tests.browser.visits import LOAD
from tests.samples import TABLED

pytestmark = pytest.mark.exhaustive

SCREENS = [{"width": 1024, "height": 768}, {"width": 1280, "height": 720}]
each_screen = pytest.mark.parametrize("screen", SCREENS, ids=lambda x: str(x["width"]))
ANSWER = ".epimagic-results p:has(b)"
LONG_COUNTS = [
    "%%twobytwo --edit\n,Developed heart disease,Stayed free of it\nSmokers,536,12345678\nNot,87,9",
    "%%crosstab --edit\n,None,Light,Moderate,Heavy,Very heavy,Unknown\n"
    "Cases,536,1204,88,123456,7,19\nControls,1536,904,188,23456,17,9",
    "%%rates --edit\n,Deaths,Person-years\nSmokers,630,142247.25\nNot,101,39220.5",
]
CLIPPED = """() => [...document.querySelectorAll(".epimagic-count input")]
    .filter((box) => box.scrollWidth > box.clientWidth).map((box) => box.value)"""


def opened(lab, cells, screen):
    page = lab.run(LOAD, *cells, viewport=screen)
    page.evaluate("jupyterapp.shell.expandLeft()")
    expect(page.locator(".epimagic-frame")).to_have_count(len(cells))
    return page, page.locator(".epimagic-frame").all()


def are_in_view_together(page, parts):
    window = page.locator(".jp-Notebook").bounding_box()
    boxes = [part.bounding_box() for part in parts]
    height = max(x["y"] + x["height"] for x in boxes) - min(x["y"] for x in boxes)
    right = max(x["x"] + x["width"] for x in boxes)
    return height <= window["height"] and right <= window["x"] + window["width"]


@each_screen
def test_the_counts_the_answer_and_the_usual_buttons(lab, screen):
    page, editors = opened(lab, [f"%{name} --edit" for name in TABLED], screen)
    for name, editor in zip(TABLED, editors, strict=True):
        buttons = [editor.get_by_role("button", name=x) for x in ("Undo", "Reset", "Keep", "Copy")]
        counts = editor.get_by_role("spinbutton").all()
        assert are_in_view_together(page, [*buttons, *counts, editor.locator(ANSWER).first]), name


@each_screen
def test_each_slider_and_the_plot_that_it_moves(lab, screen):
    cells = [
        "%power --baseline-risk 0.012 --risk 0.018 --power 0.8 --edit",
        "%bias 126 71 92 224 --exposure-sensitivity 0.94 --exposure-specificity 0.97 --edit",
    ]
    page, editors = opened(lab, cells, screen)
    for editor in editors:
        plot = editor.locator(".epimagic-plot img")
        expect(plot).to_be_visible()
        assert are_in_view_together(page, [*editor.get_by_role("slider").all(), plot])


@each_screen
def test_no_count_is_clipped_even_as_it_grows(lab, screen):
    page, editors = opened(lab, LONG_COUNTS, screen)
    assert page.evaluate(CLIPPED) == []
    box = editors[1].get_by_role("spinbutton").first
    box.click()
    box.press("End")
    box.press_sequentially("123456", delay=100)
    expect(editors[1]).to_contain_text("536,124,992")  # With the 1,536 under it.
    assert page.evaluate(CLIPPED) == []


@each_screen
def test_long_labels_give_way_to_the_figures_beside_them(lab, screen):
    cells = [
        "%%bias --edit --exposure-sensitivity 0.78\n,Breast cancer cases,Controls\n"
        "Smoked in pregnancy,215,668\nDid not smoke,1449,4296",
        "%%rates --edit --per 100000\n,Coronary disease,Person years\n"
        "Current hormone use,259,265203.5\nPast hormone use,337,185497\nNever used,662,358125",
        "%%twobytwo --edit\n,Heart attack,No heart attack\nLow dose aspirin,104,10933\nNo,189,845",
    ]
    page, _ = opened(lab, [*cells, *(f"%{name} --edit" for name in TABLED)], screen)
    hidden = "tables => tables.map((table) => table.scrollWidth - table.clientWidth)"
    assert set(page.locator(".epimagic-counts").evaluate_all(hidden)) == {0}


def test_the_options_unfold_in_a_narrow_window_and_stand_open_in_a_wide_one(lab):
    page, (editor,) = opened(lab, ["%twobytwo 537 61 29 413 --edit"], SCREENS[0])
    level, opener = editor.get_by_label("Level"), editor.get_by_role("button", name="Options")
    expect(level).to_be_hidden()
    opener.click()
    level.select_option("90%")
    expect(editor.locator(ANSWER).first).to_contain_text("90% interval")
    assert are_in_view_together(page, [opener, level, editor.locator(ANSWER).first])
    opener.click()
    page.set_viewport_size({"width": 1600, "height": 900})
    expect(level).to_be_visible()
    expect(opener).to_be_hidden()


def test_a_fold_stays_as_it_was_left(lab):
    page, (editor,) = opened(lab, ["%twobytwo 537 61 29 413 --edit"], SCREENS[0])
    for button, folds_open in (("Working", 1), ("Working", 0)):
        editor.get_by_text("How it was read").click()
        old = editor.locator("details").last.element_handle()
        editor.get_by_role("button", name=button).click()
        page.wait_for_function("fold => !fold.isConnected", arg=old)
        expect(editor.locator("details[open]")).to_have_count(folds_open)
