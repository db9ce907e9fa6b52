"""DAGitty's text, read and written."""

import math
import re
from collections import deque
from itertools import product

from ..._errors import TableError, quoted
from ...data.diagrams import Diagram
from .draft import Draft

_OPENING = re.compile(r"(?:\s*#.*\n)*\s*(dag|pdag|mag|pag|digraph|graph)(?:\s+\w+)?\s*\{", re.I)
_TOKEN = re.compile(r""""(?:[^"\\]|\\.)*"|<->|->|<-|--|-?[\w.%]+|\S""")
_MARKS = {
    **dict.fromkeys(("exposure", "source", "e"), "exposure"),
    **dict.fromkeys(("outcome", "target", "o"), "outcome"),
    **dict.fromkeys(("latent", "unobserved", "l", "u"), "latent"),
    **dict.fromkeys(("adjusted", "a"), "adjusted"),
}


def is_dagitty(text: str) -> bool:
    return _OPENING.match(text) is not None


def read(text: str) -> Draft:
    opening = _OPENING.match(text)
    assert opening is not None
    if opening[1].lower() not in ("dag", "digraph"):
        raise TableError(
            f"This is a {opening[1]}. Give a dag, in which each arrow has a direction."
        )
    return _Parser(text, opening.end()).read()


class _Parser:
    def __init__(self, text: str, start: int) -> None:
        self._text, self._draft, self._line = text, Draft(), 1
        self._tokens = deque(_TOKEN.finditer(text, start))
        self._counted = 0  # The lines up to here have been counted.

    def read(self) -> Draft:
        while self._next() != "}":
            self._statement()
        self._take()
        if self._tokens:
            raise self._unexpected(self._take())
        return self._draft

    def _statement(self) -> None:
        if self._next() in (";", ","):
            self._take()
        elif len(self._tokens) > 1 and self._tokens[1][0] == "=":  # Such as the box, bb="0,0,1,1".
            for _ in range(3):
                self._take()
        else:
            left = self._names(takes_marks=True)
            while self._next() in ("->", "<-", "<->"):
                sign, right = self._take(), self._names(takes_marks=False)
                for one, other in product(left, right):
                    self._draft.connect(one, sign, other, self._line)
                left = right

    def _names(self, takes_marks: bool) -> list[str]:
        """One name, or several in braces. What is in brackets after an arrow only bends it."""
        if self._next() == "{":
            self._take()
            names = []
            while self._next() != "}":
                names.append(self._variable())
            self._take()
        else:
            names = [self._variable()]
        if self._next() == "[":
            attributes = self._attributes()
            for name in names if takes_marks else ():
                self._mark(name, attributes)
        return names

    def _variable(self) -> str:
        if self._next().startswith("-"):  # As in covid-19, which needs quotes.
            raise self._unexpected(self._take())
        name = self._word()
        self._draft.add_variable(name, self._line)
        return name

    def _attributes(self) -> dict[str, str]:
        found = {}
        self._take()
        while self._next() != "]":
            key = self._word()
            found[key] = ""
            if self._next() == "=":
                self._take()
                found[key] = self._word()
            if self._next() in (",", ";"):
                self._take()
        self._take()
        return found

    def _mark(self, name: str, attributes: dict[str, str]) -> None:
        if "selected" in attributes:
            raise TableError(
                f"In line {self._line}, {quoted(name)} is marked as selected, which epimagic does "
                "not model. To see the paths that selecting on it opens, mark it as adjusted."
            )
        for role in {_MARKS[key] for key in attributes if key in _MARKS}:
            if name not in self._draft.marks[role]:
                self._draft.marks[role].append(name)
        if "pos" in attributes:
            self._draft.positions[name] = self._position(attributes["pos"])

    def _position(self, typed: str) -> tuple[float, float]:
        try:
            x, y = map(float, typed.split(","))
        except ValueError:
            x = y = math.nan
        if not math.isfinite(x + y):
            raise TableError(
                f"In line {self._line}, {quoted(typed)} is no position, as 0.5,0.2 is."
            )
        return x, y

    def _word(self) -> str:
        token = self._take()
        if len(token) > 1 and token[0] == '"':
            return re.sub(r"\\(.)", r"\1", token[1:-1])
        if not re.fullmatch(r"-?[\w.%]+", token):
            raise self._unexpected(token)
        return token

    def _next(self) -> str:
        if not self._tokens:
            raise TableError("DAGitty's text ends before its closing }. Copy the whole of it.")
        return self._tokens[0][0]

    def _take(self) -> str:
        self._next()
        token = self._tokens.popleft()
        self._line += self._text.count("\n", self._counted, token.start())
        self._counted = token.start()
        return token[0]

    def _unexpected(self, token: str) -> TableError:
        return TableError(
            f"In line {self._line}, {quoted(token)} cannot stand there. Write arrows as ->, <- or "
            "<->, and put double quotes round a name that has spaces or marks."
        )


def write(diagram: Diagram) -> str:
    positions = {name: f'pos="{x!r},{y!r}"' for name, x, y in diagram.positions}
    roles = {
        "exposure": [diagram.exposure],
        "outcome": [diagram.outcome],
        "latent": diagram.unmeasured,
        "adjusted": diagram.adjusted,
    }
    lines = []
    for name in diagram.names:
        marks = [role for role, names in roles.items() if name in names]
        marks += [positions[name]] if name in positions else []
        lines.append(f"{_written(name)} [{','.join(marks)}]" if marks else _written(name))
    lines += [f"{_written(cause)} -> {_written(effect)}" for cause, effect in diagram.arrows]
    return "\n".join(["dag {", *lines, "}"])


def _written(name: str) -> str:
    if re.fullmatch(r"\w+", name, re.ASCII):
        return name
    return '"' + re.sub(r'["\\]', r"\\\g<0>", name) + '"'
