"""Planning a study. Each reference case names its source."""

import itertools
import pickle
import re

import pytest
from scipy.stats import binom

import epimagic
from tests.samples import answer, cases

METHODS = ["fleiss", "fleiss-corrected", "exact-pearson", "exact-fisher"]


@pytest.mark.parametrize("case", cases("power_values.jsonl"), ids=lambda case: case["source"])
def test_reference_value(case):
    result = epimagic.power(**case["options"])
    for name, (expected, tolerance) in case["figures"].items():
        assert getattr(result, name) == pytest.approx(expected, abs=tolerance, rel=0)


@pytest.mark.parametrize("test", ["pearson", "fisher"])
def test_exact_power_is_the_chance_that_our_own_test_rejects(test):
    expected = sum(
        binom.pmf(x, 9, 0.7) * binom.pmf(y, 9, 0.2)
        for x, y in itertools.product(range(10), repeat=2)
        if epimagic.twobytwo([[x, 9 - x], [y, 9 - y]]).test(test).p <= 0.05
    )
    assert epimagic.power(
        baseline_risk=0.2, risk=0.7, n=9, method=f"exact-{test}"
    ).power == pytest.approx(expected)


@pytest.mark.parametrize("method", METHODS)
def test_the_three_unknowns_agree(method):
    plan = {"baseline_risk": 0.2, "ratio": 1.5, "method": method}
    n = epimagic.power(risk=0.55, power=0.8, **plan).n
    powers = [epimagic.power(risk=0.55, n=size, **plan).power for size in range(1, n + 1)]
    assert max(powers[:-1]) < 0.8 <= powers[-1]
    assert epimagic.power(n=n, power=powers[-1], **plan).risk == pytest.approx(0.55)


def test_the_effect_in_three_terms():
    effects = [{"risk": 0.5}, {"risk_ratio": 2.5}, {"odds_ratio": 4}]
    assert [epimagic.power(baseline_risk=0.2, n=30, **x).risk for x in effects] == pytest.approx(
        [0.5] * 3
    )


def test_the_sentences():
    assert answer(epimagic.power(baseline_risk=0.5, risk=0.75, power=90)) == (
        "With 77 exposed and 77 unexposed, the study has 90.1% power to detect a risk of 75.0% "
        "against 50.0% (risk ratio 1.50), by a chi-square test at the two-sided 5% level. By this "
        "method, no smaller study reaches 90%."
    )
    plan = epimagic.power(baseline_risk=0.5, odds_ratio=3, power=90, design="case-control")
    assert "77 cases and 77 controls" in answer(plan)
    assert "isk" not in repr(plan)
    assert "In the other direction" in answer(epimagic.power(baseline_risk=0.5, n=77, power=0.9))


def test_only_a_lower_risk_may_be_detectable():
    assert epimagic.power(baseline_risk=0.95, n=30, power=0.8).risk < 0.95


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"risk_ratio": 3, "n": 50}, "to 120.0%, which is impossible. Keep it under 2.5"),
        ({"risk": 0.4, "n": 50}, "no effect to detect"),
        ({"risk": 0.5, "odds_ratio": 2, "n": 50}, "Keep one"),
        ({"n": 50}, "Give two"),
        ({"risk": 0.5, "alternative": "less"}, "Use --alternative greater"),
        ({"risk": 0.5, "n": 9, "power": 0.8}, "Give two"),
        ({"n": 2, "power": 0.99}, "no effect of any size"),
        ({"risk": 0.5, "power": 0.04}, "above alpha"),
        ({"risk": 0.5, "power": 100}, "not a power"),
        ({"risk": 0.5, "n": 9, "alpha": 0.95}, "significance level"),
        ({"risk": 0.400001, "power": 0.8}, "So small an effect"),
        ({"risk": 0.41, "power": 0.8, "method": "exact-fisher"}, "at most 4,000"),
        ({"risk_ratio": 2, "n": 9, "design": "case-control"}, "odds_ratio"),
    ],
)
def test_what_is_impossible(options, message):
    with pytest.raises(epimagic.TableError, match=message):
        epimagic.power(baseline_risk=0.4, **options)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("baseline", "risk", "n"),
    [(1e-6, 0.999, 1), (0.5, 0.01, 3), (1e-4, 2e-4, 100), (0.1, 0.9, 150)],
)
def test_extreme_plans_show_store_and_draw(baseline, risk, n, method):
    plan = epimagic.power(baseline_risk=baseline, risk=risk, n=n, method=method)
    assert not re.search(r"\b(nan|inf)\b", str(plan) + plan.to_html() + plan.to_latex())
    assert pickle.loads(pickle.dumps(plan)).to_records()[3]["value"] == plan.power
    assert plan.plot().axes


def test_an_effect_alone_assumes_80_percent_power_and_says_so():
    result = epimagic.power(baseline_risk=0.2, risk=0.3)
    assert result.n == epimagic.power(baseline_risk=0.2, risk=0.3, power=0.8).n == 294
    assert "Assumed: 80% power" in repr(result)


def test_one_sided_power():
    """R's power.prop.test with alternative = "one.sided" gives 230.8, and 0.709044182."""
    assert epimagic.power(baseline_risk=0.2, risk=0.3, alternative="greater").n == 231
    lower = epimagic.power(baseline_risk=0.4, risk=0.2, n=50, alternative="less")
    assert (lower.power, "one-sided 5%" in answer(lower)) == (pytest.approx(0.709044182), True)
    found = epimagic.power(baseline_risk=0.4, n=50, power=0.709044182, alternative="less")
    assert found.risk == pytest.approx(0.2)


@pytest.mark.parametrize(
    ("method", "expected"), [("exact-fisher", 0.768061224), ("exact-pearson", 0.849647983)]
)
def test_exact_one_sided_power(method, expected):
    """In R, the chance of every table that fisher.test or prop.test rejects."""
    higher = epimagic.power(baseline_risk=0.2, risk=0.7, n=12, method=method, alternative="greater")
    lower = epimagic.power(baseline_risk=0.7, risk=0.2, n=12, method=method, alternative="less")
    assert (higher.power, lower.power) == pytest.approx((expected, expected))


def test_the_sentence_repeats_the_figures_that_were_given_in_full():
    said = " ".join(repr(epimagic.power(baseline_risk="2.37%", risk_ratio=0.625)).split())
    assert "a risk of 1.48% against 2.37% (risk ratio 0.625)" in said
