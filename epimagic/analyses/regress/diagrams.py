"""A model that takes its variables from a causal diagram, and is judged by it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from ..._errors import TableError, listed, quoted
from ...data import vocabulary as words
from ...data.base import Data
from ...data.diagrams import Diagram
from ...data.frames import ModelFrame, ModelSet
from ...data.notes import Note, assumed
from ...reading.listed import Listed, items
from ...reading.request import Request
from ...routing import columns_used, open_rows
from ..dag import wording
from ..dag.paper import CRITERION
from ..dag.question import CausalQuestion
from .options import RegressOptions

_NOT_A_COLUMN = " The data have no column named {}: if one holds it, use its name in the diagram."


def prepare(
    data: Any, options: RegressOptions, request: Request
) -> tuple[RegressOptions, Callable[[Data], Data]]:
    """The options, with whatever the user left to the diagram; and what attaches it to the data."""
    if (drawn := options.dag) is None:
        return options, lambda found: found
    if items(options.exposure)[1:]:
        raise TableError("A diagram's set is for one exposure. Name one, or leave out the dag.")
    rows = open_rows(data, request, drawn.names)
    match = _Match(drawn, rows.names)
    exposure = match.variable_for("exposure", options.exposure, drawn.exposure)
    outcome = match.variable_for("outcome", options.outcome, drawn.outcome)
    if exposure == outcome:
        raise TableError(f"{quoted(outcome)} is both exposure and outcome. Name the other too.")
    others = [x for x in drawn.names if x not in (exposure, outcome)]
    lacking = [x for x in others if x not in match.columns and x not in drawn.unmeasured]
    hidden = tuple(x for x in others if x in (*drawn.unmeasured, *lacking))
    diagram = replace(drawn, exposure=exposure, outcome=outcome, unmeasured=hidden, adjusted=())
    held_fixed = [*items(options.strata), *items(options.matched)]

    changes = {}
    if options.exposure is None:
        changes["exposure"] = [match.column_for("exposure", exposure)]
    if options.outcome is None and not (options.size or items(options.count)[1:]):
        changes["outcome"] = [match.column_for("outcome", outcome)]
    if options.adjust_for is None:
        wanted = _smallest_set(CausalQuestion(diagram), lacking)
        allowed_for = list(map(match.variable_in, held_fixed))
        changes["adjust_for"] = [match.columns[x] for x in wanted if x not in allowed_for]
    options = options.changed(**{name: Listed.of(x) for name, x in changes.items() if x})

    conditions = [condition for _, condition in options.where or ()]
    conditions = [x for x in conditions if not x.endswith("is not missing")]  # No value is chosen.
    selecting = [*rows.filtered, *(x for own in conditions for x in columns_used(own, rows.names))]
    notes = [*(note for note in drawn.notes if note.alert), *match.notes, *_on_lacking(lacking)]
    notes += _on_selection(CausalQuestion(diagram), set(map(match.variable_in, selecting)))
    return options, partial(_with_diagram, replace(diagram, notes=()), match, held_fixed, notes)


class _Match:
    """Which column holds each variable of a diagram."""

    def __init__(self, diagram: Diagram, names: Sequence[str]) -> None:
        self._names, self.notes = names, list[Note]()
        self.columns: dict[str, str] = {}
        for variable in diagram.names:
            alike = [name for name in names if words.plain(name) == words.plain(variable)]
            if variable not in alike and alike[1:]:
                raise TableError(
                    f"The diagram's {quoted(variable)} could be any of {listed(alike)}. Write it "
                    "exactly as its column is named."
                )
            if alike:
                self.columns[variable] = variable if variable in alike else alike[0]

    def variable_in(self, term: str) -> str | None:
        """That whose column a term is made from, as log(age) is, if it uses no other."""
        used = set(columns_used(term, self._names))
        return next((x for x, column in self.columns.items() if used == {column}), None)

    def variable_for(self, role: str, given: str | None, drawn: str) -> str:
        """The user's term may be of another variable, or stand for one that no column is named."""
        if given is None:
            return drawn
        if found := self.variable_in(items(given, self._names.__contains__)[0]):
            return found
        if drawn in self.columns:
            raise TableError(
                f"The {role} {quoted(given)} is no variable of the diagram, whose own is "
                f"{quoted(drawn)}. Add it to the diagram, or leave out the dag."
            )
        self.notes.append(assumed(f"{quoted(given)} is the diagram's {quoted(drawn)}"))
        return drawn

    def column_for(self, role: str, variable: str) -> str:
        if variable not in self.columns:
            raise TableError(
                f"The diagram's {role} is {quoted(variable)}, and no column has that name. Name "
                f"its column with the {role} option. The columns are {listed(self._names)}."
            )
        return self.columns[variable]


