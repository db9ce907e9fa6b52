"""One exercise: a problem, the questions on it, and others like it."""

import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from .._errors import TableError, quoted, unknown
from ..analyses.common.result import Result
from ..render.report import Report, Step
from . import lines, marking
from .carrying import Chain
from .questions import Calculation, Choice, Question
from .slips import Slip, Slips
from .topics import topic_of

Ask = str | Sequence[str] | None
_EVERY_LINE = "all"
# The spread of a new figure's log. It narrows where wide moves keep losing the teaching point.
_SPREADS = [0.25] * 8 + [0.15] * 8 + [0.08] * 16 + [0.04] * 32 + [0.15, 0.02] * 100


class Exercise:
    """A result's data as a problem, with questions on its working and its meaning.

    On paper all questions are seen at once, so a choice there has a letter in place of any
    figure that is also asked for.
    """

    def __init__(self, result: Result[Any], ask: Ask = None, on_paper: bool = False) -> None:
        if not isinstance(result, Result):
            raise TableError(
                f"An exercise takes a result, not a value of type {quoted(type(result).__name__)}. "
                "Give one such as epimagic.twobytwo(data)."
            )
        self.result, self._ask, self._on_paper = result, _names_in(ask), on_paper
        self._topic = topic = topic_of(result)
        grids, report = topic.grids(), topic.shown.report(working=True)
        self.problem = Report(report.alerts, report.headings, report.context, grids=grids)
        self.assumptions = topic.shown.assumptions
        self.finding = Report(answer=report.answer)
        found = lines.find_lines(report.working)
        named = lines.name_lines(found, topic.study, topic.shown.figures.per)
        self._lines = list(map(topic.adapted, named))
        every = [*filter(None, topic.more_calculations()), *self._lines]
        self._calculations = {x.name: x for x in every}
        self.chain = Chain(every)
        self.offered = self._offered_hiding(())
        names = self._chosen()
        if on_paper:
            self.offered = self._offered_hiding(_with_related(names))
        self.questions = [self.question(name) for name in names]

    def _offered_hiding(self, hidden: Sequence[str]) -> dict[str, Question]:
        seed = repr(self._topic.shown.table.counts or self._topic.shown.options.settings())
        choices = {x.name: x.shuffled(seed) for x in self._topic.choices(hidden)}
        return {**self._calculations, **choices}

    def _chosen(self) -> list[str]:
        every = [line.name for line in self._lines]
        if self._ask is None:
            names = [x for x in self._topic.usual(self.offered) if x in self.offered] or every
        else:
            names = [x for name in self._ask for x in (every if name == _EVERY_LINE else [name])]
        if not names:
            raise TableError(
                "Nothing in this result can be worked by hand. Try a table with fewer zeros."
            )
        return list(dict.fromkeys(names))

    def question(self, name: str) -> Question:
        """Any question that could be asked, by its name."""
        if name not in self.offered:
            raise unknown("question", name, [*self.offered, _EVERY_LINE])
        return self.offered[name]

    def steps_to(self, question: Calculation) -> list[Calculation]:
        """The lines that lead to a question and were not asked before it, and then itself."""
        asked = self.questions
        earlier = asked[: asked.index(question)] if question in asked else []
        done = {
            x
            for line in earlier
            if isinstance(line, Calculation)
            for x in (line, *self.chain.leading_to(line))
        }
        return [*(x for x in self.chain.leading_to(question) if x not in done), question]

    def givens(self, question: Question) -> list[Step]:
        """What a student must be told to answer a question, beyond the problem."""
        found: list[Step] = []
        for line in self.steps_to(question) if isinstance(question, Calculation) else []:
            found += [x for x in line.given if x not in found and (x.equations or x.remark)]
        return found

    def mark(
        self, question: Question, text: str, own: Mapping[str, float] | None = None
    ) -> marking.Mark:
        """The mark for an answer. `own` has the student's accepted figures, by question."""
        if isinstance(question, Choice):
            return marking.mark_choice(text, question)
        return marking.mark_calculation(text, question, self.chain, self.slips(question), own or {})

    def slips(self, question: Calculation) -> Iterator[Slip]:
        """What to tell a student who made each slip, and the figures that it gives."""
        yield from self._topic.slips(question)
        yield from self._common_slips.wrong_answers(question)

    @cached_property
    def _common_slips(self) -> Slips:
        return Slips(self._topic.shown, self._calculations)

    def with_new_numbers(self, generator: random.Random) -> "Exercise":
        """An exercise with the same labels, questions and teaching point, on invented numbers."""
        topic, names = self._topic, [question.name for question in self.questions]
        point, first = topic.point(), _numbers_of(self.result)
        for spread in _SPREADS:
            try:
                fresh = topic.varied(generator, spread)
                if _numbers_of(fresh) != first and topic_of(fresh).point() == point:
                    return Exercise(
                        fresh, self._ask if self._ask == [_EVERY_LINE] else names, self._on_paper
                    )
            except TableError:  # These numbers do not fit the options, or lose a question.
                continue
        raise TableError(
            "No other numbers were found that teach the same as these. Try larger counts, or a "
            "result that is not on the edge of significance."
        )


def _with_related(names: Sequence[str]) -> list[str]:
    """The names, and those of figures from which one of them follows at a glance."""
    related = [f"{name}.interval" for name in names]
    if {"nnt", "risk_difference"} & set(names):
        related += ["nnt", "risk_difference", "risk_difference.interval"]
    return [*names, *related]


def _numbers_of(result: Result[Any]) -> tuple[object, ...]:
    shown = topic_of(result).shown
    settings = {
        name: x for name, x in shown.options.settings().items() if name not in ("title", "at")
    }
    return replace(shown.data, notes=(), flow=()), settings


def _names_in(ask: Ask) -> list[str] | None:
    """The names in a list, or in text with commas or spaces between them."""
    if ask is None:
        return None
    names = ask.replace(",", " ").split() if isinstance(ask, str) else ask
    if not (isinstance(names, list | tuple) and names and all(isinstance(x, str) for x in names)):
        raise TableError('ask takes the names of questions, as in ["risk_ratio"], or "all".')
    return list(names)
