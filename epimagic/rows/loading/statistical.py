"""Stata, SPSS and SAS files, through pyreadstat, with their labels and declared missing values."""

import io
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ... import _progress as progress
from ..._errors import TableError, listed, quoted
from ...data.declarations import as_typed
from ...data.notes import Note
from ...reading import limits
from ...reading.cells.figures import as_text
from ...reading.cells.files import needs_extra
from ..columns.column import Declared
from ..engines import PART_ROWS
from . import date_formats, source
from .date_formats import DateFormat, Program
from .source import Loaded, Source

READERS = {
    ".dta": "read_dta",
    ".sav": "read_sav",
    ".zsav": "read_sav",
    ".sas7bdat": "read_sas7bdat",
    ".xpt": "read_xport",
}
_PROGRAMS: dict[str, Program] = {
    "read_dta": "Stata",
    "read_sav": "SPSS",
    "read_sas7bdat": "SAS",
    "read_xport": "SAS",
}
_VALUES_AT_ONCE = 8_000_000  # pyreadstat makes a Python object of each.


class StatisticalFile(Source):
    def __init__(self, path: Path, encoding: str | None) -> None:
        try:
            import pyreadstat
        except ImportError:
            raise needs_extra(f"a {path.suffix} file", "pyreadstat") from None
        self._library, self._path, self._encoding, self.notes = pyreadstat, path, encoding, []
        self._bytes: bytes | None = None
        asks = {"user_missing": True} if path.suffix.lower().endswith("sav") else {}
        _, self._meta = self._read(metadataonly=True, **asks)
        self._size = self._meta.number_rows or 0
        limits.check(self._size, limits.MOST_ROWS, "rows", "Convert the file to Parquet.")
        self.names = list(self._meta.column_names)
        self._labels = self._meta.variable_value_labels or self._catalogued()

    def load(self, names: Sequence[str]) -> Loaded:
        limits.check_values(self._size * len(names))
        return self._loaded(list(self._chunks(names)), names)

    def snapshot(self) -> Source:
        self._bytes = self._path.read_bytes()
        return self

    def peek(self) -> Loaded:
        return self._loaded([self._chunk(self.names, 0, source.HEAD_ROWS)], self.names)

    def _chunks(self, names: Sequence[str]) -> Iterator[pd.DataFrame]:
        step = min(2 * PART_ROWS, max(source.HEAD_ROWS, _VALUES_AT_ONCE // len(names)))
        # Some files do not say how many rows they have.
        starts = range(0, self._size or limits.MOST_ROWS + 1, step)
        for start in progress.tracked(starts, "Reading"):
            yield (chunk := self._chunk(names, start, step))
            limits.check(start + len(chunk), limits.MOST_ROWS, "rows or more", "Use Parquet.")
            if len(chunk) < step:
                return

    def _chunk(self, names: Sequence[str], start: int, rows: int) -> pd.DataFrame:
        values, _ = self._read(usecols=list(names), row_offset=start, row_limit=rows)
        return pd.DataFrame({self.held_as(x): self._column(x, values.pop(x, [])) for x in names})

    def _column(self, name: str, values: Sequence[Any]) -> Any:
        if self._is_text(name):
            return source.as_categorical(np.array(values, object))
        return np.array(values, float)

    def _is_text(self, name: str) -> bool:
        return bool(self._meta.readstat_variable_types[name] == "string")

    def _loaded(self, chunks: list[pd.DataFrame], names: Sequence[str]) -> Loaded:
        declared = {}
        program = _PROGRAMS[READERS[self._path.suffix.lower()]]
        for name in names:
            held, own = self.held_as(name), self._declared(name)
            written = self._meta.original_variable_types.get(name) or ""
            if self._is_text(name):
                declared[held] = own
            elif form := date_formats.date_format(program, written):
                notes = self._convert(chunks, name, form, own.labels)
                declared[held] = own._replace(labels={}, notes=notes)
            elif date_formats.is_business_calendar(written):
                declared[held] = own._replace(notes=(_on_business_days(name),))
            else:
                is_single = _are_single([x[held].to_numpy() for x in chunks])
                declared[held] = own._replace(is_single=is_single)
        return source.from_pandas(chunks, declared)

    def _convert(
        self, chunks: list[pd.DataFrame], name: str, form: DateFormat, labels: Mapping[str, str]
    ) -> tuple[Note, ...]:
        """Turn a column's numbers into dates or times, and give any notes on them."""
        held = self.held_as(name)
        parts = [chunk[held].to_numpy() for chunk in chunks]
        if all(date_formats.are_times(numbers, form) for numbers in parts):
            for chunk, numbers in zip(chunks, parts, strict=True):
                chunk[held] = source.as_categorical(date_formats.as_times(numbers, form))
            return ()
        codes, impossible = [float(code) for code in labels], set[float]()
        labelled: dict[str, str] = {}
        for chunk, numbers in zip(chunks, parts, strict=True):
            dates = date_formats.as_dates(numbers, form)
            is_date = ~np.isnat(dates)
            impossible.update(numbers[~is_date & ~np.isnan(numbers)].tolist())
            for code, label in zip(codes, labels.values(), strict=True):
                if (rows := np.flatnonzero(is_date & (numbers == code))).size:
                    labelled[label] = str(dates[rows[0]].item()).removesuffix(" 00:00:00")
            chunk[held] = dates
        return tuple(_on_dates(name, form, sorted(impossible), labelled))

    def _declared(self, name: str) -> Declared:
        is_text = self._is_text(name)
        ranges = self._meta.missing_ranges.get(name, ())
        labels, missing = {}, []
        for code, label in self._labels.get(name, {}).items():
            is_tagged = isinstance(code, str) != is_text  # Such as Stata's .a
            if is_tagged or code != code or any(x["lo"] <= code <= x["hi"] for x in ranges):
                missing.append(label)
            else:
                labels[str(as_text(code))] = label
        label = self._meta.column_names_to_labels.get(name) or ""
        return Declared(labels=labels, label=label.strip(), missing=tuple(missing))

    def _read(self, **options: Any) -> Any:
        read = getattr(self._library, READERS[self._path.suffix.lower()])
        file = str(self._path) if self._bytes is None else io.BytesIO(self._bytes)
        return self._guarded(read, file, self._path, disable_datetime_conversion=True, **options)

    def _guarded(self, read: Any, file: object, path: Path, **options: Any) -> Any:
        try:
            return read(file, encoding=self._encoding, output_format="dict", **options)
        except Exception as error:  # A damaged file raises errors of many kinds.
            raise TableError(
                f"{quoted(path)} cannot be read as a {path.suffix} file ({error}). Save it again, "
                "or give the encoding option."
            ) from None

    def _catalogued(self) -> dict[str, Any]:
        """The value labels that SAS keeps in a second file."""
        beside = (self._path.with_suffix(".sas7bcat"), self._path.with_name("formats.sas7bcat"))
        catalogue = next(filter(Path.is_file, beside), None)
        if catalogue is None or self._path.suffix.lower() != ".sas7bdat":
            return {}
        sets = self._guarded(self._library.read_sas7bcat, str(catalogue), catalogue)[1].value_labels
        self.notes.append(Note(f"Value labels were taken from {quoted(catalogue.name)}."))
        return {
            name: sets[key] for name, key in self._meta.variable_to_label.items() if key in sets
        }


def _on_dates(
    name: str, form: DateFormat, impossible: Sequence[float], labelled: Mapping[str, str]
) -> Iterator[Note]:
    """`labelled` gives the date of each value label that is in use."""
    if form.is_period:
        yield Note(f"Each {form.unit} in {quoted(name)} was read as the date of its first day.")
    if impossible:
        yield Note(
            f"{quoted(name)} has a date format, but holds numbers that are no dates: "
            f"{listed(f'{x:.15g}' for x in impossible)}. They counted as missing. If the column "
            f"holds no dates, change its format in {form.program}.",
            alert=True,
        )
    for label, date in labelled.items():
        yield Note(
            f"In {quoted(name)}, the date {date} has the label {quoted(label)}, but the file does "
            f"not declare it missing. If it is no real date, declare it so in {form.program}, or "
            f"use if({as_typed(name)} = '{date}', missing, {as_typed(name)}).",
            alert=True,
        )


def _on_business_days(name: str) -> Note:
    return Note(
        f"{quoted(name)} counts the days of a business calendar that is not in the file, and was "
        "read as numbers. For dates, convert it in Stata with dofb().",
        alert=True,
    )


def _are_single(parts: Sequence[Any]) -> bool:
    """Whether numbers were once kept in four bytes, as Stata keeps 5.8 as 5.8000002."""
    with np.errstate(all="ignore"):
        fit = all(np.array_equal(x.astype(np.float32), x, equal_nan=True) for x in parts)
        return fit and any((x % 1 > 0).any() for x in parts)
