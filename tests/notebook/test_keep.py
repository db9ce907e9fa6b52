"""The text that Cell text shows and Keep offers. The page's side is tested in a browser."""

import html
import json
import re

import pytest

import epimagic
from tests.notebook.acting import click, control, kept, pages, paste, shown

TABLE = ",Ill,Well\nAte,537,61\nNot,29,413"
ROWS = {"ill": [1, 0, 1, 0, 0, 1, 0, 1] * 9, "ate": [1, 1, 1, 0, 0, 0] * 12, "age": [*range(72)]}


def offer(view):
    control(view, "Keep").click()
    (found,) = re.findall('data-offer="(.*?)"', "".join(pages(view)))
    return json.loads(html.unescape(found))


def test_an_option_alone_leaves_the_rest_of_the_cell_as_it_was_typed(run):
    view, _ = run(f"%%twobytwo --alternative less --name r --edit # week 3\n{TABLE}  # a note")
    control(view, "Level").value = "0.9"
    assert offer(view)["text"] == (
        f"%%twobytwo --alternative less --level 0.9 --name r --edit # week 3\n{TABLE}  # a note"
    )


def test_an_edited_table_keeps_the_flags_and_comments_of_its_cell(run):
    view, _ = run(f"%%twobytwo --name r --plot --edit\n# From the register\n{TABLE}  # in 1998")
    control(view, "Ate, Ill").value = "536"
    lines = offer(view)["text"].split("\n")
    assert lines[:3] == ["%%twobytwo --name r --plot --edit", "# From the register", "# in 1998"]
    assert run("\n".join(lines))[0].result.counts == ((536, 61), (29, 413))


def test_a_table_of_rows_stays_tied_to_them_until_a_count_is_changed(run, shell):
    shell.user_ns["rows"] = ROWS
    line = "%twobytwo rows --exposure ate --outcome ill"
    view, _ = run(f"{line} --edit")
    control(view, "Method").value = "score"
    assert offer(view)["text"] == f"{line} --method score --edit"
    control(view, "×10").click()
    assert f"\n# Edited from {line}\n" in offer(view)["text"]


def test_the_plot_that_is_chosen_is_kept(run):
    view, _ = run("%twobytwo 537 61 29 413 --plot --edit")
    control(view, "Plot").value = "icons"
    assert offer(view)["text"] == "%twobytwo 537 61 29 413 --plot icons --edit"
    control(view, "Plot").value = "none"
    assert offer(view)["text"] == "%twobytwo 537 61 29 413 --edit"


def test_a_plan_keeps_its_figures_as_they_were_typed(run):
    view, _ = run("%power --baseline-risk 0.012 --risk 1.8% --power 80 --edit")
    control(view, "Power").value = "87.5%"
    assert offer(view)["text"] == "%power --baseline-risk 0.012 --risk 1.8% --power 0.875 --edit"


def test_an_offer_may_replace_what_was_run_or_kept_before(run):
    view, _ = run("%twobytwo 537 61 29 413 --edit")
    control(view, "×10").click()
    first = offer(view)["text"]
    control(view, "Swap groups").click()
    assert offer(view)["replaces"] == ["%twobytwo 537 61 29 413 --edit", first]


def test_an_editor_that_no_magic_made_replaces_nothing():
    view = epimagic.edit(epimagic.twobytwo(TABLE))
    assert offer(view)["replaces"] == []
    view.close()


def test_keep_is_marked_while_there_is_something_to_keep(run):
    view, _ = run(f"%%twobytwo --edit\n{TABLE}")
    marks = []
    for name in ("×10", "Undo", "Redo", "Keep", "Undo"):
        control(view, name).click()
        marks.append(control(view, "Keep").button_style)
    assert marks == ["primary", "", "primary", "", "primary"]


def test_the_saved_copy_says_when_it_is_not_what_its_cell_gives(run):
    view, _ = run(f"%%twobytwo --edit\n{TABLE}")
    said = []
    for name in ("Keep", "×10", "Undo"):
        control(view, name).click()
        said.append("was edited" in view._live._saved_copy()["text/plain"])
    assert said == [False, True, False]


