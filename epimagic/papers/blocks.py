"""The parts that a user gives, as the blocks of a document in no particular format."""

import re
from collections.abc import Iterator, ValuesView
from typing import NamedTuple

from matplotlib.figure import Figure

from .._errors import TableError, about, quoted
from ..analyses.common.result import Result, presentation_of
from ..datasets import Dataset
from ..render import plots
from ..render.exhibit import Exhibit

_HEADING = re.compile(r"^(#{1,3}) +(\S.*)$", re.M)
_BULLET = re.compile(r"^- +", re.M)


class Text(NamedTuple):
    text: str
    level: int = 0  # That of a heading. A paragraph has none.
    is_bullet: bool = False


type Block = Text | Exhibit | Figure


def blocks_of(parts: object) -> list[Block]:
    """One part need not be in a list."""
    # A dict or a data frame would pass for a list of its names.
    each = parts if isinstance(parts, list | tuple | Iterator | ValuesView) else [parts]
    blocks: list[Block] = []
    for number, part in enumerate(each, 1):
        with about(f"In part {number} of the document"):
            blocks += _of_part(part)
    if not blocks:
        raise TableError("There is nothing to write. Give a result, a dataset, a figure or text.")
    return blocks


def _of_part(part: object) -> Iterator[Block]:
    if isinstance(part, Result):
        exhibit = presentation_of(part).exhibit()
        yield exhibit
        if exhibit.picture is not None:
            yield plots.draw(exhibit.picture)
    elif isinstance(part, Dataset):
        yield part.plot("flow")
    elif isinstance(part, Figure):
        yield part
    elif isinstance(part, str):
        yield from _of_text(part)
    else:
        raise TableError(
            f"A value of type {quoted(type(part).__name__)} cannot be written. Give a result, a "
            "dataset, a matplotlib figure or text."
        )


def _of_text(text: str) -> Iterator[Text]:
    """A blank line parts paragraphs. "# " opens a heading, and "- " an item of a list."""
    spaced = _HEADING.sub(r"\n\g<0>\n", "\n".join(text.splitlines()))
    spaced = _BULLET.sub("\n- ", spaced)
    for paragraph in filter(None, map(str.strip, re.split(r"\n\s*\n", spaced))):
        if heading := _HEADING.fullmatch(paragraph):
            yield Text(heading[2], len(heading[1]))
        else:
            words = " ".join(paragraph.splitlines())
            yield Text(words.removeprefix("- "), is_bullet=words.startswith("- "))
