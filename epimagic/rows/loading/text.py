"""Delimited text. pandas reads it, unless some line needs a closer look than pandas gives."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd

from ... import _progress as progress
from ..._errors import TableError
from ...data import vocabulary as words
from ...reading.cells import delimited, text
from ..columns.column import Declared
from ..columns.numbers import EITHER_WAY
from ..engines import PART_ROWS, PLACE
from . import source
from .headers import HEADER_SEARCH
from .records import Record, Records
from .source import Loaded

_TOP_CHARACTERS = 2_000_000
_PEEKED_LINES = 2000
_PART_BYTES = 8_000_000
_BLANKS = ("", "NA", ".", "NaN", "nan")
_PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9]\d{0,14})(?:\.\d+)?|-?\.\d+")


class Text(Records):
    unit = "line"

    def __init__(self, data: str, wanted: set[str]) -> None:
        self._text = data.removeprefix("\ufeff")
        self.separator, self._lines = _separator_of(self._text, wanted), _about_how_many_lines(data)
        super().__init__(lambda: _records(self._text, self.separator), self._lines, wanted)

    def _are_row_names(self, body: list[list[str]]) -> bool:
        """Whether each row begins with a name that has no heading, as R writes them."""
        is_quoted = self._text.partition("\n")[2].startswith('"') if self.separator == "," else True
        are_longer = all(len(cells) == len(self.header) + 1 for cells in body)
        are_names = len({cells[0] for cells in body}) == len(body) > 1
        return is_quoted and are_longer and are_names and any(cells[-1] for cells in body)

    def ends(self) -> Iterable[Record]:
        return self._ends

    @cached_property
    def _ends(self) -> list[Record]:
        body = (x for x in _records(self._text, self.separator) if x[0] > self.header_line)
        top = list(islice(body, _PEEKED_LINES))
        if len(top) < _PEEKED_LINES:
            return top
        last = (_cells(x, self.separator) for x in self._text[-9999:].splitlines()[1:][-5:])
        return top + [(0, cells) for cells in last if len(cells) == len(self.header)]

    def load(self, names: Sequence[str]) -> Loaded:
        body = self._regular_body()
        if body is None:
            return super().load(names)
        fields = {self.field(name): self.held_as(name) for name in names}
        numeric = [n for n in fields if self._holds_plain_numbers(n)]
        worded = [n for n in fields if self._holds_few_words(n)]
        try:
            return self._read(body, fields, numeric, worded)
        except ValueError:  # A later row holds what the first did not, so each value is read.
            return self._read(body, fields, [], [])

    def _regular_body(self) -> bytes | None:
        """The lines under the header, if each has its width and more than its first field."""
        mark, width = self.separator.encode(), len(self.header)
        if mark in b"| " or width == 1:
            return None
        data = self._text.encode(errors="replace")
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in data else data
        start = 0
        for _ in range(self.header_line):
            header, start = start, data.find(b"\n", start) + 1
        body = data[start:]
        if not body.endswith(b"\n") or body.endswith(b"\n\n"):
            body = body.rstrip(b"\n") + b"\n"
        skeleton = body.translate(None, bytes(set(range(256)) - {*mark, *b'\n"'})).replace(
            b'""', b""
        )
        if b'"' in skeleton and not re.search(rb'[^%b\n"]"[^%b\n"]' % (mark, mark), body):
            skeleton = re.sub(rb'"[^"\n]*"', b"", skeleton)
        line = mark * (width - 1) + b"\n"
        is_regular = start and skeleton == line * (len(skeleton) // width)
        return body if is_regular and line not in body and data[header:start] not in body else None

    def _holds_plain_numbers(self, field: int) -> bool:
        found = {cells[field] for _, cells in self._ends if len(cells) > field} - {*_BLANKS}
        marked = [value for value in found if "." in value]
        is_doubtful = bool(marked) and all(map(EITHER_WAY.fullmatch, marked))
        is_doubtful |= self.separator == ";" and not marked  # Its first point may mark thousands.
        if is_doubtful or not all(map(_PLAIN_NUMBER.fullmatch, found)):
            return False
        return len(set(map(float, marked))) == len(marked)  # 250.1 and 250.10 may be two codes.

    def _has_padding(self, body: bytes) -> bool:
        starts = (self.separator.encode() + b" ", b"\n ")
        return b" " in body and (body.startswith(b" ") or any(x in body for x in starts))

    def _holds_few_words(self, field: int) -> bool:
        found = {cells[field] for _, cells in self._ends if len(cells) > field} - {*_BLANKS}
        are_words = any(x[:1].isalpha() and x.lower() not in ("true", "false") for x in found)
        return are_words and len(found) < len(self._ends) / 10

    def _read(
        self, body: bytes, fields: dict[int, str], numeric: list[int], worded: list[int]
    ) -> Loaded:
        types: dict[Any, Any] = dict.fromkeys(fields, object)
        types |= dict.fromkeys(worded, "category") | dict.fromkeys(numeric, float)
        rows = min(PART_ROWS, max(source.HEAD_ROWS, self._lines * _PART_BYTES // len(body)) + 1)
        blanks: Any = {n: list(_BLANKS) for n in numeric}
        reader: Any = pd.read_csv(
            io.BytesIO(body),
            sep=self.separator,
            header=None,
            usecols=list(fields),
            dtype=types,
            keep_default_na=False,
            na_values=blanks,
            skipinitialspace=self._has_padding(body),  # It slows pandas by half.
            chunksize=rows,
            low_memory=False,  # Our parts are small, and each must have one type.
        )
        frames = []
        for chunk in progress.tracked(reader, "Reading", self._lines // rows + 1):
            if any(chunk[n].abs().max() >= 1e15 for n in numeric):
                raise ValueError("Such long numbers would lose their last digits.")
            if any(chunk[n].cat.categories.inferred_type != "string" for n in worded):
                raise ValueError("With no word in the part, pandas has read 038 as 38.")
            places = np.arange(chunk.index.start, chunk.index.stop, dtype=np.int32)
            lines = pd.Series(places + self.header_line + 1, chunk.index, name=PLACE)
            # To assign a column to a very wide frame makes pandas warn.
            frames.append(pd.concat([chunk.rename(columns=fields), lines], axis=1))
        return source.from_pandas(frames, dict.fromkeys(fields.values(), Declared()))


def _about_how_many_lines(data: str) -> int:
    """Judged from the top of a long text, since it only sizes the parts and shows progress."""
    return data.count("\n", 0, _TOP_CHARACTERS) * max(len(data), _TOP_CHARACTERS) // _TOP_CHARACTERS


def _separator_of(data: str, wanted: set[str]) -> str:
    """The separator under which one of the first lines holds the most of the wanted names."""
    top = re.split(r"\r\n?|\n", data[:_TOP_CHARACTERS], maxsplit=HEADER_SEARCH)[:HEADER_SEARCH]
    top = [text.cleaned(line[:100_000]) for line in top if not line.startswith("# ")] or top

    def fit(separator: str) -> tuple[int, int]:
        rows = [_cells(line, separator) for line in top]
        named = max(len(wanted & set(map(words.plain, row))) for row in rows)
        if separator == " " and named < 2:
            if wanted:
                return named, 0
            return named, min(1, sum(len(row) > 1 for row in rows) // max(2, len(rows) - 1))
        return named, sum(len(row) > 1 for row in rows)

    return max("\t,;| ", key=fit)


def _records(data: str, separator: str) -> Iterator[Record]:
    if separator in "| ":
        for place, line in text.content(text.numbered(text.cleaned(data))):
            yield int(place.split()[-1]), _cells(line, separator)
        return
    lines = (found[0] for found in re.finditer(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+", data))
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    first = 1
    try:
        for cells in reader:
            yield first, cells
            first = reader.line_num + 1
    except csv.Error as error:
        raise TableError(
            f"Line {reader.line_num} is not valid CSV ({error}). Check the quotes near it."
        ) from None


def _cells(line: str, separator: str) -> list[str]:
    if separator != " ":
        return delimited.cells(line, separator)
    if '"' not in line:
        return line.split()
    return [inside or bare for inside, bare in re.findall(r'"([^"]*)"|(\S+)', line)]
