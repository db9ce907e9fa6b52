"""The magic and the editors in real JupyterLab."""

import re
import subprocess
import sys

import nbformat
import pytest
from playwright.sync_api import expect

import epimagic
from tests.browser import harness
from tests.browser.visits import EDIT, LOAD, PRACTICE, practise
from tests.models.studies import EVANS
from tests.samples import DRUGS_TEXT


def row(scope, name):
    return scope.get_by_role("row").filter(has_text=name)


@pytest.mark.exhaustive
def test_the_first_minute_fits_a_laptop(lab):
    page = lab.run(LOAD, f"%%twobytwo --plot\n{DRUGS_TEXT}", "%twobytwo 1 2 3")
    expect(row(page, "Risk ratio")).to_contain_text("2.200.93 to 5.18")
    expect(page.get_by_text("0.6846", exact=True)).to_be_hidden()
    result, plot = (
        page.locator(".epimagic").first.bounding_box(),
        page.get_by_alt_text("Forest plot").bounding_box(),
    )
    assert result["height"] < 500
    assert result["y"] < plot["y"]
    page.get_by_text("The working").click()
    expect(page.get_by_text("0.6846", exact=True)).to_be_visible()
    expect(page.get_by_text(re.compile("^UsageError: .*3 column"))).to_be_visible()


@pytest.mark.exhaustive
def test_a_sas_listing_and_a_journal_row(lab):
    listing = """The FREQ Procedure

Table of arm by rash

arm       rash

Frequency|
Row Pct  |no      |yes     |  Total
---------+--------+--------+
placebo  |     15 |      5 |     20
         |  75.00 |  25.00 |
---------+--------+--------+
vaccine  |      9 |     11 |     20
         |  45.00 |  55.00 |
---------+--------+--------+
Total          24       16       40"""
    journal = "Event\tVaccine (N=20)\tPlacebo (N=20)\tP\nRash, n (%)\t11 (55.0)†\t5 (25.0)\t0.053"
    page = lab.run(LOAD, f"%%twobytwo\n{listing}", f"%%twobytwo\n{journal}")
    expect(row(page, "Risk ratio")).to_contain_text(["2.200.93 to 5.18"] * 2)


@pytest.mark.exhaustive
def test_from_a_file_to_the_culprit_and_its_editor(lab):
    rows = ["1,1,1"] * 8 + ["0,1,1"] * 4 + ["1,0,0"] * 6 + ["0,0,0"] * 6 + ["1,0,1", "0,1,0"] * 2
    (lab.folder / "supper.csv").write_text("\n".join(["ham,egg,ill", *rows]))
    page = lab.run(LOAD, "%compare supper.csv --outcome ill --edit")
    editor = page.locator(".epimagic-live")
    expect(editor).to_contain_text("egg has the highest")
    editor.get_by_role("spinbutton", name="ham, Unexposed, 0").fill("600")
    expect(editor).to_contain_text("94.38 times as high")  # (10/16)/(4/604)
    expect(editor.get_by_role("spinbutton", name="ham, Unexposed, 0")).to_have_value("600")


@pytest.mark.exhaustive
def test_an_untrusted_notebook_keeps_the_look_and_labels_stay_text(lab):
    result = epimagic.twobytwo("A,Yes,No\n$5 or $10,11,9\n<script>\\(x\\),5,15")
    output = nbformat.v4.new_output("display_data", {"text/html": result.to_html()})
    cells = [nbformat.v4.new_code_cell("", outputs=[output]), nbformat.v4.new_markdown_cell("$x$")]
    notebook = nbformat.v4.new_notebook(cells=cells)
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, lab.folder / "untrusted.ipynb")
    page = lab.open("untrusted.ipynb")
    expect(page.locator("mjx-container")).to_have_count(1)  # Only the Markdown cell's.
    expect(row(page, "$5 or $10")).to_contain_text("55.0%")
    expect(row(page, "<script>\\(x\\)")).to_contain_text("25.0%")
    expect(page.locator(".epimagic thead").first).to_have_css("border-bottom-width", "1px")
    assert not page.evaluate("jupyterapp.shell.currentWidget.model.cells.get(0).trusted")


