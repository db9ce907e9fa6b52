"""A grid as an HTML table. The styles undo those that notebooks give to every table."""

from ..report import Cell, Grid
from . import fitting, tracks
from .basics import QUIET, RULE, escape
from .fitting import Wrapping

_TABLE = (
    "border-collapse:collapse;border:none;margin:0 0 0.9em;color:inherit;font-size:1em;"
    "table-layout:auto"
)
_ROW = '<tr style="background:transparent'
_SMALL = f";{QUIET};font-size:0.87em"
_MARKED = "background:rgba(128,128,128,0.22);padding:1px 5px;margin-right:-5px;border-radius:3px"


def render(grid: Grid) -> str:
    right, at = grid.flush_right(), len(grid.header) - grid.after_marks
    head = [_heading(cell, right[j], j) for j, cell in enumerate(grid.header)]
    wrapping = fitting.wrapping_for(grid)
    rows = [[_cell(cell, right[j], j, wrapping) for j, cell in enumerate(row)] for row in grid.rows]
    has_marks = any(grid.marks)
    if has_marks:
        caption, *drawn = tracks.draw(grid.marks, grid.null_name)
        is_crowded = grid.after_marks or len(grid.header) > 5 or wrapping is Wrapping.FIGURES
        width = "width:23%" if is_crowded else "width:40%"
        style = (
            f"{width};min-width:4.5em;max-width:none;padding:0 0.4em 0 1em;vertical-align:bottom"
        )
        head.insert(at, f'<td style="{style};font-size:0.87em">{caption}</td>')
        for row, track in zip(rows, drawn, strict=True):
            row.insert(at, f'<td style="padding:0 0.4em 0 1em;max-width:none">{track}</td>')
    body = "".join(_row(row, n in grid.rules) for n, row in enumerate(rows))
    caption = ""
    if words := grid.caption or grid.on_marks:
        style = f"caption-side:top;text-align:left;color:inherit;padding:0{_SMALL}"
        if wrapping is Wrapping.FIGURES:
            style += ";max-width:44em"  # It stays in view if the table scrolls.
        caption = f'<caption style="{style}">{escape(words)}</caption>'
    table = (
        f'<table style="{_TABLE};{"width:100%" if has_marks else "min-width:60%"}">{caption}'
        f'<thead style="border-bottom:{RULE}">{_spanners(grid)}{_row(head, False)}</thead>'
        f"<tbody>{body}</tbody></table>"
    )
    return fitting.scrolling(table, grid) if wrapping is Wrapping.FIGURES else table


def _spanners(grid: Grid) -> str:
    """The row of upper headings, if it has any. The marks' column goes under none."""
    style = f"text-align:center;font-weight:normal;padding:2px 0;border-bottom:{RULE}{_SMALL}"
    cells = [
        f'<th scope="colgroup" colspan="{size}" style="{style}">{escape(text)}</th>'
        if text
        else f'<td colspan="{size}"></td>'
        for text, size in grid.spans()
    ]
    return _row(cells, has_rule=False) if cells else ""


def _row(cells: list[str], has_rule: bool) -> str:
    rule = f";border-top:{RULE}" if has_rule else ""
    return f'{_ROW}{rule}">{"".join(cells)}</tr>'


def _alignment(right: bool, column: int) -> str:
    """A cell's attributes. The style's quote is left open, for the caller to add to."""
    side = "right" if right else "left"
    padding = "2px 0 2px 0.8em" if column else "2px 0"
    return f'align="{side}" style="text-align:{side};padding:{padding};max-width:none'


def _heading(cell: Cell, right: bool, column: int) -> str:
    style = f"{_alignment(right, column)};font-weight:normal;vertical-align:bottom{_SMALL}"
    return f'<th scope="col" {style}">{escape(cell.text)}</th>' if cell.text else "<td></td>"


def _cell(cell: Cell, right: bool, column: int, wrapping: Wrapping) -> str:
    text, style = escape(cell.text), _alignment(right, column)
    if wrapping is Wrapping.FIGURES and cell.role == "number":
        text = fitting.breakable(cell.text)
    if cell.tone == "quiet":
        style += _SMALL
    if cell.tone in ("key", "marked") and text:
        text = f"<b>{text}</b>" if cell.tone == "key" else f'<b style="{_MARKED}">{text}</b>'
    if wrapping.keeps_whole(cell, column):
        style += ";white-space:nowrap"
    if cell.is_indented:
        style += ";padding-left:1.1em"
    if column or not text:
        return f'<td {style}">{text}</td>'
    weight = "bold" if cell.tone == "heading" else "normal"
    return f'<th scope="row" {style};font-weight:{weight}">{text}</th>'
