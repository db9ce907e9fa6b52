"""What stratified risks and stratified rates share.

A column of ratios holds each stratum shown, then the crude, then the adjusted.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..._errors import TableError, listed
from ...data.counts import Axis, Counts
from ...data.notes import Note
from ...render.digits import percent
from ...render.pictures import Forest, Tree
from ...render.report import Cell, Grid
from . import forests, grids
from .figures import Figures
from .measures import Finding, Scale
from .options import Options
from .phrases import p_is, subject, times


def stratum(table: Counts, counts: object, title: str) -> Counts:
    return replace(table, counts=counts, axes=table.axes[1:], notes=(), title=title)


def check_labels(labels: Sequence[str]) -> None:
    if len(set(labels)) < len(labels):
        raise TableError(
            f"Two strata have the same label, among {listed(labels)}. Give each its own."
        )


def layers(axis: Axis) -> str:
    """ "3 strata of age"."""
    size = len(axis.levels)
    strata = f"{size:,} {'stratum' if size == 1 else 'strata'}"
    return f"{strata} of {subject(axis)}" if axis.name else strata


def summed(counts: Grid) -> Grid:
    """The crude counts, which stand for too many strata and cannot be edited."""
    return grids.read_only(counts, "All strata together")


def rules(ratios: Sequence[Finding]) -> list[int]:
    """The row above which a line parts the strata from the crude ratio."""
    return [len(ratios) - 2] if len(ratios) > 2 else []


def grid(ratios: Sequence[Finding], lead: Finding, figures: Figures, options: Options) -> Grid:
    """The column of the lead measure, and by how much adjusting changed it."""
    shown = [*ratios, lead] if lead.is_substitute else ratios
    measures = grids.measures(shown, figures, options)
    header = [grids.label(""), grids.label(lead.label), *measures.header[2:]]
    rows = [[row_name(f), *row[1:]] for f, row in zip(shown, measures.rows, strict=True)]
    marks = [grids.mark(f, f.is_substitute, is_muted=bool(f.group)) for f in shown]
    found = replace(measures, header=header, rows=rows, rules=rules(ratios), marks=marks)
    change = change_from(ratios[-2], lead)
    return grids.with_figure(found, "Change from crude", change) if change else found


def trees(ratios: Sequence[Finding], figures: Figures) -> list[Tree]:
    return [
        forests.tree(f, f.group or "Adjusted", figures, n >= len(ratios) - 2)
        for n, f in enumerate(ratios)
    ]


def forest(ratios: Sequence[Finding], figures: Figures, level: float) -> Forest:
    return forests.forest(
        [forests.panel(trees(ratios, figures), Scale.RATIO)], f"{ratios[0].label}s", level
    )


def row_name(finding: Finding) -> Cell:
    if finding.is_substitute:
        return grids.label("")
    return grids.label(finding.group) if finding.group else Cell("Adjusted", "label", "key")


def on_change(crude: Finding, adjusted: Finding, figures: Figures) -> str:
    """The check for confounding, as a sentence."""
    name, before, after = adjusted.label.lower(), crude.estimate.value, adjusted.estimate.value
    if math.isnan(before) or math.isnan(after):
        return ""
    if times(before) == times(after):
        return f" The crude {name} is the same."
    said = (
        f" Adjusting moved the {name} from {figures.value(crude)} (crude) to "
        f"{figures.value(adjusted)}"
    )
    change = change_from(crude, adjusted)
    return f"{said}, a change of {change}." if change else f"{said}."


def are_comparable(crude: Finding, adjusted: Finding) -> bool:
    """Whether one is a multiple of the other: both finite, and on the same side of 0."""
    return 0 < crude.estimate.value * adjusted.estimate.value < math.inf


def change_from(crude: Finding, adjusted: Finding) -> str:
    """ "+12%", or nothing if there is no such figure."""
    before, after = crude.estimate.value, adjusted.estimate.value
    if not are_comparable(crude, adjusted) or times(before) == times(after):
        return ""
    size = percent(after / before - 1, 0)
    return f"+{size}" if after / before > 1 else size


def on_modification(lead: Finding, test: str, p: float, level: float) -> Iterator[Note]:
    """A note where the test of homogeneity finds that the strata differ in the lead measure."""
    if p < 1 - level:
        yield Note(
            f"The strata disagree about the {lead.label.lower()} ({test} {p_is(p, 1 - level)}). "
            "This is called effect modification. One adjusted figure may mislead, so report each "
            "stratum too."
        )


def is_changed(crude: Finding, adjusted: Finding) -> bool:
    """Whether adjusting moves the ratio by more than the textbooks' 10%."""
    before, after = crude.estimate.value, adjusted.estimate.value
    return are_comparable(crude, adjusted) and abs(after / before - 1) > 0.1


def is_moved_outward(crude: Finding, adjusted: Finding) -> bool:
    """Whether adjusting took a ratio further from 1, and left it on the same side.

    That is the only way in which it moves the odds ratio of a common outcome with no confounding.
    """
    before, after = crude.estimate.value, adjusted.estimate.value
    return after <= before < 1 or 1 < before <= after


def on_confounding(crude: Finding, adjusted: Finding) -> Iterator[Note]:
    if is_changed(crude, adjusted):
        yield Note(
            f"Adjusting changed the {adjusted.label.lower()} by over 10%, which is the usual sign "
            "of confounding, unless the exposure itself affects what was adjusted for."
        )