def test_an_invalid_table_is_not_kept(run):
    view, _ = run(f"%%twobytwo --edit\n{TABLE}")
    control(view, "Ate, Ill").value = "5x"
    control(view, "Keep").click()
    assert "Nothing was kept." in shown(view)
    assert "data-offer" not in "".join(pages(view))


def test_a_covariate_is_unticked_and_comes_back_with_undo(run, shell):
    shell.user_ns["rows"] = ROWS
    line = "%regress rows --exposure ate --outcome ill --adjust-for age --cut age=36 --edit"
    view, _ = run(line)
    control(view, "age").value = False
    assert offer(view)["text"] == (
        '%regress rows --exposure ate --outcome ill --where "age is not missing" --edit'
    )
    control(view, "Undo").click()
    assert control(view, "age").value
    assert offer(view)["text"] == line


def test_picks_are_kept_with_the_flags_of_the_cell(run, shell):
    from epimagic.notebook import lifetime

    run("%%twobytwo --name r --level 90\nDrug 7 11/20 x\nPlacebo 8 5/20 y")
    picker = [*lifetime._open][-1]._report.__self__
    click(picker, "11", "20")
    assert kept(picker).startswith("%%twobytwo --level 0.9 --name r\n")
    assert run(offer(picker)["text"])[0].counts == ((11, 9), (5, 15))


@pytest.mark.parametrize("label", ['"><script>', "$a$ & b"])
def test_labels_reach_the_cell_as_text(run, label):
    view, _ = run(f"%%twobytwo --edit\n{TABLE}")
    control(view, "Label of row 1").value = label
    assert run(offer(view)["text"])[0].result.labels[0] == (label, "Not")
    assert "<script>" not in "".join(pages(view))


@pytest.mark.parametrize("typed", ['"A  b"', """“"Mild" or 'not' ill”""", "'The \"A\" arm'"])
def test_a_value_is_written_so_that_it_reads_back(run, typed):
    view, _ = run(f"%%twobytwo --title {typed} --edit\n{TABLE}")
    assert offer(view)["text"].startswith(f"%%twobytwo --title {typed} --edit\n")


@pytest.mark.parametrize("left_out", ["age", "year", "sex"])
def test_a_scale_of_time_can_be_unticked(run, shell, left_out):
    people = range(80)
    shell.user_ns["rows"] = {
        "born": [f"{1920 + n % 17}-03-01" for n in people],
        "came": [f"{1970 + n % 7}-05-01" for n in people],
        "left": [f"{1979 + n % 11}-07-01" for n in people],
        "died": [int(n % 5 < 2) for n in people],
        "smoker": [n % 3 == 0 for n in people],
        "sex": ["FM"[n % 4 == 0] for n in people],
    }
    view, _ = run(
        "%regress rows --exposure smoker --outcome died --entry came --exit left --birth born "
        "--split age=50,55 --split year=1980 --adjust-for age,year,sex --edit"
    )
    control(view, left_out).value = False
    again, output = run(offer(view)["text"])
    assert again is not None, output.stderr
    assert again.result.rate_ratio().upper == pytest.approx(view.result.rate_ratio().upper)


@pytest.mark.parametrize(
    ("body", "comments"),
    [
        (f"#Source: Smith\n## Week 3\n{TABLE}", ["#Source: Smith", "## Week 3"]),
        (f"{TABLE}\n\t// checked", ["// checked"]),
        (",Ill,Well\nAte,537 (90%),61 (10%) # at lunch\nNot,29,413", ["# at lunch"]),
        (f"{TABLE}\nTotal,566,474\nSource: Smith, Lancet", ["# Source: Smith, Lancet"]),
        ("##      Ill Well\n## Ate  537   61\n## Not   29  413", []),
    ],
)
def test_remarks_outlast_the_table_that_they_stood_among(run, body, comments):
    view, _ = run(f"%%twobytwo --edit\n{body}")
    control(view, "Label of row 1").value = "Diners"
    text = offer(view)["text"]
    assert [line for line in text.split("\n") if line.startswith(("#", "/"))] == comments
    assert run(text)[0].result.counts == ((537, 61), (29, 413))


def test_rows_typed_in_the_cell_become_comments(run):
    view, _ = run(
        "%%twobytwo --exposure ate --outcome ill --edit\nate,ill\n1,1\n1,0\n0,1\n0,0\n0,0"
    )
    control(view, "×10").click()
    assert "\n# ate,ill\n# 1,1\n" in offer(view)["text"]
    assert run(offer(view)["text"])[0].result.counts == ((10, 10), (10, 20))


