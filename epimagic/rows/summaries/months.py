"""Onsets that are whole months, as in 2020-10, and the seasons that are spelled like them."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime

from ..._errors import TableError, quoted
from ...data import vocabulary as words
from ..columns.column import Column, Kind
from ..columns.dates import seconds_by_clock
from ..expressions.values import Value
from . import weeks

_SPELLINGS = ("%Y-%m", "%b %Y", "%B %Y", "%b-%Y", "%B-%Y", "%b, %Y", "%B, %Y")
_SEASON = re.compile(r"((?:19|20)\d\d)[-/](\d\d)")


def are_months(value: Value) -> bool:
    """Whether a column of text holds nothing but months with their years."""
    if value.column.has_dates or not value.column.levels:
        return False
    texts = _known_texts(value)
    return bool(texts) and all(_first_day(text) is not None for text in texts)


def as_first_days(value: Value) -> Value:
    """The day on which each month begins."""
    column = value.column
    seconds = {code: _first_day(column.level(code)) for code in value.seen}
    for code, first_day in seconds.items():
        if first_day is None and not words.means(words.UNKNOWN, column.level(code)):
            raise TableError(
                f"{quoted(column.name)} holds months, but {quoted(column.level(code))} is none. "
                "Write it as in 2020-10, or list it in the missing option."
            )
    expr = value.query.lookup(value.expr, seconds)
    return Value(value.query, Column(column.name, Kind.DATE), expr, gaps=value.sources)


def check_no_seasons(texts: Iterable[str], heading: str) -> None:
    """Refuse such as 2017-18 and 2018-19, where every number is that of the next year."""
    found = [match for text in dict.fromkeys(texts) if (match := _SEASON.fullmatch(text))]
    if len(found) < 2 or weeks.is_named(heading):
        return
    if all((int(match[1]) + 1) % 100 == int(match[2]) for match in found):
        raise TableError(
            f"{quoted(found[0][0])} and {quoted(found[1][0])} look like seasons that span two "
            f"years. Write each as its first day, as in {found[0][1]}-07-01. If they are weeks, "
            f"write each as in {found[0][1]}-W{found[0][2]}."
        )


def _known_texts(value: Value) -> list[str]:
    texts = map(value.column.level, value.first_seen)
    return [text for text in texts if not words.means(words.UNKNOWN, text)]


def _first_day(text: str) -> float | None:
    for spelling in _SPELLINGS:
        with suppress(ValueError):
            return seconds_by_clock(datetime.strptime(text, spelling))
    return None
