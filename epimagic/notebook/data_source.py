"""The data that a magic is given: a file, a variable, counts on its line, or its cell's body."""

import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from .._errors import TableError, quoted, suggestion
from ..reading.cells.files import looks_like_file_name
from . import arguments


def find(shell: Any, words: list[str], body: str, file: str | None) -> object:
    """The data, or None if there are none. `words` are those of the line that no flag took."""
    if words and (body.strip() or file):
        raise TableError(
            f"{quoted(' '.join(words))} on the first line belongs to no option. Put quotes round "
            'a value with spaces, as in --exposed "Drug A".'
        )
    if file and body.strip():
        raise TableError("There is both a --file and a typed table. Keep one.")
    if file:
        return Path(file)
    if not words:
        return body if body.strip() else None
    text = " ".join(arguments.unquoted(word) for word in words)
    if looks_like_file_name(text) or (re.search(r"\.[A-Za-z]\w*$", text) and _is_file(text)):
        return Path(text)
    if words[1:] and looks_like_file_name(words[0]) and _is_file(words[0]):
        raise TableError(
            f"{quoted(' '.join(words[1:]))} belongs to no option. Put commas between the names "
            "of columns, and quotes round a value with spaces."
        )
    if len(words) == 1 and words[0].isidentifier():
        if words[0] not in shell.user_ns:
            raise TableError(
                f"There is no variable {quoted(words[0])}.{suggestion(words[0], shell.user_ns)} "
                "Run the cell that defines it."
            )
        return shell.user_ns[words[0]]
    return re.sub(r" [/\\] | ?; ", "\n", " ".join(words))


def _is_file(name: str) -> bool:
    with suppress(OSError, RuntimeError):
        return Path(name).expanduser().is_file()
    return False


def name_of(words: Sequence[str], body: str) -> str:
    """The data as a suggested line is to name them. Those in the cell need no name."""
    if body.strip():
        return ""
    return words[0] if len(words) == 1 else "DATA"
