"""Figures from R 4.2: glm, survival::clogit, and the named methods worked in R."""

import pickle

import pytest

import epimagic as e
from tests.models.studies import DIET, EVANS, INFERTILITY, OESOPHAGUS
from tests.samples import ROOT, answer, figures, flat, notes


def close(*values):
    return pytest.approx(values, rel=1e-5)


def evans(**options):
    return e.regress(EVANS, exposure="HTN", count=["CHD", "well"], **options)


def oesophagus(**options):
    named = {"exposure": "alcohol", "count": ["cases", "controls"], "adjust_for": "age"}
    return e.regress(OESOPHAGUS, **named, **options)


def diet():
    named = {"exposure": "energy", "exposed": "high", "outcome": "chd", "time": "years"}
    return e.regress(DIET, **named, adjust_for="age")


def infertility():
    named = {"exposure": "spontaneous", "outcome": "case", "adjust_for": "induced"}
    return e.regress(INFERTILITY, **named, matched="set")


@pytest.mark.parametrize(
    ("member", "method", "expected"),
    [
        ("odds_ratio", None, (2.3917621, 1.4376746, 3.9790128)),
        ("odds_ratio", "profile", (2.3917621, 1.4453987, 4.0156540)),
        ("odds_ratio", "firth", (2.3719682, 1.4386814, 3.9662918)),
        ("risk_difference", None, (0.090029375, 0.036413564, 0.14364519)),
        ("risk_ratio", None, (2.1401481, 1.3702582, 3.3426066)),
        ("risk_ratio", "robust-poisson", (2.1401298, 1.3704267, 3.3421383)),
    ],
)
def test_logistic(member, method, expected):
    assert figures(getattr(evans(adjust_for="SMK"), member)(method)) == close(*expected)


def test_crude_and_the_test_of_the_exposure():
    result = evans(adjust_for="SMK")
    assert figures(result.crude.odds_ratio()) == close(2.3615229, 1.4232069, 3.9184679)
    assert (result.test().statistic, result.test().p) == close(11.592037, 0.00066234824)


def test_interaction():
    result = evans(interaction="SMK", design="case-control")
    assert figures(result.within(0)) == close(2.6947791, 0.95910451, 7.5714736)
    assert figures(result.within(1)) == close(2.3002114, 1.2803216, 4.1325340)
    assert result.test("interaction").p == pytest.approx(0.79319543)
    assert figures(result.reri()) == close(1.1563381, -1.6059766, 3.9186528)


def test_a_cohorts_reri_is_of_risks():
    both, first, second, neither = 32 / 161, 11 / 94, 22 / 226, 6 / 128
    expected = (both - first - second + neither) / neither
    assert evans(interaction="SMK").reri().value == pytest.approx(expected)


def test_levels_and_their_trend():
    result = oesophagus()
    assert figures(result.term("alcohol", "120+")) == close(39.646885, 18.961393, 82.898734)
    tests = map(result.test, ("likelihood-ratio", "trend", "linearity"))
    assert [(round(x.statistic, 4), x.df) for x in tests] == [
        (141.0277, 3),
        (134.8685, 1),
        (6.1592, 2),
    ]
    assert "do not follow a straight line (p = 0.046)" in answer(result)
    scored = oesophagus(linear="alcohol")
    assert figures(scored.odds_ratio()) == close(2.9853758, 2.4382281, 3.6553057)
    assert "depart from that line" in notes(scored)


def test_another_reference():
    result = oesophagus(reference="120+")
    assert result.odds_ratio(exposed="0-39").value == pytest.approx(1 / 39.646885)


def test_poisson():
    assert figures(diet().rate_ratio()) == close(0.53617528, 0.29626845, 0.97034945)


def test_matched_sets():
    result = infertility()
    assert figures(result.odds_ratio()) == close(7.2854231, 3.6513570, 14.536346)
    assert result.test().statistic == pytest.approx(53.031066)


def test_the_answer_says_what_was_adjusted_for_how_far_that_moved_it_and_the_risks():
    said = answer(evans(adjust_for="SMK"))
    assert said.startswith(
        "Adjusted for SMK, the odds were 2.39 times as high for HTN as for no HTN"
    )
    assert "from 2.36 (crude) to 2.39" in said
    assert "9.0 percentage points higher" in said


def test_the_table_has_events_both_ratios_and_the_reference():
    assert (
        "no HTN 28/354 1 (reference) 1 (reference) HTN 43/255 2.36 (1.42 to 3.92) "
        "2.39 (1.44 to 3.98)"
    ) in flat(evans(adjust_for="SMK"))


def test_the_working_goes_from_the_coefficient_to_the_ratio_and_to_the_table():
    shown = " ".join(str(evans(adjust_for="SMK")).split())
    assert "OR = exp(b) = exp(0.872) = 2.392" in shown
    assert "crude OR = ad/(bc) = (43 × 326)/(212 × 28) = 2.362" in shown


def test_stored_models_still_open():
    """The file is never regenerated."""
    stored = pickle.loads((ROOT / "tests" / "data" / "format_3_models.pickle").read_bytes())
    assert stored["levels"].term("alcohol", "120+").value == pytest.approx(39.646885)
    assert stored["scored"].odds_ratio().value == pytest.approx(2.9853758)
    assert stored["interaction"].within(1).value == pytest.approx(2.3002114)
    assert stored["crude"].odds_ratio().value == pytest.approx(2.3615229)
    assert stored["poisson"].rate_ratio().value == pytest.approx(0.53617528)
    assert stored["matched"].odds_ratio().value == pytest.approx(7.2854231)
    assert stored["bias"].odds_ratio().value == pytest.approx(5.0245078)
    assert all("The working" in str(result) for result in stored.values())
