"""A table with one comparison a line, taken apart so that each line is audited as a 2×2 table."""

import re
from collections import Counter
from dataclasses import replace

from ..._errors import TableError, listed, quoted
from ...data import vocabulary as words
from .. import limits
from ..cells.figures import SIZE_IN_LABEL
from ..cells.grid import is_total
from ..request import Request
from ..sheet import Draft, Entry, Key, Sheet, innermost, label
from .folding import fold, group_columns
from .ledger import Ledger
from .suitability import MAY_BE_PERCENTAGES

_LEADER = re.compile(r" ?\.{2,}$")
_FORMS = (
    "Give each line two groups: events under headings such as “Drug (n = 100)”, cells such as "
    "11/20, or the four counts a, b, c and d."
)


def are_whole_tables(draft: Draft) -> bool:
    """Whether each comparison has two rows, as a stratum has."""
    sheets = draft.sheets
    if draft.is_bare and len(sheets[0].columns) == 2:
        return True
    if len(sheets) > 1:
        return len({tuple(sheet.rows) for sheet in sheets}) == 1 and len(sheets[0].rows) in (2, 3)
    rows = [key for key in sheets[0].rows if not is_total(innermost(key))]
    if rows and len(rows[0]) > 1:
        return len(rows) % 2 == 0 and 2 in (len({key[i] for key in rows}) for i in (0, -1))
    return len(rows) >= 4 and len(sheets[0].columns) == 2 and len(set(rows)) <= 2


def stratum_column(sheet: Sheet) -> str | None:
    """The name over the labels of the comparisons, in the form that the editor writes."""
    is_named = len(sheet.row_names) == 2 and sheet.row_names[0] in ("Exposure", "Outcome")
    return sheet.row_names[0] if is_named and len({key[1] for key in sheet.rows}) == 2 else None


def split(sheets: list[Sheet], request: Request, ledger: Ledger) -> tuple[list[Sheet], str]:
    """For each line a sheet with the two groups in its rows, and the name above the labels."""
    sheet = _joined(sheets)
    if _has_groups_in_rows(sheet):
        sheet = sheet.transposed()
    for _ in range(2):  # The headings may repeat only once some statistics are gone.
        sheet = _without_statistics(sheet, ledger)
    sheet = _without_other_rows(sheet, ledger)
    sizes = [i for i, key in enumerate(sheet.rows) if words.means(words.ANY_SIZE, innermost(key))]
    lines = [i for i in range(len(sheet.rows)) if i not in sizes]
    limits.check_lines(len(lines))
    if _has_halves(sheet):
        sheet, name = _grouped(sheet, ledger), label(sheet.column_names)
        parts = [replace(fold(sheet, i), row_names=(name,)) for i in lines]
    else:
        sheet = _two_groups(sheet, request, ledger)
        _check_sizes(sheet, sizes, lines, ledger)
        parts = [_with_sizes(sheet, i, sizes) for i in lines]
    if not parts:
        raise TableError(f"No line holds counts. {_FORMS}")
    return parts, label(sheet.row_names)


def _joined(sheets: list[Sheet]) -> Sheet:
    """Headings between the lines tell apart the labels that come twice."""
    first = sheets[0]
    if any(sheet.columns != first.columns for sheet in sheets):
        raise TableError("There are several tables here, with different headings. Give one.")
    named = [
        (sheet.title.rpartition("\n")[2], _LEADER.sub("", label(key)))
        for sheet in sheets
        for key in sheet.rows
    ]
    times = Counter(name for _, name in named)
    rows: list[Key] = []
    for heading, name in named:
        is_size = words.means(words.ANY_SIZE, name)
        is_vague = (times[name] > 1 or words.is_bare(name)) and not is_size
        rows.append((f"{heading}: {name}" if heading and name and is_vague else name,))
    return replace(first, rows=rows, cells=[row for sheet in sheets for row in sheet.cells])


