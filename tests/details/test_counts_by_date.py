"""Surveillance counts: running totals, corrections, weeks, and columns that are not cases."""

import io
import pickle
import re
from datetime import date

import numpy as np
import pandas as pd
import polars as pl
import pyreadstat
import pytest

import epimagic as e
from epimagic.analyses.common.result import presentation_of
from tests.samples import alerts, flat, notes

TOTALS = [2, 7, 19, 25, 31, 34, 36, 37]
NEW = (2, 5, 12, 6, 6, 3, 2, 1)
SOURCES = {
    "text": lambda text: text,
    "pandas": lambda text: pd.read_csv(io.StringIO(text)),
    "polars": lambda text: pl.read_csv(io.StringIO(text)),
    "lazy": lambda text: pl.read_csv(io.StringIO(text)).lazy(),
}


@pytest.fixture(params=SOURCES)
def source(request):
    return SOURCES[request.param]


def daily(**columns):
    """Text with a row for each day from 1 March 2020. None is a blank."""
    lines = [",".join(["date", *columns])]
    for day, row in enumerate(zip(*columns.values(), strict=True), 1):
        lines.append(",".join([f"2020-03-{day:02}", *("" if x is None else str(x) for x in row)]))
    return "\n".join(lines)


def ticks(result):
    return [label for _, label in presentation_of(result).picture(None).rows[0][0].ticks]


@pytest.mark.parametrize("named", [{}, {"onset": "date", "count": "cases"}])
def test_running_totals(source, named):
    rows = source(daily(cases=TOTALS))
    assert "--cumulative: that gives 37 in place of 191" in alerts(e.epicurve(rows, **named))
    result = e.epicurve(rows, **named, cumulative=True)
    assert (result.counts, alerts(result)) == (NEW, "")
    assert pickle.loads(pickle.dumps(result)) == result


@pytest.mark.parametrize(
    "columns", [{"cases": NEW}, {"cases": [1, 2, 4, 9]}, {"new_cases": TOTALS}, {"n": [3] * 9}]
)
def test_new_cases_raise_no_alert(source, columns):
    assert not alerts(e.epicurve(source(daily(**columns))))


def test_a_total_that_falls_back_or_is_blank(source):
    result = e.epicurve(source(daily(total_cases=[2, 11, None, 10, 16])), cumulative=True)
    assert (result.counts, alerts(result)) == ((2, 8, 0, 0, 6), "")
    assert "from 11 to 10 on 2020-03-04" in notes(result)


@pytest.mark.parametrize(
    ("totals", "said"),
    [
        ([20, 110, 12, 130], "from 110 to 12"),
        (NEW, "leave out --cumulative"),
        ([900, 910, 925], "no true peak"),
    ],
)
def test_doubtful_totals(totals, said):
    assert said in alerts(e.epicurve(daily(cases=totals), cumulative=True))


PLACES = (
    "date,town,cases\n2020-03-03,Ayr,9\n2020-03-01,Ayr,1\n2020-03-02,Ayr,4\n"
    "2020-03-01,Oban,2\n2020-03-03,Oban,3"
)


def test_totals_by_group(source):
    options = {"count": "cases", "cumulative": True}
    assert e.epicurve(source(PLACES), **options, by="town").counts == ((1, 2), (3, 0), (5, 1))
    with pytest.raises(e.TableError, match=r"cannot be added up.*--by"):
        e.epicurve(source(PLACES), **options)
    assert e.epicurve(source(PLACES + "\n2020-03-02,Oban,2"), **options).counts == (3, 3, 6)


def test_totals_side_by_side(source):
    rows = source(daily(cases_a=[1, None, 9], cases_b=[2, 3, None], deaths_a=[0, 1, 1]))
    assert e.epicurve(rows, cumulative=True).counts == ((1, 2), (0, 1), (8, 0))


def test_no_advice_offers_a_running_total_as_a_count(source):
    rows = source(daily(day=range(8), cases_guinea=TOTALS, deaths_guinea=range(8)))
    assert "--count “cases_guinea” --cumulative" in alerts(e.epicurve(rows, onset="date"))
    rows = source(daily(cases=TOTALS, new_cases=NEW))
    assert alerts(e.epicurve(rows, onset="date")).endswith("--count “new_cases”.")


