"""An exercise on a page, for when there is no kernel to mark it."""

from collections.abc import Iterator
from dataclasses import replace

from .._errors import counted
from ..analyses.common.working import stated
from ..render import html, latex, markdown, text
from ..render.html import working
from ..render.report import Step
from .attempt import Attempt
from .exercise import Exercise
from .questions import Choice, Question


def wording(question: Question) -> str:
    """The prompt, with the formula if the name alone would not do."""
    if isinstance(question, Choice) or not question.shows_formula:
        return question.prompt
    formula = text.NOTATION.sides(question.equation)[0]
    return f"{question.prompt} Use {question.equation.name} = {formula}."


def option_lines(question: Question) -> list[str]:
    """A choice's options with their letters. A calculation has none."""
    options = question.lettered if isinstance(question, Choice) else {}
    return [f"{letter}. {option.text}" for letter, option in options.items()]


def with_new_givens(exercise: Exercise) -> Iterator[tuple[Question, list[Step]]]:
    """Each question, with what it is given that no earlier question was."""
    seen: list[Step] = []
    for question in exercise.questions:
        new = [step for step in exercise.givens(question) if step not in seen]
        seen += new
        yield question, new


def solution(exercise: Exercise, question: Question) -> Step:
    """The right option and its reason; or the line, after any unasked lines that lead to it."""
    if isinstance(question, Choice):
        letter = question.right_letter
        option = question.lettered[letter]
        return Step(question.prompt, [stated(f"{letter}. {option.text}", "")], option.why)
    return Step(question.step.title, [x.equation for x in exercise.steps_to(question)])


def score_in_words(attempt: Attempt) -> str:
    score = attempt.score
    said = f"You got {score.right_first_time} of {score.questions} at the first try"
    if score.right > score.right_first_time:
        said += f", and {score.right - score.right_first_time} more after trying again"
    if score.failed_tries:
        said += (
            f". {'One try' if score.failed_tries == 1 else f'{score.failed_tries} tries'} failed"
        )
    if unearned := sum(map(attempt.has_given_up, attempt.exercise.questions)):
        said += f". You skipped or saw the working of {counted(unearned, 'question')}"
    return f"{said}."


def _record(attempt: Attempt, question: Question) -> list[str]:
    """What the student did with a question, in sentences."""
    sentences = []
    if tries := attempt.tries[question.name]:
        marked = (f"{x.text} ({'right' if x.is_right else 'wrong'})" for x in tries)
        sentences.append(f"You answered {', then '.join(marked)}.")
    if attempt.has_given_up(question):
        sentences.append("You skipped this or saw its working.")
    return sentences


def _standing(attempt: Attempt) -> list[str]:
    """The score and the slips so far, in sentences. A blank worksheet has none."""
    if not attempt.is_begun:
        return []
    return [score_in_words(attempt), *(f"To look at again: {slip}" for slip in attempt.slips)]


def render(exercise: Exercise, attempt: Attempt | None = None) -> dict[str, str]:
    """The worksheet by MIME type, with the student's own answers and score.

    In HTML each right answer is folded; on paper they come last.
    """
    attempt = attempt or Attempt(exercise)
    items, blanks, answers = [], [], []
    for number, (question, given) in enumerate(with_new_givens(exercise), 1):
        solved, asked = solution(exercise, question), [wording(question), *option_lines(question)]
        asked += _record(attempt, question)
        lines = "".join(map(working.render_equation, solved.equations)) + html.escape(solved.remark)
        items.append(
            f"{working.render(given)}<p><b>{number}.</b> {'<br>'.join(map(html.escape, asked))}</p>"
            f'<details style="margin-bottom:0.8em"><summary>Answer</summary>{lines}</details>'
        )
        facts = [
            f"{x.name} = {x.result}" if x.result else x.name
            for step in given
            for x in step.equations
        ]
        remarks = [step.remark for step in given if step.remark]
        blanks.append(" ".join([f"{number}.", *(f"{fact}." for fact in facts), *remarks, *asked]))
        answers.append(solved._replace(title=f"Answer {number}"))
    problem, standing = exercise.problem, _standing(attempt)
    items += [f"<p>{html.escape(sentence)}</p>" for sentence in standing]
    paper = replace(problem, notes=blanks + standing, working=answers)
    return {
        "text/html": html.framed(html.heading(problem) + html.body(problem) + "".join(items)),
        "text/markdown": markdown.for_quarto(paper),
        "text/latex": latex.render(paper),
        "text/plain": text.render(paper),
    }
