"""Columns that mix kinds, numbers with marks, labels, and rows of totals."""

from decimal import Decimal

import pandas as pd
import pyreadstat
import pytest

import epimagic as e
from epimagic import TableError
from epimagic.rows.loading import text
from tests.rows.people import as_csv, columns, drugs
from tests.samples import DRUGS, alerts, counts, notes

NAMED = {"exposure": "x", "outcome": "y"}


def doses(levels, events=(5, 10, 15, 20, 25)):
    pairs = zip(levels, events, strict=False)
    return pd.DataFrame(columns("x y", *(r for x, k in pairs for r in ((x, 1, k), (x, 0, 50 - k)))))


@pytest.mark.parametrize("exposure", ["x", "x = 'yes'", "x = 'Y'", "x = 1", "not x = 'N'"])
def test_spellings_of_yes_are_one_level(engine, exposure):
    data = drugs().assign(x=["yes"] * 10 + ["Y"] * 5 + ["1"] * 5 + ["no"] * 18 + ["N", "FALSE"])
    result = e.twobytwo(engine(data), exposure=exposure, outcome="y")
    assert (counts(result), alerts(result)) == (DRUGS, "")
    assert "were read as one level of “x”" in notes(result)


def test_checkboxes_are_yes_and_no():
    assert counts(e.compare(drugs(x=("Checked", "Unchecked")), outcome="y")) == [DRUGS]


def test_signs_may_be_grades():
    assert len(e.crosstab(doses(["-", "0", "+"]), **NAMED).counts) == 3


def test_unknown_among_numbers_is_missing_in_a_comparison_and_queried_as_a_level():
    data = pd.concat([drugs(x=("1", "2")), pd.DataFrame({"x": ["Unknown"] * 4, "y": "yes"})])
    for test in ("x = 1", "x < 2"):
        result = e.twobytwo(data, exposure=test, outcome="y")
        assert counts(result) == DRUGS
        assert "“Unknown” counted as missing" in notes(result)
    assert counts(e.proportion(data, outcome="x is missing")) == [4, 40]
    assert counts(e.proportion(data, outcome="x = 'Unknown'")) == [4, 40]
    assert "“Unknown” among its numbers" in alerts(e.crosstab(data, **NAMED))


@pytest.mark.parametrize(
    ("levels", "test", "stray"),
    [
        (("yes", "no"), "x = 'yes'", "yse"),
        (("1", "2"), "x = 1", "one"),
        (("Male", "Female"), "x = 'Male'", "M"),
    ],
)
def test_a_stray_that_would_count_as_no_is_an_alert(levels, test, stray):
    data = pd.concat([drugs(x=levels), pd.DataFrame({"x": [stray], "y": "yes"})])
    assert f"“{stray}”" in alerts(e.twobytwo(data, exposure=test, outcome="y"))


@pytest.mark.parametrize(
    "levels", [("None", "1", "2", "3+"), ("A", "AB", "B", "O"), ("never", "former", "current")]
)
def test_clean_levels_raise_no_alert(levels):
    assert not alerts(e.crosstab(doses(levels), **NAMED))
    assert not alerts(e.twobytwo(doses(levels), exposure=f"x = '{levels[0]}'", outcome="y"))


@pytest.mark.parametrize(
    ("written", "separator"),
    [
        (("0,25", "0,5", "1"), ";"),
        (("0,25", "1,125", "1.000,5"), ";"),
        (("0.5", "999", "1,000"), ","),
        (("−1", "2", "1 000"), "\t"),
        (("1e-05", "0.001", "2.125"), ","),
    ],
)
def test_numbers_with_marks_go_by_value(written, separator):
    data = doses(written).to_csv(sep=separator, index=False)
    result = e.crosstab(data, **NAMED)
    assert (counts(result), alerts(result)) == ([[45, 5], [40, 10], [35, 15]], "")


def test_a_mark_that_could_be_either():
    table = "x;y;n\n1;1;33\n1;0;200.712\n0;1;115\n0;0;201.114"
    assert counts(e.twobytwo(table, **NAMED, count="n")) == [[33, 200712], [115, 201114]]
    with pytest.raises(TableError, match="may be a decimal or may mark thousands"):
        e.rates(table, **NAMED, time="n")
    assert "decimal point" in alerts(e.rates(table.replace(";", ","), **NAMED, time="n"))
    assert not alerts(e.rates("x,y,t\n1,1,2.125\n1,0,3.4567891\n0,1,1.5", **NAMED, time="t"))


