"""The text of an expression, parsed into a tree. Nothing in it is ever run."""

import math
import re
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..._errors import TableError, listed, parts_of, quoted, suggestion
from ...data import vocabulary as words
from ...reading import limits
from ...reading.cells.names import column_named
from .syntax import COMPARISONS, SPELLED, Expression, Node, mistake

# With how each is called. Its commas give the least number of arguments.
FUNCTIONS = {
    "if": "if(test, a, b)",
    "fill": "fill(x, value)",
    "min": "min(a, b)",
    "max": "max(a, b)",
    "abs": "abs(x)",
    "log": "log(x)",
    "floor": "floor(x)",
    "round": "round(x)",
    "exp": "exp(x)",
    "sqrt": "sqrt(x)",
    "year": "year(date)",
    "month": "month(date)",
}
_MOST_ARGUMENTS = {"min": math.inf, "max": math.inf, "round": 2}  # Where it is more than the least.
_TOKEN = (
    r"""(?P<text>"[^"]*"|'[^']*'|“[^”]*”|‘[^’]*’)|(?P<column>`[^`]+`{names})"""
    r"|(?P<date>\d{4}-\d\d-\d\d\b|\d\d?/\d\d?/\d{4}\b)"
    r"|(?P<number>(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?(?![\w.]))|(?P<word>\w[\w.]*)"
    r"|(?P<mark>\*\*|<>|[<>=!]=|\S)"
)
_KEYWORDS = ("and", "or", "not", "in")
_MENDS = {"&": "and", "|": "or", "!": "not", "~": "not", "^": "**", "%": "in"}


class _Token(NamedTuple):
    kind: str
    text: str
    start: int
    end: int


def parse_term(text: str, columns: Sequence[str]) -> Expression:
    """What an option names. A column's own name wins over any other reading."""
    is_column = words.plain(text) in map(words.plain, columns)
    if is_column or not re.search(
        r"(?i)[-+*/<>=≤≥≠(`'−×^]|^[\d.]+$|^not |\s(?:and|or|i[sn])\s", text
    ):
        return Expression.of_column(column_named(text, "", columns))
    return parse(text, columns)


def parse(text: str, columns: Sequence[str]) -> Expression:
    limits.check(len(text), limits.MOST_EXPRESSION, "characters in the expression", "Shorten it.")
    return Expression(text, _Parser(text, columns).whole())


def _tokens(text: str, columns: Sequence[str]) -> list[_Token]:
    # A known name needs no backticks, even with a space or a hyphen in it.
    odd = [c for c in columns if re.match(r"[^\W\d].*[^\w.]", c) and c.lower() in text.lower()]
    names = "".join(rf"|{re.escape(name)}(?![\w.])" for name in sorted(odd, key=len, reverse=True))
    tokens = []
    for found in re.finditer(_TOKEN.replace("{names}", names), text, re.I):
        kind, word = found.lastgroup or "", found[0]
        if kind == "mark" or (kind == "word" and word.lower() in _KEYWORDS):
            kind, word = "mark", SPELLED.get(word, word.lower())
        tokens.append(_Token(kind, word, found.start(), found.end()))
    return [*tokens, _Token("end", "", len(text), len(text))]


