"""Cells that copying moved are put back: those that slid left, and labels that wrapped."""

from bisect import bisect

from ...data import vocabulary as words
from ..cells.figures import SIZE_IN_LABEL, is_number, looks_like_count
from ..cells.grid import Row, is_total, whole_values

_STATISTIC = (
    words.DERIVED | words.RESULTS | words.Meaning(r"^\(?(?:%|{share})\)?$|^95|95 ?% ?ci\)?$")
)
_SIZE = words.ANY_SIZE | words.Meaning("all")


def restore_rows(rows: list[Row]) -> list[Row]:
    """Move each row that lacks an outer label under the row that has all the labels."""
    firsts = [next((j for j, x in enumerate(row.cells) if is_number(x)), -1) for row in rows]
    full = [i for i, row in enumerate(rows) if firsts[i] > 0 and all(row.cells[: firsts[i]])]
    if not full:
        return rows
    model = max(full, key=firsts.__getitem__)
    width, counts = len(rows[model].cells), _number_of_counts(rows[model].cells)
    has_one_bare_row = firsts.count(0) == 1 and firsts.index(0) > full[0]
    restored = []
    for row, first in zip(rows, firsts, strict=True):
        gap = firsts[model] - first
        may_lack_label = first > 0 or (first == 0 and has_one_bare_row)
        has_room = gap > 0 and not any(row.cells[width - gap :]) and not row.role
        has_slid = may_lack_label and has_room and (counts > 1 or "(" in row.text)
        if has_slid and _number_of_counts(row.cells) == counts:
            at = int(row is rows[full[-1]] and is_total(row.cells[0]))
            row = row._replace(cells=(row.cells[:at] + [""] * gap + row.cells[at:])[:width])
        restored.append(row)
    return restored


def _number_of_counts(cells: list[str]) -> int:
    """How many counts a row has. Beside counts with shares, a bare 1 is a reference's ratio."""
    counts = [cell for cell in cells if looks_like_count(cell)]
    return len(counts) - (0 if all(map(str.isdecimal, counts)) else counts.count("1"))


def columns_to_label(block: list[list[str]], start: int) -> list[int]:
    """The columns of counts, less a first or last that is the sum of the others in most rows."""
    filled = [[cell for cell in column if cell] for column in zip(*block, strict=False)]
    found = [j for j, x in enumerate(filled) if j >= start and x and all(map(looks_like_count, x))]
    rows = [values for row in block if (values := whole_values([row[j] for j in found]))]
    for end in (-1, 0) if len(found) > 2 else ():
        if 2 * sum(2 * row[end] == sum(row) for row in rows) > len(block):
            return [j for j in found if j != found[end]]
    return found


def restore_headings(cells: list[str], columns: list[int]) -> list[str]:
    """A line of headings, moved right as little as will put a fit one over each of `columns`."""
    if not cells[0] or len(columns) < 2 or _names_the_rows(cells):
        return cells
    room = next(n for n, cell in enumerate(reversed(cells)) if cell)
    moves = [[""] * gap + cells[: len(cells) - gap] for gap in range(room + 1)]

    def misfits(moved: list[str]) -> int:
        over = [moved[j] for j in columns]
        return sum(map(names_statistic, over)) + (len(over) == 2 and is_total(over[1]))

    full = [moved for moved in moves if all(moved[j] for j in columns)]
    return min(full, key=misfits, default=cells)


def _names_the_rows(cells: list[str]) -> bool:
    """Whether the first heading is a corner, such as Group, and no level like the second."""
    corner, second = cells[0], "".join(cells[1:2])
    is_other_kind = words.is_answer(second) and words.first_level((corner, second)) is None
    return (is_other_kind and not is_total(corner)) or words.means(words.NUMBERED, corner)


def names_statistic(heading: str) -> bool:
    is_group = words.mentions(words.GRADED, heading) or SIZE_IN_LABEL.search(heading)
    return words.mentions(_STATISTIC, heading) and not is_group


def join_wrapped_labels(
    rows: list[Row], is_data: list[bool], leftovers: list[Row]
) -> tuple[list[Row], list[bool]]:
    """The rows with each label whole. Only totals can show that such words lost no counts."""
    at = [i for i, holds in enumerate(is_data) if holds]
    rows, gone = list(rows), set()
    has_totals = is_total(rows[at[-1]].cells[0])
    for i in range(max(0, at[0] - 1), at[-1]):
        if is_data[i] or not _is_words(rows[i]):
            continue
        position, text = bisect(at, i), rows[i].text
        above, below = at[position - 1], at[position]
        is_cut = rows[below].cells[0][:1].islower() and words.means(words.JOINING, text.split()[-1])
        if position == 1 and words.means(_SIZE, rows[above].cells[0]):
            leftovers.append(rows[i])
        elif position and has_totals and (text[:1].islower() or below == at[-1]):
            rows[above] = _labelled(rows[above], f"{rows[above].cells[0]} {text}")
        elif has_totals if position else is_cut:
            rows[below] = _labelled(rows[below], f"{text} {rows[below].cells[0]}".strip())
        else:
            continue
        gone.add(i)
    kept = [i for i in range(len(rows)) if i not in gone]
    return [rows[i] for i in kept], [is_data[i] for i in kept]


def _is_words(row: Row) -> bool:
    is_alone = sum(map(bool, row.cells)) == 1 and bool(row.cells[0]) and not row.is_header
    return is_alone and not any(map(str.isdigit, row.text))


def _labelled(row: Row, label: str) -> Row:
    return row._replace(cells=[label, *row.cells[1:]])
