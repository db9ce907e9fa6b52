"""Blocks as a Word file: numbered captions, footnotes, figures, and pages turned where needed."""

import io
from collections import Counter
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any

import docx
from docx.enum.section import WD_ORIENT
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_COLOR_INDEX
from docx.shared import Cm, Pt, RGBColor
from matplotlib.figure import Figure

from ..render.exhibit import Exhibit
from .blocks import Block, Text
from .figures import printed
from .widths import PORTRAIT, lay_out
from .word_tables import TABLE_TEXT, add_table, as_xml_text, element

_FONT, _NOTE = "Times New Roman", "Table Note"
_A4, _MARGIN = (Cm(21), Cm(29.7)), Cm(2.5)
_TALLEST_FIGURE = 620  # In points. It leaves room for the caption.
# Each style's size, and the space before and after it, in points.
_STYLES = {
    "Normal": (11, 0, 8),
    "Title": (18, 0, 12),
    "Heading 1": (14, 14, 6),
    "Heading 2": (12, 10, 4),
    "Heading 3": (11, 8, 4),
    "Caption": (10, 12, 4),
    TABLE_TEXT: (9, 1.5, 1.5),
    _NOTE: (8.5, 4, 14),
}


def as_bytes(blocks: Sequence[Block], title: str | None) -> bytes:
    writer = _Writer(title)
    for block in blocks:
        if isinstance(block, Text):
            writer.add_text(block)
        elif isinstance(block, Exhibit):
            writer.add_exhibit(block)
        else:
            writer.add_figure(block)
    return writer.finish()


class _Writer:
    def __init__(self, title: str | None) -> None:
        self._document: Any = docx.Document()
        self._numbers = Counter[str]()
        self._held: list[tuple[str, str]] = []  # Headings wait to learn which way their page turns.
        _set_styles(self._document.styles)
        _set_page(self._document.sections[0], is_landscape=False)
        properties = self._document.core_properties
        properties.author = properties.comments = ""
        properties.created = properties.modified = datetime.now(UTC)
        if title:
            properties.title = as_xml_text(title)[:255]  # Word's limit.
            self._held.append((title, "Title"))

    def add_text(self, block: Text) -> None:
        if block.level:
            self._held.append((block.text, f"Heading {block.level}"))
        else:
            self._turn(is_landscape=False)
            self._paragraph(block.text, "List Bullet" if block.is_bullet else None)

    def add_exhibit(self, exhibit: Exhibit) -> None:
        layout = lay_out(exhibit.table)
        self._turn(layout.is_landscape)
        for alert in exhibit.alerts:
            paragraph = self._paragraph("Check the input. ")
            paragraph.paragraph_format.keep_with_next = paragraph.runs[0].bold = True
            paragraph.add_run(as_xml_text(alert))
            for run in paragraph.runs:
                run.font.highlight_color = WD_COLOR_INDEX.YELLOW
        self._caption("Table", exhibit.caption).paragraph_format.keep_with_next = True
        add_table(self._document, layout)
        self._paragraph(" ".join(exhibit.footnotes), _NOTE)

    def add_figure(self, figure: Figure) -> None:
        self._turn(is_landscape=False)
        png, caption, alt = printed(figure)
        paragraph = self._paragraph("")
        paragraph.paragraph_format.keep_with_next = True
        shape = paragraph.add_run().add_picture(io.BytesIO(png))
        scale = min(1, PORTRAIT / shape.width.pt, _TALLEST_FIGURE / shape.height.pt)
        shape.width, shape.height = round(scale * shape.width), round(scale * shape.height)
        shape._inline.docPr.set("descr", as_xml_text(alt))
        self._caption("Figure", caption).paragraph_format.space_before = Pt(0)

    def finish(self) -> bytes:
        if self._held:
            self._turn(is_landscape=False)
        buffer = io.BytesIO()
        self._document.save(buffer)
        return buffer.getvalue()

    def _turn(self, is_landscape: bool) -> None:
        """Start a section if the page lies the other way, and write the headings that wait."""
        section, paragraphs = self._document.sections[-1], self._document.paragraphs
        if is_landscape != (section.orientation == WD_ORIENT.LANDSCAPE):
            _set_page(self._document.add_section() if paragraphs else section, is_landscape)
        for text, style in self._held:
            self._paragraph(text, style)
        self._held.clear()

    def _paragraph(self, text: str, style: str | None = None) -> Any:
        return self._document.add_paragraph(as_xml_text(text), style)

    def _caption(self, noun: str, text: str) -> Any:
        """Its number is a field, so that Word can renumber it and refer to it."""
        self._numbers[noun] += 1
        paragraph = self._paragraph(f"{noun} ", "Caption")
        instruction = element("instrText")
        instruction.text = f"SEQ {noun}"
        for piece in (_field_mark("begin"), instruction, _field_mark("separate")):
            paragraph.add_run().element.append(piece)
        paragraph.add_run(str(self._numbers[noun]))
        paragraph.add_run().element.append(_field_mark("end"))
        paragraph.add_run(".")
        paragraph.add_run(f" {as_xml_text(text)}".rstrip()).bold = False
        return paragraph


def _field_mark(kind: str) -> Any:
    return element("fldChar", fldCharType=kind)


def _set_styles(styles: Any) -> None:
    """Black, and in one book face. The template's headings are blue, in the theme's own fonts."""
    for name in (TABLE_TEXT, _NOTE):
        styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
    for name, (size, before, after) in _STYLES.items():
        style = styles[name]
        for inherited in style.element.xpath(".//w:rFonts | .//w:pBdr"):
            inherited.getparent().remove(inherited)
        style.font.name, style.font.size, style.font.color.rgb = _FONT, Pt(size), RGBColor(0, 0, 0)
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after = Pt(before), Pt(after)
        spacing.line_spacing = 1.15 if name == "Normal" else 1


def _set_page(section: Any, is_landscape: bool) -> None:
    section.orientation = WD_ORIENT.LANDSCAPE if is_landscape else WD_ORIENT.PORTRAIT
    section.page_width, section.page_height = _A4[::-1] if is_landscape else _A4
    section.left_margin = section.right_margin = _MARGIN
    section.top_margin = section.bottom_margin = _MARGIN
