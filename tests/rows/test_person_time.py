"""Person-time from entry and exit, and its split. Expected times are counted day by day."""

import random
from collections import Counter
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

import epimagic as e
from epimagic import TableError
from epimagic.reading import limits
from tests.samples import alerts, counts, flat, notes

DATED = {"outcome": "ill", "entry": "came", "exit": "left"}
# Ages 48 to 53, 55 to 60 with an event on the birthday, and 61 to 62.
AGES = """id,x,born,came,left,ill
1,1,1900.1,1948.1,1953.1,1
2,0,1910.1,1965.1,1970.1,1
3,1,1900,1961,1962,0"""


def cohort(size=40):
    dice, rows = random.Random(1), []
    for n in range(size):
        born = date(1940, 1, 1) + timedelta(dice.randrange(4000))
        came = date(1990, 1, 1) + timedelta(dice.randrange(3000))
        rows.append((born, came, came + timedelta(dice.randrange(1, 4000)), n % 2, int(n % 3 == 0)))
    frame = pd.DataFrame(rows, columns=["born", "came", "left", "x", "ill"])
    return frame.astype(dict.fromkeys(["born", "came", "left"], "datetime64[ms]"))


def day_by_day(frame, cell):
    """Events and years in each cell. Ages are whole multiples of 4, so bands begin at midnight."""
    events, days = Counter(), Counter()
    for row in frame.itertuples():
        for day in pd.date_range(row.came, row.left, inclusive="left"):
            days[last := cell(row, day)] += 1
        events[last] += row.ill
    return np.array([[events[key], days[key] / 365.25] for key in sorted(days)])


def age_band(row, day):
    return sum((day - row.born).days >= 365.25 * edge for edge in (48, 56))


def test_time_from_dates_is_in_years(engine):
    frame = cohort()
    years = (frame.left - frame.came).dt.days.sum() / 365.25
    for options in (DATED, {"outcome": "ill", "time": "(left - came) / 365.25"}):
        result = e.rates(engine(frame), **options)
        assert result.counts[0] == pytest.approx((14, years))
        assert "person-years" in flat(result)
        assert "Assumed" not in flat(result)


@pytest.mark.parametrize(
    ("scale", "edges", "cell"),
    [
        ("age", [48, 56], age_band),
        ("year", [1995, 2000], lambda row, day: (day.year >= 1995) + (day.year >= 2000)),
        ("followup", [4], lambda row, day: -((day - row.came).days >= 1461)),
    ],
)
def test_each_scale(engine, scale, edges, cell):
    frame, birth = cohort(), {"birth": "born"} if scale == "age" else {}
    result = e.rates(engine(frame), **DATED, **birth, exposure=scale, split={scale: edges})
    assert np.array(result.counts) == pytest.approx(day_by_day(frame, cell))


def test_two_scales_strata_and_a_condition_on_a_scale():
    frame, split = cohort(), {"birth": "born", "split": "age=48,56 year=2000"}
    both = e.standardize(frame, **DATED, **split, by="age", exposure="year", standard=[1, 1, 1])
    expected = day_by_day(frame, lambda row, day: (age_band(row, day), day.year >= 2000))
    cells = np.reshape(both.counts, (-1, 2))
    assert cells[1].tolist() == [0, 0]  # Nobody is under 48 by 2000.
    assert np.delete(cells, 1, axis=0) == pytest.approx(expected)
    older = e.rates(frame, **DATED, **split, exposure="x", by="year", where="age >= 56")
    cells = day_by_day(frame, lambda row, day: (age_band(row, day) < 2, day.year >= 2000, -row.x))
    assert np.reshape(older.counts, (-1, 2)) == pytest.approx(cells[:4])
    assert "those that do not meet “age >= 56” were left out" in notes(older)


@pytest.mark.parametrize("outcome", ["ill", "ill = 1"])
def test_an_event_falls_in_the_band_of_the_last_moment_at_risk(outcome):
    options = DATED | {"outcome": outcome, "birth": "born", "split": "age=50,60"}
    result = e.rates(AGES, **options, exposure="age")
    assert np.array(result.counts) == pytest.approx(np.array([[0, 2], [2, 8], [0, 1]]))


