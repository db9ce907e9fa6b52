"""Findings as a forest plot."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from ...data.counts import Axis
from ...render.marks import round_reach
from ...render.pictures import Forest, ForestPanel, Tree
from .figures import Figures
from .measures import Finding, Scale
from .options import Options
from .phrases import level_text


def tree(finding: Finding, label: str, figures: Figures, is_summary: bool = False) -> Tree:
    e, per = (
        finding.estimate,
        figures.per if finding.measure.scale in (Scale.DIFFERENCE, Scale.RATE) else 1,
    )
    return Tree(
        label, e.value * per, e.lower * per, e.upper * per, figures.text(finding), is_summary
    )


def in_words(findings: Sequence[Finding], axis: Axis) -> list[Finding]:
    """With each group of this axis under its declared label, and not its column's name."""
    labelled = replace(axis, name=axis.label or axis.name)
    spoken = dict(zip(axis.named_levels, labelled.spoken, strict=True))
    return [
        finding._replace(group=spoken.get(finding.group, finding.group)) for finding in findings
    ]


def panel(trees: Sequence[Tree], scale: Scale) -> ForestPanel:
    reach = (
        round_reach(max((tree.upper for tree in trees if tree.upper > 0), default=1))
        if scale is Scale.RATE
        else None
    )
    from_zero = scale in (Scale.SHARE, Scale.RATE)
    return ForestPanel(
        trees, scale.null, scale is Scale.RATIO, scale is Scale.SHARE, from_zero, reach
    )


def forest(
    panels: Sequence[ForestPanel], subject: str, level: float, null: str = "no effect"
) -> Forest:
    title = f"{subject} with {level_text(level)} intervals"
    if any(s.null is not None for s in panels):
        title += f"; the dashed line is {null}"
    figures = "; ".join(f"{t.label} {t.text}" for s in panels for t in s.trees)
    return Forest(panels, title, f"Forest plot. {title}. {figures}.")


def of_findings(findings: Sequence[Finding], figures: Figures, options: Options) -> Forest:
    """Neighbours on the same scale share an axis."""

    def name(f: Finding) -> str:
        which = f.estimate.method if options.method == "all" and not f.group else f.group
        return ", ".join(filter(None, (figures.label(f), which)))

    panels = [
        panel([tree(f, name(f), figures) for f in run], scale)
        for scale, run in groupby(findings, lambda f: f.measure.scale)
    ]
    return forest(panels, "Estimates", options.level)