def test_comments_are_not_passed_off_as_those_of_a_pasted_table(run):
    view, _ = run(f"%%twobytwo --edit\n# The picnic\n{TABLE}")
    paste(view, ",Cured,Not cured\nDrug,11,9\nPlacebo,5,15")
    assert "table that this one replaced.\n# The picnic\n" in offer(view)["text"]


@pytest.mark.parametrize("name", ["twobytwo", "regress"])
def test_a_declared_design_holds_once_no_other_is_chosen(run, shell, name):
    shell.user_ns["study"] = epimagic.dataset(ROWS, design="case-control")
    line = f"%{name} study --exposure ate --outcome ill --design"
    view, _ = run(f"{line} cohort --edit")
    control(view, "Design").value = ""
    assert "Case-control" in shown(view)
    assert offer(view)["text"] == f"{line} case-control --edit"


@pytest.mark.parametrize("labels", [("Placebo", "Drug A"), ("Placebo", "Drug "), ("Old", "New")])
def test_the_reference_of_times_stays_when_it_is_renamed(run, labels):
    times = "{}: 1 2 4 8+ 11\n{}: 6 7+ 9 13 16+ 22"
    view, _ = run(f"%%survival --reference Drug --edit\n{times.format('Placebo', 'Drug')}")
    ratio = view.result.hazard_ratio().value
    control(view, "Times").value = times.format(*labels)
    assert view.result.hazard_ratio().value == ratio > 1
    assert run(offer(view)["text"])[0].result.hazard_ratio().value == ratio


@pytest.mark.parametrize("is_transposed", [False, True])
@pytest.mark.parametrize("option", ["reference", "event"])
@pytest.mark.parametrize("box", ["Label of row 2", "Label of column 2"])
def test_an_option_follows_the_level_of_its_own_variable(run, option, box, is_transposed):
    table = ",Yes,No\nHeavy,31,9\nNo,12,40\nLight,17,21"
    if is_transposed:
        table = ",Heavy,No,Light\nYes,31,12,17\nNo,9,40,21"
    view, _ = run(f"%%crosstab --{option} No --edit\n{table}")
    control(view, box).value = "Other"
    is_of_groups = ("row" in box) != is_transposed
    follows = is_of_groups == (option == "reference")
    assert "No results" not in shown(view)
    assert f"--{option} {'Other' if follows else 'No'}" in offer(view)["text"]


def test_a_covariate_is_unticked_whatever_its_letter_case(run, shell):
    shell.user_ns["rows"] = ROWS
    view, _ = run("%regress rows --exposure ate --outcome ill --adjust-for Age --cut AGE=36 --edit")
    control(view, "age").value = False
    assert run(offer(view)["text"])[0].result.odds_ratio() == view.result.odds_ratio()


def test_a_dataset_keeps_its_flags_and_its_comment(run, shell):
    shell.user_ns["rows"] = ROWS
    view, _ = run("%dataset rows --edit --name d # from the clinic")
    control(view, "Design").value = "trial"
    assert offer(view)["text"] == "%%dataset rows --name d --design trial --edit # from the clinic"


def test_a_table_that_was_turned_against_its_labels_says_so_in_its_cell(run):
    view, _ = run("%%twobytwo --edit\n,Cases,Controls\nSmoked,647,622\nNever smoked,2,27")
    control(view, "Transpose").click()
    assert "may mean nothing" in offer(view)["text"]
    control(view, "Transpose").click()
    assert "may mean nothing" not in offer(view)["text"]


def test_several_conditions_are_applied_in_turn_and_kept(run, shell):
    shell.user_ns["rows"] = ROWS
    conditions = '--where "Children: age >= 18" --where "age < 60"'
    line = f"%regress rows --exposure ate --outcome ill {conditions}"
    view, _ = run(f"{line} --adjust-for age --edit")
    assert "Children 18 54 Does not meet “age &lt; 60” 12 42" in shown(view)
    control(view, "age").value = False
    assert offer(view)["text"] == f'{line} --where "age is not missing" --edit'
