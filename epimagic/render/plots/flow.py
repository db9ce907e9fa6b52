"""Flow diagrams, as in STROBE and CONSORT: the records left, and each exclusion to the side."""

import textwrap
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from ..pictures import Flow
from ..text import one_line
from .canvas import INK, TITLE, Plot, fit_text, new_plot, text_style, width_of

# Lengths are in inches, and run from the top left corner.
_MARGIN, _PADDING, _LINE, _TITLE_LINE = 0.15, 0.12, 0.21, 0.24
_MAIN_WIDTH, _SIDE_WIDTH, _BRANCH, _CLEARANCE = 2.3, 3.4, 1.5, 0.16
_MOST_LETTERS, _FONT_SIZE = 48, 11


class _Box(NamedTuple):
    lines: list[str]
    left: float
    top: float
    width: float

    @property
    def height(self) -> float:
        return _LINE * len(self.lines) + 2 * _PADDING

    @property
    def bottom(self) -> float:
        return self.top + self.height


def draw(flow: Flow) -> Plot:
    has_exclusions = len(flow.steps) > 1
    width = 2 * _MARGIN + _MAIN_WIDTH / 2 + _BRANCH + _SIDE_WIDTH if has_exclusions else 4.0
    middle = _MARGIN + _MAIN_WIDTH / 2 if has_exclusions else width / 2
    title = fit_text(flow.title, int(9.5 * width), 3)
    top = 2 * _MARGIN + _TITLE_LINE * len(title.splitlines())
    column, sides = _lay_out(flow, middle, top)
    height = column[-1].bottom + _MARGIN
    plot = new_plot(width, height, flow.alt, constrained=False)
    plot.caption = flow.title
    axes = plot.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(height, 0))
    axes.set_axis_off()
    axes.text(width / 2, _MARGIN, title, **text_style(13, gid=TITLE, ha="center", va="top"))
    for box in (*column, *sides):
        _draw_box(axes, box)
    for above, side, below in zip(column, sides, column[1:], strict=False):
        _draw_arrow(axes, (middle, above.bottom), (middle, below.top))
        level = side.top + side.height / 2
        _draw_arrow(axes, (middle, level), (side.left, level))
    return plot


def _lay_out(flow: Flow, middle: float, top: float) -> tuple[list[_Box], list[_Box]]:
    """The boxes of the column, and the one to the side between each two of them."""
    column: list[_Box] = []
    sides: list[_Box] = []
    for step, heading in zip(flow.steps, flow.headings, strict=True):
        if column:
            lines = [f"Excluded (n = {step.excluded:,})", *_wrapped(step.reason)]
            sides.append(_Box(lines, middle + _BRANCH, column[-1].bottom + _CLEARANCE, _SIDE_WIDTH))
            top = sides[-1].bottom + _CLEARANCE
        lines = [heading, f"(n = {step.left:,})"]
        column.append(_Box(lines, middle - _MAIN_WIDTH / 2, top, _MAIN_WIDTH))
    return column, sides


def _wrapped(reason: str) -> list[str]:
    """The whole reason, in lines that fit a side box however wide its letters are."""
    for letters in range(_MOST_LETTERS, 8, -2):
        lines = textwrap.wrap(one_line(reason), letters)
        if all(width_of(line, _FONT_SIZE) <= _SIDE_WIDTH - 2 * _PADDING for line in lines):
            break
    return lines


def _draw_box(axes: Axes, box: _Box) -> None:
    outline = Rectangle((box.left, box.top), box.width, box.height)
    outline.set(fill=False, edgecolor=INK, linewidth=1)
    axes.add_patch(outline)
    for n, line in enumerate(box.lines):
        baseline = box.top + _PADDING + _LINE * (n + 0.75)
        axes.text(box.left + box.width / 2, baseline, line, **text_style(_FONT_SIZE, ha="center"))


def _draw_arrow(axes: Axes, start: tuple[float, float], end: tuple[float, float]) -> None:
    style = {"arrowstyle": "-|>", "color": INK, "linewidth": 1, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", end, start, arrowprops={**style, "mutation_scale": 14})
