"""People who have several rows, by an identifier that was declared or that can be told."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from ..._errors import TableError, counted, quoted
from ...data import vocabulary as words
from ...data.declarations import as_typed
from ...data.frames import FollowUp
from ...data.notes import Note
from ...reading.request import Request
from ..columns.column import Kind
from ..expressions.syntax import Expression
from ..plan import Plan
from ..scope import Scope, glimpse_of, sources_of
from .identifiers import are_other_people, beside, is_fixed_within, likely_identifier
from .inspected import Frequencies, first_rows, passing, size_if_searched
from .spans import kind_of_spans

_OCCASION = words.Meaning(r"visit|event|type|param|wave|period|round|occasion|week|month|time|enum")
_MOST_COLUMNS, _MOST_OCCASIONS = 60, 50


def looks_for_repeats(plan: Plan) -> bool:
    """Counts, pairs and split time give someone several rows by design."""
    return not (plan.tallied or plan.pair or plan.splits)


def in_codebook(scope: Scope, arrays: Mapping[str, Any]) -> Iterator[Note]:
    """An alert if people repeat among a dataset's rows. `arrays` are any columns at hand."""
    name = scope.rows.id or likely_identifier(scope)
    if name and name in arrays:
        ids = arrays[name]
        if (ids[1:] > ids[:-1]).all() or len(np.unique(ids)) == len(ids):
            return
    if name in scope.names:
        yield from _on_repeats(scope, name, "Most analyses count each row as a person.")


def in_analysis(scope: Scope, plan: Plan, request: Request) -> Iterator[Note]:
    """An alert if people repeat among the rows that were analysed."""
    declared = scope.rows.id
    if declared and declared in (
        x.name for x in (*plan.exposures, *plan.outcomes, *plan.covariates)
    ):
        said = "It is no variable. If it names matched sets, give it to --matched or --pair."
        yield Note(f"{quoted(declared)} was declared as the identifier. {said}", alert=True)
    name = declared or likely_identifier(scope)
    if name is None or not looks_for_repeats(plan):
        return
    # Clusters allow for several rows, but not for one follow-up that is counted several times.
    is_cluster = bool(plan.cluster and plan.cluster.name == name)
    if is_cluster and not _are_copies(scope, plan, name):
        return
    if not is_cluster and name in (term.name for term in (*plan.strata, *plan.keys)):
        return
    if not (declared or is_cluster):
        # Whoever gives the column a role, or names matched sets, knows that rows belong together.
        if plan.matched or words.plain(name) in map(words.plain, request.columns.values()):
            return
        if not _may_repeat(scope, name):
            return
        scope = _with_column(scope, name, plan)
    needed = (*plan.terms, *plan.timed, *filter(None, [plan.onset]))
    are_copies = _are_copies(scope, plan, name)
    if plan.cluster and not are_copies and _lie_within(plan.cluster, name, glimpse_of(scope.rows)):
        return
    is_by_clock = request.takes is FollowUp or request.model == "cox"
    if is_by_clock and kind_of_spans(scope, plan, name) == "successive":
        return  # One person's spans of time. Without an origin, they have an alert of their own.
    if are_copies:
        effect, is_alert = (
            "Each row repeats its person's outcome, so the estimates are wrong.",
            True,
        )
    elif plan.timed and not is_by_clock:
        effect = "That is right only if their rows are different spans of their time."
        is_alert = not (declared or plan.entry)
    else:
        effect, is_alert = "Each counted as a different person, so intervals may be wrong.", True
    yield from _on_repeats(scope, name, effect, needed, is_alert, plan.described, not are_copies)


def _are_copies(scope: Scope, plan: Plan, name: str) -> bool:
    """Whether, in the first rows, each person's one follow-up is copied onto all of their rows."""
    ending = plan.time or plan.exit
    if not (ending and plan.outcomes) or plan.outcomes[0].text in plan.splits:
        return False
    glimpse = glimpse_of(scope.rows)
    if not {name, *ending.columns, *plan.outcomes[0].columns} <= set(glimpse.names):
        return False
    columns = [glimpse.column(name), glimpse.value(ending), glimpse.value(plan.outcomes[0])]
    found = np.array(first_rows(glimpse, [x.codes for x in columns], passing(glimpse)))
    ids, times, outcomes = found[:, np.isfinite(found).all(axis=0)]
    return is_fixed_within(ids, times) and is_fixed_within(ids, outcomes)


def have_spans(scope: Scope, plan: Plan) -> bool:
    """Whether some people have several rows, each of which takes up where another left off."""
    name = scope.rows.id or likely_identifier(scope) or (plan.cluster and plan.cluster.name)
    return bool(name and kind_of_spans(scope, plan, name))


