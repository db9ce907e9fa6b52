"""A life table: for each interval, those who enter it, have the event, and are withdrawn.

Its arithmetic shows which columns those are, and its headings which of them holds the events.
"""

import math
import re
from collections.abc import Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from .._errors import MayBeRowsError, TableError, listed, quoted
from ..data import vocabulary as words
from ..data.notes import Note, assumed
from ..reading import limits
from ..reading.cells.text import TextLine
from . import cells
from .groups import Group, Times

_NUMBER, _UNIT = r"\d+(?:\.\d+)?", r"(?:year|month|week|day)"
_INTERVAL = re.compile(
    rf"\s*\|?\s*(?:{_UNIT}s? )?[\[(>≥]?=? ?(?P<start>{_NUMBER})"
    rf"(?:\s*(?:[-–—]+|to)\s*<?\s*(?P<end>{_NUMBER})|,\s?(?P<bound>{_NUMBER})[)\]]|[-–+])?"
    rf"(?:\)|\]| {_UNIT}s?)?(?=[\s,;|]|$)",
    re.I,
)
_EVENTS = re.compile(
    r"\b(?:deaths?|died|dead|dying|n?events?|fail\w*|relapse\w*|cases|d[xi]?)\b(?! at risk)", re.I
)
_CENSORED = re.compile(r"\b(?:withdr\w*|censor\w*|n?lost|loss\w*|[wc][xi]?)\b", re.I)
_MOST_COLUMNS = 12
_HOW = "A life table has a line for each interval, under Interval, At risk, Deaths, Withdrawn."
Columns = dict[int, list[int]]  # Those of whole numbers, by position.


class _Row(NamedTuple):
    line: TextLine
    start: float
    end: float | None
    cells: list[str]


class _Block(NamedTuple):
    label: str
    heading: str
    rows: list[_Row]


def is_table(lines: Sequence[TextLine]) -> bool:
    """Whether these are rows of a table, and no lists of times."""
    rows = [row for line in lines if (row := _as_row(line))]
    if len(rows) < 2 or any(re.search(r"\d[+*]", " ".join(row.cells)) for row in rows):
        return False
    if any(row.end is not None for row in rows):
        return True
    if any(re.match(r"\s*[\d.]+[+*]", row.line.text) for row in rows[:-1]):
        return False
    has_heading = not _as_row(lines[0]) and len(re.split(r"[\s,;|]+", lines[0].text.strip())) > 1
    if len(rows) > 2 and all(row.cells in (["0"], ["1"]) for row in rows):
        return True  # Each is a person, with a time and a status.
    widths = {len(row.cells) for row in rows}
    is_even = len(widths) == 1 and 0 < widths.pop() <= _MOST_COLUMNS
    return is_even and (len(rows) > 4 or (has_heading and len(rows) > 2))


def read(lines: Sequence[TextLine]) -> Times:
    """Each run of rows is a group, under its label."""
    blocks, notes = _find_blocks(lines), list[Note]()
    is_actuarial = not any(map(_lists_times, blocks))
    if not is_actuarial:
        notes.append(assumed("each line is one time", "For intervals, write such as 0-5."))
    groups = [Group(x.label, _leavers(x, is_actuarial, notes)) for x in blocks]
    ends = [[time for time, _, _ in group.rows] for group in groups]
    every = [*sorted({time for own in ends for time in own} - {math.inf}), math.inf]
    if is_actuarial and any(own != every[: len(own)] for own in ends):
        raise TableError("The groups have different intervals. Give them the same ones.")
    naming = f"{blocks[0].heading} {blocks[0].rows[0].line.text}".lower()
    units = set(re.findall(rf"(?<![\d-])\b({_UNIT})s?\b", naming))
    return Times(groups, notes, f"{units.pop()}s" if len(units) == 1 else "", is_actuarial)


def _as_row(line: TextLine) -> _Row | None:
    if not (match := _INTERVAL.match(line.text)):
        return None
    end, rest = match["end"] or match["bound"], cells.cells_after(line.text[match.end() :])
    return _Row(line, float(match["start"]), float(end) if end else None, rest)


