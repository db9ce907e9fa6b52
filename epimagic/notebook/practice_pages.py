"""What practice mode shows: a question, and the page that ends an attempt."""

from itertools import groupby

from ..exercises import worksheet
from ..exercises.attempt import Attempt
from ..exercises.exercise import Exercise
from ..exercises.questions import Choice, Question
from ..render import html
from ..render.html import working
from ..render.report import Step


def asking(exercise: Exercise, number: int) -> str:
    """The question at this place, counted from 0, with all that it is given."""
    question = exercise.questions[number]
    place = f'<span class="epimagic-quiet">{number + 1} of {len(exercise.questions)}</span>'
    page = working.render(exercise.givens(question))
    page += f'<p class="epimagic-prompt"><b>{html.escape(question.prompt)}</b> {place}</p>'
    if isinstance(question, Choice):
        page += "".join(
            f'<p class="epimagic-option">{html.escape(line)}</p>'
            for line in worksheet.option_lines(question)
        )
    elif question.shows_formula:
        page += working.render_equation(question.equation, with_numbers=False)
    return html.framed(page)


def solved(exercise: Exercise, how_many: int) -> str:
    """The answers to the first questions, with the latest step on top."""
    each = (worksheet.solution(exercise, question) for question in exercise.questions[:how_many])
    steps = [
        Step(title, [line for step in group for line in step.equations], remark)
        for (title, remark), group in groupby(each, lambda step: (step.title, step.remark))
    ]
    return html.framed(working.render(steps[::-1]))


def placeholder(question: Question) -> str:
    """The kind of answer that is wanted, to stand in the empty box."""
    if isinstance(question, Choice):
        return "a letter"
    return "lower to upper" if len(question.answer) > 1 else "a number or a sum"


def ending(attempt: Attempt) -> str:
    """The finding, the score, and the slips that were made."""
    page = f'<p class="epimagic-prompt"><b>The finding</b></p>{html.body(attempt.exercise.finding)}'
    page += f"<p><b>Done.</b> {worksheet.score_in_words(attempt)}</p>"
    if attempt.slips:
        slips = "".join(f"<li>{html.escape(slip)}</li>" for slip in attempt.slips)
        page += f"<p><b>To look at again</b></p><ul>{slips}</ul>"
    return html.framed(page)
