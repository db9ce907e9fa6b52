"""Cells one under another, as a table arrives from a slide or a web page."""

from itertools import dropwhile, pairwise
from typing import NamedTuple

from ....data import vocabulary as words
from ....data.notes import Note
from ...cells.figures import SIZE_IN_LABEL, is_number, looks_like_count, parse
from ...cells.grid import Row, are_codes, is_total
from ...cells.text import TextLine, content
from ...cells.tokens import Line
from ...request import Layout
from ..headers import without_units
from ..mending import names_statistic
from .listing import Listing, header, prose, row


def recognise_headings(lines: list[TextLine], layout: Layout) -> Listing | None:
    """Headings one under another, each ending in its group's size, above ordinary rows."""
    kept = [line for line in content(lines[:100]) if line.text.strip()]
    ends = [i for i, (_, text) in enumerate(kept) if SIZE_IN_LABEL.search(text.strip())]
    if len(ends) < 2 or len(lines) > 100 or any(kept[i].text.count("=") > 1 for i in ends):
        return None
    below = [Line.of(*line) for line in kept[ends[-1] + 1 :]]
    counts = [list(filter(looks_like_count, line.cells)) for line in below]
    if set(map(len, counts)) - {0} != {len(ends)}:
        return None
    # A caption or a corner may stand above the first heading, which is as tall as the second.
    top = max(0, 2 * ends[0] - ends[1] + 1)
    while top < ends[0] and words.mentions(words.PROSE, kept[top].text):
        top += 1
    starts = [top, *(end + 1 for end in ends[:-1])]
    labels = [
        " ".join(" ".join(text.split()) for _, text in kept[start : end + 1])
        for start, end in zip(starts, ends, strict=True)
    ]
    rows = prose(kept[:top]) + header(kept[top].place, "", "", labels)
    for line, cells in dropwhile(lambda pair: not pair[1], zip(below, counts, strict=True)):
        text = TextLine(line.place, line.text)
        rows += [row(line.place, line.label_text, cells)] if cells else prose([text])
    return Listing(rows=rows)


class _Run(NamedTuple):
    """Some labels, and the counts that follow them."""

    texts: list[TextLine]
    counts: list[TextLine]


def recognise_cells(lines: list[TextLine], layout: Layout) -> Listing | None:
    """One cell on each line."""
    kept = content(lines) if len(lines) <= 2000 else []
    if not _is_one_per_line([text for _, text in kept]):
        return None
    parts = ((place, cell) for place, text in kept for cell in text.strip(" |").split("\t"))
    cells = [TextLine(place, " ".join(cell.split())) for place, cell in parts if cell.strip()]
    runs, skipped = _runs(cells, layout)
    are_coded = len(runs) > 2 and are_codes([cell.text for cell in runs[0].counts])
    if are_coded and is_total(runs[1].texts[0].text):
        runs[:2] = [_Run(runs[0].texts + runs[0].counts + runs[1].texts, runs[1].counts)]
    if runs and is_total(runs[-1].texts[-1].text if runs[-1].texts else ""):
        runs = _with_numbers_as_labels(runs)
    counted = [run for run in runs if run.counts]
    widths = [len(run.counts) for run in counted]
    if sum(widths) < 2 or not all(run.texts for run in counted):
        return None
    width, (first, *others) = max(widths), counted
    has_stub = bool(others) or layout is not Layout.LIST
    above = first.texts[: len(first.texts) - has_stub]
    if not others and len(above) < width:
        return None
    rows = _header(above, width)
    stub = first.texts[-1].text if has_stub else ""
    rows.append(row(first.counts[0].place, stub, (c.text for c in first.counts)))
    for run in others:
        rows += prose(run.texts[:-1])
        rows.append(row(run.counts[0].place, run.texts[-1].text, (c.text for c in run.counts)))
    rows += prose(runs[-1].texts) if not runs[-1].counts else []
    notes = (Note("Percentages and other derived figures were skipped."),) if skipped else ()
    return Listing(rows=rows, notes=notes)


def _is_one_per_line(texts: list[str]) -> bool:
    """Most numbers stand alone, though a label or a caption may end in one."""
    alone = sum(is_number(text.strip(" \t|")) for text in texts)
    if alone < 2:
        return False
    others = [Line.of("", t.replace("|", " ")) for t in texts if not is_number(t.strip(" \t|"))]
    ends = [x for x in others if x.figures and not words.mentions(words.RESULTS, x.text)]
    unexplained = [line for line in ends if not line.label_takes_number()]
    return 2 * len(unexplained) < alone and all(len(line.figures) == 1 for line in ends)