def _find_blocks(lines: Sequence[TextLine]) -> list[_Block]:
    """A block with no heading of its own has that of the one before."""
    runs: list[tuple[list[str], list[_Row]]] = [([], [])]
    for line in lines:
        name = re.split(r"[\d,;|\t]", line.text.strip(" |"))[0].strip()
        if row := _as_row(line):
            runs[-1][1].append(row)
        elif words.means(words.TOTAL, name):
            continue
        elif len(re.findall(r"(?<![\w.-])\d+\b(?![-.])", line.text)) > 2 and runs[0][1]:
            raise TableError(f"{line.place.capitalize()} begins with no interval. {_HOW}")
        elif runs[-1][1]:
            runs.append(([line.text], []))
        else:
            runs[-1][0].append(line.text)
    runs, blocks, heading = [run for run in runs if run[1]], [], ""
    for above, rows in runs:
        limits.check(len(rows), limits.MOST_LINES, "intervals", "Name the columns of the rows.")
        headings = [x for x in above if _EVENTS.search(x) and len(re.findall(r"\w+", x)) > 2]
        is_lone = len(runs) == 1
        heading = (headings or (above if is_lone else []) or [heading])[-1]
        labels = [x.strip(" :|\t") for x in above if x not in headings]
        blocks.append(_Block("" if is_lone or not labels else labels[-1], heading, rows))
    return blocks


def _lists_times(block: _Block) -> bool:
    """Whether it is a product-limit table, whose lines come at uneven times."""
    if any(row.end is not None for row in block.rows):
        return False
    gaps = {round(b.start - a.start, 9) for a, b in pairwise(block.rows)}
    are_ends = [row.cells[0] for row in block.rows[:-1]] == [f"{x.start:g}" for x in block.rows[1:]]
    return not are_ends and (len(gaps) > 1 or block.rows[0].start not in (0, 1))


def _leavers(block: _Block, is_actuarial: bool, notes: list[Note]) -> list[tuple[float, int, int]]:
    """The end of each interval, with its events and withdrawals; and then those who outlast all."""
    rows = block.rows
    if not (_EVENTS.search(block.heading) or any(row.end is not None for row in rows)):
        raise MayBeRowsError(f"This is a table, and no list of times such as 6 7+ 10. {_HOW}")
    for before, row in pairwise(rows):
        if row.start <= before.start:
            raise MayBeRowsError(
                f"The interval in {row.line.place} does not follow the last. {_HOW}"
            )
    width = max(len(row.cells) for row in rows)
    texts = zip(*(cells.as_counts(row.cells, width)[:_MOST_COLUMNS] for row in rows), strict=True)
    columns = {
        n: list(map(int, own))
        for n, own in enumerate(texts)
        if all(x.isdecimal() and len(x) < 10 for x in own)
    }
    if columns.get(0, [])[:-1] == [row.start for row in rows[1:]]:  # As Stata prints intervals.
        ends = list(map(float, columns.pop(0)))
    else:
        ends = _ends(rows, notes) if is_actuarial else [row.start for row in rows]
    if not (is_actuarial or _CENSORED.search(block.heading)) and (lost := _unlisted(columns)):
        columns[width] = lost
        guess = "those who leave with no event were censored just after the time on their last line"
        notes.append(assumed(guess, "To change that, add a column headed Censored."))
    at_risk, leaving = _find_flow(columns, rows)
    at = _find_events([n for n in leaving if n < width], block.heading, width)
    events, others = columns[at], [columns[n] for n in leaving if n != at]
    withdrawn = [sum(own[n] for own in others) for n in range(len(rows))]
    notes.append(_on_columns(block.label, events, withdrawn))
    found = list(zip(ends, events, withdrawn, strict=True))
    if left := columns[at_risk][0] - sum(events) - sum(withdrawn):
        # They are at risk for the whole of the last interval, so they leave in one after it.
        found.append((math.inf if is_actuarial else ends[-1], 0, left))
    return found


def _unlisted(columns: Columns) -> list[int]:
    """The censored on each line, if only the numbers at risk and the events are given."""
    if len(columns) != 2:
        return []
    events, at_risk = sorted(columns.values())
    lost = [n - d - then for n, d, then in zip(at_risk, events, at_risk[1:], strict=False)]
    return [*lost, 0] if any(lost) and min(lost) >= 0 else []


