"""Times that are listed, with a plus after each that is censored: 6 6 6 6+ 7 9+."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from .._errors import MayBeRowsError, TableError, quoted
from ..data import vocabulary as words
from ..data.notes import Note, assumed
from ..reading.candidates import divisions
from ..reading.cells.text import TextLine
from .groups import Group, Times

_TIME = re.compile(r"(>)?(\d{1,12}(?:\.\d+)?|\.\d+)([+*⁺]?)\.?")
_NEGATIVE = re.compile(r"[-−]\d[\d.]*\+?")
_NUMBERED = words.Meaning("group|arm|stage|grade|cohort|site|table")  # As in "Group 1".
_PERSON = words.IDENTIFIER | words.Meaning(
    r"(?:patient|subject|participant|person|case|animal|mouse|rat)(?: (?:no\.?|number|#))?"
    r"|no\.?|number|obs|#"
)
_MOST_SPACED_COLUMNS = 4  # Longer lines under a label are a list that was wrapped.
_SIZE = re.compile(r"\(?\b[nN] ?= ?(\d+)\)?")
_HOW = "Type each group on a line, with + after a censored time, as in Drug: 6 6 7+ 10."


class _Line(NamedTuple):
    place: str
    label: str
    times: list[str]
    is_open: bool = False  # It ends in a comma, and so goes on.


def read(lines: Sequence[TextLine]) -> Times:
    """A line with no label goes on the labelled group above it, or else is a group of its own."""
    notes: list[Note] = []
    columns = _without_numbering(_of_columns(lines, notes), notes)
    parts = columns or _with_whole_labels(list(map(_split, lines)))
    is_column = all(len(line.times) <= 1 for line in parts)
    groups: list[Group] = []
    is_open = False
    for line in parts:
        if line.label or not (groups and (groups[-1].label or is_column or is_open)):
            groups.append(Group(line.label, []))
        groups[-1].rows.extend(_read_time(time, line.place) for time in line.times)
        is_open = line.is_open
    notes += _on_reading(groups, [time for line in parts for time in line.times])
    if groups and not groups[0].rows and groups[1:]:  # A caption.
        notes.append(Note(f"{quoted(groups.pop(0).label)} has no times, and was skipped."))
    _check(groups)
    return Times([x._replace(label=_SIZE.sub("", x.label).strip(" ,")) for x in groups], notes)


def _check(groups: Sequence[Group]) -> None:
    if not groups:
        raise TableError(f"There are no times. {_HOW}")
    for group in groups:
        if not group.rows:
            raise TableError(f"There are no times for {quoted(group.label)}. {_HOW}")
    for before, group in pairwise(groups):
        are_flags = {time for time, _, _ in group.rows} == {0, 1}
        if are_flags and len(group.rows) == len(before.rows) > 2:
            raise MayBeRowsError(f"A line of 0 and 1 may say who had the event. {_HOW}")


def _of_columns(lines: Sequence[TextLine], notes: list[Note]) -> list[_Line]:
    """Each group's times, if they stand in a column under its label; else nothing."""
    gap = next((x for x in ("\t", "|", ",", "  ") if lines and x in lines[0].text.strip(" |")), "")
    if len(lines) < 3:
        return []
    if not gap:
        return _of_spaced_columns(lines, notes)
    pattern = r" {2,}" if gap == "  " else re.escape(gap)
    labels, *rows = ([x.strip() for x in re.split(pattern, own.text.strip(" |"))] for own in lines)
    are_times = all(_TIME.fullmatch(cell) for row in rows for cell in row if cell)
    if not are_times or not all(labels) or any(map(_TIME.fullmatch, labels)):
        return []
    for line, row in zip(lines[1:], rows, strict=True):
        if len(row) > len(labels) or (gap == "  " and len(row) < len(labels)):
            raise TableError(f"{line.place.capitalize()} has not one time for each column. {_HOW}")
    columns = ([row[n] for row in rows if row[n:] and row[n]] for n in range(len(labels)))
    return [
        _Line(f"the column {quoted(x)}", x, own) for x, own in zip(labels, columns, strict=True)
    ]


def _of_spaced_columns(lines: Sequence[TextLine], notes: list[Note]) -> list[_Line]:
    """As `_of_columns`, where only single spaces divide the labels."""
    names, *rows = (line.text.split() for line in lines)
    width = len(rows[0])
    is_label = lines[0].text.rstrip().endswith(":") or _split(lines[0]).times[1:]
    if (
        is_label
        or _TIME.fullmatch(names[0])
        or not 1 < width <= min(len(names), _MOST_SPACED_COLUMNS)
    ):
        return []
    if len(rows[1]) != width or not all(_TIME.fullmatch(cell) for row in rows for cell in row):
        return []
    division = divisions.judge(tuple(names), width, False).proved
    if division is None or any(len(row) != width for row in rows):
        raise TableError(
            f"The times under {quoted(' '.join(names))} may be one group, or a group in each "
            "column. Put a colon after one label, or commas between the columns."
        )
    notes.append(assumed("each column is a group", "For one group, put a colon after its label."))
    columns = zip(division.headings, zip(*rows, strict=True), strict=True)
    return [_Line(f"the column {quoted(label)}", label, list(own)) for label, own in columns]


