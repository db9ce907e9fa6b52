"""A grid as an HTML table. The styles undo those that notebooks give to every table."""

import re
from collections.abc import Sequence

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
_LAST_BRACKET = re.compile(r"(.+) (\([^()]*\))")
_MARKED = "background:rgba(128,128,128,0.22);padding:1px 5px;margin-right:-5px;border-radius:3px"


def render(grid: Grid) -> str:
    at = len(grid.header) - grid.after_marks
    wrapping = fitting.wrapping_for(grid)
    attributes = _attributes(grid, wrapping)
    head = [_heading(cell, attributes[j], grid) for j, cell in enumerate(grid.header)]
    rows = [_cells(row, attributes, wrapping, may_span=not any(grid.marks)) for row in grid.rows]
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
    style = f"text-align:center;font-weight:normal;padding:2px 0 0 0.8em;max-width:none{_SMALL}"
    # The rule is the text's and not the cell's, so that a gap parts it from the next one.
    ruled = f'<div style="border-bottom:{RULE};padding-bottom:2px">'
    cells = [
        f'<th scope="colgroup" colspan="{size}" style="{style}">{ruled}{escape(text)}</div></th>'
        if text
        else f'<td colspan="{size}"></td>'
        for text, size in grid.spans()
    ]
    return _row(cells, has_rule=False) if cells else ""


def _row(cells: list[str], has_rule: bool) -> str:
    rule = f";border-top:{RULE}" if has_rule else ""
    return f'{_ROW}{rule}">{"".join(cells)}</tr>'


def _attributes(grid: Grid, wrapping: Wrapping) -> list[str]:
    """Those of each column's cells. The style's quote is left open, for the caller to add to."""
    # A list of variables is long, and needs more room than a few counts do.
    is_list = fitting.lists_variables(grid)
    above = "4px" if is_list else "2px"
    gap = "1.2em" if is_list and wrapping is not Wrapping.FIGURES else "0.8em"
    found = []
    for column, is_right in enumerate(grid.flush_right()):
        side = "right" if is_right else "left"
        padding = f"{above} 0 {above} {gap}" if column else f"{above} 0"
        style = f"text-align:{side};padding:{padding};max-width:none"
        if is_list and not column:
            style += f";min-width:{fitting.ems_of_labels(grid):.0f}em"
        elif is_list and wrapping is Wrapping.FIGURES:
            # A column with a width is served first, so labels wrap before figures do.
            style += f";box-sizing:content-box;width:{fitting.ems_of_figures(grid, column):.1f}em"
        found.append(f'align="{side}" style="{style}')
    return found


def _heading(cell: Cell, attributes: str, grid: Grid) -> str:
    if not cell.text:
        return "<td></td>"
    text = escape(cell.text)
    if (parts := _LAST_BRACKET.fullmatch(cell.text)) and fitting.lists_variables(grid):
        # A group's size goes under its name, which leaves the width to the labels.
        text = f'{escape(parts[1])} <span style="display:block">{escape(parts[2])}</span>'
    style = f"{attributes};font-weight:normal;vertical-align:bottom{_SMALL}"
    return f'<th scope="col" {style}">{text}</th>'


def _cells(
    row: Sequence[Cell], attributes: Sequence[str], wrapping: Wrapping, may_span: bool
) -> list[str]:
    """A heading runs on over any blank cells beside it, and so need not wrap."""
    first, *others = row
    blanks = 0
    if may_span and first.tone == "heading" and first.text:
        blanks = next((n for n, cell in enumerate(others) if cell.text), len(others))
    span = f'colspan="{blanks + 1}" ' if blanks else ""
    found = [_cell(first, span + attributes[0], 0, wrapping)]
    for column in range(blanks + 1, len(row)):
        found.append(_cell(row[column], attributes[column], column, wrapping))
    return found


def _cell(cell: Cell, attributes: str, column: int, wrapping: Wrapping) -> str:
    text, style = escape(cell.text), attributes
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
