"""Codes for a missing value that were not declared, and real values that were."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, takewhile

from ..._errors import listed, quoted
from ...data import vocabulary as words
from ...data.notes import Note
from ...reading.cells.figures import as_text
from ..columns.column import Column, Kind
from ..columns.numbers import read_number
from ..scope import Scope
from ..steps import Steps
from .inspected import Inspected

_FEW_VALUES = 10
_CODE = re.compile(r"9*[6-9]|77+|88+")
_NEGATIVE_CODE = re.compile(r"-(?:9*[7-9]|77+|88+)")
_DASH = re.compile("[-–—−]+")
_PLUS = words.Meaning(r"[1-4]? ?[+±][-+/]*")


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


def on_codes_apart(inspected: Sequence[Inspected], scope: Scope) -> Iterator[Note]:
    """One hint for all the columns that share a code and a mend."""
    columns: dict[tuple[tuple[str, ...], bool, bool], list[str]] = {}
    for own in inspected:
        column = own.column
        if found := tuple(x for x in codes_apart(own.numbers) if read_number(x) not in own.known):
            is_spared = any(column.name in steps.spared for steps in scope.rows.stages)
            is_alert = own.is_sure and not (is_spared and len(found[-1]) < 3)
            columns.setdefault((found, is_spared, is_alert), []).append(column.name)
    for (codes, is_spared, is_alert), names in columns.items():
        is_real_elsewhere = any(
            code in map(as_text, own.numbers) and code not in codes_apart(own.numbers)
            for own in inspected
            for code in codes
        )
        flag = for_columns(names, codes) if is_spared or is_real_elsewhere else ",".join(codes)
        yield Note(
            f"In {listed(names, 30)}, {' and '.join(codes)} {'stand' if codes[1:] else 'stands'} "
            f"apart from the other values. If that means missing, add --missing {flag}.",
            is_alert,
        )


def for_columns(names: Iterable[str], codes: Sequence[str]) -> str:
    """The value of the missing option that gives these codes to these columns alone."""
    value = ",".join(f"{name}={','.join(codes)}" for name in names)
    return f'"{value}"' if " " in value else value


def on_values_lost(inspected: Sequence[Inspected], scope: Scope) -> Iterator[Note]:
    """A code that was called missing in every column, and is a real value of one."""
    coded = [x.column for x in inspected if len(x.numbers) < _FEW_VALUES and x.column.missing_codes]
    for own in inspected:
        yield from _on_values_lost(own, coded, scope.rows.stages)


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
                f"sides of it. To name the columns, write --missing {for_columns(meant, [code])}.",
                alert=any(read_number(x) == number for x in own.column.missing_codes),
            )


def on_dashes(inspected: Sequence[Inspected], scope: Scope) -> Iterator[Note]:
    """A dash among words, such as a third sex. Beside a plus, it is a result."""
    columns: dict[str, list[str]] = {}
    for own in inspected:
        column = own.column
        if column.kind is not Kind.CATEGORY or column.figures is None or own.is_recoded:
            continue
        levels = [column.level(code) for code in own.found.codes]
        dashes = [level for level in levels if _DASH.fullmatch(level)]
        has_plus = any(words.means(_PLUS, level) for level in column.levels.values())
        # Among many numbers, any word is pointed out where they are used as numbers.
        if len(levels) - len(dashes) >= 2 and not has_plus and len(column.figures) <= _FEW_VALUES:
            for dash in dashes:
                columns.setdefault(dash, []).append(column.name)
    for dash, names in columns.items():
        yield Note(
            f"In {listed(names, 30)}, {quoted(dash)} was read as a level of its own. If it means "
            f"missing, add --missing {for_columns(names, [dash])}.",
            alert=True,
        )
