"""Times as textbooks list them, and life tables."""

import pytest

import epimagic as e
from epimagic.analyses.common.result import presentation_of
from tests.samples import alerts, counts, figures, flat, notes


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("Drug: 6 6+ 7\nPlacebo: 1 2", ("Drug", "Placebo")),
        ("Placebo 1, 2\nDrug 6, 6+, 7", ("Drug", "Placebo")),
        ("6-MP\n6 6*\n7\n\nControl\n1 2", ("6-MP", "Control")),
        ("Group 1 6 6 + 7\nGroup 2 1 2", ("Group 1", "Group 2")),
        ("6, >6,\n7\n1,2", ("Group 1", "Group 2")),
        ('Weeks in remission\n"Dose 5" 6 6+ 7\n"Dose 0" 1 2', ("Dose 5", "Dose 0")),
        ("Treatment 1\n6 6+ 7\nTreatment 2\n1 2", ("Treatment 1", "Treatment 2")),
        ("Table 1\nDrug (n=3): 6 6+ 7\nPlacebo (n = 2) 1 2", ("Drug", "Placebo")),
        ("Drug\tPlacebo\n6\t1\n6+\t2\n7", ("Drug", "Placebo")),
        ("| Drug | 6 | 6+ | 7 |\n| Placebo | 1 | 2 | |", ("Drug", "Placebo")),
    ],
)
def test_ways_to_list_two_groups(text, labels):
    result = e.survival(text)
    assert (result.counts, result.labels[0]) == (((2, 1), (2, 0)), labels)
    assert result.survival(6, labels[0]).value == pytest.approx(2 / 3)
    assert not alerts(result)


def test_one_time_a_line_is_one_group():
    assert e.survival("6\n6+\n7\n9\n12\n15").counts == ((5, 1),)


def test_a_size_that_the_times_contradict_is_an_alert():
    assert "has 4 times" in alerts(e.survival("Drug (n=5): 1 2 3+ 4"))


def test_a_labels_number_that_was_read_as_a_time_is_an_alert():
    assert "50 was read as a time" in alerts(e.survival("Dose 50 1 2 3+ 4 5 6\nNone 1 2"))


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Drug: 6 -2 7", "“-2” in line 1 is negative"),
        ("Drug: 6 x 7", "“x” in line 1 is not a time"),
        ("Drug: 1,200 1,350+", "a comma stands inside a number"),
        ("Drug: 1,5; 2,5; 3,5+", "a comma stands inside a number"),
        ("950\n1,200\n1,350+", "a comma stands inside a number"),
        ("Drug: 6 7 9+ Placebo: 1 2 3", "two labels"),
        ("time 6 7 9 10\nevent 1 0 1 1", "may say who had the event"),
        ("Drug: 6 7\nPlacebo:", "no times for “Placebo”"),
        ("Dose 1 3 4+\nDose 2 5 6", "put a colon"),
        ("weeks,status\n6,1\n7,0\n9,1\n12,1", "--outcome status --time weeks"),
        ("6 1\n7 0\n9 1", "This is a table"),
    ],
)
def test_refusals(text, said):
    with pytest.raises(e.TableError, match=said):
        e.survival(text)


# Kidney cancer in Connecticut (Cutler and Ederer 1958): 44% survive five years, with an SE of 6%.
FLOW = [(126, 47, 4, 15), (60, 5, 6, 11), (38, 2, 0, 15), (21, 2, 2, 7), (10, 0, 0, 6)]
BY_HAND = (1 - 47 / 116.5) * (1 - 5 / 51.5) * (1 - 2 / 30.5) * (1 - 2 / 16.5)


def life_table(heading, line):
    rows = (line.format(*row, a=n, b=n + 1, w=row[2] + row[3]) for n, row in enumerate(FLOW))
    return "\n".join([heading, *rows]).strip()


@pytest.mark.parametrize(
    ("heading", "line"),
    [
        ("Years At risk Deaths Withdrawn", "{a}-{b} {0} {1} {w}"),
        (
            "Years after diagnosis,Alive at start,Died,Lost,Withdrawn alive",
            "{a}–{b},{0},{1},{2},{3}",
        ),
        (
            "| Interval | n | Censored | Events | q |\n|---|---|---|---|---|",
            "| [{a}, {b}) | {0} | {w} | {1} | 0.1 |",
        ),
        ("Year\tEntering\tDeaths\tLost", "{b}\t{0}\t{1}\t{w}"),
        ("Interval  Total  Deaths  Lost  Survival", "{a}  {b}  {0}  {1}  {w}  0.5966"),
        ("Deaths after surgery\nYears,Cases at risk,Withdrawn,Deaths", "{a}-{b},{0},{w},{1}"),
        ("", "{a} to <{b} {0} {1} {w}"),
    ],
)
def test_a_life_table_is_worked_by_the_actuarial_method(heading, line):
    result = e.survival(life_table(heading, line))
    assert result.counts == ((56, 70),)
    assert result.survival(5).value == pytest.approx(BY_HAND)
    assert round(BY_HAND, 2) == 0.44
    assert result.survival(0.5).value == pytest.approx(1 - 47 / 116.5 / 2)
    assert "Actuarial" in flat(result)