def test_totals_need_a_column():
    with pytest.raises(e.TableError, match="--count"):
        e.epicurve("onset,sex\n2024-05-01,F", cumulative=True)


def test_a_negative_correction(source):
    result = e.epicurve(source(daily(cases=[5, 2, -3, 4])))
    assert (result.counts, alerts(result)) == ((4, 0, 0, 4), "")
    assert "negative count -3 on 2020-03-03" in notes(result)
    assert "means missing" in alerts(e.epicurve(source(daily(cases=[500, -9, 4]))))
    with pytest.raises(e.TableError, match="more than the cases before it"):
        e.epicurve(source(daily(cases=[5, -99, 4])))


@pytest.mark.parametrize(
    "columns",
    [
        {"Tested": [20, 70, 60], "Positive": [2, 5, 9]},
        {"Confirmed": [2, 5, 9], "Deaths": [0, 1, 2]},
    ],
)
def test_other_measures_are_not_added_to_cases(source, columns):
    rows = source(daily(**columns))
    assert (e.epicurve(rows).counts, alerts(e.epicurve(rows))) == ((2, 5, 9), "")
    assert "may be in both" in alerts(e.epicurve(rows, count=list(columns)))


@pytest.mark.parametrize("by", [None, "type"])
def test_rows_of_deaths_among_rows_of_cases(by):
    rows = daily(type=["confirmed", "death", "confirmed"], cases=[5, 1, 3])
    assert "type = 'confirmed'" in alerts(e.epicurve(rows, count="cases", by=by))
    assert not alerts(e.epicurve(rows, count="cases", where="type = 'confirmed'"))


def test_a_frame_reads_as_its_text_does(source):
    result = e.epicurve(source(daily(north=[1, None, 2], south=[0, 4, 6], total=[1, 4, 8])))
    assert (result.counts, result.labels[1]) == (((1, 0), (0, 4), (2, 6)), ("north", "south"))


@pytest.mark.parametrize("weights", [[74.9, 61.2, 80.5], [75, 61, 80]])
def test_a_body_weight_is_no_count(source, weights):
    result = e.epicurve(source(daily(weight=weights)))
    assert (result.counts, alerts(result)) == ((1, 1, 1), "")


@pytest.mark.parametrize(
    "weeks",
    [
        "week\n2020-W52\n2020-W53\n2021-W01\n2021-W02",
        "epiweek\n202052\n202053\n202101\n202102",
        "year_week\n2020-52\n2020-53\n2021-01\n2021-02",
        "Year,Week\n2020,52\n2020,53\n2021,1\n2021,2",
    ],
)
def test_weeks_run_over_new_year(source, weeks):
    lines = zip(weeks.split("\n"), ["cases", 3, 9, 20, 11], strict=True)
    result = e.epicurve(source("\n".join(f"{week},{cases}" for week, cases in lines)))
    assert (result.counts, alerts(result)) == ((3, 9, 20, 11), "")
    assert result.labels[0] == ("2020-W52", "2020-W53", "2021-W01", "2021-W02")
    assert ticks(result) == ["W52\n2020", "W53", "W01\n2021", "W02"]
    assert pickle.loads(pickle.dumps(result)).labels == result.labels


def test_years_that_are_compared_keep_their_week_numbers():
    rows = "year,week,cases\n2020,1,3\n2020,2,4\n2021,1,5\n2021,2,6"
    assert e.epicurve(rows, onset="week", count="cases", by="year").counts == ((3, 5), (4, 6))


def test_2014_has_a_53rd_week_only_for_the_cdc():
    """The MMWR calendar ends week 53 of 2014 on 3 January 2015."""
    rows = "week,cases\n201452,1\n201453,2\n201501,3"
    with pytest.raises(e.TableError, match=r"no ISO week 53.*--week-starts sunday"):
        e.epicurve(rows)
    assert e.epicurve(rows, week_starts="sunday").counts == (1, 2, 3)
    assert e.epicurve(rows.replace("week", "mmwr_week")).counts == (1, 2, 3)
    days = e.epicurve("2015-01-03\n2015-01-04\n2015-01-10", week_starts="sunday")
    assert (days.counts, days.labels[0]) == ((1, 2), ("2014-W53", "2015-W01"))
    assert "begin on Sunday, numbered as MMWR weeks" in flat(days)


