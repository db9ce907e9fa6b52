"""Dates as Stata, SPSS and SAS declare them."""

from datetime import datetime

import pandas as pd
import pyreadstat
import pytest

import epimagic as e
from tests.samples import alerts, notes

DAY, MOMENT = datetime(2024, 5, 28), datetime(2024, 5, 28, 14, 30, 5)
WRITERS = {"dta": pyreadstat.write_dta, "sav": pyreadstat.write_sav, "xpt": pyreadstat.write_xport}


def since_1960(moment):
    return (moment - datetime(1960, 1, 1)).total_seconds()


def since_1582(moment):
    return (moment - datetime(1582, 10, 14)).total_seconds()


@pytest.fixture
def written(tmp_path):
    def write(suffix, form, numbers, **options):
        frame = pd.DataFrame({"onset": [*numbers, None], "ill": 1}).astype(float)
        path = tmp_path / f"a.{suffix}"
        WRITERS[suffix](frame, str(path), variable_format={"onset": form}, **options)
        return path

    return write


def onsets(path):
    return e.dataset(path).to_pandas()["onset"].dropna().tolist()


@pytest.mark.parametrize(
    ("suffix", "forms", "number", "expected"),
    [
        ("dta", "%td %d %-td %tdDD/NN/CCYY %dD_m_Y %tdMonth_dd,_CCYY", 23524, DAY),
        ("dta", "%td", -1, datetime(1959, 12, 31)),
        ("dta", "%tc %tcDDmonCCYY_HH:MM %tcHH:MM", since_1960(MOMENT) * 1000, MOMENT),
        ("dta", "%tC %tCCCYY-NN-DD", (since_1960(DAY) + 27) * 1000, DAY),
        ("dta", "%tC", (since_1960(datetime(1972, 7, 1)) + 1) * 1000, datetime(1972, 7, 1)),
        ("dta", "%tw %twCCYY_ww", 64 * 52 + 51, datetime(2024, 12, 23)),
        ("dta", "%tm %tmMon_CCYY", 64 * 12 + 4, datetime(2024, 5, 1)),
        ("dta", "%tq %tqCCYY!qq", -1, datetime(1959, 10, 1)),
        ("dta", "%th", 129, datetime(2024, 7, 1)),
        ("dta", "%ty %tyCCYY %tg %9.0g", 2024, 2024),
        ("dta", "%tcHH:MM %tcHH:MM:SS %tchh:MM_am", 34_200_000, "09:30:00"),
        ("sav", "DATE11 ADATE10 EDATE10 JDATE7 SDATE10 QYR8 MOYR8 WKYR10", since_1582(DAY), DAY),
        ("sav", "DATETIME20 DATETIME23.2 YMDHMS19", since_1582(MOMENT), MOMENT),
        ("sav", "TIME8 DTIME12", 26 * 3600 + 5, "26:00:05"),
        ("sav", "WKDAY3 MONTH3 F8.2", 5, 5),
        ("xpt", "DATE9. YYMMDD10. MMDDYYS10. MONYY7. WORDDATE18. YYQ6. JULIAN7.", 23524, DAY),
        ("xpt", "E8601DA10. NLDATE20. EURDFDD10. DEUDFWKX28. YEAR4. YYMMN6.", 23524, DAY),
        ("xpt", "DATETIME20. DTDATE9. DTMONYY7. E8601DZ25. NLDATM30.", since_1960(MOMENT), MOMENT),
        ("xpt", "TIME8. HHMM5. TOD8.", 34_200, "09:30:00"),
        ("xpt", "BEST12. DAYS3. YEARGRP4.", 23524, 23524),
    ],
)
def test_each_format(written, suffix, forms, number, expected):
    for form in forms.split():
        assert onsets(written(suffix, form, [number])) == [expected], form


@pytest.mark.parametrize("unit", ["tw", "tm", "tq", "th", "td", "tc"])
def test_what_pandas_writes(tmp_path, unit):
    days = [datetime(year, 1, 1) for year in (1899, 1959, 1960, 2000, 2025)]
    pd.DataFrame({"onset": days}).to_stata(tmp_path / "a.dta", convert_dates={"onset": unit})
    assert onsets(tmp_path / "a.dta") == days


def test_a_period_is_noted_only_where_it_is_used(written):
    path = written("dta", "%tm", [772, 773])
    assert "Each month in “onset”" in notes(e.proportion(path, outcome="year(onset) = 2024"))
    assert "month" not in notes(e.proportion(path, outcome="ill"))


def test_an_spss_date_with_a_labelled_code(written):
    unknown = since_1582(datetime(1999, 9, 9))
    numbers, labels = [since_1582(DAY), unknown], {"onset": {unknown: "not known"}}
    path = written("sav", "DATE11", numbers, variable_value_labels=labels)
    assert "the date 1999-09-09 has the label “not known”" in alerts(e.dataset(path))
    mended = e.dataset(path, define={"day": "if(onset = '1999-09-09', missing, onset)"})
    assert mended.to_pandas()["day"].dropna().tolist() == [DAY]
    declared = {"variable_value_labels": labels, "missing_ranges": {"onset": [unknown]}}
    path = written("sav", "DATE11", numbers, **declared)
    assert onsets(path) == [DAY]
    assert "label" not in alerts(e.dataset(path))


@pytest.mark.parametrize(("form", "number"), [("%td", 23524), ("%th", 129)])
def test_a_number_that_is_no_date(written, form, number):
    path = written("dta", form, [number, 1e300, 9_999_999, 499_999 * 7])
    assert len(onsets(path)) == 1
    assert "no dates: “3499993”, “9999999”, “1e+300”" in alerts(e.dataset(path))


def test_a_business_calendar_gives_no_dates(written):
    assert "business calendar" in alerts(e.dataset(written("dta", "%tbsimple", [12, 13])))