class _Parser:
    """One method for each level of precedence, from the loosest to the tightest."""

    def __init__(self, text: str, columns: Sequence[str]) -> None:
        self._text, self._columns = text, columns
        self._plain_names = set(map(words.plain, columns))
        self._tokens, self._at, self._depth = _tokens(text, columns), 0, 0

    def whole(self) -> Node:
        tree = self._either()
        if self._next.kind != "end":
            raise self._expected("an operator, “and” or “or”")
        return tree

    def _either(self) -> Node:
        return self._joined("or", lambda: self._joined("and", self._negation))

    def _joined(self, word: str, read: Callable[[], Node]) -> Node:
        parts = [read()]
        while self._takes(word):
            parts.append(read())
        return _junction(word, parts)

    def _negation(self) -> Node:
        start = self._next.start
        if self._takes("not"):
            return self._call("not", start, self._nested(self._negation))
        return self._comparison()

    def _comparison(self) -> Node:
        """A value alone, a test of it, or several comparisons in a row such as 20 <= age < 50."""
        left = self._sum()
        if self._takes_word("is"):
            test = "is not missing" if self._takes("not") else "is missing"
            if not self._takes_word("missing"):
                raise self._expected("“missing”")
            return self._call(test, left.start, left)
        if self._takes("not"):
            if not self._takes("in"):
                raise self._expected("“in”")
            return self._call("not", left.start, self._among(left))
        if self._takes("in"):
            return self._among(left)
        parts = []
        while sign := self._takes(*COMPARISONS):
            right = self._sum()
            parts.append(self._call(sign, left.start, left, right))
            left = right
        return _junction("and", parts) if parts else left

    def _among(self, left: Node) -> Node:
        if not self._takes("(", "["):
            raise self._expected("a list in brackets, such as (1, 2),")
        return _junction("or", [self._call("=", left.start, left, x) for x in self._list()])

    def _list(self) -> list[Node]:
        items = [self._nested(self._either)]
        while self._takes(","):
            items.append(self._nested(self._either))
        if not self._takes(")", "]"):
            raise self._expected("a comma or a closing bracket")
        return items

    def _sum(self) -> Node:
        return self._chained(("+", "-"), lambda: self._chained(("*", "/"), self._signed))

    def _chained(self, signs: Sequence[str], read: Callable[[], Node]) -> Node:
        left = read()
        while sign := self._takes(*signs):
            left = self._call(sign, left.start, left, read())
        return left

    def _signed(self) -> Node:
        start = self._next.start
        if sign := self._takes("-", "+"):
            value = self._nested(self._signed)
            if sign == "-" and value.kind == "number" and not value.text.startswith("-"):
                return Node("number", f"-{value.text}", start, value.end)
            return self._call("negative", start, value) if sign == "-" else value
        base = self._atom()
        return (
            self._call("**", start, base, self._nested(self._signed)) if self._takes("**") else base
        )

    def _atom(self) -> Node:
        kind, text, start, end = self._next
        if self._takes("("):
            tree = self._nested(self._either)
            if not self._takes(")"):
                raise self._expected("a closing bracket")
            return tree
        if kind == "date":
            raise self._error(f"a date needs quotes, or it would be a sum. Write '{text}'.")
        if kind == "word" and self._tokens[self._at + 1].text == "(":
            return self._function(text.lower())
        if kind in ("word", "column"):
            node = self._named(text.strip("`"))
        elif kind == "text":
            node = Node("text", text[1:-1], start, end)
        elif kind == "number":
            node = Node("number", text, start, end)
        else:
            raise self._expected("a column, a number or text in quotes")
        self._at += 1
        return node

    def _function(self, name: str) -> Node:
        token = self._next
        if name not in FUNCTIONS:
            raise self._error(
                f"there is no function {quoted(token.text)}.{suggestion(name, FUNCTIONS)} The "
                f"functions are {listed(FUNCTIONS)}."
            )
        self._at += 2
        parts, least = self._list(), FUNCTIONS[name].count(",") + 1
        if not least <= len(parts) <= _MOST_ARGUMENTS.get(name, least):
            raise mistake(self._text, token.start, token.end, f"write it as {FUNCTIONS[name]}.")
        return self._call(name, token.start, *parts)

    def _named(self, name: str) -> Node:
        _, _, start, end = self._next
        if words.plain(name) not in self._plain_names:
            if name.lower() in ("true", "false"):
                return Node("number", str(int(name.lower() == "true")), start, end)
            if name.lower() == "missing":
                return Node("missing", name, start, end)
            is_value = self._at and self._tokens[self._at - 1].text in (*COMPARISONS, ",")
            if is_value or any(
                x.text == "in" for x in self._tokens[max(0, self._at - 2) : self._at]
            ):
                mend = f"{suggestion(name, self._columns)} For text, write '{name}'."
                if words.means(words.MISSING, name):
                    mend = " For a missing value, write “is missing” or “is not missing”."
                raise self._error(f"no column is named {quoted(name)}.{mend}")
        try:
            return Node("column", column_named(name, "", self._columns), start, end)
        except TableError as error:
            cause, *listing = parts_of(error)
            cause = cause[0].lower() + cause[1:] + self._on_other_unknown_names(name)
            raise self._error(cause, *listing) from None

    def _on_other_unknown_names(self, first: str) -> str:
        known = {*self._plain_names, words.plain(first), "is", "missing", "true", "false"}
        others = dict.fromkeys(
            token.text
            for token, following in pairwise(self._tokens[self._at :])
            if token.kind == "word"
            and following.text != "("
            and words.plain(token.text) not in known
        )
        return "".join(
            f" Nor is any named {quoted(x)}.{suggestion(x, self._columns)}"
            for x in list(others)[:5]
        )

    def _call(self, name: str, start: int, *parts: Node) -> Node:
        node = Node("call", name, start, self._tokens[self._at - 1].end, parts)
        if _height(node) > limits.MOST_OPERATIONS_IN_TURN:
            most = limits.MOST_OPERATIONS_IN_TURN
            raise self._error(f"over {most} operations follow one another. Use fewer.")
        return node

    def _nested(self, read: Callable[[], Node]) -> Node:
        self._depth += 1
        if self._depth > limits.MOST_BRACKETS + 1:
            raise self._error(
                f"there are over {limits.MOST_BRACKETS} levels of brackets. Use fewer."
            )
        node = read()
        self._depth -= 1
        return node

    @property
    def _next(self) -> _Token:
        return self._tokens[self._at]

    def _takes(self, *marks: str) -> str:
        """The next token, if it is one of these marks; it is then passed."""
        if self._next.kind != "mark" or self._next.text not in marks:
            return ""
        self._at += 1
        return self._tokens[self._at - 1].text

    def _takes_word(self, word: str) -> bool:
        is_next = self._next.kind == "word" and self._next.text.lower() == word
        self._at += is_next
        return is_next

    def _error(self, *cause: str) -> TableError:
        return mistake(self._text, self._next.start, self._next.end, *cause)

    def _expected(self, what: str) -> TableError:
        word = self._next.text
        if word in _MENDS:
            return self._error(f"write “{_MENDS[word]}” for {quoted(word)}.")
        if word and word in "\"'`“‘":
            return self._error("the quote is never closed. Add the closing quote.")
        return self._error(f"{what} must come here" + (f", not {quoted(word)}." if word else "."))


def _junction(word: str, parts: list[Node]) -> Node:
    if len(parts) == 1:
        return parts[0]
    return Node("call", word, parts[0].start, parts[-1].end, tuple(parts))


def _height(node: Node) -> int:
    return 1 + max(map(_height, node.parts), default=-1)
