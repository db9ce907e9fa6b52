"""The errors that every layer raises."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from difflib import get_close_matches


class TableError(ValueError):
    """The error for a table or an option that cannot be used. It is a kind of ValueError.

    Its message says where the fault is, and how to mend it.

    Examples
    --------
    >>> import epimagic
    >>> try:
    ...     epimagic.odds_from_probability(20)
    ... except epimagic.TableError as error:
    ...     print(error)
    The probability cannot be “20”. Give a number from 0 to 1, such as 0.05 for 5%.
    """

    __module__ = "epimagic"
    parts: tuple[str, ...] = ()  # The pieces of its message, if it was made by `in_parts`.


class TooLargeError(TableError):
    """The input is past a stated limit. A report shows this as a note beside a dash."""


class UnreadTextError(TableError):
    """Pasted text holds numbers, but the reader cannot make a table of them."""

    text = ""


class ColumnsWantedError(TableError):
    """The data are rows of people, and the columns to use must be named."""


class MayBeRowsError(TableError):
    """The input may be rows of data, and the message says how to name their columns."""


class Listing(str):
    """A part of a message that lists the columns. Several errors together need it only once."""


def in_parts(*parts: str, kind: type[TableError] = TableError) -> TableError:
    """An error that keeps the pieces of its message, so that another can be built from them."""
    error = kind("".join(parts))
    error.parts = parts
    return error


def parts_of(error: TableError) -> tuple[str, ...]:
    return error.parts or (str(error),)


@contextmanager
def about(place: str) -> Iterator[None]:
    """Open any refusal with the place that it is about, if there is one."""
    try:
        yield
    except TableError as error:
        if not place:
            raise
        raise in_parts(f"{place}: ", *parts_of(error), kind=type(error)) from None


def each[Given, Made](make: Callable[[Given], Made], candidates: Iterable[Given]) -> list[Made]:
    """What can be made of each candidate. If all are refused, the first refusal is raised."""
    made, refusals = [], []
    for candidate in candidates:
        try:
            made.append(make(candidate))
        except TableError as refusal:
            refusals.append(refusal)
    if refusals and not made:
        raise refusals[0]
    return made


def every[Made](makers: Iterable[Callable[[], Made]]) -> list[Made]:
    """What each makes. If any are refused, one error tells of them all.

    It lists the columns only once.
    """
    made, refusals = [], []
    for make in makers:
        try:
            made.append(make())
        except TableError as refusal:
            refusals.append(refusal)
    if refusals:
        raise _together(refusals)
    return made


def _together(refusals: Sequence[TableError]) -> TableError:
    parts: list[str] = []
    for own in dict.fromkeys(map(parts_of, refusals)):
        listings = [part for part in own if isinstance(part, Listing)]
        parts = [part for part in parts if part not in listings]
        parts += ["\n", *own]
    return in_parts(*parts[1:], kind=type(refusals[0]))


def quoted(text: object) -> str:
    """Users' text for a message, cut short so that one long line cannot flood it."""
    shown = str(text)
    return f"“{shown if len(shown) <= 60 else shown[:57] + '…'}”"


def cut_short(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def listed(items: Iterable[object], most: int = 12) -> str:
    names = list(items)
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(quoted, names[:most])) + rest


def counted(number: int, noun: str) -> str:
    ending = "" if number == 1 else "s"
    return f"{number:,} {noun}{ending}"


def suggestion(word: str, known: Iterable[str]) -> str:
    close = get_close_matches(word[:60], list(known), n=1)
    return f" Did you mean {quoted(close[0])}?" if close else ""


def unknown(kind: str, word: object, known: Iterable[str]) -> TableError:
    names = list(known)
    return TableError(
        f"There is no {kind} {quoted(word)}.{suggestion(str(word), names)} "
        f"Choose from {listed(names, 30)}."
    )
