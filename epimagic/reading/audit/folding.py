"""Rows that each hold several groups side by side, as in a meta-analysis."""

import re
from collections import defaultdict
from dataclasses import replace
from itertools import product

from ..._errors import TableError, listed
from ...data import vocabulary as words
from ..sheet import Key, Sheet, innermost, label
from .ledger import Ledger

_GAP = re.compile(r"[\s_.,:]+|(?<=[^\W\d])(?=\d$)|(?<=^\w)(?=\w$)")
_NO_COUNT = words.SUMMARY | words.Meaning(r"(?:.* )?(?:{derived}|{share}|{person_time}).*|{time}")
_GROUP = words.GROUP | words.REFERENCE | words.Meaning("^group [12]$")
# The names that metafor and textbooks give to the four columns.
_CODES = {
    ("ai", "n1i", "ci", "n2i"): (("Group 1", "Group 2"), ("Events", "Total")),
    ("ai", "bi", "ci", "di"): (("Group 1", "Group 2"), ("Events", "No events")),
    ("a", "b", "c", "d"): (("Exposed", "Unexposed"), ("Event", "No event")),
    ("tpos", "tneg", "cpos", "cneg"): (("Treated", "Control"), ("Positive", "Negative")),
}
_INITIALS = {"t": "Treated", "e": "Experimental", "c": "Control", "1": "Group 1", "2": "Group 2"}


def group_columns(sheet: Sheet, ledger: Ledger) -> Sheet:
    """The sheet with each column under its group, where one line of headings names both."""
    names = sheet.headings
    if len(sheet.columns[0]) > 1 or not 4 <= len(names) <= 30:
        return sheet
    if len(names) == 4 and names[:2] == names[2:] and any(map(words.is_size, names)):
        return replace(sheet, columns=[(f"Group {1 + j // 2}", x) for j, x in enumerate(names)])
    if not (keys := _coded_keys(names) or _crossed_keys(names, 0) or _crossed_keys(names, 1)):
        return sheet
    if others := [name for j, name in enumerate(names) if j not in keys]:
        ledger.note(f"Skipped {listed(others)}, which belong to neither group.")
    return replace(sheet.with_columns(keys), columns=list(keys.values()))


def _coded_keys(names: list[str]) -> dict[int, Key]:
    plain = list(map(words.plain, names))
    for codes, labels in _CODES.items():
        if all(plain.count(code) == 1 for code in codes):
            return dict(zip(map(plain.index, codes), product(*labels), strict=True))
    return {}


def _crossed_keys(names: list[str], side: int) -> dict[int, Key]:
    """Each heading's group and count, with the group first (control_events) or second (n2)."""
    groups: dict[str, dict[str, tuple[int, str, str]]] = defaultdict(dict)
    for j, name in enumerate(names):
        for gap in _GAP.finditer(name[:100]):
            parts = name[: gap.start()].replace("_", " "), name[gap.end() :].replace("_", " ")
            group, count = parts[side], parts[1 - side]
            groups[words.plain(group)][words.plain(count)] = j, group, count
    for counts in sorted(groups.values(), key=lambda own: not any(map(words.is_size, own))):
        alike = [group for group, own in groups.items() if own.keys() == counts.keys()]
        found = {j: key for group in alike for j, *key in map(groups[group].__getitem__, counts)}
        sizes = set(filter(words.is_size, counts))
        is_crossed = len(alike) == 2 and len(found) == 2 * len(counts) > 2
        if not is_crossed or any(map(words.is_size, alike)) or {"y", "n"} <= counts.keys():
            continue
        are_counts = not any(words.means(_NO_COUNT, name) for name in counts.keys() - sizes)
        if are_counts and (sizes or len(found) == len(names)):
            initials = _INITIALS if set(alike) <= _INITIALS.keys() else {}
            return {j: (initials.get(g.lower(), g), _spelled_out(x)) for j, (g, x) in found.items()}
    return {}


def _spelled_out(count: str) -> str:
    return {"n": "Total", **dict.fromkeys("derx", "Events")}.get(count.lower(), count)


def row_is_stratum(sheet: Sheet) -> bool:
    """Whether a row holds a whole stratum, as in a meta-analysis."""
    if len(sheet.columns) == 2:
        return all(entry.size is not None for entry in sheet.entries)
    outer = {key[0] for key in sheet.columns if len(key) > 1}
    rows = [name for name in map(label, sheet.rows) if not words.means(words.TOTAL, name)]
    inner = {innermost(key) for key in sheet.columns}
    is_sized = len(inner) == 2 and any(map(words.is_size, inner)) and not inner & {"Y", "y"}
    if len(outer) != 2 or words.any_mentions(_GROUP, outer):
        return len(outer) == 2
    if len(sheet.rows[0]) > 1:  # A study and its region, say.
        return is_sized and len(rows) > 2
    return len(rows) != 2 or (is_sized and not words.any_mentions(_GROUP, rows))


def fold_single_row(sheet: Sheet) -> Sheet:
    """A lone row under two groups, each with its own columns, as a table of two rows."""
    groups = [key[0] for key in sheet.columns if len(key) > 1]
    is_line = len(sheet.rows) == 1 and len(groups) >= 4 and len(set(groups)) == 2
    return fold(sheet, 0) if is_line and 2 * groups.count(groups[0]) == len(groups) else sheet


def fold(sheet: Sheet, index: int, groups: int = 2) -> Sheet:
    """One row as a table with a row for each group, titled with that row's label."""
    row, keys = sheet.cells[index], sheet.columns
    step = len(row) // groups
    starts = range(0, len(row), step)
    counts = [key[1:] if step > 1 else ("",) for key in keys]
    spelled = [words.plain(label(key)) for key in counts]
    if spelled != groups * spelled[:step]:
        raise TableError(
            "The groups have different column labels. Give each the same, in the same order."
        )
    names = [keys[j][:1] if step > 1 else keys[j] for j in starts]
    cells = [row[j : j + step] for j in starts]
    return Sheet(cells, names, counts[:step], title=label(sheet.rows[index]))
