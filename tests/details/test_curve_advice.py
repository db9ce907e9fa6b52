"""Counts by date that would be added up wrongly, and the advice that sets them right."""

import re
from datetime import date, timedelta

import pandas as pd
import pytest

import epimagic as e
from tests.samples import alerts, flat

DAYS = [date(2024, 1, 7) + timedelta(weeks=n) for n in range(10)]  # Sundays.
WAVE = [3, 9, 20, 41, 33, 52, 18, 11, 14, 2]


def advised(flag, message):
    """What the message says to type after the last such flag."""
    return re.findall(rf'--{flag} ["“]([^"”]+)["”]', message)[-1]


def total(result):
    return int(pd.DataFrame(result.counts).to_numpy().sum())


def long_rows(series, *labels):
    """A row for each date in each series. The keys hold the levels of the labels."""
    rows = [
        (day, *levels, cases)
        for levels, counts in series.items()
        for day, cases in zip(DAYS, counts, strict=True)
    ]
    return pd.DataFrame(rows, columns=["date", *labels, "cases"])


def added(*series):
    return [sum(counts) for counts in zip(*series, strict=True)]


def test_weeks_begin_on_the_weekday_of_every_date():
    rows = pd.DataFrame({"date": DAYS, "cases": WAVE})
    result = e.epicurve(rows, interval="1 week")
    assert result.labels[0][0] == "the week from 7 Jan 2024"
    assert "begin on Sunday" in flat(result)
    assert "begin on Monday" in flat(e.epicurve(rows, interval="1 week", week_starts="monday"))


@pytest.mark.parametrize("by", [None, "age", "region"])
def test_totals_in_two_margins(by):
    other = WAVE[::-1]
    whole = added(WAVE, other)
    series = {
        ("Land", "00+"): whole,
        ("Land", "young"): WAVE,
        ("Land", "old"): other,
        ("North", "00+"): other,
        ("South", "00+"): WAVE,
    }
    rows = long_rows(series, "region", "age")
    where = advised("where", alerts(e.epicurve(rows, count="cases", by=by)))
    result = e.epicurve(rows, count="cases", by=by, where=where)
    assert (total(result), alerts(result)) == (sum(whole), "")


def test_a_total_above_two_tiers():
    a, b, c, d = WAVE, WAVE[::-1], WAVE[3:] + WAVE[:3], WAVE[6:] + WAVE[:6]
    parts = {("A",): a, ("B",): b, ("C",): c, ("D",): d, ("AB",): added(a, b), ("CD",): added(c, d)}
    rows = long_rows({**parts, ("World",): added(a, b, c, d)}, "place")
    where = advised("where", alerts(e.epicurve(rows, count="cases")))
    assert total(e.epicurve(rows, count="cases", where=where)) == 4 * sum(WAVE)
    # The capital has a third of the cases and leads on every date, but is no total.
    capital = [x + 5 * (-1) ** n for n, x in enumerate(added(a, b, c, d))]
    assert (
        alerts(e.epicurve(long_rows({**parts, ("Capital",): capital}, "place"), count="cases"))
        == ""
    )


def test_rows_that_repeat_their_counts():
    places = {"North": WAVE, "South": WAVE[::-1]}
    series = {(x, kind): own for x, own in places.items() for kind in ("Suspected", "Confirmed")}
    rows = long_rows(series, "place", "measure")
    where = advised("where", alerts(e.epicurve(rows, count="cases")))
    result = e.epicurve(rows, count="cases", where=where)
    assert (total(result), alerts(result)) == (2 * sum(WAVE), "")


def test_a_month_with_a_comma():
    rows = pd.DataFrame({"Date": ["January, 2016", "December, 2015"], "cases": [5, 2]})
    assert e.epicurve(rows, onset="Date", count="cases").counts == (2, 5)


def weeks_of_two_years(heading):
    years = [2015] * 3 + [2016] * 3
    return pd.DataFrame({heading: years, "Report Epi Week": [51, 52, 53, 1, 2, 3], "n": WAVE[:6]})


