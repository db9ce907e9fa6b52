"""The cells and headings of a paper's table."""

import math
from collections.abc import Sequence
from dataclasses import replace

from ..._errors import quoted
from ...render.digits import DASH, amount, percent
from ...render.report import Cell, Grid
from ...stats.basics import Fourfold, divide
from . import grids
from .figures import PLAIN, Figures, journal_p
from .measures import Finding, Scale
from .multiplicity import CorrectedTest
from .options import Options
from .phrases import level_text
from .values import TestResult

BLANK = Cell("")
REFERENCE = Cell("Reference", aligned=False)


def grid(
    header: Sequence[str], rows: Sequence[Sequence[Cell]], spanners: Sequence[str] = ()
) -> Grid:
    """A row that ends early is filled with blanks."""
    filled = [[*row, *[BLANK] * (len(header) - len(row))] for row in rows]
    return Grid(list(map(grids.label, header)), filled, spanners=spanners)


def heading(finding: Finding, figures: Figures) -> str:
    """ "Risk difference, percentage points (95% CI)"."""
    name = figures.label(finding)
    if finding.measure.scale is Scale.DIFFERENCE and figures.is_percent:
        name = f"{finding.label}, percentage points"
    return with_level(name, finding.estimate.level)


def with_level(name: str, level: float) -> str:
    return f"{name} ({level_text(level)} CI)"


def estimate(finding: Finding, figures: Figures) -> Cell:
    """The value, and any interval in brackets."""
    if math.isnan(finding.estimate.value) and math.isnan(finding.estimate.lower):
        return Cell(DASH, aligned=False)
    return Cell(f"{figures.value(finding)} ({figures.interval(finding)})")


def p_cell(result: TestResult, options: Options) -> Cell:
    return Cell(journal_p(result, options))


def corrected_p_cells(test: CorrectedTest, options: Options, adjust: str | None) -> list[Cell]:
    """A comparison's p, and then that after any correction."""
    results = [test.result, replace(test.result, p=test.adjusted_p)] if adjust else [test.result]
    return [p_cell(result, options) for result in results]


def out_of(pair: Sequence[int], figures: Figures | None = None) -> Cell:
    """Events over the total, and their share: "11/20 (55.0%)". The pair is events and others."""
    events, total = pair[0], sum(pair)
    if not total:
        return Cell("0/0", aligned=False)
    share = divide(events, total)
    shown = figures.share(share) if figures else percent(share)
    return Cell(f"{amount(events)}/{amount(total)} ({shown})")


def out_of_heading(figures: Figures | None = None) -> str:
    if figures is None or figures.is_percent:
        return "n/N (%)"
    return f"n/N ({'proportion' if figures.per == PLAIN else figures.suffix.strip()})"


def two_sides(counts: Fourfold, figures: Figures, has_risks: bool) -> list[Cell]:
    """A 2×2 table on one line: the two risks, or the shares exposed of cases and controls."""
    if has_risks:
        return [out_of(row, figures) for row in counts]
    return [out_of(column) for column in zip(*counts, strict=True)]


def two_sides_headings(names: Sequence[str], figures: Figures, has_risks: bool) -> list[str]:
    return [f"{name}, {out_of_heading(figures if has_risks else None)}" for name in names]


def on_two_sides(counted: str) -> str:
    return f"n/N, number with {quoted(counted)} over the total."


def of_all(count: int, total: int) -> Cell:
    """ "11 (55.0%)"."""
    return Cell(f"{amount(count)} ({percent(count / total)})" if total else "0")


def has_text(table: Grid, sign: str = DASH) -> bool:
    """Whether any figure of the table shows this sign."""
    return any(sign in x.text for row in table.rows for x in row if x.role == "number")
