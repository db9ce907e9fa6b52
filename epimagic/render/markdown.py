"""The report as Markdown, for GitHub and for Quarto."""

import re
from collections.abc import Callable, Iterable, Sequence

from . import latex
from .formula import Equation, join_sides
from .page_fitting import BARS
from .report import WORKING, Cell, Grid, Report, Strong
from .text import one_line, width

_ENTITIES = {
    "&": "&amp;",
    "<": "&lt;",
    ">": "&gt;",
    "$": "<span>\\$</span>",
    "\\": "<span>\\\\</span>",
}
# Pandoc also reads raised text, attributes, dashes, captions, and lists that count in letters.
_ACTIVE = re.compile(r"[&<>$\\`*_\[\]|~#@^{]|:(?=//)|-(?=-)|^[-+=]|^:(?=.)|(?<=^[Tt]able):")
_LIST_MARKER = re.compile(r"^(\(?(?:\d+|[A-Za-z]|[ivx]+|[IVX]+))([.)] )")
_LONGEST_LABEL = 30  # Characters; a longer one wraps rather than squeeze the figures.


def escape(text: str) -> str:
    """Plain text on one line, with nothing that Markdown or MathJax would act on."""

    def replacement(match: re.Match[str]) -> str:
        return _ENTITIES.get(match[0], "\\" + match[0])

    text = _ACTIVE.sub(replacement, one_line(text).strip())
    return _LIST_MARKER.sub(r"\1\\\2", text)


def for_quarto(report: Report) -> str:
    """The report as a notebook offers it to Quarto, for Word, Typst and PDF.

    Quarto prefers Markdown even for a PDF made by LaTeX, whose fonts would silently drop the
    raised minus of a small p-value. So that format is given LaTeX instead.
    """
    # Typst would join the hyphens of a flag into a dash, unless a comment parts them.
    text = re.sub(r"\\-(?=\\?-)", r"\\-`/**/`{=typst}", render(report, _sized_rule))
    return (
        f'::: {{.content-hidden when-format="latex"}}\n{text}:::\n\n'
        f"```{{=latex}}\n{latex.render(report)}```\n"
    )


def _plain_rule(grid: Grid) -> str:
    return "|" + "".join("--:|" if right else ":--|" for right in grid.flush_right())


def _digits_wide(text: str) -> int:
    """A bar of a codebook's histogram is as wide as two digits, and would cover the next cell."""
    return width(text) + sum(char in BARS for char in text)


def _sized_rule(grid: Grid) -> str:
    """The rule under the header, from whose dashes Pandoc shares out the width of the page."""
    rule = "|"
    columns = zip(*grid.rows, strict=True)
    for heading, cells, right in zip(grid.header, columns, grid.flush_right(), strict=True):
        longest = min(max(_digits_wide(cell.text) for cell in cells), _LONGEST_LABEL)
        longest_word = max(map(_digits_wide, heading.text.split(" ")))
        dashes = "-" * (max(longest, longest_word) + 3)
        rule += f"{dashes}:|" if right else f":{dashes}|"
    return rule


def render(report: Report, rule: Callable[[Grid], str] = _plain_rule) -> str:
    """The report as GitHub shows it. `rule` makes the line under a table's header."""
    blocks = [f"> **Check the input.** {escape(alert)}" for alert in report.alerts]
    blocks += [f"**{escape(line)}**" for line in report.headings]
    blocks += [*map(escape, report.context), _prose(report.answer)]
    blocks += [_grid(grid.with_one_header(), rule) for grid in report.tables]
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
    return join_sides([escape(equation.name), *latex.maths(equation)], equation.result, result)


def _cell(cell: Cell) -> str:
    text = escape(cell.text)
    if text and cell.tone in ("key", "marked", "heading"):
        text = f"**{text}**"
    return f"&emsp;{text}" if cell.is_indented else text


def _row(cells: Iterable[Cell]) -> str:
    return f"| {' | '.join(map(_cell, cells))} |"


def _grid(grid: Grid, rule: Callable[[Grid], str]) -> str:
    caption = f"{escape(grid.caption)}\n\n" if grid.caption else ""
    return caption + "\n".join([_row(grid.header), rule(grid), *map(_row, grid.rows)])
