"""Counts in running text, with no rows or columns to place them."""

import re
from itertools import groupby

from ....data import vocabulary as words
from ...cells.figures import OUT_OF, is_number
from ...cells.grid import Row, is_total
from ...cells.text import TextLine, content
from ...cells.tokens import Line
from ...request import Layout
from .listing import Listing, header, prose, row

_COUNT = r"\d+(?:,\d{3})*"
_SHARE = r"\d+(?:[.·]\d+)? ?%"
_FRACTION = re.compile(
    rf"(?<![\w./])(?:{_SHARE} ?\()?(?P<events>{_COUNT})(?: [(\[]{_SHARE}[)\]])?"
    rf" ?(?:/|{OUT_OF}) ?(?P<size>{_COUNT})"
    rf"(?![\d/]|\.\d)(?:(?<=\d)\)|(?: [a-z]+)? ?[(\[]{_SHARE}?[)\]])?"
)
_VERSUS = re.compile(
    r"[,;]?\s*(?:\bv(?:s|ersus)?\b\.?|\bcompared (?:with|to)\b"
    r"|\b(?:and|while|whereas|against)\b|;|,(?= ))\s*",
    re.I,
)
_FILLER = re.compile(r"^(?:(?:patients|participants|in|on|with|for|among|of|the)\b\s*)*")
_WORDS = r"([^\W\d][^\d,;]*?)"
_LABEL = r"\s*(?:[-*•] )?([^:]+): +"
_EVENTS_OF = re.compile(
    rf"{_LABEL}({_COUNT}) ?(?:/|{OUT_OF}) ?({_COUNT}) {_WORDS}( \([\d.]+%\))?\.?\s*"
)
_BOTH = re.compile(rf"{_LABEL}({_COUNT}) {_WORDS}(?:[,;]|,? and) ({_COUNT}) {_WORDS}\.?\s*")
_CELL = re.compile(r"\b([a-d]|[tf][pn])\)? ?[=:] ?(\d+(?:,\d{3})*)(?![\w.]|,\d)", re.I)
_PAIR = r"\b({}(?: ?= ?| ))\d[\d,.]*(?:[ \t|]+|\s+(?=\w ?=))({}(?: ?= ?| ))(?=\d)"
_CAPITALS = re.compile(rf"{_PAIR.format('A', 'B')}.*?{_PAIR.format('C', 'D')}", re.S)
_ORDERS = (["a", "b", "c", "d"], ["tp", "fp", "fn", "tn"])


def recognise(lines: list[TextLine], layout: Layout) -> Listing | None:
    kept = content(lines) if len(lines) <= 60 else []
    filled = [line for line in kept if line.text.strip()]
    found = None
    if layout not in (Layout.LIST, Layout.STRATA):
        found = _read_letters(kept) or _read_phrases(kept)
        found = found or (_read_versus(filled[0]) if len(filled) == 1 else None)
    return found or (_read_run_on(filled[0], layout) if len(filled) == 1 else None)


def _read_versus(line: TextLine) -> Listing | None:
    """Two fractions in one line of a paper: 27/347 vs 8/371."""
    place, text = line
    fractions = list(_FRACTION.finditer(text))
    if len(fractions) != 2:
        return None
    first, second = fractions
    if not (joint := _VERSUS.search(text, first.end(), second.start())):
        return None
    title, _, lead = text[: first.start()].rpartition(": ")
    before = (lead or title, text[joint.end() : second.start()])
    tail, *rest = re.split(r"[,;(]|\.(?: |$)", text[second.end() :], maxsplit=1)
    after = (text[first.end() : joint.start()], tail)
    options = ([_label(part) for part in side] for side in (before, after))
    labels = next((pair for pair in options if all(pair)), ["", ""])
    rows = [row(place, labels[i], [_cell(found)]) for i, found in enumerate(fractions)]
    if _label(before[0]) != labels[0]:
        above = text[: first.start()].strip(" :")
    else:
        above = title if lead else ""
    below = "".join(rest) if all(labels) else text[second.end() :].strip(" ,;.")
    return Listing(rows=prose([TextLine(place, above)]) + rows + prose([TextLine(place, below)]))


