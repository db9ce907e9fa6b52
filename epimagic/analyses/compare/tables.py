"""The tables of many lines: their ratios, their shares, and their counts as an editor has them."""

from collections.abc import Sequence

from ...data.counts import Counts
from ...render.digits import amount, p_value, percent
from ...render.report import Cell, Grid
from ...stats.basics import divide
from ..common import designs, grids, phrases
from ..common.figures import Figures
from ..common.measures import Finding
from . import labels
from .study import CompareStudy


def _corner(table: Counts) -> str:
    return table.axes[0].name or ("Outcome" if table.axes[0].is_outcome else "Exposure")


def of_ratios(study: CompareStudy, figures: Figures) -> Grid:
    options, lines, names = study.options, study.lines, labels.of_lines(study.table)
    tests = ["p", "Adjusted p"] if options.adjust else ["p"]
    interval = f"{phrases.level_text(options.level)} interval"
    header = [_corner(study.table), lines[0].ratio.label, interval, *tests]
    rows = []
    for line in lines:
        p = [line.tested.result.p, line.tested.adjusted_p][: len(tests)]
        rows.append(
            [
                grids.label(names[line.label]),
                Cell(figures.value(line.ratio), tone="key"),
                Cell(figures.interval(line.ratio)),
                *(Cell(p_value(x, 1 - options.level, max(3, options.digits or 0))) for x in p),
            ]
        )
    marks = [grids.mark(line.ratio) for line in lines]
    return Grid(list(map(grids.label, header)), rows, _on_methods(study), (), marks, len(tests))


def _on_methods(study: CompareStudy) -> str:
    sides = study.options.sides
    test = study.line_test[1].label
    if sides != "two-sided":
        test += f", one-sided ({sides})"
    return f"Intervals: {phrases.methods_of(study.lead)}. Test: {test}."


def of_shares(study: CompareStudy, figures: Figures) -> Grid:
    """Each line's two risks, or for case-control data the share exposed on each side."""
    table, names = study.table, labels.of_lines(study.table)
    groups, outcomes = table.axes[-2:]
    share = designs.risk_word(study.design) + figures.suffix if study.has_risks else "Share"
    sides = (groups if study.has_risks else outcomes).named_levels
    header = [_corner(table), sides[0], share, sides[1], share]
    is_upright = not (labels.is_reversed(groups) or labels.is_reversed(outcomes))
    has_case_share = study.has_risks and not study.are_outcomes and is_upright
    rows = []
    for line in study.lines:
        (a, b), (c, d) = line.counts
        row = [grids.label(names[line.label])]
        for events, others in line.counts if study.has_risks else ((a, c), (b, d)):
            row.append(Cell(f"{amount(events)}/{amount(events + others)}", tone="quiet"))
            row.append(Cell(figures.share(divide(events, events + others))))
        if has_case_share:
            row.append(Cell(percent(divide(a, a + c))))
        rows.append(row)
    if has_case_share:
        header.append("Cases exposed")
    caption = "" if study.has_risks else phrases.over_total(groups.named_levels[0])
    return Grid(list(map(grids.label, header)), rows, caption)


def of_others(table: Counts, rows: Sequence[Sequence[Finding]], figures: Figures) -> Grid:
    names = labels.of_lines(table)
    header = [_corner(table), *(f"{figures.label(f)}, {f.method_label}" for f in rows[0])]
    body = [
        [grids.label(names[row[0].group]), *(Cell(figures.text(f)) for f in row)] for row in rows
    ]
    return Grid(list(map(grids.label, header)), body, "Other measures and methods")


def of_counts(table: Counts) -> Grid:
    """In the order given, so that a box stays where it is while the ranking changes."""
    blank = grids.label("")
    first, second = (grids.level_cell(table, 1, i) for i in (0, 1))
    header = [grids.corner(*table.axes[1:]), first, blank, second, blank]
    # The outcomes stand under both groups, and are editable under the first.
    outcomes = [
        grids.label(_corner(table)),
        *(grids.level_cell(table, 2, j) for j in (0, 1)),
        *map(grids.label, table.axes[2].levels),
    ]
    rows = [
        [
            grids.level_cell(table, 0, k),
            *(grids.count_cell(counts[i][j], k, i, j) for i in (0, 1) for j in (0, 1)),
        ]
        for k, counts in enumerate(table.counts)
    ]
    return Grid(header, [outcomes, *rows])
