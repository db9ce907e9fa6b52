"""Find the totals, check them, and leave the counts alone."""

from itertools import product

from ..._errors import quoted
from ...data import vocabulary as words
from ..request import Layout
from ..sheet import Entry, Sheet, innermost, label
from . import labels, shares, sizes, suitability
from .ledger import Ledger

_LIKELY_TOTAL = words.MAYBE_TOTAL | words.SIZE | words.MAYBE_SIZE


def without_margins(sheet: Sheet, layout: Layout, ledger: Ledger) -> Sheet:
    """The counts alone. Each total and group size is checked, and the ledger told."""
    across = sizes.as_totals(sizes.as_totals(sheet, layout, ledger).transposed(), layout, ledger)
    sheet = across.transposed()
    rows, columns = _totals(sheet, layout, ledger), _totals(across, layout, ledger)
    if not (rows and columns):
        bare_rows, bare_columns = _bare_totals(sheet, layout, bool(rows or columns), ledger)
        rows, columns = rows or bare_rows, columns or bare_columns
    core_rows = [i for i in range(len(sheet.rows)) if i not in rows]
    core_columns = [j for j in range(len(sheet.columns)) if j not in columns]
    if layout not in (Layout.LIST, Layout.RATES):
        if len(core_columns) == 1 and columns:
            completed = sizes.with_complement(across, core_columns[0], columns).transposed()
            return without_margins(completed, layout, ledger)
        if len(core_rows) == 1 and rows:
            return without_margins(sizes.with_complement(sheet, core_rows[0], rows), layout, ledger)
        suitability.check_one_outcome(sheet, core_rows, rows, core_columns)
        suitability.check_one_outcome(across, core_columns, columns, core_rows)
    row_parts = [(i, [i]) for i in core_rows] + [(i, core_rows) for i in rows]
    column_parts = [(j, [j]) for j in core_columns] + [(j, core_columns) for j in columns]
    for (i, down), (j, over) in product(row_parts, column_parts) if rows or columns else ():
        if i in rows or j in columns:
            _check_total(sheet.cells[i][j], [sheet.cells[y][x] for y in down for x in over], ledger)
    core = sheet.with_rows(core_rows).with_columns(core_columns)
    if layout is not Layout.RATES:  # Beside person-time, brackets hold rates, and n no total.
        shares.check(core, ledger)
        labels.check(core, ledger)
    return core


def _check_total(total: Entry, parts: list[Entry], ledger: Ledger) -> None:
    values = [part.value for part in parts]
    if total.value is None or None in values:
        if total.text and total.value is None:
            ledger.alert(f"The total {quoted(total.text)} in {total.place} is not a number.")
        return
    if _adds_up(total, parts):
        ledger.proofs += 1
    else:
        text = f"The total {total.text} in {total.place} is wrong: its counts add up to "
        ledger.alert(f"{text}{sum(filter(None, values)):,.15g}. The counts were used.")


def _adds_up(total: Entry, parts: list[Entry]) -> bool:
    stated, actual = total.value, sum(part.value or 0 for part in parts)
    return stated is not None and abs(stated - actual) <= 1e-12 * actual


def _matches(sheet: Sheet, index: int) -> int:
    """In how many columns this row is the sum of the others."""
    others = [row for i, row in enumerate(sheet.cells) if i != index]
    return sum(_adds_up(e, [row[j] for row in others]) for j, e in enumerate(sheet.cells[index]))


def _totals(sheet: Sheet, layout: Layout, ledger: Ledger) -> list[int]:
    """The rows that their labels, or their lack of one, mark as totals."""
    names = [innermost(key) for key in sheet.rows]
    if len(names) < (3 if layout in (Layout.RATES, Layout.LIST) else 2):
        return []
    if sorted(map(words.plain, names)) in ([size, "sum"] for size in ("count", "len", "size")):
        return [int(words.plain(names[0]) == "sum")]  # pandas' sum of a 0/1 column is the events.
    if names[1:] == [sizes.SIZES] and words.means(words.COUNT, names[0]):
        return [1]  # Under "Drug (N = 20)", n is the events.
    letters = sum(len(name) == 1 for name in names) > 1  # N beside Y, or among N, S, E and W.
    found = [
        i
        for i, name in enumerate(names)
        if words.means(words.TOTAL, name)
        or words.means(words.TOTAL, label(sheet.rows[i][:1]))
        or (words.means(words.SIZE, name) and not (letters and len(name) == 1))
    ]
    if found:
        return found if len(found) < len(names) else []
    for i, name in enumerate(names) if len(names) > 2 else ():
        is_blank = not name and i in (0, len(names) - 1) and names.count("") == 1
        is_likely = is_blank or words.means(_LIKELY_TOTAL, name)
        is_twice = words.means(words.MAYBE_TOTAL, name) and name == innermost(sheet.columns[-1])
        is_twice = is_twice and _adds_up(sheet.cells[i][-1], sheet.cells[i][:-1])
        if is_twice or (is_likely and 2 * _matches(sheet, i) >= len(sheet.columns)):
            return [i]
        if _is_total_by_sums(sheet, i, layout):
            ledger.note(f"{quoted(name)} was read as totals, since it is the sum of the others.")
            return [i]
    if layout in (Layout.LIST, Layout.RATES):
        return []
    if names[-1] and 2 < len(sheet.columns) == _matches(sheet, len(names) - 1):
        ledger.alert(
            f"{quoted(names[-1])} is the sum of the others, but was kept as a category. If it "
            "holds totals, label it Total."
        )
    return sizes.find_size_row(sheet, ledger)


def _is_total_by_sums(sheet: Sheet, index: int, layout: Layout) -> bool:
    """Whether every sum agrees, in a row that is named as a size or whose label ends both axes."""
    name = innermost(sheet.rows[index])
    is_last = index == len(sheet.rows) - 1 and len(sheet.columns) > 2
    is_twice = is_last and name == innermost(sheet.columns[-1]) != ""
    is_people = words.means(words.PEOPLE, name) and layout not in (Layout.GRID, Layout.LIST)
    is_named = is_twice or is_people or words.means(words.DENOMINATOR, name)
    return is_named and _matches(sheet, index) == len(sheet.columns)


def _bare_totals(
    sheet: Sheet, layout: Layout, has_totals: bool, ledger: Ledger
) -> tuple[list[int], list[int]]:
    """Totals among counts with no labels. Only the shape wanted can show that they are totals."""
    views = (sheet, sheet.transposed())
    bare = [len(view.rows) > 2 and not any(map(any, view.rows)) for view in views]
    faults = [
        len(v.columns) - _matches(v, len(v.rows) - 1) if b else 99
        for v, b in zip(views, bare, strict=True)
    ]
    if layout in (Layout.GRID, Layout.LIST):
        found = [not fault and (has_totals or not any(faults)) for fault in faults]
        if 0 in faults and not any(found):
            ledger.alert(
                "The last counts equal the sum of the others but were kept as a category. If "
                "they are totals, label them Total."
            )
    else:
        slack = int(has_totals or max(faults) <= 1)
        found = [
            fault <= slack and len(v.rows) == 3 and len(v.columns) > 1
            for fault, v in zip(faults, views, strict=True)
        ]
    for kind, is_total in zip(("row", "column"), found, strict=True):
        if is_total:
            text = f"The last {kind} has no label and was read as totals."
            ledger.note(text, alert=layout is Layout.GRID)
    total_rows = [len(sheet.rows) - 1] if found[0] else []
    total_columns = [len(sheet.columns) - 1] if found[1] else []
    return total_rows, total_columns
