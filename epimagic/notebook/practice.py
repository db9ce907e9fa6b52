"""Practice mode: one question at a time, with a hint, the working, and new numbers."""

import random
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import ipywidgets as widgets

from ..analyses.common.result import Result
from ..exercises import worksheet
from ..exercises.attempt import Attempt, Score
from ..exercises.exercise import Ask, Exercise
from ..exercises.marking import Verdict
from ..exercises.questions import Calculation, Choice, Question
from ..render import html
from ..render.html import working
from . import controls, practice_pages
from .live import Live, error_message, styled

_WORKING = 2  # The press of Hint that shows the numbers, and so the answer.
_WARNING = '<span role="alert">New numbers will wipe your answers and your score.</span>'


@dataclass(frozen=True)
class Asked:
    """A question as a student sees it. `options` are those of a choice, by their letters."""

    name: str
    prompt: str
    options: dict[str, str]


class Practice:
    """An exercise that asks about a result, and marks the answers. `practice` makes one.

    Examples
    --------
    In a notebook, end a cell with `exercise` to show it.

    >>> import epimagic
    >>> exercise = epimagic.practice(epimagic.twobytwo([[200, 138], [14, 22]]), seed=1)
    >>> exercise.close()
    """

    def __init__(self, result: Result[Any], seed: int | str | None, ask: Ask = None) -> None:
        self._first = Exercise(result, ask)
        self._attempt = Attempt(self._first)
        self._generator = random.Random(None if seed is None else str(seed))
        self._live = Live(lambda: None, self._worksheet)
        self._problem, self._question, self._feedback, self._done = (
            styled(widgets.HTML(), name) for name in ("problem", "question", "feedback", "done")
        )
        # It reports whenever it loses the focus, so only Check submits. Enter presses Check.
        self._box = widgets.Text(description="Your answer", continuous_update=False)
        actions = {
            "Check": self._check,
            "Hint": self._help,
            "Skip": self._skip,
            "New numbers": self._offer_new_numbers,
        }
        self._buttons = controls.buttons(
            {name: partial(self._run_safely, x) for name, x in actions.items()}
        )
        styled(self._buttons[0], "check")
        replies = controls.buttons(
            {
                "Keep my answers": self._hide_warning,
                "Start again": partial(self._run_safely, self._renew),
            }
        )
        self._warning = styled(widgets.HBox([widgets.HTML(_WARNING), *replies]), "answer")
        self._hide_warning()
        self._begin()
        row = styled(widgets.HBox([self._box, *self._buttons]), "answer")
        self._live.start(
            [self._problem, self._question, row, self._warning, self._feedback, self._done], result
        )

    @property
    def questions(self) -> tuple[Asked, ...]:
        """The questions that are asked, in order.

        Returns
        -------
        tuple
            Each has its `name`, its `prompt`, and for a choice its `options`, by letter.

        Examples
        --------
        >>> import epimagic
        >>> exercise = epimagic.practice(epimagic.twobytwo([[200, 138], [14, 22]]))
        >>> exercise.questions[0].name
        'risk.exposed'
        >>> exercise.close()
        """
        return tuple(
            Asked(x.name, worksheet.wording(x), _options_of(x)) for x in self._exercise.questions
        )

    def check(self, name: str, text: str) -> Verdict:
        """Mark an answer. It counts towards the score if its question is one of those asked.

        Parameters
        ----------
        name : str
            The name of any question that could be asked of this result.
        text : str
            The answer as a student would type it: a number, a sum, two limits or a letter.

        Returns
        -------
        Verdict
            It has `is_right`, and a `message` that names the slip where it can.

        Examples
        --------
        >>> import epimagic
        >>> exercise = epimagic.practice(epimagic.twobytwo([[200, 138], [14, 22]]))
        >>> exercise.check("risk_ratio", "1.52").is_right
        True
        >>> exercise.close()
        """
        verdict = self._attempt.check(self._exercise.question(name), str(text))
        self._live.follow()
        return verdict

    @property
    def score(self) -> Score:
        """How the student has done so far, on the present numbers.

        Returns
        -------
        Score
            The number of `questions`; of those `right` without seeing the working; of those
            `right_first_time`; and of `failed_tries`.

        Examples
        --------
        >>> import epimagic
        >>> exercise = epimagic.practice(epimagic.twobytwo([[200, 138], [14, 22]]))
        >>> verdict = exercise.check("risk_ratio", "2.28")
        >>> exercise.score.failed_tries
        1
        >>> exercise.close()
        """
        return self._attempt.score

    def close(self) -> None:
        """Free the widgets. The worksheet stays in the notebook as an ordinary output.

        Examples
        --------
        >>> import epimagic
        >>> exercise = epimagic.practice(epimagic.twobytwo([[200, 138], [14, 22]]), seed=1)
        >>> exercise.close()
        """
        self._live.close()

    def _ipython_display_(self) -> None:
        self._live.display()

    @property
    def _exercise(self) -> Exercise:
        return self._attempt.exercise

    @property
    def _current(self) -> Question:
        return self._exercise.questions[self._number]

    @property
    def _is_over(self) -> bool:
        return self._number == len(self._exercise.questions)

    def _worksheet(self) -> dict[str, str]:
        names = [question.name for question in self._exercise.questions]
        on_paper = Exercise(self._exercise.result, names, on_paper=True)
        return worksheet.render(on_paper, self._attempt)

    def _run_safely(self, action: Callable[[], None]) -> None:
        """Run a control's action and save, and show any error in place of the feedback."""
        self._hide_warning()
        try:
            action()
        except Exception as error:  # An error in a callback would vanish.
            self._feedback.value = html.problem(error_message(error))
        self._live.follow()

    def _begin(self) -> None:
        self._problem.value = html.render(self._exercise.problem)
        self._number = 0
        self._say("")
        self._ask()

    def _ask(self) -> None:
        """Show the current question and those already done, or the score at the end."""
        exercise, self._helps, self._last_checked = self._exercise, 0, ""
        self._box.value = ""
        hint = self._buttons[1]
        hint.description = "Hint"
        for control in (self._box, *self._buttons[:3]):
            control.disabled = self._is_over
        self._done.value = practice_pages.solved(exercise, self._number)
        if self._is_over:
            self._question.value = practice_pages.ending(self._attempt)
            return
        question = self._current
        self._box.placeholder = practice_pages.placeholder(question)
        hint.disabled = isinstance(question, Choice)
        self._question.value = practice_pages.asking(exercise, self._number)

    def _say(self, content: str, kind: str = "plain") -> None:
        self._feedback.value = html.framed(
            f'<div role="status" class="epimagic-{kind}">{content}</div>'
        )

    def _check(self) -> None:
        # The same answer twice running is one try.
        if self._is_over or self._box.value.strip() in ("", self._last_checked):
            return
        question, self._last_checked = self._current, self._box.value.strip()
        is_right, message = self._attempt.check(question, self._last_checked)
        if not is_right:
            self._say(html.escape(message) + self._help_so_far(), "wrong")
            return
        if isinstance(question, Calculation):
            message += f" {question.equation.name} = {question.equation.result}"
        self._say(html.escape(message), "right")
        self._number += 1
        self._ask()

    def _help_so_far(self) -> str:
        """The help asked for: none, then the formulas, then the formulas with their numbers."""
        question = self._current
        if not self._helps or isinstance(question, Choice):
            return ""
        lines = (
            working.render_equation(x.equation, with_numbers=self._helps >= _WORKING)
            for x in self._exercise.steps_to(question)
        )
        return "".join(lines) + html.escape(question.step.remark)

    def _help(self) -> None:
        if self._is_over:  # A press can be on its way while the buttons are being disabled.
            return
        self._helps += 1
        if self._helps >= _WORKING:
            self._attempt.give_up(self._current)
        self._buttons[1].description = "Working"
        self._say(self._help_so_far())

    def _skip(self) -> None:
        if self._is_over:
            return
        self._attempt.give_up(self._current)
        self._number += 1
        self._say("")
        self._ask()

    def _offer_new_numbers(self) -> None:
        if self._attempt.is_begun:
            self._warning.layout.display = None
        else:
            self._renew()

    def _hide_warning(self) -> None:
        self._warning.layout.display = "none"

    def _renew(self) -> None:
        self._attempt = Attempt(self._first.with_new_numbers(self._generator))
        self._begin()


def _options_of(question: Question) -> dict[str, str]:
    options = question.lettered if isinstance(question, Choice) else {}
    return {letter: option.text for letter, option in options.items()}
