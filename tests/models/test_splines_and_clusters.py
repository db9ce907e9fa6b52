"""Splines and clusters, in every model. Figures are from R's splines::ns and sandwich::vcovCL."""

import pickle
import re

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from scipy.special import expit

import epimagic as e
from epimagic.analyses.common.result import presentation_of
from tests.models.cohort import COHORT, COX, LATE, SMOKING, refusal
from tests.samples import alerts, figures, flat, notes

PAIRED = COHORT.assign(case=COHORT.id % 2, pair=(COHORT.id + 1) // 2)
MODELS = {
    "logistic": {"outcome": "died"},
    "poisson": {"outcome": "died", "time": "exit - entry"},
    "conditional": {"outcome": "case", "matched": "pair"},
    "linear": {"outcome": "sbp"},
    "cox": LATE | {"strata": "site"},
}


def test_a_curve_in_a_cox_model_also_past_its_last_knot():
    result = e.regress(COHORT, **COX, exposure="age", adjust_for="smoker", spline="age")
    assert figures(result.between(75, 45)) == pytest.approx(
        (2.236733911, 0.8955805665, 5.586296507)
    )


def test_curves_in_a_linear_model():
    test = e.regress(COHORT, outcome="sbp", exposure="age", adjust_for="smoker", spline="age").test(
        "linearity"
    )
    assert (test.statistic, test.p) == pytest.approx((3.40359, 0.034902), abs=1e-5)
    found = e.regress(COHORT, outcome="sbp", **SMOKING, spline="age").mean_difference()
    assert figures(found) == pytest.approx((6.374247834, 4.309951724, 8.438543944))


@pytest.mark.parametrize("knots", ["age=45,55,65", {"age": [45, 55, 65]}])
def test_knots_can_be_given(knots):
    result = e.regress(COHORT, outcome="sbp", exposure="age", spline=knots)
    assert "with knots at 45, 55 and 65" in notes(result)
    assert result.test("linearity").df == 1


@pytest.mark.parametrize(
    ("model", "cluster", "expected"),
    [
        ("logistic", "family", (1.210131864, 0.6063150446, 2.415277571)),
        ("poisson", "family", (2.890603625, 2.090338045, 3.997243095)),
        ("conditional", "pair", (0.965898147, 0.6001386048, 1.554572932)),
        ("linear", "family", (6.372920398, 4.208178301, 8.537662496)),
        ("cox", "family", (3.182195104, 2.120792949, 4.774801654)),
    ],
)
def test_sandwich_errors(model, cluster, expected):
    result = e.regress(PAIRED, **SMOKING, **MODELS[model], cluster=cluster)
    assert figures(result.term("smoker")) == pytest.approx(expected, rel=1e-6)
    assert "Likelihood ratio" not in flat(result)


@pytest.mark.parametrize("model", ["logistic", "linear"])
def test_clustered_intervals_cover_where_plain_ones_do_not(model):
    dice, covered = np.random.default_rng(1), np.zeros(2)
    village = np.repeat(np.arange(60), 10)
    for _ in range(120):
        values = 2 * dice.normal(size=60)[village] + dice.normal(size=600)
        y = values if model == "linear" else dice.random(600) < expit(values)
        rows = pd.DataFrame({"village": village, "arm": village % 2, "y": y})
        for n, cluster in enumerate(["village", None]):
            found = e.regress(rows, exposure="arm", outcome="y", cluster=cluster).term("arm")
            covered[n] += found.lower < (0 if model == "linear" else 1) < found.upper
    assert covered[0] / 120 > 0.89  # Three standard errors under 95%.
    assert covered[1] / 120 < 0.8


def test_few_clusters_earn_a_caution():
    assert "only 3 clusters" in alerts(e.regress(COHORT, outcome="died", **SMOKING, cluster="site"))
    assert "only" not in notes(e.regress(COHORT, outcome="died", **SMOKING, cluster="family"))


def test_the_alert_on_repeated_people_offers_clusters():
    rows = COHORT.assign(id=COHORT.family)
    assert "--cluster “id”" in alerts(e.regress(rows, outcome="died", **SMOKING))
    for data in (rows, e.dataset(rows, id="id")):
        assert not alerts(e.regress(data, outcome="died", **SMOKING, cluster="id"))


def test_overdispersion_is_found_though_the_rows_are_grouped():
    named = {"outcome": "exit - entry", "time": "age", "exposure": "smoker"}
    assert "Pearson's χ² = 2,352 on 238 df" in alerts(e.regress(COHORT, **named))  # R's glm.
    assert not alerts(e.regress(COHORT, **named, cluster="id"))
    rows = COHORT.assign(visits=np.random.default_rng(0).poisson(COHORT.age / 10))
    assert "overdispersion" not in notes(e.regress(rows, **named | {"outcome": "visits"}))


def test_the_risk_ratio_can_lead():
    plain = e.regress(COHORT, outcome="died", **SMOKING)
    led = e.regress(COHORT, outcome="died", **SMOKING, measure="risk-ratio")
    assert f"the risk was {plain.risk_ratio().value:.2f} times" in flat(led)
    assert led.odds_ratio() == plain.odds_ratio()


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"spline": "smoker"}, "a spline needs a number"),
        ({"spline": "sbp"}, "not in the model"),
        ({"spline": "age=1,2,3"}, "within that range"),
        ({"spline": "age=50,60"}, "3 to 10"),
        ({"cluster": "id * 0"}, "only one cluster"),
        ({"cluster": "family", "method": "firth"}, "Leave out the method"),
        (MODELS["conditional"] | {"cluster": "site"}, "in several clusters"),
    ],
)
def test_refusals_name_the_way_on(options, said):
    assert said in refusal(PAIRED, **SMOKING | {"outcome": "died"} | options)


