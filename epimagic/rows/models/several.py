"""Several exposures, or several subgroup variables: one plan becomes a frame for each."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import takewhile
from typing import cast

from ... import _progress as progress
from ..._errors import TableError, about, listed, quoted
from ...data import vocabulary as words
from ...data.base import Data
from ...data.declarations import as_typed
from ...data.frames import ModelFrame, ModelSet, SetKind, Term
from ...data.traces import RowTrace, VariableRead
from ...reading import limits
from ...reading.listed import items
from ...reading.orientation import position
from ...reading.request import Request
from ..columns.numbers import read_number
from ..expressions.syntax import Expression
from ..plan import Plan

_MOST_PARTS, _MOST_SUBGROUPS = 100, 12
_DECLARE = "Write a line such as “reference COLUMN: LEVEL” for each under %%dataset."

type Read = Callable[[Plan, Request], Data]


def set_of(plan: Plan, request: Request, read: Read) -> ModelSet:
    """`read` gives the frame of a plan that has one exposure."""
    _check(plan, request)
    if plan.subgroups:
        parts = {"": replace(plan, subgroups=())}
        parts |= {f"In the subgroups of {quoted(x.text)}": _within(plan, x) for x in plan.subgroups}
    else:
        parts = {
            f"For the exposure {quoted(x.text)}": _led_by(plan, x, request.is_mutual)
            for x in plan.exposures
        }
    reader = _PartReader(plan, request, read)
    frames = []
    for place, part in progress.tracked(list(parts.items()), "Reading"):
        with about(place):
            frames.append(reader.frame_of(part, request.reference if plan.subgroups else None))
        _check_subgroups(frames[-1])
    if request.order and not reader.has_used_order:
        raise TableError(
            f"The order {listed(items(request.order))} fits no variable. List each level of one."
        )
    if not plan.subgroups:
        for n, reference in _references_of(frames, request.reference).items():
            frames[n] = reader.frame_of(list(parts.values())[n], reference)
    return _together(frames, plan, request)


class _PartReader:
    def __init__(self, whole: Plan, request: Request, read: Read) -> None:
        self._whole, self._request, self._read = whole, request, read
        self.has_used_order = False

    def frame_of(self, part: Plan, reference: str | None) -> ModelFrame:
        plan, request = _without_the_others(part, self._whole, self._request)
        request = replace(request, reference=reference)
        if request.order:
            # The order may be meant for a variable that only another model has.
            with suppress(TableError):
                frame = self._read(plan, request)
                self.has_used_order = True
                return cast(ModelFrame, frame)
        return cast(ModelFrame, self._read(plan, replace(request, order=None)))


def _references_of(frames: list[ModelFrame], given: str | None) -> dict[int, str]:
    """The level that the user names for some of the exposures, by the place of each."""

    def having(level: str) -> list[int]:
        return [n for n, frame in enumerate(frames) if _has_level(frame.exposure, level)]

    found: dict[int, str] = {}
    for level in items(given, lambda whole: bool(having(whole))):
        places = having(level)
        names = listed(frames[n].exposure.name for n in places)
        if not places:
            raise TableError(f"The reference {quoted(level)} is a level of no exposure. {_DECLARE}")
        # A word such as "never" means the same in each, but a code does not.
        if found.keys() & places or (places[1:] and read_number(level) is not None):
            raise TableError(
                f"It is not clear whose reference {quoted(level)} is, among {names}. {_DECLARE}"
            )
        found |= dict.fromkeys(places, level)
    return found


def _has_level(term: Term, level: str) -> bool:
    is_alias = words.plain(level) in dict(term.aliases)
    return bool(term.levels) and (is_alias or position(term.axis, level) is not None)


def _check(plan: Plan, request: Request) -> None:
    size, mend = len(plan.subgroups or plan.exposures), "Make several tables of them."
    limits.check(size, _MOST_PARTS, "exposures or subgroup variables", mend)
    if plan.subgroups and plan.exposures[1:]:
        raise TableError("Subgroups are for one exposure. Make a table of them for each exposure.")
    if plan.modifiers and plan.subgroups:
        raise TableError("Each subgroup variable has its own interaction. Name it with subgroups.")
    if plan.modifiers:
        raise TableError("An interaction is for one exposure. Name one, or leave that option out.")
    if plan.exposures[1:] and (request.exposed, request.unexposed) != (None, None):
        raise TableError(
            "The exposed and unexposed options are for one exposure. Use the reference option; "
            """or to merge levels, name a condition such as "dose in ('low', 'high')"."""
        )


def _led_by(plan: Plan, exposure: Expression, is_mutual: bool) -> Plan:
    """An exposure that is also to be adjusted for is a covariate only in the others' models."""
    wanted = {x.text: x for x in (*(plan.exposures if is_mutual else ()), *plan.adjust_for)}
    wanted.pop(exposure.text, None)
    return replace(plan, exposures=(exposure,), adjust_for=tuple(wanted.values()))


