"""Reads times to an event as a textbook has them: listed, or as a life table."""

from ..data.frames import FollowUp
from ..reading.cells import text as lines_of
from ..reading.request import Request
from . import life_tables, listed
from .groups import as_follow_up


def read_times(text: str, request: Request) -> FollowUp:
    lines = lines_of.content(lines_of.numbered(lines_of.cleaned(text)))
    lines = [line for line in lines if line.text.strip()]
    reader = life_tables if life_tables.is_table(lines) else listed
    return as_follow_up(reader.read(lines), request)
