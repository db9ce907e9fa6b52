"""Which questions are asked, what the choices say, and what new numbers keep."""

import random
import re

import pytest
from bs4 import BeautifulSoup

import epimagic
from epimagic.exercises import worksheet
from epimagic.exercises.exercise import Exercise
from epimagic.exercises.questions import Choice
from tests.exercises.results import RESULTS

DRUG = RESULTS["cohort"]


def names(exercise):
    return [question.name for question in exercise.questions]


def right_option(result, name):
    return next(x.text for x in Exercise(result).question(name).options if x.is_right)


@pytest.mark.parametrize("name", RESULTS)
def test_the_default_is_a_handful_and_each_choice_has_one_right_option(name):
    exercise = Exercise(RESULTS[name])
    assert 1 <= len(exercise.questions) <= 6
    for choice in (x for x in exercise.offered.values() if isinstance(x, Choice)):
        verdicts = [exercise.mark(choice, letter).verdict for letter in choice.lettered]
        assert sum(verdict.is_right for verdict in verdicts) == 1
        assert len({option.text for option in choice.options}) == len(verdicts) > 1
        assert not re.search(r"\bnan\b|—|∞", f"{choice.prompt} {choice.options}"), choice


def test_all_is_each_line_of_the_working():
    measures = ("risk_difference", "risk_ratio", "odds_ratio")
    each = [measure + part for measure in measures for part in ("", ".error", ".interval")]
    expected = ["risk.exposed", "risk.unexposed", *each, "nnt", "pearson.expected", "pearson"]
    assert names(Exercise(DRUG, "all")) == expected


def test_a_lecturer_chooses_the_questions_and_their_order():
    assert names(Exercise(DRUG, "test, odds.exposed")) == ["test", "odds.exposed"]
    with pytest.raises(epimagic.TableError, match="Did you mean “risk_ratio”"):
        Exercise(DRUG, ["riskratio"])
    with pytest.raises(epimagic.TableError, match="names of questions"):
        Exercise(DRUG, [])


@pytest.mark.parametrize(
    ("result", "name", "said"),
    [
        (DRUG, "risk_ratio.meaning", "risk of “Event” was 2.20 times as high for “Exposed”"),
        (DRUG, "risk_difference.meaning", "30.0 percentage points higher for “Exposed”"),
        (DRUG, "nnt.meaning", "one more"),
        (DRUG, "measure", "the risk ratio"),
        (DRUG, "test", "Pearson"),
        (DRUG, "pearson.meaning", "If the null hypothesis were true"),
        (RESULTS["rare"], "risk_difference.meaning", "41 per 100,000 lower for “Exposed”"),
        (RESULTS["a zero"], "test", "Fisher"),
        (RESULTS["case-control"], "measure", "odds ratio alone"),
        (RESULTS["paired"], "test", "McNemar"),
        (RESULTS["stratified"], "strata.meaning", "Confounding"),
        (
            epimagic.stratified([[[60, 40], [50, 50]], [[90, 10], [30, 70]]]),
            "strata.meaning",
            "Effect modification",
        ),
        (epimagic.stratified([[[40, 60], [20, 80]]] * 2), "strata.meaning", "No clear sign"),
        (RESULTS["diagnostic"], "sensitivity.meaning", "with the condition, 90.1% test positive"),
        (RESULTS["bias"], "odds_ratio.meaning", "If the assumptions hold"),
    ],
)
def test_the_right_option(result, name, said):
    assert said in right_option(result, name)


@pytest.mark.parametrize(
    ("result", "name", "true_here"),
    [
        (RESULTS["rare"], "risk_ratio.meaning", "odds"),
        (epimagic.diagnostic([[90, 10], [10, 90]]), "sensitivity.meaning", "test negative"),
        (epimagic.twobytwo([[10, 90], [20, 80]]), "nnt.meaning", "one has"),
        (epimagic.agreement([[10, 0], [0, 10]]), "kappa.meaning", "agreed on"),
    ],
)
def test_a_misreading_that_is_true_of_these_counts_is_not_offered(result, name, true_here):
    assert not [x for x in Exercise(result).question(name).options if true_here in x.text]


def test_new_risks_for_a_plan_stay_below_1():
    first = Exercise(epimagic.power(baseline_risk=0.7, risk=0.9))
    assert all(first.with_new_numbers(random.Random(n)).result.risk < 1 for n in range(20))


def test_new_numbers_keep_simpsons_paradox():
    first, generator = Exercise(RESULTS["stratified"]), random.Random(0)
    for _ in range(30):
        small, large = first.with_new_numbers(generator).result.counts
        assert all(a * d > b * c for (a, b), (c, d) in (small, large))
        (a, b), (c, d) = (
            [x + y for x, y in zip(*rows, strict=True)] for rows in zip(small, large, strict=True)
        )
        assert a * d < b * c


def test_new_numbers_keep_the_direction_the_verdict_and_a_zero():
    generator = random.Random(0)
    for _ in range(30):
        ratio = Exercise(DRUG).with_new_numbers(generator).result.risk_ratio()
        assert ratio.lower < 1 < ratio.value
        assert Exercise(RESULTS["a zero"]).with_new_numbers(generator).result.counts[1][0] == 0


def test_the_worksheet_folds_every_answer_and_no_choice_gives_one_away():
    asked = ["all", "risk_ratio.meaning", "risk_ratio.interval.meaning", "risk_difference.meaning"]
    sheet = worksheet.render(Exercise(DRUG, asked, on_paper=True))
    page = BeautifulSoup(sheet["text/html"], "html.parser")
    assert "0.9343 to 5.18" in "".join(answer.extract().text for answer in page.select("details"))
    assert "Call the risk ratio X." in page.text
    assert not re.search(r"55|2\.2|220|3\.75|5\.18|30", page.text)


def test_labels_stay_text():
    result = epimagic.twobytwo(
        {"<i>New</i>": {"Ill{0}": 11, "Well": 9}, "Old": {"Ill{0}": 5, "Well": 15}}
    )
    page = BeautifulSoup(worksheet.render(Exercise(result))["text/html"], "html.parser")
    assert "for “<i>New</i>” as for “Old”" in page.text


def test_the_interval_that_is_asked_about_is_the_one_in_the_finding():
    exercise = Exercise(epimagic.twobytwo([[43, 11], [3, 18]]))
    assert "2.27 to 16.10" in "".join(exercise.finding.answer)
    assert "2.27 to 16.10" in exercise.question("risk_ratio.interval.meaning").prompt


def test_a_problem_on_bias_gives_every_assumption():
    result = epimagic.bias(
        [[45, 257], [94, 945]], selection=[0.9, 0.6, 0.8, 0.3], exposure_sensitivity=0.97
    )
    sheet = worksheet.render(Exercise(result))["text/plain"]
    assert "60%" in sheet
    assert "97%" in sheet
