"""Exercises on a causal diagram: which set suffices, which is the collider, and what is open."""

import random
import re
from collections.abc import Collection, Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import Any

from ...analyses.common import grids
from ...analyses.common.analysis import analysis_of
from ...analyses.common.result import Result
from ...analyses.dag import wording
from ...analyses.dag.question import CausalQuestion, Path
from ...render.report import Grid
from ..questions import Choice, Option
from .topic import Topic

_MOST_WRONG, _MOST_PATHS = 3, 12
_INVENTED = re.compile(r"V\d+")
_NO_SET = "No adjustment can give it."


class Diagrams(Topic):
    @property
    def _question(self) -> CausalQuestion:
        question: CausalQuestion = self.study.question
        return question

    def grids(self) -> Sequence[Grid]:
        """The arrows. To draw them is the first step of the work."""
        diagram, rows = self._question.diagram, []
        for name in diagram.names:
            if effects := diagram.effects_of(name):
                rows.append([grids.label(name), grids.label(f"→ {', '.join(effects)}")])
        return [Grid([grids.label("Cause"), grids.label("Its direct effects")], rows)]

    def _paths(self) -> list[Path]:
        """Those through an invented variable come last, so that the others keep their numbers."""
        paths = self._question.paths(self.study.adjusted)
        paths.sort(key=lambda path: any(map(_INVENTED.fullmatch, path.names)))
        return paths[:_MOST_PATHS]

    def choices(self, hidden: Collection[str]) -> Iterator[Choice]:
        yield self._of_sets()
        if path := next((x for x in self._paths() if len(x.colliders) == 1), None):
            yield _of_collider(path)
        for number, path in enumerate(self._paths(), 1):
            yield self._of_path(number, path)

    def _of_sets(self) -> Choice:
        question = self._question
        wrong = [
            Option(
                f"Adjust for {wording.in_full(names)}.",
                " ".join(wording.faults_of(names, question)),
            )
            for names in self._insufficient()[:_MOST_WRONG]
        ]
        if question.sets:
            smallest = wording.in_full(question.sets[0])
            why = "Every path that is not causal is then closed, and every causal one stays open."
            right = Option(f"Adjust for {smallest}.", why, is_right=True)
            wrong.append(Option(_NO_SET, "One of the other choices leaves no back door open."))
        else:
            right = Option(
                _NO_SET, f"In this diagram, {wording.why_no_set(question)}", is_right=True
            )
        prompt = f"What gives the total effect of {question.exposure} on {question.outcome}?"
        return Choice("set", prompt, [right, *wrong])

    def _insufficient(self) -> list[tuple[str, ...]]:
        """Sets that a student might well choose, and that will not do."""
        question = self._question
        smallest, every = next(iter(question.sets), ()), question.candidates
        tried = [
            (),
            *(question.in_order({*smallest, name}) for name in every),
            *((name,) for name in every),
            tuple(every),
        ]
        return [x for x in dict.fromkeys(tried) if not question.graph.is_sufficient(x)]

    def _of_path(self, number: int, path: Path) -> Choice:
        state, other = ("Open", "Closed") if path.is_open else ("Closed", "Open")
        why = f"It is {state.lower()}: {wording.why(path)}."
        prompt = (
            f"When adjusting for {wording.in_full(self.study.adjusted)}, is the path "
            f"{wording.drawn(path)} open or closed?"
        )
        return Choice(
            f"path.{number}", prompt, [Option(f"{state}.", why, True), Option(f"{other}.", why)]
        )

    def usual(self, offered: Collection[str]) -> list[str]:
        """With a path of each state, if there is one. One that is not causal teaches more."""
        numbered = sorted(enumerate(self._paths(), 1), key=lambda pair: pair[1].is_causal)
        of_each_state = {path.is_open: number for number, path in numbered[::-1]}
        return [*(f"path.{n}" for n in sorted(of_each_state.values())), "collider", "set"]

    def point(self) -> Hashable:
        return bool(self._question.sets)

    def varied(self, generator: random.Random, spread: float) -> Result[Any]:
        """With two more variables, each a common cause or a common effect of two others."""
        diagram = self.study.data
        fresh = (f"V{n}" for n in count(1) if f"v{n}" not in map(str.lower, diagram.names))
        names, arrows = list(diagram.names), list(diagram.arrows)
        for name in (next(fresh), next(fresh)):
            pair, is_cause = generator.sample(diagram.names, 2), generator.random() < 0.5
            names.append(name)
            arrows += [(name, x) if is_cause else (x, name) for x in pair]
        more = replace(diagram, names=tuple(names), arrows=tuple(arrows), positions=(), notes=())
        options = self.shown.options.changed(title="Invented diagram")
        result: Result[Any] = analysis_of(self.shown).checked(more, options)
        return result


def _of_collider(path: Path) -> Choice:
    (collider,) = path.colliders
    options = [Option(collider, f"Both of the arrows beside {collider} point into it.", True)]
    for name in [x for x in path.names if x != collider][:_MOST_WRONG]:
        why = f"An arrow of this path leads out of {name}, so two do not meet there."
        if name in (path.names[0], path.names[-1]):
            why = f"{name} is an end of the path, and a collider needs an arrow on each side."
        options.append(Option(name, why))
    return Choice("collider", f"Which variable is the collider on {wording.drawn(path)}?", options)
