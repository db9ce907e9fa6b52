"""Strata as blocks, as a column or side by side: split into sheets, then stacked."""

import re
from collections import defaultdict
from dataclasses import replace
from itertools import product

import numpy as np

from ..._errors import TableError, listed, quoted
from ...data import vocabulary as words
from ...data.counts import Axis, Counts
from .. import limits
from ..candidates.labels import split_in_words
from ..sheet import Sheet, label
from .folding import fold, group_columns, row_is_stratum
from .ledger import Ledger

_MAYBE_TOTAL = words.ANY_TOTAL | words.Meaning("both")
_MARGIN = _MAYBE_TOTAL | words.ANY_SIZE


def split(sheets: list[Sheet], by: str | None, ledger: Ledger) -> tuple[list[Sheet], str]:
    """One sheet for each stratum, titled with its label, and the stratifying variable's name."""
    parts, name = _parts(sheets, by, ledger)
    if by is not None and words.plain(by) != words.plain(name):
        raise TableError(
            f"No column of strata is named {quoted(by)}. Check the name, or leave out the by "
            "option."
        )
    strata = [part for part in parts if not _is_grand_total(part)]
    if strata and len(strata) < len(parts):
        ledger.note("The totals over all strata were skipped.")
    return strata or parts, name


def _parts(sheets: list[Sheet], by: str | None, ledger: Ledger) -> tuple[list[Sheet], str]:
    if len(sheets) > 1:
        titled = [_titled_block(sheet, sheets) for sheet in sheets]
        named = [re.fullmatch(r"(?:, , ?|-> )?(?:(\w+) ?= ?|= )(.+)", s.title) for s in titled]
        if len(found := list(filter(None, named))) < len(titled):
            return titled, ""
        name = found[0][1] or ""
        return [replace(s, title=m[2]) for s, m in zip(titled, found, strict=True)], name
    sheet = group_columns(sheets[0], ledger)
    # “Stein 1953” is one label if its row holds both groups.
    if len(sheet.rows) >= 4 and not (len(sheet.columns) > 2 and row_is_stratum(sheet)):
        sheet = split_in_words(sheet, 2)
    if row_is_stratum(sheet):
        while len(sheet.rows[0]) > 1 and len({key[:-1] for key in sheet.rows}) == len(sheet.rows):
            is_numbered = all(key[0].isdecimal() for key in sheet.rows)
            sheet = sheet.without_row_level(0 if is_numbered else len(sheet.rows[0]) - 1)
        return [fold(sheet, i) for i in range(len(sheet.rows))], label(sheet.row_names)
    if len(sheet.columns[0]) > 1:
        parts = _by_outer_label(sheet.transposed())
        return [part.transposed() for part in parts], label(sheet.column_names)
    if _has_strata_in_columns(sheet):
        return _by_column(sheet), label(sheet.column_names)
    if len(sheet.rows[0]) > 1:
        return _by_outer_label(sheet := _stratum_outermost(sheet, by)), sheet.row_names[0]
    if len(sheet.rows) % 2 == 0 and len(set(sheet.rows)) <= 2:
        pairs = range(0, len(sheet.rows), 2)
        return [replace(sheet.with_rows([i, i + 1]), title="") for i in pairs], ""
    return [replace(sheet, title="")], ""


def _has_strata_in_columns(sheet: Sheet) -> bool:
    """Whether four rows are the cells of a 2×2 table, beside too many columns to be outcomes."""
    levels = [dict.fromkeys(level) for level in zip(*sheet.rows, strict=True)]
    is_crossed = list(map(len, levels)) == [2, 2] and sheet.rows == list(product(*levels))
    named = [x for x in sheet.headings if x and not words.means(_MARGIN, x)]
    return is_crossed and len(named) > 2


def _by_column(sheet: Sheet) -> list[Sheet]:
    groups, outcomes = [key[:1] for key in sheet.rows[::2]], [key[1:] for key in sheet.rows[:2]]
    names = sheet.row_names
    return [
        Sheet([cells[:2], cells[2:]], groups, outcomes, names[:1], names[1:], title)
        for title, cells in zip(sheet.headings, sheet.transposed().cells, strict=True)
    ]


def _titled_block(sheet: Sheet, blocks: list[Sheet]) -> Sheet:
    """A block's label is the line above it, or else the corner of its header."""
    title, corner = sheet.title.rpartition("\n")[2], label(sheet.row_names)
    corners_differ = label(blocks[0].row_names) != label(blocks[1].row_names)
    if corners_differ and (not title or not blocks[1].title):
        return replace(sheet, title=corner, row_names=())
    is_heading = corner == blocks[0].title.rpartition("\n")[2]
    return replace(sheet, title=title.rstrip(":"), row_names=() if is_heading else sheet.row_names)


