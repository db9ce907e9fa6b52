"""The pickled form of a result: plain data and a format number, so that any release can open it.

Data are stored by the names of their classes and fields. A new field needs a default, and a
change of name needs a new format.
"""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ..._errors import TableError
from ...data.base import Data, as_plain
from ...data.counts import Axis, Counts
from ...data.diagrams import Diagram
from ...data.frames import FollowUp, ModelFrame, ModelSet, Term
from ...data.notes import Note
from ...data.outcomes import Binary, Continuous, PersonTime, TimeToEvent
from ...data.summaries import Distribution, Onsets, Profile
from ...data.traces import Exclusion
from ...routing import as_checked
from . import old_formats

FORMAT = 6
_FIRST_BY_NAME = 4  # Later formats only add classes, and fields that have defaults.
OPENERS: dict[str, Callable[[Data, Mapping[str, Any]], Any]] = {}  # By analysis.
_DATA = (Counts, ModelFrame, ModelSet, FollowUp, Onsets, Profile, Diagram)
_PARTS = (Axis, Note, Exclusion, Term, Binary, PersonTime, TimeToEvent, Continuous, Distribution)
_CLASSES = {kind.__name__: kind for kind in (*_DATA, *_PARTS)}


def reduced(name: str, data: Data, settings: dict[str, Any]) -> tuple[Any, ...]:
    state = {"format": FORMAT, "analysis": name, "data": as_plain(data), "options": settings}
    return restore, (state,)


def restore(state: dict[str, Any]) -> Any:
    if state["format"] > FORMAT or state["analysis"] not in OPENERS:
        raise TableError("This result was stored by a later release. Upgrade epimagic to open it.")
    is_by_name = state["format"] >= _FIRST_BY_NAME
    data = _from_plain(state["data"]) if is_by_name else old_formats.read(state)
    return OPENERS[state["analysis"]](as_checked(data), state["options"])


def _from_plain(plain: Any) -> Any:
    if isinstance(plain, tuple):
        return tuple(map(_from_plain, plain))
    if not isinstance(plain, dict):
        return plain
    if "array" in plain:
        return np.frombuffer(plain["array"], plain["type"]).reshape(plain["shape"])
    parts = {name: _from_plain(part) for name, part in plain["fields"].items()}
    return _CLASSES[plain["class"]](**parts)


# Pickles name it as epimagic._restore, a home that never moves.
restore.__module__, restore.__qualname__ = "epimagic", "_restore"
