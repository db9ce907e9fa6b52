"""From a user's parts to a file on the disk."""

from importlib.util import find_spec
from os import PathLike
from pathlib import Path

from .._errors import TableError, quoted
from .._saving import save_file
lazy from . import word
lazy from .blocks import blocks_of


def write(parts: object, path: str | PathLike[str], title: str | None, overwrite: bool) -> Path:
    if not isinstance(path, str | PathLike) or Path(path).suffix.lower() != ".docx":
        raise TableError(f"{quoted(path)} is no name for a Word file. Give one such as paper.docx.")
    if find_spec("docx") is None:
        raise TableError(
            "Writing a Word file needs epimagic's word extra. Install that, or run: pip install "
            "python-docx"
        )
    content = word.as_bytes(blocks_of(parts), None if title is None else str(title))
    return save_file(Path(path), content, overwrite)