def test_iso_weeks_against_the_standard_library():
    days = [date.fromordinal(date(2019, 12, 1).toordinal() + 3 * n) for n in range(150)]
    expected = pd.Series([f"{day:%G-W%V}" for day in days]).value_counts().sort_index()
    result = e.epicurve(pd.DataFrame({"onset": days}), week_starts="monday")
    assert (result.labels[0], result.counts) == (tuple(expected.index), tuple(expected))


def test_a_week_ends_on_its_date(source):
    result = e.epicurve(source("Week ending,Cases\n2020-03-06,3\n2020-03-13,9\n2020-03-27,4"))
    assert result.counts == (3, 9, 0, 4)
    assert result.labels[0][0] == "the week ending 6 Mar 2020"
    assert "begin on Saturday" in flat(result)


def test_dates_with_no_time_make_no_peak_at_midnight(source):
    onsets = ["13 10:22", "13 15:40", "13 21:05", *["14"] * 4, "14 09:30", "14 18:10", "15 11:00"]
    rows = source("onset\n" + "\n".join(f"2019-04-{x}" for x in onsets))
    assert (e.epicurve(rows).counts, alerts(e.epicurve(rows))) == ((3, 6, 1), "")
    assert "4 cases seem to have a date but no time" in alerts(e.epicurve(rows, interval="6 hours"))


def test_totals_that_often_fall_a_little_or_are_filled_with_zeros():
    totals = [49, 103, 151, 236, 233, 291, 398, 390, 413, 412, 427]
    assert "--cumulative" in alerts(e.epicurve(daily(cases=totals)))
    assert "--cumulative" in alerts(e.epicurve(daily(cases=[*totals[:5], 0, 0, *totals[5:]])))
    with pytest.raises(e.TableError, match="add --cumulative"):
        e.epicurve(daily(cases=[2, None, 9]), count="cases")


def test_new_cases_are_chosen_over_their_totals(source):
    rows = source(daily(cases=TOTALS, new_cases=NEW))
    assert e.epicurve(rows).counts == e.epicurve(rows, cumulative=True).counts == NEW


@pytest.mark.parametrize("mark", ["-W", "-"])
def test_pasted_weeks_need_no_header(mark):
    assert e.epicurve(f"2020{mark}52 3\n2020{mark}53 9\n2021{mark}01 4").counts == (3, 9, 4)


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ({"week": [51, 52, 1, 2]}, "run over a new year"),
        ({"period": [202011, 202012, 202101, 202102]}, "--week-starts"),
    ],
)
def test_numbers_that_run_over_new_year(rows, said):
    assert said in alerts(e.epicurve(rows, onset=next(iter(rows))))


def test_people_with_a_number_each_are_no_counts(source):
    rows = source("onset,score\n2024-05-01,7\n2024-05-01,9\n2024-05-03,3")
    assert e.epicurve(rows).counts == (2, 0, 1)


def test_a_repeated_date_leaves_it_open_whether_lines_are_people():
    rows = "Date,Residents\n2024-05-01,3\n2024-05-02,4\n2024-05-02,4\n2024-05-04,1"
    assert "--onset “Date”" in alerts(e.epicurve(rows))
    people, counts = e.epicurve(rows, onset="Date"), e.epicurve(rows, count="Residents")
    assert (people.counts, counts.counts) == ((1, 2, 0, 1), (3, 8, 0, 1))
    assert not alerts(people) + alerts(counts)


def test_the_tests_and_doses_of_people_are_no_counts():
    rows = "onset,sex,doses,tests\n2024-05-01,F,2,3\n2024-05-01,M,1,1\n2024-05-03,F,0,2"
    assert not alerts(e.epicurve(rows))


def test_daily_reports_with_a_time_get_a_bar_each():
    rows = "date,cases\n" + "".join(f"2020-02-2{n}T{18 - n // 3}:00,{9 - n}\n" for n in range(5))
    assert e.epicurve(rows).counts == (9, 8, 7, 6, 5)


