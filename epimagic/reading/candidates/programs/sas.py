"""SAS PROC FREQ, two-way: a legend in the corner, and shares stacked under each count."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby, zip_longest

from ...cells.grid import Row
from ...cells.text import TextLine, blanked
from ...request import Layout
from .listing import Listing, header, prose, row

_ENTRY = r"(?:Frequency|Expected|Deviation|Cell Chi-Square|(?:Tot |Row |Col )Pct|Percent)"
_LEGEND = re.compile(rf"^[\s|]*(?:{_ENTRY} ?)+(?=\s*(?:\||$))|^\s*(?:{_ENTRY} )*(?:Row|Col) Pct\b")
_TITLE = re.compile(r"\s*Table (?:\d+ )?of (\S.*) by (\S.*?)\s*", re.I)
_STRATUM = re.compile(r"\s*Controlling for (.*?)\s*")
_PAGE = re.compile(r"\s*The (?:SAS System|FREQ Procedure).*")
_BOX = str.maketrans("‚ƒˆ", "|-+")  # SAS's own font draws boxes with these.


def recognise(lines: list[TextLine], layout: Layout) -> Listing | None:
    if not any("Frequency" in x and _LEGEND.match(x.translate(_BOX)) for _, x in lines[:200]):
        return None
    lines = [TextLine(at, text.translate(_BOX)) for at, text in lines if not _PAGE.match(text)]
    if any(re.fullmatch(r"\s*-+(?:\+-+){2,}\+\s*", text) for _, text in lines):
        return Listing(rows=list(_tables(lines)))
    if not any(_TITLE.fullmatch(text) or "Pct" in text for _, text in lines):
        return None
    names = next(((t[1], t[2]) for _, text in lines if (t := _TITLE.fullmatch(text))), ("", ""))
    return Listing(list(_without_legend(lines)), names=names)


def _without_legend(lines: list[TextLine]) -> Iterator[TextLine]:
    """Without its box, as from a PDF or a web page, it is an ordinary table."""
    names: list[str] = []
    for place, text in lines:
        if title := _TITLE.fullmatch(text):
            names = " ".join(title.groups()).split()
        elif stratum := _STRATUM.fullmatch(text):
            yield TextLine(place, stratum[1])
        elif text.split() != names and (rest := blanked(_LEGEND, text)).strip():
            yield TextLine(place, rest)


def _tables(lines: list[TextLine]) -> Iterator[Row]:
    between: list[TextLine] = []
    remaining = iter(lines)
    for line in remaining:
        if not (_LEGEND.match(line.text) and "|" in line.text):
            between.append(line)
            continue
        box = [line]
        for inside in remaining:
            box.append(inside)
            if "|" not in inside.text and inside.text.strip(" -+"):
                break
        names, above = _names(between)
        yield from above
        yield from _table(box, *names)
        between = []
    yield from prose(line for line in between if not _is_shares(line.text))


def _names(lines: list[TextLine]) -> tuple[tuple[str, str], list[Row]]:
    """The variables, which stand last above the box, and the text before them."""
    above = prose(line for line in lines if not _is_shares(line.text))
    titles = [(i, found) for i, line in enumerate(above) if (found := _TITLE.fullmatch(line.text))]
    if titles:
        at, title = titles[-1]
        named = ((line, _STRATUM.fullmatch(line.text)) for line in above[at:])
        strata = [line._replace(cells=[name[1]]) for line, name in named if name]
        return (title[1], title[2]), above[:at] + strata
    for size in (1, 2):
        names = " ".join(line.text for line in above[-size:]).split()
        if len(names) == 2:
            return (names[0], names[1]), above[:-size]
    return ("", ""), above


def _is_shares(text: str) -> bool:
    return re.fullmatch(r"\s*(?:\d+\.\d\d\s+)+100\.00\s*", text) is not None


def _table(box: list[TextLine], rows: str, columns: str) -> Iterator[Row]:
    last = box[-1]
    groups = [list(group) for has_bars, group in groupby(box, lambda x: "|" in x.text) if has_bars]
    head, *body = groups
    cells = [line.text.split("|")[1:] for line in head]
    labels = [_unwrapped(parts) for parts in zip_longest(*cells, fillvalue="")]
    yield from header(head[-1].place, rows, columns, labels)
    for group in body:
        label = _unwrapped([line.text.split("|")[0][:-1] for line in group], _margin(box))
        figures = [[cell.strip() for cell in line.text.split("|")[1:]] for line in group]
        yield row(group[0].place, label, figures[0])
        for line, shares in zip(group[1:], figures[1:], strict=True):
            yield Row(line.place, ["", *shares])
    if "|" not in last.text and last.text.strip(" -+"):
        label, *totals = last.text.split()
        yield from [row(last.place, label, totals)] if label == "Total" else prose([last])


def _margin(box: list[TextLine]) -> int:
    return min(len(text) - len(text.lstrip()) for _, text in box if text.strip())


def _unwrapped(parts: Iterable[str], margin: int = 0) -> str:
    """SAS breaks a long label at the edge of its cell, even within a word."""
    return " ".join("".join(part[margin:] for part in parts).split())
