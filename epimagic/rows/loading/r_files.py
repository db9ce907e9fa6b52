"""R's .rds and .RData files, through rdata, with factors, dates and haven's labels."""

import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..._errors import TableError, listed, quoted, unknown
from ...data.notes import Note
from ...reading.cells import files
from ...reading.cells.figures import as_text
from ..columns.column import Declared
from . import r_times, source
from .source import Loaded, Source

SUFFIXES = (".rds", ".rdata", ".rda")
_NUMBERS = ("LGL", "INT", "REAL")  # As rdata names R's types of vector.


class _AnyClass(dict[Any, Any]):
    """Leaves an object of any class as its bare values, where rdata would warn and lose labels."""

    def get(self, *_: Any) -> Any:
        return lambda values, _: values


class RFile(Source):
    def __init__(self, path: Path, wanted: str | None, encoding: str | None) -> None:
        try:
            import rdata
        except ImportError:
            raise files.needs_extra("an R file", "rdata") from None
        data, self.notes = files.unpacked(path), []
        try:
            suffix = ".rda" if data.startswith(b"RD") else ".rds"
            parsed = rdata.parser.parse_data(data, extension=suffix)
            self._converter = rdata.conversion.SimpleConverter(
                _AnyClass(), default_encoding=encoding or parsed.extra.encoding or "utf-8"
            )
            objects = self._pairs(parsed.object) if suffix == ".rda" else {"": parsed.object}
            frame = _chosen(self._frames_among(objects), wanted, path)
            columns = self._columns_of(frame)
        except TableError:
            raise
        except Exception as error:  # A damaged file raises errors of many kinds.
            raise TableError(
                f"{quoted(path)} cannot be read as an R file ({str(error)[:100]}). Save it again "
                "in R with saveRDS, or as CSV."
            ) from None
        self.names = [name for name, _ in columns]
        self._columns = {name: column for name, column in columns if column}

    def load(self, names: Sequence[str]) -> Loaded:
        for name in names:
            if name not in self._columns:
                raise source.not_plain(name)
        columns = {self.held_as(name): self._columns[name] for name in names}
        frame = pd.DataFrame({name: values for name, (values, _) in columns.items()})
        return source.from_pandas([frame], {name: x for name, (_, x) in columns.items()})

    def peek(self) -> Loaded:
        return self.load(list(self._columns))

    def _frames_among(self, objects: dict[str, Any]) -> dict[str, Any]:
        """The data frames by name, also those that stand in a named list."""
        found = {}
        for name, thing in objects.items():
            about = self._about(thing)
            if "data.frame" in about.get("class", ()):
                found[name] = thing
            elif thing.info.type.name == "VEC" and "names" in about:
                inside = self._frames_among(dict(zip(about["names"], thing.value, strict=True)))
                found |= {f"{name}${x}" if x in found else x: own for x, own in inside.items()}
        return found

    def _columns_of(self, frame: Any) -> list[tuple[str, tuple[pd.Series, Declared] | None]]:
        about = self._about(frame)
        labels = about.get("var.labels", [])  # As foreign and epiDisplay keep them.
        return [
            (str(name), self._column(column, str(name), labels[n] if n < len(labels) else ""))
            for n, (name, column) in enumerate(zip(about["names"], frame.value, strict=True))
        ]

    def _pairs(self, pairlist: Any) -> dict[str, Any]:
        found = {}
        while pairlist is not None and pairlist.tag is not None:
            found[str(self._converter.convert(pairlist.tag))], pairlist = pairlist.value
        return found

    def _about(self, thing: Any) -> dict[str, Any]:
        wanted = (
            "class",
            "names",
            "levels",
            "label",
            "var.labels",
            "tzone",
            "units",
            "dim",
            "na_values",
            "na_range",
        )
        pairs = self._pairs(thing.attributes)
        return {
            key: np.asarray(self._converter.convert(pairs[key])).tolist()
            for key in wanted
            if key in pairs
        }

    def _column(self, column: Any, name: str, label: str) -> tuple[pd.Series, Declared] | None:
        """Its values and what it declares, or None for a list or a matrix."""
        about = self._about(column)
        classes, zone = about.get("class", ()), about.get("tzone", [""])[0] or ""
        label = str(about.get("label", [label or ""])[0])
        if "POSIXlt" in classes:
            fields = dict(zip(about["names"], map(self._values, column.value), strict=True))
            values = r_times.of_fields(fields, zone)
            return values, source.describe(values.dtype)[1]._replace(label=label)
        is_matrix = math.prod(about.get("dim", [])[1:]) != 1
        if is_matrix or column.info.type.name not in (*_NUMBERS, "STR", "CPLX"):
            return None
        values = _long_integers(column.value) if "integer64" in classes else self._values(column)
        values = values.mask(_are_missing(values, about))
        notes: tuple[Note, ...] = ()
        if "factor" in classes:
            levels = dict(enumerate(about["levels"], 1))
            order = list(dict.fromkeys(x for x in levels.values() if x is not None))
            values = pd.Series(pd.Categorical(values.map(levels), order, "ordered" in classes))
        elif "Date" in classes:
            values = r_times.of_days(values)
        elif "POSIXct" in classes:
            values, notes = r_times.of_seconds(values, zone, name)
        if "difftime" in classes and "hms" not in classes:
            label = f"{label or name} ({about['units'][0]})"
        declared = source.describe(values.dtype)[1]._replace(label=label, notes=notes)
        return values, self._with_labels(column, about, declared)

    def _values(self, vector: Any) -> pd.Series:
        """Its bare values. Given names or dimensions, rdata would make another type of them."""
        if vector.info.type.name in _NUMBERS:
            return _as_series(vector.value)
        return _as_series(self._converter.convert(replace(vector, attributes=None)))

    def _with_labels(self, column: Any, about: dict[str, Any], declared: Declared) -> Declared:
        """With the value labels that haven keeps from Stata and SPSS."""
        labelled = self._pairs(column.attributes).get("labels")
        if labelled is None or "names" not in (named := self._about(labelled)):
            return declared
        codes = self._values(labelled).set_axis(named["names"])
        is_missing = _are_missing(codes, about)
        labels = {str(as_text(code)): str(x) for x, code in codes[~is_missing].items()}
        return declared._replace(labels=labels, missing=tuple(codes.index[is_missing]))


