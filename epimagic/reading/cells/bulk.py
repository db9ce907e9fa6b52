"""Text of many lines: quick refusals, and strata so regular that a sample speaks for them all."""

import re
from collections.abc import Iterator
from itertools import groupby, islice
from typing import NamedTuple

from ..._errors import TooLargeError
from .. import limits
from ..request import NAME_THE_COLUMNS, Layout
from .grid import is_total

MANY_LINES = 400
_SAMPLE = 6  # Strata.
_SAMPLE_LINES = 40
_COUNTS = re.compile(r"(|.*?[ \t,;|])(\d{1,9})(?: *[\t,;|] *| +)(\d{1,9})[ \t|]*")
_TWO_NUMBERS = re.compile(r"[\d)%][ \t,;|]+\d[\d.%() ]*[ \t|]*$")
_FIELD = re.compile(r"[ |]*([^ \t,;|]*)")


class Repeats(NamedTuple):
    """Strata of two rows and two counts, with everything else in their text the same."""

    sample: str
    names: list[str]
    counts: list[tuple[tuple[int, int], tuple[int, int]]]


def check_size(lines: list[str], layout: Layout) -> None:
    """Refuse what no table of this layout can be, before the work of reading it."""
    if layout is not Layout.STRATA:
        if (size := sum(map(bool, lines))) > limits.most_rows(layout):
            raise TooLargeError(
                f"There are {size:,} lines, and the limit is {limits.most_rows(layout):,} for this "
                f"analysis. {NAME_THE_COLUMNS}"
            )
    elif len(lines) > limits.MOST_STRATA:
        has_totals = any(is_total(line.strip()) for line in lines[-8:])
        limits.check_levels(_least_strata(lines) - has_totals, "strata", strata=True)


def _least_strata(lines: list[str]) -> int:
    """How many blocks there are; or, in one block, how many labels begin its rows."""
    if _blocks(lines[:MANY_LINES]) > 1:
        return _blocks(lines)
    firsts = [_first_field(line) for line in lines[1:] if line]
    names = [x for x in set(firsts) if x and (x[-1].isdecimal() or not is_total(x))]
    if len(names) < len(firsts):
        return len(names)
    limits.check(len(names), 4 * limits.MOST_STRATA, "rows", NAME_THE_COLUMNS)  # They are numbered.
    return 0


def _blocks(lines: list[str]) -> int:
    ends = (_TWO_NUMBERS.search(line[-24:]) is not None for line in lines)
    return sum(has_counts and len(list(run)) > 1 for has_counts, run in groupby(ends))


def _first_field(line: str) -> str:
    found = _FIELD.match(line)
    return found[1] if found else ""


def samples(lines: list[str], layout: Layout) -> Iterator[list[int]]:
    """Which lines make small tables out of one long one. If it is sound, so is one of them."""
    if layout is Layout.GRID:
        yield [*range(_SAMPLE_LINES), *range(_SAMPLE_LINES, len(lines), len(lines) // 10)]
        return
    for size in range(_SAMPLE_LINES, 2 * _SAMPLE_LINES):
        yield list(range(size))
    # In long form, a stratum's rows may lie far apart.
    for field in range(4):
        before = rf"[ \t|]*(?:[^ \t,;|]+[ \t,;|]+){{{field}}}"
        names = {m[1] for line in lines[1:5] if (m := re.match(rf"{before}([^ \t,;|]+)", line))}
        pattern = re.compile(rf"{before}(?:{'|'.join(map(re.escape, names))})[ \t,;|]")
        found = list(
            islice((i for i, x in enumerate(lines) if i and pattern.match(x)), _SAMPLE_LINES)
        )
        if len(found) < _SAMPLE_LINES:
            yield [0, *found]


def repeats(lines: list[str]) -> Repeats | None:
    matches = list(map(_COUNTS.fullmatch, lines))
    # Within a header, "Group 1 2" would be counts; the sample's reading shows any such slip.
    at = [i for i, match in enumerate(matches) if match]
    rows = [match for match in matches if match]
    if len(rows) < 4 * _SAMPLE or len(rows) % 2 or any(map(str.strip, lines[at[-1] + 1 :])):
        return None
    if any(second != first + 1 for first, second in zip(at[::2], at[1::2], strict=True)):
        return None
    gaps = [lines[before + 1 : first] for before, first in zip(at[1::2], at[2::2], strict=False)]
    labels = [row[1] for row in rows]
    names = _from_headings(gaps, labels) if any(map(any, gaps[:1])) else _from_labels(gaps, labels)
    if names is None:
        return None
    pairs = [(int(row[2]), int(row[3])) for row in rows]
    return Repeats(
        "\n".join(lines[: at[2 * _SAMPLE - 1] + 1]),
        names,
        list(zip(pairs[::2], pairs[1::2], strict=True)),
    )


def _from_headings(gaps: list[list[str]], labels: list[str]) -> list[str] | None:
    """The heading of each block after the first, where only one line between blocks varies."""
    if len(set(map(len, gaps))) > 1 or not _alternate(labels):
        return None
    varying = [column for column in zip(*gaps, strict=True) if len(set(column)) > 1]
    if len(varying) != 1:
        return None if varying else [""] * len(gaps)
    return [" ".join(line.split()) for line in varying[0]]


def _from_labels(gaps: list[list[str]], labels: list[str]) -> list[str] | None:
    """The first label of each pair of rows after the first, or blanks if there is only one."""
    if any(map(any, gaps)):
        return None
    if _alternate(labels):
        return [""] * len(gaps)
    parts = [
        re.split(r" *[\t,;|] *| +(?=\S+$)", label.strip(" \t,;|"), maxsplit=1) for label in labels
    ]
    if any(len(part) != 2 for part in parts) or not _alternate([part[1] for part in parts]):
        return None
    names = [part[0].strip() for part in parts]
    return names[2::2] if names[::2] == names[1::2] else None


def _alternate(labels: list[str]) -> bool:
    return all(len({label.strip() for label in labels[i::2]}) == 1 for i in (0, 1))
