"""Which rows are headers, titles and counts, and which columns are labels."""

from itertools import compress, pairwise

from ..._errors import MayBeRowsError, TableError, quoted
from ...data import vocabulary as words
from .. import limits
from ..cells.figures import are_statistics, is_number, looks_like_count, parse
from ..cells.grid import Row, is_total
from ..request import NAME_THE_COLUMNS, Layout
from ..sheet import Entry, Sheet
from . import headers, mending, numeric_header


def find_sheets(rows: list[Row], layout: Layout) -> tuple[list[Sheet], list[Row]]:
    """One sheet for each block of counts, and the text that is left over."""
    leftovers: list[Row] = []
    rows = _without_empty_columns(mending.restore_rows(_without_tests_by_names(rows)))
    is_data = [_holds_counts(row) for row in rows]
    if not any(is_data):  # Every count may be written like "n = 11".
        is_data = [sum(map(looks_like_count, row.cells)) > 1 for row in rows]
    numeric_header.exclude_from_data(rows, is_data, layout)
    data = [row for row, holds in zip(rows, is_data, strict=True) if holds]
    if not data:
        raise MayBeRowsError(
            "No counts were found. Type one row for each group, such as “Drug A  11  9”. "
            + NAME_THE_COLUMNS
        )
    width = max(len(row.cells) for row in data)
    limits.check_columns(width)
    data_cells = [row.padded(width) for row in data]
    start, end = _count_columns(data_cells)
    if start == 0 and end > 2 and _has_name_under_header(rows[: is_data.index(True)]):
        start = 1
    if start > 1:  # A row with the labels of other rows is one of them, whatever else it holds.
        known = [{cells[i] for cells in data_cells} - {""} for i in range(start)]
        is_data = [
            holds or (len(row.cells) >= start and all(map(set.__contains__, known, row.cells)))
            for row, holds in zip(rows, is_data, strict=True)
        ]
    if layout not in (Layout.STRATA, Layout.LINES) and start == 1:
        rows, is_data = mending.join_wrapped_labels(rows, is_data, leftovers)
    blocks, after = _blocks(rows, is_data, layout)
    _check_unbroken(after, start, end)
    found: list[Sheet] = []
    last = None
    for above, block in blocks:
        cells = [row.padded(width) for row in block]
        head = headers.read(above, cells, start, len(blocks) > 1, leftovers)
        if last and not any(map(any, head.columns)):  # A block with no header shares the last one.
            head = last._replace(title=head.title)
        last = head
        found.append(_sheet(head, block, start, end, width, leftovers))
    return found, leftovers + after


def _has_name_under_header(above: list[Row]) -> bool:
    """pandas and Stata name the row labels on a line of their own, so those are no counts."""
    filled = [sum(map(bool, row.cells)) for row in above[-2:]]
    return len(filled) == 2 and filled[0] > 2 and filled[1] == 1 and bool(above[-1].cells[0])


def _sheet(
    head: headers.Head, block: list[Row], start: int, end: int, width: int, leftovers: list[Row]
) -> Sheet:
    padded = [(row.place, row.padded(width)) for row in block]
    keys = [tuple(cells[:start]) for _, cells in padded]
    names = head.row_names
    if any(any(cells[end:]) for _, cells in padded):
        if end - start == 1:  # Long form with the count before its labels.
            keys = [key + tuple(cells[end:]) for key, (_, cells) in zip(keys, padded, strict=True)]
            names += tuple(key[-1] for key in head.columns[1:])
        else:
            leftovers += [Row(at, row[end:], "beside") for at, row in padded if any(row[end:])]
    entries = [[Entry(c, place, parse(c)) for c in cells[start:end]] for place, cells in padded]
    return Sheet(entries, keys, head.columns[: end - start], names, head.column_names, head.title)


def _without_empty_columns(rows: list[Row]) -> list[Row]:
    used = {i for row in rows if not row.is_prose for i, cell in enumerate(row.cells) if cell}
    kept = [row._replace(cells=[x for i, x in enumerate(row.cells) if i in used]) for row in rows]
    return [row if row.is_prose else narrow for row, narrow in zip(rows, kept, strict=True)]


