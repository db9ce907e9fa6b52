"""What R prints: CrossTable, tibbles, flat tables and confusion matrices."""

import re
from collections.abc import Iterator
from itertools import pairwise, takewhile

from ...._errors import TableError, quoted
from ....data import vocabulary as words
from ....data.notes import Note
from ...cells.figures import Label
from ...cells.grid import Row
from ...cells.text import TextLine, blanked
from ...request import Layout
from .listing import Listing, header, prose, row

_LEGEND = re.compile(r"\s*(?:Cell Contents|\|[^|\d]*\||Total Observations in Table: *\d+)\s*")
_TYPES = re.compile(r"(?:\s*<\w{3,4}(?:\+lbl)?>)+\s*")
_NUMBERED = re.compile(r"^\s*\d+:?(?= )")
_CUT_SHORT = re.compile(r"#.*\d+ more (?:rows?|variables?)")
_NUMERIC = ("<int>", "<dbl>", "<num>")
_WORD = re.compile(r"\S+")
_POSITIVE = re.compile(r"\s*'Positive' Class *: *(\S+)\s*")


def recognise_cross_table(lines: list[TextLine], layout: Layout) -> Listing | None:
    """CrossTable of gmodels and descr, less the legend above it."""
    starts = ("Cell Contents", "Total Observations in Table")
    if not any(text.strip().startswith(starts) for _, text in lines[:50]):
        return None
    return Listing([line for line in lines if not _LEGEND.fullmatch(line.text)])


def recognise_tibble(lines: list[TextLine], layout: Layout) -> Listing | None:
    """A tibble or data.table: numbered rows under a line of column types."""
    at = next((i for i, line in enumerate(lines[:50]) if i and _TYPES.fullmatch(line.text)), None)
    if at is None:
        return None
    for place, text in lines:
        if _CUT_SHORT.search(text):
            raise TableError(
                f"R left part of this table out, as {place} says. Print it with print(x, n = Inf, "
                "width = Inf), and paste that."
            )
    types = list(re.finditer(r"\S+", lines[at].text))
    body = list(takewhile(lambda line: _NUMBERED.match(line.text), lines[at + 1 :]))
    texts = [lines[at - 1].text, *(blanked(_NUMBERED, text) for _, text in body)]
    for line in body:
        if len(line.text.split()) <= len(types):
            raise TableError(f"A cell is missing in {line.place}. Paste the table as R printed it.")
    names, *cells = (_cells(text, types) for text in texts)
    if not body or not all(len(found) == len(types) for found in (names, *cells)):
        return None
    # Numbers are labels in a column of text, and in a first column that has counts beside it.
    are_labels = [kind[0] not in _NUMERIC for kind in types]
    are_labels[0] |= len(types) > (1 if layout is Layout.LIST else 2)
    kinds = [Label if is_label else str for is_label in are_labels]
    rows = [
        Row(line.place, [kind(cell) for kind, cell in zip(kinds, found, strict=True)])
        for line, found in zip(body, cells, strict=True)
    ]
    above = prose(
        line for line in lines[: at - 1] if not re.match(r"\s*(?:A tibble|Groups|Key):", line.text)
    )
    head = Row(lines[at - 1].place, names, "header")
    return Listing(rows=[*above, head, *rows, *prose(lines[at + 1 + len(body) :])])


def _cells(text: str, types: list[re.Match[str]]) -> list[str]:
    """Text is flush left under its type, and numbers are flush right."""
    found = list(re.finditer(r"`[^`]*`|\"[^\"]*\"|\S+", text))
    if len(found) == len(types):
        return [word[0].strip('`"') for word in found]
    cells = [""] * len(types)
    for word in found:
        is_last = [kind[0] in _NUMERIC and word.end() == kind.end() for kind in types]
        begun = [j for j, kind in enumerate(types) if kind.start() <= word.start()]
        j = is_last.index(True) if any(is_last) else max(begun, default=0)
        cells[j] = f"{cells[j]} {word[0]}".strip()
    return cells if all(cells) else []


