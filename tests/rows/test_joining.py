"""Adding the columns of other rows by a key. pandas' merge is the peer."""

import datetime as dt
import itertools

import dask.dataframe as dd
import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyreadstat
import pytest
from dask.callbacks import Callback

import epimagic
from epimagic import TableError, dataset
from epimagic.rows.loading import source as sources
from tests.rows.people import ENGINES, SOURCES

PEOPLE = "id,village,ill\n1,a,1\n2,a,0\n3,b,1\n4,b,1\n5,c,0"
ARMS = "village,treated\na,1\nb,0\nd,1"


def column(data, name, by="n"):
    frame = data.to_pandas()
    values = (frame.sort_values(by) if by in frame else frame)[name]
    return [None if pd.isna(x) else x for x in values]


def said(data):
    return " ".join(note.text for note in data.notes)


def alerts(data):
    return " ".join(note.text for note in data.notes if note.alert)


def joined(ours, theirs, left=pd.DataFrame, right=pd.DataFrame, **options):
    """Rows with these keys, joined to rows whose x is 10, 20 and so on."""
    people = {"n": list(range(len(ours))), "key": ours}
    other = {"key": theirs, "x": [10 * (n + 1) for n in range(len(theirs))]}
    return dataset(left(people), join=right(other), on="key", **options)


def test_every_row_is_kept_and_the_unmatched_are_counted():
    data = dataset(PEOPLE, join=ARMS, on="village")
    assert data.columns == ("id", "village", "ill", "treated")
    assert column(data, "treated") == [1, 1, 0, 0, None]
    result = epimagic.twobytwo(data, exposure="treated", outcome="ill")
    assert result.counts == ((1, 1), (2, 0))
    assert "1 of 5 rows found no match" in said(data)
    assert "1 of 5 rows found no match" in said(result)
    assert not alerts(data)


def test_it_is_an_alert_if_most_rows_find_no_match():
    data = joined(["p1", "p2", "c"], ["a", "b", "c"])
    assert "2 of 3 rows found no match" in alerts(data)
    assert "“p1”, “p2”" in alerts(data)


@pytest.mark.parametrize("key", ["code", "name", "day", ["code", "name"]])
def test_each_engine_agrees_with_merge(engine, key):
    def keys(numbers):
        days = pd.Timestamp("2024-01-01") + pd.to_timedelta(numbers, "D")
        return pd.DataFrame({"code": numbers, "name": [f"s{x}" for x in numbers], "day": days})[
            [key] if isinstance(key, str) else key
        ]

    people = keys(np.arange(40) * 7 % 12).assign(n=range(40), ill=np.arange(40) % 3 % 2)
    sites = keys(np.arange(10)).assign(arm=["new", "old"] * 5, beds=np.arange(10) * 11)
    expected = people.merge(sites, how="left", on=key)
    data = dataset(engine(people), join=engine(sites), on=key)
    assert column(data, "beds") == [None if pd.isna(x) else x for x in expected["beds"]]
    assert f"{expected['arm'].isna().sum()} of 40 rows found no match" in said(data)
    table = pd.crosstab(expected["arm"], expected["ill"])[[1, 0]].to_numpy().tolist()
    result = epimagic.twobytwo(data, exposure="arm", outcome="ill", exposed="new")
    assert list(map(list, result.counts)) == table


def test_an_engine_joins_text_on_either_side(engine):
    def frame(columns):
        return engine(pd.DataFrame(columns))

    text = SOURCES["text"]
    for left, right in ((frame, text), (text, frame)):
        assert column(joined([7, 8, 9], [9, 7], left, right), "x") == [20, None, 10]
        data = joined(["a ", "NA", "B", None], ["NA", "a", "b", None], left, right)
        assert column(data, "x") == [20, None, 30, None]
        assert "(2 for want of a key)" in said(data)
    assert column(joined(["007", "8.0", "70", "0"], [7, 8, 0], frame, frame), "x") == [
        *(10, 20, None, 30)
    ]


