"""How a key of one side is compared with that of the other: as numbers, as dates or as text."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import narwhals as nw
import pandas as pd

from ..._errors import TableError, quoted
from ...data import vocabulary as words
from ...data.notes import Note
from ..columns.column import Column, Kind
from ..expressions.values import Value, lenient_figures
from ..tables import variables
from .patterns import Case, one_case_pattern, shared_pattern
from .sides import Side

_EXACT_IN_DOUBLE, _EXACT_IN_SINGLE = 2**53, 2**24


class Key(NamedTuple):
    """A key of one side, ready to compare."""

    expr: nw.Expr
    missing: Sequence[str] = ()  # Texts that are no key, and which `expr` still holds.


@dataclass(frozen=True)
class KeyPair:
    left: Key
    right: Key
    is_text: bool = False
    is_date: bool = False
    has_numerals: bool = False  # Some of its texts are numbers, in which 007 may be 7.
    is_strict: bool = False  # Its texts include the likes of both 038 and 38.
    pattern: str | None = None  # One that its first texts fit. If all do, none needs tidying.
    case: Case | None = None  # Only the right side fits it, so the left is put in its case.
    notes: tuple[Note, ...] = ()


class _Seen(NamedTuple):
    """A key of one side, before the other side has decided its form."""

    side: Side
    name: str
    value: Value
    is_raw: bool  # It stays as the source's text, and `value` is only that of the first rows.

    @property
    def column(self) -> Column:
        return self.value.column

    @property
    def is_number(self) -> bool:
        return not self.is_raw and self.column.figures is None and not self.column.edges

    @property
    def labels(self) -> dict[float, str]:
        return dict(self.column.levels) if self.is_number and self.column.declared.labels else {}


def paired(left: Side, left_name: str, right: Side, right_name: str) -> KeyPair:
    one, other = _seen(left, left_name, left.sampled), _seen(right, right_name, right.sampled)
    if any(x.column.has_dates or (x.column.levels and not x.is_raw) for x in (one, other)):
        # Labels are looked for among the other side's texts, and a refusal lists them.
        one, other = _seen(left, left_name, left.glimpsed), _seen(right, right_name, right.glimpsed)
    if one.column.has_dates or other.column.has_dates:
        return _of_dates(one, other)
    notes = [*_on_lost_digits(one), *_on_lost_digits(other)]
    are_labels_moved = _are_labels_moved(one, other)
    if one.is_number and other.is_number and not are_labels_moved:
        notes += _on_other_labels(one, other)
        return KeyPair(*_as_numbers(one.value, other.value), notes=tuple(notes))
    if are_labels_moved:
        notes.append(
            Note(
                f"The two sides give the labels of {quoted(one.name)} different codes, so rows "
                "were matched by label."
            )
        )
    notes += [*_on_twins(one, other), *_on_twins(other, one)]
    left_key, right_key = _as_text(one, other), _as_text(other, one)
    has_numerals = any(x.is_number or x.column.has_numbers for x in (one, other))
    pattern, case = None, None
    if one.is_raw and other.is_raw:
        ours, theirs = _first_keys(one, left_key), _first_keys(other, right_key)
        missing = [*left_key.missing, *right_key.missing]
        pattern = shared_pattern(ours | theirs, missing, has_numerals)
        if theirs and not pattern and not has_numerals:
            pattern, case = one_case_pattern(theirs, missing) or (None, None)
    return KeyPair(
        left_key,
        right_key,
        is_text=True,
        has_numerals=has_numerals,
        pattern=pattern,
        case=case,
        is_strict=bool(_twin_numerals(one.column) or _twin_numerals(other.column)),
        notes=tuple(notes),
    )


def _first_keys(seen: _Seen, key: Key) -> set[str]:
    return set(seen.side.first_texts(seen.name)).difference(key.missing)


def _seen(side: Side, name: str, typed: Callable[[str], Value]) -> _Seen:
    if side.is_stored_as_text(name):
        value = typed(name)
        column = value.column
        is_yes_no = column.kind is Kind.YES_NO and len(column.levels) == 2
        if not (column.has_dates or is_yes_no or column.declared.labels):
            return _Seen(side, name, value, is_raw=True)
    return _Seen(side, name, side.scope.column(name), is_raw=False)


def _of_dates(one: _Seen, other: _Seen) -> KeyPair:
    for date, rest in ((one, other), (other, one)):
        if not rest.column.has_dates:
            raise TableError(
                rest.column.refusal
                or f"The key {quoted(date.name)} holds dates on one side, but {quoted(rest.name)} "
                f"does not on the other. {rest.value.described()} Give both as dates, or define "
                "a column with year() in a dataset, and join on that."
            )
    if one.value.instants is not None and other.value.instants is not None:
        moments = one.value.instants, other.value.instants
    else:
        moments = lenient_figures(one.value), lenient_figures(other.value)
    return KeyPair(Key(moments[0].cast(nw.Float64)), Key(moments[1].cast(nw.Float64)), is_date=True)


def _is_integer(value: Value) -> bool:
    return value.query.dtype(value.codes).is_integer()


def _as_numbers(one: Value, other: Value) -> tuple[Key, Key]:
    """Integers stay integers, since a float would merge long identifiers."""
    if _is_integer(one) or _is_integer(other):
        return Key(_whole_numbers(one)), Key(_whole_numbers(other))
    return Key(one.codes.cast(nw.Float64)), Key(other.codes.cast(nw.Float64))


def _whole_numbers(value: Value) -> nw.Expr:
    """Its numbers as integers, and missing where they have a fraction."""
    codes = value.codes
    if not _is_integer(value):
        codes = value.query.add(nw.when((codes % 1 == 0).fill_null(False)).then(codes))
    return codes.cast(nw.Int64)


def _on_lost_digits(key: _Seen) -> list[Note]:
    """Refuse identifiers that were rounded when they were stored. Two may have become one."""
    if not key.is_number or _is_integer(key.value):
        return []
    (extent,) = key.value.query.extents([key.value.codes], key.side.kept)
    largest = max(abs(extent.least), abs(extent.most))
    said = (
        f"The key {quoted(key.name)} holds numbers as large as {largest:.0f}, in a type that "
        "cannot keep all their digits, so rows could match wrongly. Store it as text or as "
        "integers, from the original data."
    )
    if largest >= _EXACT_IN_DOUBLE:
        raise TableError(said)
    is_doubtful = key.column.declared.is_single and largest >= _EXACT_IN_SINGLE
    return [Note(said, alert=True)] if is_doubtful else []


def _are_labels_moved(one: _Seen, other: _Seen) -> bool:
    """Whether a label has one code on one side, and another code on the other."""
    codes = {words.plain(label): code for code, label in other.labels.items()}
    return any(codes.get(words.plain(label), code) != code for code, label in one.labels.items())


def _on_other_labels(one: _Seen, other: _Seen) -> list[Note]:
    theirs = other.labels
    for code, label in one.labels.items():
        if words.plain(theirs.get(code, label)) != words.plain(label):
            said = (
                f"Rows were matched by the codes of {quoted(one.name)}, but {code:g} is "
                f"{quoted(label)} on one side and {quoted(theirs[code])} on the other. Check that "
                "the codes mean the same."
            )
            return [Note(said, alert=True)]
    return []


def _twin_numerals(column: Column) -> list[str]:
    """Two codes that are one number, such as the diagnoses 250.1 and 250.10; or none."""
    first: dict[float, str] = {}
    for code, number in (column.figures or {}).items():
        if number in first and not column.declared.labels:
            return [first[number], column.level(code)]
        first[number] = column.level(code)
    return []


def _on_twins(key: _Seen, other: _Seen) -> list[Note]:
    if not (other.is_number and (twins := _twin_numerals(key.column))):
        return []
    said = (
        f"On one side, the key {quoted(key.name)} has both {quoted(twins[0])} and "
        f"{quoted(twins[1])}. The other side was read as numbers, which cannot tell them apart, so "
        "only the plainer spelling matched. Give that side as a data frame whose key is text."
    )
    return [Note(said, alert=True)]


def _as_text(key: _Seen, other: _Seen) -> Key:
    value, column = key.value, key.column
    if key.is_raw:
        missing = [*key.side.missing_codes(key.name), *column.missing_codes, *column.missing_words]
        missing += column.declared.missing
        return Key(nw.col(key.side.rows.source.held_as(key.name)), missing)
    # Text on the other side may hold either the labels of this one, or its codes.
    is_by_code = other.is_raw and not _has_a_level_of(other.column, column)
    if key.is_number and (not column.levels or is_by_code) and column.kind is not Kind.YES_NO:
        return Key(_numerals(value))
    codes = variables.key_of(value, [])
    texts = dict(variables.variable_of(value, value.query.distinct(codes)).by_code)
    if is_by_code and column.kind is Kind.YES_NO and other.column.has_numbers:
        texts = {code: f"{code:g}" for code in texts}
    elif is_by_code and not column.edges:
        written = {label: code for code, label in column.declared.labels.items()}
        texts = {code: written.get(text, text) for code, text in texts.items()}
    table = {float(code): text for code, text in texts.items()} or {0.0: ""}
    codes = value.query.add(codes.cast(nw.Float64))
    return Key(codes.replace_strict(table, default="", return_dtype=nw.String))


def _has_a_level_of(text: Column, labelled: Column) -> bool:
    labels = set(map(words.plain, labelled.levels.values()))
    return any(words.plain(level) in labels for level in text.levels.values())


def _numerals(value: Value) -> nw.Expr:
    whole = _whole_numbers(value).cast(nw.String)
    return whole if _is_integer(value) else nw.coalesce(whole, value.codes.cast(nw.String))


def is_missing_word(lowered: nw.Expr, key: Key) -> nw.Expr:
    """The test of a text in lower case that is a word or a code for a missing value."""
    is_missing = lowered.str.contains(f"^(?:{words.MISSING.pattern.pattern})$")
    if key.missing:
        is_missing |= lowered.is_in(sorted({code.lower() for code in key.missing}))
    return is_missing


def without_missing(frame: Any, name: str, key: Key) -> Any:
    """The frame with a column of text as it stands, but null where it holds a missing code."""
    if frame.implementation.is_pandas():  # It is slow to search or merge so many categories.
        frame = nw.from_native(frame.to_native().astype({name: "string"}))
    if codes := sorted({code for code in key.missing if code == code.strip()}):
        text = nw.col(name)
        frame = frame.with_columns(nw.when(~text.is_in(codes)).then(text).alias(name))
    return frame


def with_spellings(frame: Any, written: str, loose: str, key: Key, has_numerals: bool) -> Any:
    """The frame with a column of text trimmed, and a copy of it in one spelling for each key."""
    if not frame.implementation.is_pandas():
        return _spelled(frame, written, loose, key, has_numerals)
    # pandas is slow with text, so each different key is spelled only once.
    native = frame.to_native()
    places, texts = pd.factorize(native[written])
    distinct = nw.from_native(pd.DataFrame({written: pd.array(texts, dtype="string")}))
    spelled = _spelled(distinct, written, loose, key, has_numerals).to_native()
    columns = {name: spelled[name].array.take(places, allow_fill=True) for name in spelled}
    return nw.from_native(native.assign(**columns))


def _spelled(frame: Any, written: str, loose: str, key: Key, has_numerals: bool) -> Any:
    text, form = nw.col(written), nw.col(loose)
    frame = frame.with_columns(text.str.strip_chars())
    frame = frame.with_columns(text.str.to_lowercase().alias(loose))
    is_key = ~is_missing_word(form, key).fill_null(True)
    frame = frame.with_columns(
        nw.when(is_key).then(text).alias(written), nw.when(is_key).then(form).alias(loose)
    )
    if has_numerals:
        # The zeros after a point go, and then those in front: 007 and 7.0 both become 7.
        for shape, zeros in ((r"^-?[0-9]*\.[0-9]+$", r"\.?0+$"), (r"^0[0-9.]*$", "^0+")):
            fits = form.str.contains(shape).fill_null(False)
            bare = nw.when(fits).then(form.str.replace_all(zeros, "")).otherwise(form)
            frame = frame.with_columns(bare.alias(loose))
    return frame