USUAL = life_table("Years At risk Deaths Withdrawn", "{a}-{b} {0} {1} {w}")


def test_a_life_tables_median_is_interpolated():
    at_three = (1 - 47 / 116.5) * (1 - 5 / 51.5) * (1 - 2 / 30.5)
    expected = 3 + (at_three - 0.5) / (at_three - BY_HAND)
    assert e.survival(USUAL).median().value == pytest.approx(expected)
    assert "risk by 5 years was 55.8%" in flat(e.survival(USUAL))
    assert "5 years 4 44.2%" in flat(e.survival(USUAL))  # Of the last ten, six were withdrawn.


def test_bands_of_whole_numbers_end_where_the_next_begins():
    result = e.survival("Interval,At risk,Deaths,Censored\n0-4,20,2,1\n5-9,17,1,2")
    assert result.survival(10).value == pytest.approx((1 - 2 / 19.5) * (1 - 1 / 16))
    assert "Assumed" not in notes(result)


def test_two_life_tables_are_compared_each_under_its_own_headings():
    result = e.survival(
        "Table 3\nVitamin D\nYears,At risk,Deaths,Lost\n0-1,100,10,\n1-2,90,,\n"
        "Placebo\nYears,At risk,Lost,Deaths\n0-1,100,,20\n1-2,80,0,0"
    )
    assert (result.labels[0], result.counts) == (("Vitamin D", "Placebo"), ((10, 90), (20, 80)))
    assert result.hazard_ratio().value == pytest.approx(0.5)


def test_a_blank_cell_keeps_its_place():
    text = "Years,At risk,Deaths,Withdrawn\n0-1,100,,10\n1-2,90,,10\n>2,80,3,5"
    assert e.survival(text).counts == ((3, 97),)


def test_groups_side_by_side_are_refused():
    with pytest.raises(e.TableError, match="side by side"):
        e.survival("Years n d w n d w\n0-1 50 5 1 60 9 2\n1-2 44 3 2 49 7 0\n2-3 39 1 1 42 2 2")


def test_a_table_of_uneven_times_is_a_product_limit_one():
    text = "Time,At risk,Events,Censored\n0,21,0,0\n6,21,3,1\n7,17,1,1\n10,15,1,2"
    assert e.survival(text).survival(10).value == pytest.approx(0.75294118)  # As R has it.


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("1-2 60 5", "1-2 60 6", "In line 3, the number at risk less those who leave"),
        ("0-1 126 47 19\n", "", "must begin at 0"),
        ("2-3 38 2 15\n", "", "does not meet the last"),
        (
            "Years At risk Deaths Withdrawn",
            "Years  Alive  Cancer deaths  Other deaths",
            "may be the events",
        ),
        ("4-5 10 0 6", "Later 10 0 6", "begins with no interval"),
        ("Deaths Withdrawn", "A B", "do not say which are the events"),
    ],
)
def test_a_life_table_that_cannot_be_is_refused(old, new, said):
    with pytest.raises(e.TableError, match=said):
        e.survival(USUAL.replace(old, new))


@pytest.mark.parametrize("text", [USUAL, "Drug: 0.5 6 6+ 7\nPlacebo: 1 2"])
def test_times_that_are_written_back_read_the_same(text):
    first = e.survival(text)
    again = e.survival(presentation_of(first).as_text())
    assert (again.counts, again.labels) == (first.counts, first.labels)
    label = first.labels[0][0]
    assert figures(again.survival(3, label)) == figures(first.survival(3, label))


@pytest.mark.parametrize("labels", [("Drug", "Placebo"), ("New drug", "Old drug")])
def test_columns_in_single_spaces_are_groups(labels):
    result = e.survival(" ".join(labels) + "\n6 1\n7+ 2\n9 3\n10+ 4+\n12 5")
    assert (counts(result), result.labels[0]) == ([[3, 2], [4, 1]], labels)


def test_uneven_columns_in_single_spaces_are_refused_until_settled():
    with pytest.raises(e.TableError, match="colon after one label, or commas"):
        e.survival("Drug Placebo\n6 1\n7+ 2\n9")
    assert counts(e.survival("Drug Placebo:\n6 1\n7+ 2\n9")) == [[4, 1]]
    assert counts(e.survival("Drug,Placebo\n6,1\n7+,2\n9")) == [[2, 1], [2, 0]]


@pytest.mark.parametrize("gap", [",", " ", "\t"])
@pytest.mark.parametrize("name", ["Patient", "ID", "Subject"])
def test_the_numbers_of_patients_are_no_times(name, gap):
    text = f"{name},Months\n1,6\n2,7+\n3,9\n5,10+\n8,12"
    assert counts(e.survival(text.replace(",", gap))) == [[3, 2]]


def test_a_serial_column_under_another_name_is_an_alert():
    result = e.survival("Child,Months\n1,6\n2,7+\n3,9\n4,10+\n5,12")
    assert any(note.alert and "numbers the people" in note.text for note in result.notes)


def test_a_product_limit_table_needs_no_column_of_the_censored():
    result = e.survival("Time  At risk  Deaths\n2  10  1\n5  8  2\n11  4  1")
    assert result.survival(11).value == pytest.approx(9 / 10 * 6 / 8 * 3 / 4)
    assert counts(result) == [[4, 6]]
