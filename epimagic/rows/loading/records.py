"""Rows of cells, from text or a worksheet: which is the header, and which hold a person."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice, pairwise
from statistics import median_high

import numpy as np
import pandas as pd

from ... import _progress as progress
from ..._errors import TableError, counted, quoted
from ...data import vocabulary as words
from ...data.notes import Note
from ...reading.cells.grid import Row
from ...reading.cells.text import tidy
from ..columns.column import Declared
from ..engines import PART_ROWS, PLACE
from . import source
from .headers import HEADER_SEARCH, further_headers, on_skipped
from .source import Loaded, Source

Record = tuple[int, list[str]]  # Its line's number, and its cells.


class Records(Source):
    """`wanted` holds words that may name columns. They show which row is the header."""

    def __init__(
        self, records: Callable[[], Iterator[Record]], size: int, wanted: set[str]
    ) -> None:
        self._records, self._size, self.notes = records, size, []
        top = list(islice(records(), HEADER_SEARCH)) or [(1, [])]
        self._skipped = _header_among([cells for _, cells in top], wanted) + 1
        self.header_line, self.header = top[self._skipped - 1]
        self._skip_further_headers(top[self._skipped :])
        self._labels = list(map(tidy, self.header))
        self.names = list(filter(None, self._labels))
        body = [cells for _, cells in top[self._skipped :] if cells]
        self._has_row_names = self._are_row_names(body)
        blanks = (n for n, label in enumerate(self._labels) if not label)
        self.unnamed = [n + 1 for n in blanks if any("".join(x[n : n + 1]).strip() for x in body)]

    def _skip_further_headers(self, below: list[Record]) -> None:
        """Afterwards, `header_line` is the last line before the people."""
        extra = further_headers(self.header, [cells for _, cells in below])
        if not extra:
            return
        self._skipped += extra
        if below[extra:]:
            self.header_line = below[extra][0] - 1
        else:
            self.header_line = below[-1][0]
        numbers = " and ".join(str(number) for number, _ in below[:extra])
        place = f"{self.unit}s {numbers}" if extra > 1 else f"{self.unit} {numbers}"
        self.notes.append(on_skipped(place, below[0][1]))

    def _are_row_names(self, body: list[list[str]]) -> bool:
        return False

    def field(self, name: str) -> int:
        return self._labels.index(name)

    def load(self, names: Sequence[str]) -> Loaded:
        records = islice(self._records(), self._skipped, None)
        batches = iter(lambda: list(islice(records, 1000)), [])
        watched = progress.tracked(batches, "Reading", self._size // 1000)
        return self.from_records((x for batch in watched for x in batch), names, self.notes)

    def peek(self) -> Loaded:
        return self.from_records(self.ends(), self.names, [])

    def ends(self) -> Iterable[Record]:
        records = list(islice(self._records(), self._skipped, None))
        return records[: source.HEAD_ROWS] + records[source.HEAD_ROWS :][-5:]

    def from_records(
        self, records: Iterable[Record], names: Sequence[str], notes: list[Note]
    ) -> Loaded:
        fields = {self.held_as(name): self.field(name) for name in names}
        headers: list[int] = []
        people = self._people(records, notes, headers)
        frames: list[pd.DataFrame] = []
        while (batch := list(islice(people, PART_ROWS // 10))) or not frames:
            columns = {x: [cells[n] for _, cells in batch] for x, n in fields.items()}
            frame = {x: source.as_categorical(np.array(own, object)) for x, own in columns.items()}
            frames.append(pd.DataFrame(frame | {PLACE: np.array([n for n, _ in batch], int)}))
        if headers and _is_no_person(frames, headers, fields):
            notes.append(
                Note(f"Skipped {counted(len(headers), 'line')} where the header comes again.")
            )
            frames = [frame[~frame[PLACE].isin(headers)] for frame in frames]
        return source.from_pandas(frames, dict.fromkeys(fields, Declared()))

    def _people(
        self, records: Iterable[Record], notes: list[Note], headers: list[int]
    ) -> Iterator[Record]:
        """Rows of the header's width. Those that spell the header are listed in `headers` too."""
        width = len(self.header)
        for number, cells in records:
            if self._has_row_names and len(cells) > width:
                cells = cells[1:]
            if not (len(cells) == width > 1 and cells[-1]):
                cells = self._mended(number, cells, notes)
            if cells == self.header:
                headers.append(number)
            if cells:
                yield number, cells

    def _mended(self, number: int, cells: list[str], notes: list[Note]) -> list[str]:
        """A row of the header's width, or an empty list for a line that holds no person."""
        text, width = " ".join(cells).strip(), len(self.header)
        if not text:
            empty = Note("Rows with every field empty were skipped.")
            if len(cells) > 1 and empty not in notes[-1:]:
                notes.append(empty)
            return [""] if width == 1 and cells else []
        is_alone = text == cells[0].strip()
        is_comment = text.startswith("#") and (
            len(cells) != width or (is_alone and text[:2] == "# ")
        )
        is_prose = width > 1 and len(text) > 12 and (" " in text or text.endswith(":"))
        # A workbook's footnote may stand in any column.
        is_footnote = width > 3 and text.count(" ") >= 3 and text in map(str.strip, cells)
        if is_comment or is_footnote or (is_alone and (is_prose or text.startswith("```"))):
            notes.append(Note(f"Skipped {self.unit} {number}, {quoted(text)}: it is not data."))
            return []
        is_spaced = self.separator == " "
        if not any(cells[width:]) and (len(cells) >= width or not is_spaced):
            return [*cells, *[""] * width][:width]
        if is_spaced and len(cells) == width + 1 and cells[0].isdecimal():
            return cells[1:]  # A printed frame's index.
        raise TableError(
            f"There are {len(cells)} fields in {self.unit} {number}, {quoted(text)}, and {width} "
            "in the header. Fill every column, and put quotes round text that holds the separator."
        )


