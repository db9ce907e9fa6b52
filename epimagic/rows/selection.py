"""From the rows that came in to those that are analysed, with a count of each step's losses."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import narwhals as nw

from .._errors import TableError, counted, listed, quoted
from ..data import vocabulary as words
from ..data.declarations import as_typed
from ..data.notes import Note
from ..data.traces import Exclusion
from .amounts import Amounts
from .columns.column import Column
from .expressions.values import Value
from .query import Group, any_of, joined
from .scope import Filter, Scope
from .tables import variables

_LACKING, _FAULTY = 1, 2
_MOST_ROWS_NAMED = 5
_TOO_MANY_MISSING = 1 / 5


class Tally(NamedTuple):
    levels: tuple[str, ...]
    rows: int
    sums: tuple[float, ...] = ()


class Reason(NamedTuple):
    """Why rows were left out: a verb for several rows and for one, and the rest of the clause."""

    plural: str
    singular: str
    rest: str
    heading: str  # The same in a table of exclusions.
    is_for_missing: bool = False


def at_another_level(name: str = "") -> Reason:
    level = f"another level of {quoted(name)}" if name else "another level"
    return Reason("are", "is", f"at {level}", f"At {level}")


def lacking_a_value(columns: Sequence[Column]) -> Reason:
    """Its heading may reach a paper, so that has the columns' labels."""
    names = " or ".join(dict.fromkeys(quoted(x.name) for x in columns))
    labels = " or ".join(dict.fromkeys(quoted(x.declared.label or x.name) for x in columns))
    return Reason("lack", "lacks", f"a value in {names}", f"No value in {labels}", True)


def count_rows(groups: Iterable[Tally | Group]) -> int:
    return sum(group.rows for group in groups)


class RowFilter:
    """The filters and amounts that every row passes through, as keys for the engine to group by.

    Where a scan is costly, rows that fail are grouped too, so that one scan accounts for them.
    """

    def __init__(self, scope: Scope, filters: Sequence[Filter], amounts: Amounts) -> None:
        self.scope, self.filters, self.amounts = scope, filters, amounts
        self._lacks = [value.codes.is_null() for value in amounts.needed]
        self.keys = [own.test.expr for own in filters]
        flags = ((self._lacks, _LACKING), ([x.test for x in amounts.faults], _FAULTY))
        states = [any_of(tests).cast(nw.Int8) * flag for tests, flag in flags if tests]
        self.has_state = bool(states)
        self.keys += [sum(states[1:], states[0])] if states else []

    def select(self, terms: Sequence[Value]) -> "Selection":
        keys = [*self.keys, *(variables.key_of(term, self.scope.notes) for term in terms)]
        query, sums, split = self.scope.query, self.amounts.sums, len(self.filters)
        if query.can_scan_twice and 0 < split < len(keys):
            return Selection(self, terms, query.groups_passing(keys[:split], keys[split:], sums))
        return Selection(self, terms, query.groups(keys, sums))

    def kept(self, terms: Sequence[Value]) -> nw.Expr | None:
        """The test of a row that is analysed, or None if all are."""
        tests = [own.test.expr for own in self.filters] + [~x for x in self._lacks]
        tests += [~variables.key_of(term, []).is_null() for term in terms]
        return joined("and", tests) if tests else None

    def fault(self, terms: Sequence[Value]) -> TableError:
        """The error for the first rows that are analysed and have a fault."""
        kept, unit = self.kept(terms), self.scope.source.unit
        for test, shown, explain in self.amounts.faults:
            where = test if kept is None else test & kept
            numbers, rows = self.scope.query.find(shown, where, _MOST_ROWS_NAMED + 1)
            if rows:
                places = [f" in {unit} {n}" if n else " in a row" for n in numbers]
                message = explain(places[:_MOST_ROWS_NAMED], rows[:_MOST_ROWS_NAMED])
                more = " There are more such rows." if rows[_MOST_ROWS_NAMED:] else ""
                return TableError(message + more)
        return TableError("The rows changed while they were being counted. Run it again.")


