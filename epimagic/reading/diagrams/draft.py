"""A diagram while it is read, with the line on which each part of it stood."""

import graphlib
import re
from collections import Counter
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import combinations, pairwise

from ..._errors import TableError, listed, quoted
from ...data.diagrams import Arrow, Diagram
from ...data.notes import Note
from .. import limits

MOST_VARIABLES, MOST_ARROWS, LONGEST_NAME = 100, 600, 100
_SHORTEST_WITH_A_SLIP, _ALIKE = 5, 0.88


class Draft:
    def __init__(self) -> None:
        self._lines: dict[str, int] = {}  # Where each variable is first named.
        self._arrows: dict[Arrow, int] = {}
        self._between: dict[str, tuple[str, str]] = {}  # The two effects of each hidden cause.
        self._uses = Counter[str]()
        self._notes: list[Note] = []
        self.marks: dict[str, list[str]] = {
            "exposure": [],
            "outcome": [],
            "latent": [],
            "adjusted": [],
        }
        self.positions: dict[str, tuple[float, float]] = {}

    def add_variable(self, name: str, line: int) -> None:
        self._uses[name] += 1
        if name in self._lines:
            return
        if not 0 < len(name) <= LONGEST_NAME:
            raise TableError(f"In line {line}, a name must have 1 to {LONGEST_NAME} characters.")
        for other, place in self._lines.items():
            if other.casefold() == name.casefold():
                raise TableError(
                    f"Line {line} has {quoted(name)}, and line {place} has {quoted(other)}. "
                    "Write one variable the same way throughout, or give two different names."
                )
        self._lines[name] = line
        limits.check(
            len(self._lines), MOST_VARIABLES, "variables", "Merge some, or leave some out."
        )

    def connect(self, left: str, sign: str, right: str, line: int) -> None:
        """`sign` is "->", "<-", or "<->" for a common cause that has no name."""
        if sign != "<->":
            self._add_arrow((left, right) if sign == "->" else (right, left), line)
            return
        hidden = f"a hidden cause of {left} and {right}"
        if len(hidden) > LONGEST_NAME:
            hidden = f"hidden cause {len(self._lines) + 1}"
        self.add_variable(hidden, line)
        self.marks["latent"].append(hidden)
        self._between[hidden] = left, right
        self._add_arrow((hidden, left), line)
        self._add_arrow((hidden, right), line)
        self._notes.append(Note("Each two-headed arrow was read as an unmeasured common cause."))

    def _add_arrow(self, arrow: Arrow, line: int) -> None:
        self._arrows.setdefault(arrow, line)
        limits.check(len(self._arrows), MOST_ARROWS, "arrows", "Merge some of the variables.")

    def finished(self) -> Diagram:
        if not self._arrows:
            raise TableError("There are no arrows. Write each as in smoking -> cancer.")
        self._check_no_cycle()
        for hidden, ends in self._between.items():
            if all(end in self.positions for end in ends):
                (x0, y0), (x1, y1) = (self.positions[end] for end in ends)
                rise = abs(x1 - x0) / 4
                self.positions.setdefault(hidden, ((x0 + x1) / 2, (y0 + y1) / 2 - rise))
        for role in ("exposure", "outcome"):
            if self.marks[role][1:]:
                raise TableError(
                    f"The text marks {listed(self.marks[role])} as the {role}. Mark only one."
                )
        return Diagram(
            tuple(self._lines),
            tuple(self._arrows),
            next(iter(self.marks["exposure"]), ""),
            next(iter(self.marks["outcome"]), ""),
            tuple(dict.fromkeys(self.marks["latent"])),
            tuple(dict.fromkeys(self.marks["adjusted"])),
            tuple((name, *place) for name, place in self.positions.items()),
            notes=tuple(dict.fromkeys([*self._on_slips(), *self._notes])),
        )

    def _check_no_cycle(self) -> None:
        sorter = graphlib.TopologicalSorter[str]()
        for cause, effect in self._arrows:
            sorter.add(effect, cause)
        try:
            sorter.prepare()
        except graphlib.CycleError as error:
            cycle = error.args[1]
            line = max(self._arrows[arrow] for arrow in pairwise(cycle))
            raise TableError(
                f"Line {line} closes a cycle, {' → '.join(cycle)}, and nothing can cause itself. "
                "Take one arrow away, or give a variable a name for each time, as in diet before "
                "and diet after."
            ) from None

    def _on_slips(self) -> Iterator[Note]:
        """A name that is used once, and is nearly another, splits one variable in two."""
        for earlier, later in combinations(self._lines, 2):
            rare, usual = sorted((later, earlier), key=self._uses.__getitem__)
            if self._uses[rare] == 1 and _is_a_slip(rare, usual):
                yield Note(
                    f"Line {self._lines[rare]} has {quoted(rare)}, which is nearly "
                    f"{quoted(usual)}. They were taken as two variables. If they are one, correct "
                    "it; if not, make their names differ more.",
                    alert=True,
                )


def _is_a_slip(one: str, other: str) -> bool:
    """Names that differ in a number or a whole short word, as "vitamin A" may, are meant to."""
    if one.strip(".:") == other.strip(".:"):
        return True
    if min(len(one), len(other)) < _SHORTEST_WITH_A_SLIP or abs(len(one) - len(other)) > 1:
        return False
    words = [set(re.findall(r"[^\W\d_]+|\d+", name.casefold())) for name in (one, other)]
    if any(word.isdecimal() or len(word) < 3 for word in words[0] ^ words[1]):
        return False
    is_swap = sorted(one) == sorted(other) and sum(map(str.__ne__, one, other)) == 2
    return is_swap or SequenceMatcher(None, one.casefold(), other.casefold()).ratio() >= _ALIKE
