"""The labels of a picked table: the user's own, or else the words on a level's own lines."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import takewhile

from .._errors import TableError, quoted
from ..data import vocabulary
from ..reading.candidates.mending import names_statistic
from ..reading.request import Layout
from ..render.report import LabelSlot
from .picks import Picks
from .tokens import Line, Token, as_label


def find_labels(picks: Picks) -> dict[LabelSlot, str]:
    """The text of each label. It is blank where the lines do not show one plainly."""
    found = _Lines(picks).find_labels()
    for slot in picks.label_slots():
        if (own := picks.label(slot)) is not None:
            found[slot] = own.text.strip()
    return {slot: found.get(slot, "") for slot in picks.label_slots()}


def name_rows(picks: Picks) -> str:
    """ "Trial" or "Study" if the text shows that the strata are such, and else nothing."""
    if picks.layout is not Layout.STRATA:
        return ""
    first = min((token.line for row in picks.rows for token in row.tokens), default=0)
    cells = [cell.strip() for line in picks.lines[:first] for cell in line.cells]
    labels = [text for slot, text in find_labels(picks).items() if slot.axis == 0]
    are_cited = 2 * sum(bool(re.search(r"\w \(?(?:19|20)\d\d", x)) for x in labels) > len(labels)
    # "Study site" names no studies, so the word must stand alone or above citations.
    find = re.search if are_cited else re.fullmatch
    for name, pattern in (("Trial", r"\btrials?\b"), ("Study", r"\b(?:study|studies|authors?)\b")):
        if any(find(pattern, cell, re.I) for cell in cells):
            return name
    return ""


def check_labels(axes: Sequence[Sequence[str]]) -> None:
    """Raise a TableError unless each level of each axis has a label of its own."""
    for names in axes:
        if not all(names):
            raise TableError("A label is empty. Type a name for it.")
        if len(set(names)) < len(names):
            twice = max(names, key=names.count)
            raise TableError(f"The label {quoted(twice)} is used twice. Change one.")


def find_owners(picks: Picks, line: int) -> list[LabelSlot]:
    """The levels to which all the counts that were picked on a line belong."""
    owners = _Lines(picks).owners.get(line, [])
    return [slot for slot in owners if slot in picks.label_slots()]


def is_headed_as_size(lines: Sequence[Line], events: Token, token: Token) -> bool:
    """Whether the headings show a number to be the size of the group that had these events."""
    line = lines[token.line]
    if events.line != token.line or events.value > token.value:
        return False
    for header in lines[: token.line]:
        if header.is_caption:
            continue
        first, second = (
            _heading_over(x, line, header) or _word_over(x, line, header) for x in (events, token)
        )
        # The N of "Y N" is an answer, and two columns headed n are both counts.
        if (
            vocabulary.is_size(second)
            and first != second
            and not vocabulary.are_opposites(first, second)
        ):
            return True
    return False


def _word_over(token: Token, line: Line, header: Line) -> str:
    """The header's word for a count, where both are counted back from the last of the counts."""
    names = list(takewhile(lambda text: not _ends_counts(text), (x.text for x in header.tokens)))
    later = takewhile(lambda x: x.is_whole, line.tokens[line.tokens.index(token) + 1 :])
    back = 1 + sum(not line.is_bracketed(x) for x in later)
    return names[-back] if back <= len(names) and not header.is_delimited else ""


def _ends_counts(heading: str) -> bool:
    return names_statistic(heading) or vocabulary.mentions(vocabulary.STATISTIC_PART, heading)