def _are_missing(codes: pd.Series, about: dict[str, Any]) -> pd.Series:
    """Which are NA, or are among the missing codes that haven keeps from SPSS."""
    found = codes.isna()
    if "na_values" in about:
        found |= codes.isin(about["na_values"])
    if "na_range" in about:
        found |= codes.between(*about["na_range"])
    return found


def _long_integers(doubles: Any) -> pd.Series:
    """bit64 keeps each integer in the bytes of a double, with the least of all for NA."""
    integers = np.ma.getdata(doubles).astype(np.float64).view(np.int64)
    return pd.Series(pd.arrays.IntegerArray(integers, integers == np.iinfo(np.int64).min))


def _as_series(values: Any) -> pd.Series:
    if values.dtype.kind == "b":
        return pd.Series(np.ma.getdata(values), dtype="boolean").mask(np.ma.getmaskarray(values))
    if values.dtype.kind in "if":
        # R's NA is a signalling NaN, of which NumPy warns at every step.
        with np.errstate(invalid="ignore"):
            numbers = np.ma.filled(np.ma.asarray(values).astype(float), np.nan)
            return pd.Series(np.where(np.isnan(numbers), np.nan, numbers))
    return pd.Series(values, dtype=object)


def _chosen(frames: dict[str, Any], wanted: str | None, path: Path) -> Any:
    if not frames:
        raise TableError(f"{quoted(path)} holds no data frame. In R, save one with saveRDS.")
    if wanted is not None and wanted not in frames:
        raise unknown("data frame", wanted, frames)
    if wanted is None and len(frames) > 1:
        raise TableError(
            f"{quoted(path)} holds the data frames {listed(frames)}. Choose one with the sheet "
            "option."
        )
    return frames[next(iter(frames)) if wanted is None else wanted]
