"""Private. Reads times to an event as a textbook has them: listed, or as a life table."""

from ..data.counts import Counts
from ..reading.cells import text as lines_of
from ..reading.request import Request
from . import life_tables, listed
from .groups import as_table


def read_times(text: str, request: Request) -> Counts:
    """The table of each group's events and censored people, with their times behind it."""
    lines = lines_of.content(lines_of.numbered(lines_of.cleaned(text)))
    lines = [line for line in lines if line.text.strip()]
    reader = life_tables if life_tables.is_table(lines) else listed
    return as_table(reader.read(lines), request)
