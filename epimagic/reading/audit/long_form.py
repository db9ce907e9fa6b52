"""A typed table with one row for each cell."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product

import numpy as np

from ..._errors import MayBeRowsError, TableError, listed, quoted
from ...data import vocabulary as words
from ...data.counts import Axis, Counts, frozen
from ...data.notes import Note
from .. import limits
from ..candidates.labels import split_in_words
from ..cells.names import column_named
from ..moved_cells import on_moved_cells
from ..request import Layout, Request
from ..sheet import Sheet, label
from .counts import count
from .ledger import Ledger


def from_long_form(sheet: Sheet, request: Request, ledger: Ledger) -> Counts | None:
    """None if the sheet is not in long form."""
    layout, depth = request.layout, request.layout.dimensions
    if len(sheet.columns) != 1 or layout in (Layout.LIST, Layout.RATES) or len(sheet.rows) < 3:
        return None
    if any(entry.size is not None for entry in sheet.entries):
        return None
    sheet = split_in_words(sheet, depth)
    if len(sheet.rows[0]) != depth:
        return None
    are_totals = [any(words.means(words.TOTAL, part) for part in key) for key in sheet.rows]
    if any(are_totals):
        ledger.note("The rows of totals were skipped.")
        sheet = sheet.with_rows(i for i, is_total in enumerate(are_totals) if not is_total)
    ledger.counts += sheet.typed_cells()
    spelled = [words.spellings(key[i] for key in sheet.rows) for i in range(depth)]
    names = (sheet.row_names + ("",) * depth)[:depth]
    axes = [Axis(tuple(dict.fromkeys(s.values())), n) for s, n in zip(spelled, names, strict=True)]
    for spelling, name in zip(spelled, names, strict=True):
        ledger.notes += on_spellings(spelling, name)
    order = _long_form_order(axes, request, ledger) if layout is Layout.STRATA else [0, 1]
    axes = [axes[i] for i in order]
    for i, axis in enumerate(axes):
        limits.check_levels(len(axis.levels), "levels", layout is Layout.STRATA and i == 0)
        fits = len(axis.levels) >= 2 if layout is Layout.GRID else len(axis.levels) == 2
        if i >= depth - 2 and not fits:
            mend = f"The table must be {layout.value}. {request.call.shape_hint}".strip()
            raise TableError(f"One label column holds {listed(axis.levels)}. {mend}")
    counts: dict[tuple[str, ...], int] = {}
    for key, (entry,) in zip(sheet.rows, sheet.cells, strict=True):
        levels = tuple(spelled[i][key[i]] for i in order)
        if levels in counts or not all(key):
            raise MayBeRowsError(
                f"The labels {quoted(label(key))} in {entry.place} are incomplete or repeated. "
                "Give each combination once, or name the columns with exposure, outcome and "
                "count to add them up."
            )
        counts[levels] = count(entry)
    cells = list(product(*(axis.levels for axis in axes)))
    if absent := [key for key in cells if key not in counts]:
        ledger.alert(f"No row gives {listed(map(label, absent), 3)}; 0 was used.")
    if list(counts) != cells:
        ledger.notes += on_moved_cells(request)
    array = np.reshape([counts.get(key, 0) for key in cells], [len(axis.levels) for axis in axes])
    return Counts(frozen(array.tolist()), tuple(axes), title=sheet.title)


def on_spellings(spelled: dict[str, str], name: str) -> Iterator[Note]:
    """Labels that differ only in their case are never merged, nor kept apart, in silence."""
    alike = defaultdict(list)
    for written in spelled:
        alike[words.plain(written)].append(written)
    for labels in alike.values():
        if len(labels) > 1 and not labels[0].isdecimal():
            how = "one level" if spelled[labels[0]] == spelled[labels[1]] else "different levels"
            of_name = f" of {quoted(name)}" if name else ""
            yield Note(f"{listed(labels)} were read as {how}{of_name}.")


def _long_form_order(axes: list[Axis], request: Request, ledger: Ledger) -> list[int]:
    names = [axis.name for axis in axes]
    if request.by is not None:
        stratum = names.index(column_named(request.by, "by", names))
    else:
        wide = [i for i, axis in enumerate(axes) if len(axis.levels) != 2]
        free = [i for i, axis in enumerate(axes) if words.first_level(axis.levels) is None]
        stratum = wide[0] if wide else free[0] if len(free) == 1 else 0
        if not wide:
            ledger.alert(
                f"{listed(axes[stratum].levels)} were read as the strata. If not, name their "
                "column with --by."
            )
    return [stratum, *(i for i in range(3) if i != stratum)]
