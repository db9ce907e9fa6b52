"""The report as HTML.

An untrusted notebook keeps only simple inline styles, and GitHub keeps none. So colours are
inherited or translucent, and the markup alone carries the structure.
"""

from collections.abc import Sequence

from ..report import READING, WORKING, Quiet, Report, Strong
from . import fitting, marked_text, tables, working
from .basics import BLUE, QUIET
from .basics import escape as escape

_USUAL_WIDTH = 52  # In ems.
_PARAGRAPH = "padding:0;text-align:left;margin:0 0"


def render(report: Report) -> str:
    # A wide table may use a wide page.
    width = max([_USUAL_WIDTH, *map(fitting.ems_wanted, report.grids)])
    return framed(heading(report) + body(report), width)


def framed(content: str, width: float = _USUAL_WIDTH) -> str:
    """The content in the outer element that sets a report's font size and width."""
    style = f"font-size:15px;line-height:1.4;max-width:{width:.0f}em"
    return f'<div class="epimagic" style="{style}">{content}</div>'


def heading(report: Report) -> str:
    """The top of a report: its alerts, headings and context."""
    parts = list(map(alert, report.alerts))
    for n, line in enumerate(report.headings):
        size = ";font-size:1.2em" if n == 0 else ""
        parts.append(f'<p style="{_PARAGRAPH} 0.1em{size}"><b>{escape(line)}</b></p>')
    for line in report.context:
        parts.append(f'<p style="{_PARAGRAPH} 0;{QUIET};font-size:0.87em">{escape(line)}</p>')
    return "".join(parts)


def body(report: Report, unfolded: bool = False) -> str:
    """The answer, tables, tests, notes and working. The working is folded unless `unfolded`."""
    parts = []
    if report.answer:
        style = f"margin:0.7em 0;padding:0.15em 0 0.15em 0.7em;border-left:3px solid {BLUE}"
        answer = _prose(report.answer, "block")
        parts.append(f'<p style="{style};text-align:left;font-size:1.1em">{answer}</p>')
    parts += map(tables.render, report.grids)
    if report.tests:
        tests = (_prose(test, "inline") for test in report.tests)
        line = " · ".join(f'<span style="display:inline-block">{test}</span>' for test in tests)
        parts.append(f'<p style="{_PARAGRAPH} 0.7em">{line}</p>')
    if report.notes:
        items = "".join(f"<li>{escape(note)}</li>" for note in report.notes)
        parts.append(
            f'<ul style="margin:0 0 0.7em;padding-left:1.1em;font-size:0.93em">{items}</ul>'
        )
    parts += (_folded(name, tables.render(grid)) for name, grid in report.asides)
    if report.working and unfolded:
        parts.append(working.render(report.working))
    elif report.working:
        parts.append(_folded(WORKING, working.render(report.working)))
    if report.reading:
        parts.append(_folded(READING, marked_text.render(report.reading)))
    if report.rows_read:
        parts.append(_folded(READING, "".join(map(tables.render, report.rows_read))))
    return "".join(parts)


def _folded(name: str, content: str) -> str:
    return f'<details><summary style="cursor:pointer">{escape(name)}</summary>{content}</details>'


def alert(text: str, lead: str = "Check the input.") -> str:
    """A warning on an amber ground, opening with `lead` in bold."""
    style = "padding:0.3em 0.7em;border-left:3px solid #e69f00;background:rgba(230,159,0,0.14)"
    return f'<p style="{_PARAGRAPH} 0.5em;{style}"><b>{lead}</b> {escape(text)}</p>'


def problem(message: str, lead: str = "No results.") -> str:
    """What a live view shows in place of its results."""
    return framed(f'<div role="alert">{alert(message, lead)}</div>')


def _prose(pieces: Sequence[str], quiet_as: str) -> str:
    """A sentence with its findings in bold. `quiet_as` is the CSS display of its quiet parts."""

    def piece(text: str) -> str:
        if isinstance(text, Quiet):
            return (
                f'<span style="{QUIET};font-size:0.87em;display:{quiet_as}">{escape(text)}</span>'
            )
        return f"<b>{escape(text)}</b>" if isinstance(text, Strong) else escape(text)

    return "".join(map(piece, pieces))
