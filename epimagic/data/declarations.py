"""What a user declares of a column, and the lines of %%dataset that say it."""

import re
from dataclasses import dataclass


@dataclass(frozen=True)
class Declaration:
    """A level is named by its label or its code."""

    label: str | None = None
    levels: tuple[tuple[str, str], ...] = ()  # Each code, with its label.
    reference: str | None = None
    event: tuple[str, ...] = ()

    def then(self, later: "Declaration") -> "Declaration":
        """The two together. Where both speak, the later holds."""
        return Declaration(
            later.label or self.label,
            tuple((dict(self.levels) | dict(later.levels)).items()),
            self.reference if later.reference is None else later.reference,
            later.event or self.event,
        )

    def as_lines(self, column: str) -> list[str]:
        name = as_typed(column)
        lines = [f"label {name}: {_quoted_if(self.label, r'#|[,:]$')}"] if self.label else []
        if self.levels:
            pairs = (f"{_quoted_if(code, '[,=#<>]')} = {_as_level(x)}" for code, x in self.levels)
            lines.append(f"levels {name}: {', '.join(pairs)}")
        if self.reference is not None:
            lines.append(f"reference {name}: {_as_level(self.reference)}")
        if self.event:
            lines.append(f"event {name}: {', '.join(map(_as_level, self.event))}")
        return lines

    def advice(self, column: str) -> str:
        """A sentence that offers its one line. It follows a space."""
        (line,) = self.as_lines(column)
        return f" If that is right, write “{line}” under %%dataset."


def as_typed(name: str) -> str:
    """A column's name as an expression or a declaration must have it."""
    return name if re.fullmatch(r"[^\W\d][\w.]*", name) else f"`{name}`"


def _as_level(level: str) -> str:
    return _quoted_if(level, r",|#|\d ?=|:$")


def _quoted_if(text: str, trouble: str) -> str:
    """In quotes, if it matches `trouble`, or could be taken as quoted already."""
    if not (re.search(trouble, text) or re.search(r"(?<!\w)[\"'“]", text)):
        return text
    return '"' + text.replace('"', '""') + '"'