@pytest.mark.parametrize(
    ("left", "right"), list(itertools.permutations(["arrow", "lazy polars", "duckdb", "dask"], 2))
)
def test_the_two_sides_may_be_in_different_engines(left, right):
    def put(name):
        return lambda columns: ENGINES[name](pd.DataFrame(columns))

    assert column(joined([2, 3, 1], [1.0, 2.0], put(left), put(right)), "x") == [20, None, 10]


def test_relations_of_two_databases():
    people = duckdb.connect().sql("SELECT range AS n, range % 2 AS key FROM range(3)")
    sites = duckdb.connect().sql("SELECT 1 AS key, 5 AS x")
    assert column(dataset(people, join=sites, on="key"), "x") == [None, 5, None]


def many_people(has_text_keys):
    numbers = np.arange(50_000)
    return pd.DataFrame({"id": ids(numbers, has_text_keys), "ill": numbers % 2})


def ids(numbers, has_text_keys):
    return [f"P{n}" for n in numbers] if has_text_keys else list(numbers)


def counts_of_four(many, is_first, has_text_keys):
    few = pd.DataFrame({"id": ids([1, 2, 3, 4], has_text_keys), "x": [1, 1, 0, 0]})
    data = dataset(many, join=few, on="id") if is_first else dataset(few, join=many, on="id")
    return epimagic.twobytwo(data, exposure="x", outcome="ill").counts


@pytest.mark.parametrize("has_text_keys", [True, False])
@pytest.mark.parametrize("is_first", [True, False])
def test_a_dask_frame_is_not_collected(monkeypatch, is_first, has_text_keys):
    """No task of any graph gives much more than one partition, which has 5,000 rows."""
    monkeypatch.setattr(sources, "HEAD_ROWS", 100)
    many, sizes = dd.from_pandas(many_people(has_text_keys), npartitions=10), []

    def watch(key, result, *_):
        if isinstance(result, pd.DataFrame | pd.Series):
            sizes.append(len(result))

    with Callback(posttask=watch):
        assert counts_of_four(many, is_first, has_text_keys) == ((1, 1), (1, 1))
        assert 5_000 <= max(sizes) < 11_000
        many.compute()  # The watch would have seen this.
        assert max(sizes) == 50_000


@pytest.mark.spark
@pytest.mark.parametrize("has_text_keys", [True, False])
@pytest.mark.parametrize("is_first", [True, False])
def test_a_spark_frame_is_not_collected(spark, monkeypatch, is_first, has_text_keys):
    many, sizes = spark.createDataFrame(ENGINES["arrow"](many_people(has_text_keys))), []

    def watched(collect):
        def counted(self, *arguments, **options):
            sizes.append(len(found := collect(self, *arguments, **options)))
            return found

        return counted

    for name in ("collect", "toArrow", "toPandas"):
        monkeypatch.setattr(type(many), name, watched(getattr(type(many), name)))
    assert counts_of_four(many, is_first, has_text_keys) == ((1, 1), (1, 1))
    assert max(sizes) < 11_000


@pytest.mark.parametrize("is_first", [True, False])
def test_a_lazy_frame_is_not_collected(monkeypatch, is_first):
    sizes, collect = [], pl.LazyFrame.collect

    def watched(self, *arguments, **options):
        sizes.append(len(found := collect(self, *arguments, **options)))
        return found

    monkeypatch.setattr(pl.LazyFrame, "collect", watched)
    many = pl.LazyFrame({"id": range(50_000), "ill": np.arange(50_000) % 2})
    few = {"id": [1, 2, 3, 4], "x": [1, 1, 0, 0]}
    data = dataset(many, join=few, on="id") if is_first else dataset(few, join=many, on="id")
    assert epimagic.twobytwo(data, exposure="x", outcome="ill").counts == ((1, 1), (1, 1))
    assert max(sizes) < 11_000


def test_a_key_that_repeats_is_refused(engine):
    with pytest.raises(TableError, match=r"“village” repeats.* 2 of them have “a”"):
        dataset(PEOPLE, join=engine(pd.DataFrame({"village": [*"aba"], "x": 1})), on="village")


def test_a_number_that_repeats_is_refused(source):
    with pytest.raises(TableError, match="2 of them have “7”"):
        joined([7, 8], [7, 9, None, 7], source, source)


