"""Cases by interval, against pandas; pasted dates; and slips."""

import numpy as np
import pandas as pd
import pytest

import epimagic as e
from epimagic.analyses.common.result import presentation_of
from tests.samples import alerts, answer, flat, notes

# The school dinner at Stegen, 1998 (an EPIET case study). One case had no date.
STEGEN = {"onset": ["1998-06-27"] * 48 + ["1998-06-28"] * 46 + ["1998-06-29"] * 8 + [None]}


def onsets(seed, hours, size=200):
    dice = np.random.default_rng(seed)
    return pd.Timestamp("2023-12-20 05:00") + pd.to_timedelta(
        dice.integers(0, hours * 60, size), "min"
    )


def panel(result, kind=None):
    return presentation_of(result).picture(kind).rows[0][0]


def test_the_summary():
    result = e.epicurve(STEGEN)
    assert result.counts == (48, 46, 8)
    assert answer(result) == (
        "Onsets ran from 27 Jun 1998 to 29 Jun 1998, and half had come by 28 Jun 1998. The peak "
        "was 27 Jun 1998, with 48 cases. No onset is known for 1 more case."
    )
    assert "intervals of 1 day (chosen" in flat(result)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("interval", "rule", "hours"),
    [
        ("30 minutes", "30min", 20),
        ("6 hours", "6h", 100),
        ("1 day", "D", 900),
        ("1 week", "W-MON", 3000),
        ("1 month", "MS", 20_000),
        ("1 year", "YS", 90_000),
    ],
)
def test_against_pandas(seed, interval, rule, hours):
    times = onsets(seed, hours)
    expected = pd.Series(1, times).resample(rule, closed="left", label="left").size()
    result = e.epicurve(pd.DataFrame({"onset": times}), interval=interval)
    assert result.counts == tuple(expected)


@pytest.mark.parametrize("hours", [3, 20, 100, 900, 3000, 20_000, 90_000, 900_000])
def test_the_usual_interval_and_its_axis_read_well_from_hours_to_years(hours):
    result = e.epicurve(pd.DataFrame({"onset": onsets(0, hours)}))
    assert 10 <= len(result.counts) <= 60
    places, labels = zip(*panel(result).ticks, strict=True)
    assert 3 <= len(labels) <= 10
    assert list(places) == sorted(set(places))
    assert "\n" in labels[0] or labels[0].isdecimal()  # The first names its day, or its year.


@pytest.mark.parametrize(
    ("rule", "interval"),
    [("W-MON", "1 week"), ("W-SUN", "7 days"), ("MS", "1 month"), ("YE", "1 year")],
)
def test_counts_by_week_month_or_year_get_a_bar_each(rule, interval):
    days = pd.date_range("2020-01-01", periods=8, freq=rule)
    result = e.epicurve(pd.DataFrame({"date": days, "cases": range(1, 9)}))
    assert result.counts == tuple(range(1, 9))
    assert f"intervals of {interval}" in flat(result)


@pytest.mark.parametrize("slip", ["1898-06-27", "1999-06-28", "8991-06-27"])
def test_one_mistyped_date_is_named_and_left_out(slip):
    rows = {"onset": [*STEGEN["onset"], slip]}
    result = e.epicurve(rows, interval="1 day")
    assert result.counts == (48, 46, 8)
    assert f"{int(slip[:4])}, and may be mistyped" in alerts(result)
    assert sum(e.epicurve(rows, all_dates=True).counts) == 103


def test_a_date_a_month_off_is_drawn_with_an_alert():
    result = e.epicurve({"onset": [*STEGEN["onset"], "1998-05-27"]}, interval="1 day")
    assert (result.counts[0], sum(result.counts)) == (1, 103)
    assert "27 May 1998, far from the rest" in alerts(result)


def test_counts_by_month():
    assert e.epicurve("May 2024 10\nJune 2024 12\nJuly 2024 5").counts == (10, 12, 5)


def test_an_index_case_is_no_slip():
    times = pd.Timestamp("2024-03-01") + pd.to_timedelta([0, *range(25, 50), *range(28, 40)], "D")
    assert not alerts(e.epicurve(pd.DataFrame({"onset": times})))


def test_too_many_bars_are_refused_with_an_interval_that_works():
    with pytest.raises(e.TableError, match=r'Try --interval "1 day"'):
        e.epicurve(STEGEN, interval="1 minute")


