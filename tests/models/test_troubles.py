"""Models that cannot be trusted say so, and never print a runaway estimate."""

import math
import re

import numpy as np
import pandas as pd
import pytest

import epimagic as e
from epimagic.reading import limits
from epimagic.stats import newton
from tests.models.studies import people
from tests.rows.people import columns
from tests.samples import alerts, answer, figures, flat, notes

ROWS = people(0)
NAMED = {"exposure": "smoker", "outcome": "ill"}
ALL_EXPOSED_ARE_ILL = columns("smoker ill", (1, 1, 12), (0, 1, 5), (0, 0, 15))


def regress(rows=ROWS, **options):
    return e.regress(rows, **NAMED | options)


def refusal(rows=ROWS, **options):
    with pytest.raises(e.TableError) as caught:
        regress(rows, **options)
    return str(caught.value)


def test_separation_is_named_with_its_cell_and_points_to_firth():
    result = regress(ALL_EXPOSED_ARE_ILL)
    assert "Everyone with “smoker” had “ill” (12 of 12). This is called separation" in alerts(
        result
    )
    assert "--method firth" in alerts(result)
    assert result.odds_ratio().value == result.odds_ratio().upper == math.inf
    assert math.isnan(result.test("wald").p)
    assert "has no finite estimate" in answer(result)


def test_firths_ratio_of_a_table_adds_a_half_to_each_cell():
    result = regress(ALL_EXPOSED_ARE_ILL, method="firth")
    assert result.odds_ratio().value == pytest.approx(12.5 * 15.5 / (0.5 * 5.5))
    assert not alerts(result)


def test_a_number_that_parts_the_outcomes():
    rows = ROWS.assign(ill=(ROWS.age > 60).astype(int))
    assert "“age” parts those with “ill” from the rest" in alerts(regress(rows, exposure="age"))


def test_a_covariates_level_with_no_events_leaves_the_ratio_of_the_other_rows():
    rows = ROWS.assign(ill=ROWS.ill.where(ROWS.town != "Ely", 0))
    result, others = (regress(x, adjust_for="town") for x in (rows, rows[rows.town != "Ely"]))
    assert figures(result.odds_ratio()) == pytest.approx(figures(others.odds_ratio()))
    assert "No one with “Ely” had “ill”" in notes(result)
    assert result.term("town", "Ely").value == 0


@pytest.mark.parametrize("method", [None, "wald", "profile", "firth", "all"])
@pytest.mark.parametrize("model", [{}, {"time": "years"}, {"matched": "set"}])
@pytest.mark.parametrize("more", [{"adjust_for": "town,age"}, {"interaction": "male"}])
@pytest.mark.exhaustive
def test_no_tiny_study_prints_a_runaway_estimate(method, model, more):
    shown = 0
    for seed in range(12):
        try:
            result = regress(people(seed, size=15), method=method, **model, **more)
        except e.TableError:
            continue
        shown += 1
        assert not re.search(r"\b(nan|inf)\b", str(result))
        for row in result.to_records():
            if row["name"].endswith("_ratio") and 0 < row["value"] < math.inf:
                assert 1e-6 < row["value"] < 1e6, repr(result)
    assert shown > 5


def test_an_exposure_that_the_covariates_spell_out_is_refused():
    said = refusal(ROWS.assign(abstains=1 - ROWS.smoker), adjust_for="abstains,age")
    assert "“smoker” can be worked out from “abstains”" in said


def test_collinear_covariates_leave_the_exposures_ratio_alone():
    result = regress(ROWS.assign(months=12 * ROWS.age), adjust_for="age,months")
    assert figures(result.odds_ratio()) == pytest.approx(
        figures(regress(adjust_for="age").odds_ratio())
    )
    assert "“age”, “months” can be worked out from one another" in notes(result)
    assert math.isnan(result.term("age").value)