def _within(plan: Plan, subgroup: Expression) -> Plan:
    """Whatever the variable is in the other models, here each of its values is a group."""
    return replace(
        plan,
        subgroups=(),
        modifiers=(subgroup,),
        categorical=(*plan.categorical, subgroup),
        linear=tuple(x for x in plan.linear if x.text != subgroup.text),
    )


def _without_the_others(part: Plan, whole: Plan, request: Request) -> tuple[Plan, Request]:
    """One model's plan and request, less what the options say of variables that it lacks."""
    variables = (*whole.exposures, *whole.subgroups)
    absent = {x.text for x in variables} - {x.text for x in (*part.terms, *part.baselines)}
    unused_scales = _columns_of(variables) - _columns_of(part.expressions)

    def present(terms: Iterable[Expression]) -> tuple[Expression, ...]:
        return tuple(term for term in terms if term.text not in absent)

    knots = dict(zip((x.text for x in whole.splines), request.knots, strict=True))
    cuts = {name: edges for name, edges in part.steps.cuts.items() if name not in absent}
    part = replace(
        part,
        steps=replace(part.steps, cuts=cuts),
        splits={name: x for name, x in part.splits.items() if name not in unused_scales},
        categorical=present(part.categorical),
        linear=present(part.linear),
        splines=present(part.splines),
    )
    return part, replace(request, knots=tuple(knots[x.text] for x in part.splines))


def _columns_of(terms: Iterable[Expression]) -> set[str]:
    return {name for term in terms for name in term.columns}


def _check_subgroups(frame: ModelFrame) -> None:
    if (term := frame.modifier) is None:
        return
    if len(term.present) < 2:
        raise TableError(
            f"{quoted(term.name)} has one value in the rows that are analysed, so it makes no "
            "subgroups. Leave it out, or check any filter."
        )
    if len(term.present) > _MOST_SUBGROUPS:
        raise TableError(
            f"{quoted(term.name)} has {len(term.present):,} values, and the limit is "
            f"{_MOST_SUBGROUPS} subgroups. Merge its levels; or for a number, name a condition "
            f'such as "{as_typed(term.name)} >= {term.levels[len(term.levels) // 2]}".'
        )


def _together(frames: list[ModelFrame], plan: Plan, request: Request) -> ModelSet:
    """The set holds the notes and the exclusions that are true of every frame."""
    first, *others = frames
    notes = tuple(note for note in first.notes if all(note in x.notes for x in others))
    flow = first.flow
    if not (plan.subgroups or request.is_mutual):
        flow = tuple(takewhile(lambda step: all(step in x.flow for x in others), flow))
    traces = [frame.trace for frame in frames if frame.trace]
    variables: dict[str, VariableRead] = {}
    for frame, trace in zip(frames, traces, strict=True):
        for read in trace.variables:
            # An exposure is told of as one, though another's model has it as a covariate.
            if read.name not in variables or read.name == frame.exposure.name:
                variables[read.name] = read
    kind: SetKind = "mutual" if request.is_mutual else "separate"
    return ModelSet(
        tuple(replace(frame, trace=None) for frame in frames),
        "subgroups" if plan.subgroups else kind,
        notes=notes,
        flow=flow,
        trace=RowTrace(tuple(variables.values()), traces[0].sample, flow),
    )
