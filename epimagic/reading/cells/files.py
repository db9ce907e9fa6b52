"""A file's bytes as text, or as the rows of a workbook."""

import codecs
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path

from ..._errors import TableError, TooLargeError, quoted
from ...data.notes import Note
from .. import limits
from ..request import Request
from . import workbooks
from .grid import Row

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_AS_FRAME = "Load it as a data frame and pass that."
_PACKED = {b"\x1f\x8b": "gzip", b"BZh9": "bz2", b"\xfd7zXZ": "lzma"}
# Files that hold only typed columns, and so need no decoding.
DATA_SUFFIXES = (
    ".dta", ".sav", ".zsav", ".sas7bdat", ".xpt", ".rds", ".rdata", ".rda", ".parquet", ".pq",
)  # fmt: skip
_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


@contextmanager
def _opening(path: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, RuntimeError) as error:
        reason = getattr(error, "strerror", None) or error
        raise TableError(
            f"The file {quoted(path)} cannot be read: {reason}. Check its name and folder."
        ) from None


def looks_like_file_name(text: str) -> bool:
    suffixes = r"[ct]sv|txt|xlsx?|ods|dta|z?sav|sas7bdat|xpt|parquet|gz|rds|rda(?:ta)?"
    return len(text) < 500 and re.fullmatch(rf".+\.(?:{suffixes})", text, re.I) is not None


def checked(path: Path) -> Path:
    with _opening(path):
        path = path.expanduser()
        if path.exists() and not path.is_file():
            raise TableError(
                f"{quoted(path)} is not an ordinary file. Give a CSV, text or xlsx file."
            )
        limits.check(path.stat().st_size, limits.MOST_FILE_BYTES, "bytes in the file", _AS_FRAME)
    return path


def needs_extra(what: str, package: str) -> TableError:
    return TableError(
        f"Reading {what} needs epimagic's files extra. Install that, or run: pip install {package}"
    )


def unpacked(path: Path) -> bytes:
    """The file's bytes, uncompressed if it is compressed as gzip, bzip2 or xz."""
    with _opening(path):
        data = path.read_bytes()
        opener = next((x for start, x in _PACKED.items() if data.startswith(start)), None)
        if opener is None:
            return data
        with import_module(opener).open(io.BytesIO(data)) as stream:
            try:
                data = bytes(stream.read(limits.MOST_FILE_BYTES + 1))
            except Exception as error:  # Each of the three has an error of its own.
                raise OSError(str(error)) from None
    if len(data) > limits.MOST_FILE_BYTES:
        raise TooLargeError(
            f"Unzipped, the file is over the limit of {limits.MOST_FILE_BYTES:,} bytes. {_AS_FRAME}"
        )
    return data


def contents(path: Path, request: Request, notes: list[Note]) -> str | list[Row]:
    data = unpacked(path)
    if data.startswith(_WORKBOOK_STARTS):
        return workbooks.rows(data, path, request, notes)
    text = _decoded(data, request.rows.encoding, notes)
    if "\x00" in text:
        raise TableError(f"{quoted(path)} is not text. Save it as CSV or xlsx.")
    return text


def _decoded(data: bytes, encoding: str | None, notes: list[Note]) -> str:
    encoding = encoding or next((name for mark, name in _MARKS if data.startswith(mark)), None)
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if encoding is None and max(even, odd) > min(len(data), 2000) // 8:
        encoding = "utf-16-be" if even > odd else "utf-16-le"
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeError, LookupError:
        if encoding:
            raise TableError(
                f"The file cannot be read as {quoted(encoding)}. Give its encoding, such as "
                "cp1252, or save it as UTF-8."
            ) from None
    # Digits are the same in every code page, so only labels can come out wrong.
    mend = "If labels look wrong, give the encoding option."
    notes.append(Note(f"The file is not UTF-8 and was read as Windows-1252. {mend}"))
    return data.decode("cp1252", errors="replace")