def test_a_word_deep_in_a_column_of_numbers():
    data = "x,y\n" + "1,1\n0,0\n" * 3000 + "Unknown,1\n12345678901234567,0"
    assert counts(e.proportion(data, outcome="x = 1")) == [3000, 3001]


def test_identifiers_keep_their_zeros():
    assert len(e.crosstab(as_csv(doses(["038", "38", "39"]).to_dict("list")), **NAMED).counts) == 3
    assert list(e.crosstab(doses(["01", "02", "03"]), **NAMED).comparisons) == ["02", "03"]


def test_a_decimal_is_not_more_than_itself(engine):
    data = drugs().assign(x=[Decimal("7.0")] * 20 + [Decimal("6.1")] * 10 + [Decimal("5.0")] * 10)
    assert counts(e.twobytwo(engine(data), exposure="x > 6.1", outcome="y")) == DRUGS


def spss(tmp_path, frame, **options):
    pyreadstat.write_sav(frame, str(path := tmp_path / "a.sav"), **options)
    return path


@pytest.mark.parametrize("rows", [{"missing_ranges": {"x": [9]}}, {}])
def test_a_refusal_is_no_category_of_0(tmp_path, rows):
    frame = pd.DataFrame({"x": [1.0] * 21 + [2.0] * 20 + [9.0] * (3 if rows else 0)})
    path = spss(
        tmp_path, frame, variable_value_labels={"x": {1: "Male", 2: "Female", 9: "Refused"}}, **rows
    )
    assert counts(e.goodness_of_fit(path, outcome="x", where="x != 'Refused'")) == [21, 20]


@pytest.mark.parametrize(
    "labels", [{1: "Disagree", 5: "Agree"}, {1: "Never", 2: "..", 3: "..", 4: "Some", 5: "Some"}]
)
def test_a_scale_keeps_the_order_of_its_codes(tmp_path, labels):
    """By hand: (Σ(score − 3) × events)² = 50², over 0.3 × 0.7 × 500."""
    path = spss(tmp_path, doses([1, 2, 3, 4, 5]), variable_value_labels={"x": labels})
    result = e.crosstab(path, **NAMED)
    assert result.test("trend").statistic == pytest.approx(500 / 21)
    assert "Cochran" in str(result)


def test_a_labelled_missing_code_leaves_events_as_numbers(tmp_path):
    frame = pd.DataFrame({"x": [1, 1, 1, 0, 0, 0], "y": [2, 1, 3, 1, 0, 99], "t": 10}, dtype=float)
    labels = {"variable_value_labels": {"y": {99: "Not asked"}}}
    assert counts(e.rates(spss(tmp_path, frame, **labels), **NAMED, time="t", missing=99)) == [
        [6, 30],
        [1, 20],
    ]
    path = spss(tmp_path, frame, missing_ranges={"y": [99]}, **labels)
    assert counts(e.rates(path, **NAMED, time="t")) == [[6, 30], [1, 20]]


def test_yes_and_no_are_events(engine):
    assert counts(e.rates(engine(drugs().assign(t=2.0)), **NAMED, time="t")) == [[11, 40], [5, 40]]


def test_each_row_of_four_counts_is_a_stratum(source):
    cells = {"a": [4, 6, 3], "b": [119, 300, 228], "c": [11, 29, 11], "d": [128, 274, 209]}
    data = source({"author": ["Lund", "Lund", "Reyes"]} | cells)
    tables = [[[4, 119], [11, 128]], [[6, 300], [29, 274]], [[3, 228], [11, 209]]]
    assert counts(e.stratified(data, count=list(cells))) == tables
    assert counts(e.stratified(data, count=list(cells), where="a > 3")) == tables[:2]
    assert "“Lund”" in alerts(e.stratified(data, count=list(cells), by="author"))
    assert "use stratified" in alerts(e.twobytwo(data, count=list(cells)))
    assert "“Lund”" in alerts(e.compare(data, count=list(cells), exposure="author"))


def test_one_refusal_names_all_that_is_missing():
    data = drugs(x=("M", "F"), y=("2", "1")).assign(site=["a", "b"] * 20)
    with pytest.raises(TableError, match=r"(?s)--exposed.*--event"):
        e.twobytwo(data, **NAMED)
    with pytest.raises(TableError, match=r"(?s)“xx”.*“yy”"):
        e.twobytwo(data, exposure="xx", outcome="yy")
    with pytest.raises(TableError) as refusal:
        e.stratified(data, exposure="x", where="site != 'a'", missing=9)
    assert "the outcome option and the by option" in str(refusal.value)
    assert str(refusal.value).endswith(
        "--exposure x --exposed M --outcome y --event 2 --by site --where \"site != 'a'\" "
        "--missing 9"
    )


