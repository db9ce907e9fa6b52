"""A model that takes its variables from a causal diagram, and is judged by it."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from ..._errors import TableError, listed, quoted
from ...data import vocabulary as words
from ...data.base import Data
from ...data.diagrams import Diagram
from ...data.frames import ModelFrame, ModelSet
from ...data.notes import Note
from ...reading.listed import Listed, items
from ...reading.request import Request
from ...routing import open_rows
from ..dag import wording
from ..dag.paper import CRITERION
from ..dag.question import CausalQuestion, find_variable
from .options import RegressOptions


def prepare(
    data: Any, options: RegressOptions, request: Request
) -> tuple[RegressOptions, Callable[[Data], Data]]:
    """The options, with whatever the user left to the diagram; and what attaches it to the data."""
    if (drawn := options.dag) is None:
        return options, lambda found: found
    if items(options.exposure)[1:]:
        raise TableError("A diagram's set is for one exposure. Name one, or leave out the dag.")
    columns = {words.plain(x): x for x in open_rows(data, request, drawn.names).names}
    diagram = _with_roles(drawn, options)
    others = [x for x in diagram.names if x not in (diagram.exposure, diagram.outcome)]
    lacking = [x for x in others if words.plain(x) not in columns and x not in diagram.unmeasured]
    diagram = replace(diagram, unmeasured=(*diagram.unmeasured, *lacking), notes=())
    chosen = {"exposure": [diagram.exposure], "outcome": [diagram.outcome]}
    if options.adjust_for is None:
        chosen["adjust_for"] = list(_smallest_set(CausalQuestion(diagram), lacking))
    if options.size or items(options.count)[1:]:  # Those counts are the outcome.
        del chosen["outcome"]
    chosen = {name: x for name, x in chosen.items() if x and getattr(options, name) is None}
    changes = {
        name: Listed.of([_as_column(x, name, columns) for x in own]) for name, own in chosen.items()
    }
    notes = [*(note for note in drawn.notes if note.alert), *_on_lacking(lacking)]
    return options.changed(**changes), partial(_with_diagram, diagram, notes)


def _with_roles(drawn: Diagram, options: RegressOptions) -> Diagram:
    """An exposure or outcome that the user names may be another variable of the diagram."""
    exposure = next(iter(_variables_in(options.exposure or "", drawn)), drawn.exposure)
    outcome = next(iter(_variables_in(options.outcome or "", drawn)), drawn.outcome)
    if exposure == outcome:
        raise TableError(f"{quoted(outcome)} is both exposure and outcome. Name the other too.")
    hidden = tuple(x for x in drawn.unmeasured if x not in (exposure, outcome))
    return replace(drawn, exposure=exposure, outcome=outcome, unmeasured=hidden, adjusted=())


def _variables_in(term: str, diagram: Diagram) -> list[str]:
    """That which a term names; or for an expression such as log(age), those that it uses."""
    if name := find_variable(diagram, term.strip("`")):
        return [name]
    pieces = re.findall(r"`([^`]*)`|'[^']*'|([\w.]+)", term)
    if len(pieces) == 1:
        return []
    return list(filter(None, (find_variable(diagram, x or y) for x, y in pieces if x or y)))


def _smallest_set(question: CausalQuestion, lacking: Sequence[str]) -> tuple[str, ...]:
    if not question.sets:
        absent = [name for name in question.wanting if name in lacking]
        mend = f" The data have no column named {listed(absent)}." if absent else ""
        raise TableError(
            f"By the diagram, no set of these columns is sufficient: {wording.why_no_set(question)}"
            f"{mend} To fit a model all the same, name what to adjust for with adjust_for."
        )
    return question.sets[0]


def _as_column(name: str, option: str, columns: dict[str, str]) -> str:
    if words.plain(name) not in columns:
        raise TableError(
            f"The diagram's {option} is {quoted(name)}, and no column has that name. Name its "
            f"column with the {option} option. The columns are {listed(columns.values())}."
        )
    return columns[words.plain(name)]


def _on_lacking(lacking: Sequence[str]) -> Iterator[Note]:
    if lacking:
        yield Note(
            f"The data have no column named {listed(lacking)}, so the diagram's variable of that "
            "name was taken as unmeasured."
        )


def _with_diagram(diagram: Diagram, notes: Sequence[Note], found: Data) -> Data:
    if isinstance(found, ModelSet):
        # Only the model of everyone is judged, since a subgroup may be of any variable.
        first = replace(found.frames[0], diagram=diagram)
        return replace(found, frames=(first, *found.frames[1:])).noted(*notes)
    assert isinstance(found, ModelFrame)
    return replace(found, diagram=diagram).noted(*notes)


class Judgement:
    """What a frame's diagram says of the terms that are in its model now."""

    def __init__(self, frame: ModelFrame) -> None:
        assert frame.diagram is not None
        self._question = question = CausalQuestion(frame.diagram)
        terms = [x.name for x in frame.terms if x.role in ("covariate", "modifier")]
        found = {term: _variables_in(term, frame.diagram) for term in terms}
        self._strangers = [term for term, names in found.items() if not names]
        names = [name for own in found.values() for name in own]
        names += _variables_in(frame.sets_name, frame.diagram)  # A Cox model's strata adjust too.
        ends = {question.exposure, question.outcome}
        self._adjusted = question.in_order(set(names) - ends)
        self._is_sufficient = question.graph.is_sufficient(self._adjusted)

    def notes(self) -> Iterator[Note]:
        question, adjusted = self._question, wording.in_full(self._adjusted)
        goal = f"the total effect of {question.exposure} on {question.outcome}"
        if self._is_sufficient:
            kind = "a minimal" if self._adjusted in question.sets else "a"
            said = f"By the diagram, adjusting for {adjusted} is {kind} sufficient set for {goal}"
            if not self._adjusted:
                said = f"By the diagram, {goal} needs no adjustment"
            yield Note(f"{said}. That is only as good as its arrows.", kind="assumption")
        else:
            faults = " ".join(wording.faults_of(self._adjusted, question))
            mend = "No set of these columns is sufficient."
            if question.sets:
                mend = f"Adjust for {wording.in_full(question.sets[0])} instead."
            said = f"By the diagram, adjusting for {adjusted} does not give {goal}."
            yield Note(f"{said} {faults} {mend}", alert=True)
        if self._strangers:
            yield Note(
                f"The diagram lacks {listed(self._strangers)}, so it cannot tell whether to adjust "
                "for that. Add it, under the name of its column.",
                alert=True,
            )

    def statements(self) -> Iterator[str]:
        """The sentences of a paper's methods."""
        question = self._question
        opening = f"In a causal diagram (directed acyclic graph), by {CRITERION},"
        if not self._is_sufficient:
            yield f"{opening} this adjustment was not sufficient for the total effect."
        elif not self._adjusted:
            yield f"{opening} the total effect needed no adjustment."
        else:
            kind = "a minimal sufficient" if self._adjusted in question.sets else "a sufficient"
            names = wording.in_full(self._adjusted)
            yield f"{opening} {names} made {kind} set for the total effect."
        if self._strangers:
            yield f"The diagram did not hold {wording.in_full(self._strangers)}."
        if hidden := question.diagram.unmeasured:
            yield f"Unmeasured in the diagram: {wording.in_full(hidden)}."