@pytest.mark.parametrize(
    ("exposure", "made", "said"),
    [
        ("age", (ROWS.age - 50) ** 2, "“made” follows from “age”"),
        ("smoker", ROWS.smoker * ROWS.age, "“made” is the same for all with “non-smoker”"),
    ],
)
def test_a_column_made_from_the_exposure_is_an_alert_and_gives_no_risks(exposure, made, said):
    result = regress(ROWS.assign(made=made), exposure=exposure, adjust_for="made")
    assert said in alerts(result)
    assert "standardized" not in answer(result)


def test_an_exposure_may_be_made_from_a_covariate():
    assert not alerts(regress(exposure="age / years", adjust_for="years"))


def test_separation_by_a_covariate_names_its_cell():
    assert "with “copy” had “ill”" in notes(regress(ROWS.assign(copy=ROWS.ill), adjust_for="copy"))


def test_events_with_no_person_time():
    rows = {"smoker": [1, 1, 0, 0], "town": list("abab"), "ill": [3, 5, 2, 4], "t": [0, 9, 5, 9]}
    assert "have events but no person-time" in refusal(rows, time="t", adjust_for="town")


def test_a_stray_word_does_not_make_a_number_a_category():
    ages = ROWS.age.round().astype(int).astype(str).mask(ROWS.index == 7, ">89")
    assert "“>89”" in refusal(ROWS.assign(age=ages), adjust_for="age")


def test_one_row_a_year_is_no_identifier():
    rows = {"year": list(range(1990, 2020)), "ill": [9, 12, 7] * 10, "t": [1000] * 30}
    result = regress(rows, exposure="year", time="t")
    assert not alerts(result)
    assert "from 1997 to 2012" in answer(result)


def test_the_plus_of_rs_formulas_is_an_alert():
    assert "For separate terms, write age,male" in alerts(regress(adjust_for="age + male"))
    assert not alerts(regress(adjust_for="(age + male)"))


@pytest.mark.parametrize("more", [{}, {"categorical": "set"}])
def test_sets_as_a_covariate_point_to_matched(more):
    assert "--matched" in alerts(regress(adjust_for="set", **more))


def test_a_number_that_is_mostly_0_is_not_shown_at_its_extreme():
    moles = np.zeros(len(ROWS))
    moles[:60] = [1, 2, 3] * 19 + [2, 2, 40]
    assert "from 0 to 2 " in answer(regress(ROWS.assign(moles=moles), exposure="moles"))


def test_a_few_codes_earn_the_note_on_codes():
    coded = ROWS.assign(smoker=ROWS.smoker + 1 + ROWS.index % 2)
    assert "only the values 1, 2 and 3" in notes(regress(coded))


def test_a_fit_that_does_not_converge(monkeypatch):
    monkeypatch.setattr(newton, "_MOST_STEPS", 1)
    assert "did not converge" in refusal(adjust_for="age")


def test_too_few_events():
    rows = people(1, size=60)
    said = notes(regress(rows, adjust_for="age,town,male"))
    assert f"only {rows.ill.sum()} events for 5 coefficients" in said
    assert "only" not in notes(regress(adjust_for="age,town,male"))


def test_an_identifier_as_a_covariate():
    serial = ROWS.assign(record=np.arange(len(ROWS)))
    assert "“record” looks like an identifier" in alerts(regress(serial, adjust_for="record"))
    named = ROWS.assign(record=[f"P{n}" for n in range(len(ROWS))])
    assert "An identifier is no term" in refusal(named, adjust_for="record")
    assert not alerts(regress(adjust_for="age,years"))


def test_codes_entered_as_a_line_earn_a_note_whose_advice_works():
    rows = ROWS.assign(town=ROWS.town.map({"Ayr": 1, "Ely": 2, "Rye": 3}))
    assert "add --categorical “town”" in notes(regress(rows, adjust_for="town"))
    followed = regress(rows, adjust_for="town", categorical="town")
    assert followed.odds_ratio().value == pytest.approx(
        regress(adjust_for="town").odds_ratio().value
    )