def _label(text: str) -> str:
    return _FILLER.sub("", text.strip(" \t:,"))


def _cell(fraction: re.Match[str]) -> str:
    share = re.search(_SHARE, fraction[0])
    return f"{fraction['events']}/{fraction['size']}" + (f" ({share[0]})" if share else "")


def _read_phrases(lines: list[TextLine]) -> Listing | None:
    """A line for each group: "Drug: 11 of 20 patients", or "Drug: 11 died, 9 survived"."""
    found = {i: phrase for i, line in enumerate(lines) if (phrase := _phrase(line.text))}
    if len(found) < 2 or max(found) - min(found) >= len(found):
        return None
    if len({frozenset(cells) for _, cells in found.values()}) > 1:
        return None  # Each line counts something else.
    top, names = min(found), list(found[min(found)][1])
    head = header(lines[top].place, "", "", names) if len(names) > 1 else []
    rows = [row(lines[i].place, x, [cells[n] for n in names]) for i, (x, cells) in found.items()]
    return Listing(rows=prose(lines[:top]) + head + rows + prose(lines[max(found) + 1 :]))


def _phrase(text: str) -> tuple[str, dict[str, str]] | None:
    """A group's label, and its cells by the words that follow them."""
    if found := _EVENTS_OF.fullmatch(text):
        return found[1], {found[4]: f"{found[2]}/{found[3]}{found[5] or ''}"}
    found = _BOTH.fullmatch(text)
    return (found[1], {found[3]: found[2], found[5]: found[4]}) if found else None


def _read_letters(lines: list[TextLine]) -> Listing | None:
    """Four counts, each named for its cell: a=11 b=9 c=5 d=15, or TP, FP, FN and TN."""
    whole = "\n".join(text for _, text in lines)
    found = _CELL.findall(whole)
    counts = {name.lower(): count for name, count in found}
    order = next((order for order in _ORDERS if sorted(order) == sorted(counts)), None)
    rest = re.sub(r"(?i)(?:true|false) (?:posi|nega)tives?|\band\b", "", _CELL.sub("", whole))
    if order is None or len(found) != 4 or re.search(r"\w", rest):
        return _without_capitals(lines, whole)  # With labels round them, their places decide.
    cells = [counts[name] for name in order]
    return Listing(rows=[Row(lines[0].place, cells[:2]), Row(lines[-1].place, cells[2:])])


def _without_capitals(lines: list[TextLine], whole: str) -> Listing | None:
    """A capital may be a label, but not where A, B, C and D each stand before one count."""
    if not (found := _CAPITALS.search(whole)):
        return None
    for start, end in map(found.span, range(1, 5)):
        whole = whole[:start] + " " * (end - start) + whole[end:]
    return Listing([lines[i]._replace(text=text) for i, text in enumerate(whole.split("\n"))])


def _read_run_on(line: TextLine, layout: Layout) -> Listing | None:
    """A whole table on one line, as it comes from a page that has lost its line breaks."""
    tokens = [token.text for token in Line.of(*line).tokens]
    runs = [list(run) for _, run in groupby(tokens, is_number)]
    if len(runs) < 4 or len(runs) % 2 or is_number(tokens[0]):
        return None
    labels, counts = runs[::2], runs[1::2]
    if len(set(map(len, counts))) > 1 or (len(counts[0]) < 2 and layout is not Layout.LIST):
        return None
    cut = _end_of_header(labels[0], labels[1])
    headings, labels[0] = labels[0][:cut], labels[0][cut:]
    texts = [headings, *(label + cells for label, cells in zip(labels, counts, strict=True))]
    return Listing([TextLine(line.place, " ".join(text)) for text in texts if text])


def _end_of_header(start: list[str], second: list[str]) -> int:
    """The first label follows Total; or it pairs with the second, or is as long as that."""
    for cut in reversed(range(1, len(start))):
        if is_total(start[cut - 1]):
            return cut
    for cut in range(len(start)):
        if words.are_opposites(" ".join(start[cut:]), " ".join(second)):
            return cut
    cut = max(0, len(start) - len(second))
    capitals = [i for i in range(1, cut + 1) if start[i].istitle()]
    return capitals[-1] if capitals and second[0].istitle() and start[cut].islower() else cut
