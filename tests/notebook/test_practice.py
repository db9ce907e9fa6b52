"""Practice mode, driven from the kernel's side."""

import pytest

import epimagic
from tests.notebook.test_editor import control, open_widgets, shown
from tests.samples import DRUGS, DRUGS_TEXT


def answer(view, text):
    control(view, "Your answer").value = text
    control(view, "Check").click()


def test_a_student_works_through_a_table(run):
    view = run(f"%%twobytwo --practice\n{DRUGS_TEXT}")[0]
    box = control(view, "Your answer")
    assert "Work out the risk for Drug A" in shown(view)
    assert "55" not in shown(view)
    answer(view, "11/9")
    assert "That is the odds" in shown(view)
    answer(view, "55%")
    assert ("Right." in shown(view), "risk for Drug B" in shown(view), box.value) == (
        True,
        True,
        "",
    )
    control(view, "Hint").click()
    assert ("c/n₀" in shown(view), "0.25" in shown(view)) == (True, False)
    control(view, "Working").click()
    assert "5/20 = 0.25" in shown(view)
    answer(view, "0.25")
    while not box.disabled:
        control(view, "Skip").click()
    ending = shown(view)
    assert "2.20 times" in ending.split("Done.")[0]
    assert "0 of 6 at the first try, and 1 more after trying again. One try failed" in ending
    assert "That is the odds" in ending.split("To look at again")[1]
    assert vars(view.score) == {
        "questions": 6,
        "right": 1,
        "right_first_time": 0,
        "failed_tries": 1,
    }


def test_one_press_of_check_is_one_try_and_unreadable_text_is_none(run):
    view = run(f"%%twobytwo --practice\n{DRUGS_TEXT}")[0]
    for typed in ("what?", "0.9"):
        control(view, "Your answer").value = typed
        control(view, "Check").click()
    assert view.score.failed_tries == 1


def test_text_left_in_the_box_is_not_submitted(run):
    view = run(f"%%twobytwo --practice\n{DRUGS_TEXT}")[0]
    box = control(view, "Your answer")
    box.value = "0.9"
    box.value = "0.55"
    control(view, "Hint").click()
    assert ("a/n₁" in shown(view), box.value) == (True, "0.55")
    control(view, "Skip").click()
    assert ("2 of 6" in shown(view), box.value) == (True, "")
    assert (view.score.right, view.score.failed_tries) == (0, 0)


def test_a_press_that_arrives_after_the_last_question_does_nothing(run):
    view = run(f"%%twobytwo --practice --ask risk_ratio\n{DRUGS_TEXT}")[0]
    control(view, "Skip").click()
    ending = shown(view)
    answer(view, "2.2")
    control(view, "Skip").click()
    control(view, "Hint").click()
    assert shown(view) == ending


def test_new_numbers_ask_before_they_wipe_an_attempt(run):
    view = run(f"%%twobytwo --practice\n{DRUGS_TEXT}")[0]
    answer(view, "0.55")
    for reply, right in (("Keep my answers", 1), ("Start again", 0)):
        for _ in range(2):
            control(view, "New numbers").click()
        assert (view._warning.layout.display, view.score.right) == (None, 1)
        control(view, reply).click()
        assert (view._warning.layout.display, view.score.right) == ("none", right)
    assert "Invented" in shown(view)
    assert "You answered" not in view._worksheet()["text/html"]


@pytest.mark.parametrize("form", ["text/html", "text/plain", "text/latex"])
def test_the_saved_copy_holds_the_answers_and_the_score(run, form):
    view = run(f"%%twobytwo --practice\n{DRUGS_TEXT}")[0]
    assert "You " not in view._worksheet()[form]
    for text in ("<b>what?", "11/9", "0.55"):
        answer(view, text)
    control(view, "Skip").click()
    saved = " ".join(view._worksheet()[form].split())
    assert "You answered 11/9 (wrong), then 0.55 (right)." in saved
    assert saved.count("You skipped this") == 1
    assert "One try failed. You skipped or saw the working of 1 question." in saved
    assert "That is the odds" in saved


def test_a_choice_is_answered_by_its_letter(run):
    view = run(f"%%twobytwo --practice --ask risk_ratio.meaning,nnt\n{DRUGS_TEXT}")[0]
    letters = {text: letter for letter, text in view.questions[0].options.items()}
    sentence = "The {} of “Side effects” {} 2.20 times as high for “Drug A” as for “Drug B”."
    answer(view, letters[sentence.format("odds", "were")])
    assert "That reads the odds ratio" in shown(view)
    answer(view, letters[sentence.format("risk", "was")].lower())
    assert "Work out the number needed" in shown(view)


@pytest.mark.parametrize(
    "cell",
    [
        "%power --baseline-risk 0.25 --risk 0.55 --practice",
        "%survival --practice",
        "%bias --practice",
        "%regress --practice",
        "%standardize --practice",
    ],
)
def test_each_kind_of_analysis_can_be_practised_to_its_end(run, cell):
    view = run(cell)[0]
    control(view, "New numbers").click()
    for _ in view.questions:
        control(view, "Skip").click()
    assert "Invented" in shown(view)
    assert "The finding" in shown(view)


def test_new_numbers_repeat_with_a_seed(run):
    def tables(view):
        for _ in range(2):
            control(view, "New numbers").click()
            yield view._exercise.result.counts

    first = list(tables(run("%twobytwo --practice --seed 7")[0]))
    assert first == list(tables(epimagic.practice(epimagic.twobytwo(DRUGS), seed=7)))
    assert first[0] != first[1]
    assert first != list(tables(run("%twobytwo --practice --seed 8")[0]))


def test_close_frees_every_widget(shell):
    before = open_widgets()
    epimagic.practice(epimagic.twobytwo(DRUGS)).close()
    assert open_widgets() == before


@pytest.mark.parametrize("line", ["--practice --edit", "--seed 1", "--ask all"])
def test_flags_that_do_not_go_together(run, line):
    assert "--practice goes without" in run(f"%twobytwo 1 2 3 4 {line}")[1].stderr


@pytest.mark.parametrize(
    ("result", "said"),
    [
        (DRUGS, "takes a result"),
        (epimagic.stratified([DRUGS] * 21), "fit in one table"),
        (epimagic.describe("a,b\n1,2\n3,4"), "has no exercises"),
        (epimagic.survival("A: " + "1 2 3+ " * 21), "fit on a page"),
    ],
)
def test_what_cannot_be_practised(result, said):
    with pytest.raises(epimagic.TableError, match=said):
        epimagic.practice(result)


def test_a_sum_that_is_only_a_letter_comes_with_its_formula(run):
    assert "work out R. 1 of 27 R = Σ an₀/n" in shown(run("%stratified --practice --ask all")[0])
