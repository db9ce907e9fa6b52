"""One student's version of an exercise, and its parts as HTML."""

import random
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ..exercises import worksheet
from ..exercises.exercise import Exercise
from ..exercises.questions import Question
from ..render import html
from ..render.html import working
from . import roster

XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Version(NamedTuple):
    number: int
    student: str
    exercise: Exercise


def draw_versions(original: Exercise, names: Sequence[str], seed: int) -> list[Version]:
    """A version for each name. Its numbers depend on the seed and that name alone."""
    generators = (random.Random(f"{seed} {roster.fingerprint(name)}") for name in names)
    return [
        Version(number, name, original.with_new_numbers(generator))
        for number, (name, generator) in enumerate(zip(names, generators, strict=True), 1)
    ]


def problem_html(exercise: Exercise) -> str:
    """The headings and the data, without the advice on flags, which is the lecturer's affair."""
    guesses = {x.text: x.text.removesuffix(x.advice).rstrip() for x in exercise.assumptions}
    context = [guesses.get(line, line) for line in exercise.problem.context]
    problem = replace(exercise.problem, context=context)
    return html.heading(problem) + html.body(problem)


def questions_html(exercise: Exercise, with_options: bool = True) -> list[tuple[Question, str]]:
    """Each question, with its givens, number and wording."""
    found = []
    for number, (question, given) in enumerate(worksheet.with_new_givens(exercise), 1):
        options = worksheet.option_lines(question) if with_options else []
        lines = "<br>".join(map(html.escape, [worksheet.wording(question), *options]))
        found.append((question, f"{working.render(given)}<p><b>{number}.</b> {lines}</p>"))
    return found


def parts_html(exercise: Exercise) -> tuple[str, ...]:
    """All that a student sees: the problem, and then each question with its givens."""
    return problem_html(exercise), *(text for _, text in questions_html(exercise))


def solutions_html(exercise: Exercise) -> str:
    """The worked answer to each question."""
    steps = [worksheet.solution(exercise, question) for question in exercise.questions]
    return working.render([x._replace(title=f"{n}. {x.title}") for n, x in enumerate(steps, 1)])


def encoded(text: str) -> bytes:
    """Text as UTF-8, with a replacement mark for each character that XML cannot hold."""
    return _NOT_IN_XML.sub("\ufffd", text).encode()
