"""Ticking covariates, and sliding assumptions."""

import random

import pytest

import epimagic
from tests.models.cohort import COHORT
from tests.notebook.acting import control, kept, parts, shown
from tests.samples import figures

DICE = random.Random(0)
ROWS = {name: DICE.choices((0, 1), k=200) for name in ("ill", "smoker", "male")}
ROWS["age"] = [None] * 20 + [DICE.gauss(50 + 5 * x, 9) for x in ROWS["smoker"][20:]]
NAMED = {"exposure": "smoker", "outcome": "ill"}
TABLE = "126 71 / 92 224"


@pytest.fixture
def editor(shell, run):
    shell.user_ns["rows"] = ROWS
    line = "%regress rows --exposure smoker --outcome ill --adjust-for age,male --name r --edit"
    return run(line)[0]


def test_unticking_a_covariate_moves_the_estimate_on_the_same_rows(editor, shell):
    control(editor, "age").value = False
    expected = epimagic.regress(ROWS, **NAMED, adjust_for="male", where="age is not missing")
    assert shell.user_ns["r"].odds_ratio().value == pytest.approx(expected.odds_ratio().value)
    assert "Adjusted for male," in shown(editor)
    assert "180 people" in shown(editor)


def test_with_nothing_ticked_it_is_the_crude_ratio(editor):
    crude = editor.result.crude.odds_ratio()
    control(editor, "age").value = control(editor, "male").value = False
    assert editor.result.odds_ratio() == crude
    assert "With no adjustment" in shown(editor)


def test_the_method_can_be_chosen(editor):
    control(editor, "Method").value = "firth"
    assert editor.result.odds_ratio().method == "firth"


def test_cell_text_gives_flags_that_repeat_the_result(editor, run):
    control(editor, "Method").value = "firth"
    control(editor, "Cell text").value = True
    control(editor, "age").value = False
    again, _ = run(kept(editor).replace(" --edit", ""))
    assert again.odds_ratio().upper == pytest.approx(editor.result.odds_ratio().upper)


def test_a_space_may_follow_a_comma(editor, run):
    again, _ = run("%regress rows --exposure smoker --adjust-for age, male --outcome ill")
    assert again.odds_ratio() == editor.result.odds_ratio()


def test_a_list_with_no_commas_names_the_word_left_over(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "rows.csv").write_text("ill,smoker,age,male\n1,0,30,1")
    _, output = run("%regress rows.csv --exposure smoker --outcome ill --adjust-for age male")
    assert "“male” belongs to no option" in output.stderr


def sliders(view, description):
    return [w for w in parts(view._live.root) if getattr(w, "description", "") == description]


def test_a_slider_corrects_the_table(run):
    view, _ = run(f"%bias {TABLE} --design case-control --edit")
    sliders(view, "Sensitivity")[0].value = "94%"
    sliders(view, "Specificity")[0].value = "0.97"
    assert view.result.odds_ratio().value == pytest.approx(5.0245078)
    control(view, "Cell text").value = True
    assert run(kept(view))[0].result.odds_ratio() == view.result.odds_ratio()


def test_a_slider_past_what_the_table_allows_gives_the_range_and_no_numbers(run):
    view, _ = run(f"%bias {TABLE} --exposure-specificity 0.9 --edit")
    sliders(view, "Specificity")[0].value = "60"
    assert "from 0.76 to 1" in shown(view)
    assert "If the assumptions" not in shown(view)
    sliders(view, "Specificity")[0].value = "90%"
    assert "If the assumptions" in shown(view)


def test_undo_moves_a_slider_back(run):
    view, _ = run(f"%bias {TABLE} --exposure-sensitivity 0.95,0.8 --edit")
    slider = control(view, "Sensitivity, without it")
    assert slider.value == "80%"
    slider.value = "90%"
    control(view, "Undo").click()
    assert slider.value == "80%"
    assert view.result == epimagic.bias(TABLE.replace("/", "\n"), exposure_sensitivity=[0.95, 0.8])


