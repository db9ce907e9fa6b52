"""Copying and pasting with a real clipboard, and the picker, in real JupyterLab."""

import functools
import http.server
import threading

import pytest
from playwright.sync_api import expect

from tests.browser import visits
from tests.browser.visits import LOAD
from tests.pasting.texts import TRIALS
from tests.samples import DRUGS_TEXT

EDIT = f"%%twobytwo --edit\n{DRUGS_TEXT}"
ARTICLE = """<!doctype html><meta charset="utf-8"><title>A trial</title>
<style>td, th {padding: 4px; border-bottom: 1px solid} .sort {display: none}</style>
<table><caption>Table 2. Outcomes at 28 days</caption>
<thead><tr><th rowspan="2">Outcome</th><th colspan="2">Vaccine<br>(n = 200)</th>
<th colspan="2">Placebo<br>(n = 190)</th><th rowspan="2"><i>P</i> value</th></tr>
<tr><th>No.</th><th>%</th><th>No.</th><th>%</th></tr></thead>
<tbody><tr><td>Fever<sup><a href="#a">a</a></sup></td><td>22<sup>1</sup></td><td>11.0</td>
<td><span class="sort">0</span>38</td><td>20.0</td><td>0.014</td></tr></tbody></table>"""


@pytest.fixture
def article(tmp_path):
    (tmp_path / "index.html").write_text(ARTICLE, "utf-8")
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


def values(editor):
    return [box.input_value() for box in editor.locator(".epimagic-count input").all()]


def copy_text(page, text):
    """Put text on the clipboard as a user would, by selecting it and pressing the keys."""
    other = page.context.browser.new_page()
    other.set_content("<textarea></textarea>")
    other.locator("textarea").fill(text)
    other.keyboard.press("Control+a")
    other.keyboard.press("Control+c")
    other.close()


@pytest.mark.exhaustive
def test_a_journal_table_is_copied_and_pasted(lab, article):
    source = lab.browser.new_page()
    source.goto(article)
    source.keyboard.press("Control+a")
    source.keyboard.press("Control+c")
    source.close()
    page = lab.run(LOAD, EDIT)
    editor = page.locator(".epimagic-live")
    editor.get_by_text("The risk was").click()
    page.keyboard.press("Control+v")
    expect(editor).to_contain_text("Fever: Vaccine compared with Placebo")
    assert values(editor) == ["22", "178", "38", "152"]
    expect(editor).not_to_contain_text("Check the input")
    expect(page.locator(".jp-Cell")).to_have_count(2)


@pytest.mark.exhaustive
def test_the_editor_behaves_like_a_spreadsheet(lab):
    page = lab.run(LOAD, EDIT)
    editor = page.locator(".epimagic-live")
    first = editor.get_by_label("Drug A, Side effects")
    copy_text(page, "20\t80\n10\t90\n")
    first.click()
    page.keyboard.press("Control+v")
    expect(editor).to_contain_text("2.00 times as high")
    assert values(editor) == ["20", "80", "10", "90"]
    page.keyboard.press("Control+z")
    expect(editor).to_contain_text("2.20 times as high")
    assert values(editor) == ["11", "9", "5", "15"]

    copy_text(page, "12 (55%)")
    page.keyboard.press("Control+v")
    expect(first).to_have_value("12")

    first.fill("")
    for count, key in (("30", "Tab"), ("70", "Enter"), ("10", "Tab"), ("90", "Enter")):
        page.keyboard.type(count)
        page.keyboard.press(key)
    expect(editor).to_contain_text("3.00 times as high")
    expect(editor).to_contain_text("Drug A compared with Drug B")
    expect(first).to_be_focused()

    first.fill("")
    page.keyboard.type("30 (5%)")
    expect(first).to_have_value("30 (5%)")
    expect(editor).to_contain_text("3.00 times as high")


@pytest.mark.exhaustive
def test_copy_gives_a_table_to_another_page(lab):
    page = lab.run(LOAD, EDIT)
    page.locator(".epimagic-live").get_by_role("button", name="Copy").click()
    expect(page.get_by_text("Copied.")).to_be_visible()
    document = lab.browser.new_page()
    document.set_content("<div contenteditable></div>")
    document.locator("div").click()
    document.keyboard.press("Control+v")
    cells = document.get_by_role("row").filter(has_text="Risk ratio").get_by_role("cell")
    expect(cells).to_have_text(["Risk ratio", "2.20", "0.93 to 5.18", "Wald (Katz)"])
    document.close()


def test_a_refused_table_is_solved_in_four_clicks(lab):
    visits.pick(lab.run(LOAD, visits.REFUSED))


@pytest.mark.exhaustive
def test_thirteen_trials_are_picked_from_the_keyboard(lab):
    page = lab.run(LOAD, f"%%stratified --method reml\n{TRIALS}")
    picker = page.locator(".epimagic-picker")
    picker.get_by_role("button", name="Undo").focus()
    keys = "Tab ArrowDown ArrowRight ArrowRight" + " Enter ArrowRight" * 4
    for key in keys.split():
        page.keyboard.press(key)
    # metafor gives exp(−0.7145) for these trials.
    expect(picker).to_contain_text("0.49 times the risk (95% interval 0.34 to 0.70)")
    expect(picker).to_contain_text("in 13 trials")
    expect(page.locator(".jp-Cell")).to_have_count(2)


@pytest.mark.exhaustive
def test_thirteen_trials_are_pasted_into_the_editor_and_picked(lab):
    page = lab.run(LOAD, "%stratified --edit")
    editor = page.locator(".epimagic-live")
    copy_text(page, TRIALS)
    editor.locator(".epimagic-count input").first.click()
    page.keyboard.press("Control+v")
    for number in ("4", "119", "11", "128"):
        editor.get_by_role("button", name=number, exact=True).first.click()
    editor.get_by_role("button", name="Use this table").click()
    expect(editor.locator(".epimagic-count input")).to_have_count(52)
    expect(editor).to_contain_text("0.64 times the risk")  # metafor's rma.mh gives 0.6353.


@pytest.mark.exhaustive
def test_columns_are_chosen_from_lists(lab):
    people = ["1,1"] * 11 + ["1,0"] * 9 + ["0,1"] * 5 + ["0,0"] * 15
    (lab.folder / "lunch.csv").write_text("\n".join(["veal,ill", *people]))
    view = lab.run(LOAD, "%twobytwo lunch.csv --edit").locator(".epimagic-live")
    view.get_by_label("Exposure").select_option(index=1)
    view.get_by_label("Outcome").select_option(index=2)
    expect(view).to_contain_text("2.20 times as high")
    expect(view).to_contain_text("%twobytwo lunch.csv --exposure veal --outcome ill --edit")
