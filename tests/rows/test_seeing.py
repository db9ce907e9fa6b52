"""Rows in sight: the codebook's first rows and pictures, named exclusions, and How it was read."""

import io
import pickle
import re

import pandas as pd
import polars as pl
import pytest

import epimagic
from epimagic.analyses.common.result import presentation_of

ROWS = """id,age,ate,ill,days,onset
1,17,yes,1,10,02/06/2024
2,34,no,0,20,13/06/2024
3,51,,1,30,14/06/2024
4,180,yes,0,40,
5,45,no,1,50,15/06/2024
6,29,yes,1,60,15/06/2024
7,,no,0,70,16/06/2024
8,62,yes,0,80,16/06/2024
"""
ADULTS = {"Under 18": "age >= 18", "Impossible age": "age < 120"}
NAMED = {"exposure": "ate", "outcome": "ill"}


def frame():
    return pd.read_csv(io.StringIO(ROWS))


def in_duckdb():
    import duckdb

    return duckdb.from_df(frame())


def in_dask():
    import dask.dataframe as dd

    return dd.from_pandas(frame(), npartitions=3)


SOURCES = {
    "text": lambda: ROWS,
    "pandas": frame,
    "polars": lambda: pl.read_csv(ROWS.encode()),
    "lazy polars": lambda: pl.read_csv(ROWS.encode()).lazy(),
    "duckdb": in_duckdb,
    "dask": in_dask,
}
each_source = pytest.mark.parametrize("source", SOURCES.values(), ids=SOURCES)


def tables(result):
    """The tables of How it was read, as rows of text."""
    grids = presentation_of(result).report_with_reading().rows_read
    return [[[cell.text for cell in row] for row in grid.rows] for grid in grids]


@each_source
def test_each_condition_excludes_in_turn(source):
    flow = epimagic.dataset(source(), where=ADULTS).flow()
    assert [tuple(step.values()) for step in flow] == [
        ("Rows read", 0, 8),
        ("Under 18", 2, 6),  # One of the two has no age.
        ("Impossible age", 1, 5),
    ]


def test_a_flow_runs_through_datasets_made_from_others_and_lists_an_idle_condition():
    adults = epimagic.dataset(ROWS, where=["age >= 18", "days > 0"])
    flow = epimagic.dataset(adults, where="Well: ill = 1").flow()
    assert [(x["reason"], x["excluded"]) for x in flow[1:]] == [
        ("Does not meet “age >= 18”", 2),
        ("Does not meet “days > 0”", 0),
        ("Well", 3),
    ]


def test_a_colon_in_the_name_of_a_column_begins_no_reason():
    (_, step) = epimagic.dataset(
        {"Q1: age": [10, 30], "age": [50, 50]}, where="Q1: age > 20"
    ).flow()
    assert step["left"] == 1


@pytest.mark.parametrize("where", [{"Young": 18}, [["age > 1"]], 3])
def test_a_condition_must_be_text(where):
    with pytest.raises(epimagic.TableError, match="A condition is text"):
        epimagic.dataset(ROWS, where=where)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("twobytwo", NAMED),
        ("crosstab", NAMED),
        ("regress", NAMED),
        ("rates", {**NAMED, "time": "days"}),
        ("survival", {**NAMED, "time": "days"}),
        ("compare", {"outcome": "ill"}),
        ("proportion", {"outcome": "ill"}),
        ("describe", {"by": "ate"}),
        ("epicurve", {"onset": "onset"}),
    ],
)
def test_every_analysis_takes_named_conditions_and_shows_their_flow(name, options):
    run = getattr(epimagic, name)
    result = run(ROWS, where=ADULTS, **options)
    assert result.counts == run(ROWS, where="age >= 18 and age < 120", **options).counts
    assert tables(result)[-1][1:3] == [["Under 18", "2", "6"], ["Impossible age", "1", "5"]]
    assert "How it was read" in result._repr_html_()


@each_source
def test_a_result_shows_how_some_rows_were_counted(source):
    variables, sample, flow = tables(epimagic.twobytwo(source(), where=ADULTS, **NAMED))
    assert variables == [
        ["Outcome", "ill", "“1” counted as the event, and “0” as no event", "The values show it"],
        ["Exposure", "ate", "“yes” compared with “no”", "The values show it"],
    ]
    assert [row[1:] for row in sample] == [
        ["yes", "1", "17", "Left out. Under 18"],
        ["no", "0", "34", "ate (no); no event"],
        ["missing", "1", "51", "Left out. No value in “ate”"],
        ["yes", "0", "180", "Left out. Impossible age"],
        ["no", "1", "45", "ate (no); event"],
        ["yes", "1", "29", "ate (yes); event"],
    ]
    assert flow[-1] == ["No value in “ate”", "1", "4"]


