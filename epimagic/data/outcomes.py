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


@dataclass(frozen=True, eq=False)
class PersonTime(Events):
    """Events whose sizes are person-time."""

    # Where people may have several events, sums over the rows that each row stands for, which show
    # overdispersion. With y events in a time t, they are of 1 if t > 0, y²/t, y², yt and t².
    spread: tuple[Any, ...] | None = None

    unit = "person-time"

    def with_rows(self, rows: Any) -> Self:
        spread = self.spread and tuple(sums[rows] for sums in self.spread)
        return replace(super().with_rows(rows), spread=spread)

    @property
    def columns(self) -> tuple[Any, Any]:
        return self.events, self.sizes

    @staticmethod
    def cells(events: float, time: float) -> tuple[float, float]:
        return int(events), int(time) if time.is_integer() else time


class Continuous(Events):
    """A measurement. A row's sizes are its people, and its events the sum of their values."""

    unit = "people"

    @property
    def values(self) -> Any:
        return self.events / self.sizes

    @property
    def columns(self) -> tuple[Any]:
        return (self.sizes,)

    @staticmethod
    def cells(people: float) -> tuple[float]:
        return (int(people),)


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
    competing: Any = None  # Those of the censored who left by an event that rules this one out.
    competing_event: str = ""
    origin_label: str = ""  # That which is declared for the column of the origin.

    @staticmethod
    def cells(*people: float) -> tuple[float, ...]:
        return tuple(map(int, people))

    @property
    def axis(self) -> Axis:
        competing = () if self.competing is None else (self.competing_event,)
        return Axis((self.event, "Censored", *competing))

    @property
    def columns(self) -> tuple[Any, ...]:
        if self.competing is None:
            return self.events, self.censored
        return self.events, self.censored - self.competing, self.competing

    @property
    def sizes(self) -> Any:
        return self.events + self.censored

    def with_rows(self, rows: Any) -> Self:
        times, events, censored = self.times[rows], self.events[rows], self.censored[rows]
        entries = None if self.entries is None else self.entries[rows]
        competing = None if self.competing is None else self.competing[rows]
        return replace(
            self,
            times=times,
            events=events,
            censored=censored,
            entries=entries,
            competing=competing,
        )

    def with_either_event(self) -> Self:
        """With any competing event counted as the event too."""
        if self.competing is None:
            return self
        events, censored = self.events + self.competing, self.censored - self.competing
        return replace(self, events=events, censored=censored, competing=None, competing_event="")


type Outcome = Binary | PersonTime | TimeToEvent | Continuous
