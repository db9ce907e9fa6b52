"""The text above a block of counts: its title, variable names and column labels."""

import re
from typing import NamedTuple

from ...data import vocabulary as words
from ..cells.figures import FOOTNOTE, SIZE_IN_LABEL
from ..cells.grid import Row, is_total
from ..sheet import Key, label
from . import mending

_NOTE_ON_SIZE = re.compile(rf"(?<=[\d)]){FOOTNOTE}$")
_UNITS = re.compile(r"(?<=\w),? (?:\(?(?:n|no\.?)(?:/n)? ?\(%\)\)?|\(n\)|n/n)$", re.I)
_SHARED_UNITS = re.compile(
    r"(?:n|no\.?|number)(?: of [a-z ]+)?(?:/n|/total(?: no\.?| number)?)? ?\((?:%|percent)\)",
    re.I,
)


class Head(NamedTuple):
    title: str
    row_names: Key
    column_names: Key
    columns: list[Key]


def without_units(text: str) -> str:
    text = _NOTE_ON_SIZE.sub("", text) if "=" in text else text
    return _UNITS.sub("", text) if text[-1:] in ")nN" else text.removesuffix(":")


def read(
    above: list[Row], block: list[list[str]], start: int, is_stratum: bool, leftovers: list[Row]
) -> Head:
    """The title and labels of a block of cells whose counts begin in the column `start`."""
    width, wanted = len(block[0]), mending.columns_to_label(block[:50], start)
    lines: list[list[str]] = []
    titles: list[Row] = []
    names: list[str] = []
    is_closed = False  # A title has been met above the column labels.
    for row in reversed(above):
        cells = row.padded(width)
        filled = sum(map(bool, cells))
        if filled > 1 and cells[0] and all(map(mending.names_statistic, filter(None, cells))):
            continue  # It heads only columns that will be skipped.
        if len(wanted) > 1 and row is not above[0] and _SHARED_UNITS.fullmatch(row.text):
            continue  # It gives the units of every column, under their headings.
        may_have_slid = filled > 1 and start and not row.is_header
        if may_have_slid and lines:
            cells = _under_spans(cells, lines[0], wanted)
        elif may_have_slid:
            cells = _aligned(row.cells, start, width, wanted)
        is_caption = words.mentions(words.PROSE, row.text) and not row.is_header
        is_title = filled == 1 and bool(cells[0]) and width > 1
        if row.is_prose or is_caption or is_title or is_closed:
            titles.insert(0, row)
            is_closed = bool(lines)
        elif any(cells[start:]):
            lines.insert(0, cells[:width])
        else:
            names = cells[:start]
    if lines and titles and above[-1] is titles[-1] and start and not (names or is_stratum):
        # pandas prints the row variable on a line of its own, under the header.
        names = [""] * (start - 1) + [titles[-1].text]
    corner = lines[-1][:start] if lines else [""] * start
    columns, column_name = _column_keys([cells[start:] for cells in lines], width - start)
    if names and label(corner):
        column_name = column_name or label(corner)
    elif not names:
        names = corner if any(corner) or len(lines) < 2 else lines[-2][:start]
        if start and (both := re.fullmatch(r"(.*[\w)]) ?\\ ?(\w[^{}]*)", names[-1])):
            names[-1], column_name = both.groups()
    leftovers += titles[1:-1]
    chosen = titles[:1] + titles[1:][-1:]
    return Head("\n".join(row.text for row in chosen), tuple(names), (column_name,), columns)


def _aligned(cells: list[str], start: int, width: int, wanted: list[int]) -> list[str]:
    """The lowest line of headings over its columns, though its empty corner was left out."""
    blanks = next(j for j, cell in enumerate(cells) if cell)
    missing = min(width - len(cells), start - blanks)
    if missing > 0 and (blanks or len(cells) + start >= width):
        cells = [""] * missing + cells
    return mending.restore_headings(cells + [""] * (width - len(cells)), wanted)


def _under_spans(cells: list[str], lower: list[str], wanted: list[int]) -> list[str]:
    """An upper line of headings, with one over each set of columns if it has no corner."""
    kinds = [SIZE_IN_LABEL.sub("n", lower[j]) for j in wanted]
    starts = [j for j, kind in zip(wanted, kinds, strict=True) if kind == kinds[0]]
    spans = [cell for cell in cells if cell and not mending.names_statistic(cell)]
    if not (cells[0] and len(spans) == len(starts) > 1):
        return cells
    return [spans[starts.index(j)] if j in starts else "" for j in range(len(cells))]


def _column_keys(lines: list[list[str]], width: int) -> tuple[list[Key], str]:
    """Each column's labels, and the name of the variable that spans them all."""
    keys: list[Key] = [(without_units(c),) for c in lines[-1]] if lines else [("",)] * width
    name = ""
    for line in reversed(lines[:-1]):
        upper = list(map(without_units, line))
        lower = [key[0] for key in keys]
        filled = [label(key) for key in keys if any(key)]
        only_sizes = all(SIZE_IN_LABEL.match(text) for text in filled)
        aside = [is_total(x) or (j > 0 and mending.names_statistic(x)) for j, x in enumerate(upper)]
        spanning = {text for j, text in enumerate(upper) if text and not aside[j]}
        if len(set(filled)) < len(filled) and not only_sizes:
            keys = [(outer, *key) for outer, key in zip(_spread(upper, lower), keys, strict=True)]
        elif len(spanning) == 1 and not only_sizes and not _is_wrapped(upper, lower):
            name = label([spanning.pop(), name])
            keys = [
                (*key[:-1], upper[j]) if aside[j] and not any(key) else key
                for j, key in enumerate(keys)
            ]
        else:
            keys = [(label([upper[j], key[0]]), *key[1:]) for j, key in enumerate(keys)]
    return keys, name


def _is_wrapped(upper: list[str], lower: list[str]) -> bool:
    """Whether a lone word above is the start of a label, as in Side / Effects beside None."""
    at = next(i for i, text in enumerate(upper) if text)
    if words.plain(upper[at]) in ("no", "not", "non", "non-"):
        return True
    others = [words.plain(text) for i, text in enumerate(lower) if i != at]
    return not words.is_bare(lower[at]) and set(others) - {"", "total"} == {"none"}


def _spread(upper: list[str], lower: list[str]) -> list[str]:
    """Give every column the spanning label that covers it, wherever that stands in its span."""
    spans = [text for text in upper if text]
    starts = [i for i, text in enumerate(lower) if text == lower[0]]
    if len(spans) > len(starts) > 1:  # A web page's merged cells, beside those of statistics.
        spans = [text for text in spans if not mending.names_statistic(text)]
    has_one_each = len(spans) == len(starts)
    placed = dict(zip(starts, spans, strict=True) if has_one_each else enumerate(upper))
    spread = [""]
    for j in range(len(upper)):
        spread.append(placed.get(j) or spread[-1])
    return spread[1:]