A, B, C = [3, 9, 4, 1], [10, 30, 20, 5], [2, 1, 5, 1]
RISING = [2, 5, 11, 20, 34, 50, 71, 90, 100, 104]


def total(result):
    return np.sum(result.counts)


def advised(result):
    """What the first --count in the alerts names."""
    return re.search("--count “(.*?)”", alerts(result))[1]


@pytest.mark.parametrize("name", ["Case count", "Number ill", "case_count"])
def test_a_count_may_be_named_with_a_word_for_one_person(source, name):
    rows = source(daily(**{name: A}))
    assert (total(e.epicurve(rows)), alerts(e.epicurve(rows))) == (17, "")
    assert advised(e.epicurve(rows, onset="date")) == name


@pytest.mark.parametrize("name", ["Ill", "Ward", "room"])
def test_a_number_that_may_describe_a_person_is_queried_in_a_daily_series(source, name):
    result = e.epicurve(source(daily(**{name: A})))
    assert (total(result), advised(result)) == (4, name)


@pytest.mark.parametrize(
    ("columns", "cases"),
    [
        ({"Ward A": A, "Ward B": B}, 82),
        ({"Group 1": A, "Group 2": B}, 82),
        ({"Age 0-4": A, "Age 5-14": B}, 82),
        ({"New York": A, "Texas": B, "Ohio": C}, 91),
        ({"New York cases": A, "Texas cases": B}, 82),
        ({"Survived": B, "Died": A}, 82),
        ({"Medical": A, "Surgical": B, "ICU": C}, 91),
        ({"Staff": [3, None, 4, 1], "Residents": B}, 73),
        ({"flat": [101, 204, 103, 310]}, 718),
        ({"cases": A, "cases_7day": [3, 12, 16, 17]}, 17),
        ({"deaths_new": A, "deaths_new_dod": [4, 8, 4, 1]}, 17),
        ({"nr": range(7, 57, 7), "value": NEW}, 37),
        ({"nr": [*range(7, 112, 7), 113], "value": NEW * 2}, 74),
    ],
)
def test_a_guess_at_the_counts_is_an_alert_whose_advice_settles_it(source, columns, cases):
    rows = source(daily(**columns))
    guessed = e.epicurve(rows)
    settled = e.epicurve(rows, count=advised(guessed))
    assert (total(guessed), total(settled), alerts(settled)) == (cases, cases, "")


def test_advice_on_text_that_is_laid_out_with_spaces_works_as_it_stands():
    rows = "Onset  Staff  Residents\n28 May 2024  0  2\n29 May 2024  3  6"
    guessed = e.epicurve(rows)
    settled = e.epicurve(rows, count=advised(guessed))
    assert (settled.counts, alerts(settled)) == (guessed.counts, "")
    assert e.epicurve(rows.replace("  ", " "), count="Residents").counts == (2, 6)
    assert e.epicurve(rows.replace("  ", ","), count=advised(guessed)).counts == guessed.counts


def test_a_total_shows_that_the_other_columns_are_its_parts(source):
    assert not alerts(e.epicurve(source(daily(staff=A, residents=C, total=[5, 10, 9, 2]))))
    assert alerts(e.epicurve(source(daily(staff=A, residents=C, total=B))))


@pytest.mark.parametrize("name", ["cumulative_incidence", "cumulative_weekly_cases", "Newark"])
def test_totals_are_not_taken_for_new_cases_by_a_word(source, name):
    rows = source(daily(**{name: RISING}))
    assert "104 in place of 487" in alerts(e.epicurve(rows, count=name))
    assert total(e.epicurve(rows, cumulative=True)) == 104


def test_a_filter_on_the_date_makes_no_earlier_cases_new(source):
    rows = source(daily(cases=RISING))
    onset = "Onset" if isinstance(rows, str) else "date"
    result = e.epicurve(rows, cumulative=True, where=f"{onset} > '2020-03-03'")
    assert (total(result), result.counts[0], alerts(result)) == (93, 9, "")
    assert "leaves out the 11 cases before" in notes(result)


