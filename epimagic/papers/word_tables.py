"""A grid as a Word table, with a journal's three rules and a header that repeats on each page."""

import re
from collections.abc import Sequence
from typing import Any

from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Pt

from ..render.report import Cell
from ..render.text import one_line
from .widths import INDENT, PADDING, Layout

TABLE_TEXT = "Table Text"  # The style of every cell.
_MOST_KEPT_TOGETHER = 40  # Rows. A longer table may run over the page.
_NOT_XML = re.compile("[\ud800-\udfff\ufffe\uffff]")


def as_xml_text(text: str) -> str:
    """The text less the characters that no XML file can hold."""
    return _NOT_XML.sub("\ufffd", one_line(text))


def element(name: str, **attributes: object) -> Any:
    """An element of Word's own, for what python-docx has no word for."""
    return OxmlElement(f"w:{name}", {qn(f"w:{key}"): str(x) for key, x in attributes.items()})


def add_table(document: Any, layout: Layout) -> None:
    grid = layout.grid
    table = document.add_table(0, len(grid.header))
    table.autofit = False
    for column, size in zip(table.columns, layout.widths, strict=True):
        column.width = Pt(size)
    _set_margins(table)
    writer = _RowWriter(table, grid.flush_right(), layout.font)
    if grid.spanners:
        writer.add_spanners(grid.spans())
    writer.add_header(grid.header, is_first=not grid.spanners)
    is_short = len(grid.rows) <= _MOST_KEPT_TOGETHER
    for n, row in enumerate(grid.rows):
        is_last = n == len(grid.rows) - 1
        # A heading stays with its first level, and the last row with the footnotes.
        writer.add_row(row, is_short or is_last or row[0].tone == "heading", is_last)


def _set_margins(table: Any) -> None:
    margins = element("tblCellMar")
    margins.extend(element(side, w=round(20 * PADDING), type="dxa") for side in ("left", "right"))
    table._tbl.tblPr.insert_element_before(margins, "w:tblLook")


class _RowWriter:
    def __init__(self, table: Any, flush_right: Sequence[bool], font: float) -> None:
        self._table, self._font = table, Pt(font)
        right, left = WD_ALIGN_PARAGRAPH.RIGHT, WD_ALIGN_PARAGRAPH.LEFT
        self._alignments = [right if is_right else left for is_right in flush_right]

    def add_spanners(self, spans: Sequence[tuple[str, int]]) -> None:
        places, start = self._new_row(is_header=True), 0
        for text, size in spans:
            place = places[start].merge(places[start + size - 1]) if size > 1 else places[start]
            self._write(place, Cell(text, tone="heading"), WD_ALIGN_PARAGRAPH.CENTER)
            _add_rules(place, top=8, bottom=4 if text else 0)
            start += size

    def add_header(self, cells: Sequence[Cell], is_first: bool) -> None:
        places = self._new_row(is_header=True)
        for place, cell, alignment in zip(places, cells, self._alignments, strict=True):
            self._write(place, cell._replace(tone="heading"), alignment)
            _add_rules(place, top=8 if is_first else 0, bottom=4)
            place._tc.get_or_add_tcPr().append(element("vAlign", val="bottom"))

    def add_row(self, cells: Sequence[Cell], keeps_with_next: bool, is_last: bool) -> None:
        places = self._new_row(is_header=False)
        for place, cell, alignment in zip(places, cells, self._alignments, strict=True):
            self._write(place, cell, alignment, keeps_with_next)
            if is_last:
                _add_rules(place, top=0, bottom=8)

    def _new_row(self, is_header: bool) -> Any:
        row = self._table.add_row()
        properties = row._tr.get_or_add_trPr()
        properties.append(element("cantSplit"))
        if is_header:
            properties.append(element("tblHeader"))
        return row.cells

    def _write(self, place: Any, cell: Cell, alignment: Any, keeps_with_next: bool = True) -> None:
        paragraph = place.paragraphs[0]
        paragraph._p.style = TABLE_TEXT.replace(" ", "")  # By its id: a search by name is slow.
        paragraph.alignment = alignment
        paragraph.paragraph_format.keep_with_next = keeps_with_next
        if cell.is_indented:
            paragraph.paragraph_format.left_indent = Pt(INDENT)
        run = paragraph.add_run(as_xml_text(cell.text))
        run.font.size, run.bold = self._font, cell.tone in ("heading", "marked") or None


def _add_rules(place: Any, top: int, bottom: int) -> None:
    """Their weights are in eighths of a point."""
    rules = element("tcBorders")
    for side, weight in (("top", top), ("bottom", bottom)):
        if weight:
            rules.append(element(side, val="single", sz=weight, color="000000"))
    place._tc.get_or_add_tcPr().append(rules)
