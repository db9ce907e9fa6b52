"""Filters, conditions, picks, cuts and missing codes. Expected counts are added up by hand."""

import math

import dask.dataframe as dd
import duckdb
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import epimagic as e
from epimagic import TableError
from epimagic.analyses.common.result import presentation_of
from tests.rows.people import as_csv, columns
from tests.samples import DRUGS, STONES, alerts, counts, notes

# Each kind of person comes a different power of two times, so a sum shows who is in it.
PEOPLE = columns(
    "age sex dose ate ill",
    (19.5, "F", 0, 1, "yes", 1),
    (20.0, "M", 1, 1, "no", 2),
    (49.9, "F", 2, 0, "yes", 4),
    (50.0, "M", 3, 0, "no", 8),
    (None, "F", 3, 1, "yes", 16),
    (70.0, None, 0, 9, "no", 32),
)


@pytest.mark.parametrize(
    ("where", "kept"),
    [
        ("age < 20", 1),
        ("age <= 20", 3),
        ("age > 49.9", 40),
        ("age == 50", 8),
        ("age != 50", 39),
        ("not age < 50", 40),
        ("20 <= age < 50", 6),
        ("50 > AGE and sex = 'f'", 5),
        ('sex != "F"', 10),
        ("age < 20 or dose = 3", 25),
        ("not (age < 20 or dose = 3)", 38),
        ("dose = 0 or dose = 1 and sex = 'M'", 35),
        ("(dose = 0 or dose = 1) and sex = 'M'", 2),
        ("dose in (1, 2)", 6),
        ("dose not in [1, 2]", 57),
        ("dose > ate", 28),
        ("ill and `age` > -1e1", 5),
    ],
)
def test_where(source, where, kept):
    data = PEOPLE | {"a": ["x"] * 63, "b": [1] * 63}
    result = e.paired(source(data), exposure="b", outcome="ill", where=where)
    assert sum(map(sum, result.counts)) == kept


def test_every_step_is_accounted_for(source):
    options = {"where": "age >= 20", "exposed": 2, "unexposed": 3}
    result = e.twobytwo(source(PEOPLE), exposure="dose", outcome="sex", event="F", **options)
    assert counts(result) == [[4, 0], [0, 8]]
    assert (
        "17 of 63 rows do not meet “age >= 20” (16 for want of a value) and were left out. "
        "32 of 46 rows lack a value in “sex” and were left out. "
        "2 of 14 rows are at another level of “dose” and were left out. 12 rows were analysed."
    ) in notes(result)


def test_a_condition_is_a_variable_and_true_or_missing_is_true(source):
    result = e.twobytwo(source(PEOPLE), exposure="age >= 40", outcome="ill")
    assert counts(result) == [[4, 40], [1, 2]]
    assert "age >= 40 compared with age < 40" in str(result)
    either = e.twobytwo(source(PEOPLE), exposure="age > 60 or dose = 3", outcome="ill = 'no'")
    assert counts(either) == [[40, 16], [2, 5]]


def test_a_condition_is_the_exposed_group_whatever_its_words():
    data = as_csv(columns("arm ill", ("placebo", 1, 1), ("drug", 0, 2)))
    assert counts(e.twobytwo(data, exposure="arm = 'placebo'", outcome="ill")) == [[1, 0], [0, 2]]


def test_a_name_wins_over_a_condition_and_over_a_list(source):
    data = source({"age > 40": [0, 1, 1], "age": [50, 30, 30], "a,b": [1, 0, 0]})
    assert counts(e.twobytwo(data, exposure="age > 40", outcome="a,b")) == [[0, 2], [1, 0]]


def test_a_tuple_may_name_one_column():
    frame = pd.DataFrame({("a", "x"): [1, 0, 1], ("b", "y"): [1, 0, 0]})
    assert counts(e.twobytwo(frame, exposure=("a", "x"), outcome=("b", "y"))) == [[1, 1], [0, 1]]


