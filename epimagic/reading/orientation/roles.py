"""What labels say about which axis holds the groups, and about the design."""

from dataclasses import replace

from ..._errors import TableError, listed, quoted
from ...data import vocabulary as words
from ...data.counts import Axis, Counts
from ..request import Layout, Request

# How surely an axis belongs in the rows; the negatives are for the columns.
_PLAINLY, _LIKELY, _CASES_AND_CONTROLS = 2, 1, -3


def are_transposed(rows: Axis, columns: Axis, request: Request) -> bool:
    row_role, column_role = _role(rows, request), _role(columns, request)
    if row_role == column_role and abs(row_role) > _LIKELY:
        raise _unsettled(rows, columns, "both look like the same kind of variable")
    if (row_role, column_role) == (0, _LIKELY) and has_controls(columns) and not request.design:
        raise _unsettled(
            rows, columns, "may be a case-control study, or a trial with its groups in columns"
        )
    return column_role > row_role


def look_transposed(rows: Axis, columns: Axis, request: Request) -> bool:
    """Whether the labels favour the columns as the groups, however slightly."""
    return _role(columns, request) > _role(rows, request)


def _role(axis: Axis, request: Request) -> int:
    if _is_case_control(axis):
        return _CASES_AND_CONTROLS
    # "Heart disease" beside "Diabetes" names two groups, so levels count only as a plain pair.
    levels = axis.levels if words.first_level(axis.levels) is not None else ()
    texts = (axis.name, *levels)
    if request.layout is Layout.TEST:
        first_words = {words.folded(level).partition(" ")[0] for level in axis.levels}
        if not levels and len(first_words) == 1:
            texts = (axis.name, *first_words)  # "Actual cat"
        if words.any_mentions(words.TRUTH, texts):
            return -_LIKELY
        return _PLAINLY if words.any_mentions(words.TEST, texts) else 0
    if words.means(words.GROUP_NAME, axis.name) or words.any_mentions(words.GROUP, levels):
        return _PLAINLY
    if any(words.means(words.OUTCOME, text) for text in texts):
        return -_PLAINLY
    if words.any_mentions(words.CONTROL, axis.levels):
        return -_LIKELY if request.design == "case-control" else _LIKELY
    return 0


def is_settled(rows: Axis, columns: Axis, request: Request) -> bool:
    """Whether plain labels show that the rows hold the groups."""
    return _role(rows, request) > _LIKELY or _role(columns, request) < 0


def _unsettled(rows: Axis, columns: Axis, reason: str) -> TableError:
    return TableError(
        f"It is not clear which are the groups: the rows {listed(rows.levels)} and the columns "
        f"{listed(columns.levels)} {reason}. Name a level with exposed or event, as in "
        f"--event {quoted(columns.levels[0])}."
    )


def _is_case_control(axis: Axis) -> bool:
    kinds = words.CASES, words.REFERENCE
    found = [tuple(words.mentions(kind, level) for kind in kinds) for level in axis.levels]
    return sorted(found) == [(False, True), (True, False)]


def has_controls(axis: Axis) -> bool:
    return len(axis.levels) == 2 and words.any_mentions(words.CONTROLS, axis.levels)


def holds_cases_and_controls(axis: Axis) -> bool:
    return _is_case_control(axis) or has_controls(axis)


def with_design_implied(table: Counts, layout: Layout) -> Counts:
    """Outcomes that are cases and controls imply a case-control study."""
    if layout.has_time or layout in (Layout.LIST, Layout.SHARE, Layout.PAIRS):
        return table  # Their last axis is not the outcome of two groups.
    outcomes = table.axes if layout is Layout.GRID else table.axes[-1:]
    return replace(table, case_control=any(map(holds_cases_and_controls, outcomes)))
