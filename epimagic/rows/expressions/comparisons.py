"""Comparing a column with a value or another column. A missing value gives a missing answer."""

import operator
from collections.abc import Callable, Sequence
from datetime import datetime
from typing import Any, NamedTuple

import narwhals as nw

from ..._errors import listed, quoted, suggestion
from ...data import vocabulary as words
from ...data.notes import Note
from ..columns import dates
from ..columns.bands import band_codes, band_labels
from ..columns.column import SECONDS_A_DAY, Kind, is_same, level_named
from ..query import joined
from . import dating, values
from .values import Constant, MisuseError, Value

_OPERATORS: dict[str, Callable[[Any, Any], nw.Expr]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}


class Context(NamedTuple):
    notes: list[Note]
    date_order: str | None
    constants: set[str]  # All those of the expression. A level that it names needs no alert.


def compare(
    left: Value | Constant, sign: str, right: Value | Constant, context: Context
) -> nw.Expr:
    if isinstance(left, Constant):
        left, sign, right = right, _MIRRORED.get(sign, sign), left
    if isinstance(left, Constant):
        raise MisuseError("two values are compared. Make one of them a column, without quotes.")
    if isinstance(right, Value):
        return _OPERATORS[sign](*_alike(left, right, sign, context.notes))
    if right.text is None:
        raise MisuseError("nothing equals a missing value. Write “is missing” or “is not missing”.")
    column, is_equality = left.column, sign in ("=", "!=")
    dropped = (*column.missing_codes, *column.declared.missing)
    if is_equality and any(is_same(right.text, x) for x in dropped):
        return _is_among(left, [], sign)
    if column.edges and (found := _with_band(left, sign, right)) is not None:
        return found
    is_dated = right.is_quoted and dates.looks_like_date(right.text)
    if is_dated and not (is_equality and right.text in column.strays):
        return _with_date(left, sign, right.text, context)
    names = column.levels if column.kind is Kind.TEXT and is_equality else column.declared.labels
    is_label = right.is_quoted and right.text in names.values()
    if right.number is not None and not is_label and (column.has_numbers or not is_equality):
        return _with_number(left, sign, right.number, context)
    if column.kind is Kind.DATE:
        raise MisuseError(
            f"{quoted(column.name)} is a date. Compare it with one such as '2024-05-28'."
        )
    return _with_level(left, sign, right.text, context)


def _with_number(value: Value, sign: str, number: float, context: Context) -> nw.Expr:
    column = value.column
    if sign not in ("=", "!=") or column.figures is None:
        return _OPERATORS[sign](values.as_numbers(value, context.notes), column.stored(number))
    if all(words.means(words.UNKNOWN, level) for level in column.strays) and column.strays:
        return _OPERATORS[sign](values.as_numbers(value, context.notes), number)
    _query_strays(value, column.strays, f"{number:.15g}", context)
    # Twenty digits are too many for a float, so such a number is sought by its text.
    same = [x for x, level in column.levels.items() if level == str(number)]
    found = (
        same if abs(number) > 2**53 else [x for x, own in column.figures.items() if own == number]
    )
    return _is_among(value, found, sign)


def _with_date(value: Value, sign: str, text: str, context: Context) -> nw.Expr:
    dated = dating.as_dates(value, context.notes)
    when = read_date(
        text, dated.column.date_order if context.date_order is None else context.date_order
    )
    if when.tzinfo is not None:
        if dated.instants is None:
            raise MisuseError(
                f"{quoted(text)} has a time zone, and {quoted(value.column.name)} has none. Leave "
                "out the zone."
            )
        return _OPERATORS[sign](dated.instants, when.timestamp())
    is_day = ":" not in text and sign not in ("<", ">=")
    if is_day and any(seconds % SECONDS_A_DAY for seconds in dated.seen):
        said = (
            f"{quoted(value.column.name)} holds times of day, and {quoted(text)} is the midnight "
            "that begins that day. For whole days, compare with >= and <."
        )
        context.notes.append(Note(said, alert=True))
    return _OPERATORS[sign](dated.expr, dates.seconds_by_clock(when))


def read_date(text: str, date_order: str | None) -> datetime:
    found = dates.read_dates([text], "", date_order)
    if found.refusal:
        raise MisuseError(dates.ask_for_order(text))
    if text not in found.values:
        raise MisuseError(f"{quoted(text)} is not a date. Write it like '2024-05-28'.")
    return found.values[text]


