"""The picker's markup: the text to click, the table to fill, and the marks that join the two."""

import html
from collections.abc import Sequence
from itertools import groupby, pairwise

import numpy as np

from ..data.counts import Counts
from ..pasting.labels import find_labels
from ..pasting.picks import Picks, Slot
from ..pasting.tokens import Line, Token
from ..reading.request import Layout
from ..render.html import escape
from ..render.html.marked_text import line_up
from ..render.report import CountSlot, LabelSlot


def token_key(token: Token) -> str:
    return f"{token.line}-{token.start}"


def slot_key(slot: Slot) -> str:
    kind, numbers = ("count", slot.position) if isinstance(slot, CountSlot) else ("label", slot)
    return "-".join([kind, *map(str, numbers)])


def name_slot(slot: Slot, picks: Picks, named: Counts) -> str:
    """A box's name, for people. `named` is the table's outline with every label filled in."""
    if isinstance(slot, CountSlot):
        levels = (LabelSlot(axis, level) for axis, level in enumerate(slot.position))
        return ", ".join(_name_level(level, picks, named) for level in levels)
    kind = "row" if slot.axis == 0 else "column" if slot.axis == len(picks.shape) - 1 else "group"
    return f"Label of {kind} {slot.level + 1}"


def _name_level(slot: LabelSlot, picks: Picks, named: Counts) -> str:
    if picks.has_sizes and slot == picks.size_slot:
        return "Size"
    return named.axes[slot.axis].levels[slot.level]


def write_text(lines: Sequence[Line]) -> str:
    """The text as it was pasted, with a button for each number and word."""
    pieces = []
    for line in lines:
        edges = [0, *(at for token in line.tokens for at in (token.start, token.end)), None]
        pieces.append([line.text[start:end] for start, end in pairwise(edges)])
    # Only the first is a stop for Tab, and the arrow keys reach the others.
    first = next(token for line in lines for token in line.tokens)
    rows = []
    for line, texts in zip(lines, line_up(pieces), strict=True):
        texts = list(map(escape, texts))
        for n, token in enumerate(line.tokens):
            texts[2 * n + 1] = (
                f'<button type="button" data-token="{token_key(token)}" '
                f'class="epimagic-{"number" if token.is_number else "word"}" '
                f'tabindex="{0 if token == first else -1}">{texts[2 * n + 1]}</button>'
            )
        rows.append(f"<div>{''.join(texts) or ' '}</div>")
    name = "The pasted text. Arrow keys move, and Enter picks."
    return f'<div class="epimagic-tokens" role="group" aria-label="{name}">{"".join(rows)}</div>'


def write_marks(picks: Picks, target: Slot | None, scope: str) -> str:
    """Styles for what is picked, and for the box that is next. They leave the focus alone."""
    counts = [token for row in picks.rows for token in row.tokens]
    labels = [pick.token for x in picks.label_slots() if (pick := picks.label(x)) and pick.token]
    rules = [
        f'.{scope} [data-token="{token_key(token)}"]{{{style}}}'
        for tokens, style in (
            (counts, "--epimagic-mark:rgba(26,140,204,0.35);font-weight:700"),
            (labels, "--epimagic-mark:rgba(0,158,115,0.25);text-decoration:underline"),
        )
        for token in tokens
    ]
    if target is not None:
        rules.append(f'.{scope} [data-slot="{slot_key(target)}"]{{box-shadow:0 0 0 2px #1a8ccc}}')
    return f"<style>{''.join(rules)}</style>"


def write_table(picks: Picks, named: Counts, revision: int) -> str:
    """The table, with a box for each count and label.

    `revision` makes the markup differ from the last, so that it replaces whatever was typed.
    """
    labels = find_labels(picks)

    def box(slot: Slot, text: str, hint: str = "") -> str:
        name = html.escape(name_slot(slot, picks, named))
        size = max(6, min(24, len(text or hint)))
        return (
            f'<input data-slot="{slot_key(slot)}" aria-label="{name}" value="{html.escape(text)}" '
            f'placeholder="{html.escape(hint)}" style="width:{size + 2}ch" autocomplete="off">'
        )

    def label(slot: LabelSlot, is_first: bool = True) -> str:
        name = _name_level(slot, picks, named)
        return box(slot, labels[slot], name) if slot in labels and is_first else escape(name)

    head, columns = [], list(np.ndindex(picks.row_shape))
    for axis in range(1, len(picks.shape)):
        cells = [
            f'<th colspan="{len(list(run))}">'
            f"{label(LabelSlot(axis, levels[-1]), not any(levels[:-1]))}</th>"
            for levels, run in groupby(columns, lambda column: column[:axis])  # noqa: B023
        ]
        head.append(f"<tr><td></td>{''.join(cells)}</tr>")
    body = []
    for n, row in enumerate(picks.rows):
        cells = [f"<th>{label(LabelSlot(0, n))}</th>"]
        for cell, pick in enumerate(row.cells):
            cells.append(f"<td>{box(picks.count_slot(n, cell), pick.text if pick else '')}</td>")
        if picks.layout is not Layout.SHARE and not (row.is_blank and len(picks.rows) <= 2):
            name = f"Remove row {n + 1}"
            cells.append(
                f'<td><button type="button" data-remove="{n}" aria-label="{name}" title="{name}">'
                "×</button></td>"
            )
        body.append(f"<tr>{''.join(cells)}</tr>")
    return (
        f'<table class="epimagic-picked" data-revision="{revision}">'
        f"<thead>{''.join(head)}</thead><tbody>{''.join(body)}</tbody></table>"
    )
