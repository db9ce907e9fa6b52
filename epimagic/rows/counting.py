"""The way from rows and an analysis's options to the data that it takes."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from .._errors import TableError, TooLargeError, listed
from ..data.base import Data
from ..data.counts import Counts
from ..data.frames import FollowUp, ModelFrame
from ..data.notes import Note
from ..data.summaries import Onsets, Profile
from ..reading.orientation import as_settled
from ..reading.request import Layout, Request
from . import checks, needs, overview, totals, whole_study
from .loading.source import Loaded
from .models import choosing, follow_up, frames
from .plan import Plan, read_plan
from .scope import Scope, glimpse_of, sources_of
from .steps import Rows
from .summaries import onsets, profiles
from .tables import lines, pairs, rates, tallies
from .tracing import trace_of


def gather(given: Rows, request: Request) -> Data:
    """The type of data that the request takes. A table is in standard orientation."""
    if request.transpose:
        raise TableError(
            "The transpose option is for typed tables. Swap the columns named by exposure and "
            "outcome instead."
        )
    plan = read_plan(request, given.names)
    rows, notes = given.then(plan.steps), list[Note]()
    if request.layout is Layout.LINES:
        if not lines.named_lines(plan):
            plan, notes = lines.with_candidates(glimpse_of(rows), plan)
    elif lacking := needs.lacking_roles(plan, request):
        raise overview.ask_for_options(given, plan, lacking, request)
    elif request.takes is Profile and not plan.described:
        plan = profiles.with_candidates(glimpse_of(rows), plan)
    if plan.candidates:
        notes += [*_on_shared_headings(rows), *on_unnamed_columns(rows)]
    whole_study.check_design(rows.design, plan, request)
    wanted = [*plan.columns, *plan.candidates]
    if rows.id is not None and checks.looks_for_repeats(plan):
        wanted.append(rows.id)
    amounts = [name for term in (*plan.tallied, plan.time) if term for name in term.columns]
    loaded, skipped = load(rows, wanted, amounts)

    def build(is_thorough: bool) -> Data:
        scope = Scope(rows, loaded, wanted, plan.uses(), is_thorough)
        scope.notes += notes
        settled = choosing.with_model(scope, plan, request)
        data = _BUILDERS[request.takes](scope, plan, settled)
        scope.notes += checks.on_rows(scope, plan, settled)
        if isinstance(data, Counts | ModelFrame):
            scope.notes += whole_study.on_design(scope, plan, settled, data.case_control)
        every = (*rows.source.notes, *skipped, *data.notes, *scope.notes)
        trace = trace_of(scope, plan, settled)
        return replace(data, notes=(), flow=trace.flow, trace=trace).noted(*every)

    try:
        return build(is_thorough=False)
    except TableError as error:
        if isinstance(error, TooLargeError) or loaded.is_short:
            raise
    # The first rows may have misled: a level that they lack may come later.
    return build(is_thorough=True)


def _on_shared_headings(rows: Rows) -> Iterator[Note]:
    """Where the user named no columns, these would otherwise go missing unseen."""
    if shared := [name for name, uses in Counter(rows.source.names).items() if uses > 1]:
        said = f"Left out, as several columns have the same heading: {listed(shared, 30)}."
        yield Note(f"{said} Give each its own.")


def on_unnamed_columns(rows: Rows) -> Iterator[Note]:
    """The first may be R's or pandas' row names. Others suggest headings in merged cells."""
    if places := rows.source.unnamed:
        said = f"Left out, for want of a heading: column {', '.join(map(str, places))}."
        if are_merged := len(places) > 1:
            said += " If headings span several columns or rows, give each column one of its own."
        yield Note(said, alert=are_merged)


def load(rows: Rows, wanted: Sequence[str], amounts: Sequence[str]) -> tuple[Loaded, list[Note]]:
    """The source's columns that these names rest on, less any rows of totals."""
    source = rows.source
    names = sources_of(rows, wanted)[0] or source.names[:1]
    conditions = [steps.where for steps in rows.stages if steps.where]
    unfiltered = Rows(source, tuple(replace(steps, conditions=()) for steps in rows.stages))
    summed = sources_of(unfiltered, amounts)[0]
    kept = {text for condition in conditions for text in condition.constants}
    return totals.load_without_totals(source, names, summed, kept)


def _table_of(scope: Scope, plan: Plan, request: Request) -> Counts:
    if request.layout is Layout.LINES:
        table = lines.table_of(scope, plan, request)
    elif request.layout is Layout.RATES:
        table = rates.table_of(scope, plan, request)
    elif plan.pair is not None:
        table = pairs.table_of(scope, plan, request)
    else:
        table = tallies.table_of(scope, plan, request)
        if request.layout is Layout.PAIRS:
            table = table.noted(*pairs.on_unpaired_rows(scope.rows, plan, table))
    return as_settled(table, request)


_BUILDERS: dict[type, Callable[[Scope, Plan, Request], Data]] = {
    Counts: _table_of,
    ModelFrame: frames.frame_of,
    FollowUp: follow_up.follow_up_of,
    Onsets: onsets.onsets_of,
    Profile: profiles.profile_of,
}