def _with_band(value: Value, sign: str, wanted: Constant) -> nw.Expr | None:
    """A comparison with a band's label. A cut column keeps its numbers; a split one has none."""
    column = value.column
    labels, is_split = band_labels(column.edges), column.is_split
    if wanted.text in labels:
        codes = value.expr if is_split else band_codes(value.codes, column.edges)
        return _OPERATORS[sign](codes, labels.index(wanted.text))
    if is_split and (wanted.number not in column.edges or sign in ("<=", ">")):
        raise MisuseError(
            f"{quoted(column.name)} is split into {listed(labels)}. Compare it with where a band "
            f"begins, as in {column.name} >= {column.edges[0]:g}."
        )
    return _OPERATORS[sign](value.expr, column.edges.index(wanted.number) + 1) if is_split else None


def _with_level(value: Value, sign: str, text: str, context: Context) -> nw.Expr:
    column, known = value.column, value.known
    # Text that no row holds is likelier a slip than a wish to keep nobody, or everybody.
    if (level := level_named(text, known, column.other_names())) is None:
        if words.is_answer(text) and value.is_yes_no and sign in ("=", "!="):
            return _OPERATORS[sign](values.as_test(value), words.means(words.YES, text))
        if words.means(words.MISSING, text):
            raise MisuseError(
                f"{quoted(text)} counts as missing. Write “is missing” or “is not missing”."
            )
        raise MisuseError(
            f"{quoted(column.name)} is {values.kind_of(column)}. No level is labelled "
            f"{quoted(text)}.{suggestion(text, known)} {value.described()}"
        )
    codes = {code: column.level(code) for code in {*column.levels, *value.seen}}
    if sign in ("=", "!="):
        written = [x for x in known if not x.isdecimal()]
        if all(any(words.means(side, x) for x in written) for side in (words.YES, words.NO)):
            others = [x for x in codes.values() if x != level and not words.are_opposites(x, level)]
            _query_strays(value, others if words.is_answer(level) else [], level, context)
        return _is_among(value, [code for code, own in codes.items() if own == level], sign)
    is_declared = column.declared.is_ordered or column.declared.labels
    if not (ranked := known if is_declared else words.in_order(known)):
        raise MisuseError(f"{value.described()} They have no known order, so use = or in.")
    ranks = value.query.lookup(value.codes, {code: ranked.index(x) for code, x in codes.items()})
    return _OPERATORS[sign](ranks, ranked.index(level))


def _query_strays(value: Value, strays: Sequence[str], wanted: str, context: Context) -> None:
    """An alert for levels of another kind than the rest, which a comparison takes for "not"."""
    unnamed = [x for x in strays if not any(is_same(x, own) for own in context.constants)]
    if unnamed:
        said = (
            f"{quoted(value.column.name)} also holds {listed(sorted(unnamed))}, which counted as "
            f"not {quoted(wanted)}. If that is wrong, correct the data or use the missing option."
        )
        context.notes.append(Note(said, alert=True))


def _is_among(value: Value, codes: Sequence[float], sign: str) -> nw.Expr:
    # With no codes it is false, except where the value is missing.
    found = joined("or", [value.codes == code for code in codes] or [value.codes != value.codes])
    return found if sign == "=" else ~found


def _alike(left: Value, right: Value, sign: str, notes: list[Note]) -> tuple[nw.Expr, nw.Expr]:
    """Two columns on one scale: as dates, as numbers, or by the spelling of their levels."""
    sides = left, right
    if any(side.column.has_dates for side in sides):
        return as_moments(*(dating.as_dates(side, notes) for side in sides))
    if all(side.is_yes_no for side in sides) and any(map(values.labelled_answers, sides)):
        return values.as_quantity(left, notes), values.as_quantity(right, notes)
    are_words = any(side.column.strays and not side.column.refusal for side in sides)
    if not are_words or sign not in ("=", "!="):
        return values.as_numbers(left, notes), values.as_numbers(right, notes)
    spelled = words.spellings([*left.known, *right.known])
    places = {level: n for n, level in enumerate(spelled.values())}
    first, second = (
        side.query.lookup(
            side.codes,
            {x: places[spelled[side.column.level(x)]] for x in {*side.column.levels, *side.seen}},
        )
        for side in sides
    )
    return first, second


def as_moments(one: Value, other: Value) -> tuple[nw.Expr, nw.Expr]:
    """Two dates in UTC if both have a time zone, and otherwise by their clocks."""
    if one.instants is not None and other.instants is not None:
        return one.instants, other.instants
    return one.expr, other.expr
