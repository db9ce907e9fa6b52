"""One student's way through an exercise: their accepted figures, their tries and their slips."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from .exercise import Exercise
from .marking import UNEXPLAINED, Verdict
from .questions import Question


@dataclass(frozen=True)
class Score:
    """How a student has done on the questions that were asked."""

    questions: int
    right: int  # Answered rightly, without seeing the working.
    right_first_time: int
    failed_tries: int


class Try(NamedTuple):
    """An answer that was marked, as the student typed it."""

    text: str
    is_right: bool


class Attempt:
    def __init__(self, exercise: Exercise) -> None:
        self.exercise = exercise
        self.slips: dict[str, None] = {}  # What the student was told, in order and once each.
        self.tries: dict[str, list[Try]] = defaultdict(list)  # By the question's name.
        self._own: dict[str, float] = {}
        self._failures = Counter[str]()
        self._is_earned: dict[str, bool] = {}  # For each question that is over.

    def check(self, question: Question, text: str) -> Verdict:
        """The verdict on an answer. It counts towards the score until its question is over."""
        verdict, figure, is_a_try = self.exercise.mark(question, text, self._own)
        if figure is not None:
            self._own[question.name] = figure
        if (verdict.is_right or is_a_try) and not self._is_earned.get(question.name):
            self.tries[question.name].append(Try(text, verdict.is_right))
        if verdict.is_right:
            self._is_earned.setdefault(question.name, True)
        elif is_a_try and not self._is_earned.get(question.name):
            self._failures[question.name] += 1
            if verdict.message != UNEXPLAINED:
                self.slips[f"{question.prompt} {verdict.message}"] = None
        return verdict

    def give_up(self, question: Question) -> None:
        """Note that the student has seen the answer, and so cannot earn the mark."""
        self._is_earned.setdefault(question.name, False)

    def has_given_up(self, question: Question) -> bool:
        return self._is_earned.get(question.name) is False

    @property
    def is_begun(self) -> bool:
        """Whether any question that is asked has been tried or given up."""
        return any(self.tries[x.name] or self.has_given_up(x) for x in self.exercise.questions)

    @property
    def score(self) -> Score:
        names = [question.name for question in self.exercise.questions]
        right = [name for name in names if self._is_earned.get(name)]
        at_once = [name for name in right if not self._failures[name]]
        return Score(len(names), len(right), len(at_once), sum(self._failures[x] for x in names))