def _on_columns(label: str, events: list[int], withdrawn: list[int]) -> Note:
    first, second = (
        ", ".join(map(str, x[:3])) + ("…" if x[3:] else "") for x in (events, withdrawn)
    )
    whose = f" of {quoted(label)}" if label else ""
    return Note(f"The events{whose} were read as {first}; and the withdrawals as {second}")


def _ends(rows: list[_Row], notes: list[Note]) -> list[float]:
    starts, last = [row.start for row in rows], rows[-1].end
    if starts[0] == 1 and all(row.end is None for row in rows):
        notes.append(assumed("each number ends its interval, so the first is 0 to 1"))
        return starts
    if starts[0] != 0 or len(rows) < 2:
        raise TableError(
            f"The first interval, in {rows[0].line.place}, must begin at 0, and have another after "
            "it. Write each with both its ends, as in 0-5."
        )
    step = 0.0 if rows[0].end is None else starts[1] - rows[0].end  # It is 1 for 0-4 and 5-9.
    for before, row in pairwise(rows):
        if before.end is not None and not 0 <= row.start - before.end <= min(1, abs(step)) + 1e-9:
            raise TableError(
                f"The interval in {row.line.place} does not meet the last. Correct it."
            )
    if last is None:
        notes.append(assumed("the last interval is as long as the one before it"))
    return [*starts[1:], 2 * starts[-1] - starts[-2] if last is None else last + step]


def _slips(columns: Columns, at_risk: int, leaving: Sequence[int]) -> list[int]:
    """The lines on which those at risk, less those who leave, are not the next line's."""
    entering = columns[at_risk]
    left = [n - sum(columns[j][i] for j in leaving) for i, n in enumerate(entering)]
    wrong = [i for i, (x, then) in enumerate(zip(left, entering[1:], strict=False)) if x != then]
    return [*wrong, len(left) - 1] if left[-1] < 0 else wrong


def _find_flow(columns: Columns, rows: list[_Row]) -> tuple[int, tuple[int, ...]]:
    """The column of those at risk, and the columns that take it from each line to the next."""
    tried = {
        (at_risk, leaving): _slips(columns, at_risk, leaving)
        for at_risk in columns
        for size in (3, 2, 1)
        for leaving in combinations([n for n in columns if n != at_risk], size)
        if any(columns[at_risk])
    }
    flows = [flow for flow, slips in tried.items() if not slips]
    if any(not {flows[0][0], *flows[0][1]} & {at_risk, *leaving} for at_risk, leaving in flows):
        raise TableError("Several groups stand side by side. Put each table under its label.")
    if flows:
        return flows[0]
    fewest = min(tried.values(), key=len, default=[])
    if not 0 < len(fewest) <= 2:
        raise TableError(f"No column holds a number at risk that the others bear out. {_HOW}")
    raise TableError(
        f"In {rows[fewest[0]].line.place}, the number at risk less those who leave is not the next "
        "line's number at risk. Correct the counts."
    )


def _find_events(leaving: Sequence[int], heading: str, width: int) -> int:
    """The column of events: by its own heading, or else by the order of the words above."""
    if own := cells.headings_of(heading, width):
        named = [n for n in leaving if _EVENTS.search(own[n]) and not _CENSORED.search(own[n])]
        if named[1:]:
            raise TableError(
                f"Both {listed(own[n] for n in named)} may be the events. Add them up, or call "
                "the one that is not Withdrawn."
            )
        if named:
            return named[0]
    elif not heading or (len(leaving) == 1 and not _CENSORED.search(heading)):
        return leaving[0]
    elif (event := _EVENTS.search(heading)) and (others := list(_CENSORED.finditer(heading))):
        if all(other.start() > event.start() for other in others):
            return leaving[0]
        if all(other.start() < event.start() for other in others) and leaving[1:]:
            return leaving[-1]
    raise TableError(f"The headings {quoted(heading)} do not say which are the events. {_HOW}")
