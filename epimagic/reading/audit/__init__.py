"""Stage three: account for every number, and let the checks choose among the candidates."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from ... import _progress as progress
from ..._errors import TableError, each
from ...data.counts import Axis, Counts
from ..cells.figures import SIZE_IN_LABEL
from ..request import Evidence, Layout, Request
from ..sheet import Draft, Sheet
from . import labels, leftovers, lines, strata, suitability, timed
from .counts import with_marks_settled
from .derived import without_derived
from .folding import fold_single_row, group_columns
from .ledger import Ledger
from .long_form import from_long_form
from .shapes import build_table
from .totals import without_margins


class Reading(NamedTuple):
    table: Counts
    evidence: Evidence
    ledger: Ledger


def choose(plain: list[Draft], bold: Iterable[Draft], request: Request) -> Reading:
    """The one reading that the input bears out. With none, the likeliest one's error is raised."""
    try:
        readings = each(partial(audit_draft, request=request), plain)
    except TableError:
        if not (readings := _proved(bold, request)):
            raise
    if not any(reading.ledger.is_clean for reading in readings):
        readings += _proved(bold, request)

    def standing(reading: Reading) -> tuple[bool, bool]:
        return reading.ledger.is_clean, reading.ledger.is_proved

    best = max(map(standing, readings))
    first, *rivals = (reading for reading in readings if standing(reading) == best)
    for rival in rivals:
        if rival.table.counts != first.table.counts:
            raise TableError(
                f"The table can be read in two ways: as {_shown(first.table)}, or as "
                f"{_shown(rival.table)}. To choose, separate the columns with commas or tabs, "
                "and give every row a label and every column a heading."
            )
    return first


def _proved(drafts: Iterable[Draft], request: Request) -> list[Reading]:
    try:
        readings = each(partial(audit_draft, request=request), drafts)
    except TableError:
        return []
    return [r for r in readings if r.ledger.is_proved]


def _shown(table: Counts) -> str:
    array = table.array()
    rows = array.reshape(-1, array.shape[-1]).tolist()
    shown = " / ".join(" ".join(map(str, row[:8])) for row in rows[:4])
    return f"{shown} …" if len(rows) > 4 else shown


def audit_draft(draft: Draft, request: Request) -> Reading:
    """One candidate as a table, with what its totals, shares and labels say of it."""
    if request.layout is Layout.LINES and lines.are_whole_tables(draft):
        request = replace(request, layout=Layout.STRATA).by_column(
            lines.stratum_column(draft.sheets[0])
        )
    ledger = Ledger(list(draft.notes), doubts=list(draft.doubts))
    leftovers.account_for(draft, ledger)
    if request.layout is Layout.LINES:
        return _of_lines(draft, request, ledger)
    if draft.is_bare:
        return Reading(_table(draft.sheets, "", request, ledger), Evidence(), ledger)
    layout, sheets, name = request.layout, draft.sheets, ""
    suitability.check(sheets[0], layout, ledger)
    if layout is Layout.RATES:
        sheets, name = timed.split(sheets, request.by, ledger)
    if layout is Layout.STRATA and len(sheets) == 1:
        sheets = [group_columns(sheets[0], ledger)]  # Or metafor's ci would pass for an interval.
    sheets = [without_derived(x, layout, ledger) for x in progress.tracked(sheets, "Checking")]
    sheets = [with_marks_settled(sheet, draft.separator, layout, ledger) for sheet in sheets]
    ledger.counts_and_totals += [cell for sheet in sheets for cell in sheet.typed_cells()]
    if len(sheets) == 1 and (table := from_long_form(sheets[0], request, ledger)):
        return Reading(_titled(table, sheets[0]), Evidence(has_codes=True), ledger)
    if layout is Layout.GROUPS and len(sheets) == 1:
        sheets = [fold_single_row(sheets[0])]
    if layout is Layout.STRATA:
        sheets, name = strata.split(sheets, request.by, ledger)
    has_sized_columns = any(map(SIZE_IN_LABEL.search, sheets[0].headings))
    sheets = [without_margins(x, layout, ledger) for x in progress.tracked(sheets, "Checking")]
    if layout is not Layout.RATES and len(sheets) == 1:
        labels.check_headings(sheets[0], ledger)
    ledger.counts += [cell for sheet in sheets for cell in sheet.typed_cells()]
    table = _table(sheets, name, request, ledger)
    has_codes = draft.has_codes or ledger.proofs > 0
    has_sized_columns |= ledger.shares_of_columns > 1  # One may be of the totals.
    evidence = Evidence(
        sheets[0].groups_in_columns, has_codes, has_sized_columns, draft.guessed_labels
    )
    return Reading(table, evidence, ledger)


def _table(sheets: list[Sheet], name: str, request: Request, ledger: Ledger) -> Counts:
    """Sheets of bare counts as one table. `name` is that of the strata's variable."""
    if request.layout is Layout.STRATA or (request.layout is Layout.RATES and len(sheets) > 1):
        tables = [build_table(sheet, request) for sheet in progress.tracked(sheets, "Counting")]
        return strata.stacked(tables, name, ledger)
    if len(sheets) > 1:
        raise TableError(f"There are {len(sheets)} tables here. Give one, or use stratified.")
    return _titled(build_table(sheets[0], request), sheets[0])


def _of_lines(draft: Draft, request: Request, ledger: Ledger) -> Reading:
    lines.check_no_percentages(draft, ledger)
    sheets, name = lines.split(draft.sheets, request, ledger)
    tables = []
    for sheet in progress.tracked(sheets, "Checking"):
        line = Draft([replace(sheet, title="")], separator=draft.separator)
        table, _, own = audit_draft(line, replace(request, layout=Layout.GROUPS))
        tables.append(table)
        ledger.extend(own)
    axes = (Axis(tuple(sheet.title for sheet in sheets), name), *tables[0].axes)
    return Reading(Counts(tuple(table.counts for table in tables), axes), Evidence(), ledger)


def _titled(table: Counts, sheet: Sheet) -> Counts:
    lines = [line for line in sheet.title.split("\n") if line not in sheet.row_names]
    return replace(table, title=" ".join(lines))