def test_a_cross_table_says_which_event_it_picked():
    data = doses(["a", "b", "c"]).replace({"y": {1: "stayed", 0: "left"}})
    assert "Assumed: “left” is the event" in notes(e.crosstab(data, **NAMED))
    assert "Assumed: “" not in notes(e.crosstab(data, **NAMED, event="stayed"))
    assert "Assumed: “" not in notes(e.crosstab(doses(["a", "b", "c"]), **NAMED))


def test_codes_keep_their_zeros_in_a_part_of_a_file_that_has_no_word(monkeypatch):
    monkeypatch.setattr(text, "_PART_BYTES", 1)
    lines = ["code,ill", *["A41,1"] * 10_001, *["038,1", "38,0"] * 10_001]
    result = e.crosstab("\n".join(lines), exposure="code", outcome="ill")
    assert sorted(counts(result)) == [[0, 10_001], [0, 10_001], [10_001, 0]]


def test_diagnoses_that_differ_by_a_last_zero_stay_apart(source):
    data = source(drugs(x=("250.10", "250.1")).to_dict("list"))
    assert counts(e.twobytwo(data, **NAMED, exposed="250.10")) == DRUGS
    assert counts(e.twobytwo(data, exposure="x = '250.10'", outcome="y")) == DRUGS
    assert e.proportion(data, outcome="x > 250").counts == (40, 0)


def test_a_mark_that_could_be_either_is_queried_in_an_expression():
    weights = "w\till\n1,250\t1\n3,500\t0\n2\t1"
    assert "marking thousands" in alerts(e.proportion(weights, outcome="w < 2.5"))
    days = "days,ill\n1.250,1\n3.500,0"
    assert "decimal point" in alerts(e.rates(days, outcome="ill", time="days / 365.25"))


@pytest.mark.parametrize(
    ("levels", "definition"),
    [
        (["M", "Male", "Female"], "if(x = 'M', 'Male', x)"),
        (["M", "MALE", "F"], "if(x = 'M', 'MALE', x)"),
        (["I", "Ill", "Well"], "if(x = 'I', 'Ill', x)"),
        (["V", "Vaginal", "I"], "if(x = 'V', 'Vaginal', x)"),
        (["D", "Dead", "A"], "if(x = 'D', 'Dead', x)"),
        (["+", "Positive", "Negative"], "if(x = '+', 'Positive', x)"),
    ],
)
def test_an_alert_on_spellings_ends_once_it_is_heeded(levels, definition):
    data = pd.DataFrame({"x": levels})
    assert definition in alerts(e.goodness_of_fit(data, outcome="x"))
    result = e.goodness_of_fit(e.dataset(data, {"x": definition}), outcome="x")
    assert (sorted(result.counts), alerts(result)) == ([1, 2], "")


@pytest.mark.parametrize(
    "scale",
    [
        "I II III IV",
        "i ii iii",
        "V VI VII",
        "X XI XII",
        "I IIIa",
        "I II IVB",
        "I II III Inoperable",
        "I II Inoperable",
        "A ABC",
        "B BCD",
        "A AA AAA",
        "A Aa Aaa",
        "R H Z RHZ",
        "X XY XXY",
    ],
)
def test_stages_and_grades_are_not_misspellings(scale):
    levels = scale.split()
    rows = doses(levels)
    assert alerts(e.dataset(rows)) == ""
    wide = "Stage  Ill  Well\n" + "".join(f"{x}  17  {20 + n}\n" for n, x in enumerate(levels))
    long = "stage,ill,n\n" + "".join(f"{x},yes,17\n{x},no,20\n" for x in levels)
    for result in (e.crosstab(rows, **NAMED), e.crosstab(wide), e.crosstab(long)):
        assert (len(result.counts), alerts(result)) == (len(levels), "")


def test_days_without_a_year_have_no_known_order():
    with pytest.raises(TableError, match="no known order"):
        e.proportion("onset\n29/4\n30/4\n1/5\n2/5", outcome="onset > '30/4'")
    assert e.proportion("sight\n6/6\n6/9\n6/12", outcome="sight > '6/6'").counts == (2, 1)


def test_times_of_day_go_by_the_clock():
    times = pd.DataFrame({"t": ["1:00 AM", "11:00 AM", "12:30 AM", "12:15 PM", "3 pm"]})
    assert e.proportion(times, outcome="t > '1:00 AM'").counts == (3, 2)
