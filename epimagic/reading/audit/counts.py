"""Each cell as a count, or an error that quotes it."""

from ..._errors import TableError, TooLargeError, quoted
from ..cells.figures import point_as_decimal
from ..limits import MOST_COUNT
from ..request import Layout
from ..sheet import Entry, Sheet
from .ledger import Ledger


def count(entry: Entry, most: float = MOST_COUNT) -> int:
    value = _number(entry)
    if value > most:
        raise TooLargeError(f"{_where(entry)} is over the limit of {MOST_COUNT:,} for one count.")
    if not value.is_integer():
        raise TableError(f"{_where(entry)} is not a whole number. Type the count of people.")
    return int(value)


def person_time(entry: Entry) -> float:
    value = _number(entry)
    if not 1e-9 <= value <= 1e15:
        raise TableError(f"{_where(entry)} cannot be person-time. Give a number from 1e-9 to 1e15.")
    return int(value) if value.is_integer() else value


def events_and_time(events: Entry, time: Entry) -> tuple[int, float]:
    """An empty band has neither, but events cannot happen in no time."""
    found = count(events)
    if _number(time) == 0 and found:
        raise TableError(
            f"{_where(time)} cannot be person-time, since events happened in it. Give a number "
            "above 0, or merge it with another band."
        )
    return found, 0 if _number(time) == 0 else person_time(time)


def _where(entry: Entry) -> str:
    return f"{quoted(entry.text)} in {entry.place}"


def _number(entry: Entry) -> float:
    figure = entry.figure
    if not entry.text:
        raise TableError(f"A count is missing in {entry.place}. Fill it in; type 0 for none.")
    if figure and figure.kind == "percent":
        raise TableError(f"{_where(entry)} is a percentage. Type the count, or a form like 11/20.")
    if figure is None or figure.kind != "number":
        raise TableError(f"{_where(entry)} is not a count. Type a whole number; 0 for none.")
    if figure.value < 0:
        raise TableError(f"{_where(entry)} is negative. A count is 0 or more.")
    return figure.value


def with_marks_settled(sheet: Sheet, separator: str, layout: Layout, ledger: Ledger) -> Sheet:
    """Decide whether the point of 200.712 groups thousands, or refuse where nothing tells."""
    entries = [(entry, entry.figure) for entry in sheet.entries if entry.figure]
    pointed = [entry for entry, figure in entries if figure.mark == "."]
    if layout is Layout.RATES:
        doubtful = [entry for entry, figure in entries if figure.mark and separator == ";"]
        if doubtful:
            raise _ambiguous(doubtful[0])
        for entry in pointed[:1]:
            ledger.alert(f"The point in {_where(entry)} was read as a decimal point.")
        return sheet.with_figures(point_as_decimal)
    if not pointed:
        return sheet
    # Where points group thousands, every large count has one and no count has a decimal point.
    others = [(e, f) for e, f in entries if f.mark != "." and f.kind == "number"]
    against = any(
        f.mark or (e.text.split()[0].count(".") == 1) or (f.value >= 10_000 and "." not in e.text)
        for e, f in others
    )
    only_zeros = all(".000" in entry.text for entry in pointed)
    sure = separator == ";" or any(e.text.count(".") > 1 and f.percent is None for e, f in others)
    if against or not (sure or (others and not only_zeros)):
        raise _ambiguous(pointed[0])
    remark = ledger.note if sure else ledger.doubt
    remark(f"The point in {_where(pointed[0])} was read as marking thousands.")
    return sheet


def _ambiguous(entry: Entry) -> TableError:
    return TableError(
        f"{_where(entry)} may be a decimal or may mark thousands. Type it without a thousands "
        "mark, and type counts as whole numbers."
    )
