"""Practice on a linear or a Cox model. The right answers are R's."""

import random

import pytest

import epimagic as e
from epimagic.exercises.exercise import Exercise
from tests.models.cohort import COHORT, COX, SMOKING

LINEAR = {"outcome": "sbp"}


@pytest.mark.parametrize(
    ("options", "name", "answer"),
    [
        (LINEAR, "t", [6.025991297]),
        (LINEAR, "mean_difference.interval", [4.289477927, 8.45636287]),
        (COX, "hazard_ratio", [3.379960317]),
        (COX, "hazard_ratio.interval", [2.314141282, 4.936661314]),
    ],
)
def test_the_usual_questions_have_the_models_answers(options, name, answer):
    exercise = Exercise(e.regress(COHORT, **SMOKING, **options))
    assert exercise.question(name) in exercise.questions
    assert list(exercise.question(name).answer) == pytest.approx(answer)


@pytest.mark.parametrize("options", [LINEAR, COX])
@pytest.mark.parametrize("terms", [SMOKING, {"exposure": "age"}])
def test_new_numbers_keep_the_questions_and_hide_the_estimates(options, terms):
    first = Exercise(e.regress(COHORT, **terms, **options), ask="all")
    second = first.with_new_numbers(random.Random(1))
    assert [x.name for x in second.questions] == [x.name for x in first.questions]
    assert second.result.term(terms["exposure"]) != first.result.term(terms["exposure"])
    assert not any(" to " in cell.text for row in first.problem.grids[0].rows for cell in row)


def test_a_model_with_several_figures_is_refused():
    with pytest.raises(e.TableError, match="one figure for its exposure"):
        Exercise(e.regress(COHORT, exposure="dose", **LINEAR))
