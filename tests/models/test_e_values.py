"""The E-value of a model. The formulas are in table 2 of VanderWeele and Ding (2017)."""

import math

import pytest

import epimagic as e
from tests.models.cohort import COHORT, COX, SMOKING, refusal


def e_value_of(risk_ratio):
    ratio = max(risk_ratio, 1 / risk_ratio)
    return pytest.approx(ratio + math.sqrt(ratio * (ratio - 1)))


def test_a_rare_outcome_takes_its_odds_ratio_as_it_is():
    """The odds ratio is 3.9, as is the risk ratio of their first example, whose E-value is 7.26."""
    result = e.regress([[39, 1000], [10, 1000]], e_value=True)
    assert round(result.e_value().value, 2) == 7.26
    assert result.e_value().lower == e_value_of(result.odds_ratio().lower)
    assert "At most 15% of any group had the outcome" in result.methods()


def test_a_common_outcome_takes_the_root_of_its_odds_ratio():
    result = e.regress([[20, 10], [10, 20]], e_value=True)
    assert result.e_value().value == e_value_of(2)
    assert result.e_value(rare=True).value == e_value_of(4)
    assert e.regress([[20, 10], [10, 20]], design="case-control").e_value().value == e_value_of(4)
    assert e.regress([[20, 10], [5, 25]], measure="risk-ratio").e_value().value == e_value_of(4)
    assert "3.41" in str(result)


def test_an_outcome_is_not_rare_if_it_is_common_in_the_exposed():
    assert e.regress([[20, 20], [100, 900]]).e_value().value == e_value_of(3)


def test_each_subgroup_is_rare_or_common_by_its_own_risks():
    rows = {"old": [0, 0, 1, 1], "smoker": [1, 0, 1, 0], "ill": [4, 1, 80, 50], "n": [100] * 4}
    named = {"exposure": "smoker", "count": "ill", "size": "n", "interaction": "old"}
    result = e.regress(rows, **named, e_value=True)
    found = [x["value"] for x in result.to_records() if x["name"] == "e_value"]
    assert found == [e_value_of(4 / 96 * 99), e_value_of(2)]
    assert "Where over 15% of a group had the outcome" in result.methods()


def test_a_hazard_ratio_is_converted_and_a_rate_ratio_is_not():
    cox = e.regress(COHORT, **SMOKING, **COX)
    root = math.sqrt(cox.hazard_ratio().value)
    assert cox.e_value().value == e_value_of((1 - 0.5**root) / (1 - 0.5 ** (1 / root)))
    rates = e.regress(COHORT, **SMOKING, **COX | {"model": "poisson"})
    assert rates.e_value().value == e_value_of(rates.rate_ratio().value)


def test_an_interval_that_covers_1_needs_no_confounder():
    result = e.regress(COHORT, exposure="dose", outcome="died")
    assert result.e_value(exposed="high").lower == 1


def test_a_difference_has_none():
    assert "needs a ratio" in refusal(**SMOKING, outcome="sbp", e_value=True)
