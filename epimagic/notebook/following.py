"""Options that name a level follow it as the editor's table changes."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..analyses.crosstab.by_level import as_two_columns
from ..data.counts import Axis, Counts
from ..data.roles import Fallback, reference_on
from ..reading.orientation import position
from ..reading.orientation.doubts import sounds_like_groups
from ..reading.orientation.roles import with_design_implied
from ..reading.request import Layout

Chosen = Mapping[str, Any]


def after_renaming(
    old: Counts, new: Counts, chosen: Chosen, layout: Layout
) -> tuple[Counts, Chosen]:
    """The renamed table with the design that its labels imply, and the options renamed too."""
    if old.axes == new.axes:  # Most keystrokes change only a count.
        return new, chosen
    was, now = (with_design_implied(x, layout).case_control for x in (old, new))
    renamed = dict(chosen)
    for name in ("reference", "event"):
        if chosen.get(name):
            axis = _axis_named_by(name, old, chosen, layout)
            before, after = old.axes[axis], new.axes[axis]
            at = position(before, chosen[name])
            if at is not None and before.levels[at] != after.levels[at]:
                renamed[name] = after.levels[at]
    return new if was == now else replace(new, case_control=now), renamed


def with_categories_alike(old: Counts, new: Counts) -> Counts:
    """A square table's rows and columns are the same categories, so a new label goes on both."""
    changed = [b for a, b in zip(old.axes, new.axes, strict=True) if a.levels != b.levels]
    if not changed:
        return new
    return replace(new, axes=tuple(replace(axis, levels=changed[0].levels) for axis in new.axes))


def _axis_named_by(option: str, table: Counts, chosen: Chosen, layout: Layout) -> int:
    """The axis that holds the reference or the event. Another may have a level of the same name."""
    groups, outcomes = -2, -1
    paired = as_two_columns(table, chosen.get("event")) if layout is Layout.GRID else None
    if paired and paired.axes[0] != table.axes[0]:  # The outcome is in the rows.
        groups, outcomes = outcomes, groups
    return groups if option == "reference" else outcomes


def after_resizing(
    old: Counts, new: Counts, chosen: Chosen, layout: Layout
) -> tuple[Counts, Chosen]:
    """The table and options that keep the same reference, once a level has come or gone."""
    if layout is Layout.RATES and len(old.axes) == 2:
        return _rates_resized(old, new, chosen)
    if layout is Layout.BANDS and len(old.axes) == 3:
        label = _reference(old.axes[1], chosen, Fallback.SECOND_OF_TWO)
        return new, _with_reference(label, new.axes[1], chosen, Fallback.SECOND_OF_TWO)
    if layout is Layout.GRID:
        return new, _crosstab_resized(old, new, chosen)
    return new, chosen


def _rates_resized(old: Counts, new: Counts, chosen: Chosen) -> tuple[Counts, Chosen]:
    """Two rates take no reference option: theirs is always the second."""
    before, after = old.axes[0], new.axes[0]
    is_pair = len(before.levels) == 2
    label = before.levels[1] if is_pair else _reference(before, chosen, Fallback.FIRST_ROW)
    if len(after.levels) > 2:
        return new, _with_reference(label, after, chosen, Fallback.FIRST_ROW)
    if len(before.levels) > 2 and after.levels[0] == label:
        new = new.reversed(0)
    return new, {**chosen, "reference": None, "scores": None}


def _crosstab_resized(old: Counts, new: Counts, chosen: Chosen) -> Chosen:
    """Levels have a reference only while the other variable is an outcome of two levels."""
    before = as_two_columns(old, chosen.get("event"))
    if before is None:
        return chosen
    groups, outcomes = before.axes
    if not any(set(axis.levels) == set(outcomes.levels) for axis in new.axes):
        # The outcome has gained a level, so these options would be refused.
        return {**chosen, "reference": None, "event": None}
    is_named = chosen.get("reference") or chosen.get("event")
    if groups.is_outcome or (sounds_like_groups(outcomes) and not is_named):
        return chosen  # The two levels are groups, so the report compares no others.
    after = as_two_columns(new, chosen.get("event"))
    if after is None or after.axes[1].levels != outcomes.levels:
        # Of two variables with two levels each, the other would be taken for the outcome.
        chosen = {**chosen, "event": outcomes.levels[0]}
        after = as_two_columns(new, outcomes.levels[0])
    assert after is not None
    label = _reference(groups, chosen, Fallback.FIRST_ROW)
    return _with_reference(label, after.axes[0], chosen, Fallback.FIRST_ROW)


def _reference(axis: Axis, chosen: Chosen, fallback: Fallback) -> str:
    """The level that is named, or else the usual one. A new level counts, though still empty."""
    at = position(axis, chosen["reference"]) if chosen.get("reference") else None
    return axis.levels[reference_on(axis, axis.levels, fallback).value if at is None else at]


def _with_reference(label: str, axis: Axis, chosen: Chosen, fallback: Fallback) -> Chosen:
    """The options, naming this reference only if they must, so that a guess still shows as one."""
    if label not in axis.levels:
        return {**chosen, "reference": None}
    if _reference(axis, chosen, fallback) == label:
        return chosen
    return {**chosen, "reference": label}