def test_names_with_spaces_dates_and_ranked_words_in_conditions():
    data = (
        "ice cream,onset,pain,ill\n1,1998-06-27,mild,1\n0,1998-07-01,severe,0\n1,1998-07-02,none,0"
    )
    for condition, table in {
        "ice cream = 1": [[1, 1], [0, 1]],
        "onset < '1998-07-01'": [[1, 0], [0, 2]],
        "pain >= 'mild'": [[1, 1], [0, 1]],
    }.items():
        assert counts(e.twobytwo(data, exposure=condition, outcome="ill")) == table


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("age <", "at its end: a column, a number or text in quotes must come here"),
        ("age < 5 & ill", "character 9: write “and”"),
        ("sex = F", "character 7: no column is named “F”. For text, write 'F'"),
        ("agee < 5", "character 1: no column is named “agee”. Did you mean “age”"),
        ("sex = 'F", "character 7: the quote is never closed"),
        ("(age < 5", "a closing bracket"),
        ("age + < 5", "character 7"),
        ("__import__('os') == 1", "no function “__import__”"),
        ("1 = 1", "two values are compared"),
        ("sex != 'W'", "No level is labelled “W”. The column “sex” holds “F”, “M”"),
        ("sex = 1", "holds “F”, “M”"),
        ("sex < 3", "holds “F”, which is not a number"),
        ("sex < 'M'", "no known order"),
        (
            "dose = 7",
            "No row meets the condition “dose = 7”. The column “dose” holds “0”, “1”, “2”",
        ),
        ("dose", "Compare it with one of them"),
        ("(" * 99 + "ill" + ")" * 99, "levels of brackets"),
    ],
)
def test_a_mistake_in_a_condition(source, where, message):
    with pytest.raises(TableError, match=message):
        e.twobytwo(source(PEOPLE), exposure="age > 30", outcome="ill", where=where)


@pytest.mark.parametrize("exposed", [[2, 3], "2,3", "2, 3.0"])
def test_levels_are_picked_and_merged(source, exposed):
    result = e.twobytwo(source(PEOPLE), exposure="dose", outcome="ill", exposed=exposed)
    assert counts(result) == [[20, 8], [1, 34]]
    assert "dose = 2 or 3 compared with dose = 0 or 1" in str(result)
    assert "All the other levels of “dose” are the reference: “0”, “1”." in notes(result)


def test_the_reference_alone_and_merged_events(source):
    result = e.twobytwo(source(PEOPLE), exposure="dose", outcome="ill", unexposed=0)
    assert counts(result) == [[20, 10], [1, 32]]
    table = e.crosstab(source(PEOPLE), exposure="ate", outcome="dose", event=[2, 3])
    assert counts(table) == [[12, 0], [16, 3], [0, 32]]
    assert table.comparisons["1"].counts == ((16, 3), (12, 0))


def test_a_level_with_a_comma_stays_one_level():
    data = 'arm,ill\n"Drug, high",1\nDrug,0\nhigh,0'
    result = e.twobytwo(data, exposure="arm", outcome="ill", exposed="Drug, high")
    assert counts(result) == [[1, 0], [0, 2]]


def test_the_reference_of_a_typed_table():
    assert counts(e.twobytwo(",Ill,Well\nOld,5,15\nNew,11,9", unexposed="old")) == DRUGS


@pytest.mark.parametrize("cut", [{"age": [20, 50]}, "age=20,50"])
def test_bands_are_closed_on_the_left(source, cut):
    result = e.crosstab(source(PEOPLE), exposure="age", outcome="ill", cut=cut)
    assert counts(result) == [[0, 1], [2, 4], [40, 0]]
    assert list(result.comparisons) == ["20 to under 50", "50 or over"]
    assert "trend" in str(result)


def test_two_cuts_in_one_option(source):
    result = e.twobytwo(source(PEOPLE), exposure="age", outcome="dose", cut="age=50 dose=2")
    assert counts(result) == [[8, 32], [4, 3]]
    assert "Assumed: “age 50 or over” is exposed." in notes(result)


@pytest.mark.parametrize("missing", [[9, 99], 9, "9,99", {"ate": 9}, "ate=9", "99,ate=9"])
def test_missing_codes(source, missing):
    result = e.twobytwo(source(PEOPLE), exposure="ate", outcome="ill", missing=missing)
    assert counts(result) == [[17, 2], [4, 8]]
    assert "In “ate”, “9” counted as missing." in notes(result)
    banded = e.twobytwo(source(PEOPLE), exposure="ate > 0", outcome="ill", missing=missing)
    assert counts(banded) == counts(result)


