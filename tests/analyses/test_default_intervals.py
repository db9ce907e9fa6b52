"""No default interval has zero width, or contradicts the interval that it comes from."""

import itertools

import pytest

import epimagic
from epimagic.analyses import stata
from tests.analyses.sweeps import small_results
from tests.samples import DRUGS, TABLED, limits

Z_SQUARED = 1.959964**2


def test_pairs_that_all_agree_get_the_score_interval_of_the_ratio():
    ratio = epimagic.paired([[10, 0], [0, 5]]).risk_ratio()
    assert ratio.method == "score"
    assert limits(ratio) == pytest.approx((10 / (10 + Z_SQUARED), 1 + Z_SQUARED / 10))


@pytest.mark.parametrize("member", ["risk_ratio", "risk_difference"])
@pytest.mark.parametrize("table", [DRUGS, [[0, 9], [0, 4]], [[7, 0], [3, 0]], [[5, 0], [0, 8]]])
def test_score_intervals_of_like_strata_are_those_of_their_sum(member, table):
    summed = epimagic.twobytwo([[3 * x for x in row] for row in table])
    found = getattr(epimagic.stratified([table] * 3), member)("stratified-score")
    assert limits(found) == pytest.approx(limits(getattr(summed, member)("score")), rel=1e-9)


def test_unlike_strata_with_no_events():
    """At a difference x > 0, each stratum fits the risks x and 0; so x/(1 − x) = z² Σ(w²/n₁)/W²."""
    result = epimagic.stratified([[[0, 10], [0, 40]], [[0, 6], [0, 3]]])
    odds = Z_SQUARED * (8**2 / 10 + 2**2 / 6) / 10**2
    assert result.risk_difference().upper == pytest.approx(odds / (1 + odds))


def test_a_population_fraction_agrees_with_its_ratio():
    result = epimagic.twobytwo([[0, 20], [3, 17]])
    fraction = result.population_prevented_fraction()
    assert limits(fraction) == pytest.approx(((1 - result.risk_ratio().upper) / 2, 0.5))
    assert fraction.lower < 0
    assert result.population_prevented_fraction("wald").lower == pytest.approx(0.32, abs=0.005)


@pytest.mark.parametrize("name", [*TABLED, *stata.COMMANDS])
@pytest.mark.exhaustive
def test_no_default_interval_has_zero_width_or_misses_its_estimate(name):
    rows = [(r.counts, row) for r in small_results(name) for row in r.to_records()]
    assert sum(row["lower"] < row["upper"] for _, row in rows) > 300
    for counts, row in rows:
        assert row["lower"] != row["upper"], (counts, row)
        assert not row["value"] < row["lower"], (counts, row)
        assert not row["value"] > row["upper"], (counts, row)


@pytest.mark.parametrize("design", ["cohort", "case-control"])
def test_every_fraction_agrees_with_its_ratio_about_no_effect(design):
    for result in small_results("twobytwo", design=design):
        ratio = result.risk_ratio() if design == "cohort" else result.odds_ratio()
        for prefix, kind in itertools.product(("", "population_"), ("attributable", "prevented")):
            e = getattr(result, f"{prefix}{kind}_fraction")()
            assert e.lower < e.upper, result.counts
            assert (e.lower <= 0 <= e.upper) == (ratio.lower <= 1 <= ratio.upper), result.counts