TERMS = {
    "two groups": SMOKING,
    "levels": {"exposure": "dose", "adjust_for": "age", "spline": "age"},
    "scores": {"exposure": "dose", "linear": "dose"},
    "a line": {"exposure": "age", "adjust_for": "smoker"},
    "a curve": {"exposure": "age", "adjust_for": "dose", "spline": "age"},
    "curves by group": {"exposure": "age", "interaction": "smoker", "spline": "age"},
    "four cells": {"exposure": "smoker", "interaction": "age > 55"},
    "by a curve": {"exposure": "smoker", "interaction": "age", "spline": "age"},
}


@pytest.mark.parametrize("cluster", [None, "pair"])
@pytest.mark.parametrize("terms", TERMS)
@pytest.mark.parametrize("model", MODELS)
def test_every_combination_is_reported_drawn_and_stored(model, terms, cluster):
    result = e.regress(PAIRED, **MODELS[model], **TERMS[terms], cluster=cluster)
    assert not re.search(r"\bnan\b|\binf\b|—", result.to_markdown())
    assert result.to_html()
    assert result.to_latex()
    shown = presentation_of(result)
    for kind in shown.plot_kinds:
        assert "nan" not in shown.picture(kind).alt
    assert pickle.loads(pickle.dumps(result)).to_markdown() == result.to_markdown()


@pytest.mark.parametrize("test", ["trend", "linearity"])
def test_clustered_tests_of_shape_are_walds(test):
    rows = COHORT.assign(score=COHORT.dose.map({"low": 0, "medium": 1, "high": 2}))
    formula = "sbp ~ score" + (" + I(score ** 2)" if test == "linearity" else "")
    peer = smf.ols(formula, rows).fit(
        cov_type="cluster", cov_kwds={"groups": rows.family}, use_t=True
    )
    found = e.regress(COHORT, outcome="sbp", exposure="dose", cluster="family").test(test)
    assert found.p == pytest.approx(peer.pvalues.iloc[-1])


def test_an_arm_of_very_few_clusters():
    rows = COHORT.assign(village=COHORT.id % 30)
    named = {"outcome": "sbp", "cluster": "village"}
    assert "in only 2 clusters" in alerts(e.regress(rows, exposure="village < 2", **named))
    assert "all in one cluster" in refusal(rows, exposure="village < 1", **named)
    assert "all in one cluster" in refusal(
        rows, exposure="smoker", interaction="village < 1", **named
    )


def test_people_who_span_clusters_still_repeat():
    twice = pd.concat([COHORT, COHORT])
    named = {"outcome": "sbp", "cluster": "family"} | SMOKING
    assert not alerts(e.regress(twice, **named))
    assert "--cluster “id”" in alerts(e.regress(twice.assign(family=np.arange(480) // 4), **named))


def test_very_unequal_times_are_no_overdispersion():
    dice, told = np.random.default_rng(0), 0
    for _ in range(60):
        years = dice.lognormal(0, 1.5, 100)
        rows = pd.DataFrame({"years": years, "falls": dice.poisson(0.2 * years), "x": [0, 1] * 50})
        told += "overdispersion" in notes(
            e.regress(rows, outcome="falls", time="years", exposure="x")
        )
    assert told <= 1


@pytest.mark.parametrize("kind", ["curve", "fit"])
def test_a_plot_draws_every_level_of_a_modifier_or_refuses(kind):
    def shown(levels):
        rows = COHORT.assign(ward=[f"ward {chr(65 + n % levels)}" for n in COHORT.id])
        result = e.regress(rows, exposure="age", outcome="sbp", interaction="ward")
        return presentation_of(result)

    series = shown(6).picture(kind).rows[0][0].series
    assert [x.label[-1] for x in series if x.label] == list("ABCDEF")
    with pytest.raises(e.TableError, match="at most 12 levels"):
        shown(13).picture(kind)
