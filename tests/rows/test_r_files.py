"""R's files. Those here were written by R itself, with tests/data/r/make.R."""

import sys

import pandas as pd
import pytest

import epimagic as e
from epimagic import TableError
from tests.samples import DRUGS, ROOT, alerts, counts, notes

FOLDER = ROOT / "tests" / "data" / "r"
NAMED = {"exposure": "drug", "outcome": "ill"}


@pytest.mark.parametrize(("name", "sheet"), [("trial.rds", None), ("two.RData", "trial")])
def test_a_data_frame_is_counted(name, sheet):
    assert counts(e.twobytwo(FOLDER / name, sheet=sheet, **NAMED)) == DRUGS


def test_each_type_keeps_its_meaning():
    frame = e.dataset(FOLDER / "trial.rds").to_pandas()
    assert list(frame.dose.cat.categories) == ["none", "trace", "full"]
    assert frame.dose.cat.ordered
    assert frame.seen[4] == pd.Timestamp("2024-06-01")
    assert frame.woke[1] == pd.Timestamp("2024-06-02 00:30", tz="Asia/Tokyo")
    assert (frame.town[0], frame.wait[1]) == ("Århus", 2)
    lacking = {"dose": 10, "seen": 1, "visits": 1, "town": 20, "smoke": 1}
    assert {name: n for name, n in frame.isna().sum().items() if n} == lacking


def test_a_time_falls_on_the_day_of_its_own_zone():
    late = e.proportion(FOLDER / "trial.rds", outcome="woke >= '2024-06-02'")
    assert late.counts == (39, 1)


def test_havens_labels_and_missing_codes():
    result = e.proportion(FOLDER / "trial.rds", outcome="smoke")
    assert result.counts == (26, 13)
    assert "Smokes daily" in str(result)
    assert "1 of 40 rows" in notes(result)


@pytest.mark.parametrize(
    ("name", "sheet", "message"),
    [
        ("two.RData", None, "the data frames “trial”, “first”. Choose one with the sheet option"),
        ("two.RData", "trail", "Did you mean “trial”"),
        ("vector.rds", None, "holds no data frame"),
    ],
)
def test_a_file_that_is_not_one_data_frame(name, sheet, message):
    with pytest.raises(TableError, match=message):
        e.twobytwo(FOLDER / name, sheet=sheet, **NAMED)


@pytest.mark.parametrize(
    "content", [b"", b"X\n\x00\x00", (FOLDER / "trial.rds").read_bytes()[:300]]
)
def test_a_damaged_file(tmp_path, content):
    (path := tmp_path / "a.rds").write_bytes(content)
    with pytest.raises(TableError, match="cannot be read"):
        e.twobytwo(path, **NAMED)


def test_without_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "rdata", None)
    with pytest.raises(TableError, match=r"files extra.*rdata"):
        e.twobytwo(FOLDER / "trial.rds", **NAMED)


def test_a_length_of_time_keeps_its_unit():
    result = e.rates(FOLDER / "trial.rds", outcome="ill", time="wait")
    assert (counts(result), "person-weeks" in repr(result)) == ([[16, 820]], True)


def test_a_data_frame_in_a_list_with_foreigns_labels():
    with pytest.raises(TableError, match="“linelist”, “contacts”"):
        e.dataset(FOLDER / "list.RData")
    result = e.proportion(FOLDER / "list.RData", sheet="linelist", outcome="ill")
    assert (result.counts, "Fell ill" in repr(result)) == ((2, 1), True)


TYPES = FOLDER / "types.rds"  # Written by make_types.R.
DAYS = ["2024-01-01", "2024-07-01", "1959-12-31"]
TIMES = ["2024-01-01 00:30:00", "2024-07-01 14:05:09", "1959-12-31 23:59:59"]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("long", [5, 3_000_000_000, -7]),
        ("clock", [pd.Timestamp(x) for x in TIMES]),
        ("tokyo", [pd.Timestamp(x, tz="Asia/Tokyo") for x in TIMES]),
        ("age", [30, 41, 52]),
        ("score", [1, 3]),
        ("answer", ["a", "b", "a"]),
        ("named", [1, 3, 4]),
        ("town", ["Ayr", "Ely", "Rye"]),
        ("scaled", [-1, 0, 0, 1]),
    ],
)
def test_other_types(name, expected):
    assert e.dataset(TYPES).to_pandas()[name].dropna().tolist() == expected


def test_long_integers_that_a_float_would_merge():
    assert "identifier" not in alerts(e.proportion(e.dataset(TYPES, id="key"), outcome="age > 35"))


@pytest.mark.parametrize("name", ["berlin", "chicago", "london", "greenwich"])
def test_local_midnights_are_their_own_dates(name):
    listed = ", ".join(f"'{day}'" for day in DAYS)
    result = e.proportion(TYPES, outcome=f"{name} in ({listed})")
    assert result.counts == (3, 0)
    assert ("midnight in one zone" in notes(result)) == (name != "greenwich")
    assert "UTC" not in alerts(result)


@pytest.mark.parametrize("name", ["local", "auckland"])
def test_other_local_times_raise_an_alert_where_they_are_used(name):
    assert "read in UTC" in alerts(e.proportion(TYPES, outcome=f"year({name}) = 2024"))
    assert "UTC" not in notes(e.proportion(TYPES, outcome="age > 35"))


def test_no_column_vanishes_without_a_note():
    assert "not plain: “tags”, “grid”, “inner”, “twice”." in notes(e.dataset(TYPES))
    with pytest.raises(TableError, match="“grid” holds lists, records or a matrix"):
        e.proportion(TYPES, outcome="grid")
