"""What Tab offers on a magic's line: flags, their choices, and a frame's column names."""

import re
from collections.abc import Mapping
from typing import Any

from ..analyses.common.declaring import Option
from ..routing import column_names
from . import arguments


def complete(flags: Mapping[str, Option[Any, Any]], shell: Any, event: Any) -> list[str] | None:
    """The completions at the cursor, or None to leave them to IPython."""
    before = event.text_until_cursor
    if event.symbol.startswith("-"):
        return list(flags)
    found = re.search(r"""(--[\w-]+)[ =]+(?:["'][^"']*|\S*)$""", before)
    if not (found and found[1] in flags):
        return None
    option = flags[found[1]]
    if option.choices or not (option.role or option.for_rows):
        return list(option.choices) or None
    # Only a variable's own name is looked up, so nothing on the line is evaluated.
    values = (shell.user_ns.get(word) for word in event.line.split()[1:])
    names = next(filter(None, map(column_names, values)), [])
    is_quoted = before.count('"') % 2 or before.count("'") % 2
    if is_quoted:
        return names or None
    if event.symbol:  # Tab can only add to what is typed, and so cannot put a quote before it.
        return [name for name in names if arguments.as_word(name) == name] or None
    return list(map(arguments.as_word, names)) or None