def _runs(cells: list[TextLine], layout: Layout) -> tuple[list[_Run], bool]:
    """A share in brackets joins its count; other figures that are no counts are skipped."""
    runs, skipped = [_Run([], [])], False
    for cell in cells:
        figure, counts = parse(cell.text), runs[-1].counts
        is_unsized = runs[-1].texts and not SIZE_IN_LABEL.search(runs[-1].texts[-1].text)
        if SIZE_IN_LABEL.match(cell.text) and is_unsized and not counts:
            runs[-1].texts.append(_joined(runs[-1].texts.pop(), cell))
        elif not figure or (not counts and not is_number(cell.text)):
            if counts:
                runs.append(_Run([], []))
            runs[-1].texts.append(cell)
        elif counts and cell.text[0] == "(" and looks_like_count(_joined(counts[-1], cell).text):
            counts.append(_joined(counts.pop(), cell))
        elif counts and layout is not Layout.RATES and _is_statistic(cell.text, counts):
            skipped = True
        else:
            counts.append(cell)
    return runs, skipped


def _is_statistic(text: str, counts: list[TextLine]) -> bool:
    """Whether a figure is no count. After counts with shares, a bare 1 is a reference's ratio."""
    if text == "1":
        return len(counts) > 1 and all("(" in count.text for count in counts)
    figure = parse(text)
    return bool(figure and not figure.looks_like_count and figure.kind != "unusable")


def _joined(first: TextLine, second: TextLine) -> TextLine:
    return first._replace(text=f"{first.text} {second.text}")


def _with_numbers_as_labels(runs: list[_Run]) -> list[_Run]:
    """A last row of totals shows how long a row is, where codes stand for the labels."""
    *head, body, totals = [_Run([], []), *runs]
    step = len(totals.counts) + 1
    if step < 3 or len(body.counts) < 2 * step or len(body.counts) % step:
        return runs
    starts = range(0, len(body.counts), step)
    rows = [_Run([body.counts[i]], body.counts[i + 1 : i + step]) for i in starts]
    rows[0].texts[:0] = [cell for run in head for cell in run.texts + run.counts] + body.texts
    return [*rows, totals]


def _surely_labels(texts: list[str], wanted: int) -> list[int]:
    """Where the column labels stand, if their form or a plain pair shows it."""
    sized = [i for i, text in enumerate(texts) if SIZE_IN_LABEL.search(without_units(text))]
    with_units = [i for i, text in enumerate(texts) if without_units(text) != text.rstrip(":")]
    pairs = [i for i, pair in enumerate(pairwise(texts)) if words.are_opposites(*pair)]
    paired = [pairs[0], pairs[0] + 1] if len(pairs) == 1 else []
    return next((found for found in (sized, paired, with_units) if len(found) == wanted), [])


def _header(above: list[TextLine], width: int) -> list[Row]:
    """The title and headings. Total may come before the levels that it stands beside."""
    statistics = [i for i, cell in enumerate(above) if names_statistic(without_units(cell.text))]
    if statistics and len(above) - statistics[-1] <= min(2, width) <= statistics[0]:
        above = above[statistics[-1] + 1 :] + above[: statistics[-1] + 1]  # The variable's name.
    above = [cell for cell in above if not names_statistic(without_units(cell.text))]
    totals = [cell for cell in above if is_total(cell.text)]
    others = [cell for cell in above if cell not in totals]
    if at := _surely_labels([cell.text for cell in others], width - len(totals)):
        above = [c for i, c in enumerate(others) if i not in at] + [others[i] for i in at] + totals
    elif len(totals) == 1 and (len(above) > width + 1 or above[-width:][0] not in totals):
        above = others + totals
    if len(above) < width - (width > 2):
        return prose(above)
    labels = [cell.text for cell in above[-width:]]
    are_bare = list(map(words.is_bare, labels))
    if len(labels) == width > 2 and not totals and all(are_bare[-2:]) and not are_bare[0]:
        labels = labels[1:]  # The totals have no label.
    titles = above[: len(above) - len(labels)]
    return prose(titles) + header(above[-1].place, "", "", labels + [""] * (width - len(labels)))
