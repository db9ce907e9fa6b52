"""An editor shows what the plain magic does, until the user changes something."""

import pytest
from playwright.sync_api import expect

from tests.browser.visits import LOAD
from tests.models.cohort import COHORT

pytestmark = pytest.mark.exhaustive

TABLE = ",Ill,Well\nAte,537,61\nNot,29,413"
ROWS = """rows = {
    "ill": [int(n % 7 < 3) for n in range(97)],
    "ate": [int(n % 5 < 2) for n in range(97)],
    "age": [20 + n * 0.37 for n in range(97)],
}"""
CELLS = {
    "twobytwo": f"--level 0.937\n{TABLE}",
    "paired": "\n,Yes,No\nYes,37,13\nNo,29,113",
    "diagnostic": "--prevalence 0.0137\n,Ill,Well\nPositive,537,61\nNegative,29,413",
    "rates": "\n,Deaths,Person-years\nSmokers,63,14224.257\nNot,17,3922.125",
    "crosstab": "--scores 0,1.37,4.125\n,Ill,Well\nLow,7,61\nMiddle,29,41\nHigh,37,13",
    "stratified": "\n,,Ill,Well\nYoung,Ate,37,61\nYoung,Not,29,113\nOld,Ate,53,17\nOld,Not,31,43",
    "agreement": "\n,Mild,Bad\nMild,37,13\nBad,9,113",
    "goodness_of_fit": "--expected 0.137,0.863\nRed,17\nBlue,93",
    "proportion": "\n13 of 407",
    "standardize": "--standard 0.3725,0.6275\n,Deaths,Population\n0-39,7,1013.5\n40+,31,517",
    "compare": "\n,Ate ill,Ate well,Not ill,Not well\nHam,29,17,17,12\nEgg,43,11,3,18",
    "bias": f"--outcome-specificity 0.996 --outcome-sensitivity 0.9137\n{TABLE}",
    "survival": "--at 7.25\nDrug: 6.125 7+ 9.5 13 16+\nPlacebo: 1.37 2 4 8+ 11",
    "epicurve": "\n2024-05-28 2\n2024-05-29 7\n2024-06-11 3",
    "regress": "rows --exposure ate --outcome ill --adjust-for age",
    "describe": "rows --by ate",
    "power": "--baseline-risk 0.0123 --risk 0.0187 --power 0.813 --ratio 1.37 --alpha 0.047",
}


def test_every_editor_opens_with_the_result_of_its_plain_magic(lab):
    cells, names = [], []
    for name, rest in CELLS.items():
        line, _, body = rest.partition("\n")
        names.append(f"({name}_plain, {name}_edited)")
        cells += [f"%%{name} {line} --name {name}_plain;\n{body}"]
        cells += [f"%%{name} {line} --name {name}_edited --edit\n{body}"]
    check = f"print('alike:', sum(repr(a) == repr(b) for a, b in [{', '.join(names)}]))"
    page = lab.run(LOAD, ROWS, *cells, check)
    expect(page.locator(".epimagic-frame")).to_have_count(len(CELLS), timeout=120_000)
    page.locator(".jp-OutputArea").last.get_by_text("alike: ").wait_for()
    page.wait_for_timeout(1000)  # Any value that the page sends back has come by then.
    page.locator(".cm-content").last.click()
    page.keyboard.press("Control+End")
    page.keyboard.type("; print('again')")
    page.keyboard.press("Control+Enter")
    expect(page.locator(".jp-OutputArea").last).to_have_text(f"alike: {len(CELLS)} again")
    expect(page.get_by_role("button", name="Undo", disabled=False)).to_have_count(0)


def test_columns_renamed_cases_and_controls_give_an_odds_ratio(lab):
    page = lab.run(LOAD, f"%%twobytwo --edit\n{TABLE}")
    page.get_by_label("Label of column 1").fill("Cases")
    page.get_by_label("Label of column 2").fill("Controls")
    expect(page.locator(".epimagic-heading")).to_contain_text("Case-control")
    expect(page.locator(".epimagic-results")).to_contain_text("125.37")  # 537×413 over 61×29.
    expect(page.locator(".epimagic-results")).not_to_contain_text("Risk ratio")


def test_a_reference_can_be_renamed_and_removed(lab):
    table = ",Ill,Well\nLow,7,61\nMiddle,29,41\nHigh,37,13"
    page = lab.run(LOAD, f"%%crosstab --reference High --edit\n{table}")
    heading = page.locator(".epimagic-heading")
    page.get_by_label("Label of row 3").fill("Top")
    expect(heading).to_contain_text("compared with Top")
    page.get_by_label("To remove").select_option("row Top")
    page.get_by_role("button", name="Remove").click()
    expect(heading).to_contain_text("138 people")
    expect(page.locator(".epimagic-results")).not_to_contain_text("No results")


def test_rates_keep_their_reference_as_a_group_comes_and_goes(lab):
    page = lab.run(LOAD, "%%rates --edit\n,Deaths,Person-years\nMiners,63,1400\nClerks,17,3900")
    heading, results = page.locator(".epimagic-heading"), page.locator(".epimagic-results")
    page.get_by_role("button", name="Add group").click()
    page.get_by_role("spinbutton", name="Group 3, Person-years").fill("700")
    page.get_by_role("spinbutton", name="Group 3, Deaths").fill("9")
    expect(results).to_contain_text("2.95")  # 9/700 over 17/3900.
    page.get_by_role("button", name="Remove").click()
    expect(heading).to_contain_text("Miners compared with Clerks")
    expect(results).to_contain_text("10.32")  # 63/1400 over 17/3900.


def test_numbers_picked_under_total_are_the_sizes_of_their_groups(lab):
    text = "Study Events Total Events Total Weight\nAyr 1 40 2 36 3.1%\nEly 9 135 23 135 18%"
    page = lab.run(LOAD, "%stratified --edit")
    page.locator(".epimagic-heading").click()
    paste = """(heading, text) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", text);
        const sent = { clipboardData, bubbles: true, cancelable: true };
        heading.dispatchEvent(new ClipboardEvent("paste", sent));
    }"""
    page.locator(".epimagic-heading").evaluate(paste, text)
    expect(page.locator(".epimagic-heading")).to_contain_text("346 people")
    page.get_by_role("button", name="Pick from the text").click()
    picker = page.locator(".epimagic-picker")
    for number in ("1", "40", "2", "36"):
        picker.get_by_role("button", name=number, exact=True).click()
    page.get_by_role("button", name="Use this table").click()
    counts = page.locator(".epimagic-count input")
    for box, count in zip(counts.all()[:4], ("1", "39", "2", "34"), strict=True):
        expect(box).to_have_value(count)


def test_a_cox_models_editor_follows_the_keyboard_and_draws_its_curves(lab, tmp_path):
    COHORT.to_csv(path := tmp_path / "cohort.csv", index=False)
    flags = '--model cox --time "exit - entry" --outcome died --exposure smoker --adjust-for age'
    page = lab.run(LOAD, f"%regress {path} {flags} --edit")
    results = page.locator(".epimagic-live")
    expect(results).to_contain_text("3.38 times")  # R's coxph.
    page.get_by_label("Plot").select_option("survival")
    expect(results.get_by_alt_text("Adjusted survival").first).to_be_visible()
    page.get_by_label("age", exact=True).press("Space")
    expect(results).to_contain_text("With no adjustment")
    expect(results.get_by_alt_text("Fitted survival").first).to_be_visible()
