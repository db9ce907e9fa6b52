"""Text that only spaces divide: where the labels end and the counts begin."""

import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from ... import _progress as progress
from ...data import vocabulary as words
from ..cells.figures import are_statistics, parse
from ..cells.grid import Row, are_bands, are_codes, is_total
from ..cells.text import TextLine
from ..cells.tokens import Line, chunks, joined
from ..request import Layout
from .divisions import Division
from .spaced_header import Model, find_guess, header_cells
from .spaced_rows import even_rows, label_columns


class Splitting(NamedTuple):
    rows: list[Row]
    separator: str = ""  # Empty for spaces.
    guess: Division | None = None  # Headings that single spaces could divide in another way.


def splittings(raw: list[TextLine], layout: Layout) -> list[Splitting]:
    """The rows, once for each way in which they all hold the same number of figures."""
    lines = [Line.of(place, text) for place, text in progress.tracked(raw, "Reading")]
    if layout is Layout.STRATA:
        lines = _with_years_as_labels(lines)
    lines = [_heading_without_p(*pair) for pair in pairwise(lines)] + lines[-1:]
    shares = _rows_of_shares(lines, layout)
    others = [line for i, line in enumerate(lines) if i not in shares and not _is_remark(line)]
    widest = max((len(line.figures) for line in others), default=0)
    positions = [i for i in range(len(lines)) if _holds_counts(lines, i, widest, layout)]
    positions = [i for i in positions if i not in shares]
    positions = positions[_is_numeric_header([lines[i] for i in positions[:20]]) :]
    if not positions:
        return [Splitting([Row(line.place, [line.text], "prose") for line in lines])]
    above = [line for line in lines[: positions[0]] if line.tokens and not _is_remark(line)]
    bodies = even_rows([lines[i] for i in positions], above[-2:])
    return [_rows(lines, positions, shares, body, layout) for body in bodies]


def _with_years_as_labels(lines: list[Line]) -> list[Line]:
    """In "Smith 2001 11 20 5 20" the year names the study, if every long row has one."""
    rows = [x for x in lines if len(x.figures) > 4 and not x.label_text.startswith("Total")]
    if not all(row.label and re.fullmatch(r"(?:19|20)\d\d", row.cells[0]) for row in rows):
        return lines
    dated = set(map(id, rows))
    return [line.keeping(len(line.figures) - 1) if id(line) in dated else line for line in lines]


def _is_numeric_header(body: list[Line]) -> bool:
    """Whether the first line is bands; or codes alone, too few for the rows, which have totals."""
    widths = [len(line.figures) for line in body[1:] if line.label]
    if not widths:
        return False
    texts = [token.text for token in body[0].tokens]
    are_few = len(texts) < min(widths)
    return are_bands(texts[-min(widths) :]) or (are_few and are_codes(texts))


def _heading_without_p(line: Line, below: Line) -> Line:
    """Journals put a variable's p-value beside its name. As one word, the name is no header."""
    is_short = len(line.figures) < len(below.figures) or "(" in below.text
    if line.label and is_short and are_statistics(line.cells):
        return Line(line.place, [joined(line.label)], [])
    return line


def _rows_of_shares(lines: list[Line], layout: Layout) -> set[int]:
    """Lines of percentages or expected counts, each under a row of counts."""
    found: set[int] = set()
    for i, (above, line) in enumerate(pairwise(lines), 1):
        if not line.figures or all(token.text.isdecimal() for token in line.figures):
            continue
        is_named = any(words.mentions(k, line.label_text) for k in (words.SHARE, words.EXPECTED))
        is_bare = not line.label and layout is not Layout.RATES and _has_decimals(line)
        is_under_counts = len(above.figures) > 1 + (not above.label) and _has_counts(above)
        if (is_bare or (is_named and _has_decimals(line))) and (i - 1 in found or is_under_counts):
            found.add(i)
    return found


def _has_counts(line: Line) -> bool:
    return not _has_decimals(line) or sum(t.text.isdecimal() for t in line.figures) > 1


def _has_decimals(line: Line) -> bool:
    """Whether most figures are written with decimals or as percentages."""
    figures = list(map(parse, line.cells))
    odd = sum(bool(f and (not f.looks_like_count or f.mark == ".")) for f in figures)
    return 2 * odd > len(figures) and not all(f and f.mark and f.value >= 10**5 for f in figures)


def _share_row(line: Line, stubs: int, width: int) -> Row:
    figures = [token.text for token in line.figures[:width]]
    label = [""] * (stubs - 1) + [line.label_text] if stubs else []
    return Row(line.place, label + [""] * (width - len(figures)) + figures)


