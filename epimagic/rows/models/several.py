"""Several exposures, or several subgroup variables: one plan becomes a frame for each."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import takewhile
from typing import cast

from ... import _progress as progress
from ..._errors import TableError, about, listed, quoted
from ...data.base import Data
from ...data.declarations import as_typed
from ...data.frames import ModelFrame, ModelSet, SetKind
from ...data.traces import RowTrace, VariableRead
from ...reading import limits
from ...reading.listed import items
from ...reading.request import Request
from ..expressions.syntax import Expression
from ..plan import Plan

_MOST_PARTS, _MOST_SUBGROUPS = 100, 12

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
    frames, used = [], list[Request]()
    for place, part in progress.tracked(list(parts.items()), "Reading"):
        own_plan, own_request = _without_the_others(part, plan, request)
        with about(place):
            frame, fitting = _read_as_fits(own_plan, own_request, read, bool(plan.subgroups))
        _check_subgroups(frame)
        frames.append(frame)
        used.append(fitting)
    _check_all_used(request, used)
    return _together(frames, plan, request)


def _read_as_fits(
    plan: Plan, request: Request, read: Read, is_only_exposure: bool
) -> tuple[ModelFrame, Request]:
    """A frame, and its request. An order or a reference may be meant only for another model."""
    references = [request.reference]
    if not is_only_exposure:
        references += [*items(request.reference), None]
    *attempts, last = (
        replace(request, reference=reference, order=order)
        for reference in dict.fromkeys(references)
        for order in dict.fromkeys([request.order, None])
    )
    for attempt in attempts:
        with suppress(TableError):
            return cast(ModelFrame, read(plan, attempt)), attempt
    return cast(ModelFrame, read(plan, last)), last


def _check_all_used(request: Request, used: list[Request]) -> None:
    if request.order and not any(own.order for own in used):
        raise TableError(
            f"The order {listed(items(request.order))} fits no variable. List each level of one."
        )
    references = {own.reference for own in used}
    unused = [x for x in items(request.reference) if x not in references]
    if unused and request.reference not in references:
        raise TableError(
            f"The reference {listed(unused)} fits no exposure. Name one level for each, or write "
            "a line such as “reference COLUMN: LEVEL” under %%dataset."
        )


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