def test_sets_that_carry_no_information_are_counted():
    cases = ROWS.groupby("set").ill.sum()
    idle = ((cases == 0) | (cases == 5)).sum()
    assert f"{idle} of 80 sets have no case or no control" in notes(regress(matched="set"))
    assert "has both a case and a control" in refusal(ROWS.assign(set=ROWS.ill), matched="set")
    same = ROWS.assign(smoker=ROWS.set % 2)
    assert "the same for the cases and controls of every set" in refusal(same, matched="set")


def test_matched_pairs_with_no_covariate_give_mcnemars_ratio():
    pairs = [(1, 1)] * 27 + [(1, 0)] * 29 + [(0, 1)] * 6 + [(0, 0)] * 24
    rows = {"smoker": np.ravel(pairs), "ill": [1, 0] * 86, "set": np.arange(172) // 2}
    result = regress(pd.DataFrame(rows), matched="set")
    assert result.odds_ratio().value == pytest.approx(29 / 6)
    gain = 29 * math.log(29 / 35) + 6 * math.log(6 / 35) - 35 * math.log(0.5)
    assert result.test().statistic == pytest.approx(2 * gain)
    assert "differs within 35 of 86 sets" in notes(result)


def test_confounding_of_a_number_is_judged_between_its_quartiles_whatever_its_unit():
    rows = ROWS.assign(days=ROWS.age * 365)
    said = [answer(regress(rows, exposure=x, adjust_for="smoker")) for x in ("age", "days")]
    changes = [re.search(r"a change of (.*?%)", x)[1] for x in said]
    assert changes[0] == changes[1]
    assert '--exposure "days / 1000"' in notes(regress(rows, exposure="days"))


def test_crude_and_adjusted_are_of_the_same_rows():
    rows = ROWS.assign(age=ROWS.age.mask(ROWS.index < 40))
    result, table = regress(rows, adjust_for="age"), e.twobytwo(rows[40:], **NAMED)
    assert figures(result.crude.odds_ratio()) == pytest.approx(figures(table.odds_ratio("wald")))
    assert "360 people" in flat(result)


@pytest.mark.parametrize("options", [{"design": "case-control"}, {"matched": "set"}])
def test_cases_and_controls_get_no_risks(options):
    result = regress(adjust_for="age", **options)
    assert "tandardized" not in flat(result)
    with pytest.raises(e.TableError, match="risks"):
        result.risk_ratio()


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"where": "ill = 1"}, "so there is nothing to model"),
        ({"where": "smoker = 1"}, "At least two are needed"),
        ({"exposure": "age", "adjust_for": "age ** 2"}, "is made from the exposure"),
        ({"adjust_for": "age,smoker * age"}, "is made from the exposure"),
        ({"cut": {"age": [50]}}, "Name it with exposure, outcome or adjust_for"),
        ({"adjust_for": "age", "categorical": "town"}, "is not in the model"),
        ({"adjust_for": "town", "linear": "town"}, "its order must be known"),
        ({"interaction": "male,town"}, "takes one variable"),
        ({"matched": "set", "time": "years"}, "Matched sets take no person-time"),
    ],
)
def test_refusals(options, said):
    assert said in refusal(**options)


def test_rows_past_the_limit_are_not_collected(monkeypatch):
    monkeypatch.setattr(limits, "MOST_ROWS_COLLECTED", 100)
    assert "Cut each number into bands" in refusal(adjust_for="age")
    assert regress(adjust_for="age", cut={"age": [50]}).odds_ratio().value > 1


def test_a_users_labels_stay_text():
    rows = pd.DataFrame({"<b>x": ROWS.smoker, "ill": ROWS.ill, "t": "<script>" + ROWS.town})
    page = e.regress(rows, exposure="<b>x", outcome="ill", adjust_for="t").to_html()
    assert "&lt;script&gt;Rye" in page
    assert not re.search("<b>x|<script>", page)
