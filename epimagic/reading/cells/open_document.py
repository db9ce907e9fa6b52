"""The merged cells of an ODS sheet, which calamine does not report."""

import io
import re
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import iterparse

Corner = tuple[int, int]
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_SPANS_ROWS = re.compile(rb"""number-rows-spanned=["'](?!1["'])""")


def merged_ranges(data: bytes, sheet: str) -> Iterator[tuple[Corner, Corner]]:
    """The first and last cell, as row and column, of each range that is merged downwards."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as package:
            content = package.read("content.xml")
    except zipfile.BadZipFile, KeyError:  # It is a workbook of another kind.
        return
    if not _SPANS_ROWS.search(content):
        return
    is_wanted, row, column = False, 0, 0
    for event, element in iterparse(io.BytesIO(content), ("start", "end")):
        tag = element.tag.removeprefix(_TABLE)
        if event == "start":
            if tag == "table":
                is_wanted, row = element.get(f"{_TABLE}name") == sheet, 0
        elif tag == "table-row":
            row, column = row + int(element.get(f"{_TABLE}number-rows-repeated", 1)), 0
            element.clear()
        elif tag in ("table-cell", "covered-table-cell"):
            height = int(element.get(f"{_TABLE}number-rows-spanned", 1))
            if is_wanted and height > 1:
                yield (row, column), (row + height - 1, column)
            column += int(element.get(f"{_TABLE}number-columns-repeated", 1))