def test_it_says_how_each_part_is_known():
    rows = {"arm": ["A", "B", "C"] * 8, "status": [1, 2, 2, 1] * 6, "age": [*range(40, 64)]}
    model = epimagic.regress(rows, exposure="arm", outcome="status", event=2, adjust_for="age")
    assert [row[2:] for row in tables(model)[0]] == [
        ["“2” counted as the event, and “1” as no event", "You said so"],
        ["“B”, “C” compared with “A”", "It is a guess"],
        ["A number, as a straight line", ""],
    ]


def test_a_row_at_a_level_that_was_not_picked_is_shown_as_left_out():
    rows = {"arm": ["A", "B", "C"] * 4, "ill": [1, 0] * 6}
    result = epimagic.twobytwo(rows, exposure="arm", outcome="ill", exposed="A", unexposed="B")
    _, sample, flow = tables(result)
    assert sample[2] == ["4", "C", "1", "Left out. At another level of “arm”"]
    assert flow[-1] == ["At another level of “arm”", "4", "8"]


def test_no_row_is_stored_with_a_table_or_exported():
    result = epimagic.twobytwo(ROWS, where=ADULTS, **NAMED)
    again = pickle.loads(pickle.dumps(result))
    assert again == result
    assert "Some of the first rows" not in again._repr_html_() + result.to_html()


def test_the_codebook_shows_the_first_rows_with_dates_as_they_were_understood():
    book = repr(epimagic.dataset(ROWS, {"old": "age > 40"}, where="id != 2"))
    assert re.search(r"\n2 +no +1 +17 +yes +1 +10 +2024-06-02\n4 +yes +3 +51 +missing", book)


@each_source
def test_the_codebook_pictures_levels_and_numbers(source):
    lines = repr(epimagic.dataset(source(), {"third": "if(id <= 6, 1, 2)"})).splitlines()
    assert next(x for x in lines if x.startswith("third ")).split()[-6] == "▇▃"  # 6 and 2.


def test_one_stray_number_stands_alone_in_its_picture():
    book = repr(epimagic.dataset({"age": [*range(20, 36), 180]}))
    assert "▇········▁" in book


@each_source
def test_rows_gives_those_that_are_asked_for(source):
    people = epimagic.dataset(source(), where="id > 1", cut={"days": 45})
    assert len(people.rows()) == 7
    assert len(people.rows(2)) == 2
    odd = people.rows(where="age > 100")
    assert odd[["id", "age", "days"]].to_numpy().tolist() == [[4, 180, "under 45"]]


def test_rows_are_numbered_as_their_source_has_them():
    assert epimagic.dataset(ROWS).rows(where="age > 100").index.tolist() == [5]
    assert epimagic.dataset(frame()).rows(2).index.tolist() == [1, 2]


@pytest.mark.parametrize("options", [{"n": 0}, {"where": "age > 200"}, {"where": "weight > 2"}])
def test_rows_refuses_what_it_cannot_show(options):
    with pytest.raises(epimagic.TableError):
        epimagic.dataset(ROWS).rows(**options)


def test_values_stay_text():
    rows = {"arm": ["<script>a", "$b$"] * 3, "ill": [1, 0, 0] * 2}
    result = epimagic.twobytwo(rows, exposure="arm", outcome="ill", exposed="$b$")
    for page in (result._repr_html_(), epimagic.dataset(rows)._repr_html_()):
        assert "<script>" not in page
        assert "&lt;script&gt;a" in page


def test_a_curve_says_that_each_row_was_one_case():
    assert tables(epimagic.epicurve(ROWS, onset="onset"))[1][0][-1] == "One case"


def test_the_codebook_says_when_it_lists_texts_of_rows_that_were_left_out():
    rows = {"code": [f"P-{n}" for n in range(600)], "age": [*range(600)]}
    assert "597 more, before the exclusions" in repr(epimagic.dataset(rows, where="age > 9"))
    assert "exclusions" not in repr(epimagic.dataset(rows))


def test_long_fractions_and_long_names_are_shortened_in_the_rows_that_are_shown():
    book = repr(epimagic.dataset({"glomerular_filtration_rate": [49.016226478973906, 70.25]}))
    assert re.search(r"glomerular…n_rate\n─+\n\d +49\.0162\n\d +70\.25\n", book)
