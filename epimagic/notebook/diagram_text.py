"""A causal diagram and its roles, as the body and the flags of a cell."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import groupby
from operator import itemgetter

from .._errors import TableError
from ..analyses.dag.question import named
from ..data.diagrams import Diagram
from ..reading.diagrams import arrows, dagitty, read_diagram
from .cell_text import write_flags
from .magic_cell import MagicCell

_QUOTED_OR_COMMENT = re.compile(r'"[^"\n]*"|(?<!\S)(#.+)')


def flag_value(diagram: Diagram, names: Sequence[str]) -> str | None:
    """The value of a flag that lists these names, or None if it would be misread."""
    value = ",".join(names)
    with suppress(TableError):
        cell = MagicCell.parse("dag", " ".join(write_flags({"adjust_for": value})), "")
        if named(diagram, cell.options["adjust_for"] or None) == tuple(names):
            return value
    return None


def write_body(diagram: Diagram) -> str:
    """Lines of arrows if they can hold the diagram, and otherwise DAGitty's text."""
    for text in _as_arrows(diagram):
        with suppress(TableError):
            if dagitty.write(read_diagram(text)) == dagitty.write(diagram):
                return text
    return dagitty.write(diagram)


def _as_arrows(diagram: Diagram) -> Iterator[str]:
    """The order of names and arrows must be kept, since the simulated rows follow from it."""
    lines = []
    for cause, run in groupby(diagram.arrows, itemgetter(0)):
        lines.append(arrows.write(replace(diagram, names=(cause,), arrows=tuple(run))))
    yield "\n".join(lines)
    names = arrows.write(replace(diagram, arrows=())).splitlines()
    yield "\n".join([", ".join(names), *lines])


def with_body(cell: MagicCell, body: str) -> MagicCell:
    """The cell with this diagram in place of its own, and with its comments."""
    comments = _comments(cell)
    cell = replace(cell.with_flags(file=None), words=())
    if not dagitty.is_dagitty(body):
        return replace(cell, body="\n".join([*comments, body]))
    # DAGitty's text can hold no comment, so they end the first line.
    moved = [f"# {comment.lstrip('# ')}" for comment in comments]
    return replace(cell, body=body, comment=" ".join([cell.comment, *moved]).strip())


def _comments(cell: MagicCell) -> list[str]:
    if source := cell.flags.get("file") or " ".join(cell.words):
        return [f"# Edited from {source}"]
    if dagitty.is_dagitty(cell.body):
        return []
    return list(filter(None, _QUOTED_OR_COMMENT.findall(cell.body)))
