"""Which columns and expressions an analysis's options name."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from .._errors import TableError, every, listed, quoted
from ..data import vocabulary as words
from ..reading.listed import items
from ..reading.request import Layout, Request
from .columns.numbers import Role
from .expressions.parser import parse_term
from .expressions.syntax import Expression
from .steps import Steps, read_steps

Terms = tuple[Expression, ...]
EXPOSURE, OUTCOME = "exposure", "outcome"
_SEVERAL = (
    "exposure",
    "outcome",
    "by",
    "count",
    "adjust_for",
    "interaction",
    "categorical",
    "linear",
    "columns",
    "numeric",
)
_SINGLE = ("matched", "pair", "size", "time", "entry", "exit", "birth", "onset")


@dataclass(frozen=True)
class Plan:
    steps: Steps
    splits: Mapping[str, tuple[float, ...]]
    exposures: Terms
    outcomes: Terms
    strata: Terms
    counts: Terms
    adjust_for: Terms
    modifiers: Terms
    categorical: Terms
    linear: Terms
    described: Terms
    numeric: Terms
    matched: Expression | None
    pair: Expression | None
    size: Expression | None
    time: Expression | None
    entry: Expression | None
    exit: Expression | None
    birth: Expression | None
    onset: Expression | None
    adjusting_option: str = "by"  # As advice names it.

    @property
    def terms(self) -> Terms:
        """Those that give each row a level."""
        return (*self.strata, *self.exposures, *self.modifiers, *self.covariates, *self.outcomes)

    @property
    def covariates(self) -> Terms:
        """Those to adjust for, less any that is in the model for its interaction."""
        return tuple(x for x in self.adjust_for if x.text not in (y.text for y in self.modifiers))

    @property
    def tallied(self) -> Terms:
        """Those that hold numbers of people."""
        return (*self.counts, *filter(None, [self.size]))

    @property
    def timed(self) -> Terms:
        return tuple(filter(None, (self.time, self.entry, self.exit, self.birth)))

    @property
    def expressions(self) -> Terms:
        return (
            *self.terms,
            *self.tallied,
            *self.timed,
            *self.described,
            *filter(None, (self.pair, self.matched, self.onset, self.steps.where)),
        )

    @property
    def columns(self) -> list[str]:
        """Every column that is named, less the scales that a split makes."""
        names = [x for own in self.expressions for x in own.columns if x not in self.splits]
        return list(dict.fromkeys([*names, *(x for own in self.timed for x in own.columns)]))

    def roles(self) -> dict[str, Role]:
        events = self.outcomes if self.timed else ()
        roles: dict[str, Role] = {x.name: "count" for x in (*self.tallied, *events) if x.name}
        return roles | dict.fromkeys(self.time.columns if self.time else (), "time")


def read_plan(request: Request, columns: Sequence[str]) -> Plan:
    """The options as expressions. One error tells of every name that is wrong."""
    splits = request.split or {}
    names = [*(x for x in columns if words.plain(x) not in splits), *splits]

    def terms(option: str) -> Terms:
        known = columns if option in _SINGLE else names
        given = getattr(request, option)
        if option in _SEVERAL:
            texts = items(given, lambda text: words.plain(text) in map(words.plain, known))
        else:
            texts = () if given is None else (given,)
        return tuple(every(partial(parse_term, text, known) for text in texts))

    def term(option: str) -> Expression | None:
        return next(iter(terms(option)), None)

    readers: list[Callable[[], Any]] = [partial(terms, option) for option in _SEVERAL]
    readers += [partial(term, option) for option in _SINGLE]
    readers.append(partial(read_steps, request, names))
    *named, given_steps = every(readers)
    plan = Plan(given_steps, splits, *named)
    spared = (*plan.tallied, *plan.timed, *filter(None, [plan.pair, plan.matched]))
    _check(plan, [x.text for x in (*plan.terms, *spared) if x not in (plan.entry, plan.birth)])
    if request.layout in (Layout.RATES, Layout.TIMES) or request.is_model:
        _check_person_time(plan)
    steps = replace(plan.steps, spared=frozenset(x for own in spared for x in own.columns))
    return replace(plan, steps=steps, adjusting_option="adjust_for" if request.is_model else "by")


def _check(plan: Plan, named: list[str]) -> None:
    if len(set(named)) < len(named):
        raise TableError(
            f"One column is named twice among {listed(named)}. Name a different one for each."
        )
    if plan.size is not None and len(plan.counts) != 1:
        raise TableError("The size option needs one column of events. Name it with count.")


def _check_person_time(plan: Plan) -> None:
    if plan.time and (plan.entry or plan.exit):
        raise TableError("Give the time option, or entry and exit, and not both.")
    if plan.time and plan.splits.keys() - {"followup"}:
        raise TableError(
            "To split by age or year, name when each person came and left with entry and exit, in "
            "place of time."
        )
    if plan.birth and "age" not in plan.splits:
        raise TableError("The birth option is for splitting by age. Add such as --split age=50,60.")


def lacking_options(plan: Plan, request: Request) -> list[str]:
    """The options that the analysis cannot do without, and that were not given."""
    layout, given = request.layout, {EXPOSURE: plan.exposures, OUTCOME: plan.outcomes}
    for role, terms in given.items():
        if len(terms) > 1:
            mend = "put the others in adjust_for" if request.is_model else "use compare"
            raise TableError(
                f"The {role} option names {listed(x.text for x in terms)}. Name one, or {mend}."
            )
    if layout in (Layout.ONSETS, Layout.COLUMNS):
        return ["onset"] if layout is Layout.ONSETS and plan.onset is None else []
    is_timed = layout in (Layout.RATES, Layout.TIMES)
    wanted = [OUTCOME] if layout.dimensions == 1 or is_timed else [EXPOSURE, OUTCOME]
    lacking = [role for role in wanted if not given[role]]
    if is_timed:
        return lacking + _lacking_times(plan)
    if request.is_model:
        lacking = [role for role in lacking if role == EXPOSURE or len(plan.tallied) < 2]
        return lacking + (_lacking_times(plan) if plan.timed or plan.splits else [])
    if len(plan.tallied) > 1:  # Counts side by side stand for one variable, and four for both.
        if not lacking:
            raise TableError(
                f"The columns {listed(x.text for x in plan.tallied)} stand side by side, so they "
                "are the outcome. Leave out the outcome option, or name one column of counts."
            )
        lacking = lacking[: -2 if len(plan.counts) == 4 else -1]
    needs_strata = layout is Layout.STRATA and not plan.strata and not are_rows_strata(plan, layout)
    return [*lacking, "by"] if needs_strata else lacking


def are_rows_strata(plan: Plan, layout: Layout) -> bool:
    return layout is Layout.STRATA and len(plan.counts) == 4 and not plan.terms


def _lacking_times(plan: Plan) -> list[str]:
    if plan.time:
        return []
    if not (plan.entry or plan.exit or plan.splits):
        return ["time"]
    needed = ["entry", "exit", *(["birth"] if "age" in plan.splits else [])]
    return [option for option in needed if getattr(plan, option) is None]


def check_cuts(plan: Plan, terms: Sequence[Expression]) -> None:
    for name in plan.steps.cuts.keys() - {term.text for term in terms}:
        raise TableError(
            f"The column {quoted(name)} is cut, but is no variable of the table. Name it with "
            f"exposure, outcome or {plan.adjusting_option}, or leave out its cut."
        )
    for name in plan.steps.cuts.keys() & plan.splits.keys():
        raise TableError(f"{quoted(name)} is both cut and split. Keep one.")
