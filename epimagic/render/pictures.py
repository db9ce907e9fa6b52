"""Neutral descriptions of pictures. Building one needs no matplotlib."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

import numpy as np

from ..data.traces import Exclusion
from .marks import round_reach

Range = tuple[float, float]


class Tree(NamedTuple):
    """One estimate with its interval in a forest plot."""

    label: str
    value: float
    lower: float
    upper: float
    text: str
    is_summary: bool = False
    weight: float | None = None  # Its share of a pooled estimate, shown as its area.
    depth: Literal["heading", "indented"] | None = None  # Of a variable, and of its levels.


@dataclass(frozen=True)
class ForestPanel:
    """The estimates that share one axis."""

    trees: Sequence[Tree]
    null: float | None
    is_log: bool = False
    is_percent: bool = False
    starts_at_zero: bool = False  # As shares and rates do.
    held_reach: float | None = None
    limits: Range | None = None  # The user's own, which outrank any reach.
    label: str = ""  # Of the axis.

    def distances(self, limits: bool) -> list[float]:
        """How far estimates, or their limits too, lie from the centre of the axis."""
        points = [tree.value for tree in self.trees]
        if limits:
            points = [x for tree in self.trees for x in (tree.value, tree.lower, tree.upper)]
        return [abs(math.log10(x) if self.is_log else x) for x in points if x and math.isfinite(x)]

    @property
    def reach(self) -> float:
        """The round half-width of the axis, in powers of ten on a log scale."""
        if self.held_reach is not None:
            return self.held_reach
        needed = 1.05 * max(self.distances(limits=True), default=1)
        if self.is_log:
            return math.log10(4) if needed < math.log10(2.5) else max(1, math.ceil(2 * needed) / 2)
        reach = round_reach(needed)
        return 1.0 if reach == 2 and needed <= 1.05 else reach


@dataclass(frozen=True)
class Forest:
    """A forest plot. Like every picture it has a title, and alt text for screen readers."""

    panels: Sequence[ForestPanel]
    title: str
    alt: str

    def on_axes_of(self, earlier: "Forest") -> "Forest":
        """This plot on the earlier axes, unless an estimate has left one or shrunk from sight."""
        if [s.is_log for s in self.panels] != [s.is_log for s in earlier.panels]:
            return self

        def held(new: ForestPanel, reach: float) -> ForestPanel:
            fits = max(new.distances(limits=False), default=0) <= reach
            visible = max(new.distances(limits=True), default=reach) > reach / 50
            if fits and visible and not new.starts_at_zero:
                return replace(new, held_reach=reach)
            return new

        return replace(
            self,
            panels=[held(s, e.reach) for s, e in zip(self.panels, earlier.panels, strict=True)],
        )


SeriesKind = Literal[
    "line",
    "dashed",
    "dotted",
    "band",
    "bars",
    "blocks",
    "cases",
    "box",
    "points",
    "dots",
    "ticks",
    "spans",
]


class Series(NamedTuple):
    """One line, or one set of marks.

    Spans hold two ends for each x. A band holds two rows of y. Blocks, and cases that have a box
    each, hold the edges as x, and the bottoms and tops as two rows of y. A box holds five of y.
    """

    kind: SeriesKind
    x: Any
    y: Any
    label: str = ""
    colour: int = 0  # A place in the palette; -1 is grey.
    width: float | None = None  # Of bars that stand beside others.


class Guide(NamedTuple):
    """A reference line across a panel."""

    axis: Literal["x", "y"]
    at: float
    label: str = ""


@dataclass(frozen=True)
class Panel:
    """One pair of axes, and what is drawn on it."""

    series: Sequence[Series]
    x_label: str
    y_label: str = ""
    title: str = ""
    guides: Sequence[Guide] = ()
    x_scale: Literal["linear", "log", "percent", "whole", "date"] = "linear"
    y_scale: Literal["linear", "log", "percent", "whole", "hidden"] = "linear"
    y_range: tuple[float | None, float | None] = (0, None)
    categories: Sequence[str] = ()
    x_range: Range | None = None
    ticks: Sequence[tuple[float, str]] = ()  # Those of the x axis, with their labels.
    # A title, and rows of figures that stand under the ticks, each with its name.
    under: tuple[str, Sequence[tuple[str, Sequence[str]]]] | None = None
    notes: Sequence[str] = ()  # On what is not drawn. They stay, whatever the title.
    # An axis, and the two values that stand on it for the ends of intervals that have none.
    endless: tuple[Literal["x", "y"], Range] | None = None
    # The panel with the ticks and notes that suit other x limits, if it works those out itself.
    for_limits: Callable[[Range], "Panel"] | None = field(default=None, compare=False)
    # The histogram in so many bins, which span any limits.
    in_bins: Callable[[int, Range | None], "Panel"] | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Chart:
    """A grid of panels with one legend."""

    rows: Sequence[Sequence[Panel]]
    title: str
    alt: str
    height: float = 1  # Against the usual.


@dataclass(frozen=True)
class Icons:
    """Icon arrays: a field of `people` dots for each group."""

    groups: Sequence[tuple[str, int]]  # A caption, and how many people are marked.
    people: int
    title: str
    alt: str


@dataclass(frozen=True)
class Mosaic:
    """A mosaic plot of a table's counts, shaded by their residuals."""

    counts: Any
    residuals: Any
    rows: Sequence[str]
    columns: Sequence[str]
    title: str
    alt: str
    x_label: str = ""
    y_label: str = ""


