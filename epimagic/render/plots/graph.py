"""Causal diagrams. Roles and open paths are shown by outline and line, as well as by colour."""

import re
import textwrap
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.patches import FancyBboxPatch

from ..pictures import Graph
from ..text import one_line
from .canvas import INK, PALETTE, RULE, TITLE, Plot, fit_text, new_plot, text_style, width_of
from .graph_placing import as_given, in_layers
from .graph_routing import Array, Router

# Lengths are in inches, and run from the top left corner.
_MARGIN, _PADDING, _LINE, _TITLE_LINE, _LEAST_WIDTH = 0.18, 0.09, 0.2, 0.24, 6.0
_KEY_LINE, _KEY_MARK, _KEY_GAP, _HEAD = 0.28, 0.42, 0.25, 0.12
_LETTERS, _LONGEST_WORD, _FONT_SIZE, _KEY_FONT_SIZE, _MOST_PIXELS = 14, 24, 12, 10, 6e6
_BETWEEN_WORDS = re.compile(r"(?<=[ _/-])|(?<=[a-z]{2})(?=[A-Z][a-z])")


class _Outline(NamedTuple):
    meaning: str
    rounding: float
    style: dict[str, Any]


class _Stroke(NamedTuple):
    meaning: str
    colour: str
    width: float
    dashes: Any


_OUTLINES = {
    "exposure": _Outline("Exposure", 0.15, {"fc": "#dcedf7", "ec": PALETTE[0], "lw": 1.1}),
    "outcome": _Outline("Outcome", 0.15, {"fc": "#dcedf7", "ec": PALETTE[0], "lw": 3}),
    "adjusted": _Outline("Adjusted for", 0, {"fc": "none", "ec": INK, "lw": 1.5}),
    "unmeasured": _Outline("Unmeasured", 0.15, {"fc": "none", "ec": RULE, "lw": 1.2, "ls": "--"}),
}
# By whether the arrow is on a causal path, and whether on a biasing one.
_STROKES = {
    (False, False): _Stroke("", RULE, 1.1, "solid"),
    (True, False): _Stroke("Open causal path", PALETTE[0], 2.3, "solid"),
    (False, True): _Stroke("Open biasing path", PALETTE[1], 1.7, (0, (3.5, 1.6))),
    (True, True): _Stroke("Causal and biasing", PALETTE[5], 2.3, (0, (4, 1, 1, 1))),
}


class Layout(NamedTuple):
    """In the order of the graph's nodes and edges."""

    labels: list[list[str]]
    centres: Array
    sizes: Array
    routes: list[Array]


def lay_out(graph: Graph) -> Layout:
    """Every label has room for an outline, so that nothing moves when one is adjusted for."""
    labels = [_wrapped(node.name) for node in graph.nodes]
    sizes = np.array([_size_of(lines) for lines in labels])
    numbers = {node.name: n for n, node in enumerate(graph.nodes)}
    arrows = [(numbers[edge.cause], numbers[edge.effect]) for edge in graph.edges]
    positions = [node.position for node in graph.nodes]
    if None in positions:
        roles = [node.role for node in graph.nodes]
        ends = [roles.index(role) for role in ("exposure", "outcome") if role in roles]
        centres = in_layers(sizes, np.array(arrows, dtype=int).reshape(-1, 2), ends)
    else:
        centres = as_given(sizes, np.array(positions, dtype=float))
    router = Router(centres, sizes)
    return Layout(labels, centres, sizes, [router.route(*arrow) for arrow in arrows])


def _wrapped(name: str) -> list[str]:
    """The whole name, broken between words, which may be joined as in birth_weight."""
    name = one_line(name)
    letters = max(_LETTERS, int(2.4 * len(name) ** 0.5))
    lines = [""]
    for word in _BETWEEN_WORDS.split(name):
        if lines[-1] and len(lines[-1] + word.rstrip()) > letters:
            lines.append("")
        lines[-1] += word
    longest = max(letters, _LONGEST_WORD)
    return [part for line in lines for part in textwrap.wrap(line, longest)] or [""]


def _size_of(lines: list[str]) -> tuple[float, float]:
    widest = max(width_of(line, _FONT_SIZE) for line in lines)
    return max(widest, _LINE) + 2.4 * _PADDING, _LINE * len(lines) + 2 * _PADDING