def _without_numbering(columns: list[_Line], notes: list[Note]) -> list[_Line]:
    """The columns, less a first that only numbers the people."""
    if len(columns) < 2:
        return columns
    first, *others = columns
    is_serial = first.times == [str(n + 1) for n in range(len(first.times))]
    are_numbers = all(map(str.isdecimal, first.times)) and len(set(first.times)) == len(first.times)
    names_people = words.means(_PERSON, first.label) and are_numbers
    if names_people and len(others) > 1:
        raise MayBeRowsError(f"{quoted(first.label)} shows that each row is one person. {_HOW}")
    # Case beside Control is a group.
    if names_people and not words.are_opposites(first.label, others[0].label):
        notes[:] = [Note(f"{quoted(first.label)} numbers the people, and was skipped.")]
        return [others[0]._replace(label="")]
    if is_serial and len(first.times) > 3:
        read = f"{quoted(first.label)} runs 1, 2, 3…, and was read as a group's times."
        notes.append(Note(f"{read} If it numbers the people, remove it.", alert=True))
    return columns


def _split(line: TextLine) -> _Line:
    place, text = line
    label, colon, rest = text.rpartition(":")
    if re.search(r":.*\d", label):
        raise TableError(f"{place.capitalize()} has two labels. {_HOW}")
    if not colon and (match := re.match(r'\s*["“](.*?)["”](.*)|(.*\bn ?= ?\d+\))(.*)', text, re.I)):
        label, colon, rest = match[1] or match[3] or "", ":", match[2] or match[4] or ""
    has_other_gaps = ";" in rest or re.search(r"\d[+*]?,?[ \t]+\d", rest)
    is_one_number = re.fullmatch(r"\s*\d{1,3},\d{3}[+*]?\s*", rest)
    if re.search(r"\d,\d", rest) and (has_other_gaps or is_one_number):
        raise TableError(
            f"In {place}, a comma stands inside a number, or between only some. Write 1200 or "
            "1.5, and one kind of gap between the times."
        )
    tokens = re.findall(r"[^\s,;|\[\]]+", re.sub(r"(?<=\d) \+(?!\d)", "+", rest))
    start = 0 if colon else _length_of_label(tokens)
    label = label if colon else " ".join(tokens[:start])
    return _Line(place, label.strip(" \t|-*"), tokens[start:], text.rstrip().endswith(","))


def _length_of_label(tokens: list[str]) -> int:
    for n, token in enumerate(tokens):
        is_numbering = n and token.strip(".").isdecimal() and words.means(_NUMBERED, tokens[n - 1])
        if (_TIME.fullmatch(token) or _NEGATIVE.fullmatch(token)) and not is_numbering:
            return n
    return len(tokens)


def _with_whole_labels(lines: list[_Line]) -> list[_Line]:
    """Words and one number, above a line of several times, are a label such as "Treatment 1"."""
    found = list(lines)
    for n, (line, below) in enumerate(pairwise(lines)):
        if line.label and len(line.times) == 1 and not below.label and below.times[1:]:
            found[n] = line._replace(label=f"{line.label} {line.times[0]}", times=[])
    return found


def _read_time(token: str, place: str) -> tuple[float, int, int]:
    if _NEGATIVE.fullmatch(token):
        raise TableError(f"The time {quoted(token)} in {place} is negative. Correct it.")
    if not (match := _TIME.fullmatch(token)):
        raise TableError(f"{quoted(token)} in {place} is not a time. {_HOW}")
    is_censored = bool(match[1] or match[3])
    return float(match[2]), int(not is_censored), int(is_censored)


def _on_reading(groups: Sequence[Group], tokens: Sequence[str]) -> Iterator[Note]:
    if any("*" in token for token in tokens):
        yield assumed("a time with * is censored")
    if len(groups) > 1 and not any(group.label for group in groups):
        yield assumed("each line is a group", "If one goes on, end it with a comma.")
    for label, rows in (group for group in groups if group.rows):
        first, *rest = [time for time, _, _ in rows]
        if (size := _SIZE.search(label)) and int(size[1]) != len(rows):
            yield Note(f"{quoted(label)} has {len(rows):,} times. Check them.", alert=True)
        elif label and len(rest) > 4 and rest == sorted(rest) and first > rest[0]:
            yield Note(
                f"{first:g} was read as a time of {quoted(label)}, though it is out of order. If "
                "it belongs to the label, put a colon after it.",
                alert=True,
            )
