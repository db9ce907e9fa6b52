"""The linear model. Unless a test says otherwise, its figures are from R's lm."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import stats

import epimagic as e
from tests.models.cohort import COHORT, SMOKING, refusal
from tests.samples import answer, figures, notes


def regress(rows=COHORT, **options):
    return e.regress(rows, **{"outcome": "sbp"} | options)


def test_against_lm():
    result = regress(**SMOKING)
    assert figures(result.mean_difference()) == pytest.approx(
        (6.372920398, 4.289477927, 8.45636287)
    )
    test = result.test()
    assert (test.statistic, test.df, test.p) == pytest.approx((6.025991297, 237, 6.379353736e-09))
    assert figures(result.mean(1)) == pytest.approx((127.0201062, 125.4841933, 128.5560191))
    assert "the mean of sbp was 6.4 higher for smoker than for" in answer(result)


def test_several_levels_get_an_f_test():
    test = regress(exposure="dose", adjust_for="age").test()
    assert (test.statistic, test.p) == pytest.approx((0.25774, 0.77301), abs=1e-5)
    assert (test.df, test.residual_df) == (2, 236)


def test_one_yes_no_exposure_is_the_t_test():
    peer = stats.ttest_ind(*(COHORT.sbp[COHORT.smoker == n] for n in (1, 0)))
    result = regress(exposure="smoker")
    assert (result.test().statistic, result.test().p) == pytest.approx(tuple(peer))
    assert "The crude difference is the t test" in result.to_markdown()


@pytest.mark.parametrize("seed", range(12))
def test_against_statsmodels_with_bad_scales(seed):
    dice = np.random.default_rng(seed)
    rows = pd.DataFrame(dice.normal(size=(60, 2)), columns=["x", "z"])
    rows["y"] = rows.x - rows.z + dice.normal(size=60) * 10.0 ** -(seed % 5)
    peer = sm.OLS(rows.y, sm.add_constant(rows[["x", "z"]])).fit()
    of_y, of_z = 10.0 ** dice.integers(-9, 10, 2)
    rows = rows.assign(y=(rows.y + 1000) * of_y, z=(rows.z + 1000) * of_z)
    found = regress(rows, outcome="y", exposure="x", adjust_for="z").mean_difference()
    expected = np.array([peer.params.x, *peer.conf_int().loc["x"]])
    assert np.array(figures(found)) / of_y == pytest.approx(expected, rel=1e-8)


def test_a_row_of_counts_is_so_many_people():
    rows = COHORT.assign(n=COHORT.site)
    every = rows.loc[rows.index.repeat(rows.n)]
    counted, apart = regress(rows, **SMOKING, count="n"), regress(every, **SMOKING)
    assert figures(counted.mean_difference()) == pytest.approx(figures(apart.mean_difference()))


def test_an_outcome_of_few_numbers_is_linear_only_if_asked():
    assert "--model linear" in refusal(outcome="entry", exposure="smoker")
    means = COHORT.groupby("smoker").entry.mean()
    found = regress(outcome="entry", exposure="smoker", model="linear").mean_difference()
    assert found.value == pytest.approx(means[1] - means[0])


def test_clean_residuals_earn_no_note():
    said = notes(regress(**SMOKING))
    assert not any(words in said for words in ("long tail", "unequal", "influence"))


def test_skew_is_noted_with_a_mend_that_works():
    rows = COHORT.assign(crp=np.exp(COHORT.sbp / 6 - 20))
    assert '--outcome "log(crp)"' in notes(regress(rows, outcome="crp", **SMOKING))
    assert "long tail" not in notes(regress(rows, outcome="log(crp)", **SMOKING))


def test_unequal_spread_is_noted_with_a_mend_that_works():
    rows = COHORT.assign(sbp=(COHORT.sbp - 124) * (1 + 3 * COHORT.smoker))
    assert "The spread is unequal" in notes(regress(rows, exposure="smoker"))
    assert "unequal" not in notes(regress(rows, exposure="smoker", cluster="id"))


def test_a_row_of_great_influence_is_named_with_the_estimate_without_it():
    rows = pd.concat([COHORT[:30], COHORT[:1].assign(id=0, age=120, sbp=60)])
    without = np.polyfit(COHORT.age[:30], COHORT.sbp[:30], 1)[0]
    said = notes(regress(rows, exposure="age"))
    assert f"sbp = 60 and age = 120. Without it, the mean difference would be {without:.2f}" in said


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"adjust_for": "sbp / 2"}, "can be worked out exactly"),
        ({"model": "linear", "where": "id <= 2", "exposure": "age"}, "for only 2 people"),
        ({"model": "linear", "time": "exit"}, "takes no time"),
        ({"model": "linear", "outcome": "id * 0"}, "nothing to model"),
        ({"model": "linear", "cut": "sbp=120"}, "as a number"),
        ({"measure": "odds-ratio"}, "gives a mean difference"),
    ],
)
def test_refusals_name_the_way_on(options, said):
    assert said in refusal(**{"outcome": "sbp", "exposure": "smoker"} | options)


def test_a_difference_near_zero_is_not_called_confounded():
    rows = COHORT.assign(arm=COHORT.id // 3 % 2)
    result = regress(rows, exposure="arm", adjust_for="age")
    assert abs(result.mean_difference().value / result.crude.mean_difference().value - 1) > 0.1
    assert "confounding" not in notes(result)


def test_short_names_and_evenly_spaced_numbers_are_ordinary():
    result = regress(
        {"height": range(150, 175), "y": list(COHORT.sbp[:25])}, outcome="y", exposure="height"
    )
    assert "the mean of y was" in answer(result)
    assert not any(note.alert for note in result.notes)


def test_a_log_outcome_gives_a_ratio_of_geometric_means():
    high, low = (stats.gmean(COHORT.sbp[COHORT.smoker == n]) for n in (1, 0))
    assert f"geometric means: {high / low:.2f}" in notes(
        regress(outcome="log(sbp)", exposure="smoker")
    )


def test_the_log_of_an_expression_can_be_typed():
    rows = COHORT.assign(crp=np.exp(COHORT.sbp / 6 - 20), zero=0)
    assert '"log(crp - zero)"' in notes(regress(rows, outcome="crp - zero", **SMOKING))
