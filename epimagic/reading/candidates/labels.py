"""Row labels: codes that are labels, variable names beside them, and labels left implied."""

from dataclasses import replace

from ..._errors import quoted
from ...data import vocabulary as words
from ..cells.grid import are_codes, is_total, whole_values
from ..request import Layout
from ..sheet import Key, Sheet, innermost, label
from .headers import without_units


def tidy(sheet: Sheet, layout: Layout, doubts: list[str]) -> Sheet:
    """The sheet with whole row labels. A guess that needs proof is added to `doubts`."""
    while len(sheet.columns) > 1 and _first_column_is_labels(sheet, layout):
        heading = label(sheet.columns[0])
        is_long = words.means(words.COUNT, sheet.headings[-1])
        is_plain = words.means(words.NUMBERED, heading) or is_long or _alone_lacks_shares(sheet)
        if layout is Layout.GRID and heading and not is_plain:
            doubts.append(f"The column {quoted(heading)} was read as labels, not counts.")
        sheet = with_first_column_as_labels(sheet)
    if len(sheet.rows[0]) > 1 and not sheet.row_names[0] and _is_index([k[0] for k in sheet.rows]):
        sheet = sheet.without_row_level(0)  # A printed frame's index.
    sheet = replace(sheet, rows=[tuple(map(without_units, key)) for key in sheet.rows])
    return _filled_down(_with_names_lifted(_without_count_word(sheet)))


def _without_count_word(sheet: Sheet) -> Sheet:
    """The rows less a word such as Count, with which SPSS and its kin end every label."""
    names = [key[-1] for key in sheet.rows[:50] if key and key[-1]]
    ends = {"".join(name.split()[1:][-1:]) for name in names if not words.is_derived(name)}
    word = ends.pop() if len(ends) == 1 < len(sheet.rows) else ""
    if len(word) <= 3 or not words.means(words.COUNT, word):
        return sheet
    rows = [(*key[:-1], key[-1].removesuffix(f" {word}").rstrip()) for key in sheet.rows]
    return replace(sheet, rows=rows)


def _is_index(labels: list[str]) -> bool:
    values = whole_values(labels) or []
    is_run = len(values) > 3 and values == list(range(values[0], values[-1] + 1))
    return is_run or are_codes(labels)


def with_first_column_as_labels(sheet: Sheet) -> Sheet:
    rows = [(*key, row[0].text) for key, row in zip(sheet.rows, sheet.cells, strict=True)]
    labelled = replace(sheet, rows=rows, row_names=(*sheet.row_names, sheet.headings[0]))
    return labelled.with_columns(range(1, len(sheet.columns)))


def _first_column_is_labels(sheet: Sheet, layout: Layout) -> bool:
    cells = [row[0].text for row in sheet.cells]
    heading, *others = sheet.headings
    codes = sorted(set(cells) - {""}, key=lambda code: (len(code), code))
    if len(codes) < 2 or len(sheet.columns[0]) > 1 or _is_in_the_totals(sheet):
        return False
    if _is_long_form_code(sheet, codes, layout) or _alone_lacks_shares(sheet):
        return True
    # Beside other labels, numbers are labels only as the two groups within each stratum.
    are_paired = len(codes) == 2 and len(sheet.rows[0]) == 1 and len(set(sheet.rows)) < len(cells)
    are_groups = layout in (Layout.STRATA, Layout.LINES) and are_paired and len(cells) > 2
    if any(map(any, sheet.rows)) and not are_groups:
        return False
    if not heading:
        return all(others) or (any(others) and len(others) > 2)
    levels = [text for text in others if not _is_margin(text)]
    if layout is Layout.LIST:
        return len(levels) <= 1 and not words.means(words.COUNT, heading)
    if words.means(words.NUMBERED, heading) or words.means(words.GROUP_NAME, heading):
        return len(others) > 1
    if len(levels) > 1 and all(map(words.is_bare, levels)) and not words.is_bare(heading):
        return True
    if layout is Layout.GRID:
        return are_codes(codes) and len(levels) > 1 and len(codes) == len(cells) > 2
    return are_codes(codes) and len(levels) == 2


def _alone_lacks_shares(sheet: Sheet) -> bool:
    """Whether a bare first column stands where labels should, before counts with their shares."""
    if any(map(any, sheet.rows)) or _is_margin(label(sheet.columns[0])):
        return False
    first, *others = ({x.percent is not None for x in cells} for cells in sheet.transposed().cells)
    return first == {False} and len(others) > 1 and all(other == {True} for other in others)