class _Lines:
    """The picks, by the line that each came from."""

    def __init__(self, picks: Picks) -> None:
        self.picks = picks
        self.places = [
            (x.position, pick.token) for x, pick in picks.counts() if pick and pick.token
        ]
        on_line = defaultdict(list)
        for position, token in self.places:
            on_line[token.line].append(position)
        self.owners = {
            line: [
                LabelSlot(axis, levels[0])
                for axis, levels in enumerate(zip(*positions, strict=True))
                if len(set(levels)) == 1
            ]
            for line, positions in sorted(on_line.items())
        }

    def find_labels(self) -> dict[LabelSlot, str]:
        found: dict[LabelSlot, str] = {}
        for axis in range(1, len(self.picks.shape)):
            found |= self._of_inner_axis(axis)
        found = self._of_columns() | found | self._of_sized_groups()
        return self._of_rows(set(found.values())) | found

    def _stub(self, line: int) -> list[str]:
        """What stands before the first pick on a line, in cells or else in words."""
        first = min(token for _, token in self.places if token.line == line)
        return _parts_before(self.picks.lines[line], first)

    def _lines_of(self, slot: LabelSlot) -> list[int]:
        """The lines that belong to a level. One with a lone count may be named for its cell."""
        uses = Counter(token for _, token in self.places)
        sizes = {x.line for x, n in uses.items() if n > 1 or self.picks.lines[x.line].is_size(x)}
        axes = len(self.picks.shape)
        return [
            line
            for line, owners in self.owners.items()
            if slot in owners and line not in sizes and (len(owners) < axes or axes == 1)
        ]

    def _of_inner_axis(self, axis: int) -> dict[LabelSlot, str]:
        """Labels that all of each level's lines end with, and that tell the levels apart."""
        slots = [x for x in self.picks.label_slots() if x.axis == axis]
        stubs = {x: [self._stub(line) for line in self._lines_of(x)] for x in slots}
        found = {slot: " ".join(_shared_ending(own)) for slot, own in stubs.items()}
        named = [text for text in found.values() if text]
        return {x: text for x, text in found.items() if text and named.count(text) == 1}

    def _of_columns(self) -> dict[LabelSlot, str]:
        """The headings of a two-way table, where one plainly stands over each column's picks."""
        lines = self.picks.lines
        top = min((token.line for _, token in self.places), default=0)
        above = [line for line in lines[:top] if line.tokens and not line.is_caption]
        if len(self.picks.shape) != 2 or not above:
            return {}
        headings = defaultdict(set)
        for (_, column), token in self.places:
            headings[LabelSlot(1, column)].add(_heading_over(token, lines[token.line], above[-1]))
        found = {slot: own.pop() if len(own) == 1 else "" for slot, own in headings.items()}
        texts = list(found.values())
        return found if all(texts) and len(set(texts)) == len(texts) else {}

    def _of_sized_groups(self) -> dict[LabelSlot, str]:
        """The words before each "n = 60" that was picked as a group's size."""
        found = {}
        for position, token in self.places:
            line = self.picks.lines[token.line]
            if (
                self.picks.has_sizes
                and len(position) > 1
                and line.is_size(token)
                and line.has_cells
            ):
                slot = LabelSlot(len(position) - 2, position[-2])
                found[slot] = as_label(line.cells[token.cell])
        return {slot: text for slot, text in found.items() if text}

    def _of_rows(self, inner_labels: set[str]) -> dict[LabelSlot, str]:
        if self.picks.layout is Layout.SHARE and self.picks.has_sizes:
            return {}  # The words may name the group, and not its event.
        slots = [LabelSlot(0, n) for n, row in enumerate(self.picks.rows) if row.tokens]
        texts = [self._row_label(slot, inner_labels) for slot in slots]
        if not any(texts):
            texts = [self._line_above(slot) for slot in slots]
            if not all(texts) or len(set(texts)) < max(2, len(texts)):
                return {}
        if len(set(texts)) < len(texts):  # "Stage 3" and "Stage 4" differ only in a number.
            whole = [self._whole_stub(slot) for slot in slots]
            texts = whole if len(set(whole)) == len(whole) else texts
        seen: Counter[str] = Counter()
        found = {}
        for slot, text in zip(slots, texts, strict=True):
            seen[text] += 1
            found[slot] = f"{text} ({seen[text]})" if text and seen[text] > 1 else text
        return found

    def _whole_stub(self, slot: LabelSlot) -> str:
        """All that stands before a row's first pick."""
        first = self.picks.rows[slot.level].tokens[0]
        return as_label(self.picks.lines[first.line].text[: first.start])

    def _row_label(self, slot: LabelSlot, inner_labels: set[str]) -> str:
        """The words on a row's first line, less any that name its group."""
        lines = self._lines_of(slot)
        if not lines:
            return ""
        text = " ".join(self._stub(lines[0]))
        others = set(self.owners[lines[0]]) - {slot}
        holds_only_events = others == {self.picks.size_slot._replace(level=0)}
        if not others or (holds_only_events and len(self.picks.shape) == 3):
            return text
        endings = (label for label in inner_labels if text.endswith(label))
        ending = max(endings, key=len, default=text)
        return text.removesuffix(ending).strip()

    def _line_above(self, slot: LabelSlot) -> str:
        """The words that stand alone on the line before a row's first count."""
        first = self.picks.rows[slot.level].tokens[0].line
        above = [line for line in self.picks.lines[:first] if line.tokens]
        if not above or above[-1].numbers or len({x.cell for x in above[-1].tokens}) > 1:
            return ""
        return as_label(above[-1].text)


def _heading_over(token: Token, line: Line, header: Line) -> str:
    """The header's cell over a token: by its number among the cells, or else by its place."""
    if line.is_delimited or header.is_delimited:
        return as_label(header.cells[token.cell]) if len(header.cells) == len(line.cells) else ""
    cells = {x.cell for x in header.tokens if x.start < token.end and token.start < x.end}
    is_plain = len(cells) == 1 and header.has_cells and line.has_cells
    return as_label(header.cells[cells.pop()]) if is_plain else ""


def _parts_before(line: Line, first: Token) -> list[str]:
    """The label before a line's first pick: its cells, or else its words."""
    before = [token for token in line.tokens if token.start < first.start]
    words = [x for x in before if not x.is_number or line.is_year(x) or line.is_dose(x)]
    if line.has_cells:
        cells = dict.fromkeys(token.cell for token in words if token.cell != first.cell)
        if not words and len(before) == 1 and before[0].cell != first.cell:
            return [before[0].text]  # A code, such as 0 or 1.
        if cells:
            return list(filter(None, (as_label(line.cells[n]) for n in cells)))
    if not words:
        return []
    text = line.text[words[0].start : words[-1].end]
    sign = line.text[words[-1].end : first.start].split()[:1]
    return as_label(f"{text} {sign[0]}" if sign in (["+"], ["-"], ["−"]) else text).split()


def _shared_ending(stubs: Sequence[Sequence[str]]) -> list[str]:
    """The last parts that all these stubs have in common."""
    ending: list[str] = []
    for parts in zip(*(reversed(stub) for stub in stubs), strict=False):
        if len(set(parts)) > 1:
            break
        ending.insert(0, parts[0])
    return ending
