"""Text as numbered lines, less what only decorates it."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from ... import _progress as progress
from .. import limits
from . import markup

_INVISIBLE = re.compile(
    "\x1b\\[[0-9;]{0,20}m|[\ufeff\u200b\u200e\u200f\u202a-\u202e\x00-\x08\x0e-\x1f\ud800-\udfff]"
)
_BARS = str.maketrans(dict.fromkeys("│┃║┆┊╎｜", "|"))
_RULE = re.compile(r"[-=+_~|:.\s—\u2500-\u257f]+")
WHOLE_COMMENT = re.compile(r"^\s*(?:#(?!\d|N/A)|//).*")
_COMMENT = re.compile(WHOLE_COMMENT.pattern + r"|\s#\s[^\d\t|,;]*$|(?<=\d)\s+#\s.*")
_CONSOLE = re.compile(
    r"shape: \(\d+,(?: \d+)?\)|\[\d+ rows x \d+ columns\]|```.*|sep=.|\. [a-z].*|\$data"
    r"|(?:>>>|In ?\[\d+\]:) .*|Out ?\[\d+\]:|.*\w ?<- .*|.*(?:%>%|\|> ).*|> [a-z_.$]+"
    r"|(?!.*(?:\d ?\(|\(n ?[=)]|\(%))(?:>+ [A-Za-z]|(?:\w+ ?= ?)?[a-z][\w.:$]*\().*\)"
)
_OUTPUT_MARK = re.compile(r"^[ \t]*(?:#+[>']?(?!\d)|//|>(?= *\|| +[^\d\s.]))")
_TYPES = re.compile(
    r"[|\s]*(?:(?:str|cat|enum|bool(?:ean)?|varchar|[iuf]\d\d?|u?int\d+|double|<\w{3,4}>)[|\s]*){2,}"
)
_OPEN_QUOTE = re.compile(r'(?:^|[,;\t])"(?:[^"]|"")*$')
_TALLEST_ROW = 30
_INDEX = re.compile(r"\[\d+,\]|\[,\d+\]|^ ?\[1\]|^Out ?\[\d+\]:")


class TextLine(NamedTuple):
    place: str
    text: str


def cleaned(text: str) -> str:
    text = _INVISIBLE.sub("", text).replace("\r\n", "\n")
    text = markup.without_remnants(re.sub("[\r\x0b\x0c\x85\u2028\u2029]", "\n", text))
    if text.isascii():
        return text
    # A no-break space groups thousands; anywhere else it is a space.
    return re.sub(
        "(?<!\\d)[\xa0\u2000-\u200a\u202f]|[\xa0\u2000-\u200a\u202f](?!\\d{3})|\u3000", " ", text
    )


def tidy(cell: str) -> str:
    """One cell of a row of data, on one line and without what only decorates it."""
    if cell.isascii() and cell.replace(".", "").replace("-", "").isalnum():
        return cell
    return " ".join(cleaned(cell).split("\n")).strip()


def numbered(text: str) -> list[TextLine]:
    """Each line with its place. Output that was copied as a comment loses its marks."""
    raw = text.translate(_BARS).split("\n")
    longest = max(map(len, raw))
    limits.check(
        longest, limits.MOST_LINE_CHARACTERS, "characters in one line", "Put one row on a line."
    )
    others = (line.strip() for line in filter(None, raw) if not _OUTPUT_MARK.match(line))
    if not any(
        re.search(r"(?<![\w$])\d", line) and not _CONSOLE.fullmatch(line) for line in others
    ):
        raw = [line and _OUTPUT_MARK.sub("", line) for line in raw]
    pairs = enumerate(pairwise(["-", *raw]), 1)  # A run of blank lines says no more than one.
    lines = [
        TextLine(f"line {n}", line) for n, (last, line) in pairs if line.strip() or last.strip()
    ]
    return list(_with_quotes_closed(lines)) if '"' in text else lines


def _with_quotes_closed(lines: list[TextLine]) -> Iterator[TextLine]:
    """A quoted field of CSV, or of a copied worksheet, may hold line breaks."""
    at = 0
    while at < len(lines):
        place, text = lines[at]
        size = 1
        if _OPEN_QUOTE.search(text) and text.count('"') % 2:
            quotes = accumulate(line.text.count('"') for line in lines[at : at + _TALLEST_ROW])
            size = next((n for n, total in enumerate(quotes, 1) if total % 2 == 0), 1)
        yield TextLine(place, " ".join(line.text for line in lines[at : at + size]))
        at += size


def content(lines: list[TextLine]) -> list[TextLine]:
    """The lines less comments, rules and console chatter."""
    found = ((place, _content(text)) for place, text in progress.tracked(lines, "Reading"))
    return [TextLine(place, text) for place, text in found if text is not None]


@lru_cache(maxsize=1024)
def _content(line: str) -> str | None:
    text = blanked(_INDEX, _COMMENT.sub("", line))
    is_chatter = _CONSOLE.fullmatch(text.strip()) or has_only_types(text)
    return None if is_rule(text) or is_chatter or (line.strip() and not text.strip()) else text


def blanked(pattern: re.Pattern[str], text: str) -> str:
    """The text with spaces in place of each match, so that its columns stay where they are."""
    return pattern.sub(lambda match: " " * len(match[0]), text)


def has_only_types(text: str) -> bool:
    return _TYPES.fullmatch(text) is not None


def is_rule(text: str) -> bool:
    return bool(_RULE.fullmatch(text) and re.search(r"[-=_~—\u2500-\u257f]{2}|:-|-:|\|-\|-", text))
