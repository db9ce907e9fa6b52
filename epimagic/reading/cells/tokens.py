"""One line of a table that only spaces divide: its words, and the numbers that end it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from ...data import vocabulary as words
from .figures import CELL_NAME, FOOTNOTE, OUT_OF, SIZE_IN_LABEL, STATISTIC, is_number, parse
from .markup import without_emphasis

_DIGITS = rf"[\d.,'’_\xa0\u2009\u202f]{{1,30}}{FOOTNOTE}?"
_BRACKET = r" {0,4}[(\[] {0,2}(?:[\d<.-]|n ?=|[Rr]ef)[^()\[\]]{0,30}[)\]]"
_END = r"(?![^ \x1f])"
# A quoted label, a figure written in several words, or one word. U+001F stands for a bar.
_TOKEN = re.compile(
    rf'"((?:[^"]|""){{0,500}})"{_END}'
    rf"|(?:(?:{CELL_NAME}|[nN]) ?= ?|{STATISTIC} ?[=<>≤]? ?(?=\d*[.%])|[<>] ?(?=0?[.,]0))?{_DIGITS}"
    rf"(?: ?/ ?{_DIGITS}| {OUT_OF} {_DIGITS}| ?(?:[-–]|to) ?\d+\.\d+)?(?: ?= ?{_DIGITS})?(?: ?%)?"
    rf"(?:(?!\s*\([nN] ?=)(?:{_BRACKET}){{1,2}}|(?<=%){_BRACKET}| \({CELL_NAME}\))?"
    rf"{FOOTNOTE}?{_END}|\([^()]{{0,30}}\){_END}|[^ \x1f]+"
)
_COMPARISONS = ("<", ">", "≤", "≥", "<=", ">=")


class Token(NamedTuple):
    text: str
    start: int
    end: int
    is_set_off: bool  # A wide gap, a bar or a quote comes before it.
    is_quoted: bool = False


def joined(tokens: Sequence[Token]) -> Token:
    return tokens[0]._replace(text=" ".join(t.text for t in tokens), end=tokens[-1].end)


def grouped(tokens: Sequence[Token], starts: Sequence[bool]) -> list[Token]:
    edges = [i for i, start in enumerate(starts) if start or i == 0]
    return [joined(tokens[i:j]) for i, j in pairwise([*edges, len(tokens)])]


def chunks(tokens: Sequence[Token]) -> list[Token]:
    return grouped(tokens, [token.is_set_off for token in tokens])


@dataclass
class Line:
    place: str
    label: list[Token]
    figures: list[Token]

    @classmethod
    def of(cls, place: str, text: str) -> "Line":
        text = re.sub("\t", " \t", text).expandtabs()
        tokens: list[Token] = []
        for match in _TOKEN.finditer(text):
            is_quoted = match[1] is not None
            word = match[1].replace('""', '"') if is_quoted else without_emphasis(match[0])
            gap = text[tokens[-1].end : match.start()] if tokens else ""
            is_set_off = gap != " " or is_quoted or tokens[-1].is_quoted
            word = word if is_quoted else re.sub(" +", " ", word)
            tokens.append(Token(word, *match.span(), is_set_off, is_quoted))
        start = len(tokens)
        while start and not tokens[start - 1].is_quoted and parse(tokens[start - 1].text):
            start -= 1
        # "<50" or "-" before the first number belongs to the label, unless it stands apart.
        while start < len(tokens) and not _is_figure(tokens[start], start, tokens[start + 1 :]):
            start += 1
        if 0 < start < len(tokens) and tokens[start - 1].text in _COMPARISONS:
            start += not tokens[start].is_set_off  # The 50 of "Age < 50".
        return cls(place, tokens[:start], tokens[start:])

    @property
    def tokens(self) -> list[Token]:
        return self.label + self.figures

    @property
    def label_text(self) -> str:
        return " ".join(token.text for token in self.label)

    @property
    def text(self) -> str:
        return " ".join(token.text for token in self.tokens)

    @property
    def cells(self) -> list[str]:
        return [token.text for token in self.figures]

    def keeping(self, width: int) -> "Line":
        """The same line with all but its last figures moved into the label."""
        tokens = self.tokens
        return Line(self.place, tokens[: len(tokens) - width], tokens[len(tokens) - width :])

    def label_takes_number(self) -> bool:
        return bool(self.label) and words.means(words.NUMBERED, self.label[-1].text)


def _is_figure(token: Token, position: int, later: list[Token]) -> bool:
    if is_number(token.text):
        return not token.text.startswith("(")
    figure = parse(token.text)
    if position == 0 or (figure and figure.kind == "remark") or SIZE_IN_LABEL.match(token.text):
        return False
    stands_apart = token.is_set_off and token.text != "-" and token.text[0] not in "<>≤≥"
    return (stands_apart or token.text in ("NA", "NaN")) and (
        any(is_number(t.text) for t in later) or words.means(words.MISSING, token.text)
    )
