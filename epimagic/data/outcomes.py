"""The kinds of outcome. Each holds arrays with one figure for each row of a model frame."""

from dataclasses import dataclass, replace
from typing import Any, Self

from .counts import Axis


@dataclass(frozen=True, eq=False)
class Events:
    """Events, and what they are out of. The axis names the two columns of their table."""

    events: Any
    sizes: Any
    axis: Axis

    def with_rows(self, rows: Any) -> Self:
        return replace(self, events=self.events[rows], sizes=self.sizes[rows])


class Binary(Events):
    """A yes/no outcome, whose sizes are people."""

    unit = "people"

    @property
    def columns(self) -> tuple[Any, Any]:
        return self.events, self.sizes - self.events

    @staticmethod
    def cells(events: float, others: float) -> tuple[float, float]:
        return int(events), int(others)


class PersonTime(Events):
    """Events whose sizes are person-time."""

    unit = "person-time"

    @property
    def columns(self) -> tuple[Any, Any]:
        return self.events, self.sizes

    @staticmethod
    def cells(events: float, time: float) -> tuple[float, float]:
        return int(events), int(time) if time.is_integer() else time


@dataclass(frozen=True, eq=False)
class TimeToEvent:
    """Each row counts those who left at one time, with the event or without it."""

    times: Any
    events: Any
    censored: Any
    event: str = "Event"
    unit: str = ""  # Such as "weeks".
    is_life_table: bool = False  # Each time then ends an interval, which begins at the one before.
    entries: Any = None  # With an origin, a row is at risk only after its entry.
    origin: str = ""  # The column or number that is time zero; blank if that is each one's entry.

    cells = staticmethod(Binary.cells)

    @property
    def axis(self) -> Axis:
        return Axis((self.event, "Censored"))

    @property
    def columns(self) -> tuple[Any, Any]:
        return self.events, self.censored

    @property
    def sizes(self) -> Any:
        return self.events + self.censored

    def with_rows(self, rows: Any) -> Self:
        times, events, censored = self.times[rows], self.events[rows], self.censored[rows]
        entries = None if self.entries is None else self.entries[rows]
        return replace(self, times=times, events=events, censored=censored, entries=entries)


type Outcome = Binary | PersonTime | TimeToEvent
