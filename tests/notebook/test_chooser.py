"""Lists of a file's columns, under --edit."""

import pytest

from tests.notebook.acting import control, kept, parts, shown
from tests.samples import counts

PEOPLE = (
    ["veal,yes,Ayr,2"] * 11
    + ["veal,no,Ely,3"] * 9
    + ["fish,yes,Ely,4"] * 5
    + ["fish,no,Ayr,5"] * 15
)


@pytest.fixture(autouse=True)
def supper(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "supper.csv").write_text("\n".join(["main dish,ill,town,years", *PEOPLE]))


def test_columns_and_levels_are_chosen_and_the_line_is_kept(run, shell):
    view = run("%twobytwo supper.csv --edit --name r")[0]
    control(view, "Exposure").value = "main dish"
    assert "The line to keep" not in shown(view)
    control(view, "Outcome").value = "ill"
    control(view, "Exposed level").value = "veal"
    assert counts(shell.user_ns["r"]) == [[11, 9], [5, 15]]
    assert counts(run(kept(view))[0].result) == [[11, 9], [5, 15]]
    control(view, "Event level").value = "no"
    assert counts(shell.user_ns["r"]) == [[9, 11], [15, 5]]


@pytest.mark.parametrize(
    ("name", "chosen"),
    [
        ("stratified", {"Exposure": "main dish", "Outcome": "ill", "Strata": "town"}),
        ("rates", {"Exposure": "main dish", "Outcome": "ill", "Person-time": "years"}),
        ("crosstab", {"Exposure": "town", "Outcome": "ill"}),
        ("diagnostic", {"Exposure": "main dish", "Outcome": "ill"}),
        ("proportion", {"Outcome": "ill"}),
        ("goodness_of_fit", {"Outcome": "town"}),
        ("compare", {"Outcome": "ill", "Exposure": "main dish"}),
    ],
)
def test_each_analysis_lists_what_it_needs(run, name, chosen):
    view = run(f"%{name} supper.csv --edit")[0]
    for description, column in chosen.items():
        control(view, description).value = column
    if "main dish" in chosen.values():
        control(view, "Exposed level").value = "veal"
    assert run(kept(view))[0].result.counts == view._result.counts


def test_a_bad_choice_says_why(run):
    view = run("%twobytwo supper.csv --edit")[0]
    control(view, "Exposure").value, control(view, "Outcome").value = "ill", "years"
    assert "No results." in shown(view)


def test_without_edit_it_is_a_refusal(run):
    assert "--outcome" in run("%twobytwo supper.csv")[1].stderr


def test_a_column_that_was_named_has_its_levels_listed(run):
    view = run('%twobytwo supper.csv --edit --exposure "main dish"')[0]
    control(view, "Outcome").value, control(view, "Exposed level").value = "ill", "veal"
    assert counts(view._result) == [[11, 9], [5, 15]]


def test_standardize_lists_its_bands_and_time(run):
    view = run("%standardize supper.csv --edit --standard 1,2")[0]
    for description, column in {"Strata": "town", "Outcome": "ill", "Person-time": "years"}.items():
        control(view, description).value = column
    assert counts(view._result) == [[11, 97], [5, 47]]


def test_a_column_may_count_the_people(run):
    view = run("%goodness_of_fit supper.csv --edit")[0]
    control(view, "Outcome").value, control(view, "Count").value = "town", "years"
    assert counts(view._result) == [97, 47]


@pytest.mark.parametrize("name", ["survival", "rates"])
def test_everyone_is_one_group_until_an_exposure_is_chosen(run, name):
    view = run(f"%{name} supper.csv --edit")[0]
    control(view, "Outcome").value, control(view, "Person-time").value = "ill", "years"
    assert "--exposure" not in kept(view)
    assert repr(run(kept(view).replace(" --edit", ""))[0]) == repr(view._result)
    control(view, "Exposure").value, control(view, "Exposed level").value = "town", "Ely"
    assert "Ely" in repr(view._result)


def test_the_survival_curve_follows_the_lists_and_is_saved(run):
    view = run("%survival supper.csv --edit --time years")[0]
    plot = view._live.plot
    assert (plot in parts(view._live.root), plot.value) == (True, "")
    control(view, "Outcome").value = "ill"
    of_everyone = plot.value
    assert "<img" in of_everyone
    control(view, "Exposure").value = "town"
    assert plot.value not in ("", of_everyone)
    assert plot.value in view._live._saved_copy()["text/html"]
    control(view, "Outcome").value = None
    assert plot.value == ""


def test_the_epidemic_curve_is_drawn_for_everyone_or_by_group(run, tmp_path):
    rows = [f"2024-03-{n % 9 + 1:02},2024-04-{n % 7 + 1:02},{'FM'[n % 2]}" for n in range(30)]
    (tmp_path / "cases.csv").write_text("\n".join(["fell,seen,sex", *rows]))
    view = run("%epicurve cases.csv --edit")[0]
    control(view, "Onset").value = "fell"
    assert "<img" in view._live.plot.value
    control(view, "Groups").value = "sex"
    assert kept(view).endswith("--onset fell --by sex --edit")


@pytest.mark.parametrize("name", ["age, years", "age (y", "mother's age, in years", "age [y]"])
def test_covariates_are_ticked_whatever_their_names(run, tmp_path, name):
    rows = [
        f'"{"a, b" if n % 2 else "c"}",{int(n % 5 < 2)},{20 + n % 13},{n % 3}' for n in range(90)
    ]
    (tmp_path / "odd.csv").write_text("\n".join([f'"dish, main",ill,"{name}",kg', *rows]))
    view = run("%regress odd.csv --edit")[0]
    control(view, "Exposure").value, control(view, "Outcome").value = "dish, main", "ill"
    for column in (name, "kg"):
        control(view, column).value = True
        assert f"Adjusted for {name}" in repr(view._result)
        assert repr(run(kept(view).replace(" --edit", ""))[0]) == repr(view._result)


def test_a_level_may_hold_a_comma(run, tmp_path):
    people = [row.replace("veal", '"veal, roast"') for row in PEOPLE]
    (tmp_path / "odd.csv").write_text("\n".join(['"dish, main",ill,town,years', *people]))
    view = run("%twobytwo odd.csv --edit")[0]
    control(view, "Exposure").value, control(view, "Outcome").value = "dish, main", "ill"
    control(view, "Exposed level").value = "veal, roast"
    assert counts(run(kept(view))[0].result) == counts(view._result) == [[11, 9], [5, 15]]


def test_the_reference_group_can_be_chosen(run, tmp_path):
    rows = [f"{n % 4 + 1},{int(n % 3 == 0)}" for n in range(48)]
    (tmp_path / "stages.csv").write_text("\n".join(["stage,died", *rows]))
    view = run("%twobytwo stages.csv --edit")[0]
    control(view, "Exposure").value, control(view, "Outcome").value = "stage", "died"
    control(view, "Unexposed level").value = "1"
    assert view._result.counts == ((12, 24), (4, 8))
