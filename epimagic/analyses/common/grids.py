"""The tables of a report."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from ...data.counts import Axis, Counts
from ...render import digits
from ...render.marks import Mark
from ...render.report import Cell, CountSlot, Grid, LabelSlot
from .figures import Figures
from .measures import Finding, Scale
from .options import Options
from .phrases import level_text

_LONGEST_TITLE = 30

_MARKS: dict[Scale, Literal["ratio", "difference", "share", "rate"]] = {
    Scale.RATE: "rate",
    Scale.RATIO: "ratio",
    Scale.DIFFERENCE: "difference",
    Scale.INDEX: "difference",
    Scale.SHARE: "share",
}


def label(text: str) -> Cell:
    return Cell(text, "label")


def aside(text: str) -> Cell:
    return Cell(text, "label", "quiet")


def level_cell(table: Counts, axis: int, level: int) -> Cell:
    return Cell(table.axes[axis].levels[level], "label", slot=LabelSlot(axis, level))


def count_cell(value: float, *position: int, is_marked: bool = False) -> Cell:
    tone: Literal["marked", "plain"] = "marked" if is_marked else "plain"
    return Cell(digits.amount(value), tone=tone, slot=CountSlot(position))


def total_cell(value: float) -> Cell:
    return Cell(digits.amount(value), tone="quiet")


def corner(rows: Axis, columns: Axis) -> Cell:
    down, across = title_of(rows), title_of(columns)
    if down and across:
        return label(f"{down} \\ {across}")
    return label(f"{across}:" if across else down)


def title_of(axis: Axis) -> str:
    """A variable's label, unless it is too long for a heading of a table."""
    return axis.label if axis.name and 0 < len(axis.label) <= _LONGEST_TITLE else axis.name


def counts(table: Counts, marked: Sequence[tuple[int, int]] = (), caption: str = "") -> Grid:
    """A two-way table with its totals."""
    width = len(table.axes[1].levels)
    header = [corner(*table.axes), *(level_cell(table, 1, j) for j in range(width)), label("Total")]
    rows = [
        [
            level_cell(table, 0, i),
            *(count_cell(x, i, j, is_marked=(i, j) in marked) for j, x in enumerate(row)),
            Cell(digits.amount(sum(row))),
        ]
        for i, row in enumerate(table.counts)
    ]
    totals = [sum(column) for column in zip(*table.counts, strict=True)]
    rows.append([aside("Total"), *map(total_cell, (*totals, sum(totals)))])
    return Grid(header, rows, caption, has_row_totals=True)


def read_only(grid: Grid, caption: str) -> Grid:
    """A table of counts in which an editor puts no boxes."""
    header, *rows = (
        [cell._replace(slot=None) for cell in row] for row in (grid.header, *grid.rows)
    )
    return replace(grid, header=header, rows=rows, caption=caption)


def with_bars(
    grid: Grid, heading: str, values: Sequence[float], figures: Figures, muted: Sequence[int] = (1,)
) -> Grid:
    """A column of risks or rates, each with a bar. A row of totals gets none."""
    rows, marks = [], []
    for n, (row, x) in enumerate(zip(grid.rows, values, strict=True)):
        is_total = row[0].tone == "quiet"
        rows.append([*row, Cell(figures.share(x), tone="quiet" if is_total else "key")])
        marks.append(None if is_total else Mark((heading, n), "bar", x, is_muted=n in muted))
    header = [*grid.header, label(heading + figures.suffix)]
    return replace(grid, header=header, rows=rows, marks=marks)


def shares(
    corner: str,
    names: Sequence[str],
    pairs: Sequence[Sequence[int]],
    heading: str,
    figures: Figures,
    reference: int = 1,
) -> Grid:
    """Shares that the counts do not show in their rows; each pair is events and others."""
    rows = [
        [label(name), Cell(f"{digits.amount(pair[0])} of {digits.amount(sum(pair))}")]
        for name, pair in zip(names, pairs, strict=True)
    ]
    values = [pair[0] / sum(pair) if any(pair) else math.nan for pair in pairs]
    return with_bars(Grid([label(""), label(corner)], rows), heading, values, figures, [reference])


def mark(finding: Finding, key: object = "", is_muted: bool = False) -> Mark:
    e, scale = finding.estimate, finding.measure.scale
    null = math.nan if scale.null is None else scale.null
    identity = finding.measure.name, finding.group, finding.role, key
    return Mark(identity, _MARKS[scale], e.value, e.lower, e.upper, null, is_muted)


def shows(grid: Grid, finding: Finding) -> bool:
    """Whether a table has a row with this estimate and its limits, as the row's mark tells."""
    e = finding.estimate
    drawn = ((x.value, x.lower, x.upper) for x in grid.marks if x)
    return any(np.array_equal(x, (e.value, e.lower, e.upper), equal_nan=True) for x in drawn)


def measures(
    findings: Sequence[Finding],
    figures: Figures,
    options: Options,
    caption: str = "",
    lead: Collection[str] = (),
) -> Grid:
    """A row for each finding. Where the `lead` measures are among them, only those are bold."""
    header = ["Measure", "Estimate", f"{level_text(options.level)} interval", "Method"]
    names = [", ".join(filter(None, (figures.label(f), f.group))) for f in findings]
    starts = [n for n, name in enumerate(names) if n == 0 or name != names[n - 1]]
    present = {f.measure.name for f in findings}
    bold = present.intersection(lead) or present
    rows = [
        [
            label(names[n] if n in starts else ""),
            Cell(figures.value(finding), tone="key" if finding.measure.name in bold else "plain"),
            Cell(figures.interval(finding) if finding.measure.has_limits else ""),
            aside(finding.method_label),
        ]
        for n, finding in enumerate(findings)
    ]
    scales = {f.measure.scale for f in findings}
    drawn = {scale for scale in scales if scale.null is not None}
    drawn = drawn or scales & {Scale.SHARE, Scale.RATE}
    is_all = options.method == "all"
    marks = [
        mark(f, f.estimate.method if is_all or f.is_substitute else "")
        if f.measure.scale in drawn and f.measure.has_limits
        else None
        for f in findings
    ]
    return Grid(list(map(label, header)), rows, caption, starts[1:] if is_all else (), marks, 1)


def with_figure(grid: Grid, name: str, text: str, at: int | None = None) -> Grid:
    """A table of measures with one more row, for a figure that has no interval."""
    rows, marks = list(grid.rows), list(grid.marks)
    at = len(rows) if at is None else at
    blanks = [Cell("")] * (len(grid.header) - 3)
    rows.insert(at, [label(name), Cell(text), *blanks, label("")])
    marks.insert(at, None)
    return replace(
        grid, rows=rows, marks=marks, rules=[n + 1 if n >= at else n for n in grid.rules]
    )
