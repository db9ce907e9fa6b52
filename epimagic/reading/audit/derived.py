"""Rows and columns that were worked out from the counts: checked if possible, then skipped."""

from itertools import accumulate

from ... import _progress as progress
from ..._errors import quoted
from ...data import vocabulary as words
from ..candidates.labels import without_count_level
from ..cells.figures import Figure, as_decimal, point_as_decimal
from ..cells.grid import is_total
from ..request import Layout
from ..sheet import Entry, Sheet, innermost, label
from .ledger import Ledger
from .timed import time_columns

_SIZE_OR_RATE = words.PER | words.Meaning("^{size}$")
_MOST_CELLS = 600  # Among more counts, any figure fits something.
_UNITS = (1, 100, 1000, 10_000, 100_000)


def without_derived(sheet: Sheet, layout: Layout, ledger: Ledger) -> Sheet:
    """The sheet less its rows and columns of shares, ratios and tests."""
    for kind in ("row", "column"):
        indices = range(len(sheet.rows))
        tracked = progress.tracked(indices, "Checking")
        suspects = {i for i in tracked if _is_suspect(sheet, i, layout)}
        counted = [i for i in indices if i not in suspects]
        derived = {i for i in suspects if _is_derived(sheet, i, counted, layout)}
        if kind == "column" and layout is not Layout.RATES:
            derived |= _trailing_statistics(sheet, counted, derived, layout, ledger)
        if 0 < len(derived) < len(sheet.rows):
            for i in sorted(derived):
                _account_for(sheet, i, counted, kind, layout, ledger)
            sheet = sheet.with_rows(i for i in indices if i not in derived)
        sheet = without_count_level(sheet).transposed()
    return sheet


def _trailing_statistics(
    sheet: Sheet, counted: list[int], derived: set[int], layout: Layout, ledger: Ledger
) -> set[int]:
    """After two whole columns of counts, columns of decimals are statistics under any name."""
    if len(counted) < 2:
        return set()
    rest = [i for i in range(counted[-1] + 1, len(sheet.rows)) if i not in derived]
    for i in rest:
        figures = [entry.figure for entry in sheet.cells[i] if entry.figure]
        if len(figures) < len(sheet.columns):  # A test's 5.389 stands on one row only.
            figures = list(map(point_as_decimal, figures))
        has_count = any(f.looks_like_count and f.value > 1 for f in figures)
        if has_count or all(f.is_whole for f in figures):
            return set()
    if rest and counted[-1] == len(sheet.rows) - 2:
        first = next(entry for entry in sheet.cells[rest[0]] if entry.text)
        text = f"The last column, with {quoted(first.text)}, holds no counts and was skipped."
        ledger.note(text, alert=layout is Layout.GRID)
    return set(rest)


def _is_suspect(sheet: Sheet, index: int, layout: Layout) -> bool:
    """A quick screen: most rows are plain counts under a label that is no statistic's."""
    name, entries = innermost(sheet.rows[index]), sheet.cells[index]
    if any(entry.percent is not None for entry in entries):
        return False
    if words.is_derived(name) or words.mentions(words.DF, name):
        return True
    if layout is Layout.RATES and words.mentions(_SIZE_OR_RATE, name):
        return True
    figures = [entry.figure for entry in entries if entry.figure]
    odd = sum(not f.looks_like_count or f.mark == "." for f in figures)
    return 2 * odd >= len(figures) > 0 or _is_running_sum(sheet, index, layout)


def _is_derived(sheet: Sheet, index: int, counted: list[int], layout: Layout) -> bool:
    """Whether a suspect row is derived, by its label, its figures, or both."""
    name, entries = innermost(sheet.rows[index]), [e for e in sheet.cells[index] if e.text]
    if layout is Layout.RATES and len(sheet.rows) == 2 and words.mentions(words.EXPECTED, name):
        return False  # It stands where person-time would, as for an SMR.
    if _is_named_as_derived(sheet, index, counted, layout):
        return True
    if _is_running_sum(sheet, index, layout):
        return True
    figures = [e.figure for e in entries if e.figure and e.figure.kind != "unusable"]
    numbers = [f for f in figures if f.kind == "number"]
    if len(numbers) < len(figures) and all(f.places or f.value <= 1 for f in numbers):
        return True
    are_whole, have_places = all(f.is_whole for f in figures), all(f.places for f in figures)
    if words.mentions(words.DERIVED, name) and not words.mentions(words.TIME, name):
        if entries and are_whole and words.mentions(words.GRADED, name):
            return False  # "High risk" is a group.
        large = sum(f.is_whole and f.value > 1 and not f.mark for f in numbers)
        return (
            not entries
            or sum(not f.is_whole or f.mark == "." for f in figures) > large
            or (bool(counted) and have_places)
            or (index > 1 and words.plain(name) == "p" and not large)
            or (len(counted) > 1 and index > counted[1] and _all_fit(sheet, index, counted))
        )
    decimals = sum(not f.looks_like_count or f.mark == "." for f in figures)
    if index > 1 and not are_whole and all(f.value <= 1 for f in numbers) and decimals:
        return not (layout is Layout.RATES and words.mentions(words.TIME, name))
    if layout is Layout.RATES or not decimals or not counted or index < counted[0]:
        return False
    is_unlabelled = not name and any(map(label, sheet.rows)) and 2 * decimals > len(figures)
    is_sparse = index > 1 and len(entries) < len(sheet.columns) and decimals == len(figures)
    fits = have_places and _all_fit(sheet, index, counted)
    return is_unlabelled or (is_sparse and not are_whole) or fits