def _is_sized(keys: list[Key]) -> bool:
    return any(SIZE_IN_LABEL.search(label(key)) for key in keys)


def _has_groups_in_rows(sheet: Sheet) -> bool:
    names = [label(key) for key in sheet.rows if not is_total(label(key))]
    if len(names) != 2 or _is_sized(sheet.columns) or len(set(sheet.columns)) < len(sheet.columns):
        return False
    sizes = [{entry.size for entry in row} - {None} for row in sheet.cells[:2]]
    is_one_each = len(sizes[0]) == len(sizes[1]) == 1 and sizes[0] != sizes[1]
    has_column = sum(words.means(words.ANY_SIZE, label(key)) for key in sheet.columns) == 1
    has_reference = words.any_mentions(words.REFERENCE, names)
    return _is_sized(sheet.rows) or is_one_each or has_column or (has_reference and any(sizes))


def _is_count(entry: Entry) -> bool:
    return entry.figure is not None and entry.figure.is_whole


def _without_statistics(sheet: Sheet, ledger: Ledger) -> Sheet:
    """Shares beside a group's counts stay, since they prove the reading."""
    names = [innermost(key) for key in sheet.columns]
    period = _period(names)

    def is_statistic(j: int) -> bool:
        if period:
            return j >= 2 * period
        cells = [row[j] for row in sheet.cells if row[j].text]
        if _is_sized([sheet.columns[j]]) or any(e.size for e in cells):
            return False
        has_shares = any(_is_count(e) and e.percent is not None for e in cells)
        is_named = words.is_derived(names[j]) and not words.means(words.SIZE, names[j])
        return not has_shares and (is_named or 2 * sum(map(_is_count, cells)) <= len(cells))

    skipped = list(filter(is_statistic, range(len(names))))
    ledger.skipped += [names[j] for j in skipped]
    if len(skipped) == len(names):
        raise TableError(f"No column holds counts. {_FORMS}")
    return sheet.with_columns(j for j in range(len(names)) if j not in skipped)


