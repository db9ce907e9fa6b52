"""Options that name a level follow it as the editor's table changes."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..analyses.common.levels import reference
from ..data.counts import Counts
from ..reading.orientation import position
from ..reading.orientation.roles import with_design_implied
from ..reading.request import Layout

Chosen = Mapping[str, Any]


def with_design(table: Counts, layout: Layout) -> Counts:
    """The table with the design that its labels imply, if its columns are outcomes."""
    return (
        table if layout.has_time or layout is Layout.PAIRS else with_design_implied(table, layout)
    )


def after_renaming(
    old: Counts, new: Counts, chosen: Chosen, layout: Layout
) -> tuple[Counts, Chosen]:
    """The renamed table with the design that its labels imply, and the options renamed too."""
    if old.axes == new.axes:  # Most keystrokes change only a count.
        return new, chosen
    was, now = (with_design(x, layout).case_control for x in (old, new))
    renamed = dict(chosen)
    for name in ("reference", "event"):
        if chosen.get(name):
            for before, after in zip(old.axes, new.axes, strict=True):
                at = position(before, chosen[name])
                if at is not None and before.levels[at] != after.levels[at]:
                    renamed[name] = after.levels[at]
    return new if was == now else replace(new, case_control=now), renamed


def with_same_rate_as_reference(old: Counts, new: Counts, chosen: Chosen) -> tuple[Counts, Chosen]:
    """Keep the reference as a group comes or goes. Of two rates it is always the second."""
    before, after = old.axes[0].levels, new.axes[0].levels
    if len(before) < 2:
        return new, chosen
    label = before[1 if len(before) == 2 else reference(old, chosen.get("reference"))]
    if len(after) > 2:
        return new, {**chosen, "reference": label if label in after else None}
    if len(after) == 2 and after[0] == label:
        turned = replace(new.axes[0], levels=after[::-1])
        new = new.with_counts(new.array()[::-1]).with_axis(0, turned)
    return new, {**chosen, "reference": None, "scores": None}
