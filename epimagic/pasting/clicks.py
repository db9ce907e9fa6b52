"""What a click on a number or a word does to the picks."""

from dataclasses import replace

from .._errors import TableError, quoted
from ..reading.request import Layout
from ..render.report import CountSlot, LabelSlot
from .labels import find_labels, find_owners, is_headed_as_size
from .picked_table import check_number
from .picks import Pick, Picks, Slot
from .repeats import with_repeats
from .tokens import Token, as_label


def next_count(picks: Picks) -> CountSlot | None:
    """The first empty cell of a row that is begun, or else of any row."""
    unfinished = [(row.is_blank, n, row.gaps[0]) for n, row in enumerate(picks.rows) if row.gaps]
    return picks.count_slot(*min(unfinished)[1:]) if unfinished else None


def pick_count(picks: Picks, token: Token, aim: CountSlot | None = None) -> tuple[Picks, CountSlot]:
    """With a number in the cell that was aimed at, or else in the next; and that cell."""
    if aim is None:
        picks, aim = _make_room(picks, token)
    check_number(token.text, aim, picks.layout)
    if picks.may_have_sizes and aim.position[-1] == 1 and _is_size(picks, token, aim):
        picks = replace(picks, has_sizes=True)
    return with_repeats(picks.with_pick(aim, Pick(token.text, token))), aim


def _is_size(picks: Picks, token: Token, aim: CountSlot) -> bool:
    """Whether the second number of a pair is written, or headed, as the size of a group."""
    line = picks.lines[token.line]
    if line.is_size(token) or line.is_denominator(token):
        return True
    events = picks.at(CountSlot((*aim.position[:-1], 0)))
    return bool(events and events.token and is_headed_as_size(picks.lines, events.token, token))


def _make_room(picks: Picks, token: Token) -> tuple[Picks, CountSlot]:
    """The cell for a number, which may be a new one."""
    slot, first = next_count(picks), picks.rows[0]
    if slot and not picks.rows[slot.position[0]].is_blank:
        return picks, slot
    if any(token in row.tokens for row in picks.rows):
        raise TableError(f"{quoted(token.text)} is in the table already.")
    is_only_row = all(row.is_repeat or row.is_blank for row in picks.rows[1:])
    if picks.can_widen and is_only_row and {x.line for x in first.tokens} == {token.line}:
        wider = with_repeats(picks.with_row_shape((len(first.cells) + 1,)))
        return wider, wider.count_slot(0, len(first.cells))
    if slot:
        return picks, slot
    at = len(picks.rows) if picks.can_grow else 1
    if not (picks.can_grow or picks.rows[at].is_repeat):
        raise TableError("The table is full. To change a count, click its box and then a number.")
    return picks.with_row(at, picks.blank_row), picks.count_slot(at, 0)


def pick_label(picks: Picks, token: Token, aim: LabelSlot | None = None) -> tuple[Picks, LabelSlot]:
    """With a word, or all of its cell, as the label aimed at or else the likeliest one."""
    line = picks.lines[token.line]
    text = as_label(line.cells[token.cell]) if line.has_cells else ""
    text = text or as_label(token.text) or token.text
    aim = aim or _likeliest_label(picks, token, text)
    return picks.with_pick(aim, Pick(text, token)), aim


def _likeliest_label(picks: Picks, token: Token, text: str) -> LabelSlot:
    labels, owners = find_labels(picks), find_owners(picks, token.line)
    line = picks.lines[token.line]
    is_heading = not any(x.start > token.start and not line.is_size(x) for x in line.numbers)
    if not is_heading and (having := [slot for slot in owners if text in labels[slot]]):
        raise TableError(f"{quoted(labels[having[0]])} is a label already.")
    if not is_heading and len(owners) == 1:
        return owners[0]
    empty = [slot for slot, label in labels.items() if not label]
    if not empty:
        raise TableError("Every label is filled. To change one, click its box and then a word.")
    # Words above the counts most likely name columns, and words beside them rows.
    return min(empty, key=lambda slot: (slot.axis == 0) == is_heading)


def continues_label(picks: Picks, token: Token, last: Slot | None) -> bool:
    """Whether a word plainly goes on from the label just picked, as in "Side effects"."""
    pick = picks.label(last) if isinstance(last, LabelSlot) else None
    if not (pick and pick.token) or token.line != pick.token.line or token.is_number:
        return False
    line = picks.lines[token.line]
    if line.has_cells:
        return token.cell == pick.token.cell
    is_next = line.tokens.index(token) == line.tokens.index(pick.token) + 1
    is_lower_case = token.text[0].islower() and not pick.text[0].islower()
    return is_next and (len(token.text) == 1 or is_lower_case)


def extend_label(picks: Picks, token: Token, slot: LabelSlot) -> Picks:
    """With a word or a number added to the end of a label, unless it is there already."""
    text, line = find_labels(picks)[slot], picks.lines[token.line]
    more = as_label(line.cells[token.cell]) if line.has_cells else token.text
    if not (line.has_cells and text.endswith(more)):
        text = f"{text} {more}".strip()
    return picks.with_pick(slot, Pick(text, token))


def type_text(picks: Picks, slot: Slot, text: str) -> Picks:
    """With a count or a label as it was typed. It keeps its place in the text."""
    old = picks.at(slot)
    return picks.with_pick(slot, Pick(text, old.token if old else None))


def add_row(picks: Picks) -> Picks:
    return picks.with_row(len(picks.rows), picks.blank_row)


def remove_row(picks: Picks, at: int) -> Picks:
    """Without a row. If it was the first, the others stay as the user's own."""
    rows = [row._replace(is_repeat=False) if at == 0 else row for row in picks.rows]
    dropped = picks.dropped | {token.line for token in rows.pop(at).tokens[:1]}
    return with_repeats(replace(picks, rows=tuple(rows), dropped=dropped))


def add_column(picks: Picks) -> Picks:
    """With one more column; for rates, with one more group in each row."""
    if picks.layout.has_time:
        groups = picks.row_shape[0] + 1 if len(picks.row_shape) > 1 else 2
        return with_repeats(picks.with_row_shape((groups, 2)))
    return with_repeats(picks.with_row_shape((picks.row_shape[0] + 1,)))


def can_add_column(picks: Picks) -> bool:
    """Rates in strata are of two groups, and no more."""
    is_plain_rates = picks.layout is Layout.RATES and len(picks.row_shape) == 1
    return picks.can_widen or picks.layout is Layout.BANDS or is_plain_rates
