"""The pickled form of a result: plain data and a format number, so that any release can open it."""

from collections.abc import Callable, Mapping
from typing import Any

from ..._errors import TableError
from ...data.counts import Axis, Counts
from ...data.details import from_plain
from ...data.frames import Sample
from ...data.notes import Note

# In format 1 an axis has only its levels and name, and in format 2 it has no label or wording.
# What it lacks takes its default. Only some analyses' states have a sample or a detail.
FORMAT = 3
OPENERS: dict[str, Callable[[Counts, Mapping[str, Any]], Any]] = {}  # By analysis.


def reduced(name: str, table: Counts, settings: dict[str, Any]) -> tuple[Any, ...]:
    state = {
        "format": FORMAT,
        "analysis": name,
        "counts": table.counts,
        "axes": list(map(_plain, table.axes)),
        "notes": [(note.text, note.alert) for note in table.notes],
        "kinds": [(note.kind, note.advice) for note in table.notes],
        "title": str(table.title),
        "case_control": table.case_control,
        "options": settings,
    }
    if table.sample is not None:
        state["sample"] = table.sample.as_plain()
    if table.detail is not None:
        state["detail"] = table.detail.as_plain()
    return restore, (state,)


def _plain(axis: Axis) -> tuple[Any, ...]:
    wording = tuple((str(level), str(phrase)) for level, phrase in axis.wording)
    levels, name, label = tuple(map(str, axis.levels)), str(axis.name), str(axis.label)
    return levels, name, axis.is_ordered, axis.is_outcome, label, wording


def restore(state: dict[str, Any]) -> Any:
    if state["format"] > FORMAT or state["analysis"] not in OPENERS:
        raise TableError("This result was stored by a later release. Upgrade epimagic to open it.")
    axes = tuple(Axis(*axis) for axis in state["axes"])
    notes = _notes_of(state)
    sample = Sample.from_plain(state["sample"]) if "sample" in state else None
    detail = from_plain(state.get("detail"))
    table = Counts(
        state["counts"], axes, notes, state["title"], state["case_control"], sample, detail
    )
    return OPENERS[state["analysis"]](table, state["options"])


def _notes_of(state: dict[str, Any]) -> tuple[Note, ...]:
    kinds = state.get("kinds") or [_released_kind(text) for text, _ in state["notes"]]
    return tuple(Note(*note, *kind) for note, kind in zip(state["notes"], kinds, strict=True))


def _released_kind(text: str) -> tuple[str, str]:
    """Up to format 3 a note had no kind, and these fixed words marked a guess and its advice."""
    if not text.startswith("Assumed:"):
        return "remark", ""
    return "assumption", "".join(text.partition("To change that, use ")[1:])


# Pickles name it as epimagic._restore, a home that never moves.
restore.__module__, restore.__qualname__ = "epimagic", "_restore"
