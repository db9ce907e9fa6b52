import math
from fractions import Fraction

import pytest

import epimagic


@pytest.mark.parametrize(("probability", "odds"), [(0, 0), (0.2, 0.25), (0.5, 1), (1, math.inf)])
def test_odds_and_probability(probability, odds):
    assert epimagic.odds_from_probability(probability) == pytest.approx(odds)
    assert epimagic.probability_from_odds(odds) == pytest.approx(probability)


@pytest.mark.parametrize(
    ("probability", "odds"),
    [
        (457 / 3656, "1:7"),
        (Fraction(260, 3120), "1:11"),
        (1 / 3, "1:2"),
        (0.33, "33:67"),
        (33 / 200745, "11:66904"),
        (0, "0:1"),
        (1, "1:0"),
    ],
)
def test_reduced_odds(probability, odds):
    assert epimagic.reduced_odds(probability) == odds
    assert epimagic.reduced_odds(probability, against=True).split(":") == odds.split(":")[::-1]


def test_an_odds_ratio_gives_back_its_own_table():
    assert epimagic.risk_from_odds_ratio(11 / 3, 0.25) == pytest.approx(0.55)
    assert epimagic.risk_ratio_from_odds_ratio(11 / 3, 0.25) == pytest.approx(2.2)


@pytest.mark.parametrize("bad", [-0.1, 20, math.nan, "0.2", 0])
def test_bad_baselines(bad):
    with pytest.raises(epimagic.TableError, match="baseline risk"):
        epimagic.risk_from_odds_ratio(2, bad)


def test_risk_and_rate():
    """R: pexp(5, 0.1) and qexp(0.2) / 10."""
    assert epimagic.risk_from_rate(0.1, 5) == pytest.approx(0.3934693403)
    assert epimagic.rate_from_risk(0.2, 10) == pytest.approx(0.02231435513)


@pytest.mark.parametrize(("rate", "risk"), [(0, 0), (1e-20, 2e-20), (math.inf, 1)])
def test_risk_and_rate_at_the_extremes(rate, risk):
    assert epimagic.risk_from_rate(rate, 2) == pytest.approx(risk, abs=0)
    assert epimagic.rate_from_risk(risk, 2) == pytest.approx(rate, abs=0)
    assert epimagic.risk_from_rate(rate, 0) == 0


@pytest.mark.parametrize(
    ("function", "given", "name"),
    [
        (epimagic.risk_from_rate, (-0.1, 5), "rate"),
        (epimagic.risk_from_rate, (0.1, "5 years"), "time"),
        (epimagic.rate_from_risk, (20, 5), "risk"),
        (epimagic.rate_from_risk, (0.2, 0), "time"),
        (epimagic.rate_from_risk, (0.2, math.nan), "time"),
    ],
)
def test_bad_risks_rates_and_times(function, given, name):
    with pytest.raises(epimagic.TableError, match=f"The {name} cannot be"):
        function(*given)