def test_a_filter_on_the_date_of_totals_by_place():
    options = {"count": "cases", "cumulative": True}
    late, ayr = "date > '2020-03-01'", "town = 'Ayr'"
    assert e.epicurve(PLACES, **options, by="town", where=late).counts == ((3, 0), (5, 1))
    assert e.epicurve(PLACES, **options, where=[late, ayr]).counts == (3, 5)
    assert "of their own" in alerts(e.epicurve(PLACES, **options, where=f"{late} and {ayr}"))


def test_a_slip_that_was_left_out_is_no_earlier_total():
    rows = daily(cases=[900, 5, 11])
    result = e.epicurve(rows, count="cases", cumulative=True, where="date != '2020-03-01'")
    assert result.counts == (5, 6)


@pytest.mark.parametrize("seasons", ["2017-18 2018-19", "2017/18 2018/19", "2009-10 2010-11"])
def test_seasons_are_neither_weeks_nor_months(source, seasons):
    rows = "Season,Cases\n" + "".join(f"{season},30\n" for season in seasons.split())
    with pytest.raises(e.TableError, match="look like seasons"):
        e.epicurve(source(rows))


@pytest.mark.parametrize("named", [{}, {"onset": "month", "count": "cases"}])
def test_months(source, named):
    result = e.epicurve(source("month,cases\n2020-10,3\n2020-11,9\n2021-01,2"), **named)
    assert (result.counts, result.labels[0][0]) == ((3, 9, 0, 2), "Oct 2020")


@pytest.mark.parametrize("interval", [None, "1 week"])
def test_the_weeks_of_stata_get_a_bar_each_over_new_year(tmp_path, interval):
    rows = pd.DataFrame({"week": np.arange(3170.0, 3175), "cases": [3, 5, 2, 1, 4]})
    pyreadstat.write_dta(rows, str(tmp_path / "a.dta"), variable_format={"week": "%tw"})
    result = e.epicurve(tmp_path / "a.dta", interval=interval)
    assert (result.counts, result.labels[0][2]) == ((3, 5, 2, 1, 4), "the week from 1 Jan 2021")
    assert ticks(result)


@pytest.mark.parametrize("cumulative", [False, True])
def test_an_infinite_count_is_refused(cumulative):
    rows = pd.DataFrame({"date": pd.date_range("2024-01-01", periods=3), "cases": [1, np.inf, 3]})
    with pytest.raises(e.TableError, match="infinite number in row 2"):
        e.epicurve(rows, cumulative=cumulative)


@pytest.mark.parametrize(
    "columns",
    [
        {"active_tb_cases": A},
        {"cases": A, "source": ["Case report", "Active search"] * 2},
        {"cases": A, "summary": ["The first case was found at work. " * 4, "Tested at home"] * 2},
    ],
)
def test_a_word_in_another_sense_raises_no_alert(columns):
    assert not alerts(e.epicurve(daily(**columns), count=next(iter(columns))))


def test_the_total_cholesterol_of_a_person_is_no_count():
    rows = "onset,name,total_cholesterol\n2024-01-01,a,180\n2024-01-01,b,200\n2024-01-03,c,210"
    assert not alerts(e.epicurve(rows, onset="onset"))


def test_advice_offers_confirmed_cases_and_no_column_of_zeros():
    rows = daily(Cumulative_Confirmed_Cases=[2, 5, 11, 20], Probable_Cases=C, Suspected_cases=A)
    assert "“Cumulative_Confirmed_Cases” --cumulative" in alerts(e.epicurve(rows, onset="date"))
    rows = daily(cases_new=[0] * 4, cases_total=A)
    assert advised(e.epicurve(rows, onset="date")) == "cases_total"
    with pytest.raises(e.TableError, match="“cases_new” come to no cases"):
        e.epicurve(rows, count="cases_new")


def test_a_dash_in_a_named_column_of_spaced_text_is_no_report():
    rows = "Onset Staff Residents\n28 May 2024 1 2\n29 May 2024 3 -\n30 May 2024 4 6"
    result = e.epicurve(rows, count="Residents", cumulative=True)
    assert result.counts == (2, 0, 4)