def test_a_missing_key_neither_matches_nor_repeats(source):
    data = joined([1, None, 99], [None, None, 99, 1, 99], source, source, missing={"key": 99})
    assert column(data, "x") == [40, None, None]
    data = joined(["a", "none"], ["none", "a"], source, source, missing="none")
    assert column(data, "x") == [20, None]


def test_an_identifier_is_spared_a_code_for_every_column():
    assert column(joined([9, 1], [1, 9], missing=9, id="key"), "x") == [20, 10]


def test_keys_written_another_way_match_with_a_note(source):
    data = joined(["007", "012"], [7, 12], source, source)
    assert column(data, "x") == [10, 20]
    assert "“007” matched “7”" in said(data)
    data = joined(["north", "South"], ["North", "South"], source, source)
    assert column(data, "x") == [10, 20]
    assert "“north” matched “North”" in said(data)


def test_spelling_counts_where_it_tells_keys_apart(source):
    assert column(joined(["aB", "Ab", "ab"], ["Ab", "aB"], source, source), "x") == [20, 10, None]
    assert column(joined(["038", "38"], ["38", "5"], source, source), "x") == [None, 10]


def joined_with_late_keys(engine, form, ours, theirs, **options):
    """Each side has twenty keys of one form, and these amid them, where no first look reaches."""

    def frame(columns):
        return engine(pd.DataFrame(columns))

    usual = [form.format(n) for n in range(10, 30)]
    sides = ([*usual[:10], *late, *usual[10:]] for late in (ours, theirs))
    return joined(*sides, frame, frame, **options)


@pytest.mark.parametrize(
    ("ours", "theirs", "x", "note"),
    [
        ("P7", "P7", 110, "every row found a match"),
        ("P7", "P8", None, "1 of 21 rows found no match."),
        ("p7", "P7", 110, "“p7” matched “P7”"),
        ("P7", "p7", 110, "“P7” matched “p7”"),
        ("P7\n", "P7", 110, "every row found a match"),
        ("P7", " P7", 110, "every row found a match"),
        ("NA", "NA", None, "(1 for want of a key)"),
    ],
)
def test_a_late_key_may_break_the_pattern_of_the_first(engine, ours, theirs, x, note):
    data = joined_with_late_keys(engine, "P{}", [ours], [theirs])
    assert column(data, "x")[9:12] == [100, x, 120]
    assert note in said(data)


@pytest.mark.parametrize("theirs", [["P1", "P2", "P3"], ["p1", "p2", "p3"]])
def test_untidy_keys_meet_tidy_ones(source, theirs):
    ours = ["p1", " P2 ", "P3", "P4", "n/a", "Lost", "P1"]
    data = joined(ours, theirs, source, source, missing="lost")
    assert column(data, "x") == [10, 20, 30, None, None, None, 10]
    assert "3 of 7 rows found no match (2 for want of a key)" in said(data)
    count, example = (
        ("1 row", "“p1” matched “P1”") if "P1" in theirs else ("3 rows", "“P1” matched “p1”")
    )
    assert f"{count} matched a key in “key” that is written another way, as {example}" in said(data)


def test_a_late_numeral_may_have_another_width(engine):
    data = joined_with_late_keys(engine, "{:04}", ["7"], ["0007"])
    assert column(data, "x")[10] == 110


def test_a_late_key_may_be_a_missing_code_that_fits_the_pattern(engine):
    data = joined_with_late_keys(engine, "P{}", ["P99"], ["P99"], missing="p99")
    assert column(data, "x")[10] is None


@pytest.mark.parametrize("again", ["P10", "P10 "])
def test_a_late_key_that_repeats_is_refused(engine, again):
    with pytest.raises(TableError, match="2 of them have “P10”"):
        joined_with_late_keys(engine, "P{}", [], [again])


def test_what_stands_among_many_identifiers_is_seen(source):
    keys = [f"P{n}" for n in range(1000)]
    data = joined([*keys, "007", "none"], [*keys, "7", "none"], source, source, missing="none")
    assert column(data, "x")[-3:] == [10_000, 10_010, None]


def test_many_dates_are_not_taken_for_identifiers():
    days = pd.date_range("2020-01-01", periods=1000)
    data = joined(list(days.strftime("%d%b%Y")), list(days.strftime("%Y-%m-%d")))
    assert "every row found a match" in said(data)


