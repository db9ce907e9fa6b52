"""A variable's levels, in their order, as one axis of the table."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal, NamedTuple

from ..._errors import TableError, listed, quoted
from ...data import roles
from ...data import vocabulary as words
from ...data.bases import Basis
from ...data.counts import Axis
from ...data.notes import Note
from ...data.outcomes import Binary
from ...data.traces import Contrast
from ...data.variables import Known
from ...reading import limits
from ...reading.request import Layout, Request
from ...reading.sheet import Key
from . import wording
from .variables import CodedVariable


class Placement(NamedTuple):
    axis: Axis
    places: Mapping[str, int]  # By level. Rows at any other level are left out.
    notes: tuple[Note, ...] = ()
    contrast: Contrast | None = None

    def in_two(self, part: Literal["event", "compared"], basis: Basis) -> "Placement":
        """With the record of which levels went to its first side, and which to its second."""
        first, second = (tuple(x for x, n in self.places.items() if n == side) for side in (0, 1))
        return self._replace(contrast=Contrast(part, first, second, basis))

    def against(self, reference: Known[str]) -> "Placement":
        """With the record of the level that the others are compared with."""
        others = tuple(level for level in self.places if level != reference.value)
        contrast = Contrast("reference", (reference.value,), others, reference.basis)
        return self._replace(contrast=contrast if others else None)


def of_every_level(
    variable: CodedVariable, found: set[str], is_outcome: bool, request: Request
) -> Placement:
    limits.check_levels(len(found), f"levels of {quoted(variable.name)}")
    levels, order = roles.order(variable, found)
    kept = _with_empty(levels, found, order is not None, request)
    if order is None and request.layout is Layout.LIST:
        order = "guessed"
    axis = axis_of(variable, kept, order=order, is_outcome=is_outcome)
    if len(kept) < 2 and not (request.is_square or request.keeps_order):
        raise TableError(f"{held(variable, kept)}. At least two are needed.")
    reference = declared_reference(variable, [level for level in kept if level in found])
    if request.reference is not None and not is_outcome:  # It may be named by its code.
        reference = variable.find(request.reference) or ""
    axis = replace(axis, reference=reference)
    notes = tuple(_on_order(axis, levels, variable, request))
    return Placement(axis, {level: n for n, level in enumerate(kept)}, notes)


def declared_reference(variable: CodedVariable, levels: Sequence[str]) -> str:
    """The reference, if a declaration names it, or names an event that it must not be."""
    if not (variable.declared_event or variable.declared_reference in levels):
        return ""
    known = roles.reference(variable, levels, roles.Fallback.FIRST)
    return known.value if known else ""


def axis_of(variable: CodedVariable, levels: Sequence[str], **more: Any) -> Axis:
    axis = wording.worded_axis(levels, variable.name, variable.label, **more)
    axis = replace(axis, is_column=variable.is_declarable)
    is_zero_declared = any(words.means(words.NO, level) for level in variable.declared_event)
    is_flag = is_zero_declared or roles.zero_is_event(variable, Binary)
    return wording.with_codes_shown(axis) if is_flag and all(map(words.is_bare, levels)) else axis


def held(variable: CodedVariable, levels: Sequence[str]) -> str:
    if not variable.name:
        return f"Every row has {listed(levels)}" if len(levels) < 2 else variable.described[:-1]
    return f"The column {quoted(variable.name)} holds {listed(levels)}"


def of_strata(variables: Sequence[CodedVariable], found: set[Key]) -> tuple[Axis, dict[Key, int]]:
    """One stratum for each combination that has any rows."""
    name = " and ".join(variable.name or variable.levels[0] for variable in variables)
    limits.check_levels(len(found), f"levels of {quoted(name)}", strata=True)
    ranks = []
    for i, variable in enumerate(variables):
        levels, order = roles.order(variable, {key[i] for key in found})
        ranks.append({level: n for n, level in enumerate(levels)})
    keys = sorted(found, key=lambda key: list(map(dict.__getitem__, ranks, key)))
    labels = [
        key[0] if len(key) == 1 else ", ".join(map(_with_name, variables, key)) for key in keys
    ]
    label = " and ".join(wording.readable(x.name or x.levels[0], x.label) for x in variables)
    axis = Axis(tuple(labels), name, order if len(variables) == 1 else None, label=label)
    return axis, {key: n for n, key in enumerate(keys)}


def _with_name(variable: CodedVariable, level: str) -> str:
    is_initial = variable.name and len(level) == 1
    return f"{variable.name} = {level}" if is_initial else words.with_name(variable.name, level)


def _with_empty(
    levels: list[str], found: set[str], is_ordered: bool, request: Request
) -> tuple[str, ...]:
    """The levels of the axis.

    An empty category counts in a test of fit, and keeps its neighbours apart in a trend or a scale.
    """
    used = [level for level in levels if level in found]
    if (
        len(request.per_level.expected or request.per_level.scores or ()) == len(used)
        or len(levels) > limits.MOST_LEVELS
    ):
        return tuple(used)
    if len(levels) in (len(request.per_level.scores or ()), len(request.per_level.expected or ())):
        return tuple(levels)
    levels = [x for x in levels if x in found or not words.means(words.UNKNOWN, x)]
    if request.layout is Layout.LIST or (request.is_square and is_ordered and request.order):
        return tuple(levels)
    if is_ordered and len(used) > 2:
        return tuple(levels[levels.index(used[0]) : levels.index(used[-1]) + 1])
    return tuple(used)


def _on_order(
    axis: Axis, levels: list[str], variable: CodedVariable, request: Request
) -> Iterator[Note]:
    if empty := [level for level in levels if level not in axis.levels]:
        yield Note(f"No row is in {listed(empty)} of {quoted(axis.name)}, which was left out.")
    # These options go by position, and one who writes them may have the alphabet in mind.
    given, option = (
        (request.per_level.expected, "expected")
        if request.per_level.expected
        else (request.per_level.scores or (), "scores")
    )
    is_plain = len(set(given)) < 2 or (option == "scores" and list(given) == sorted(given))
    as_text = sorted(axis.levels, key=str.casefold)
    is_sorted = all(map(words.is_bare, axis.levels)) or list(axis.levels) == as_text
    is_given = variable.order is not None and variable.order.basis != "guessed"
    if len(given) == len(axis.levels) and not (is_plain or is_sorted or is_given):
        yield Note(
            f"Check that the {option} option follows this order: {listed(axis.levels)}.", True
        )