def test_a_scale_hides_a_column_of_its_name_but_not_from_entry():
    data = "age,end,ill\n45,55,1\n52,53,0"
    options = {"outcome": "ill", "entry": "age", "exit": "end", "birth": 0, "split": "age=50"}
    result = e.rates(data, **options, exposure="age")
    assert counts(result) == [[1, 6], [0, 5]]
    assert "is the scale of the split, and not the column" in notes(result)
    assert "add --exposure age" in notes(e.rates(data, **options))


def test_time_alone_can_be_split_by_follow_up():
    result = e.rates(
        "t,ill\n3,1\n0.5,1", outcome="ill", time="t", split="followup=1", exposure="followup"
    )
    assert counts(result) == [[1, 2], [1, 1.5]]


def test_rows_that_lack_a_date_are_accounted_for():
    frame = cohort()
    frame.loc[:1, "born"] = None
    result = e.rates(frame, **DATED, birth="born", split="age=48,56", exposure="age")
    assert np.array(result.counts) == pytest.approx(day_by_day(frame[2:], age_band))
    assert "2 of 40 rows lack a value in “born”" in notes(result)


def test_an_exit_before_its_entry_is_refused_and_the_advice_works(engine):
    frame = cohort()
    frame.loc[[2, 30], "left"] = pd.Timestamp("1980-02-03")
    with pytest.raises(TableError, match=r"exit 1980-02-03.*exit 1980-02-03.*left >= came"):
        e.rates(engine(frame), **DATED)
    assert e.rates(engine(frame), **DATED, where="left >= came").counts[0][0] == 13


def test_the_refusal_names_lines_and_rows():
    text = "came,left,ill\n2020-01-01,2021-01-01,0\n\n2020-01-01,2019-01-01,1"
    with pytest.raises(TableError, match="in line 4 "):
        e.rates(text, **DATED)
    with pytest.raises(TableError, match="in row 2 "):
        e.rates(pd.DataFrame({"came": [1, 5], "left": [2, 3], "ill": 0}), **DATED)


@pytest.mark.parametrize("days", [(43831, 45292), (20200101, 20240101)])
def test_dates_that_are_stored_as_numbers(days):
    result = e.rates("came,left,ill\n{},{},1".format(*days), **DATED)
    assert (counts(result), alerts(result)) == ([[1, 4]], "")
    assert "is 2020-01-01" in notes(result)


def test_codes_of_1_and_2_are_not_added_up_in_silence():
    data = "t,status\n" + "1,1\n2,2\n" * 15
    assert "--event 2" in alerts(e.rates(data, outcome="status", time="t"))
    assert counts(e.rates(data, outcome="status", event=2, time="t")) == [[15, 45]]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"exit": None}, "the exit option"),
        ({"time": "id"}, "not both"),
        ({"split": "age=50"}, "the birth option.*--birth 0"),
        ({"birth": "born"}, "--split age"),
        ({"split": "period=1950"}, "no scale of time “period”"),
        ({"birth": "left + 1", "split": "age=50"}, "entry comes before the birth in line 2"),
        ({"birth": "born", "split": "age=50", "where": "age > 55"}, "where a band begins"),
        ({"entry": "x", "split": "year=1950"}, "dates or calendar years"),
        ({"entry": "'1940-01-01'"}, "“left” is a number, and a date is needed"),
    ],
)
def test_mistakes(options, message):
    with pytest.raises(TableError, match=message):
        e.rates(AGES, **DATED | options)


def test_too_many_spans_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "MOST_SPANS", 3)
    with pytest.raises(TableError, match="more than 3 spans"):
        e.rates(AGES, **DATED, split="followup=1,2", exposure="followup")


@pytest.mark.parametrize("code", ["lost", "9999-12-31", "2021-02-30"])
def test_a_missing_code_that_is_no_number_reaches_the_dates(code):
    data = f"ill,came,left\n1,2020-01-01,2021-01-01\n0,2020-01-01,{code}\n0,2020-01-01,2020-01-11"
    assert counts(e.rates(data, **DATED, missing=code)) == [[1, pytest.approx(376 / 365.25)]]