@pytest.mark.exhaustive
def test_typing_arrows_and_the_invalid_state(lab):
    page = lab.run(LOAD, EDIT, "%twobytwo 1 2 3 4 --edit")
    first, second = page.locator(".epimagic-live").nth(0), page.locator(".epimagic-live").nth(1)
    box = first.get_by_role("spinbutton", name="Drug A, Side effects")
    box.click()
    place = box.bounding_box()
    box.fill("")
    expect(first.get_by_role("alert")).to_contain_text("A count is missing")
    expect(first).not_to_contain_text("2.20")
    expect(first.get_by_alt_text("Forest plot")).to_be_hidden()
    box.press_sequentially("-4")
    expect(first.get_by_role("alert")).to_contain_text("“-4”")
    expect(box).to_have_value("-4")
    box.fill("")
    box.press_sequentially("200712")
    expect(first).to_contain_text("200,721")
    box.fill("11")
    for _ in range(70):
        page.keyboard.down("ArrowUp")
    page.keyboard.up("ArrowUp")
    expect(row(first, "Risk ratio")).to_contain_text("3.60")  # 81/90 over 5/20.
    expect(first.get_by_alt_text("Risk ratio 3.60")).to_be_visible()
    expect(box).to_have_value("81")
    expect(box).to_be_focused()
    assert box.bounding_box() == place
    expect(row(second, "Odds ratio")).to_contain_text("0.67")
    for name in ("Drug A, None", "Drug B, Side effects", "Drug B, None"):
        page.keyboard.press("Tab")
        expect(first.get_by_label(name, exact=True)).to_be_focused()
    page.keyboard.press("Tab")
    expect(first.get_by_role("button", name="×10")).to_be_focused()


@pytest.mark.exhaustive
def test_running_a_cell_again_replaces_its_editor(lab):
    page = lab.run(
        LOAD, EDIT, EDIT, "from epimagic.notebook import lifetime\nf'{len(lifetime._open)} open'"
    )
    lab.command("notebook:run-all-cells")
    expect(page.locator(".jp-OutputPrompt").last).to_have_text("[8]:")
    expect(page.locator(".jp-OutputArea-output").last).to_have_text("'2 open'")


@pytest.mark.exhaustive
def test_edits_survive_saving_reopening_and_export(lab):
    page = lab.run(LOAD, EDIT, name="saved.ipynb")
    page.get_by_label("Drug A, Side effects").fill("81")
    saved = page.locator("[class^=epimagic-saved]")
    expect(saved).to_contain_text("90.0%")
    expect(saved).to_be_hidden()
    lab.command("docmanager:save")
    page = lab.open("saved.ipynb")  # The kernel that held the widgets is gone.
    expect(row(page, "Drug A")).to_contain_text("8199090.0%")
    expect(page.get_by_text("model not found")).to_be_attached()
    expect(page.get_by_text("model not found")).to_be_hidden()
    expect(row(page, "Risk ratio")).to_contain_text("3.60")
    command = [
        sys.executable,
        "-m",
        "nbconvert",
        "--to",
        "html",
        "--stdout",
        lab.folder / "saved.ipynb",
    ]
    assert "3.60" in subprocess.check_output(command, encoding="utf-8")


@pytest.mark.parametrize(
    ("name", "box", "typed", "expected"),
    [
        ("paired", "Yes, No", "20", "Matched odds ratio4.00"),
        ("stratified", "Small, Open, Failure", "3", "Small+9.8"),
        ("crosstab", "Cases, Heavy", "37", "Odds ratio, Heavy4.59"),
        ("goodness_of_fit", "Winter", "26", "χ² = 4.00"),
        ("rates", "Exposed, Person-years", "19017.5", "Rate ratio2.73"),
        ("proportion", "Not cured", "7", "13 of 20 is 65.0%"),
        ("agreement", "Mild, Mild", "135", "agreed on 80.0%"),
        ("standardize", "35-44, Deaths", "132", "730 events"),
        ("diagnostic", "Test -, Disease", "330", "Sensitivity67.0%"),
    ],
)
@pytest.mark.exhaustive
def test_each_editor(lab, name, box, typed, expected):
    editor = lab.run(LOAD, f"%{name} --edit --plot").locator(".epimagic-live")
    editor.get_by_label(box, exact=True).fill(typed)
    expect(editor).to_contain_text(expected)
    expect(editor.locator(".epimagic-plot img")).to_be_visible()


