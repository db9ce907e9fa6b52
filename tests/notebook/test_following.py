"""An editor's options and design follow its labels, and its reference stays."""

import ipywidgets as widgets
import pytest

from epimagic.analyses.common.result import presentation_of
from epimagic.notebook.cell_text import write_cell
from tests.notebook.acting import control, parts, shown

DOSES = """\
        Ill  Well
Low      11    89
Middle   23    77
High     37    63"""
TWO_RATES, THREE_RATES = "A 13 170\nB 29 190", "A 13 170\nB 29 190\nC 7 230"


def rename(view, old, new):
    (box,) = [w for w in parts(view._live.root) if isinstance(w, widgets.Text) and w.value == old]
    box.value = new


def remove(view, label):
    (levels,) = [
        w
        for w in parts(view._live.root)
        if any(label in x for x in getattr(w, "_options_labels", ()))
    ]
    levels.label = next(x for x in levels._options_labels if label in x)
    control(view, "Remove").click()


def test_columns_renamed_cases_and_controls_give_no_risks(run):
    view, _ = run("%%twobytwo --edit\n  Ill  Well\nExposed  11  9\nUnexposed  5  15")
    rename(view, "Ill", "Cases")
    rename(view, "Well", "Controls")
    assert "Risk ratio" not in shown(view)
    rename(view, "Cases", "Ill")
    rename(view, "Controls", "Well")
    assert "Risk ratio" in shown(view)


def test_a_named_reference_and_event_follow_their_new_labels(run):
    view, _ = run(f"%%crosstab --reference Middle --event Well --edit\n{DOSES}")
    rename(view, "Middle", "Usual")
    rename(view, "Well", "Healthy")
    renamed = DOSES.replace("Middle", "Usual ").replace("Well", "Healthy")
    assert view.result == run(f"%%crosstab --reference Usual --event Healthy\n{renamed}")[0]


def test_a_named_reference_can_be_removed(run):
    view, _ = run(f"%%crosstab --reference Middle --edit\n{DOSES}\nTop      41    59")
    remove(view, "Middle")
    assert view.result.counts == ((11, 89), (37, 63), (41, 59))


def test_a_third_rate_leaves_the_reference_where_it_was(run):
    view, _ = run(f"%%rates --edit\n{TWO_RATES}")
    control(view, "Add group").click()
    control(view, "Group 3, Person-time").value = "230"
    control(view, "Group 3, Events").value = "7"
    assert "each group compared with B" in shown(view)


@pytest.mark.parametrize(
    ("flags", "ratio"), [("", (29 / 190) / (13 / 170)), ("--reference B", (13 / 170) / (29 / 190))]
)
def test_of_two_rates_left_the_reference_is_the_same(run, flags, ratio):
    view, _ = run(f"%%rates {flags} --edit\n{THREE_RATES}")
    remove(view, "C")
    assert view.result.rate_ratio().value == pytest.approx(ratio)


TOWNS = """\
Age,Town,Deaths,Person-years
Young,North,10,1000
Young,South,20,1000
Young,West,40,1000
Old,North,30,1000
Old,South,60,1000
Old,West,120,1000"""


def test_of_two_populations_left_the_reference_is_the_same(run):
    view, _ = run(f"%%standardize --by Age --standard 1,1 --edit\n{TOWNS}")
    remove(view, "West")
    assert view.result.rate_ratio().value == pytest.approx((20 + 60) / (10 + 30))


def test_a_third_population_leaves_the_reference_where_it_was(run):
    two = "\n".join(line for line in TOWNS.splitlines() if "West" not in line)
    view, _ = run(f"%%standardize --standard 1,1 --edit\n{two}")
    control(view, "Add population").click()
    for band in ("Young", "Old"):
        control(view, f"{band}, Population 3, Person-years").value = "1000"
        control(view, f"{band}, Population 3, Deaths").value = "5"
    assert view.result.rate_ratio(population="North").value == pytest.approx((10 + 30) / (20 + 60))


def test_a_guessed_reference_that_stays_is_still_shown_as_a_guess(run):
    view, _ = run(f"%%rates --edit\n{THREE_RATES}\nD 11 150")
    remove(view, "D")
    assert "To change that, use --reference" in shown(view)


def test_of_two_columns_left_the_reference_and_the_outcome_are_the_same(run):
    view, _ = run("%%crosstab --edit\n,North,South,West\nIll,11,23,37\nWell,89,77,63")
    remove(view, "West")
    assert view.result.comparisons["South"].risk_ratio().value == pytest.approx(23 / 11)


def test_a_third_outcome_ends_the_comparison_with_a_reference(run):
    view, _ = run(f"%%crosstab --reference Middle --event Well --edit\n{DOSES}")
    control(view, "Add column").click()
    assert view.result.counts == ((11, 89, 0), (23, 77, 0), (37, 63, 0))


@pytest.mark.parametrize(
    ("text", "group"),
    [
        ("Outcome  Drug (n = 100)  Placebo (n = 98)\nHeadache  18  7\nNausea  12  10", "Drug"),
        ("Food  Ate  Did not eat\nHam  29/46  17/29\nVanilla  43/54  3/21", "Ate"),
        ("Food  Ate  Did not eat\nHam  29/46  17/29", "Ate"),
        ("Ham  29  17  17  12\nVanilla  43  11  3  18", "Exposed"),
    ],
)
def test_the_groups_and_outcomes_of_compare_can_be_renamed(run, text, group):
    view, _ = run(f"%%compare --edit\n{text}")
    rename(view, group, "Guests")
    rename(view, view.result.labels[1][1], "Staff")
    rename(view, "Event", "Sick")
    assert "Guests compared with Staff" in shown(view)
    again, _ = run(write_cell(presentation_of(view.result)))
    assert again.labels[1:] == (("Guests", "Staff"), ("Sick", "No event"))
    assert (again.counts, again.labels) == (view.result.counts, view.result.labels)


def test_a_category_of_agreement_is_renamed_for_both_raters(run):
    view, _ = run("%%agreement --edit\n,Mild,Bad\nMild,37,13\nBad,9,113")
    control(view, "Label of column 2").value = "Very bad "
    assert control(view, "Label of row 2").value == "Very bad"
    assert view.result.labels == (("Mild", "Very bad"), ("Mild", "Very bad"))
