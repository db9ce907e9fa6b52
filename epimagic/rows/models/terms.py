"""A gathered variable becomes a term of the model, with its levels in order and its reference."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..._errors import TableError, listed, quoted
from ...data import roles
from ...data.counts import Axis
from ...data.frames import Term, TermRole
from ...data.notes import Note
from ...reading import limits
from ...reading.request import Request
from ..plan import Plan
from ..tables import axes, guesses, sides, wording
from ..tables.axes import Placement
from ..tables.variables import CodedVariable
from . import references
from .gathering import NO_IDENTIFIERS, Levels, Numbers

LEFT_OUT = -1  # The position of a level that the user's picks leave out.


class Placed(NamedTuple):
    term: Term
    notes: tuple[Note, ...] = ()
    placement: Placement | None = None  # A number has none.


def place_term(
    text: str, gathered: Levels | Numbers, role: TermRole, plan: Plan, request: Request
) -> Placed:
    knots = dict(zip((x.text for x in plan.splines), request.knots, strict=True)).get(text)
    if knots is not None and role == "exposure" and request.reference is not None:
        raise TableError(
            f"A spline is set against its median, so {quoted(text)} takes no reference. Leave "
            "that out. For any other contrast, use the result's between(value, reference)."
        )
    if knots is not None and isinstance(gathered, Levels):
        raise TableError(
            f"{quoted(text)} has levels, and a spline needs a number. Leave it out of spline; or "
            "leave out its cut, and any option that names one of its levels."
        )
    if isinstance(gathered, Numbers):
        column, numbers = gathered
        label = wording.readable(column.name, column.declared.label)
        is_flag = numbers.min() == 0 and numbers.max() == 1 and np.isin(numbers, (0, 1)).all()
        if knots is not None or not is_flag:
            axis = Axis((), text, label=label, is_column=column.is_declarable)
            return Placed(Term(text, axis, numbers, role, knots=knots))
        # Only rows that were left out held other numbers.
        variable = CodedVariable(
            column.name, ("0", "1"), column.declared.label, is_declarable=column.is_declarable
        )
        gathered = Levels(variable, ["0", "1"], numbers.astype(np.intp))
    variable, present = gathered.variable, levels_found(gathered)
    if len(present) > limits.MOST_LEVELS:
        raise TableError(
            f"{quoted(text)} has {len(present):,} levels, and the limit is {limits.MOST_LEVELS}. "
            f"{NO_IDENTIFIERS}"
        )
    is_scored = text in (term.text for term in plan.linear)
    picks = (request.exposed, request.unexposed) if role == "exposure" else (None, None)
    if picks == (None, None):
        where = axes.of_every_level(variable, present, False, request)
        if text in (term.text for term in plan.categorical):
            where = _as_codes(where)
        wanted = request.reference if role == "exposure" else None
        where, reference = _with_reference(where, variable, present, wanted, role == "exposure")
    elif request.reference is not None:
        raise TableError("Give the reference option, or exposed and unexposed, and not both.")
    else:
        where, reference = sides.by_exposure(variable, present, request), 1
    axis = where.axis
    is_ordered = axis.is_ordered and len(axis.levels) > 2
    if is_scored and len(axis.levels) > 2 and not is_ordered:
        raise TableError(
            f"To score {quoted(text)} as a line, its order must be known. List "
            f"{listed(axis.levels)} in order with the order option."
        )
    aliases = tuple(variable.aliases.items())
    positions = positions_in(where, gathered)
    term = Term(text, axis, positions, role, reference, aliases, is_scored and is_ordered)
    return Placed(term, (*variable.notes, *where.notes), None if term.is_scored else where)


def _as_codes(where: Placement) -> Placement:
    """Numbers that the user calls codes keep their sequence, but it is no evidence of an order."""
    axis = where.axis
    if axis.order == "evident" and all(map(str.isdecimal, axis.levels)):
        return where._replace(axis=replace(axis, order="guessed"))
    return where


def levels_found(gathered: Levels) -> set[str]:
    return {gathered.found[n] for n in np.flatnonzero(np.bincount(gathered.positions))}


def positions_in(where: Placement, gathered: Levels) -> Any:
    """Each row's position on the axis."""
    places = [where.places.get(level, LEFT_OUT) for level in gathered.found]
    return np.array(places, dtype=np.intp)[gathered.positions]


def _with_reference(
    where: Placement,
    variable: CodedVariable,
    present: set[str],
    wanted: str | None,
    is_exposure: bool,
) -> tuple[Placement, int]:
    """The levels and the position of their reference. Of two, it comes second, as in a 2×2."""
    levels = [level for level in where.axis.levels if level in present]
    known = references.settle(variable, levels, wanted, roles.Fallback.LOW_OR_FIRST)
    reference, notes = known.value, where.notes
    if is_exposure and not where.axis.is_scale:
        notes += tuple(guesses.on_reference(variable, known))
    if len(levels) > 2:
        return where._replace(notes=notes).against(known), where.axis.levels.index(reference)
    pair = (*(level for level in levels if level != reference), reference)
    axis = replace(where.axis, levels=pair)
    return Placement(axis, {level: n for n, level in enumerate(pair)}, notes).against(known), 1