def test_a_year_with_a_longer_heading():
    result = e.epicurve(weeks_of_two_years("Year of Date"), onset="Report Epi Week", count="n")
    assert (result.counts, alerts(result)) == (tuple(WAVE[:6]), "")


def test_years_under_any_heading():
    rows, named = weeks_of_two_years("period"), {"onset": "Report Epi Week", "count": "n"}
    onset = advised("onset", alerts(e.epicurve(rows, **named)))
    assert e.epicurve(rows, onset=onset, count="n").counts == tuple(WAVE[:6])
    assert alerts(e.epicurve(rows, **named, where="period = 2016")) == ""
    with pytest.raises(e.TableError, match=re.escape(onset)):
        e.epicurve(rows, **named, week_starts="monday")


def test_estimated_cases():
    rows = pd.DataFrame({"date": DAYS, "country": "Guinea", "cases": [x + 0.2 for x in WAVE]})
    assert advised("count", alerts(e.epicurve(rows))) == "round(cases)"
    with pytest.raises(e.TableError, match=r'--count "round\(cases\)"'):
        e.epicurve(rows, count="cases")
    assert e.epicurve(rows, count="round(cases)").counts == tuple(WAVE)


def test_advice_allows_for_a_late_blank():
    rows = pd.concat([long_rows({("A",): WAVE}, "place")] * 2000, ignore_index=True)
    rows.loc[len(rows) - 1, "cases"] = None
    count = advised("count", alerts(e.epicurve(rows)))
    assert total(e.epicurve(rows, count=count)) == 2000 * sum(WAVE) - WAVE[-1]


def test_a_column_for_each_town():
    rows = pd.DataFrame({"time": range(10), "Leeds": WAVE, "St Ives": WAVE[::-1], "Hull": WAVE})
    said = alerts(e.epicurve(rows, onset="time"))
    assert "one of 3 such columns" in said
    assert total(e.epicurve(rows, onset="time", count=advised("count", said))) == 3 * sum(WAVE)


def test_a_total_is_offered_before_its_parts():
    parts = {"daily_serious": WAVE, "daily_mild": WAVE[::-1]}
    rows = pd.DataFrame({"date": DAYS, **parts, "daily_total": added(*parts.values())})
    assert advised("count", alerts(e.epicurve(rows, onset="date"))) == "daily_total"


def test_a_blank_among_the_totals_of_places():
    rising = [5, 9, 14, 22, 30, 41, 45, 52, 60, 61]
    rows = long_rows({("A",): rising, ("B",): [2, 4, 7, 8, None, 15, 19, 20, 26, 30]}, "place")
    with pytest.raises(e.TableError, match="--cumulative --by “place”"):
        e.epicurve(rows, count="cases")
    assert total(e.epicurve(rows, count="cases", cumulative=True, by="place")) == 91


def test_a_blank_among_new_cases_gets_no_advice_that_would_be_refused():
    rows = long_rows({("A",): WAVE, ("B",): [*WAVE[:-1], None]}, "place")
    with pytest.raises(e.TableError, match="fill") as refusal:
        e.epicurve(rows, count="cases")
    assert "--cumulative" not in str(refusal.value)


@pytest.mark.parametrize("count", ["hospitalized", "fill(hospitalized, 0)"])
def test_occupied_beds(count):
    dates = pd.date_range("2024-01-01", periods=20)
    beds = pd.DataFrame({"date": dates, "hospitalized": [200 - abs(n - 10) * 4 for n in range(20)]})
    assert "one person many times" in alerts(e.epicurve(beds, count=count))
    assert alerts(e.epicurve(beds.assign(hospitalized=WAVE * 2), count=count)) == ""


def test_a_filled_column_keeps_its_heading():
    rows = pd.DataFrame({"date": DAYS, "cases_new": sorted(WAVE), "deaths": [None, *[1] * 9]})
    assert alerts(e.epicurve(rows, count="round(fill(cases_new, 0))")) == ""
    said = alerts(e.epicurve(rows, count="fill(cases_new, 0),fill(deaths, 0)"))
    assert advised("count", said) == "fill(cases_new, 0)"
