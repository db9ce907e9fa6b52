"""Groups that were typed become a follow-up, with the reference in its place."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._errors import TableError, listed, quoted
from ..data import roles
from ..data.counts import Axis
from ..data.frames import FollowUp, reference_among
from ..data.notes import Note
from ..data.outcomes import TimeToEvent
from ..reading import limits
from ..reading.orientation import no_such_level, position
from ..reading.request import Request


class Group(NamedTuple):
    label: str
    rows: list[tuple[float, int, int]]  # A time, with its events and its censored people.


class Times(NamedTuple):
    """What a text held."""

    groups: Sequence[Group]
    notes: Sequence[Note]
    unit: str = ""
    is_life_table: bool = False


def as_follow_up(typed: Times, request: Request) -> FollowUp:
    groups, notes, unit, is_life_table = typed
    limits.check(len(groups), limits.MOST_CURVES, "groups", "Put each group on one line.")
    usual = ["Everyone"] if len(groups) == 1 else [f"Group {n + 1}" for n in range(len(groups))]
    groups = [x._replace(label=x.label or name) for x, name in zip(groups, usual, strict=True)]
    if len({x.label for x in groups}) < len(groups):
        labels = listed(x.label for x in groups)
        raise TableError(
            f"Two groups have the same label, among {labels}. Give each its own, and put a colon "
            "after one that ends in a number."
        )
    groups = _in_order(groups, request)
    rows = np.array([(n, *row) for n, group in enumerate(groups) for row in group.rows], float)
    positions, times, events, censored = rows.T
    outcome = TimeToEvent(times, events, censored, unit=unit, is_life_table=is_life_table)
    axis = Axis(tuple(group.label for group in groups))
    return FollowUp.of(outcome, axis, positions.astype(int)).noted(*notes)


def with_reference_placed[Placed](groups: Sequence[Placed], reference: int) -> list[Placed]:
    placed = [group for n, group in enumerate(groups) if n != reference]
    placed.insert(reference_among(len(groups)), groups[reference])
    return placed


def _in_order(groups: Sequence[Group], request: Request) -> Sequence[Group]:
    """With the reference in its place."""
    axis = Axis(tuple(group.label for group in groups))

    def named(label: str) -> int:
        if (at := position(axis, label)) is None:
            raise no_such_level(label, axis)
        return at

    if request.exposed is not None:
        if len(groups) != 2:
            raise TableError(
                f"The exposed option needs two groups, to put {quoted(request.exposed)} first. "
                "For more, name the reference."
            )
        reference = 1 - named(request.exposed)
    elif (wanted := request.unexposed or request.reference) is not None:
        reference = named(wanted)
    else:
        reference = roles.reference_on(axis, axis.levels, roles.Fallback.SECOND_OF_TWO).value
    return with_reference_placed(groups, reference)