class Selection:
    """The rows that pass the filter and have a level in every term."""

    def __init__(self, row_filter: RowFilter, terms: Sequence[Value], groups: list[Group]) -> None:
        self.row_filter, self.terms = row_filter, terms
        self.scope, self.amounts = row_filter.scope, row_filter.amounts
        self.steps: list[str] = []
        self.reasons: list[str] = []  # Of the same steps, without their numbers.
        self.undecided: list[str] = []  # On the rows that a condition could not judge.
        self.came_in = self.analysed = count_rows(groups)
        self.flow = [Exclusion("Rows read", 0, self.came_in)]  # With a step for every filter.
        self.scope.selections.append(self)
        self._unknown, self._wanting = 0, list[Value]()
        first = len(row_filter.keys)
        self.variables = [
            variables.variable_of(term, _codes_of(term, n, groups))
            for n, term in enumerate(terms, first)
        ]
        for n, own in enumerate(row_filter.filters):
            groups = self._meeting(own, n, groups)
        self.met, self.filtering = self.analysed, list(self.steps)
        self.tallies = []
        for codes, rows, sums in groups:
            state = codes[first - 1] if row_filter.has_state else 0
            if state == _FAULTY and None not in codes[first:]:
                raise row_filter.fault(terms)
            if not state and None not in codes[first:]:
                levels = (
                    x.by_code[code] for x, code in zip(self.variables, codes[first:], strict=True)
                )
                self.tallies.append(Tally(tuple(levels), rows, sums))
        lacking = [x for n, x in enumerate(terms, first) if any(g.codes[n] is None for g in groups)]
        lacking = [source for term in lacking for source in _with_gaps([term])]
        if row_filter.has_state and any(group.codes[first - 1] & _LACKING for group in groups):
            lacking += _with_gaps(self.amounts.needed)
        self._wanting += lacking
        self._unknown += self.analysed - count_rows(self.tallies)
        self.keep(count_rows(self.tallies), lacking_a_value([x.column for x in lacking]))

    def _meeting(self, own: Filter, at: int, groups: list[Group]) -> list[Group]:
        kept = [group for group in groups if group.codes[at]]
        if groups and not kept:
            held = " ".join(value.described() for value in own.test.sources)
            raise TableError(f"No row meets the condition {quoted(own.text)}. {held}".strip())
        reason, detail = Reason("do", "does", f"not meet {quoted(own.text)}", own.reason), ""
        if unknown := count_rows(group for group in groups if group.codes[at] is None):
            detail = f" ({unknown:,} for want of a value)"
            self.undecided.append(
                f"Of the rows left out under {quoted(own.reason)}, {unknown:,} had no value to "
                "judge by. To count those apart, put a condition with “is not missing” first."
            )
            # Whoever selects by a flag of Y or blank means to leave out the blanks.
            if not _is_flag(own.test):
                self._unknown += unknown
                self._wanting += _with_gaps([own.test])
        if count_rows(kept) == self.analysed:
            self.flow.append(Exclusion(own.reason, 0, self.analysed))
        self.keep(count_rows(kept), reason, detail)
        return kept

    def keep(self, rows: int, reason: Reason, detail: str = "") -> None:
        """One more step, which leaves so many rows."""
        if (lost := self.analysed - rows) > 0:
            verb, were = (reason.singular, "was") if lost == 1 else (reason.plural, "were")
            cause = f"{lost:,} of {self.analysed:,} rows {verb} {reason.rest}{detail}"
            self.steps.append(f"{cause} and {were} left out.")
            self.reasons.append(f"{reason.plural} {reason.rest}")
            self.flow.append(Exclusion(reason.heading, lost, rows, reason.is_for_missing))
        self.analysed = rows

    def check_any(self) -> None:
        if not self.came_in:
            raise TableError("There are no rows under the header. Check the data.")
        if not self.tallies:
            names = [x.column.name for x in (*self.terms, *self.amounts.needed)]
            raise TableError(
                f"No row has a value in all of {listed(names)}. Check the column names."
            )

    def account(self) -> Iterator[Note]:
        """How many rows came in, how many each step left out, and how many remain."""
        stages = self.scope.rows.stages
        if self.steps:
            verb = "was" if self.analysed == 1 else "were"
            end = f"{counted(self.analysed, 'row')} {verb} analysed."
            yield Note(" ".join([*self.steps, *on_missing_values(self.scope), end]))
        elif any(steps.where or steps.missing or steps.cuts for steps in stages):
            yield Note(f"All {self.analysed:,} rows were analysed.")
        yield from self.on_losses()

    @property
    def has_lost_many(self) -> bool:
        eligible = self._unknown + count_rows(self.tallies)
        return self._unknown > _TOO_MANY_MISSING * eligible

    def on_losses(self) -> Iterator[Note]:
        """An alert if many rows were lost to missing values."""
        if not self.has_lost_many:
            return
        wanting = {value.column.name: value for value in self._wanting}
        eligible = self._unknown + count_rows(self.tallies)
        said = (
            f"{self._unknown:,} of {eligible:,} rows ({self._unknown / eligible:.0%}) were left "
            f"out for a missing value in {' or '.join(map(quoted, wanting))}. If they differ from "
            "the others, the result is biased."
        )
        # A code for "not known" is no blank, and must not be filled in as a no.
        blank = [x for x, own in wanting.items() if own.is_yes_no and not own.column.missing_codes]
        if fills := [f"fill({as_typed(x)}, 0)" for x in blank]:
            said += f" If a blank means no, write {' and '.join(fills)} in place of the name."
        yield Note(said, alert=True)


