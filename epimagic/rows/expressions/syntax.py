"""An expression as a tree, and how a mistake in it is shown."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from ..._errors import TableError, in_parts, quoted

COMPARISONS = ("=", "!=", "<", "<=", ">", ">=")
SPELLED = {"==": "=", "≤": "<=", "≥": ">=", "≠": "!=", "<>": "!=", "−": "-", "×": "*"}
_OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "=": "!=", "!=": "="}
_SHOWN = 40  # Characters on each side of a mistake.


class Node(NamedTuple):
    kind: Literal["column", "number", "text", "missing", "call"]
    text: str  # The column's name, the value as written, or the operator or function.
    start: int
    end: int
    parts: tuple["Node", ...] = ()

    def walk(self) -> Iterator["Node"]:
        yield self
        for part in self.parts:
            yield from part.walk()


class Expression(NamedTuple):
    written: str
    tree: Node

    @classmethod
    def of_column(cls, name: str) -> "Expression":
        return cls(name, Node("column", name, 0, len(name)))

    @property
    def name(self) -> str | None:
        """The column, if the expression is no more than one."""
        return self.tree.text if self.tree.kind == "column" else None

    @property
    def text(self) -> str:
        return self.name or " ".join(self.written.split())

    @property
    def columns(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(x.text for x in self.tree.walk() if x.kind == "column"))

    @property
    def constants(self) -> set[str]:
        return {x.text for x in self.tree.walk() if x.kind in ("number", "text")}

    @property
    def opposite(self) -> str:
        """Words for those who do not meet it."""
        signs = re.findall(r"<>|[<>=!]=?|[≤≥≠]", self.text)
        if self.tree.kind == "call" and self.tree.text in COMPARISONS and len(signs) == 1:
            return self.text.replace(signs[0], _OPPOSITE[self.tree.text])
        if self.tree.text == "is missing" and self.tree.parts:
            return re.sub(r"(?i)is missing$", "is not missing", self.text)
        if self.tree.text == "is not missing" and self.tree.parts:
            return re.sub(r"(?i)is not missing$", "is missing", self.text)
        return f"not ({self.text})"


def mistake(written: str, start: int, end: int, *cause: str) -> TableError:
    """An error that quotes the expression, and underlines the place."""
    place = f"at character {start + 1}" if start < len(written) else "at its end"
    first = max(0, start - _SHOWN)
    line = re.sub(r"\s", " ", written[first : start + _SHOWN])
    marks = " " * (start - first) + "^" * max(1, min(end - start, _SHOWN))
    return in_parts(f"In {quoted(written)}, {place}: ", *cause, f"\n  {line}\n  {marks}")
