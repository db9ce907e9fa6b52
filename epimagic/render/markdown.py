"""The report as GitHub-flavoured Markdown."""

import re
from collections.abc import Iterable, Sequence

from .formula import Equation, join_sides
from .latex import maths
from .report import WORKING, Cell, Grid, Report, Strong
from .text import one_line

_ENTITIES = {
    "&": "&amp;",
    "<": "&lt;",
    ">": "&gt;",
    "$": "<span>\\$</span>",
    "\\": "<span>\\\\</span>",
}


def escape(text: str) -> str:
    """Plain text on one line, with nothing that Markdown or MathJax would act on."""

    def replacement(match: re.Match[str]) -> str:
        return _ENTITIES.get(match[0], "\\" + match[0])

    text = re.sub(r"[&<>$\\`*_\[\]|~#@]|:(?=//)|^[-+=]", replacement, one_line(text).strip())
    return re.sub(r"^(\d+)([.)] )", r"\1\\\2", text)


def render(report: Report) -> str:
    blocks = [f"> **Check the input.** {escape(alert)}" for alert in report.alerts]
    blocks += [f"**{escape(line)}**" for line in report.headings]
    blocks += [*map(escape, report.context), _prose(report.answer), *map(_grid, report.tables)]
    blocks.append(" · ".join(map(_prose, report.tests)))
    blocks.append("\n".join(f"- {escape(note)}" for note in report.notes))
    if report.working:
        blocks.append(f"<details><summary>{WORKING}</summary>")
        for step in report.working:
            lines = filter(None, [*map(_equation, step.equations), escape(step.remark)])
            blocks += [f"**{escape(step.title)}**", "\n".join(f"- {x}" for x in lines)]
        blocks.append("</details>")
    return "\n\n".join(filter(None, blocks)) + "\n"


def _prose(pieces: Sequence[str]) -> str:
    """A sentence with its findings in bold, and the spaces between its pieces kept."""

    def piece(text: str) -> str:
        inner = f"**{escape(text)}**" if isinstance(text, Strong) else escape(text)
        before = " " if text.startswith(" ") else ""
        after = " " if inner and text.endswith(" ") else ""
        return before + inner + after

    return "".join(map(piece, pieces))


def _equation(equation: Equation) -> str:
    result = f"**{escape(equation.result)}**"
    return join_sides([escape(equation.name), *maths(equation)], equation.result, result)


def _cell(cell: Cell) -> str:
    text = escape(cell.text)
    if text and cell.tone in ("key", "marked", "heading"):
        text = f"**{text}**"
    return f"&emsp;{text}" if cell.is_indented else text


def _row(cells: Iterable[Cell]) -> str:
    return f"| {' | '.join(map(_cell, cells))} |"


def _grid(grid: Grid) -> str:
    rule = "|" + "".join("--:|" if right else ":--|" for right in grid.flush_right())
    caption = f"{escape(grid.caption)}\n\n" if grid.caption else ""
    return caption + "\n".join([_row(grid.with_one_header().header), rule, *map(_row, grid.rows)])
