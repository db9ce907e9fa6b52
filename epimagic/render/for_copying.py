"""The report as a word processor or a spreadsheet takes it: plain tables, and no working."""

import html
from collections.abc import Sequence

from .report import Cell, Grid, Report, Strong
from .text import one_line

_RULE = "1px solid #808080"
_ABOVE, _BELOW = f"border-top:{_RULE};", f"border-bottom:{_RULE};"
_AS_TEXT = "mso-number-format:'\\@'"  # Or Excel would make 11/20 a date.
_INDENT = "\u2003"  # An em space, since a spreadsheet drops a cell's padding.
# A word processor joins tables that have no paragraph between them, and drops an empty one.
_GAP = "<p>&nbsp;</p>"


def as_html(report: Report) -> str:
    parts = [f"<p><b>Check the input.</b> {_escape(alert)}</p>" for alert in report.alerts]
    for n, line in enumerate(report.headings):
        parts.append(f"<h3>{_escape(line)}</h3>" if n == 0 else f"<p><b>{_escape(line)}</b></p>")
    parts += [_paragraph([line]) for line in report.context]
    parts.append(_paragraph(report.answer))
    for grid in report.grids:
        parts += [_paragraph([grid.caption]), _table(grid), _GAP]
    parts += [_paragraph([line]) for line in (_tests(report), *report.notes)]
    return "".join(parts)


def as_text(report: Report) -> str:
    """With tabs between the cells."""
    above = [f"Check the input. {alert}" for alert in report.alerts]
    above += [*report.headings, *report.context, "".join(report.answer)]
    parts = list(map(_inert, above))
    for grid in report.grids:
        rows = (grid.with_one_header().header, *grid.rows)
        parts += [_inert(grid.caption), "\n".join(map(_tabbed, rows))]
    parts += map(_inert, [_tests(report), *report.notes])
    return "\n\n".join(filter(None, parts))


def _tests(report: Report) -> str:
    return " · ".join(map("".join, report.tests))


def _tabbed(cells: Sequence[Cell]) -> str:
    """A row as text, where brackets mark a cell as they do in the printed report."""
    return "\t".join(f"[{_text(c)}]" if c.tone == "marked" else _text(c) for c in cells)


def _paragraph(pieces: Sequence[str]) -> str:
    """A sentence with its findings in bold, or nothing if it has no words."""
    if not any(pieces):
        return ""
    made = []
    for n, piece in enumerate(pieces):
        text = html.escape(one_line(piece)) if n else _escape(piece)
        made.append(f"<b>{text}</b>" if isinstance(piece, Strong) else text)
    return f"<p>{''.join(made)}</p>"


def _table(grid: Grid) -> str:
    right = grid.flush_right()

    def row(cells: Sequence[Cell], tag: str, borders: str) -> str:
        made = []
        for cell, is_right in zip(cells, right, strict=True):
            style = _style("right" if is_right else "left", borders)
            made.append(f'<{tag} style="{style}">{_content(cell)}</{tag}>')
        return f"<tr>{''.join(made)}</tr>"

    # Word draws the borders of cells, and ignores those of rows.
    if grid.spanners:
        head = _spanners(grid) + row(grid.header, "th", _BELOW)
    else:
        head = row(grid.header, "th", _ABOVE + _BELOW)
    body = [row(cells, "td", "") for cells in grid.rows[:-1]]
    body.append(row(grid.rows[-1], "td", _BELOW))
    return (
        f'<table style="border-collapse:collapse"><thead>{head}</thead>'
        f"<tbody>{''.join(body)}</tbody></table>"
    )


def _spanners(grid: Grid) -> str:
    cells = []
    for text, size in grid.spans():
        style = _style("center", _ABOVE + _BELOW if text else _ABOVE)
        cells.append(f'<th colspan="{size}" style="{style}">{_escape(text)}</th>')
    return f"<tr>{''.join(cells)}</tr>"


def _style(side: str, borders: str) -> str:
    return f"text-align:{side};padding:2px 8px;{borders}{_AS_TEXT}"


def _content(cell: Cell) -> str:
    text = html.escape(_text(cell))
    if cell.tone == "marked":
        return f'<b style="background:#dddddd;color:#000000">{text}</b>'
    return f"<b>{text}</b>" if cell.tone in ("key", "heading") else text


def _text(cell: Cell) -> str:
    text = _inert(cell.text) if cell.role == "label" else one_line(cell.text)
    return _INDENT + text if cell.is_indented else text


def _escape(text: str) -> str:
    return html.escape(_inert(text))


def _inert(text: str) -> str:
    """Text that no spreadsheet will run. What would open a formula gets an unseen mark first."""
    text = one_line(text)
    return f"\u2060{text}" if text.lstrip(' "')[:1] in ("=", "+", "-", "@") else text
