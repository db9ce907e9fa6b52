"""A magic as its cell has it, and the same cell with other options or other data."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

from ..analyses.common.registry import ANALYSES, CALCULATORS
from . import arguments
from .cell_text import write_flags

# The flags that belong to the magic, and are no options of its analysis.
_OWN_FLAGS = ("file", "name", "plot", "edit", "practice", "seed", "ask", "help")
_COMMENT = re.compile(r"(?:^ *|(?<=\d) +)(# .*)$", re.M)


@dataclass(frozen=True)
class MagicCell:
    """Whatever is not changed stays as it was typed."""

    name: str
    options: Mapping[str, Any] = field(default_factory=dict)
    flags: Mapping[str, Any] = field(default_factory=dict)  # The magic's own.
    words: Sequence[str] = ()  # Those of the first line that no flag took.
    body: str = ""
    comment: str = ""  # It ends the first line.
    typed: str = ""  # The text that was run. It is empty if no magic was.

    @classmethod
    def parse(cls, name: str, line: str, body: str) -> Self:
        known = arguments.flags((ANALYSES | CALCULATORS)[name])
        given = arguments.parse(line, known, has_body=bool(body.strip()))
        flags = {key: given.options.pop(key) for key in _OWN_FLAGS if key in given.options}
        comment = line.strip().removeprefix(arguments.without_comment(line)).strip()
        return cls(name, given.options, flags, given.data, body, comment, as_run(name, line, body))

    @property
    def has_data(self) -> bool:
        return bool(self.words or self.body.strip() or "file" in self.flags)

    @property
    def text(self) -> str:
        line = [*self.words, *write_flags({**self.options, **self.flags}), self.comment]
        return as_run(self.name, " ".join(line), self.body)

    def with_options(self, changes: Mapping[str, Any]) -> Self:
        """The cell with these options set. None takes an option away."""
        return replace(self, options=_changed(self.options, changes))

    def with_flags(self, **changes: Any) -> Self:
        return replace(self, flags=_changed(self.flags, changes))

    def with_data_of(self, other: str) -> Self:
        """The data and options of another cell's text, with this one's flags and comments."""
        line, _, body = other.partition("\n")
        name, _, line = line.lstrip("%").partition(" ")
        new = self.parse(name, line, body)
        flags = _changed(self.flags, {"file": None})
        body = "\n".join([*self._comments(), body])
        return replace(new, flags=flags, body=body, comment=self.comment, typed=self.typed)

    def _comments(self) -> list[str]:
        """What should outlast the data: the comments among them, or else where they came from."""
        if "file" in self.flags or len(self.words) == 1:
            source = self.with_flags(name=None, plot=None, edit=None)
            return [f"# Edited from {source.text}"]
        is_all_comment = not re.search(r"\d", _COMMENT.sub("", self.body))  # As R's output may be.
        return [] if is_all_comment else _COMMENT.findall(self.body)


def as_run(name: str, line: str, body: str) -> str:
    """The text that runs a magic with this line and body."""
    first = f"%{name} {line.strip()}".rstrip()
    return f"%{first}\n{body.rstrip()}" if body.strip() else first


def _changed(old: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in {**old, **changes}.items() if value is not None}
