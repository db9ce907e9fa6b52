"""Two rows a pair become a table of pairs."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

from ..._errors import TableError, counted, every, quoted
from ...data import vocabulary as words
from ...data.counts import Axis, Counts, frozen
from ...data.notes import Note
from ...reading.request import Request
from .. import checks
from ..amounts import Amounts
from ..plan import Plan, check_cuts
from ..scope import Scope, glimpse_of
from ..selection import Reason, RowFilter, Selection, at_another_level
from ..steps import Rows
from . import sides, variables
from .axes import Placement
from .variables import CodedVariable

_MOST_COLUMNS_SEARCHED = 100


def table_of(scope: Scope, plan: Plan, request: Request) -> Counts:
    if len(plan.exposures) != 1 or len(plan.outcomes) != 1 or plan.tallied or plan.pair is None:
        raise TableError(
            "With the pair option, a row is one person. Name one exposure and one outcome, and "
            "no count."
        )
    check_cuts(plan, plan.terms)
    terms = [scope.value(term) for term in (*plan.terms, plan.pair)]
    selection = RowFilter(scope, scope.filters(), Amounts()).select(terms)
    selection.check_any()
    own = selection.variables[:2]
    found = [{tally.levels[i] for tally in selection.tallies} for i in (0, 1)]
    if request.order is not None:
        own = variables.in_order(own, found, request.order, is_shared=False)
    exposure, outcome = map(_before_first, own)
    placed = every(
        [
            partial(sides.by_exposure, exposure, found[0], request, may_be_one=True),
            partial(sides.by_event, outcome, found[1], request),
        ]
    )
    scope.placements |= {term.text: x for term, x in zip(plan.terms, placed, strict=True)}
    pairs = _whole_pairs(selection, placed, plan.pair.text)
    member = _telling_apart(pairs, own)
    counts = [[0, 0], [0, 0]]
    for rows in pairs.values():
        first, second = sorted(rows, key=lambda row: row[member])
        counts[first[1 - member]][second[1 - member]] += 1
    members, result = placed[member].axis, placed[1 - member].axis
    roles = [words.with_name(members.name, level) for level in members.levels]
    if member == 1:  # Pairs that always differ in their outcome were chosen for it.
        roles = ["cases", "controls"]
    names = (f"{result.name} ({role})".strip() for role in roles)
    axes = (
        Axis(result.levels, name, wording=_of_member(result, dict(members.wording).get(x, x)))
        for name, x in zip(names, members.levels, strict=True)
    )
    return Counts(frozen(counts), tuple(axes)).noted(
        *selection.account(),
        *(note for variable in own for note in variable.notes),
        *(note for where in placed for note in where.notes),
        *checks.on_columns_used([selection], plan, request),
    )


def _of_member(result: Axis, member: str) -> tuple[tuple[str, str], ...]:
    return tuple((level, f"{phrase} ({member})") for level, phrase in result.wording)


def _before_first(variable: CodedVariable) -> CodedVariable:
    early = [level for level in variable.levels if words.mentions(words.BEFORE, level)]
    is_timed = len(early) == 1 and any(words.mentions(words.AFTER, x) for x in variable.levels)
    if is_timed and variable.event is None:
        return variable.led_by(early[0])
    return variable


def _whole_pairs(
    selection: Selection, placed: Sequence[Placement], column: str
) -> dict[str, list[tuple[int, ...]]]:
    """For each pair, the side of the exposure and of the outcome in each of its two rows."""
    sets: dict[str, list[tuple[int, ...]]] = defaultdict(list)
    for (*levels, name), rows, _ in selection.tallies:
        if all(level in where.places for level, where in zip(levels, placed, strict=True)):
            row = tuple(where.places[level] for level, where in zip(levels, placed, strict=True))
            sets[name] += [row] * min(rows, 3)
    for name, members in sets.items():
        if len(members) > 2:
            raise TableError(
                f"More than two rows have {quoted(f'{column} = {name}')}. Correct them; or for "
                f"larger matched sets, use stratified with --by {column}."
            )
    pairs = {name: members for name, members in sets.items() if len(members) == 2}
    if not pairs:
        raise TableError(f"No two rows share a value of {quoted(column)}. Name the pairs' column.")
    selection.keep(sum(map(len, sets.values())), at_another_level())
    selection.keep(2 * len(pairs), Reason("lack", "lacks", "a partner", "No partner"))
    return pairs


def _telling_apart(pairs: dict[str, list[tuple[int, ...]]], own: Sequence[CodedVariable]) -> int:
    alike = [[name for name, (a, b) in pairs.items() if a[i] == b[i]] for i in (0, 1)]
    if all(alike):
        i = int(len(alike[1]) <= len(alike[0]))
        raise TableError(
            "One of exposure and outcome must differ within every pair, to tell its members "
            f"apart. {quoted(own[i].name or own[i].levels[0])} is the same in "
            f"{counted(len(alike[i]), 'pair')}, such as {quoted(alike[i][0])}. Correct those, or "
            "leave them out with where."
        )
    return int(not alike[1])


def on_unpaired_rows(rows: Rows, plan: Plan, table: Counts) -> Iterator[Note]:
    """Without the pair option each row is a whole pair, and these signs say that it is not."""
    if plan.tallied:
        return
    glimpse, twice = glimpse_of(rows), []
    for name in [x for x in glimpse.names if x not in plan.columns][:_MOST_COLUMNS_SEARCHED]:
        uses = glimpse.query.frequencies(glimpse.column(name).codes)
        twice += [name] if len(uses) > 2 and uses.count(2) >= 0.8 * len(uses) else []
    names = [words.plain(axis.name) for axis in table.axes]
    has_lone_case = "case" in names and not any(words.mentions(words.REFERENCE, x) for x in names)
    if twice or has_lone_case or any(map(_is_member, table.axes)):
        mend = f"add --pair {twice[0]}" if twice else "name the column of the pairs with --pair"
        yield Note(f"Each row was counted as a whole pair. If a row is one person, {mend}.", True)


def _is_member(axis: Axis) -> bool:
    """Whether a variable says which one of a pair a row is, and is no result."""
    levels = axis.levels
    return (
        words.plain(axis.name) in ("group", "arm", "time", "visit")
        or words.mentions(words.REFERENCE, levels[1])
        or any(words.means(words.BEFORE, level) for level in levels)
    )
