"""A column taken as dates, though it may hold them as numbers: Excel's, or such as 20240528."""

from collections.abc import Collection
from dataclasses import replace

from ..._errors import quoted
from ...data.declarations import as_typed
from ...data.notes import Note
from ..columns import dates
from ..columns.column import Column, Kind, date_text
from .values import MisuseError, Value, as_numbers, figures_of


def has_dates_as_digits(value: Value) -> bool:
    """Whether most of its numbers are such as 20240528, to which days cannot simply be added."""
    if not _is_as_stored(value) or value.first_seen[-1] < 10**7:
        return False
    dated = [x for x in value.first_seen if dates.seconds_of_digits(x) is not None]
    return len(dated) >= len(value.first_seen) / 2


def may_be_dates(value: Value) -> bool:
    """Whether its numbers are likelier dates than days or years: 10,000 days are 27 years."""
    if has_dates_as_digits(value):
        return True
    return _is_as_stored(value) and 10_000 <= value.first_seen[0] <= value.first_seen[-1] <= 80_000


def _is_as_stored(value: Value) -> bool:
    column = value.column
    return column.kind is Kind.NUMBER and not column.is_calculated and bool(value.first_seen)


def as_dates(value: Value, notes: list[Note], named: Collection[str] = ()) -> Value:
    """The same as dates. The words that are `named` give none."""
    column = value.column
    if column.refusal:
        raise MisuseError(column.refusal)
    if column.kind is Kind.DATE:
        return value
    dated = Column(
        column.name, Kind.DATE, date_order=column.date_order, has_short_years=column.has_short_years
    )
    if column.has_dates or not column.has_numbers:
        return Value(
            value.query, dated, figures_of(value, "date", notes, named), gaps=value.sources
        )
    numbers = replace(value, column=Column(column.name, Kind.NUMBER), expr=as_numbers(value, notes))
    seconds = value.query.lookup(numbers.expr, _seconds_of_each(numbers, notes))
    return Value(value.query, dated, seconds, gaps=value.sources)


def _seconds_of_each(numbers: Value, notes: list[Note]) -> dict[float, float | None]:
    name, seen = numbers.column.name, numbers.seen
    are_digits = has_dates_as_digits(numbers)
    convert = dates.seconds_of_digits if are_digits else dates.seconds_of_serial
    table = {number: convert(number) for number in seen}
    others = [number for number in seen if table[number] is None]
    if len(others) > len(seen) / 2 or (seen and 1800 <= seen[0] <= seen[-1] <= 2200):
        raise MisuseError(
            f"{quoted(name)} is a number, and a date is needed. {numbers.described()} For days "
            f"since a date, write such as '1960-01-01' + {as_typed(name)}."
        )
    if others:
        raise MisuseError(
            f"{quoted(name)} holds dates as numbers, but {others[0]:.15g} is no date. Correct it, "
            f"or add --missing {quoted(f'{name}={others[0]:.15g}')}."
        )
    if table:
        notes.append(_on_numbers_as_dates(name, table, are_digits))
    return table


def _on_numbers_as_dates(name: str, table: dict[float, float | None], are_digits: bool) -> Note:
    first = min(table)
    example = f"{first:.15g} is {date_text(table[first] or 0)}"
    if are_digits:
        return Note(f"The numbers in {quoted(name)} were read as dates: {example}.")
    # Stata and SAS count days from 1960, and R from 1970. Theirs are all small, and Excel's may be.
    return Note(
        f"The numbers in {quoted(name)} were read as Excel's serial dates: {example}. For days "
        f"since another date, write such as '1960-01-01' + {name}.",
        alert=max(table) < 30_000,
    )
