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
from ..data.traces import Sample
from ..reading.orientation import as_settled
from ..reading.request import Layout, Request
from . import checks, needs, overview, totals, whole_study
from .loading.source import Loaded
from .models import choosing, follow_up, frames, several
from .plan import Plan, read_plan
from .scope import Learnt, Scope, glimpse_of, sources_of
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
    amounts = [name for term in (*plan.tallied, plan.time) if term for name in term.columns]
    loaded, skipped = load(rows, _columns_wanted(rows, plan), amounts)
    reader = _Reader(given, loaded, skipped, notes)
    if request.takes is ModelFrame and (plan.exposures[1:] or plan.subgroups):
        return several.set_of(plan, request, reader.read)
    return reader.read(plan, request)


def _columns_wanted(rows: Rows, plan: Plan) -> list[str]:
    wanted = [*plan.columns, *plan.candidates]
    if rows.id is not None and checks.looks_for_repeats(plan):
        wanted.append(rows.id)
    return wanted


class _Reader:
    """Makes data from columns that are loaded once, for one plan or for several."""

    def __init__(self, given: Rows, loaded: Loaded, skipped: list[Note], notes: list[Note]) -> None:
        self._given, self._loaded, self._skipped, self._notes = given, loaded, skipped, notes
        self._learnt = {False: Learnt(), True: Learnt()}  # By whether the typing was thorough.
        self._sample: Sample | None = None  # Of several models, only the first shows its rows.

    def read(self, plan: Plan, request: Request) -> Data:
        try:
            return self._build(plan, request, is_thorough=False)
        except TableError as error:
            if isinstance(error, TooLargeError) or self._loaded.is_short:
                raise
        # The first rows may have misled: a level that they lack may come later.
        return self._build(plan, request, is_thorough=True)

    def _build(self, plan: Plan, request: Request, is_thorough: bool) -> Data:
        rows = self._given.then(plan.steps)
        wanted = _columns_wanted(rows, plan)
        loaded = self._loaded.only(map(rows.source.held_as, sources_of(rows, wanted)[0]))
        scope = Scope(rows, loaded, wanted, plan.uses(), is_thorough, self._learnt[is_thorough])
        scope.notes += self._notes
        settled = choosing.with_model(scope, plan, request)
        data = _BUILDERS[request.takes](scope, plan, settled)
        scope.notes += checks.on_rows(scope, plan, settled)
        if isinstance(data, Counts | ModelFrame):
            scope.notes += whole_study.on_design(scope, plan, settled, data.case_control)
        every = (*rows.source.notes, *self._skipped, *data.notes, *scope.notes)
        trace = trace_of(scope, plan, settled, self._sample)
        self._sample = trace.sample
        return replace(data, notes=(), flow=trace.flow, trace=trace).noted(*every)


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