def test_codes_that_are_one_number_are_not_confused_in_silence():
    keys = ["250.10", "3"], ["250.1", "250.10"]
    assert column(joined(*keys, right=SOURCES["text"]), "x") == [20, None]
    assert "cannot tell them apart" in alerts(joined(*keys, left=SOURCES["text"]))


@pytest.mark.parametrize("left", SOURCES)
def test_long_identifiers_keep_their_digits(left, source):
    first = 2**60
    data = joined([first, first + 1, first + 2], [first + 1, first], SOURCES[left], source)
    assert column(data, "x") == [20, 10, None]


def test_identifiers_that_a_float_has_rounded_are_refused():
    with pytest.raises(TableError, match="cannot keep all their digits"):
        joined([float(2**60 + 1)], [2**60])


def test_a_date_matches_a_date_however_it_is_written():
    days = [dt.date(2024, 2, 1), dt.date(2024, 1, 2)]
    data = joined(["02/01/2024", "01/02/2024"], days, right=pl.DataFrame, dates="dmy")
    assert column(data, "x") == [20, 10]
    with pytest.raises(TableError, match="holds dates on one side"):
        joined([2024, 2025], days)


def stata(path, frame, **labels):
    pyreadstat.write_dta(pd.DataFrame(frame), path, variable_value_labels=labels)
    return path


def test_a_labelled_file_matches_by_code_or_by_label(tmp_path):
    sites = stata(
        tmp_path / "sites.dta",
        {"site": [7.0, 8.0], "arm": [2.0, 1.0]},
        site={7: "Ely", 8: "Wick"},
        arm={1: "Drug", 2: "Placebo"},
    )
    for people in ("n,site\n1,8\n2,7", "n,site\n1,Wick\n2,Ely", {"n": [1, 2], "site": [8, 7]}):
        assert column(dataset(people, join=sites, on="site"), "arm") == ["Drug", "Placebo"]
    moved = stata(tmp_path / "moved.dta", {"site": [7.0, 8.0]}, site={7: "Wick", 8: "Ely"})
    data = dataset(moved, join=sites, on="site")
    assert column(data, "arm") == ["Drug", "Placebo"]
    assert "matched by label" in said(data)
    other = stata(tmp_path / "other.dta", {"site": [7.0, 8.0]}, site={7: "Bath", 8: "Wick"})
    assert "“Bath” on one side and “Ely”" in alerts(dataset(other, join=sites, on="site"))


def test_keys_with_other_names():
    visits = {"code": ["a", "a", "b"], "year": [1, 2, 1], "x": [10, 20, 30]}
    people = {"site": ["a", "b", "b"], "year": [2, 1, 2]}
    for on in ({"site": "code", "year": "year"}, [{"site": "code"}, "year"], "site=code, year"):
        data = dataset(people, join=visits, on=on)
        assert data.columns == ("site", "year", "x")
        assert column(data, "x") == [20, 30, None]


def test_a_name_on_both_sides_keeps_both_columns():
    data = dataset("id,age\n1,30\n2,40", join="id,Age,age_2\n2,41,0\n1,31,0", on="id")
    assert data.columns == ("id", "age", "Age_3", "age_2")
    assert (column(data, "age"), column(data, "Age_3")) == ([30, 40], [31, 41])
    assert "“Age_3”" in said(data)


def test_each_file_keeps_its_own_decimal_mark():
    data = dataset("id,a\n1,2\n2,3", join="id;kg\n1;1,250\n2;3,500", on="id")
    assert "may be a decimal" in alerts(data)


def test_the_steps_come_after_the_join():
    data = dataset(PEOPLE, "x = treated + ill", join=ARMS, on="village", where="treated = 1")
    assert column(data, "x") == [2, 1]