def _rows(
    lines: list[Line], positions: list[int], shares: set[int], body: list[Line], layout: Layout
) -> Splitting:
    labels = label_columns(body)
    rows = {i: Row(body[n].place, labels[n] + body[n].cells) for n, i in enumerate(positions)}
    rows |= {i: _share_row(lines[i], len(labels[0]), len(body[0].figures)) for i in shares}
    # With several strata, column labels come again or stand under a heading.
    in_blocks = layout is Layout.STRATA and positions[-1] - positions[0] >= len(rows)
    repeats = Counter(map(_last_words, lines)) if in_blocks else None
    model, kinds = body[-1], Model.kinds(body)
    lower: list[str] | None = None
    guess = None
    following = dict(zip(positions, body, strict=True))
    # Upwards: a header is read against the row below it.
    for i in progress.tracked(range(len(lines))[::-1], "Reading"):
        line = lines[i]
        if i in following and _is_over(line, following.get(i + 1)) and i - 1 not in following:
            lower = rows[i].cells  # Column labels that are numbers.
        elif i in following:
            model, lower = following[i], None
        elif i in shares:
            continue
        elif not line.tokens:
            rows[i] = Row(line.place, [])
        elif i > positions[-1] or _is_remark(line) or _is_heading(lines, i, repeats):
            rows[i] = Row(line.place, [line.text], "prose")
        else:
            below = Model(model.place, model.label, model.figures, *kinds)
            cells = header_cells(line, lines[i - 1] if i else None, below, len(labels[0]), lower)
            rows[i] = Row(line.place, cells or [line.text], "" if cells else "prose")
            if cells and lower is None:
                guess = guess or find_guess(line, cells, below, len(labels[0]))
            lower = cells or lower
    return Splitting([rows[i] for i in range(len(lines))], guess=guess)


def _last_words(line: Line) -> frozenset[str]:
    return frozenset(token.text for token in line.tokens[-2:])


def _is_heading(lines: list[Line], index: int, repeats: Counter[frozenset[str]] | None) -> bool:
    """Whether a phrase at the margin, such as "Small stones", is a title and not two labels."""
    line = lines[index]
    texts = [token.text for token in line.tokens]
    if line.tokens[0].start or len(chunks(line.tokens)) > 1 or len(texts) < 2:
        return False
    if any(map(is_total, texts)) or any(words.is_bare(t) and not t.isdecimal() for t in texts):
        return False
    if words.first_level(texts[-2:]) is not None or "not" in texts:
        return False
    if repeats is not None:
        is_under_text = index > 0 and bool(lines[index - 1].label) and not lines[index - 1].figures
        return repeats[_last_words(line)] == 1 and not is_under_text
    is_phrase = texts[0].istitle() and all(map(str.islower, texts[1:]))
    return is_phrase and not words.means(words.COUNT, texts[-1])


def _is_over(line: Line, row: Line | None) -> bool:
    """Whether a line starts to the right of the next row's label, as a header does."""
    return bool(row and row.label and line.tokens[0].start > row.label[-1].end)


def _is_remark(line: Line) -> bool:
    """A caption, a footnote or a line of results, whatever numbers it ends in."""
    if words.mentions(words.PROSE, line.text) and len(line.figures) < 2:
        return True
    if line.label and line.label[-1].text.endswith(":") and len(line.figures) == 1:
        return words.mentions(words.RESULTS, line.label_text) or _has_fractions(line)
    if line.label and line.label[-1].text == "=" and len(line.figures) == 1:
        return len(line.label) > 2 or words.plain(line.label[0].text) in ("n", "p")
    return words.mentions(words.DERIVED, line.label_text) and _has_fractions(line)


def _has_fractions(line: Line) -> bool:
    """Whether some figures are not whole, and none is a count above 1."""
    whole = [figure.value for figure in map(parse, line.cells) if figure and figure.is_whole]
    return len(whole) < len(line.figures) and max(whole, default=0) <= 1


def _holds_counts(lines: list[Line], index: int, widest: int, layout: Layout) -> bool:
    line = lines[index]
    if not line.figures or _is_remark(line):
        return False
    below = lines[index + 1] if index + 1 < len(lines) else None
    if line.label and below and len(below.figures) > len(line.figures) and _is_over(line, below):
        return False
    if len(line.figures) > 1 or not line.label:
        return True
    if widest == 1 or layout is Layout.LIST:
        return True
    # One number after words is a title or header, unless it could be a row that lost a count.
    beside = [near for near in lines[max(0, index - 1) : index + 2] if len(near.figures) > 1]
    if not beside or line.label_takes_number() or line.label[-1].text.endswith((":", ",")):
        return False
    first_words = {near.tokens[0].text for near in beside}
    indent = line.label[0].start - max(near.tokens[0].start for near in beside)
    return line.label[0].text in first_words or (len(line.label) < 4 and indent < 3)