@pytest.mark.parametrize(
    "text",
    [
        "2024-05-28 2\n2024-05-29 1\n2024-05-31 1",
        "Date of onset\tNumber of cases\n28/05/2024\t2\n29/05/2024\t1\n31/05/2024\t1\nTotal\t4",
        "| Day | Cases | Cumulative |\n|--|--|--|\n| May 28, 2024 | 2 | 2 |\n"
        "| May 29, 2024 | 1 | 3 |\n| May 31, 2024 | 1 | 4 |",
        "28 May 2024\n31 May 2024\n29 May 2024\n28 May 2024",
        "onset,sex\n2024-05-28,1\n2024-05-28,45\n2024-05-29,8\n2024-05-31,66",
        "Date,New cases,Total cases,Deaths\n2024-05-28,2,2,1\n2024-05-29,1,3,0\n2024-05-31,1,4,1",
        "Date,Cases\nUnknown,40\n28 May 2024,2\n29 May 2024,1\n31 May 2024,1",
        "onset,age_years\n2024-05-28,31\n2024-05-28,45\n2024-05-29,8\n2024-05-31,66",
        "2024-05-27,0\n2024-05-28,2\n2024-05-29,1\n2024-05-30,0\n2024-05-31,1",
    ],
)
def test_pasted_dates(text):
    result = e.epicurve(text)
    assert result.counts == (2, 1, 0, 1)
    assert not alerts(result)


def test_pasted_columns_are_stacked_in_their_order():
    result = e.epicurve("Onset,Staff,Residents,Total\n2024-05-28,,2,2\n2024-05-29,3,6,9")
    assert (result.counts, result.labels[1]) == (((0, 2), (3, 6)), ("Staff", "Residents"))


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Date\tCases\n28 May\t10\n29 May\t12", "has no year"),
        ("28 May 10\n29 May 12", "has no year"),
        ("Date,Cumulative cases\n2024-05-28,2\n2024-05-29,5", "holds sums"),
        ("May 28  2\nMay 29  4", "has no year"),
        ("2024-05-28 2\n2024-05-29", "Line 2"),
        ("01/06/2024 2\n02/06/2024 4", "--dates dmy"),
        ("2024-05-28 2 1\n2024-05-29 3 4", "a heading over each column"),
        ("a,b\n1,2\n3,4", "onset option"),
    ],
)
def test_refusals(text, said):
    with pytest.raises(e.TableError, match=said):
        e.epicurve(text)


def test_a_column_of_counts_that_was_not_named_is_an_alert():
    rows = {"date": ["2024-05-28", "2024-05-29"], "town": ["Ayr", "Ayr"], "cases": [4, 9]}
    assert "--count “cases”" in alerts(e.epicurve(rows))
    assert e.epicurve(rows, count="cases").counts == (4, 9)


def test_one_row_for_each_day_suggests_counts_whatever_their_names():
    days = pd.date_range("2024-05-01", periods=4)
    rows = pd.DataFrame({"date": days, "in_bed": [1, 3, 8, 2], "at_home": [0, 1, 0, 4]})
    assert "--count “in_bed”" in alerts(e.epicurve(rows, onset="date"))
    stacked = e.epicurve(rows, count="in_bed,at_home")
    assert stacked.counts == ((1, 0), (3, 1), (8, 0), (2, 4))
    assert stacked.labels[1] == ("in bed", "at home")


def test_a_column_of_dates_with_no_year():
    with pytest.raises(e.TableError, match="needs its day and its year"):
        e.epicurve({"onset": ["4/18", "4/19"]}, onset="onset")


def test_cases_that_lack_a_group_keep_their_place():
    rows = STEGEN | {"sex": ["F", "M", None] * 34 + ["F"]}
    result = e.epicurve(rows, by="sex")
    assert list(map(sum, result.counts)) == [48, 46, 8]
    assert result.labels[1][-1] == "(missing)"


def test_plain_numbers():
    result = e.epicurve({"hours": [3, 9, 9, 15, 15, 15, 27]}, onset="hours")
    assert result.counts == (1, 2, 3, 0, 1)
    assert e.epicurve({"x": [0.1, 0.2, 0.3]}, onset="x", interval=0.1).counts == (1, 1, 1)


def test_a_small_outbreak_has_a_box_for_each_case():
    small = e.epicurve("2024-05-28 2\n2024-05-29 1")
    assert [x.kind for x in panel(small).series] == ["cases"]
    assert len(small.plot().axes[0].patches) == 3
    assert [x.kind for x in panel(e.epicurve(STEGEN)).series] == ["blocks"]


def test_people_who_were_not_ill_earn_a_note():
    assert "--where" in notes(e.epicurve({"onset": ["2024-05-28"] * 5 + [None] * 9}))
