"""A magic as its cell has it, and the same cell with other options or other data."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

from ..analyses.common.registry import ANALYSES, CALCULATORS
from . import arguments
from .cell_text import write_flags
from .remarks import remarks_in

_ON_EARLIER_DATA = "# These comments were on the table that this one replaced."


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
    declared_design: str | None = None  # By the dataset that it names.

    @classmethod
    def parse(cls, name: str, line: str, body: str) -> Self:
        kind = (ANALYSES | CALCULATORS)[name]
        given = arguments.parse(line, arguments.flags(kind), has_body=bool(body.strip()))
        # --plot may have no value, which the option of that name may not.
        own = [key for key in given.options if key == "plot" or key not in kind.options.declared()]
        flags = {key: given.options.pop(key) for key in own}
        comment = arguments.comment_of(line)
        return cls(name, given.options, flags, given.data, body, comment, as_run(name, line, body))

    @property
    def has_data(self) -> bool:
        return bool(self.words or self.body.strip() or "file" in self.flags)

    @property
    def names_columns(self) -> bool:
        declared = ANALYSES[self.name].options.declared() if self.name in ANALYSES else {}
        return any(option.role and name in self.options for name, option in declared.items())

    @property
    def text(self) -> str:
        line = [*self.words, *write_flags({**self.options, **self.flags}), self.comment]
        return as_run(self.name, " ".join(line), self.body)

    def with_options(self, changes: Mapping[str, Any]) -> Self:
        """The cell with these options set. None takes an option away."""
        return replace(self, options=_changed(self.options, changes))

    def with_flags(self, **changes: Any) -> Self:
        return replace(self, flags=_changed(self.flags, changes))

    def with_data_of(self, other: str, read: Iterable[str] = (), is_new: bool = False) -> Self:
        """The data and options of another cell's text, with this one's flags and remarks.

        `read` are the labels that were read from this cell, and `is_new` says that the other's
        data are no edit of them.
        """
        line, _, body = other.partition("\n")
        name, _, line = line.lstrip("%").partition(" ")
        new = self.parse(name, line, body)
        if comments := self._comments([*read, other]):
            body = "\n".join([*([_ON_EARLIER_DATA] if is_new else []), *comments, body])
        flags = _changed(self.flags, {"file": None})
        return replace(new, flags=flags, body=body, comment=self.comment, typed=self.typed)

    def _comments(self, labels: Iterable[str]) -> list[str]:
        """What should outlast the data: where they came from, or the remarks among them."""
        if "file" in self.flags or len(self.words) == 1:
            return [f"# Edited from {self.with_flags(name=None, plot=None, edit=None).text}"]
        if self.names_columns:  # A table of counts cannot give the rows back.
            return [f"# {line}" for line in self.body.strip().splitlines()]
        return remarks_in(self.body, labels)


def as_run(name: str, line: str, body: str) -> str:
    """The text that runs a magic with this line and body."""
    first = f"%{name} {line.strip()}".rstrip()
    return f"%{first}\n{body.rstrip()}" if body.strip() else first


def _changed(old: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in {**old, **changes}.items() if value is not None}
