"""Changes to a reading that are too bold to make on looks alone."""

from dataclasses import replace

from ...data import vocabulary as words
from ..cells.figures import swapped
from ..cells.grid import is_total
from ..sheet import Sheet, label
from .labels import with_first_column_as_labels


def _first_column_as_labels(sheet: Sheet) -> Sheet:
    """Not where the rows have labels already, nor where it would leave only events and sizes."""
    others = sheet.headings[1:]
    is_possible = sum(not is_total(name) for name in others) > 1 and not all(map(any, sheet.rows))
    keys = [key for key, row in zip(sheet.rows, sheet.cells, strict=True) if row[0].text]
    has_own_total = any(is_total(label(key)) for key in keys)
    return with_first_column_as_labels(sheet) if is_possible and not has_own_total else sheet


def _counts_in_brackets(sheet: Sheet) -> Sheet:
    return sheet.with_figures(swapped)


def _shares_after_counts(sheet: Sheet) -> Sheet:
    """Every second column as the percentage of the one before it."""
    names = [key[-1] for key in sheet.columns[1::2] if key[-1]]
    is_named = not all(words.mentions(words.SHARE, name) for name in names)
    if len(sheet.columns) % 2 or len(sheet.columns) < 4 or is_named:
        return sheet
    cells = [
        [
            count._replace(figure=count.figure and count.figure._replace(percent=share.value))
            for count, share in zip(row[::2], row[1::2], strict=True)
        ]
        for row in sheet.cells
    ]
    return replace(sheet, cells=cells, columns=sheet.columns[::2])


def _bare_column_as_sizes(sheet: Sheet) -> Sheet:
    """Of two columns, the one with no percentages as the size of each group."""
    has_shares = [
        {e.figure.percent is not None for e in column if e.figure and e.figure.looks_like_count}
        for column in sheet.transposed().cells
    ]
    if len(has_shares) != 2 or {False} not in has_shares or {True} not in has_shares:
        return sheet
    columns = list(sheet.columns)
    columns[has_shares.index({False})] = ("Total",)
    return replace(sheet, columns=columns)


def _bare_row_as_sizes(sheet: Sheet) -> Sheet:
    return _bare_column_as_sizes(sheet.transposed()).transposed()


CHANGES = (
    _first_column_as_labels,
    _counts_in_brackets,
    _shares_after_counts,
    _bare_column_as_sizes,
    _bare_row_as_sizes,
)