def recognise_flat_table(lines: list[TextLine], layout: Layout) -> Listing | None:
    """The columns' variable and levels, over a line that names the label columns."""
    at = next((i for i, pair in enumerate(pairwise(lines[:20])) if _is_flat_header(*pair)), None)
    if at is None:
        return None
    variable, *levels = _WORD.finditer(lines[at].text)
    names = list(_WORD.finditer(lines[at + 1].text))
    starts = [*(name.start() for name in names), variable.start()]
    body = list(takewhile(lambda line: _fits(line.text, variable, levels), lines[at + 2 :]))
    if len(body) < 4:
        return None
    rows = []
    for place, text in body:
        labels = [Label(text[i:j].strip()) for i, j in pairwise(starts)]
        rows.append(Row(place, [*labels, *text[starts[-1] :].split()]))
    head = header(lines[at].place, [x[0] for x in names], variable[0], [x[0] for x in levels])
    return Listing(rows=prose(lines[:at]) + head + rows + prose(lines[at + 2 + len(body) :]))


def _is_flat_header(upper: TextLine, lower: TextLine) -> bool:
    indent = len(upper.text) - len(upper.text.lstrip(" "))
    has_room = indent > len(lower.text.rstrip())
    return has_room and len(lower.text.split()) > 1 and len(upper.text.split()) > 2


def _fits(text: str, variable: re.Match[str], levels: list[re.Match[str]]) -> bool:
    """Whether a line has one figure flush right under each level."""
    ends = [found.end() for found in _WORD.finditer(text, variable.start())]
    return ends == [level.end() for level in levels]


def recognise_confusion(lines: list[TextLine], layout: Layout) -> Listing | None:
    """A square table whose header repeats its row labels, as from caret and yardstick."""
    if layout in (Layout.LIST, Layout.STRATA, Layout.RATES) or len(lines) > 400:
        return None
    parts = [text.split() for _, text in lines]
    for i, (_, text) in enumerate(lines[1:], 1):
        if parts[i - 1] == ["0", "1"] and text.startswith(" ") and parts[i][:1] == ["0"]:
            return Listing(lines, has_codes=True)  # R indents its rows, and pandas does not.
    at = next((i for i in range(len(parts)) if _repeats_row_labels(parts, i)), None)
    if at is None:
        return None
    corner, *labels = parts[at]
    end = at + 1 + len(labels)
    if end < len(parts) and parts[end] and parts[end][-1].isdecimal():
        return None  # Totals follow, so it is an ordinary table.
    name = parts[at - 1][0] if at and len(parts[at - 1]) == 1 else ""
    name = name if name.replace(".", "").replace("$", "").isidentifier() else ""
    rows = [row(lines[i].place, parts[i][0], parts[i][1:]) for i in range(at + 1, end)]
    head = header(lines[at].place, corner, name, labels)
    return Listing(
        rows=prose(lines[: at - bool(name)]) + head + rows + prose(lines[end:]),
        notes=tuple(_on_positive_class(lines[end:], labels)) if layout is Layout.TEST else (),
    )


def _repeats_row_labels(parts: list[list[str]], at: int) -> bool:
    labels = parts[at][1:]
    below = parts[at + 1 : at + 1 + len(labels)]
    return (
        len(set(labels)) == len(labels) > 1
        and not parts[at][0].isdecimal()
        and [line[:1] for line in below] == [[label] for label in labels]
        and all(len(line) == len(parts[at]) and "".join(line[1:]).isdecimal() for line in below)
    )


def _on_positive_class(lines: list[TextLine], labels: list[str]) -> Iterator[Note]:
    ours = labels[words.first_level(labels) or 0]
    for _, text in lines:
        if (theirs := _POSITIVE.fullmatch(text)) and theirs[1] != ours:
            yield Note(
                f"caret took {quoted(theirs[1])} as positive, and by its label {quoted(ours)} is. "
                f"To follow caret, give {quoted(theirs[1])} as both --exposed and --event.",
                True,
            )