def _codes_of(term: Value, at: int, groups: list[Group]) -> set[float]:
    """The codes that a term has. The first rows tell of any that only dropped rows have."""
    found = {group.codes[at] for group in groups} - {None}
    return found | set(term.seen) if term.query.can_scan_twice and not term.column.edges else found


def _is_flag(test: Value) -> bool:
    """Whether a condition is on one column, which holds a yes or nothing."""
    if len(test.sources) != 1 or len((flag := test.sources[0]).first_seen) != 1:
        return False
    return words.means(words.YES, flag.column.level(flag.first_seen[0]))


def _with_gaps(values: Sequence[Value]) -> list[Value]:
    """The columns behind these values that are seen to be missing somewhere; failing that, all."""
    causes = [(value, source) for value in values for source in _causes_of_gaps(value)]
    sources = [source for _, source in causes]
    if len(sources) < 2:
        return sources or list(values)
    # A definition may fill the gaps of its source, as the time of a survivor does.
    return [
        source
        for value, source in causes
        if True in source.query.distinct(source.codes.is_null() & value.codes.is_null())
    ] or sources


def _causes_of_gaps(value: Value) -> Sequence[Value]:
    """Its sources; or itself, if it is missing where they are not, as if(…, 1, missing) may be."""
    if not value.gaps or not value.column.is_declarable:
        return value.sources
    is_own_gap = value.codes.is_null() & ~any_of([x.codes.is_null() for x in value.gaps])
    return [value] if True in value.query.distinct(is_own_gap) else value.gaps


def on_missing_values(scope: Scope) -> Iterator[str]:
    """Sentences on the words and codes that counted as missing."""
    columns = [value.column for value in scope.typed.values()]
    written = {word for column in columns for word in column.missing_words}
    if written := {word for word in written if words.plain(word) not in ("", "nan", "<na>", "nat")}:
        yield f"{listed(sorted(written))} counted as missing."
    for column in columns:
        if column.missing_codes:
            yield f"In {quoted(column.name)}, {listed(column.missing_codes)} counted as missing."
