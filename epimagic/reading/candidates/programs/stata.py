"""Stata's tabulate and table: a key in a box, and names wrapped over the header's lines."""

import re

from ...._errors import TableError
from ...cells.text import TextLine, blanked
from ...request import Layout
from .listing import Listing

_RULE = re.compile(r"\s*-+(?:\+-+)+\s*")
_KEY = re.compile(r"\s*\| *(?:Key|[a-z][a-z2 .]*) *\|\s*")
_SPAN = re.compile(r"-+ (?=\S)|(?<=\S) -+(?= |$)")


def recognise(lines: list[TextLine], layout: Layout) -> Listing | None:
    rules = [i for i, line in enumerate(lines) if "-+-" in line.text and _RULE.fullmatch(line.text)]
    if not rules:
        return None
    if any("M-H combined" in text for _, text in lines) and not any("Total" in t for _, t in lines):
        raise TableError(
            "This output holds each stratum's estimate, but not its counts. In Stata, run "
            "“bysort stratum: tabulate exposure outcome”, and paste that."
        )
    texts = [text for _, text in lines]
    for rule in rules:
        top = rule
        while top and "|" in texts[top - 1] and not _KEY.fullmatch(texts[top - 1]):
            top -= 1
        if top - 1 not in rules and rule - top > 1:
            texts[top:rule] = _header(texts[top:rule])
    has_key = any(re.fullmatch(r"\s*\| *Key *\|\s*", text) for text in texts)
    kept = [TextLine(line.place, text) for line, text in zip(lines, texts, strict=True)]
    return Listing([line for line in kept if not (has_key and _KEY.fullmatch(line.text))])


def _header(texts: list[str]) -> list[str]:
    """The corner is cleared but for its last line, which holds as much of the name as fits."""
    corners = [text.partition("|")[0] for text in texts]
    name = " ".join(" ".join(corners).split())
    if not corners[-1].strip() or any(re.search(r"\|\s*\d.*\d\s*\|\s*\d", text) for text in texts):
        return texts
    name = name if len(name) < len(corners[-1]) else corners[-1].strip()
    rests = [blanked(_SPAN, text.partition("|")[2]) for text in texts[:-1]]
    above = [f"{' ' * len(corners[i])}|{x}" if x.strip() else "# " for i, x in enumerate(rests)]
    return [*above, f"{name} ".rjust(len(corners[-1])) + texts[-1][len(corners[-1]) :]]
