"""No question depends on the words of a report, or on what a user calls a group."""

import pickle
from dataclasses import replace

import pytest

import epimagic
from epimagic.analyses.common.analysis import analysis_of
from epimagic.analyses.common.measures import Measure
from epimagic.analyses.common.presentation import Presentation
from epimagic.analyses.common.result import presentation_of
from epimagic.analyses.common.study import Study
from epimagic.analyses.common.view import View
from epimagic.assignments.versions import problem_html
from epimagic.exercises.exercise import Exercise
from epimagic.exercises.questions import Choice
from tests.exercises.results import RESULTS
from tests.samples import STONES


def answer_key(result):
    """The usual questions, and each question's right answer and the wrong ones that are known."""
    exercise, key = Exercise(result), []
    for name, question in exercise.offered.items():
        if isinstance(question, Choice):
            key.append((name, question.right_letter))
        else:
            slips = [repr(figures) for _, figures in exercise.slips(question)]
            key.append((name, question.answer, question.unit, slips))
    return [question.name for question in exercise.questions], key


def reword_everything(monkeypatch):
    def reworded(steps):
        return [step._replace(title="Any title", remark="Any remark.") for step in steps]

    def report(self, working, original=Presentation.report):
        found = original(self, working)
        return replace(found, working=reworded(found.working))

    def mistaken(self, original=View.mistaken):
        return [(message, reworded(steps)) for message, steps in original(self)]

    def finding(*args, original=Measure.finding, **kwargs):
        return original(*args, **kwargs)._replace(label="Any measure", method_label="any method")

    def verdict(self, name, original=Study._verdict):
        found = original(self, name)
        return found._replace(test=found.test._replace(label="Any test"))

    monkeypatch.setattr(Presentation, "report", report)
    monkeypatch.setattr(View, "mistaken", mistaken)
    monkeypatch.setattr(Measure, "finding", finding)
    monkeypatch.setattr(Study, "_verdict", verdict)


@pytest.mark.parametrize("name", RESULTS)
def test_rewording_titles_and_labels_changes_no_name_or_answer(name, monkeypatch):
    before = answer_key(RESULTS[name])
    reword_everything(monkeypatch)
    afresh = pickle.loads(pickle.dumps(RESULTS[name]))
    assert answer_key(afresh) == before


@pytest.mark.parametrize("name", RESULTS)
def test_every_step_has_a_key(name):
    assert all(step.key for step in presentation_of(RESULTS[name]).report(working=True).working)


@pytest.mark.parametrize("label", ["SEIZURE", "NNT", "limits", "Symbols"])
def test_an_outcome_may_look_like_a_symbol(label):
    result = epimagic.compare(
        f"Outcome,Drug (n = 300),Placebo (n = 300)\n{label},40,20\nRash,12,30"
    )
    question = Exercise(result, "all").questions[0]
    assert question.name == f"risk_ratio.{label.lower()}"
    assert question.prompt == f"Work out the risk ratio for {label}."


@pytest.mark.parametrize(
    ("result", "name"),
    [
        (RESULTS["rates"], "exact_test.chance"),
        (RESULTS["rates in strata"], "sums_over_the_strata.r"),
        (RESULTS["bias"], "correcting_errors_in_the_exposure.a"),
        (RESULTS["confounder"], "the_confounder_s_factor.f"),
        (
            epimagic.bias([[9, 8], [7, 6]], selection=[0.9, 0.6, 0.8, 0.3]),
            "correcting_for_selection.a1",
        ),
        (
            epimagic.power(baseline_risk=0.25, risk=0.55, method="fleiss-corrected"),
            "size.corrected",
        ),
        (epimagic.regress(STONES, design="cross-sectional"), "from_odds_back_to_prevalences.rd"),
    ],
)
def test_names_that_stored_homework_may_hold(result, name):
    assert name in Exercise(result).offered


STRATA = {
    "stratified": "Size,Arm,Ill,Well\nSmall,Drug,81,6\nSmall,Placebo,234,36\n"
    "#,Drug,192,71\n#,Placebo,55,25",
    "rates": "Age,Group,Cases,Person-years\nSmall,Smoker,32,5240\nSmall,Non-smoker,2,1879\n"
    "#,Smoker,104,4324\n#,Non-smoker,12,1067",
}


@pytest.mark.parametrize("label", ["Crude", "Adjusted", "Pooled", "Symbols"])
@pytest.mark.parametrize("analysis", STRATA)
def test_a_stratum_may_have_any_name(analysis, label):
    named, plain = (
        getattr(epimagic, analysis)(STRATA[analysis].replace("#", x)) for x in (label, "Large")
    )
    assert label in [record["group"] for record in named.to_records()]
    assert answer_key(named) == answer_key(plain)
    assert len({Exercise(x).question("strata.meaning").prompt for x in (named, plain)}) == 1


def test_the_stored_name_of_a_negated_outcomes_prevalence_ratio():
    text = "Outcome,Drug (n = 300),Placebo (n = 300)\nHeadache,40,20\nRash,12,30"
    shown = presentation_of(epimagic.compare(text, design="cross-sectional"))
    turned = analysis_of(shown).checked(shown.table.reversed(-1), shown.options)
    assert "prevalence_ratio.no_rash" in Exercise(turned).offered


def test_a_comma_in_a_time_does_not_cut_a_measures_name():
    exercise = Exercise(epimagic.survival("600 1200 1700+ 1900 2200", at=1500))
    assert (
        "survival at time 1,500 is" in exercise.question("survival_at_1500.interval.meaning").prompt
    )


def test_homework_keeps_a_guess_and_drops_its_advice_however_that_is_worded():
    exercise = Exercise(epimagic.survival("6 6 7+ 9 12\n1 3 4+ 8 8"))
    assert "end it with a comma" in " ".join(exercise.problem.context)
    assert "Assumed: each line is a group." in problem_html(exercise)
    assert "comma" not in problem_html(exercise)