def draw(graph: Graph) -> Plot:
    layout = lay_out(graph)
    halves = layout.sizes / 2
    points = np.vstack([layout.centres - halves, layout.centres + halves, *layout.routes])
    (left, top), (right, bottom) = points.min(axis=0), points.max(axis=0)
    width = max(_LEAST_WIDTH, right - left + 2 * _MARGIN)
    middle = (left + right) / 2
    title = fit_text(graph.title, int(9.5 * width), 3)
    top -= 2 * _MARGIN + _TITLE_LINE * max(1, len(title.splitlines()))
    key = _key_rows(graph, width - 2 * _MARGIN)
    height = bottom + 2 * _MARGIN + _KEY_LINE * len(key) - top

    plot = new_plot(width, height, graph.alt, constrained=False)
    plot.set_dpi(min(plot.dpi, (_MOST_PIXELS / width / height) ** 0.5))
    plot.caption = graph.title
    axes = plot.add_axes((0, 0, 1, 1))
    axes.set(xlim=(middle - width / 2, middle + width / 2), ylim=(top + height, top))
    axes.set_axis_off()
    axes.text(middle, top + _MARGIN, title, **text_style(13, gid=TITLE, ha="center", va="top"))
    _draw_graph(axes, graph, layout)
    for n, row in enumerate(key):
        _draw_key_row(axes, row, middle, bottom + _MARGIN + _KEY_LINE * (n + 0.6))
    return plot


def _draw_graph(axes: Axes, graph: Graph, layout: Layout) -> None:
    for kind, stroke in _STROKES.items():
        pairs = zip(graph.edges, layout.routes, strict=True)
        routes = [route for edge, route in pairs if (edge.is_causal, edge.is_biasing) == kind]
        _draw_arrows(axes, routes, stroke)
    style = text_style(_FONT_SIZE, ha="center")
    for n, node in enumerate(graph.nodes):
        (x, y), lines = layout.centres[n], layout.labels[n]
        if node.role in _OUTLINES:
            _draw_outline(axes, (x, y), layout.sizes[n], _OUTLINES[node.role])
        for row, line in enumerate(lines):
            axes.text(x, y + _LINE * (row + 0.8 - len(lines) / 2), line, **style)


def _draw_outline(axes: Axes, centre: tuple[float, float], size: Any, outline: _Outline) -> None:
    (x, y), (width, height) = centre, size
    rounding = min(outline.rounding, height / 2)
    shape = f"round,pad=0,rounding_size={rounding}" if rounding else "square,pad=0"
    corner = x - width / 2, y - height / 2
    axes.add_patch(FancyBboxPatch(corner, width, height, shape, **outline.style))


def _draw_arrows(axes: Axes, routes: Sequence[Array], stroke: _Stroke) -> None:
    shafts, heads = [], []
    for route in routes:
        tip = route[-1]
        shaft = np.vstack([route[:1], route[1:][np.linalg.norm(route[1:] - tip, axis=1) > _HEAD]])
        back = (shaft[-1] - tip) * _HEAD / np.linalg.norm(shaft[-1] - tip)
        across = (0.28 + 0.07 * stroke.width) * np.array([-back[1], back[0]])
        shafts.append(np.vstack([shaft, tip + 0.9 * back]))
        heads.append([tip, tip + back + across, tip + back - across])
    lines = LineCollection(shafts, colors=stroke.colour, linewidths=stroke.width)
    lines.set_linestyle(stroke.dashes)
    axes.add_collection(lines, autolim=False)
    points = PolyCollection(heads, facecolors=stroke.colour, linewidths=0, zorder=3)
    axes.add_collection(points, autolim=False)


def _key_rows(graph: Graph, width: float) -> list[list[_Outline | _Stroke]]:
    """The marks that are used: in one row if they fit, or else outlines above arrows."""
    roles = {node.role for node in graph.nodes}
    kinds = {(edge.is_causal, edge.is_biasing) for edge in graph.edges}
    outlines: list[_Outline | _Stroke] = [x for role, x in _OUTLINES.items() if role in roles]
    strokes: list[_Outline | _Stroke] = [
        x for kind, x in _STROKES.items() if kind in kinds and x.meaning
    ]
    if sum(map(_key_width, outlines + strokes)) <= width:
        return [outlines + strokes]
    return [outlines, strokes]


def _key_width(mark: _Outline | _Stroke) -> float:
    return _KEY_MARK + width_of(mark.meaning, _KEY_FONT_SIZE) + _KEY_GAP


def _draw_key_row(axes: Axes, row: list[_Outline | _Stroke], middle: float, y: float) -> None:
    x = middle - (sum(map(_key_width, row)) - _KEY_GAP) / 2
    length = _KEY_MARK - 0.07
    for mark in row:
        if isinstance(mark, _Outline):
            _draw_outline(axes, (x + length / 2, y), (length, 0.17), mark)
        else:
            axes.plot([x, x + length], [y, y], color=mark.colour, lw=mark.width, ls=mark.dashes)
        axes.text(x + _KEY_MARK, y + 0.05, mark.meaning, **text_style(_KEY_FONT_SIZE))
        x += _key_width(mark)
