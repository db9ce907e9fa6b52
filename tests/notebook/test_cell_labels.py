"""The cell that is written for an edited table gives that table again, with its labels."""

import pytest

from epimagic.analyses.common.registry import ANALYSES
from epimagic.analyses.common.result import presentation_of
from epimagic.data.counts import Axis, Counts
from epimagic.notebook.cell_text import write_cell

SQUARE, TIMED = ((31, 9), (7, 23)), ((12, 1500), (30, 1100))
GROUPS, OUTCOMES = Axis(("Open", "Keyhole"), "Treatment"), Axis(("Success", "Failure"))
TOWNS, DEATHS = Axis(("South", "North"), "Town"), Axis(("Deaths", "Person-years"))
EATERS = Axis(("Ate", "Did not eat"))


def cell_of(name, counts, *axes, **options):
    """The cell for a table that did not come through the reader, as an editor's does not."""
    kind = ANALYSES[name]
    return write_cell(presentation_of(kind.checked(Counts(counts, axes), kind.options(**options))))


@pytest.mark.parametrize(
    ("name", "counts", "axes"),
    [
        ("stratified", (SQUARE,), (Axis(("Large",), "Stones"), GROUPS, OUTCOMES)),
        ("regress", (SQUARE,), (Axis(("Large",), "Stones"), GROUPS, OUTCOMES)),
        ("stratified", (SQUARE, SQUARE), (Axis(("Small", "Large"), "Stones"), OUTCOMES, GROUPS)),
        ("rates", (TIMED,), (Axis(("45-54",), "Age"), TOWNS, DEATHS)),
        ("compare", (SQUARE,), (Axis(("Ham",), "Food"), EATERS, OUTCOMES)),
        ("paired", SQUARE, (Axis(("Yes", "No"), "Before"), Axis(("0", "2020"), "After"))),
        ("twobytwo", SQUARE, (Axis(("Total", "Partial"), "Resection"), OUTCOMES)),
        ("twobytwo", SQUARE, (GROUPS, Axis(("Risk", "n"), "Answer"))),
        ("goodness_of_fit", (9, 14, 20), (Axis(("Slight", "Total", "Partial"), "Loss"),)),
    ],
)
def test_labels_that_a_plain_table_would_lose_are_kept(run, name, counts, axes):
    cell = cell_of(name, counts, *axes)
    result, _ = run(cell)
    assert result.counts == counts
    assert result.labels == tuple(axis.levels for axis in axes)
    assert "#" not in cell


def test_one_band_of_two_populations_can_be_standardized(run):
    cell = cell_of("standardize", (TIMED,), Axis(("45-54",), "Age"), TOWNS, DEATHS, standard="who")
    assert run(cell)[0].rate_ratio().value == pytest.approx((12 / 1500) / (30 / 1100))


def test_a_stratum_of_rates_that_is_still_empty_is_left_out(run):
    ages = Axis(("35-44", "45-54", "Stratum 3"), "Age")
    cell = cell_of("rates", (TIMED, TIMED, ((0, 0), (0, 0))), ages, TOWNS, DEATHS)
    assert run(cell)[0].labels == (("35-44", "45-54"), TOWNS.levels, DEATHS.levels)


@pytest.mark.parametrize(("is_outcome", "said"), [(True, "2 outcomes"), (False, "2 exposures")])
def test_lines_stay_outcomes_or_exposures_whatever_their_groups_are_called(run, is_outcome, said):
    lines = Axis(("First", "Second"), "Item", is_outcome=is_outcome)
    groups = EATERS if is_outcome else Axis(("Drug", "Placebo"))
    assert said in str(run(cell_of("compare", (SQUARE, SQUARE), lines, groups, OUTCOMES))[0])


def test_only_a_label_that_no_text_can_hold_is_replaced(run):
    counts, rows = ((11, 89), (23, 77), (37, 63)), Axis(("Low", "*High*", "Usual"))
    cell = cell_of("crosstab", counts, rows, Axis(("Ill", "Well")), reference="*High*")
    assert "# Here “A2” stands for “*High*”, which would be misread.\n" in cell
    assert run(cell)[0].comparisons["Low"].risk_ratio().value == pytest.approx(11 / 23)


def test_unlike_categories_of_two_raters_are_matched_by_place(run):
    nurse, doctor = Axis(("Mild", "Severe"), "Nurse"), Axis(("Severe", "Grave"), "Doctor")
    cell = cell_of("agreement", SQUARE, nurse, doctor)
    assert "“Mild” stands for “Severe”, and “Severe” stands for “Grave”" in cell
    result, _ = run(cell)
    assert (result.counts, result.labels) == (SQUARE, (nurse.levels, nurse.levels))