def test_a_code_that_stands_apart_earns_a_hint(source):
    with pytest.raises(TableError, match="add --missing 9"):
        e.twobytwo(source(PEOPLE), exposure="ate", outcome="ill")
    assert "--missing 9" in alerts(e.twobytwo(source(PEOPLE), exposure="ate > 0", outcome="ill"))


@pytest.mark.parametrize("values", [range(10), [0, 1, 3, 9], [9, 10], [-1, 0, 1], range(18, 100)])
def test_ordinary_numbers_earn_none(values):
    data = as_csv({"x": [*values] * 2, "ill": [0] * len(values) + [1] * len(values)})
    assert "missing" not in notes(e.crosstab(data, exposure="x", outcome="ill"))


def test_a_code_for_all_spares_counts_and_is_queried_within_a_range(source):
    data = source({"age": list(range(20)), "ill": [0, 1] * 10, "n": [9] * 20})
    result = e.twobytwo(data, exposure="age >= 10", outcome="ill", count="n", missing=9)
    assert counts(result) == [[45, 45], [36, 45]]
    assert "9 counts as missing in “age” too" in alerts(result)


def test_order(source):
    data = source(columns("by ill", ("car", 1, 3), ("bus", 1, 2), ("walk", 0, 1)))
    result = e.crosstab(data, exposure="by", outcome="ill", order="walk,bus,car")
    assert counts(result) == [[1, 0], [0, 2], [0, 3]]
    assert "Cochran" in str(result)
    with pytest.raises(TableError, match=r"fits no variable.*“bus”, “car”, “walk”"):
        e.crosstab(data, exposure="by", outcome="ill", order=["walk", "bus"])


def test_several_stratifiers(source):
    result = e.stratified(source(PEOPLE), exposure="dose > 1", outcome="ill", by="sex,ate = 1")
    titles = [presentation_of(stratum).table.title for stratum in result.strata]
    assert titles == [f"sex = {sex}, ate {sign} 1" for sex in "FM" for sign in ("=", "!=")]
    assert counts(result) == [
        [[16, 0], [1, 0]],
        [[4, 0], [0, 0]],
        [[0, 0], [0, 2]],
        [[0, 8], [0, 0]],
    ]


def test_counts_side_by_side(source):
    data = source({"arm": ["placebo", "drug", "Total"], "ill": [5, 11, 16], "well": [15, 9, 24]})
    assert counts(e.twobytwo(data, exposure="arm", count=["ill", "well"])) == DRUGS
    assert counts(e.twobytwo(data, exposure="arm", count="well,ill", event="ill")) == DRUGS
    assert counts(e.goodness_of_fit(data, count="ill,well", where="arm = 'drug'")) == [11, 9]
    sized = source({"arm": ["placebo", "drug"], "ill": [5, 11], "n": [20, 20]})
    assert counts(e.twobytwo(sized, exposure="arm", count="ill", size="n")) == DRUGS
    groups = source({"ill": ["no", "yes"], "drug": [9, 11], "placebo": [15, 5]})
    assert counts(e.twobytwo(groups, outcome="ill", count="drug,placebo")) == DRUGS


def test_four_columns_are_a_table(source):
    cells = {"a": [81, 192], "b": [6, 71], "c": [234, 55], "d": [36, 25]}
    assert counts(e.stratified(source({"k": [1, 2]} | cells), by="k", count=list(cells))) == STONES


def test_columns_of_cases_and_controls_give_no_risks():
    result = e.twobytwo(
        "x,ncases,ncontrols\n1,11,9\n0,5,15", exposure="x", count="ncases,ncontrols"
    )
    with pytest.raises(TableError, match="Case-control"):
        result.risk_ratio()


def test_a_bad_count_matters_only_in_rows_that_are_kept(source):
    data = source({"k": [1, 1, 2], "x": [1, 0, 1], "ill": [11, 5, 30], "n": [20, 20, 20]})
    assert counts(e.twobytwo(data, exposure="x", count="ill", size="n", where="k = 1")) == DRUGS
    with pytest.raises(TableError, match="more than its size"):
        e.twobytwo(data, exposure="x", count="ill", size="n")