def _smallest_set(question: CausalQuestion, lacking: Sequence[str]) -> tuple[str, ...]:
    if not question.sets:
        absent = [name for name in question.wanting if name in lacking]
        mend = _NOT_A_COLUMN.format(listed(absent)) if absent else ""
        raise TableError(
            f"By the diagram, no set of these columns is sufficient: {wording.why_no_set(question)}"
            f"{mend} To fit a model all the same, name what to adjust for, or leave out the dag."
        )
    return question.sets[0]


def _on_lacking(lacking: Sequence[str]) -> Iterator[Note]:
    if lacking:
        yield Note(
            f"The data have no column named {listed(lacking)}, so the diagram's variable of that "
            "name was taken as unmeasured."
        )


def _on_selection(question: CausalQuestion, selecting: set[str | None]) -> Iterator[Note]:
    """To keep only some values of a variable is partly to adjust for it."""
    openers = question.openers_beside(question.sets[0]) if question.sets else []
    risky = [x for x in question.candidates if x in (*question.graph.forbidden, *openers)]
    if used := [name for name in risky if name in selecting]:
        yield Note(
            f"Rows were selected by {listed(used)}, which the diagram says not to adjust for. "
            "Selecting by its values can bias the estimate in the same way.",
            alert=True,
        )


def _with_diagram(
    diagram: Diagram, match: _Match, held_fixed: Sequence[str], notes: Sequence[Note], found: Data
) -> Data:
    if isinstance(found, ModelSet):
        # Only the model of everyone is judged, since a subgroup may be of any variable.
        first = _with_diagram(diagram, match, held_fixed, (), found.frames[0])
        assert isinstance(first, ModelFrame)
        return replace(found, frames=(first, *found.frames[1:])).noted(*notes)
    assert isinstance(found, ModelFrame)
    terms = [*(term.name for term in found.terms[1:]), *held_fixed]
    in_diagram = tuple((term, match.variable_in(term) or "") for term in terms)
    return replace(found, diagram=diagram, in_diagram=in_diagram).noted(*notes)


class Judgement:
    """What a frame's diagram says of the terms that are in its model now."""

    def __init__(self, frame: ModelFrame) -> None:
        assert frame.diagram is not None
        self._question = question = CausalQuestion(frame.diagram)
        left_out = {term.name for term in frame.terms if term.role == "unused"}
        used = {term: name for term, name in frame.in_diagram if term not in left_out}
        self._strangers = [term for term, name in used.items() if not name]
        ends = {"", question.exposure, question.outcome}
        self._adjusted = question.in_order(set(used.values()) - ends)
        self._is_sufficient = question.graph.is_sufficient(self._adjusted)
        self._kind = "a minimal sufficient" if self._adjusted in question.sets else "a sufficient"

    def notes(self) -> Iterator[Note]:
        question, adjusted = self._question, wording.in_full(self._adjusted)
        goal = f"the total effect of {question.exposure} on {question.outcome}"
        if self._is_sufficient:
            said = f"By the diagram, adjusting for {adjusted} is {self._kind} set for {goal}"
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
                "for that. Put it there under its column's name. A term may use only one column.",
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
            names = wording.in_full(self._adjusted)
            yield f"{opening} {names} made {self._kind} set for the total effect."
        if self._strangers:
            yield f"The diagram did not hold {wording.in_full(self._strangers)}."
        if hidden := [x for x in question.diagram.unmeasured if x not in self._adjusted]:
            yield f"The diagram also held {wording.in_full(hidden)}, for which there were no data."