def _may_repeat(scope: Scope, name: str) -> bool:
    """Whether it is worth reading a column that the analysis does not need."""
    glimpse, held = scope.source.glimpse, scope.source.held_as(name)
    if held not in glimpse.storage:
        return False
    top = glimpse.head()[held]
    present = top.drop_nulls()
    if present.n_unique() < len(present):
        return True
    # A file that is sorted by visit repeats nobody in its first rows.
    return (size_if_searched(scope) or 0) > len(top)


def _with_column(scope: Scope, name: str, plan: Plan) -> Scope:
    """A scope that has this column too."""
    if name in scope.names:
        return scope
    wanted = [name, *plan.columns]
    source = scope.source
    is_whole = source.glimpse.is_short and len(source.glimpse.head()) == size_if_searched(scope)
    loaded = source.glimpse if is_whole else source.load(sources_of(scope.rows, wanted)[0])
    return Scope(scope.rows, loaded, wanted, plan.uses(), is_thorough=True)


def _on_repeats(
    scope: Scope,
    name: str,
    effect: str,
    needed: Sequence[Expression] = (),
    is_alert: bool = True,
    described: Sequence[Expression] = (),
    may_cluster: bool = True,
) -> Iterator[Note]:
    """`needed` are the terms without which a row is left out."""
    # A check must not stop an analysis, even if there are too many people to count.
    with suppress(TableError):
        have_values = [~scope.value(x).codes.is_null() for x in needed if x.columns]
        codes, rows = scope.query.tally(
            [scope.column(name).codes], [], passing(scope, *have_values)
        )
        is_known = ~np.isnan(codes)
        people, size = len(np.unique(codes[is_known])), int(rows[is_known].sum())
        if people == size:
            return
        glimpse = glimpse_of(scope.rows)
        if scope.rows.id is None and (people < 3 or are_other_people(glimpse, name)):
            return
        found = Frequencies.of(codes, rows)
        example = scope.column(name).column.level(float(found.codes[found.rows.argmax()]))
        if condition := _one_row_each(glimpse, name, [x.name for x in described if x.name]):
            mend = f'To keep one row for each, use --where, as in --where "{condition}".'
        else:
            mend = (
                "To keep one row for each, use --where; or make a dataset d, and analyse "
                f"d.to_pandas().drop_duplicates({name!r}), which has each one's first row."
            )
        if may_cluster:
            mend += f" To keep every row, use regress with --cluster {quoted(name)}."
        yield Note(
            f"{counted(size, 'row')} have only {counted(people, 'different value')} of "
            f"{quoted(name)}, so some people have several rows, unless two share a value. See "
            f"those with {quoted(example)}. {effect} {mend}",
            is_alert,
        )


def _lie_within(cluster: Expression, name: str, glimpse: Scope) -> bool:
    """Whether, in the first rows, all of each person's rows are in one cluster."""
    if not {name, *cluster.columns} <= set(glimpse.names):
        return False
    columns = [glimpse.column(name).codes, glimpse.value(cluster).codes]
    pairs = np.column_stack(first_rows(glimpse, columns, passing(glimpse)))
    people = np.unique(pairs[np.isfinite(pairs).all(axis=1)], axis=0)[:, 0]
    return len(np.unique(people)) == len(people)


def _one_row_each(glimpse: Scope, name: str, wanted: Sequence[str]) -> str:
    """A condition such as "visit = 1" that keeps most people once, if the first rows show one.

    The row that holds any `wanted` column comes first.
    """
    ids = first_rows(glimpse, [glimpse.column(name).codes], passing(glimpse))[0]
    people = len(np.unique(ids))
    others = [other for other in glimpse.names[:_MOST_COLUMNS] if other != name]

    def given_once(columns: Sequence[str]) -> str:
        # REDCap names the first visit by its arm, and fills in some columns only there.
        for other in columns:
            kept = beside(glimpse, name, other)[0]
            if len(np.unique(kept)) == len(kept) >= 0.9 * people:
                return f"{as_typed(other)} is not missing"
        return ""

    if condition := given_once([other for other in wanted if other in glimpse.names]):
        return condition
    for other in sorted(others, key=lambda other: not words.mentions(_OCCASION, other)):
        column = glimpse.column(other).column
        ids, codes = beside(glimpse, name, other)
        occasions = np.unique(codes)
        if len(occasions) < 2:
            continue
        # Of many times, only the first can be one that everyone has.
        for code in occasions if len(occasions) <= _MOST_OCCASIONS else occasions[:1]:
            kept, level = ids[codes == code], column.level(code)
            if len(np.unique(kept)) == len(kept) >= 0.9 * people and not {"'", '"'} & set(level):
                value = level if column.kind is Kind.NUMBER else f"'{level}'"
                return f"{as_typed(other)} = {value}"
    return given_once(others)
