"""The one place where a column gets its type. Nothing after this parses a value."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Literal, NamedTuple

from ..._errors import quoted
from ...data import vocabulary as words
from ...data.notes import Note
from ...reading import limits
from ...reading.cells.text import tidy
from . import dates
from .column import Column, Declared, Kind, date_text, is_same
from .numbers import Use, read_number, read_numbers
from .spellings import merge_spellings

Storage = Literal["number", "boolean", "date", "text"]
_LARGEST_EXACT = 2**53


class Guidance(NamedTuple):
    """What the user and the file say about how to read a column."""

    missing: tuple[str, ...] = ()
    date_order: str | None = None
    role: Use = ""
    separator: str = ""  # Of the text that it came from, if it did.
    recoded: Collection[str] = ()  # The texts that definitions name.


class Settled(NamedTuple):
    column: Column
    codes: Mapping[str, float | None] | None = None  # Of each text; None for a missing one.
    instants: Mapping[str, float | None] | None = None  # In UTC, for dates with a time zone.


def settle(
    name: str, storage: Storage, declared: Declared, texts: Sequence[str], guidance: Guidance
) -> Settled:
    """A column's type. `texts` are its distinct values, if it is stored as text."""
    declared = _with_labels_settled(declared, guidance.missing)
    if storage == "date":
        return Settled(Column(name, Kind.DATE, declared))
    if storage == "boolean":
        return Settled(Column(name, Kind.YES_NO, declared, {0: "False", 1: "True"}))
    if storage == "number":
        levels = {read_number(code) or 0: label for code, label in declared.labels.items()}
        return Settled(Column(name, Kind.CATEGORY if levels else Kind.NUMBER, declared, levels))
    written = {text: tidy(text) for text in texts}
    written = {text: declared.labels.get(x, x) for text, x in written.items()}
    values = set(written.values())
    blanks = {x for x in values if not x[:1].isdecimal() and words.means(words.MISSING, x)}
    coded = {x for x in values - blanks if _is_among(x, (*guidance.missing, *declared.missing))}
    coded |= {written[x] for x in written if declared.labels and _is_among(x, guidance.missing)}
    column, codes, instants = _of_text(name, declared, sorted(values - blanks - coded), guidance)
    column = replace(
        column, missing_words=tuple(sorted(blanks)), missing_codes=tuple(sorted(coded))
    )

    def by_text(table: Mapping[str, float | None]) -> dict[str, float | None]:
        return {text: table.get(x) for text, x in written.items()}

    return Settled(column, by_text(codes or {}), instants and by_text(instants))


def _is_among(text: str, codes: Sequence[str]) -> bool:
    return any(is_same(text, code) for code in codes)


def _with_labels_settled(declared: Declared, missing: Sequence[str]) -> Declared:
    """The same, less the levels that the user calls missing, and with no label on two codes."""
    labels = {code: x.strip() for code, x in declared.labels.items() if any(map(str.isalnum, x))}
    uses = Counter(labels.values())
    labels = {code: x if uses[x] == 1 else f"{x} ({code})" for code, x in labels.items()}
    levels = (
        x for x in declared.levels if not (words.means(words.MISSING, x) or _is_among(x, missing))
    )
    return declared._replace(labels=labels, levels=tuple(levels))


def _of_text(name: str, declared: Declared, texts: list[str], guidance: Guidance) -> Settled:
    numbers = read_numbers(texts, name, guidance.separator, guidance.role)
    if len(numbers.values) == len(texts) and not declared.labels:
        return _of_numbers(name, declared, numbers.values, numbers.notes)
    others = [text for text in texts if text not in numbers.values]
    found = dates.read_dates(others, name, guidance.date_order)
    if found.values and len(found.values) >= len(others) / 2 and not declared.labels:
        return _of_dates(name, declared, texts, found, numbers.values)
    settled = _of_words(name, declared, texts, guidance.recoded)
    column, codes = settled.column, settled.codes or {}
    if column.kind is Kind.YES_NO:
        return settled
    figures = {code: x for text, x in numbers.values.items() if (code := codes[text]) is not None}
    notes, refusal = (*column.notes, *numbers.notes), numbers.refusal or found.refusal
    return Settled(replace(column, figures=figures, notes=notes, refusal=refusal), codes)


