"""One group's events and non-events, from a fraction or from a list of counts."""

import re
from dataclasses import replace

from ..._errors import TableError, quoted
from ...data import vocabulary as words
from ...data.counts import Axis, Counts
from ...data.notes import Note, assumed
from ..audit.counts import count
from ..audit.sizes import is_event
from ..cells.figures import parse
from ..listed import items
from ..request import Request
from ..sheet import Entry
from . import no_such_level, position

_FRACTION = re.compile(
    r"(?:(?P<label>[^\d\n][^\n]{0,80}?)[\s:=,]+)??(?P<top>[-\d.,]+)\s*(?:/|of|out of)\s*"
    r"(?P<bottom>[-\d.,]+)(?:\s*[(\[,=]?\s*(?P<share>\d+(?:\.\d+)?) ?%[)\]]?)?"
)


def of_fraction(text: str) -> Counts | None:
    """As in "Cured: 13/16 (81%)"."""
    text = re.sub(r"^([\d.]+ ?%) ?\((.*)\)$", r"\2 (\1)", text.strip()) if len(text) <= 200 else ""
    if not (found := _FRACTION.fullmatch(text)):
        return None
    events, size = (count(Entry(x, "the fraction", parse(x))) for x in found.group("top", "bottom"))
    table, share = _out_of(events, size, found["label"] or ""), found["share"] or ""
    last_digit = 10.0 ** -len(share.partition(".")[2])
    if share and size and abs(100 * events / size - float(share)) > last_digit:
        text = f"{events:,} of {size:,} is not {share}%. The counts were used."
        return table.noted(Note(text, alert=True))
    return table


def _out_of(events: int, size: int, label: str) -> Counts:
    if events > size:
        mend = "Put the events first, as in 13/16."
        raise TableError(f"{events:,} events cannot come from {size:,} people. {mend}")
    return Counts((events, size - events), (Axis((label, label and words.opposite(label))),))


def of_list(table: Counts, request: Request, is_typed: bool) -> Counts:
    (axis,), counts = table.axes, table.counts
    sized = [n for n, level in enumerate(axis.levels) if _is_size(level, axis)]
    if len(counts) == 2 and len(sized) == 1:
        name = axis.levels[1 - sized[0]]
        found = _out_of(counts[1 - sized[0]], counts[sized[0]], "" if name == "n" else name)
        table = replace(table, counts=found.counts, axes=found.axes)
        return table if request.event is None else _picked(table, request.event)
    if request.event is not None:
        return _picked(table, request.event)
    if len(counts) > 2:
        raise TableError(
            f"There are {len(counts)} counts, and a proportion needs two. Name the category to "
            "count with the event option, or type it as in 13/16."
        )
    larger = axis.levels[counts[1] > counts[0]]
    if words.mentions(words.SIZE_WORD, larger) and not words.are_opposites(*axis.levels):
        raise TableError(
            f"{quoted(larger)} may be a category or everyone. If it is everyone, label it Total; "
            "if not, name the category to count with the event option."
        )
    if (first := words.first_level(axis.levels)) is not None:
        return table.reversed(0) if first and not request.as_typed else table
    if is_typed and 0 < counts[0] <= counts[1]:
        read = f"{counts[1]:,} was read as those without the event, so there are {sum(counts):,}"
        text = f"{read} in all. If it is the total, type {counts[0]}/{counts[1]}."
        may_be_size = any(words.means(words.MAYBE_SIZE, level) for level in axis.levels)
        return table.noted(Note(text, alert=may_be_size or not any(axis.levels)))
    if all(axis.levels):
        guess = f"{quoted(axis.levels[0])} is the event"
        return table.noted(assumed(guess, "To change that, use --event."))
    return table


def _is_size(level: str, axis: Axis) -> bool:
    others = [other for other in axis.levels if other != level]
    is_pair = words.first_level(axis.levels) is not None
    if len(level) == 1 and (is_pair or any(words.means(words.TOTAL, x) for x in others)):
        return False  # N beside Y is an answer, and n beside a total is the events.
    is_base = words.means(words.DENOMINATOR, level) and all(map(is_event, others))
    return words.is_size(level) or (is_base and not words.are_opposites(level, "".join(others)))


def _picked(table: Counts, event: str) -> Counts:
    (axis,) = table.axes
    picked = set()
    for name in items(event, lambda x: position(axis, x) is not None):
        if (at := position(axis, name)) is None:
            raise no_such_level(name, axis)
        picked.add(at)
    sides = sorted(picked), [n for n in range(len(axis.levels)) if n not in picked]
    levels = tuple(" or ".join(axis.levels[n] for n in side) for side in sides)
    counts = tuple(sum(table.counts[n] for n in side) for side in sides)
    return replace(table, counts=counts, axes=(Axis(levels, axis.name),))
