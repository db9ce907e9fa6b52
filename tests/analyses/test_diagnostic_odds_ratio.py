"""The diagnostic odds ratio."""

import math

import pytest
from scipy.stats.contingency import odds_ratio

import epimagic as e
from epimagic.analyses.common.result import presentation_of
from tests.samples import figures, flat, notes

TEST = [[670, 202], [74, 640]]


@pytest.mark.parametrize("prevalence", [None, 0.02])
def test_it_is_that_of_a_logistic_model_at_any_prevalence(prevalence):
    """R: exp(confint.default(glm(cbind(c(670, 74), c(202, 640)) ~ c(1, 0), binomial)))."""
    result = e.diagnostic(TEST, prevalence=prevalence)
    expected = (28.68611185, 21.51819166, 38.24173641)
    assert figures(result.diagnostic_odds_ratio()) == pytest.approx(expected)
    assert "Diagnostic odds ratio 28.69 21.52 to 38.24 Wald (Woolf)" in flat(result)
    assert "(670/74)/(202/640) = 28.69" in str(result)


def test_the_exact_method_is_scipys_and_its_working_gives_both_estimates():
    table = [[6, 2], [3, 9]]
    peer, result = odds_ratio(table), e.diagnostic(table, method="exact")
    expected = (peer.statistic, *peer.confidence_interval())
    assert figures(result.diagnostic_odds_ratio()) == pytest.approx(expected)
    assert "(6/3)/(2/9) = 9\n" in str(result)
    assert f"conditional estimate = {peer.statistic:.3f}" in str(result)


def test_with_no_false_positives_it_has_a_score_interval_and_says_so():
    result = e.diagnostic([[6, 0], [2, 9]])
    ratio = result.diagnostic_odds_ratio()
    assert (ratio.value, ratio.upper, ratio.method) == (math.inf, math.inf, "score")
    assert "diagnostic odds ratio. The score interval is shown" in notes(result)


def test_it_closes_the_records_of_every_method_and_stays_out_of_the_forest():
    names = [row["name"] for row in e.diagnostic(TEST, method="all").to_records()]
    assert names[names.index("diagnostic_odds_ratio") :] == ["diagnostic_odds_ratio"] * 4
    assert "odds" not in presentation_of(e.diagnostic(TEST)).picture(None).alt
