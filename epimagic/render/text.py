"""The report as plain text, for terminals and logs."""

import re
import textwrap
import unicodedata

from .formula import Equation, Notation, join_sides
from .report import WORKING, Cell, Grid, Report

NOTATION = Notation()
_WIDTH = 88
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f]")


def render(report: Report) -> str:
    top = [_wrapped(f"Check the input. {alert}", "! ") for alert in report.alerts]
    blocks = ["\n".join([*top, *map(_wrapped, [*report.headings, *report.context])])]
    blocks += [_wrapped("".join(report.answer)), *map(_grid, report.tables)]
    blocks.append(_wrapped(" · ".join(map("".join, report.tests))))
    blocks.append("\n".join(_wrapped(note, "- ") for note in report.notes))
    if report.working:
        blocks.append(WORKING)
    for step in report.working:
        lines = [*map(_equation, step.equations), step.remark]
        blocks.append("\n".join([_wrapped(step.title), *(_wrapped(x, "  ") for x in lines if x)]))
    return "\n\n".join(filter(None, blocks))


def _equation(equation: Equation) -> str:
    return join_sides([equation.name, *NOTATION.sides(equation)], equation.result, equation.result)


def one_line(text: str) -> str:
    """The text with spaces for control characters, which would move a cursor or end a row."""
    return _CONTROL.sub(" ", text)


def width(text: str) -> int:
    """Columns taken in a terminal."""
    if text.isascii():
        return len(text)
    marks = sum(unicodedata.category(char) in ("Mn", "Me", "Cf") for char in text)
    return len(text) - marks + sum(unicodedata.east_asian_width(char) in "WF" for char in text)


def padded(text: str, size: int, right: bool) -> str:
    """The text filled to `size` columns with spaces, which go before it if `right`."""
    gap = " " * (size - width(text))
    return gap + text if right else text + gap


def _wrapped(text: str, bullet: str = "") -> str:
    indent = " " * len(bullet)
    return textwrap.fill(
        one_line(text),
        _WIDTH,
        initial_indent=bullet,
        subsequent_indent=indent,
        break_on_hyphens=False,
    )


def _cell(cell: Cell) -> str:
    text = f"[{cell.text}]" if cell.tone == "marked" else cell.text
    return f"  {text}" if cell.is_indented else text


def _grid(grid: Grid) -> str:
    table = [[one_line(cell.text) for cell in grid.with_one_header().header]]
    for row, pads in zip(grid.rows, grid.padding(), strict=True):
        texts = map(_cell, row)
        table.append(
            [one_line(text) + " " * len(pad) for text, pad in zip(texts, pads, strict=True)]
        )
    sizes = [max(map(width, column)) for column in zip(*table, strict=True)]
    right = grid.flush_right()
    header, *lines = ("  ".join(map(padded, row, sizes, right)).rstrip() for row in table)
    rule = "─" * (sum(sizes) + 2 * len(sizes) - 2)
    return "\n".join(filter(None, [_wrapped(grid.caption), header, rule, *lines]))