def _without_tests_by_names(rows: list[Row]) -> list[Row]:
    """The rows less the test and p that journals put beside a variable's name, above its levels."""
    names_test = any(mending.names_statistic(cell) for row in rows[:4] for cell in row.cells[1:])
    kept = list(rows)
    for i, (row, below) in enumerate(pairwise(rows)):
        name, *others = row.cells or [""]
        if name and not is_number(name) and are_statistics(filter(None, others)):
            kinds = (map(looks_like_count, cells) for cells in (others, below.cells[1:]))
            is_over_counts = (False, True) in zip(*kinds, strict=False)
            if not any(others[:2]) or (names_test and is_over_counts):
                kept[i] = row._replace(cells=[name])
    return kept


def _holds_counts(row: Row) -> bool:
    if row.is_prose or row.is_header:
        return False
    filled = [cell for cell in row.cells if cell]
    if any(map(is_number, filled)):
        return not is_total(filled[-1])  # Coded headings end so.
    return len(filled) > 2 and all(words.means(words.MISSING, cell) for cell in filled[1:])


def _count_columns(rows: list[list[str]]) -> tuple[int, int]:
    """The longest run of columns that hold numbers."""
    best, start = (0, 0), 0
    for index, column in enumerate(zip(*rows, strict=True)):
        filled = [cell for cell in column if cell]
        texts = [cell for cell in filled if not parse(cell)]
        if index == start and not best[1]:  # Still among the labels, where "<50" and "-" are text.
            texts += [cell for cell in filled if _is_range(cell)]
            is_label = any(map(is_total, texts)) or not any(map(is_number, filled))
            is_label = is_label and (index == 0 or bool(texts) or _are_bounds(filled))
            is_label |= bool(texts) if index == 0 else 2 * len(texts) > len(filled)
        else:
            is_label = len(texts) == len(filled) > 0
        if is_label:
            start = index + 1
        elif index + 1 - start >= best[1] - best[0]:
            best = (start, index + 1)
    return best if best[1] else (len(rows[0]) - 1, len(rows[0]))


def _is_range(cell: str) -> bool:
    figure = parse(cell)
    return figure is not None and figure.kind == "remark"


def _are_bounds(cells: list[str]) -> bool:
    return len({cell[0] for cell in cells if cell[0] in "<>≤≥"}) > 1


def _blocks(
    rows: list[Row], is_data: list[bool], layout: Layout
) -> tuple[list[tuple[list[Row], list[Row]]], list[Row]]:
    """Each run of count rows with the text above it, and the text after the last."""
    blocks: list[tuple[list[Row], list[Row]]] = []
    pending: list[Row] = []
    *_, last = compress(rows, is_data)
    for row, holds_counts in zip(rows, is_data, strict=True):
        if not holds_counts:
            pending.append(row)
            continue
        text = [above for above in pending if above.text]
        is_total_line = row is last and words.means(words.ANY_TOTAL, row.cells[0])
        unfinished = blocks and (len(blocks[-1][1]) < 2 or is_total_line)
        if not blocks or text or (pending and layout is Layout.STRATA and not unfinished):
            if blocks and layout not in (Layout.STRATA, Layout.LINES, Layout.RATES):
                raise TableError(
                    f"The text in {text[0].place}, {quoted(text[0].text)}, comes between rows of "
                    "counts. Give it its counts, or start it with # to skip it. For several "
                    "tables, use stratified."
                )
            blocks.append((text, []))
        blocks[-1][1].append(row)
        pending = []
    return blocks, [row for row in pending if row.text]


def _check_unbroken(rows: list[Row], start: int, end: int) -> None:
    """A row with something in every column is a broken row of counts, and no footnote."""
    for row in rows:
        cells = row.cells[start:end]
        is_full = len(cells) == end - start > 1 and all(cells)
        if is_full and not row.is_prose and row.text.count(" ") < 2 * end:
            raise TableError(
                f"{quoted(cells[0])} in {row.place} is not a count. Type whole numbers, or start "
                "the line with # to skip it."
            )
