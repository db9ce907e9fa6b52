"""Results that were stored in formats 1 to 3, where all data were a table of counts.

The rows of a model lay beside the table as its "sample", and times or values as its "detail".
"""

from dataclasses import replace
from typing import Any

import numpy as np

from ...data.base import Data
from ...data.counts import Axis, Counts
from ...data.frames import FollowUp, ModelFrame, Term
from ...data.notes import Note
from ...data.outcomes import Binary, PersonTime, TimeToEvent
from ...data.summaries import Distribution, Onsets, Profile


def read(state: dict[str, Any]) -> Data:
    axes = tuple(_axis(*axis) for axis in state["axes"])
    notes = tuple(_note(*note) for note in state["notes"])
    table = Counts(state["counts"], axes, notes, state["title"], state["case_control"])
    if "sample" in state:
        return _frame(state["sample"], table)
    if "detail" not in state:
        return table
    kind, parts = state["detail"]["detail"], _parts(state["detail"])
    if kind == "Onsets":
        return Onsets(**parts, notes=notes)
    if kind == "Profile":
        columns = tuple(Distribution(**_parts(column)) for column in parts.pop("columns"))
        return Profile(columns, axes[0], table.counts, **parts, notes=notes)
    groups, strata, name = parts.pop("groups"), parts.pop("strata"), parts.pop("strata_name")
    outcome = TimeToEvent(**parts, event=axes[1].levels[0])
    return FollowUp.of(outcome, axes[0], groups, strata, name).noted(*notes)


def _axis(levels: tuple[str, ...], name: str, is_ordered: bool = True, *rest: Any) -> Axis:
    """In format 1 an axis has only its levels and name, and in format 2 no label or wording."""
    axis = Axis(levels, name, "guessed" if is_ordered else None, *rest)
    # Only an axis from rows has a label, and its report spoke of any order that it had.
    return replace(axis, order="evident") if is_ordered and axis.label else axis


def _note(text: str, alert: bool) -> Note:
    """A note had no kind. These fixed words marked a guess, and its advice."""
    if not text.startswith("Assumed:"):
        return Note(text, alert)
    return Note(text, alert, "assumption", "".join(text.partition("To change that, use ")[1:]))


def _parts(detail: dict[str, Any]) -> dict[str, Any]:
    parts = dict(detail["fields"])
    for name, part in parts.items():
        if isinstance(part, dict):
            parts[name] = np.frombuffer(part["array"], part["type"]).reshape(part["shape"])
    return parts


def _frame(sample: dict[str, Any], table: Counts) -> ModelFrame:
    kind = PersonTime if sample["has_time"] else Binary
    outcome = kind(_floats(sample["events"]), _floats(sample["sizes"]), table.axes[-1])
    sets = None if sample["sets"] is None else _floats(sample["sets"]).astype(np.intp)
    terms = tuple(map(_term, sample["terms"]))
    return ModelFrame(
        outcome, terms, sets, sample["matched_by"], table.title, table.case_control
    ).noted(*table.notes)


def _term(term: dict[str, Any]) -> Term:
    name, levels, values = term["name"], term["levels"], _floats(term["values"])
    wording = tuple(zip(levels, term["phrases"], strict=True))
    axis = _axis(levels, name, term["is_ordered"], False, term["label"], wording)
    values = values.astype(np.intp) if levels else values
    role, reference = term["role"], term["reference"]
    return Term(name, axis, values, role, reference, term["aliases"], term["is_scored"])


def _floats(stored: bytes) -> Any:
    return np.frombuffer(stored, "<f8").astype(float)
