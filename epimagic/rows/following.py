"""Rows that are followed over time: their events and person-time, selected and split."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from .._errors import TableError, quoted
from ..data import roles
from ..data import vocabulary as words
from ..data.counts import Axis
from ..data.notes import Note
from ..data.outcomes import PersonTime
from ..data.variables import Variable
from ..reading.request import Request
from . import checks, hints, person_time, time_faults
from .amounts import Amounts
from .columns.column import Kind
from .expressions import values
from .expressions.syntax import Expression
from .expressions.values import Value
from .plan import Plan, check_cuts
from .scope import Filter, Scope
from .selection import RowFilter, Selection
from .tables import wording

_STATUS = words.Meaning("stat|cause|type|code|outcome|cens|reason|fail|dea(?:d|th)$|died")
Select = Callable[[Scope, Sequence[Filter], Amounts, Sequence[Expression]], Selection]


class Followed(NamedTuple):
    """The last two figures of a row of `spans` are its events, and its person-time."""

    plan: Plan  # It has no outcome, if that is a number of events to add up.
    people: Selection
    spans: Selection  # The people themselves, unless their time was split.
    events: Value
    time: tuple[str, str]  # Its name, and what a rate is per.
    hinted: list[Note]

    def columns(self, outcomes: Axis | None) -> Axis:
        """The events and the person-time. `outcomes` holds the outcome's levels, if it has any."""
        if outcomes is None:
            counted = self.events.column.name
            phrase = wording.readable(counted, self.events.column.declared.label)
        else:
            counted = words.with_name(outcomes.name, outcomes.levels[0])
            phrase = dict(outcomes.wording).get(outcomes.levels[0], counted)
        return Axis((counted, self.time[0]), wording=((counted, phrase), self.time))

    def notes(self) -> list[Note]:
        """What became of the rows, once every step has been taken."""
        return [
            *self.people.account(),
            *_on_spans(self.people, self.spans),
            *self.hinted,
            *person_time.on_split(self.plan, self.people.scope.rows.names),
            *hints.on_totals_counted(self.spans),
        ]


def by_levels(
    scope: Scope, filters: Sequence[Filter], amounts: Amounts, terms: Sequence[Expression]
) -> Selection:
    """The rows, grouped by every term."""
    return RowFilter(scope, filters, amounts).select(list(map(scope.value, terms)))


def follow(scope: Scope, plan: Plan, request: Request, select: Select = by_levels) -> Followed:
    amounts, outcome = Amounts(), plan.outcomes[0]
    if plan.splits.keys() & set(outcome.columns):
        raise TableError(f"The outcome {quoted(outcome.text)} cannot use a scale of the split.")
    events = scope.value(outcome)
    check_not_a_date(events)
    if is_counted := _holds_events(events, request):
        amounts.add(events, scope, is_count=True, may_lack=True)
        scope.notes += _on_status_codes(events)
    own = replace(plan, outcomes=()) if is_counted else plan
    check_cuts(plan, own.terms)
    follow_up = person_time.add_person_time(amounts, scope, plan)

    time = amounts.labels[-1]
    unit = wording.time_unit(time, amounts.needed[-1].column.declared.label if plan.time else "")

    def is_of_people(term: Expression | None) -> bool:
        return term is None or not plan.splits.keys() & set(term.columns)

    filters = scope.filters(slice(None if is_of_people(plan.steps.where) else -1))
    people = spans = select(scope, filters, amounts, list(filter(is_of_people, own.terms)))
    people.check_any()
    hinted = list(checks.on_columns_used([people], plan, request))
    hinted += _on_ages(people, follow_up, plan, request)
    if plan.splits:
        kept = people.row_filter.kept(people.terms)
        parts, shared = person_time.split(scope, own, follow_up, amounts, kept)
        filters = [] if is_of_people(plan.steps.where) else parts.filters(slice(-1, None))
        spans = select(parts, filters, shared, own.terms)
    return Followed(own, people, spans, events, (time, unit), hinted)


def check_not_a_date(outcome: Value) -> None:
    if outcome.column.has_dates:
        name = outcome.column.name
        raise TableError(
            f"The outcome {quoted(name)} is a date. If those who have one had the event, write "
            f'--outcome "{name} is not missing".'
        )


def _holds_events(value: Value, request: Request) -> bool:
    """Whether the outcome is a number of events to add up, and not a variable with levels."""
    column = value.column
    is_picked = request.event is not None and words.plain(request.event) != words.plain(column.name)
    has_levels = column.edges or column.declared.labels or value.opposite or not column.has_numbers
    named = Variable(column.name, (), column.declared.label)
    is_doubtful = roles.zero_is_event(named, PersonTime) or roles.is_coded_both_ways(
        named, PersonTime
    )
    # CDISC's CNSR has a code for each cause of censoring; other such columns may be counts.
    has_codes = is_doubtful and value.is_yes_no
    is_flag = request.event is None and (has_codes or words.plain(column.name).endswith("cnsr"))
    return not (is_picked or has_levels or column.declared.has_roles or is_flag)


def _on_status_codes(value: Value) -> Iterator[Note]:
    """A note where many rows hold so few numbers of events that those may be codes."""
    column = value.column
    if column.kind is not Kind.NUMBER or len(value.query.head()) <= 20:
        return
    if 1 < len(codes := value.first_seen) <= 5 and 2 <= codes[-1] <= 9:
        *first, last = map(column.level, codes)
        yield Note(
            f"Every row has {', '.join(first)} or {last} in {quoted(column.name)}, and these were "
            f"added up as numbers of events. If they are codes, name the event's, as in --event "
            f"{last}.",
            alert=codes[0] > 0 or words.mentions(_STATUS, column.name),
        )


def _on_ages(
    people: Selection, follow_up: person_time.FollowUp, plan: Plan, request: Request
) -> Iterator[Note]:
    is_direct = request.per_level.standard is not None or not (
        request.per_level.reference_rates or request.per_level.expected
    )
    has_named_standard = (
        request.keeps_order and is_direct and not isinstance(request.per_level.standard, tuple)
    )
    scope, kept = people.scope, people.row_filter.kept(people.terms)
    if edges := plan.splits.get("age"):
        youngest, oldest = person_time.ages_of(scope, follow_up, kept)
        yield from time_faults.on_impossible_ages(youngest, edges, plan)
        if has_named_standard and "age" not in (
            plan.steps.where.columns if plan.steps.where else ()
        ):
            yield from time_faults.on_open_bands(youngest, oldest, edges)
    elif has_named_standard and plan.strata and people.terms and people.terms[0].column.edges:
        ages = people.terms[0]
        (extent,) = scope.query.extents([values.as_numbers(ages, [])], kept)
        # The greatest age of a column may stand for all above it.
        yield from time_faults.on_open_bands(extent.least, math.inf, ages.column.edges)


def _on_spans(people: Selection, spans: Selection) -> Iterator[Note]:
    if spans is not people and spans.reasons:
        reasons = "; and those that ".join(spans.reasons)
        whole, left = (sum(x.sums[-1] for x in own.tallies) for own in (people, spans))
        share = 1 - left / whole if whole else 0
        yield Note(
            f"Of these rows' spans of time, those that {reasons} were left out, with their events. "
            f"They held {share:.1%} of the person-time."
        )