def _is_named_as_derived(sheet: Sheet, index: int, counted: list[int], layout: Layout) -> bool:
    """Whether a row's label alone shows that it holds no counts that the analysis needs."""
    name = innermost(sheet.rows[index])
    if words.mentions(words.SHARE, name) and not any(map(str.isdigit, name)):
        return True  # "Dead %" is derived, but "Ethanol 5%" is a group.
    if words.mentions(words.EXPECTED, name) and (layout is Layout.LIST or len(counted) > 1):
        return True
    if layout is Layout.RATES and words.means(words.SIZE, name):
        return len(sheet.rows) > 2 and time_columns(sheet.rows) != [index]
    is_rate = layout is Layout.RATES and words.mentions(words.RATE, name)
    return is_rate or (index > 1 and words.mentions(words.DF, name))


def _all_fit(sheet: Sheet, index: int, counted: list[int]) -> bool:
    fits = [fits for _, fits in _fitting(sheet, index, counted)]
    return len(fits) > 1 and all(fits)


def _account_for(
    sheet: Sheet, index: int, counted: list[int], kind: str, layout: Layout, ledger: Ledger
) -> None:
    name, entries = innermost(sheet.rows[index]), [e for e in sheet.cells[index] if e.text]
    which = f"The {kind} {quoted(name)}" if name else f"The {kind} of {quoted(entries[0].text)}"
    if layout is Layout.LIST and words.mentions(words.EXPECTED, name):
        ledger.alert(f"{which} was skipped. Only the expected option sets the shares.")
        return
    fits = _fitting(sheet, index, counted) if layout is not Layout.STRATA else []
    misfits = [entry for entry, is_fit in fits if not is_fit]
    is_share = words.mentions(words.SHARE, name) or all("%" in entry.text for entry in entries)
    if kind == "row" and name and entries and not words.is_derived(name):
        ledger.alert(f"{which} in {entries[0].place} holds no counts, and was skipped.")
    elif is_share and 0 < 2 * len(misfits) <= len(fits):  # If none fits, it is of something else.
        ledger.alert(
            f"The percentage {quoted(misfits[0].text)} in {misfits[0].place} fits no total. "
            "Check it and its count."
        )
    else:
        if is_share and not misfits:
            ledger.proofs += len(fits)
            ledger.shares_of_columns += kind == "column" and _is_of_its_column(sheet, index)
        ledger.skipped.append(name)


def _is_of_its_column(sheet: Sheet, index: int) -> bool:
    """Whether percentages make 100 along their own line, apart from its total."""
    cells = zip(sheet.columns, sheet.cells[index], strict=True)
    shares = [e.figure.value for key, e in cells if e.figure and not is_total(innermost(key))]
    return abs(sum(shares) - 100) <= 1


def _fitting(sheet: Sheet, index: int, counted: list[int]) -> list[tuple[Entry, bool]]:
    """Each figure in one row, and whether it is a share of a count in the rows `counted`.

    A figure may belong to any count in the row above it, or to any in its own column.
    """
    if not counted or len(counted) * len(sheet.columns) > _MOST_CELLS:
        return []
    grid = [[_count(entry) for entry in sheet.cells[i]] for i in counted]
    above = max(0, sum(i < index for i in counted) - 1)
    of_above = [x for j in range(len(sheet.columns)) for x in _shares(grid, above, j)]
    found = []
    for j, entry in enumerate(sheet.cells[index]):
        if entry.figure and entry.figure.kind in ("number", "percent"):
            shares = of_above + [x for i in range(len(grid)) for x in _shares(grid, i, j)]
            found.append((entry, _is_among(as_decimal(entry.figure), shares)))
    return found


def _count(entry: Entry) -> float:
    return entry.figure.value if entry.figure and entry.figure.is_whole else 0


def _shares(grid: list[list[float]], i: int, j: int) -> list[float]:
    """A count over each total that it could have. Sums are halved in case they hold totals."""
    row, column = grid[i], [line[j] for line in grid]
    whole = sum(map(sum, grid))
    sums = (sum(row), sum(column), whole, whole / 2)
    totals = {*row, *column, *sums, *(x / 2 for x in sums), max(map(max, grid))}
    shares = [row[j] / total for total in totals if total >= row[j] and total]
    running = list(accumulate(row))[j]
    return shares + [running / total for total in {sum(row), sum(row) / 2, *row} if total]


def _is_among(figure: Figure, shares: list[float]) -> bool:
    slack = 10.0**-figure.places  # A whole last digit, since authors also truncate.
    units = (100,) if figure.kind == "percent" else _UNITS[figure.places == 0 :]
    return any(abs(unit * share - figure.value) < slack for unit in units for share in shares)


def _is_running_sum(sheet: Sheet, index: int, layout: Layout) -> bool:
    """Whether a column of frequencies accumulates an earlier one. Short ones can by chance."""
    if not 0 < index < 4 or len(sheet.columns) < (2 if layout is Layout.LIST else 4):
        return False
    if layout is not Layout.LIST and not words.means(words.COUNT, innermost(sheet.rows[0])):
        return False
    wanted = [entry.value for entry in sheet.cells[index]]
    return list(accumulate(entry.value or 0 for entry in sheet.cells[0])) == wanted
