"""What every source of rows gives: its columns' names, what it declares, and a frame of some."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ..._errors import TableError, quoted
from ...data.notes import Note
from ...reading.cells.figures import as_text
from ..columns.column import Column, Declared
from ..columns.settle import Storage
from ..engines import PLACE, Frame, Parts, Whole

HEAD_ROWS = 10_000
_ROWS_SAMPLED = 1000


def held_as(position: int) -> str:
    """A column's name in the engine. Users' names stay out, since some engines parse them."""
    return f"c{position}"


def instant_of(column: str) -> str:
    """The name of the column that holds, in UTC, a date with a time zone."""
    return f"{column}_utc"


class Loaded:
    """Some columns of a source. Dates are seconds, booleans 1 and 0, and the rest as they were."""

    def __init__(
        self,
        frame: Frame,
        storage: Mapping[str, Storage],
        declared: Mapping[str, Declared],
    ) -> None:
        self.frame, self.storage, self.declared = frame, storage, declared
        self._head: Any = None

    def head(self) -> Any:
        """The first rows, and one more if there are more, as an eager narwhals frame."""
        if self._head is None:
            self._head = self.frame.head(HEAD_ROWS + 1)
        return self._head

    @property
    def is_short(self) -> bool:
        """Whether the first rows are known to be all that there are."""
        if isinstance(self.frame, Parts):
            return len(self.frame.parts) == 1 and len(self.frame.parts[0]) <= HEAD_ROWS
        return self._head is not None and len(self._head) <= HEAD_ROWS

    def only(self, names: Iterable[str]) -> "Loaded":
        """With just these of its columns, where pandas would copy the others at each query."""
        wanted = set(names)
        unwanted = [name for name in self.storage if name not in (*wanted, PLACE)]
        if not (wanted and unwanted and isinstance(self.frame, Parts)):
            return self
        parts = [part.drop(columns=unwanted) for part in self.frame.parts]
        return Loaded(Parts(parts), self.storage, self.declared)

    def without(self, labels: Mapping[str, Sequence[str]]) -> "Loaded":
        """The same, less the rows that hold any of these texts in its column."""
        frame, declared = self.frame.without(labels), dict(self.declared)
        for name, texts in labels.items():
            levels = tuple(x for x in declared[name].levels if x not in texts)
            declared[name] = declared[name]._replace(levels=levels)
        return Loaded(frame, self.storage, declared)

    def smallest(self) -> Frame:
        """The frame; or its first rows, if they are at hand and are all that there are."""
        return Whole(self._head) if self.is_short and not self.frame.is_in_memory else self.frame


class Source(ABC):
    names: list[str]
    notes: list[Note]
    unnamed: Sequence[int] = ()  # The numbers of any columns that have values but no heading.
    unit = "row"  # What a message calls the place of a person.
    is_in_memory = True  # Or in a file: either way, a look at its ends costs little.
    separator = ""  # Between the fields, if it is text.

    @abstractmethod
    def load(self, names: Sequence[str]) -> Loaded:
        """These columns, of every row."""

    @abstractmethod
    def peek(self) -> Loaded:
        """Every column, of the first rows and any last ones that are cheap to reach."""

    def snapshot(self) -> "Source":
        """The same rows, out of reach of later changes to the frame or file that held them."""
        return self

    def separator_of(self, name: str) -> str:
        """That of the text which this column came from. It tells of the decimal mark."""
        return self.separator

    def settled(self, name: str) -> Column | None:
        """The type of a column that has one already, and so holds codes."""
        return None

    @cached_property
    def glimpse(self) -> Loaded:
        return self.peek()

    def held_as(self, name: str) -> str:
        return held_as(self._positions[name])

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {name: n for n, name in enumerate(self.names)}


def not_plain(name: str) -> TableError:
    """The refusal of a file's column that has more than one value in a row."""
    return TableError(
        f"The column {quoted(name)} holds lists, records or a matrix. Name one of plain values."
    )


def from_pandas(frames: Iterable[pd.DataFrame], declared: Mapping[str, Declared]) -> Loaded:
    """Frames whose columns have the engine's names. What they declare adds to `declared`."""
    parts, storage, own = [], dict[str, Storage](), dict(declared)
    for frame in frames:
        for name in frame.columns:
            storage[name], found = describe(frame[name].dtype)
            own.setdefault(name, found)
        parts.append(normalised(frame))
    return Loaded(Parts(parts), storage, own)


def describe(dtype: Any) -> tuple[Storage, Declared]:
    """How a pandas column is stored, and what its type declares."""
    if isinstance(dtype, pd.CategoricalDtype):
        levels = tuple(str(as_text(x)) for x in dtype.categories.tolist())
        return "text", Declared(levels, bool(dtype.ordered))
    if dtype.kind == "M":
        return "date", Declared(zone=getattr(dtype, "tz", None))
    if dtype.kind == "b":
        return "boolean", Declared()
    if dtype.kind in "iufm":
        return "number", Declared(is_single=dtype.kind == "f" and dtype.itemsize == 4)
    return "text", Declared()


def normalised(frame: pd.DataFrame) -> pd.DataFrame:
    """The frame with only plain numbers, categoricals of text, and strings that identify."""
    columns: dict[str, Any] = {}
    for name in frame.columns:
        values: Any = frame[name]
        storage, declared = describe(values.dtype)
        if storage == "text":
            is_plain = _are_identifiers(values)
            columns[name] = values.astype("string").array if is_plain else as_categorical(values)
        elif storage == "date":
            if declared.zone is not None:
                columns[instant_of(name)] = _seconds(values.dt.tz_convert(None))
                values = values.dt.tz_localize(None)
            columns[name] = _seconds(values)
        elif values.dtype.kind == "m":
            columns[name] = (values / pd.Timedelta(days=1)).to_numpy(float, na_value=np.nan)
        elif isinstance(values.dtype, np.dtype):
            columns[name] = values.to_numpy(np.int8 if storage == "boolean" else None)
        elif values.dtype.kind in "iu":
            columns[name] = values.astype("Int64").array
        else:
            columns[name] = values.to_numpy(float, na_value=np.nan)
    return pd.DataFrame(columns, copy=False)


def _are_identifiers(values: pd.Series) -> bool:
    """Whether they are many strings that seldom repeat, so that categories would only cost time."""
    if len(values) <= 2 * HEAD_ROWS or not isinstance(values.dtype, pd.StringDtype):
        return False
    sample = values.iloc[:_ROWS_SAMPLED]
    return sample.nunique() > 0.9 * len(sample)


def as_categorical(values: Any) -> pd.Categorical:
    """Values of any type as text, which each distinct one becomes only once."""
    if isinstance(values.dtype, pd.CategoricalDtype):
        used = pd.Categorical(values)
        is_used = (
            np.bincount(used.codes.astype(int) + 1, minlength=len(used.categories) + 1)[1:] > 0
        )
        if is_used.all() and used.categories.inferred_type == "string":
            return pd.Categorical.from_codes(used.codes, used.categories.astype(object))
    places, found = pd.factorize(values)
    texts = [x if type(x) is str else str(as_text(x)) for x in found.tolist()]
    again, distinct = pd.factorize(np.array(texts, dtype=object))
    if len(distinct) < len(texts):
        places = np.append(again, -1)[places]
    return pd.Categorical.from_codes(places, pd.Index(distinct, dtype=object))


def _seconds(moments: Any) -> Any:
    return (moments.to_numpy("datetime64[us]") - np.datetime64(0, "us")) / np.timedelta64(1, "s")