def _is_in_the_totals(sheet: Sheet) -> bool:
    """Whether a column of totals shows that the first column is counts."""
    names = sheet.headings
    totals = [j for j, name in enumerate(names) if is_total(name)]
    parts = [j for j, name in enumerate(names) if not _is_margin(name)]
    if not totals or len(parts) < 2:
        return False
    if words.means(words.NUMBERED, names[0]) and words.means(words.OUTCOME, names[parts[1]]):
        return False  # "Arm, Events, Total" can add up only by chance.
    rows = [whole_values([row[j].text for j in (totals[0], *parts)]) for row in sheet.cells]
    return all(row and row[0] == sum(row[1:]) for row in rows)


def _is_margin(text: str) -> bool:
    return words.is_derived(text) or is_total(text) or words.means(words.SIZE, text)


def _is_long_form_code(sheet: Sheet, codes: list[str], layout: Layout) -> bool:
    """Whether the first column codes a variable, in a table with one row for each cell."""
    names = [name for name in sheet.headings if not words.is_derived(name)] or [""]
    rows = _filled_down(sheet).rows
    if len(names) < 2 or not words.means(words.COUNT, names[-1]) or len(rows) <= len(codes):
        return False
    if words.means(words.SIZE, names[-1]) and len(set(rows)) == len(rows):
        return False  # The labels already tell the rows apart, so these are events out of n.
    variables = len(names) - 1 + len(sheet.rows[0])
    fits = variables in (layout.dimensions, layout.dimensions + 1) and layout is not Layout.RATES
    return fits and len(codes) * 2 <= len(rows) + 1


def _with_names_lifted(sheet: Sheet) -> Sheet:
    """A label column with a single entry names the variable to its right."""
    for level in reversed(range(len(sheet.rows[0]) - 1)):
        entries = {key[level] for key in sheet.rows if key[level] and not is_total(key[level])}
        if len(entries) <= 1 and any(key[level + 1] for key in sheet.rows):
            names = [""] * (len(sheet.rows[0]) - len(sheet.row_names)) + list(sheet.row_names)
            names[level + 1] = next(iter(entries), "") or names[level + 1] or names[level]
            rows = [_total_moved_in(key, level) for key in sheet.rows]
            sheet = replace(sheet, rows=rows, row_names=tuple(names)).without_row_level(level)
    levels = [key[0] for key in sheet.rows[:8] if len(key) == 1 and key[0]]
    levels = [level for level in levels if not words.is_derived(level)]
    if len(levels) > 1 and levels[0] == sheet.rows[0][0]:
        name, _, last = levels[0].rpartition(" ")
        is_same_kind = words.is_bare(levels[1]) and (not last.isdecimal() or levels[1].isdecimal())
        if name and words.is_bare(last) and is_same_kind:
            return replace(sheet, rows=[(last,), *sheet.rows[1:]], row_names=(name,))
    return sheet


def _total_moved_in(key: Key, level: int) -> Key:
    if is_total(key[level]) and not key[level + 1]:
        return (*key[: level + 1], key[level], *key[level + 2 :])
    return key


def _filled_down(sheet: Sheet) -> Sheet:
    rows = sheet.rows[:1]
    for key in sheet.rows[1:]:
        blank = next((i for i, part in enumerate(key) if part), 0)
        rows.append(rows[-1][:blank] + key[blank:])
    return replace(sheet, rows=rows)


def without_count_level(sheet: Sheet) -> Sheet:
    """Drop an inner label such as "n" that every row has, once the "%" rows are gone."""
    inner = {words.plain(innermost(key)).removesuffix(" (%)") for key in sheet.rows}
    if len(inner) == 1 and len(sheet.rows[0]) > 1 and words.means(words.COUNT, inner.pop()):
        shorter = sheet.without_row_level(len(sheet.rows[0]) - 1)
        return _with_names_lifted(replace(shorter, row_names=shorter.row_names or ("",)))
    return sheet


def split_in_words(sheet: Sheet, depth: int) -> Sheet:
    """Split labels that only a space divides, such as "small OS", into `depth` labels each."""
    parts = [label(key).split() for key in sheet.rows]
    if len(sheet.rows[0]) >= depth or len(parts) < 3:
        return sheet
    names = tuple(label(sheet.row_names).split())
    names = names if len(names) == depth else ("",) * depth
    if all(len(part) == depth + 1 for part in parts) and are_codes([part[0] for part in parts]):
        parts = [part[1:] for part in parts]
    if all(len(part) == depth for part in parts):
        return replace(sheet, rows=[tuple(part) for part in parts], row_names=names)
    for size in (3, 2, 1) if depth == 2 else ():
        counted = [part for part in parts if part and not is_total(part[-1])]
        if len({tuple(part[-size:]) for part in counted}) == 2 and len(parts[0]) > size:
            rows: list[Key] = [(label(part[:-size]), label(part[-size:])) for part in parts]
            return _filled_down(replace(sheet, rows=rows, row_names=names))
    return sheet
