"""Person-time: as a column, or from entry to exit, and shared among bands of age or time."""

import copy
import math
from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any, NamedTuple

import narwhals as nw
import numpy as np
import pandas as pd

from .. import _progress as progress
from .._errors import TableError, TooLargeError, quoted
from ..data import vocabulary as words
from ..data.notes import Note
from ..reading import limits
from . import time_faults
from .amounts import Amounts
from .columns import dates
from .columns.bands import band_labels
from .columns.column import SECONDS_A_YEAR, Column, Declared, Kind
from .expressions import dating, values
from .expressions.values import MisuseError, Value
from .loading.source import from_pandas
from .plan import Plan
from .query import Query
from .scope import Scope

_PEOPLE_AT_ONCE = 50_000


class FollowUp(NamedTuple):
    entry: nw.Expr
    exit: nw.Expr
    birth: nw.Expr | None  # Or the origin.
    are_dates: bool

    @property
    def unit(self) -> float:
        """How much of its scale is one unit of person-time."""
        return SECONDS_A_YEAR if self.are_dates else 1


def add_person_time(amounts: Amounts, scope: Scope, plan: Plan) -> FollowUp:
    """Add the time of each row to the amounts."""
    if plan.time is not None:
        amounts.add(scope.value(plan.time), scope, is_count=False, may_lack=True)
        return FollowUp(amounts.sums[-1] * 0, amounts.sums[-1], None, are_dates=False)
    named = [scope.value(term) for term in plan.timed]
    are_dates = any(x.column.has_dates for x in named) or all(map(dating.may_be_dates, named[:2]))
    if are_dates and plan.is_from_zero:
        raise TableError(
            "An origin of 0 is for entries and exits that are numbers, and these are dates. Name "
            "the date of time zero, such as the column of the date of birth."
        )
    moments = [_as_moment(value, are_dates, scope) for value in named]
    has_zones = all(x.instants is not None for x in moments) and "year" not in plan.splits
    entry, exit_, *birth = (
        (x.instants if has_zones and x.instants is not None else x.expr).cast(nw.Float64)
        for x in moments
    )
    follow_up = FollowUp(entry, exit_, next(iter(birth), None), are_dates)
    if (
        "year" in plan.splits
        and not are_dates
        and not all(1500 < x < 2500 for x in moments[0].seen)
    ):
        raise TableError("To split by year, entry and exit must be dates or calendar years.")
    amounts.labels.append("Person-years" if are_dates else "Person-time")
    amounts.sums.append((exit_ - entry) / follow_up.unit)
    # One origin may serve everyone, and is never missing.
    amounts.needed += [x for x, term in zip(moments, plan.timed, strict=True) if term.columns]
    amounts.faults += time_faults.of_follow_up(moments, [entry, exit_, *birth], plan)
    return follow_up


def ages_of(scope: Scope, follow_up: FollowUp, kept: nw.Expr | None) -> tuple[float, float]:
    """The least age at entry, and the greatest at exit."""
    birth = 0 if follow_up.birth is None else follow_up.birth
    ages = [(moment - birth) / follow_up.unit for moment in (follow_up.entry, follow_up.exit)]
    at_entry, at_exit = scope.query.extents(ages, kept)
    return at_entry.least, at_exit.most


def _as_moment(value: Value, is_date: bool, scope: Scope) -> Value:
    try:
        if is_date:
            return dating.as_dates(value, scope.notes)
        numbers = values.as_numbers(value, scope.notes)
    except MisuseError as error:
        raise TableError(str(error)) from None
    return Value(scope.query, Column(value.column.name, Kind.NUMBER), numbers, gaps=value.sources)


def split(
    scope: Scope, plan: Plan, follow_up: FollowUp, amounts: Amounts, kept: nw.Expr | None
) -> tuple[Scope, Amounts]:
    """A scope with a row for each span that a person spent in one band of every scale."""
    names = [x for own in (*plan.terms, plan.steps.where) if own for x in own.columns]
    carried = {name: scope.column(name) for name in names if name not in plan.splits}
    columns = {"entry": follow_up.entry, "exit": follow_up.exit}
    columns["birth"] = follow_up.entry if follow_up.birth is None else follow_up.birth
    columns["events"] = amounts.sums[0] if len(amounts.sums) > 1 else follow_up.entry * 0 + 1
    for n, value in enumerate(carried.values()):
        columns[f"x{n}"] = value.codes
        columns |= {} if value.instants is None else {f"utc{n}": value.instants}
    arrays = scope.query.rows(list(columns.values()), kept, limits.MOST_SPLIT_ROWS + 1)
    limits.check(len(arrays[0]), limits.MOST_SPLIT_ROWS, "rows or more to split", "Split fewer.")
    people = dict(zip(columns, arrays, strict=True))
    spans = copy.copy(scope)
    spans.query = query = Query(
        from_pandas(_all_spans(people, plan, follow_up), {}), is_thorough=True
    )
    spans.fixed = {name: _scale(name, x, query) for name, x in plan.splits.items()}
    for n, (name, value) in enumerate(carried.items()):
        instants = None if value.instants is None else nw.col(f"utc{n}")
        spans.fixed[name] = Value(query, value.column, nw.col(f"x{n}"), instants=instants)
    return spans, Amounts(amounts.labels, [nw.col("events"), nw.col("time")])


