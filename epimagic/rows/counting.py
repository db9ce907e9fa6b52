"""The way from rows and an analysis's options to its table."""

from collections.abc import Sequence
from dataclasses import replace

from .._errors import TableError, TooLargeError
from ..data.counts import Counts
from ..data.notes import Note
from ..reading.request import Layout, Request
from . import overview, totals
from .details import follow_up, onsets, profiles
from .loading.source import Loaded
from .models import samples
from .plan import Plan, lacking_options, read_plan
from .scope import Scope, glimpse_of, sources_of
from .steps import Rows
from .tables import lines, pairs, rates, tallies


def count_table(given: Rows, request: Request) -> Counts:
    """The table in standard orientation."""
    if request.transpose:
        raise TableError(
            "The transpose option is for typed tables. Swap the columns named by exposure and "
            "outcome instead."
        )
    plan = read_plan(request, given.names)
    rows, candidates, notes = given.then(plan.steps), list[str](), list[Note]()
    if request.layout is Layout.LINES:
        if not lines.named_lines(plan):
            candidates, notes = lines.find_candidates(glimpse_of(rows), plan)
    elif lacking := lacking_options(plan, request):
        raise overview.ask_for_options(given, plan, lacking, request)
    elif request.layout is Layout.COLUMNS and not plan.described:
        used = {term.text for term in (*plan.strata, *plan.counts)}
        candidates = [name for name in glimpse_of(rows).names if name not in used]
    wanted = [*plan.columns, *candidates]
    amounts = [name for term in (*plan.tallied, plan.time) if term for name in term.columns]
    loaded, skipped = load(rows, wanted, amounts)

    def build(is_thorough: bool) -> Counts:
        scope = Scope(rows, loaded, wanted, plan.roles(), is_thorough)
        scope.notes += notes
        table = _build(scope, plan, request, candidates)
        return replace(table, notes=()).noted(
            *rows.source.notes, *skipped, *table.notes, *scope.notes
        )

    try:
        return build(is_thorough=False)
    except TableError as error:
        if isinstance(error, TooLargeError) or loaded.is_short:
            raise
    # The first rows may have misled: a level that they lack may come later.
    return build(is_thorough=True)


def load(rows: Rows, wanted: Sequence[str], amounts: Sequence[str]) -> tuple[Loaded, list[Note]]:
    """The source's columns that these names rest on, less any rows of totals."""
    source = rows.source
    names = sources_of(rows, wanted)[0] or source.names[:1]
    conditions = [steps.where for steps in rows.stages if steps.where]
    unfiltered = Rows(source, tuple(replace(steps, where=None) for steps in rows.stages))
    summed = sources_of(unfiltered, amounts)[0]
    kept = {text for condition in conditions for text in condition.constants}
    return totals.load_without_totals(source, names, summed, kept)


def _build(scope: Scope, plan: Plan, request: Request, candidates: Sequence[str]) -> Counts:
    if request.layout is Layout.TIMES:
        return follow_up.table_of(scope, plan, request)
    if request.layout is Layout.ONSETS:
        return onsets.table_of(scope, plan, request)
    if request.layout is Layout.COLUMNS:
        return profiles.table_of(scope, plan, request, candidates)
    if request.is_model:
        return samples.table_of(scope, plan, request)
    if request.layout is Layout.LINES:
        return lines.table_of(scope, plan, request, candidates)
    if request.layout is Layout.RATES:
        return rates.table_of(scope, plan, request)
    if plan.pair is not None:
        return pairs.table_of(scope, plan, request)
    table = tallies.table_of(scope, plan, request)
    if request.layout is Layout.PAIRS:
        return table.noted(*pairs.on_unpaired_rows(scope.rows, plan, table))
    return table
