"""What a dataset holds: a summary of each column, and the doubts about it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import narwhals as nw
import numpy as np

from .._errors import listed, quoted
from ..data import roles
from ..data.notes import Note
from ..data.traces import Exclusion, Sample
from . import checks, samples, shapes
from .columns.column import MOST_LISTED, Column, Kind, date_text, is_measured, shown_kind
from .engines import Parts
from .expressions.syntax import Expression
from .expressions.values import Value
from .preparing import prepare
from .query import Extent
from .scope import Scope
from .steps import Rows
from .tables import variables

_ROWS_SHOWN, _MOST_COLUMNS_SHOWN = 5, 12
_MOST_CELLS_HELD = 20_000_000  # As floats, they take 160 MB.
_MOST_CODES_IN_ARRAY = 10_000


class Level(NamedTuple):
    label: str
    code: str  # What names it whatever its label.
    rows: int | None = None  # If they were counted.
    is_event: bool = False  # As declared.
    is_reference: bool = False


class Entry(NamedTuple):
    name: str
    label: str
    definition: str
    kind: str
    missing: int
    levels: tuple[Level, ...] = ()
    extent: tuple[str, str] | None = None  # The least and the greatest, in place of levels.
    has_bands: bool = False
    histogram: tuple[int, ...] = ()  # The rows in equal bins of its extent.


@dataclass(frozen=True)
class Codebook:
    entries: tuple[Entry, ...]
    sample: Sample
    flow: tuple[Exclusion, ...]
    notes: tuple[Note, ...]
    id: str | None
    design: str | None


def describe_columns(rows: Rows) -> Codebook:
    scope, selection, kept, found, notes = prepare(rows)
    keys = {name: variables.key_of(value, scope.notes) for name, value in found.items()}
    arrays = _as_arrays(scope, keys, kept, selection.analysed)
    if arrays:
        extents = {name: _extent_of(array) for name, array in arrays.items()}
    else:
        extents = dict(zip(keys, scope.query.extents(list(keys.values()), kept), strict=True))
    counted = {x: keys[x] for x, value in found.items() if _is_listed(value, extents[x])}
    bins = {
        name: shapes.bin_of(keys[name], extents[name])
        for name, value in found.items()
        if name not in counted and value.column.kind in (Kind.NUMBER, Kind.DATE)
    }
    binned = {name: key for name, key in bins.items() if key is not None}
    if arrays and all(_is_exact(extents[name]) for name in counted):
        tallies = {name: _tally_of(arrays[name], extents[name]) for name in counted}
        tallies |= {name: _bins_of(arrays[name], extents[name]) for name in binned}
    else:
        tallies = _tallies(scope, counted | binned, kept)
    histograms = {name: shapes.heights(tallies.pop(name)) for name in binned}
    definitions = {name: x for steps in rows.stages for name, x in steps.definitions}
    entries = [
        _entry(value, definitions.get(name), tallies.get(name), extents[name], selection.analysed)
        for name, value in found.items()
    ]
    entries = [entry._replace(histogram=histograms.get(entry.name, ())) for entry in entries]
    entries.sort(key=lambda entry: entry.name not in definitions)  # Else they may be off screen.
    doubts = [note for value in found.values() for note in _doubts(value.column)]
    as_read = {name: value for name, value in found.items() if name not in definitions}
    doubts += checks.on_dataset(
        scope, as_read, tallies, extents, histograms, arrays, selection.analysed
    )
    every = dict.fromkeys(
        [*notes, *selection.on_losses(), *scope.notes, *doubts, *_on_missing(scope)]
    )
    shown = [found[entry.name] for entry in entries[:_MOST_COLUMNS_SHOWN]]
    sample = samples.first_kept(scope, shown, kept, _ROWS_SHOWN)
    flow = tuple(selection.flow)
    return Codebook(tuple(entries), sample, flow, tuple(every), rows.id, rows.design)


def _as_arrays(
    scope: Scope, keys: dict[str, nw.Expr], kept: nw.Expr | None, size: int
) -> dict[str, Any]:
    """Each key's values in the rows that are kept and have one, if pandas holds few enough.

    Otherwise nothing. NumPy sums them up in a fraction of the time that pandas' queries take.
    """
    if not isinstance(scope.query.frame, Parts) or not 0 < size * len(keys) <= _MOST_CELLS_HELD:
        return {}
    arrays = {}
    for name, array in zip(keys, scope.query.rows(list(keys.values()), kept, size), strict=True):
        is_missing = np.isnan(array)
        arrays[name] = array[~is_missing] if is_missing.any() else array
    return arrays


def _extent_of(array: Any) -> Extent:
    if not len(array):
        return Extent(0, np.nan, np.nan)
    return Extent(len(array), array.min(), array.max())


def _is_exact(extent: Extent) -> bool:
    """Whether floats keep whole numbers of this size apart."""
    return not max(extent.most, -extent.least) >= 2**53


def _tally_of(array: Any, extent: Extent) -> dict[float, int]:
    """How many rows have each value. Small whole numbers are counted without sorting."""
    if extent.least >= 0 and extent.most < _MOST_CODES_IN_ARRAY:
        whole = array.astype(np.intp)
        if np.array_equal(whole, array):
            return {float(code): n for code, n in enumerate(np.bincount(whole).tolist()) if n}
    codes, rows = np.unique(array, return_counts=True)
    return dict(zip(codes.tolist(), rows.tolist(), strict=True))


def _bins_of(array: Any, extent: Extent) -> dict[float, int]:
    """How many rows are in each of the bins of `shapes.bin_of`."""
    places = array - extent.least
    places /= (extent.most - extent.least) / shapes.BINS
    return dict(enumerate(np.bincount(places.astype(np.intp)).tolist()))


def _tallies(
    scope: Scope, keys: dict[str, nw.Expr], kept: nw.Expr | None
) -> dict[str, dict[float, int]]:
    """How many of the rows that are kept have each value of each key, from one pass."""
    if not keys:
        return {}
    by = [] if kept is None else [kept]
    found = {}
    each = scope.query.groups_with_each(by, list(keys.values()), [])
    for name, groups in zip(keys, each, strict=True):
        passing = [group for group in groups if not by or group.codes[0]]
        found[name] = {x.codes[-1]: x.rows for x in passing if x.codes[-1] is not None}
    return found


def _is_listed(value: Value, extent: Extent) -> bool:
    column = value.column
    if column.edges or column.kind in (Kind.YES_NO, Kind.CATEGORY):
        return True
    if column.kind is not Kind.NUMBER or not extent.present:
        return False
    return len(value.first_seen) <= MOST_LISTED


def _entry(
    value: Value,
    definition: Expression | None,
    tally: dict[float, int] | None,
    extent: Extent,
    size: int,
) -> Entry:
    column = value.column
    entry = Entry(
        column.name,
        column.declared.label,
        definition.text if definition else "",
        shown_kind(column, tally or ()).value,
        missing=size - extent.present,
        has_bands=bool(column.edges),
    )
    if not extent.present:
        return entry
    if column.figures and len(column.levels) > MOST_LISTED and not column.edges:
        ends, kind = (
            (min(column.figures.values()), max(column.figures.values())),
            column.figures_are,
        )
        if 0 < len(column.strays) <= len(column.figures):
            return entry._replace(kind=f"{kind.value} and text", extent=_ends(kind, *ends))
    if column.kind is Kind.TEXT:
        return entry._replace(levels=tuple(Level(x, x) for x in column.levels.values()))
    if tally is None or is_measured(column, len(tally)):
        kind = Kind.DATE if column.kind is Kind.DATE else Kind.NUMBER
        return entry._replace(kind=kind.value, extent=_ends(kind, extent.least, extent.most))
    variable = variables.variable_of(value, tally)
    rows = {variable.by_code[code]: n for code, n in tally.items()}
    codes = {level: code for code, level in column.declared.labels.items() if not column.edges}
    levels = [
        Level(
            level,
            codes.get(level, level),
            rows.get(level, 0),
            is_event=level in variable.declared_event,
            is_reference=level == variable.declared_reference,
        )
        for level in roles.order(variable, rows)[0]
    ]
    return entry._replace(levels=tuple(levels))


def _ends(kind: Kind, least: float, most: float) -> tuple[str, str]:
    if kind is Kind.DATE:
        return date_text(least), date_text(most)
    low, high = (f"{x:.15g}" if abs(x) >= 1e5 else f"{x:.6g}" for x in (least, most))
    return low, high


def _doubts(column: Column) -> Iterator[Note]:
    if column.refusal:
        yield Note(column.refusal, alert=True)
    yield from variables.on_mixed_kinds(column)


def _on_missing(scope: Scope) -> Iterator[Note]:
    columns = [value.column for value in scope.typed.values()]
    for code in sorted({code for column in columns for code in column.missing_codes}):
        names = [column.name for column in columns if code in column.missing_codes]
        yield Note(f"{quoted(code)} counted as missing in {listed(names, 30)}.")
    written = {
        x for column in columns for x in column.missing_words if x.lower() not in ("", "nan")
    }
    if written:
        yield Note(f"{listed(sorted(written))} counted as missing.")
