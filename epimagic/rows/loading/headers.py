"""Further rows of headings, which survey tools and HXL put between the header and the people."""

import re
from collections.abc import Sequence

from ..._errors import quoted
from ...data import vocabulary as words
from ...data.notes import Note
from ..columns.numbers import read_number

_HXL_TAG = re.compile(r"#[a-z]\w*(?: ?\+\w+)*", re.I)
_QUALTRICS_ID = '{"ImportId"'
_FEWEST_PEOPLE = 3
HEADER_SEARCH = 50


def is_mark_of_headings(cell: str) -> bool:
    """Whether only a row of headings would hold this, from Qualtrics or SurveyMonkey."""
    return cell.startswith(_QUALTRICS_ID) or cell == "Open-Ended Response"


def further_headers(header: Sequence[str], body: Sequence[list[str]]) -> int:
    """How many of the rows under the header hold headings too."""
    if len(body) < 2:
        return 0
    # Qualtrics writes each question's text, and then its own name for it.
    if any(cell.startswith(_QUALTRICS_ID) for cell in body[1]):
        return 2
    first = [cell.strip() for cell in body[0]]
    is_header = (
        any(map(is_mark_of_headings, first))
        or _are_tags(first)
        or _are_answer_types(header, first)
        or _are_captions(first, body[1:])
    )
    return int(is_header)


def on_skipped(place: str, first: Sequence[str]) -> Note:
    """`first` are the cells of the first row that was skipped."""
    example = next(filter(None, first), "")
    return Note(f"Skipped {place}, with more headings such as {quoted(example)}.")


def _are_tags(cells: Sequence[str]) -> bool:
    """HXL's, such as #date+onset. A column may have none."""
    filled = [cell for cell in cells if cell]
    return len(filled) > 1 and all(map(_HXL_TAG.fullmatch, filled))


def _are_answer_types(header: Sequence[str], cells: Sequence[str]) -> bool:
    """SurveyMonkey's, which writes Response under a question, and nothing under its own columns."""
    is_export = words.plain(header[0]) in ("respondent id", "respondentid") if header else False
    return is_export and any(cells) and not cells[0]


def _are_captions(cells: Sequence[str], others: Sequence[list[str]]) -> bool:
    """Questions or units: words over every column of numbers, and none that a person has."""
    people = [row for row in others if len(row) == len(cells)]
    if len(people) < _FEWEST_PEOPLE:
        return False
    over_numbers = []
    for cell, column in zip(cells, zip(*people, strict=True), strict=True):
        below = {x.strip() for x in column if not words.means(words.MISSING, x)}
        is_value = cell in below or cell[:1].isdecimal() or read_number(cell) is not None
        if is_value or words.means(words.UNKNOWN, cell):
            return False
        if below and all(read_number(x) is not None for x in below):
            over_numbers.append(cell)
    # One person may have "<5" twice, or "refused" throughout. Headings are different words.
    headings = {x for x in over_numbers if not words.means(words.MISSING, x) and x[0] not in "<>"}
    return len(headings) >= max(2, len(over_numbers) / 2) and all(
        any(map(str.isalpha, x)) for x in headings
    )