def open_rows(rows: Sequence[Row], wanted: set[str]) -> Records:
    """The rows of a worksheet, or of nested lists."""
    records = [(row.number or n, row.cells) for n, row in enumerate(rows, 1)]
    at = _header_among([cells for _, cells in records[:HEADER_SEARCH]], wanted)
    for upper in (at - 1, at):
        if 0 <= upper < len(records) - 1 and _are_one_header(
            records[upper][1], records[upper + 1][1]
        ):
            (_, above), (number, below) = records[upper : upper + 2]
            records[upper : upper + 2] = [
                (number, [x or y for x, y in zip(below, above, strict=True)])
            ]
            break
    return Records(lambda: iter(records), len(records), wanted)


def _are_one_header(above: list[str], below: list[str]) -> bool:
    """Whether some headings are merged over both rows, and others stand over several columns."""
    if len(above) != len(below) or not all(below) or any(re.match(r"[-\d]", x) for x in below):
        return False
    return any(x == y for x, y in zip(above, below, strict=True)) and not all(above)


def _header_among(rows: Sequence[list[str]], wanted: set[str]) -> int:
    """The first row that holds the most of the wanted names, and is about as full as the rest."""
    filled = [sum(1 for cell in row if cell.strip()) for row in rows]
    enough = max(2, 0.6 * median_high([size for size in filled if size] or [0]))
    # A comment may hold commas. "# cases" heads a column only on a line as wide as the next.
    for n, (row, below) in enumerate(pairwise(rows)):
        if row and row[0][:2] == "# " and (len(row) != len(below) or below[0][:2] == "# "):
            filled[n] = 0
    named = [len(wanted & {words.plain(tidy(cell)) for cell in row}) for row in rows]
    first = next((n for n, size in enumerate(filled) if size >= enough), 0)
    best = max(range(len(rows)), key=lambda n: (named[n], filled[n] >= enough), default=0)
    # A name that is only a value, as Male is, must not make a person's row the header.
    is_doubtful = best > first and named[best] == 1
    return first if is_doubtful and _is_like_those_below(rows[best:]) else best


def _is_like_those_below(rows: Sequence[list[str]]) -> bool:
    """Whether the first row has a value that comes again in its column, or several numbers."""
    top, *below = rows
    cells = [(n, cell.strip()) for n, cell in enumerate(top) if cell.strip()]
    others = [row for row in below if row != top]  # Joined files repeat their header.
    comes_again = any(row[n : n + 1] == [cell] for n, cell in cells for row in others)
    return comes_again or 4 * sum(cell[0].isdecimal() for _, cell in cells) > len(cells)


def _is_no_person(frames: list[pd.DataFrame], headers: list[int], columns: Iterable[str]) -> bool:
    """Joined files repeat the header, but "exposed,case" may also be a person."""
    for name in columns:
        spelt, others = set[str](), set[str]()
        for frame in frames:
            is_header = frame[PLACE].isin(headers)
            spelt |= set(frame[name][is_header].unique())
            others |= set(frame[name][~is_header].unique())
        if len(others) > 1 and not spelt & others:
            return True
    return False
