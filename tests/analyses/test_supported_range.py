"""The supported range of a proportion and of a rate, and the plot of the likelihood."""

import math

import numpy as np
import pytest
from scipy import stats

import epimagic as e
from epimagic.analyses.common.result import presentation_of
from tests.samples import figures, flat, limits

CUT_OFF = -stats.chi2.ppf(0.95, 1) / 2


@pytest.mark.parametrize(
    ("result", "expected"),
    [
        (e.proportion("4/10", level=0.9), (0.4, 0.1778082277, 0.6554552163)),
        (e.proportion("13/16"), (0.8125, 0.5827632103, 0.9497391740)),
        (e.rates([[7, 500]], level=0.9), (0.014, 0.006998517388, 0.024593479953)),
    ],
    ids=["4 of 10", "13 of 16", "7 in 500"],
)
def test_the_range(result, expected):
    """R: uniroot of dbinom or dpois with log = TRUE, less its peak, plus qchisq(level, 1) / 2."""
    assert figures(result.supported_range()) == pytest.approx(expected)


def test_with_a_count_of_0_the_range_has_a_closed_form():
    edge = math.exp(CUT_OFF / 20)
    assert limits(e.proportion("0/20").supported_range()) == pytest.approx((0, 1 - edge))
    assert limits(e.proportion("20/20").supported_range()) == pytest.approx((edge, 1))
    assert limits(e.rates([[0, 500]]).supported_range()) == pytest.approx((0, -CUT_OFF / 500))


def test_with_huge_counts_it_is_walds_interval():
    result = e.proportion([4 * 10**8, 6 * 10**8])
    assert limits(result.supported_range()) == pytest.approx(limits(result.risk("wald")), abs=1e-9)


def test_each_of_several_groups_has_its_own():
    own = e.rates([[7, 500]]).supported_range()
    assert e.rates([[3, 90], [7, 500]]).supported_range("unexposed") == own
    with pytest.raises(e.TableError, match="Name the group"):
        e.rates([[3, 90], [7, 500]]).supported_range()
    with pytest.raises(e.TableError, match="Choose the rates plot"):
        e.rates([[7, 500]] * 7).plot("likelihood")


@pytest.mark.parametrize(
    ("analysis", "data", "row"),
    [(e.proportion, "4/10", "40.0% 17.8% to 65.5%"), (e.rates, [[7, 500]], "1.40 0.70 to 2.46")],
)
def test_every_method_adds_it_to_the_report_the_working_and_the_records(analysis, data, row):
    result = analysis(data, level=0.9, method="all")
    assert f"{row} likelihood ratio" in flat(result)
    assert "= −1.353" in str(result)
    assert result.to_records()[-1]["name"] == "supported_range"
    assert "Supported" not in str(analysis(data))


@pytest.mark.parametrize("events", [0, 1, 4, 10])
def test_the_curve_of_a_proportion_is_scipys(events):
    chart = presentation_of(e.proportion([events, 10 - events])).picture("likelihood")
    curve, _ = chart.rows[0][0].series
    peer = stats.binom.logpmf(events, 10, curve.x) - stats.binom.logpmf(events, 10, events / 10)
    assert np.maximum(curve.y, -9) == pytest.approx(np.maximum(peer, -9))
    assert chart.rows[0][0].guides[0].at == pytest.approx(CUT_OFF)


def test_the_curve_of_a_rate_is_scipys_in_the_reports_unit():
    chart = presentation_of(e.rates([[7, 500]], per=1000, level=0.9)).picture("likelihood")
    curve, ends = chart.rows[0][0].series
    peer = stats.poisson.logpmf(7, curve.x / 2) - stats.poisson.logpmf(7, 7)
    assert np.maximum(curve.y, -9) == pytest.approx(np.maximum(peer, -9))
    assert ends.y == pytest.approx([-1.353] * 2, abs=5e-4)
    assert "14.0 (7.0 to 24.6)" in chart.alt