def _period(names: list[str]) -> int:
    """After how many columns the headings come again, if they do."""
    plain = list(map(words.plain, names))
    sizes = range(2, len(names) // 2 + 1)
    return next((n for n in sizes if plain[:n] == plain[n : 2 * n] and len(set(plain[:n])) > 1), 0)


def _without_other_rows(sheet: Sheet, ledger: Ledger) -> Sheet:
    def is_measured(i: int) -> bool:
        cells = [entry for entry in sheet.cells[i] if entry.text]
        has_no_count = not any(map(_is_count, cells)) and any(e.text[0].isdigit() for e in cells)
        name = label(sheet.rows[i])
        is_share = words.mentions(words.PERCENT_WORD, name)
        is_share = is_share and not any(entry.shows_its_base for entry in cells)
        return has_no_count or is_share or words.mentions(words.MEASURED, name)

    skipped = list(filter(is_measured, range(len(sheet.rows))))
    if skipped:
        names = listed(label(sheet.rows[i]) or sheet.cells[i][0].place for i in skipped)
        ledger.note(f"Skipped {names}, for holding measurements or shares, and no counts.")
    return sheet.with_rows(i for i in range(len(sheet.rows)) if i not in skipped)


def check_no_percentages(draft: Draft, ledger: Ledger) -> None:
    """Drug labels give whole percentages under each group's size, which look just like counts."""
    sheet = draft.sheets[0]
    if _has_halves(sheet) or any(entry.shows_its_base for entry in sheet.entries):
        return
    if words.any_mentions(words.PERCENT_WORD, [sheet.caption, *(x.text for x in draft.leftovers)]):
        ledger.alert(MAY_BE_PERCENTAGES)


def _has_halves(sheet: Sheet) -> bool:
    """Whether each group has several columns."""
    if _period([innermost(key) for key in sheet.columns]):
        return True
    has_sizes = _is_sized(sheet.columns) or any(entry.size is not None for entry in sheet.entries)
    has_sizes = has_sizes or any(words.means(words.ANY_SIZE, label(key)) for key in sheet.rows)
    return len(sheet.columns) in (4, 6) and not has_sizes


def _grouped(sheet: Sheet, ledger: Ledger) -> Sheet:
    """The sheet with each column labelled by its group, and then by what it counts."""
    keys: list[Key] = [(label(key[:-1]), innermost(key)) for key in sheet.columns]
    if list(map(words.plain, sheet.headings)) in (list("abcd"), [""] * len(keys)):
        return replace(sheet, columns=[("", "")] * len(keys))
    if _period([key[1] for key in keys]):
        are_named = keys[0][0] != keys[len(keys) // 2][0]
        return replace(sheet, columns=keys if are_named else [("", key[1]) for key in keys])
    grouped = group_columns(replace(sheet, columns=[(name,) for name in sheet.headings]), ledger)
    if len(grouped.columns[0]) < 2:
        raise TableError(
            f"The headings {listed(sheet.headings)} do not show two groups with the same columns. "
            + _FORMS
        )
    return grouped


def _two_groups(sheet: Sheet, request: Request, ledger: Ledger) -> Sheet:
    names = [SIZE_IN_LABEL.sub("", label(key)) for key in sheet.columns]
    groups = [j for j, name in enumerate(names) if not is_total(name)]
    if len(groups) > 2:
        groups = [j for j in groups if not words.means(words.MAYBE_TOTAL, names[j])]
    picks = {words.plain(name) for name in (request.exposed, request.unexposed) if name}
    picked = [j for j in groups if words.plain(names[j]) in picks]
    if len(groups) > 2 and len(picked) != 2:
        raise TableError(
            f"There are {len(groups)} groups, {listed(names[j] for j in groups)}. Choose two with "
            "the exposed and unexposed options."
        )
    groups = picked if len(groups) > 2 else groups
    if len(groups) < 2:
        raise TableError(f"Only one column holds the counts of a group. {_FORMS}")
    if others := [name for j, name in enumerate(names) if j not in groups]:
        noun = "columns" if len(others) > 1 else "column"
        ledger.note(f"Skipped the {noun} {listed(others)}.")
    return sheet.with_columns(groups)


def _check_sizes(sheet: Sheet, sizes: list[int], lines: list[int], ledger: Ledger) -> None:
    """A last row of totals may only add up the events."""
    sums = [sum(sheet.cells[i][j].value or 0 for i in lines) for j in range(len(sheet.columns))]
    for i in sizes[:1]:
        name = quoted(label(sheet.rows[i]))
        if _is_sized(sheet.columns):
            ledger.note(f"Skipped the row {name}, since the headings give the sizes.")
        elif [total.value for total in sheet.cells[i]] == sums:
            ledger.alert(
                f"{name} was read as the size of each group, but is the sum of the lines. If it "
                "counts events, put the sizes in the headings, as in “Drug (n = 100)”."
            )
        else:
            ledger.note(f"{name} was read as the size of each group.")


def _with_sizes(sheet: Sheet, index: int, sizes: list[int]) -> Sheet:
    """A line takes the nearest row of sizes above it, or else the first below."""
    row, title = sheet.cells[index], label(sheet.rows[index])
    line = Sheet([[e] for e in row], sheet.columns, [("",)], sheet.column_names, title=title)
    if _is_sized(sheet.columns) or all(entry.size is not None for entry in row):
        return line
    if not sizes:
        raise TableError(
            f"{quoted(row[0].text)} in {row[0].place} is out of no stated total. {_FORMS}"
        )
    totals = sheet.cells[max((i for i in sizes if i < index), default=sizes[0])]
    cells = [
        [entry, total if entry.size is None else Entry.of(entry.size, entry.place)]
        for entry, total in zip(row, totals, strict=True)
    ]
    return replace(line, cells=cells, columns=[("",), ("Total",)])