@pytest.mark.exhaustive
def test_the_sliders_and_their_sentence_agree(lab):
    view = lab.run("import epimagic\nepimagic.explore_odds_ratio(3, 0.2)").locator(".epimagic-live")
    odds_ratio, risk_ratio = (view.get_by_role("textbox", name=x) for x in ("Odds", "Risk ratio"))
    expect(risk_ratio).to_have_value("2.142857")
    risk_ratio.fill("2.5")
    risk_ratio.press("Enter")
    expect(view).to_contain_text("An odds ratio of 4.00 takes a risk of 20.0% to 50.0%")
    expect(odds_ratio).to_have_value("4")


@pytest.mark.exhaustive
def test_voila(browser, tmp_path):
    harness.write_notebook(tmp_path / "app.ipynb", [LOAD, EDIT])
    with harness.server(tmp_path, "voila", "app.ipynb", "--Voila.ip=127.0.0.1") as address:
        page = browser.new_page()
        page.goto(address)
        page.get_by_role("spinbutton", name="Drug A, Side effects").fill("81")
        expect(row(page, "Risk ratio")).to_contain_text("3.60")
        expect(page.get_by_role("img", name="Risk ratio 3.60")).to_be_visible()
        page.close()


def test_a_student_practises(lab):
    practise(lab.run(LOAD, PRACTICE))


@pytest.mark.exhaustive
def test_from_a_data_file_through_a_dataset_to_a_table(lab):
    people = ["1,1,"] * 11 + ["1,,"] * 9 + ["0,,1"] * 5 + ["0,,"] * 15 + ["9,1,1"]
    (lab.folder / "dinner guests.csv").write_text("\n".join(["veal,belly cramps,fever", *people]))
    page = lab.run(
        LOAD,
        '%%dataset "dinner guests.csv" --missing 9 --name d\n'
        "case = fill(`belly cramps`, 0) = 1 or fill(fever, 0) = 1",
        "%twobytwo d --exposure veal --outcome case",
        '%twobytwo d --exposure "veal + fevr" --outcome case',
    )
    expect(row(page, "Risk ratio")).to_contain_text("2.200.93 to 5.18")
    expect(row(page, "= fill(`belly cramps`")).to_contain_text("no (24), yes (17)")
    expect(page.locator(".jp-OutputArea-output").last).to_contain_text("Did you mean “fever”")


@pytest.mark.exhaustive
def test_a_tick_moves_a_model_and_a_slider_a_corrected_ratio(lab):
    EVANS.to_csv(lab.folder / "evans.csv", index=False)
    page = lab.run(
        LOAD,
        "%regress evans.csv --exposure HTN --count CHD,well --adjust-for SMK --edit",
        "%bias 126 71 / 92 224 --design case-control --edit",
    )
    model, bias = (page.locator(".epimagic-results").nth(n) for n in (0, 1))
    expect(model).to_contain_text("the odds were 2.39 times as high for HTN")
    page.get_by_role("checkbox", name="SMK").uncheck()
    expect(model).to_contain_text("With no adjustment, the odds were 2.36 times as high for HTN")
    expect(bias).to_contain_text("No bias is assumed")
    page.get_by_role("slider").first.press("ArrowLeft")
    expect(bias).to_contain_text("the odds ratio is 4.37")  # 126/0.99 and 71/0.99 are exposed.


@pytest.mark.exhaustive
def test_a_curve_follows_its_times_and_turns_light_on_dark_with_the_theme(lab):
    page = lab.run(LOAD, "%%survival --edit\nDrug: 6 6+ 7\nPlacebo: 1 2 9")
    page.get_by_label("Times").fill("Drug: 6 6+ 7 12\nPlacebo: 1 2 9")
    expect(page.locator(".epimagic-heading")).to_contain_text("7 people, 6 events")
    picture = page.locator(".epimagic-live").get_by_alt_text("Kaplan-Meier curves")
    expect(picture).to_have_css("filter", "none")
    lab.command("apputils:change-theme", theme="JupyterLab Dark")
    try:
        expect(picture).to_have_css("filter", re.compile("invert"))
    finally:
        lab.command("apputils:change-theme", theme="JupyterLab Light")
