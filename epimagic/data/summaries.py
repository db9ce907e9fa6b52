"""Rows that are summed up and not modelled: onsets for a curve, and columns for a Table 1."""

from dataclasses import dataclass
from typing import Any, Literal

from .base import Observations
from .counts import Axis, Counts

NO_GROUP = "(missing)"  # The label of those who lack one.
MONDAY, SUNDAY = 0, 6
WEEK_SYSTEMS = {MONDAY: "iso", SUNDAY: "cdc"}  # By first day, as epiweeks names ISO and MMWR.


@dataclass(frozen=True, eq=False)
class Onsets(Observations):
    """Each row counts the cases of one group that began at one time."""

    times: Any  # For dates, seconds since 1970.
    groups: Any
    cases: Any
    undated: int
    are_dates: bool
    label: str
    group_levels: tuple[str, ...] = ()  # There are none if the cases are not divided.
    group_label: str = ""
    are_weeks: bool = False  # Each time is the first day of a week, and stands for all of it.
    first_weekday: int = MONDAY
    week_names: Literal["beginning", "ending", "number"] = "beginning"

    def as_counts(self) -> Counts:
        """It is empty, since there is nothing to count until an interval is chosen."""
        return Counts((), (), self.notes)


@dataclass(frozen=True, eq=False)
class Distribution:
    """How often a column holds each of its values, in each group and then among those in none."""

    name: str
    label: str
    kind: Literal["number", "date", "category", "yes/no"]  # As it is shown.
    counts: Any  # By value and group. For yes/no, yes comes first.
    values: Any = None  # Its numbers or dates, if it has any.
    levels: tuple[str, ...] = ()  # Its labels, if it has few values.


@dataclass(frozen=True, eq=False)
class Profile(Observations):
    """The columns of a Table 1."""

    columns: tuple[Distribution, ...]
    groups: Axis
    sizes: tuple[int, ...]  # Of the groups.
    ungrouped: int  # People who lack a group.
    aliases: tuple[tuple[str, str], ...] = ()  # The groups' codes, each with its label.
    points: Any = None  # For some people: their first two numbers, and their group.
    is_checked: bool = False  # Earlier releases looked for slips only when they showed it.
    # Of two grouping variables, each one's axis and aliases. `groups` then has every pair of their
    # levels, and the second's change faster.
    crossed: tuple[Axis, ...] = ()
    crossed_aliases: tuple[tuple[tuple[str, str], ...], ...] = ()
    is_counted: bool = False  # A row stood for a count of people, and not for one.
    paired_rows: int | None = None  # Those that `points` is drawn from.

    def as_counts(self) -> Counts:
        return Counts(self.sizes, (self.groups,), self.notes)
