"""A result as a paper shows it, in no particular format."""

from collections.abc import Sequence
from dataclasses import dataclass

from .pictures import Picture
from .report import Grid


@dataclass(frozen=True)
class Exhibit:
    """One table with its caption and footnotes, and a figure if the result rests on one."""

    caption: str
    table: Grid
    footnotes: Sequence[str] = ()
    alerts: Sequence[str] = ()
    picture: Picture | None = None