def test_a_dataset_is_joined_as_its_steps_leave_it(engine):
    tests = {"id": [1, 1, 2, 3], "visit": [1, 2, 1, 1], "pcr": [2, 1, 9, 1], "age": [5, 5, 30, 70]}
    first = dataset(
        engine(pd.DataFrame(tests)),
        "found = fill(pcr, 1) = 2\nlevels pcr: 1 = Clear, 2 = Found\nevent pcr: Clear",
        where="visit = 1",
        missing=9,
        cut={"age": [18]},
    )
    data = dataset({"n": [1, 2, 3, 4], "score": [9, 9, 9, 9]}, join=first, on={"n": "id"})
    assert column(data, "pcr") == ["Found", None, "Clear", None]
    assert column(data, "found") == [True, False, False, None]
    assert column(data, "score") == [9, 9, 9, 9]
    assert column(data, "age")[:3] == column(first, "age", by="id")
    assert epimagic.proportion(data, outcome="pcr").labels[-1][0] == "Clear"


def test_a_dataset_keeps_its_steps_to_itself():
    people = dataset(
        {"n": [1, 2, 3], "code": [11, 9, 22]}, "site = floor(code / 10)", missing=9, where="n < 3"
    )
    data = dataset(people, join={"site": [1, 2], "beds": [9, 5]}, on="site")
    assert (column(data, "code"), column(data, "beds")) == ([11, None], [9, None])
    assert "1 of 2 rows found no match" in said(data)
    again = dataset(data, join={"beds": [9], "size": ["small"]}, on="beds")
    assert column(again, "size") == ["small", None]


def test_bands_match_their_labels(source):
    people = dataset(source({"n": [1, 2], "age": [70, 5]}), cut={"age": [18]})
    old, young = column(people, "age")
    data = dataset(people, join={"age": [young, old], "x": [1, 2]}, on="age")
    assert column(data, "x") == [2, 1]


def test_times_keep_their_zones(engine):
    when = pd.to_datetime(["2024-06-01 12:00"], utc=True)
    other = engine(pd.DataFrame({"n": [1], "when": when}))
    for rows in (other, dataset(other)):
        assert column(dataset({"n": [1, 2]}, join=rows, on="n"), "when") == [when[0], None]


@pytest.mark.parametrize("kind", SOURCES)
@pytest.mark.parametrize(
    ("analysis", "options"),
    [
        (epimagic.describe, {}),
        (epimagic.epicurve, {"onset": "onset"}),
        (epimagic.stratified, {"exposure": "arm", "outcome": "ill", "by": "sex"}),
        (epimagic.rates, {"exposure": "arm", "outcome": "ill", "time": "days"}),
        (epimagic.regress, {"exposure": "arm", "outcome": "ill", "adjust_for": "days"}),
        (epimagic.survival, {"by": "arm", "outcome": "ill", "time": "days"}),
    ],
)
def test_an_analysis_gives_what_it_gives_on_merged_rows(kind, analysis, options):
    random = np.random.default_rng(1)
    people = pd.DataFrame({"id": range(80), "ill": random.integers(0, 2, 80), "sex": [*"FM"] * 40})
    more = pd.DataFrame({"id": random.permutation(80), "days": random.integers(1, 99, 80)})
    more["arm"] = random.choice(["drug", "placebo"], 80)
    more["onset"] = [f"2024-05-{day:02}" for day in random.integers(1, 20, 80)]
    left, right, merged = (
        SOURCES[kind](x.to_dict("list")) for x in (people, more, people.merge(more, on="id"))
    )
    ours = analysis(dataset(left, join=right, on="id"), **options)
    assert ours.counts == analysis(merged, **options).counts


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"join": ARMS}, "Name the key.*Both sides have “village”"),
        ({"on": "id"}, "Give the other rows with join"),
        ({"join": ARMS, "on": "id"}, "column of the rows to join.*No column is named “id”"),
        ({"join": ARMS, "on": "treated"}, "column of the data"),
        ({"join": ARMS, "on": "village="}, "Name the column of each key"),
        ({"join": "arms.csv", "on": "village"}, "rows to join cannot be read.*pathlib.Path"),
    ],
)
def test_a_refusal_says_how_to_mend_it(options, message):
    with pytest.raises(TableError, match=message):
        dataset(PEOPLE, **options)


def test_no_rows_to_join():
    data = dataset(PEOPLE, join="village,treated\n", on="village")
    assert "5 of 5 rows found no match" in alerts(data)