def _stratum_outermost(sheet: Sheet, by: str | None) -> Sheet:
    """Of two label columns the first is the stratum, unless only the first can be the groups."""
    if len(sheet.rows[0]) != 2:
        return sheet
    outer, inner = (
        {key[i] for key in sheet.rows if not words.means(words.TOTAL, key[i]) and key[i]}
        for i in (0, 1)
    )

    def says_group(level: int, levels: set[str]) -> bool:
        is_named = words.means(words.GROUP_NAME, sheet.row_names[level])
        return is_named or words.any_mentions(words.GROUP, levels)

    is_inner = len(sheet.rows) >= 2 * len(inner) > 4 or (
        says_group(0, outer) and not says_group(1, inner)
    )
    is_inner = is_inner and len(outer) == 2
    if by is not None:
        is_inner = words.plain(by) == words.plain(sheet.row_names[1])
    if not is_inner:
        return sheet
    return replace(sheet, rows=[key[::-1] for key in sheet.rows], row_names=sheet.row_names[::-1])


def _by_outer_label(sheet: Sheet) -> list[Sheet]:
    members = defaultdict(list)
    outer = [label(key[:-1]) for key in sheet.rows]
    spelled = words.spellings(outer)
    for i, name in enumerate(outer):
        members[spelled[name]].append(i)
    parts, names = [], sheet.row_names[1:][-1:]
    for part in map(sheet.with_rows, members.values()):
        rows = [key[-1:] for key in part.rows]
        parts.append(replace(part, title=label(part.rows[0][:-1]), rows=rows, row_names=names))
    return parts


def _is_grand_total(sheet: Sheet) -> bool:
    """Whether this is one line of totals, not a whole table."""
    first = sheet.cells[0][0]
    if not first.text and words.means(words.MAYBE_TOTAL, sheet.title):
        return True  # A forest plot totals only the sizes.
    is_line = 1 in (len(sheet.rows), len(sheet.columns)) and not first.size
    is_blank = not sheet.title and len(sheet.rows) == 1 and not any(sheet.rows[0])
    return is_line and (words.means(words.TOTAL, sheet.title) or (is_blank and any(sheet.headings)))


def stacked(tables: list[Counts], name: str, ledger: Ledger) -> Counts:
    """The strata as one table, less any that is the total of the others."""
    limits.check_levels(len(tables), "strata", strata=True)
    tables = [_aligned(table, tables[0]) for table in tables]
    for table in [t for t in tables if len(tables) > 1 and words.means(_MAYBE_TOTAL, t.title)][:5]:
        others = [other for other in tables if other is not table]
        summed = sum(other.array() for other in others).tolist()  # type: ignore[union-attr]
        adds_up = np.allclose(summed, table.array().tolist(), rtol=1e-13, atol=0)
        if adds_up or words.means(words.TOTAL, table.title):
            tables = others
            verdict = "" if adds_up else f" It is wrong: they add up to {summed}."
            text = f"{quoted(table.title)} was read as the total of the strata, not as one of them."
            ledger.note(text + verdict, alert=not adds_up)
    strata = Axis(tuple(table.title for table in tables), name)
    return Counts(tuple(table.counts for table in tables), (strata, *tables[0].axes))


def _aligned(table: Counts, model: Counts) -> Counts:
    """Put a stratum's rows and columns in the order of the first stratum, by their labels."""
    if table.axes == model.axes:
        return table

    def names(axis: Axis) -> list[str]:
        return [words.plain(level) for level in axis.levels]

    rows, columns = (set(names(axis)) for axis in table.axes)
    wanted_rows, wanted_columns = (set(names(axis)) for axis in model.axes)
    if rows != wanted_rows and (rows, columns) == (wanted_columns, wanted_rows):
        table = table.transposed()
    for index, wanted in enumerate(model.axes):
        found = names(table.axes[index])
        if found != names(wanted) and found[::-1] == names(wanted):
            table = table.reversed(index)
        elif found != names(wanted) and any(found):
            raise TableError(
                f"The stratum {quoted(table.title or 'with no label')} has "
                f"{listed(table.axes[index].levels)} where the first has "
                f"{listed(wanted.levels)}. Use the same labels in every stratum."
            )
    return table
