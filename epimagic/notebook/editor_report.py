"""The parts of a report that stand above and below the editor's boxes."""

import html as markup
import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import count

import ipywidgets as widgets

from ..render import for_copying, html
from ..render.digits import DASH
from ..render.report import CountSlot, Grid, Report
from .controls import selectable
from .live import styled

_BEGAN = '<p class="epimagic-quiet">Faint marks show where each estimate began.</p>'


def number_of_boxes(grid: Grid) -> int:
    return sum(isinstance(cell.slot, CountSlot) for row in grid.rows for cell in row)


class EditorReport:
    """All that may change height is under the boxes, so that they stay where they are."""

    def __init__(self) -> None:
        self.heading, self.notice, self.results = (
            styled(widgets.HTML(), name) for name in ("heading", "notice", "results")
        )
        self._headings: Sequence[str] = ()
        self._copies = count()

    def show(self, report: Report, cell: str) -> None:
        """A report, less the table that the boxes stand for; and any cell text."""
        below = [grid for grid in report.grids if not number_of_boxes(grid)]
        rest = replace(report, headings=(), context=report.context[1:], grids=below)
        lead = [html.heading(rest), html.body(Report(answer=report.answer))]
        if cell:
            lead.insert(0, selectable(cell))
        parts = [html.body(replace(rest, answer=(), working=(), reading=(), rows_read=()))]
        if any(m and not math.isnan(m.start) for grid in report.grids for m in grid.marks):
            parts.append(_BEGAN)
        folds = Report(working=report.working, reading=report.reading, rows_read=report.rows_read)
        parts.append(html.body(folds, unfolded=True))
        # A plot may stand between the two, though they are one widget and so cost one message.
        self.results.value = html.framed("".join(lead)) + html.framed("".join(parts))
        self._headings = report.headings
        self._show_heading(report.context[:1])

    def show_problem(self, message: str) -> None:
        self.results.value = html.problem(message)
        self._show_heading([DASH])

    def say(self, message: str) -> None:
        """Tell what became of a paste or a button. An empty message takes the last one away."""
        self.notice.value = f'<p role="status">{html.escape(message)}</p>' if message else ""

    def offer_copy(self, report: Report) -> None:
        """Show the report to copy by hand. Where editor.js runs, it copies and hides it at once."""
        number = next(self._copies)  # Each offer differs from the last, so that the page gets it.
        page, text = for_copying.as_html(report), for_copying.as_text(report)
        self.notice.value = (
            f'<div class="epimagic-copy" data-number="{number}" data-text="{markup.escape(text)}">'
            f'<p role="status">Click the report below, and copy it.</p><div>{page}</div></div>'
        )

    def _show_heading(self, context: Sequence[str]) -> None:
        top = Report(headings=self._headings, context=context)
        self.heading.value = html.framed(html.heading(top))
