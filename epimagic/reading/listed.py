"""An option's value that may name one thing or several."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Self

_PIECE = re.compile(r"""(?<!\w)(?:"[^"]*"|'[^']*'|`[^`]*`)|.""", re.S)


class Listed(str):
    """Given as a list, so its items are never split. As text it reads "a or b"."""

    items: tuple[str, ...]
    whole: str  # A tuple may be the name of one column.

    @classmethod
    def of(cls, items: Sequence[str], whole: str = "") -> Self:
        value = cls(" or ".join(items))
        value.items, value.whole = tuple(items), whole
        return value


def items(value: str | None, is_one: Callable[[str], bool] = lambda _: False) -> tuple[str, ...]:
    """Commas divide text, outside brackets and quotes, unless the whole of it names one thing."""
    if value is None:
        return ()
    if isinstance(value, Listed):
        return (value.whole,) if value.whole and is_one(value.whole) else value.items
    parts = tuple(filter(None, map(str.strip, _split(value))))
    return (value,) if not parts or "," not in value or is_one(value) else parts


def _split(text: str) -> list[str]:
    """The parts between commas. A bracket that never closes is only a character."""
    opened: list[int] = []  # How many commas came before each.
    commas: list[int] = []
    for piece in _PIECE.finditer(text):
        if piece[0] in ("(", "["):
            opened.append(len(commas))
        elif piece[0] in (")", "]") and opened:
            del commas[opened.pop() :]
        elif piece[0] == ",":
            commas.append(piece.start())
    return [text[start + 1 : end] for start, end in pairwise([-1, *commas, len(text)])]
