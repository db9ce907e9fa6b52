"""The table that ends a refusal."""

import re

import pytest

import epimagic
from epimagic.pasting.clean_table import suggest_table
from epimagic.pasting.tokens import split_text
from epimagic.reading.request import Layout
from tests.pasting.texts import BCG, CITATIONS, SIDE_EFFECTS, TRIALS
from tests.samples import counts


def suggested(analysis, text):
    with pytest.raises(epimagic.TableError) as refusal:
        analysis(text)
    return str(refusal.value).partition("Or edit this table")[2].split("\n")[1:]


def test_it_keeps_counts_labels_and_sizes_and_drops_the_rest():
    assert suggested(epimagic.twobytwo, SIDE_EFFECTS) == [
        ", Drug (n=120), Placebo (n=118)",
        "Any event, 43, 31",
        "Nausea, 21, 9",
        "Rash, 4, 5",
    ]


def test_one_outcome_reads_once_the_others_are_cut():
    heading, _, nausea, _ = suggested(epimagic.twobytwo, SIDE_EFFECTS)
    result = epimagic.twobytwo(f"{heading}\n{nausea}")
    assert (counts(result), result.labels[0]) == ([[21, 99], [9, 109]], ("Drug", "Placebo"))


def test_trials_read_only_once_their_columns_are_named():
    lines = suggested(epimagic.stratified, TRIALS)
    edited = "\n".join(x if x.startswith("#") else x.rpartition(",")[0] for x in lines)
    with pytest.raises(epimagic.TableError):
        epimagic.stratified(edited)
    headings = "BCG events, BCG non-events, Control events, Control non-events"
    result = epimagic.stratified(edited.replace("?, ?, ?, ?", headings))
    assert (counts(result), list(result.labels[0])) == (BCG, CITATIONS)


def test_sizes_may_come_before_events():
    text = "name tot1 dead1 tot0 dead0 era\nMorton 40 1 36 2 1.5\nSmith 200 2 200 7 2.5"
    headings = "Drug total, Drug events, Placebo total, Placebo events"
    edited = "\n".join(suggested(epimagic.stratified, text + " x")).replace("?, ?, ?, ?", headings)
    assert counts(epimagic.stratified(edited)) == [[[1, 39], [2, 34]], [[2, 198], [7, 193]]]


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("Nausea\t4 (13)\t12 (37.5)\nRash\t0\t9 (28)", ["Nausea, 4, 12", "Rash, 0, 9"]),
        ("A 19 78.8 (73−83) 4\nB 7 85.1 (81−88.4) 5", ["A, 19, 4", "B, 7, 5"]),
        ("Men\t17\u2008707\t4616\nWomen\t9487\t2324", ["Men, 17707, 4616", "Women, 9487, 2324"]),
        ("10 - 20 | 12 | 240\n20 - 40 | 50 | 125", ["10 - 20, 12, 240", "20 - 40, 50, 125"]),
        ("1\tCount\t38\t25\n2\tCount\t9\t19", ["1 Count, 38, 25", "2 Count, 9, 19"]),
        ("DQ2.5/DQ8 | 5 | 1\nDQ8 | 4 | 2", ["DQ2.5/DQ8, 5, 1", "DQ8, 4, 2"]),
    ],
)
def test_only_counts_are_kept_and_labels_stay_whole(text, rows):
    assert suggest_table(split_text(text), Layout.GRID).split("\n")[1:] == rows


def test_prose_gives_its_fractions():
    text = "Centres 3 Drug 11 of 20 Placebo 5 of 20 Lost 2"
    cells = [line.rpartition(", ")[2] for line in suggested(epimagic.twobytwo, text)]
    assert cells == ["3", "11/20", "5/20", "2"]


@pytest.mark.parametrize(
    ("text", "options"), [("no numbers here", {}), (",Ill,Well\nA,1,2\nB,3,4", {"exposed": "C"})]
)
def test_there_is_none_where_it_would_not_help(text, options):
    with pytest.raises(epimagic.TableError) as refusal:
        epimagic.twobytwo(text, **options)
    assert "Or edit" not in str(refusal.value)


@pytest.mark.parametrize(
    ("name", "lines", "expected"),
    [
        ("paired", ["Yes 12 3", "No 7 30"], [[12, 3], [7, 30]]),
        ("diagnostic", ["Positive 90 20", "Negative 10 80"], [[90, 20], [10, 80]]),
        ("rates", ["12 mg 41 28010.5", "6 mg 15 19017"], [[41, 28010.5], [15, 19017]]),
        ("standardize", ["0-39 7 1000", "40+ 30 500"], [[7, 1000], [30, 500]]),
        ("crosstab", ["Ayr 1 2 5", "Ely 4 5 7"], [[1, 2, 5], [4, 5, 7]]),
        ("agreement", ["Mild 9 2", "Bad 1 8"], [[9, 2], [1, 8]]),
        ("goodness_of_fit", ["Red 12", "Blue 9", "Grey 8"], [12, 9, 8]),
        ("compare", ["Ham 9 4 7 2", "Egg 3 5 6 1"], [[[9, 4], [7, 2]], [[3, 5], [6, 1]]]),
    ],
)
def test_the_advice_works_for_every_analysis(name, lines, expected):
    analysis = getattr(epimagic, name)
    text = "\n".join(f"{line} see note {n}.5 here" for n, line in enumerate(lines))
    edited = [re.sub(r", \d\.5$", "", line) for line in suggested(analysis, text)]
    headings = "Ate events, Ate non-events, Did not eat events, Did not eat non-events"
    result = analysis("\n".join(edited).replace("?, ?, ?, ?", headings))
    assert counts(result) == expected
    assert all(map(str.startswith, lines, result.labels[0]))


def test_a_reading_that_cannot_be_analysed_gets_one_too():
    text = "author,tpos,tneg,cpos,cneg\nRosenthal,3,228,11,209\nRosenthal,17,1699,65,1600"
    assert "Rosenthal, 17, 1699, 65, 1600" in suggested(epimagic.stratified, text)


def test_totals_with_no_heading_are_no_category():
    text = "\tMild\tBad\t\nA\t10\t20\t30\nsee below\nB\t5\t6\t11\n\t15\t26\t41"
    lines = suggested(epimagic.crosstab, text)
    assert "# Left out, as totals: 30, 11, 15, 26, 41" in lines
    assert counts(epimagic.crosstab("\n".join(lines))) == [[10, 20], [5, 6]]


def test_a_total_does_not_fill_the_place_of_a_lost_count():
    text = "Mild Moderate Severe\nA 10 20 30 60\nB 5 x 7 18\nC 1 2 4 7"
    assert suggested(epimagic.crosstab, text)[-3:] == ["A, 10, 20, 30", "B, 5, 7", "C, 1, 2, 4"]