def _of_numbers(
    name: str, declared: Declared, values: dict[str, float], notes: tuple[Note, ...]
) -> Settled:
    """A column of numbers; or of text, if it has codes that would merge as numbers.

    Such are 038 and 38, the diagnoses 250.1 and 250.10, and identifiers of twenty digits.
    """
    padded = {x: text for text, x in values.items() if text[:1] == "0" and text[1:2].isdecimal()}
    would_merge = any(padded.get(x, text) != text for text, x in values.items())
    pointed = [x for text, x in values.items() if "." in text]
    would_merge = would_merge or len(set(pointed)) < len(pointed)
    if would_merge or any(isinstance(x, int) and x > _LARGEST_EXACT for x in values.values()):
        texts = sorted(values, key=values.__getitem__)
        figures = {float(n): float(values[text]) for n, text in enumerate(texts)}
        column = Column(name, Kind.TEXT, declared, dict(enumerate(texts)), figures)
        return Settled(column, {text: n for n, text in enumerate(texts)})
    percentages = {x: text for text, x in values.items() if text.endswith("%")}
    column = Column(name, Kind.NUMBER, declared, padded | percentages, notes=notes)
    levels = (
        level if (x := read_number(level)) is None else column.level(x) for level in declared.levels
    )
    declared = declared._replace(levels=tuple(dict.fromkeys(levels)))
    return Settled(replace(column, declared=declared), values)


def _of_dates(
    name: str, declared: Declared, texts: list[str], found: dates.Dates, numbers: dict[str, float]
) -> Settled:
    clocks: dict[str, float] = {text: dates.seconds_by_clock(x) for text, x in found.values.items()}
    notes = list(found.notes)
    # A spreadsheet shows a date as its serial number once the cell has lost its format.
    first, last = min(clocks.values()), max(clocks.values())
    reach = max(last - first, 3650 * 86_400)
    for text, number in numbers.items():
        seconds = dates.seconds_of_digits(number) or dates.seconds_of_serial(number)
        if seconds is not None and number >= 10_000 and first - reach <= seconds <= last + reach:
            clocks[text] = seconds
    if text := next((text for text in numbers if text in clocks), ""):
        said = (
            f"In {quoted(name)}, numbers were read as dates: {text} is {date_text(clocks[text])}."
        )
        notes.append(Note(said))
    notes += dates.on_half_swapped(clocks, name)
    if len(clocks) < len(texts):
        ranked = sorted(texts, key=lambda text: (text not in clocks, clocks.get(text, 0)))
        figures = {float(n): clocks[text] for n, text in enumerate(ranked) if text in clocks}
        column = Column(name, Kind.TEXT, Declared(label=declared.label), dict(enumerate(ranked)))
        column = replace(
            column,
            figures=figures,
            figures_are=Kind.DATE,
            date_order=found.date_order,
            has_short_years=found.has_short_years,
            notes=tuple(notes),
        )
        return Settled(column, {text: n for n, text in enumerate(ranked)})
    zone, levels = dates.usual_zone(found.values.values()), {x: t for t, x in clocks.items()}
    declared = Declared(label=declared.label, zone=zone)
    column = Column(
        name,
        Kind.DATE,
        declared,
        levels,
        date_order=found.date_order,
        has_short_years=found.has_short_years,
        notes=tuple(notes),
    )
    if zone is None:
        return Settled(column, clocks)

    def instant(when: datetime) -> float:
        return when.replace(tzinfo=when.tzinfo or zone).timestamp()

    return Settled(column, clocks, {text: instant(when) for text, when in found.values.items()})


def _of_words(name: str, declared: Declared, texts: list[str], recoded: Collection[str]) -> Settled:
    spelled, notes = merge_spellings(texts, name, recoded)
    own = [*declared.levels, *(declared.labels[code] for code in sorted(declared.labels))]
    alike = words.spellings([*spelled, *own])
    order = tuple(dict.fromkeys(spelled.get(alike[level], alike[level]) for level in own))
    found = sorted(set(spelled.values()), key=words.natural)
    answers = {int(words.means(words.YES, x)): x for x in found[:3] if words.is_answer(x)}
    if len(answers) == len(found) and found != ["F"] and all(map(words.is_answer, order)):
        kind, levels, figures = Kind.YES_NO, answers, None
    else:
        kind = Kind.CATEGORY if len(found) <= limits.MOST_LEVELS else Kind.TEXT
        levels, figures = dict(enumerate(found)), dict[float, float]()
    codes = {level: code for code, level in levels.items()}
    column = Column(
        name,
        kind,
        declared._replace(levels=order),
        {float(code): level for code, level in levels.items()},
        figures,
        aliases={text: level for text, level in spelled.items() if text != level},
        notes=tuple(notes),
    )
    return Settled(column, {text: codes[level] for text, level in spelled.items()})
