"""Signs that the rows were not meant as they were counted."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

from .._errors import listed, quoted
from ..data import vocabulary as words
from ..data.notes import Note
from ..reading.cells.figures import as_text
from ..reading.listed import items
from ..reading.request import Request
from .columns.column import Column
from .columns.numbers import read_number
from .expressions.syntax import Expression
from .plan import Plan
from .scope import Scope
from .selection import Selection, Tally
from .steps import Steps

_FEW_VALUES = 10
_CODE = re.compile(r"9*[6-9]|77+|88+")
_NEGATIVE_CODE = re.compile(r"-(?:9*[7-9]|77+|88+)")


class Inspected(NamedTuple):
    """A column that may hold a code for a missing value."""

    column: Column
    numbers: Sequence[float]  # Its distinct numbers, in order.
    known: set[float | None]  # Those that the user has named, and so has seen.
    is_sure: bool  # Whether a doubt is worth an alert.


def numbers_among(column: Column, codes: Iterable[float]) -> list[float]:
    """The numbers that these distinct codes stand for, in order."""
    if not column.has_numbers:
        return []
    figures = column.figures
    return sorted(codes if figures is None else {figures[x] for x in codes if x in figures})


def codes_apart(numbers: Sequence[float]) -> list[str]:
    """Numbers such as 9 or 99 that lie far beyond the others, which are given in order."""
    high = list(takewhile(lambda x: _CODE.fullmatch(as_text(x)), reversed(numbers)))[::-1]
    low = list(takewhile(lambda x: _NEGATIVE_CODE.fullmatch(as_text(x)), numbers))
    rest = numbers[len(low) :]
    found = low if rest[1:] and rest[0] >= 0 else []
    for n in range(len(high), 0, -1):
        others, codes = rest[:-n], rest[-n:]
        widest = max((b - a for a, b in pairwise(others)), default=0)
        if widest and codes[-1] >= 9 and codes[0] - others[-1] > 3 * max(1, widest):
            return [str(as_text(x)) for x in (*found, *codes)]
    return [str(as_text(x)) for x in found]


def on_codes(selections: Sequence[Selection], plan: Plan, request: Request) -> Iterator[Note]:
    """Hints on the columns that were used. A code that any option names is known to the user."""
    scope = selections[0].scope
    picks = (request.exposed, request.unexposed, request.event, request.order)
    picked = {read_number(item) for pick in picks for item in items(pick)}
    counted = {x.name: x.codes for own in selections for x in own.variables if x.codes is not None}
    stages = scope.rows.stages
    filtered = {name for steps in stages if steps.where for name in steps.where.columns}
    inspected = [
        Inspected(
            value.column,
            numbers_among(value.column, counted.get(name) or value.seen),
            known=picked | compared_with(name, scope, plan.expressions),
            is_sure=not (value.column.declared.labels or name in filtered),
        )
        for name, value in scope.typed.items()
        if not any(name in x.columns for x in (*plan.tallied, plan.pair, plan.matched) if x)
    ]
    yield from on_codes_in(inspected, scope)


def compared_with(name: str, scope: Scope, others: Iterable[Expression] = ()) -> set[float | None]:
    """The numbers that a column is compared with, in these expressions or in any step."""
    own = [
        x for steps in scope.rows.stages for x in (steps.where, *dict(steps.definitions).values())
    ]
    nodes = (node for x in (*own, *others) if x for node in x.tree.walk())
    pairs = (node.parts for node in nodes if any(part.text == name for part in node.parts))
    return {read_number(part.text) for parts in pairs for part in parts if part.kind != "column"}


def on_codes_in(inspected: Sequence[Inspected], scope: Scope) -> Iterator[Note]:
    """Hints on codes that were not called missing, and on real values that were."""
    yield from _on_codes_apart(inspected, scope.rows.stages)
    coded = [x.column for x in inspected if len(x.numbers) < _FEW_VALUES and x.column.missing_codes]
    for own in inspected:
        yield from _on_values_lost(own, coded, scope.rows.stages)


def _on_codes_apart(inspected: Sequence[Inspected], stages: Sequence[Steps]) -> Iterator[Note]:
    """One hint for all the columns that share a code and a mend."""
    columns: dict[tuple[tuple[str, ...], bool, bool], list[str]] = {}
    for column, numbers, known, is_sure in inspected:
        if found := tuple(x for x in codes_apart(numbers) if read_number(x) not in known):
            is_spared = any(column.name in steps.spared for steps in stages)
            is_alert = is_sure and not (is_spared and len(found[-1]) < 3)
            columns.setdefault((found, is_spared, is_alert), []).append(column.name)
    for (codes, is_spared, is_alert), names in columns.items():
        is_real_elsewhere = any(
            code in map(as_text, own.numbers) and code not in codes_apart(own.numbers)
            for own in inspected
            for code in codes
        )
        flag = _for_columns(names, codes) if is_spared or is_real_elsewhere else ",".join(codes)
        yield Note(
            f"In {listed(names, 30)}, {' and '.join(codes)} {'stand' if codes[1:] else 'stands'} "
            f"apart from the other values. If that means missing, add --missing {flag}.",
            is_alert,
        )


def _for_columns(names: Iterable[str], codes: Sequence[str]) -> str:
    """The value of the missing option that gives these codes to these columns alone."""
    value = ",".join(f"{name}={','.join(codes)}" for name in names)
    return f'"{value}"' if " " in value else value


def _on_values_lost(
    own: Inspected, coded: Sequence[Column], stages: Sequence[Steps]
) -> Iterator[Note]:
    """`coded` are the columns in which a code plainly is one."""
    name, numbers = own.column.name, own.numbers
    if len(numbers) < _FEW_VALUES or any(name in steps.missing for steps in stages):
        return
    for code in dict.fromkeys(code for steps in stages for code in steps.codes(name)):
        if (number := read_number(code)) is not None and numbers[0] < number < numbers[-1]:
            meant = [x.name for x in coded if code in x.missing_codes] or ["COLUMN"]
            yield Note(
                f"Any {code} counts as missing in {quoted(name)} too, which has values on both "
                f"sides of it. To name the columns, write --missing {_for_columns(meant, [code])}.",
                alert=any(read_number(x) == number for x in own.column.missing_codes),
            )


def on_unnamed_counts(others: Sequence[str], tallies: list[Tally], cells: int) -> Iterator[Note]:
    named = [name for name in others if words.means(words.FREQUENCY, name)]
    if not named and len(tallies) == cells and all(tally.rows == 1 for tally in tallies):
        named = [name for name in others if words.means(words.COUNT, name)] or list(others[-1:])
    if named:
        yield Note(
            f"Each row was counted as one person. If the column {quoted(named[0])} says how many "
            "people a row stands for, name it with the count option.",
            True,
        )


def on_totals_counted(selection: Selection) -> Iterator[Note]:
    for variable, found in zip(
        selection.variables, zip(*(x.levels for x in selection.tallies), strict=True), strict=True
    ):
        if len(levels := set(found)) > 2 and (
            totals := [x for x in levels if not x[-1:].isdecimal() and words.means(words.TOTAL, x)]
        ):
            yield Note(
                f"{listed(totals)} was counted as a level of {quoted(variable.name)}. If those "
                f"rows are totals, add --where \"{variable.name} != '{totals[0]}'\".",
                alert=True,
            )


def on_merged_tables(tallies: Sequence[Tally]) -> Iterator[Note]:
    """Where each row is a whole 2×2 table, two with one label may be two studies."""
    if merged := sorted(", ".join(tally.levels) for tally in tallies if tally.rows > 1):
        yield Note(
            f"Several rows are labelled {listed(merged)}, and their counts were added together. If "
            "they are separate studies, name a column that tells them apart.",
            alert=True,
        )


def on_summed_tables(rows: int) -> Iterator[Note]:
    if rows > 1:
        yield Note(
            f"Each of {rows:,} rows is a whole table, and their counts were added together. If "
            f"they "
            "are separate studies or strata, use stratified.",
            alert=True,
        )
