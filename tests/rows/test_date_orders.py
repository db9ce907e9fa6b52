"""The order of a date's parts: as declared, against stray values, and after a spreadsheet."""

from datetime import datetime

import pandas as pd
import pytest

import epimagic as e
from tests.samples import alerts

FEBRUARY = "onset\n01/02/2024\n02/02/2024\n03/02/2024\n04/02/2024\n05/02/2024\n02/13/2024"


@pytest.mark.parametrize("month", ["05", "May"])
def test_the_year_may_come_first(source, month):
    rows = source({"onset": [f"24-{month}-{day}" for day in (21, 22, 22, 24)], "n": [1, 2, 3, 4]})
    result = e.epicurve(rows, onset="onset", dates="ymd", where="onset > '24-05-21'")
    assert (result.counts, result.labels[0][0]) == ((2, 0, 1), "22 May 2024")
    assert "--dates ymd" in alerts(e.dataset(rows))
    assert not alerts(e.dataset(rows, dates="ymd")) + alerts(e.dataset(rows, dates="dmy"))


def test_short_years_at_the_end_raise_no_alert():
    assert not alerts(e.dataset("onset\n13/05/24\n14/05/24\n15/05/24\n02/06/24"))


@pytest.mark.parametrize("more", ["", "\n14/02/2024"])
def test_a_stray_value_does_not_overrule_the_option(more):
    assert "“02/13/2024” cannot have the day first" in alerts(
        e.dataset(FEBRUARY + more, dates="dmy")
    )
    with pytest.raises(e.TableError, match="--missing “02/13/2024”"):
        e.epicurve(FEBRUARY + more, dates="dmy")
    mended = e.epicurve(FEBRUARY + more, dates="dmy", missing="02/13/2024")
    assert (mended.counts[:5], alerts(mended)) == ((1, 1, 1, 1, 1), "")


def test_a_whole_column_in_the_other_order_is_read_with_an_alert():
    result = e.epicurve("05/12/2024\n05/13/2024\n05/14/2024\n05/15/2024", dates="dmy")
    assert result.counts == (1, 1, 1, 1)
    assert "--dates mdy" in alerts(result)


def test_one_value_that_settles_an_unlikely_order_is_queried():
    assert "only “02/13/2024”" in alerts(e.dataset(FEBRUARY))
    assert not alerts(e.dataset(FEBRUARY, dates="mdy"))
    assert not alerts(e.dataset(FEBRUARY.replace("02/13", "13/02")))


@pytest.mark.parametrize("is_swapped", [True, False])
def test_a_column_that_a_spreadsheet_half_swapped(tmp_path, is_swapped):
    cells = [datetime(2024, x, 5) if is_swapped else datetime(2024, 5, x) for x in range(7, 13)]
    cells += [f"{day}/05/2024" for day in (13, 13, 14, 15, 16, 18)]
    pd.DataFrame({"sex": "F", "onset": cells}).to_excel(tmp_path / "a.xlsx", index=False)
    for run in (e.dataset, e.epicurve):
        said = alerts(run(tmp_path / "a.xlsx"))
        assert ("5 December 2024, as it was read, may be 12 May 2024" in said) == is_swapped
        assert bool(said) == is_swapped