def _all_spans(people: dict[str, Any], plan: Plan, follow_up: FollowUp) -> Iterator[pd.DataFrame]:
    starts, made = range(0, len(people["entry"]), _PEOPLE_AT_ONCE), 0
    for start in progress.tracked(starts, "Splitting"):
        spans = {name: x[start : start + _PEOPLE_AT_ONCE] for name, x in people.items()}
        spans |= {"from": spans["entry"], "to": spans.pop("exit")}
        for scale, edges in plan.splits.items():
            origin = {"age": spans["birth"], "followup": spans["entry"], "year": 0 * spans["entry"]}
            cuts = _cuts(scale, edges, follow_up)
            spans = _split_once(spans, scale, origin[scale], cuts, limits.MOST_SPANS - made)
        made += len(spans["from"])
        spans["time"] = (spans.pop("to") - spans.pop("from")) / follow_up.unit
        yield pd.DataFrame({x: own for x, own in spans.items() if x not in ("entry", "birth")})


def _split_once(
    spans: dict[str, Any], scale: str, origin: Any, cuts: Any, most: int
) -> dict[str, Any]:
    """Each span cut wherever the time since its origin passes a cut."""
    # Rounding keeps 1960.1 - 1910.1 from lying a hair past 50.
    first = np.searchsorted(cuts, np.round(spans["from"] - origin, 9), "right")
    last = np.maximum(first, np.searchsorted(cuts, np.round(spans["to"] - origin, 9), "left"))
    sizes = last - first + 1
    if sizes.sum() > most:
        raise TooLargeError(
            f"The split makes more than {limits.MOST_SPANS:,} spans of time, which is the limit. "
            "Use fewer bands."
        )
    owner = np.repeat(np.arange(len(sizes)), sizes)
    band = first[owner] + np.arange(len(owner)) - (np.cumsum(sizes) - sizes)[owner]
    bounds, origin = np.r_[-np.inf, cuts, np.inf], origin[owner]
    found = {name: x[owner] for name, x in spans.items()}
    is_first, is_last = band == first[owner], band == last[owner]
    found["from"] = np.where(is_first, found["from"], origin + bounds[band])
    found["to"] = np.where(is_last, found["to"], origin + bounds[band + 1])
    found["events"] = np.where(is_last, found["events"], 0)  # At the last moment at risk.
    return found | {scale: band.astype(np.int16)}


def _cuts(scale: str, edges: Sequence[float], follow_up: FollowUp) -> Any:
    if scale != "year" or not follow_up.are_dates:
        return np.array(edges) * follow_up.unit
    if not 1000 <= edges[0] <= edges[-1] <= 9000:
        raise TableError("The bands of year begin at calendar years, as in year=1990,2000.")
    years = range(math.floor(edges[0]), math.floor(edges[-1]) + 2)
    return np.interp(edges, years, [dates.seconds_by_clock(datetime(x, 1, 1)) for x in years])


def _scale(name: str, edges: tuple[float, ...], query: Query) -> Value:
    labels = band_labels(edges)
    column = Column(
        name,
        Kind.CATEGORY,
        Declared(tuple(labels), True),
        dict(enumerate(labels)),
        {},
        edges=edges,
        is_split=True,
    )
    return Value(query, column, nw.col(name))


def on_split(plan: Plan, columns: Sequence[str]) -> Iterator[Note]:
    used = {x for own in (*plan.terms, plan.steps.where) if own for x in own.columns}
    for scale in plan.splits:
        if scale not in used:
            yield Note(
                f"Time was split by {scale}, which is no variable of the table. To see its bands, "
                f"add --exposure {scale} or --{plan.adjusting_option.replace('_', '-')} {scale}."
            )
        elif scale in map(words.plain, columns):
            yield Note(
                f"{quoted(scale)} is the scale of the split, and not the column of that name."
            )