def test_an_open_ended_exit_is_refused_with_a_way_to_close_it():
    data = "ill,came,left\n1,2020-01-01,2021-01-01\n0,2024-12-21,9999-12-31"
    with pytest.raises(TableError, match=r"over 130 years in line 3.*min\(left, '2024-12-31'\)"):
        e.rates(data, **DATED)
    closed = e.rates(data, **DATED | {"exit": "min(left, '2024-12-31')"})
    assert counts(closed) == [[1, pytest.approx(376 / 365.25)]]


def test_births_that_are_read_a_century_late():
    data = "born,came,left,ill\n15/06/10,15/06/1959,15/06/1961,1"
    by_age = {"split": "age=50", "exposure": "age"}
    with pytest.raises(TableError, match=r"if\(born > came, born - 36525, born\)"):
        e.rates(data, **DATED, birth="born", **by_age)
    result = e.rates(data, **DATED, birth="if(born > came, born - 36525, born)", **by_age)
    np.testing.assert_allclose(result.counts, [[1, 1], [0, 1]], atol=0.003)


def test_ages_in_days_are_queried():
    data = "born,came,left,ill\n-18000,400,2000,1\n-17000,500,900,0"
    result = e.rates(data, **DATED, birth="born", split="age=50,60")
    assert "youngest age at entry is 17,500" in alerts(result)


def test_dates_in_opposite_orders_are_queried():
    data = "ill,came,left\n1,13/02/2020,03/04/2021\n0,05/02/2020,04/25/2021"
    assert "“came” have their day first, but those in “left”" in alerts(e.rates(data, **DATED))


@pytest.mark.parametrize(
    ("name", "codes", "is_alert"),
    [("status", "012", True), ("x", "123", True), ("falls", "012", False)],
)
def test_codes_that_were_added_up_as_events_are_named(name, codes, is_alert):
    data = f"{name},t\n" + "".join(f"{code},2\n" for code in codes * 10)
    result = e.rates(data, outcome=name, time="t")
    assert (f"--event {codes[-1]}" in notes(result), bool(alerts(result))) == (True, is_alert)


def test_an_outcome_that_is_a_date():
    with pytest.raises(TableError, match='--outcome "left is not missing"'):
        e.rates(cohort().assign(t=1), outcome="left", time="t")


def test_an_open_band_is_not_weighted_in_silence_for_ages_that_nobody_had():
    by_age = DATED | {"birth": "born", "by": "age"}
    result = e.standardize(AGES, **by_age, split="age=50,60")
    assert "Add 45 to the bands" in alerts(result)
    assert "Add 65 to the bands" in alerts(result)
    closed = e.standardize(AGES, **by_age, split="age=45,50,60,65")
    assert (alerts(closed), "ages 45 to 64 only" in notes(closed)) == ("", True)
    assert alerts(e.standardize(AGES, **by_age, split="age=50,60", standard=[1, 1, 1])) == ""
    rows = "age,ill,t\n52,1,10\n66,2,10"
    cut = e.standardize(rows, outcome="ill", time="t", by="age", cut="age=60")
    assert "Add 50 to the bands" in alerts(cut)


def test_an_empty_band_may_have_a_reference_rate():
    """The three people spend 2, 8 and 1 years in the last three bands."""
    result = e.standardize(
        AGES,
        **DATED,
        birth="born",
        by="age",
        split="age=40,50,60",
        reference_rates=[9, 0.1, 0.2, 0.4],
    )
    assert result.smr().value == pytest.approx(2 / 2.2)


def test_the_range_of_ages_leaves_out_a_band_that_a_population_lacks():
    table = "Age,Town,Deaths,Years\n0-39,A,1,90\n0-39,B,0,0\n40-69,A,4,100\n40-69,B,6,100"
    assert "ages 40 to 69 only" in notes(e.standardize(table))


def test_the_time_that_a_filter_on_age_leaves_out_is_told():
    result = e.rates(AGES, **DATED, birth="born", split="age=50", where="age >= 50")
    assert "18.2% of the person-time" in notes(result)  # 2 of 11 years.


def test_the_exit_may_have_the_name_of_the_scale():
    rows = {"began": [40, 45], "age": [55, 48], "died": [1, 1]}
    named = {"entry": "began", "exit": "age", "birth": 0, "outcome": "died"}
    result = e.rates(rows, **named, exposure="age", split="age=50")
    assert sorted(result.counts) == [(1, 5), (1, 13)]
