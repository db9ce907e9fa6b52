"""The variable that divides the rows into groups, and each row's place among those."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._errors import TableError, listed, quoted
from ...data import roles
from ...reading import limits
from ...reading.request import Request
from ..expressions.syntax import Expression
from . import axes, variables
from .axes import Placement
from .variables import CodedVariable

NOWHERE = -1


def only_one(terms: Sequence[Expression], option: str) -> Expression | None:
    if terms[1:]:
        raise TableError(f"The {option} option names {listed(x.text for x in terms)}. Name one.")
    return next(iter(terms), None)


def of_every_level(
    variable: CodedVariable, found: set[str], most: int, request: Request
) -> Placement:
    """The levels that have rows, in their order or the user's."""
    mend = "Cut it into bands, merge levels, or select fewer with where."
    limits.check(len(found), most, f"groups of {quoted(variable.name)}", mend)
    if request.order is not None:
        (variable,) = variables.in_order([variable], [found], request.order, is_shared=False)
    levels = [x for x in roles.order(variable, found)[0] if x in found]
    places = {level: n for n, level in enumerate(levels)}
    return Placement(axes.axis_of(variable, levels), places, variable.notes)


def positions(codes: Any, variable: CodedVariable, where: Placement) -> Any:
    """For each code, its position on the axis. One that is missing or left out is NOWHERE."""
    known = sorted(variable.by_code)
    places = [where.places.get(variable.by_code[code], NOWHERE) for code in known]
    return np.array([*places, NOWHERE])[np.searchsorted(known, codes)]


def numbered(keys: list[Any], rows: int) -> Any:
    """A number for each combination of the keys."""
    found = np.zeros(rows, int)
    for key in keys:
        codes, places = np.unique(key, return_inverse=True)
        found = np.unique(found * len(codes) + places, return_inverse=True)[1]
    return found
