"""Files go to disk only once it is known that none is in the way."""

import os
import tempfile
from collections.abc import Mapping
from pathlib import Path

from ._errors import TableError, listed, quoted


def save(folder: Path, files: Mapping[str, bytes], overwrite: bool) -> list[Path]:
    """Write each file under the folder, and return the paths."""
    paths = {folder / name: content for name, content in files.items()}
    for parent in {parent for path in paths for parent in path.parents}:
        if os.path.lexists(parent) and not parent.is_dir():
            raise TableError(f"{quoted(parent)} is not a folder. Choose another place to write.")
    taken = [path for path in paths if os.path.lexists(path)]
    if folders := [path.relative_to(folder) for path in taken if path.is_dir()]:
        raise TableError(f"A folder is in the way: {listed(folders, 3)}. Nothing was written.")
    if taken and not overwrite:
        raise TableError(
            f"The folder already has {listed((x.relative_to(folder) for x in taken), 3)}. "
            "Nothing was written. Choose another folder, or pass overwrite=True."
        )
    try:
        _write_together(folder, paths)
    except OSError as error:
        raise TableError(
            f"The files could not be written in {quoted(folder)}: {error.strerror}. Make room, or "
            "choose another folder."
        ) from error
    return list(paths)


def save_file(path: Path, content: bytes, overwrite: bool) -> Path:
    """Write one file whole, or not at all."""
    if "\0" in str(path):
        raise TableError("A file's name cannot hold a null character. Choose another name.")
    path = Path(os.path.expanduser(path))  # noqa: PTH111  (Path's own fails on "~paper.docx")
    if os.path.lexists(path) and not (overwrite or path.is_dir()):
        raise TableError(
            f"{quoted(path)} exists already, so nothing was written. Choose another name; or to "
            "replace it, add --overwrite to a magic, or overwrite=True in Python."
        )
    return save(path.parent, {path.name: content}, overwrite=True)[0]


def _write_together(folder: Path, paths: Mapping[Path, bytes]) -> None:
    """Replace no old file until every new one is on the disk."""
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        drafts = {path: Path(scratch, str(number)) for number, path in enumerate(paths)}
        for path, draft in drafts.items():
            draft.write_bytes(paths[path])
        for path, draft in drafts.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.replace(path)  # A link is replaced, and what it points to is left alone.
