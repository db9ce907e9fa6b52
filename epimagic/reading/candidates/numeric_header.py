"""A first row of numbers that labels the columns."""

from ...data import vocabulary as words
from ..cells.figures import is_number, parse
from ..cells.grid import Row, are_bands, are_codes, is_total, whole_values
from ..request import Layout


def exclude_from_data(rows: list[Row], is_data: list[bool], layout: Layout) -> None:
    """Clear `is_data` for a first row that holds headings, and for its repeats."""
    positions = [i for i, holds in enumerate(is_data) if holds]
    if len(positions) < 2 or any(row.is_header for row in rows):
        return
    top = positions[0]
    has_header = any(sum(map(bool, row.cells[1:])) > 1 for row in rows[:top])
    below = [rows[i].cells for i in positions[1:50]]
    name_follows = not is_data[top + 1] and bool(rows[top + 1].text) and layout is not Layout.STRATA
    if _is_numeric_header(rows[top].cells, below, has_header, name_follows, layout):
        for i in positions:
            if i == top or (rows[i].cells == rows[top].cells and not is_data[i - 1]):
                is_data[i] = False


def _is_numeric_header(
    cells: list[str], below: list[list[str]], has_header: bool, name_follows: bool, layout: Layout
) -> bool:
    if layout is Layout.LIST and len(below) == 1 and are_codes(cells):
        return True
    stubs = max(1, next((i for i, cell in enumerate(below[0]) if is_number(cell)), 0))
    stubs = max(stubs, next(i for i, cell in enumerate(cells) if cell))
    corner, labels = cells[:stubs], [cell for cell in cells[stubs:] if cell]
    if not any(corner) and all(any(row[:stubs]) for row in below[:2]):
        period = labels[: len(set(labels))]  # Under spanning labels, they come round again.
        repeats = 1 < len(period) < len(labels) and labels[: 2 * len(period)] == 2 * period
        return not has_header or repeats or are_codes(labels)
    texts = [cell for cell in labels if not parse(cell)]
    is_wordy = 2 * len(texts) > len(labels) and not has_header
    if len(labels) > 1 and (is_wordy or any(map(is_total, texts))):
        return sum(map(is_number, below[0])) > sum(map(is_number, cells))
    if has_header or len(labels) < 2:
        return False
    if are_bands(labels):
        return True
    values = whole_values(labels)
    if not values or is_number(cells[0]) or len(below) < min(2, layout.dimensions):
        return False
    firsts = [row[0] for row in below if not is_total(row[0])]
    coded_rows = all(map(words.is_bare, firsts)) and not words.is_bare(cells[0])
    if are_codes(labels) and (name_follows or coded_rows or layout is Layout.LIST):
        return True
    if len(values) > 2 and are_codes(labels) and len(corner[-1]) > 2:
        sums = [sum(whole_values([c for c in row[stubs:] if c]) or [0]) for row in below]
        if min(sums) > 5 * sum(values):  # No real row runs 1, 2, 3 so far below the others.
            return True
    return values == sorted(set(values)) and words.means(words.NUMBERED, corner[-1])