@dataclass(frozen=True)
class Flow:
    """A flow diagram: the records that were read, and those that each step left out."""

    steps: Sequence[Exclusion]  # The first is the start, and leaves none out.
    headings: Sequence[str]  # What to call the records that are left after each step.
    title: str
    alt: str


def flow_diagram(steps: Sequence[Exclusion], end: Literal["kept", "analysed"]) -> Flow:
    """`end` is what became of the records that are left."""
    start, *exclusions = steps
    headings = ["Records read"]
    if exclusions:
        headings += ["Records remaining"] * (len(exclusions) - 1) + [f"Records {end}"]
    sentences = [f"Flow diagram. Records read: {start.left:,}."]
    for step, heading in zip(exclusions, headings[1:], strict=True):
        sentences.append(f"Excluded: {step.excluded:,} ({step.reason}). {heading}: {step.left:,}.")
    return Flow(tuple(steps), headings, "Selection of the records", " ".join(sentences))


class Node(NamedTuple):
    name: str
    role: Literal["exposure", "outcome", "adjusted", "unmeasured", "other"]
    position: tuple[float, float] | None = None  # The user's own, in which y runs down.


class Edge(NamedTuple):
    cause: str
    effect: str
    is_causal: bool = False  # It lies on a causal path that is open.
    is_biasing: bool = False  # It lies on an open path that is not causal.


@dataclass(frozen=True)
class Graph:
    """A causal diagram."""

    nodes: Sequence[Node]
    edges: Sequence[Edge]
    title: str
    alt: str


def round_steps(low: float, high: float, most: int) -> list[float]:
    """Round numbers, such as 0, 5, 10, from low to high, in at most `most` steps."""
    least = (high - low) / most or 1
    power = 10.0 ** math.floor(math.log10(least))
    step = next(x * power for x in (1, 2, 5, 10) if x * power >= least * (1 - 1e-9))
    first, last = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
    return [float(f"{n * step:.14g}") for n in range(first, last + 1)]


def evenly_spread(rows: int, most: int) -> np.ndarray:
    """The numbers of at most so many rows, taken at even steps through them all."""
    return np.unique(np.linspace(0, rows - 1, min(rows, most)).astype(int))


Picture = Forest | Chart | Icons | Mosaic | Flow | Graph