def test_changing_the_times_moves_the_curves(run, shell):
    view, _ = run("%%survival --edit --name r --reference A\nA: 1 2 3\nB: 4 5+ 6")
    box = control(view, "Times")
    assert box.value == "B: 4 5+ 6\nA: 1 2 3"
    box.value = "A: 1 2 3 9\nB: 4 5+ 6 7"
    assert shell.user_ns["r"] == epimagic.survival("B: 4 5+ 6 7\nA: 1 2 3 9")
    control(view, "At").value = "2"
    assert "risk by time 2 was" in shown(view)
    control(view, "Cell text").value = True
    assert run(kept(view))[0].result == view.result
    box.value = "A: 1 x"
    assert "“x” in line 1 is not a time" in shown(view)
    assert "hazard" not in shown(view)


@pytest.mark.parametrize(
    "flags",
    ["--time days", "--time days --competing 2", "--entry start --exit days --origin 0"],
)
def test_the_cell_text_of_survival_from_rows_gives_its_result(run, flags):
    rows = "start,days,status\n0,3,1\n1,5,2\n2,6,1\n0,9,0\n4,12,1"
    view, _ = run(f"%%survival --edit --outcome status --event 1 {flags}\n{rows}")
    control(view, "At").value = "7" if "origin" in flags else "1 week"
    control(view, "Cell text").value = True
    assert "risk by" in shown(view)
    assert run(kept(view))[0].result == view.result


def test_edited_times_have_no_unit_so_their_cell_text_has_plain_numbers(run):
    rows = "days,died\n3,1\n6,1\n9,0\n12,1"
    view, _ = run(f'%%survival --edit --outcome died --time days --at "1 week"\n{rows}')
    control(view, "Times").value += " 20+"
    control(view, "Cell text").value = True
    assert run(kept(view))[0].result.to_records()[-1] == view.result.to_records()[-1]


def test_intervals_make_listed_times_a_life_table_and_leave_them_listed(run):
    view, _ = run("%%survival --edit\n1 3+ 4 6 9+")
    control(view, "Intervals").value = "5"
    control(view, "Times").value += " 12"
    assert "Actuarial life table" in shown(view)
    control(view, "Cell text").value = True
    assert run(kept(view))[0].result == view.result


def test_editing_life_tables_keeps_their_reference_and_unit(run):
    table = "{}\nYears,At risk,Deaths,Lost\n0-1,100,{},0\n1-2,{},0,0\n"
    tables = table.format("Drug", 10, 90) + table.format("Placebo", 20, 80)
    view, _ = run(f"%%survival --edit --reference Drug\n{tables}")
    control(view, "Times").value += " "
    assert view.result.hazard_ratio().value == pytest.approx(2)
    assert "2 years" in shown(view)


def test_the_interval_of_a_curve_can_be_changed(run):
    view, _ = run("%epicurve --edit")
    control(view, "Interval").value = "1 month"
    assert view.result.counts == (16, 1)


@pytest.mark.parametrize(
    "cell", ["%%epicurve\n2024-05-28 2\n2024-05-29 1", "%survival 6 6+ 7 / 1 2"]
)
def test_curves_are_drawn_unasked(run, cell):
    _, output = run(cell)
    assert "image/png" in output.outputs[0].data


@pytest.mark.parametrize(
    "model",
    [
        "--outcome sbp --cluster family",
        "--model cox --entry entry --exit exit --origin 0 --outcome died --strata site",
    ],
)
@pytest.mark.parametrize("unticked", ["age", "id"])
def test_cell_text_keeps_a_models_other_splines(shell, run, model, unticked):
    shell.user_ns["rows"] = COHORT
    splines = '--adjust-for age,id --spline "age=45,55,65;id"'
    editor = run(f"%regress rows --exposure smoker {model} {splines} --edit")[0]
    control(editor, "Cell text").value = True
    control(editor, unticked).value = False
    again, _ = run(kept(editor).replace(" --edit", ""))
    assert figures(again.term("smoker")) == pytest.approx(figures(editor.result.term("smoker")))


def test_a_cox_models_editor_offers_only_its_own_methods(shell, run):
    shell.user_ns["rows"] = COHORT
    editor = run("%regress rows --model cox --time exit --outcome died --exposure smoker --edit")[0]
    assert [x for x, _ in control(editor, "Method").options] == [
        "default",
        "wald",
        "profile",
        "all",
    ]
