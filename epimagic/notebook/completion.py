"""What Tab offers on a magic's line: flags, their choices, and the names of the data's columns."""

import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from .._errors import TableError
from ..analyses.common.declaring import Option
from ..reading.cells.files import looks_like_file_name
from ..reading.request import Request
from ..routing import column_names, open_rows
from . import arguments

# The value is inside a quote that is still open, or is the last item of a list.
_FLAG_AND_VALUE = re.compile(
    r"""(?P<flag>--[\w-]+)[ =]+(?:(?P<quoted>"[^"]*|'[^']*)|(?:\S+, +)*\S*)$"""
)
_MOST_FILE_BYTES = 5_000_000  # Tab must answer at once.


def complete(flags: Mapping[str, Option[Any, Any]], shell: Any, event: Any) -> list[str] | None:
    """The completions at the cursor, or None to leave them to IPython."""
    before = event.text_until_cursor
    if event.symbol.startswith("-"):
        return list(flags)
    found = _FLAG_AND_VALUE.search(before)
    option = flags.get(found["flag"].replace("_", "-")) if found else None
    if not (found and option):
        return None
    if option.choices or not (option.role or option.for_rows):
        return list(option.choices) or None
    names = _columns_of_data(shell, event.line)
    if found["quoted"]:
        return names or None
    if event.symbol:  # Tab can only add to what is typed, and so cannot put a quote before it.
        return [name for name in names if arguments.as_word(name) == name] or None
    return list(map(arguments.as_word, names)) or None


def _columns_of_data(shell: Any, line: str) -> list[str]:
    """Those of the first variable or file on the line that has any. Nothing is evaluated."""
    magic = line[line.index("%") :]  # In "r = %twobytwo d", r may hold other data.
    for typed in re.findall(r""""[^"]*"|(?<!\w)'[^']*'|[^\s=]+""", magic)[1:]:
        word = typed.strip("\"'")
        if looks_like_file_name(word):
            return _columns_of_file(Path(word))
        if names := column_names(shell.user_ns.get(word)):
            return names
    return []


def _columns_of_file(path: Path) -> list[str]:
    with suppress(TableError, OSError, RuntimeError):
        if path.expanduser().stat().st_size <= _MOST_FILE_BYTES:
            return open_rows(path, Request()).names
    return []
