"""The remarks in a cell's text, which must outlast the table that they stand among."""

import re
from collections.abc import Iterable

from ..data import vocabulary as words
from ..reading.cells.text import WHOLE_COMMENT

_LAST_COMMENT = re.compile(r"\s(#\s.*)")
_WORD = re.compile(r"[^\W\d]{3,}")


def remarks_in(text: str, labels: Iterable[str]) -> list[str]:
    """As comments: the text's own, and each line with a word that is in none of these labels."""
    known = set(_WORD.findall(" ".join(labels).casefold()))
    lines = [line.strip() for line in text.splitlines()]
    if not any(re.search(r"\d", line) for line in lines if not WHOLE_COMMENT.match(line)):
        lines = [line.lstrip("#>/ ") for line in lines]  # The table is a program's marked output.
    remarks = []
    for line in lines:
        data, *comment = _LAST_COMMENT.split(line, maxsplit=1)[:2]
        unread = set(_WORD.findall(data.casefold())) - known
        if WHOLE_COMMENT.match(line):
            remarks.append(line)
        elif any(not words.means(words.TOTAL, word) for word in unread):
            remarks.append(f"# {line}")
        else:
            remarks += comment
    return remarks