def test_rates_take_a_condition_or_a_level_as_the_event(source):
    data = source({"x": [1, 1, 0, 0], "end": [2, 1, 2, 2], "t": [1.5, 2.0, 4.0, 999.0]})
    for outcome in ({"outcome": "end = 2"}, {"outcome": "end", "event": 2}):
        result = e.rates(data, exposure="x", time="t", missing={"t": 999}, **outcome)
        assert counts(result) == [[1, 3.5], [1, 4]]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (
            {"exposure": "dose", "exposed": [2, 7]},
            "“7”. The column “dose” holds “0”, “1”, “2”, “3”",
        ),
        ({"exposure": "dose", "exposed": [2, 3], "unexposed": 2}, "both exposed and unexposed"),
        ({"exposure": "dose", "exposed": [0, 1, 2, 3]}, "nobody to compare"),
        ({"exposure": "dose"}, "must have two. .* say it with the unexposed option"),
        ({"exposure": "ate", "where": [True]}, "A condition is text"),
        ({"exposure": "dose,ate"}, "use compare"),
        ({"exposure": "sex", "cut": "age=20"}, "is cut, but is no variable"),
        ({"exposure": "age", "cut": "age=50,20"}, "must rise"),
        ({"exposure": "age", "cut": "20,50"}, "names no column"),
        ({"exposure": "sex", "cut": {"sex": 1}}, "not a number"),
        ({"exposure": "ate", "missing": {"eat": 9}}, "No column is named “eat”"),
        ({"exposure": "ate", "size": "dose"}, "needs one column of events"),
        ({"exposure": "ate", "count": "dose,age"}, "Leave out the outcome"),
    ],
)
def test_a_mistake_in_an_option(options, message):
    with pytest.raises(TableError, match=message):
        e.twobytwo(as_csv(PEOPLE), outcome="ill", **options)


def test_options_for_rows_are_never_ignored_on_a_typed_table():
    with pytest.raises(TableError, match="where option"):
        e.twobytwo(DRUGS, where="a < 1")


@pytest.mark.parametrize("kind", ["arrow", "polars", "duckdb", "nullable", "dask"])
def test_nan_meets_no_condition_in_any_engine(kind):
    table = pa.table({"age": [10.0, 60.0, math.nan, None], "ill": [1, 0, 1, 1]})
    frame = {
        "arrow": lambda: table,
        "polars": lambda: pl.from_arrow(table),
        "duckdb": lambda: duckdb.from_arrow(table),
        "nullable": lambda: table.to_pandas().convert_dtypes(),
        "dask": lambda: dd.from_pandas(table.to_pandas(), npartitions=2),
    }[kind]()
    for options in ({"exposure": "age > 50"}, {"exposure": "age not in (10, 11)"}):
        assert counts(e.twobytwo(frame, outcome="ill", **options)) == [[0, 1], [1, 0]]
    banded = e.crosstab(frame, exposure="age", outcome="ill", cut="age=5,50")
    assert counts(banded) == [[0, 1], [1, 0]]


def test_many_different_numbers_in_text():
    ages = [n / 100 for n in range(8000)]
    data = as_csv({"age": [*ages, "", "?"], "ill": [0, 1] * 4001})
    options = {"cut": "age=20,50", "where": "age <= 60 and age != 0.01"}
    result = e.crosstab(data, exposure="age", outcome="ill", **options)
    assert counts(result) == [[1000, 999], [1500, 1500], [501, 500]]


def test_only_a_blank_is_offered_as_a_no_and_never_a_code_for_not_known():
    people = columns("ate ill", (1, 1, 9), (1, 0, 5), (0, 1, 3), (0, 0, 9), (9, 1, 6), (1, None, 9))
    (said,) = [
        x
        for x in e.twobytwo(people, exposure="ate", outcome="ill", missing={"ate": 9}).notes
        if x.alert
    ]
    assert "fill(ill, 0)" in said.text
    assert "fill(ate" not in said.text
