"""Which columns and expressions an analysis's options name."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from .._errors import TableError, every, listed, quoted
from ..data import vocabulary as words
from ..data.frames import ModelFrame
from ..reading.listed import items
from ..reading.request import Request, Role
from .columns.numbers import Use
from .expressions.parser import parse_term
from .expressions.syntax import Expression
from .steps import Steps, read_steps

Terms = tuple[Expression, ...]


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
    subgroups: Terms
    categorical: Terms
    linear: Terms
    splines: Terms
    baselines: Terms  # The strata of a Cox model.
    described: Terms
    numeric: Terms
    matched: Expression | None
    cluster: Expression | None
    pair: Expression | None
    size: Expression | None
    time: Expression | None
    entry: Expression | None
    exit: Expression | None
    birth: Expression | None
    origin: Expression | None
    onset: Expression | None
    adjusting_option: Role  # As advice names it.
    candidates: tuple[str, ...] = ()  # Columns to try, where the user named none.

    @property
    def terms(self) -> Terms:
        """Those that give each row a level."""
        return (*self.strata, *self.exposures, *self.modifiers, *self.covariates, *self.outcomes)

    @property
    def covariates(self) -> Terms:
        """Those to adjust for, less any that has an interaction or is one of several exposures."""
        others = (*self.modifiers, *(self.exposures if self.exposures[1:] else ()))
        return tuple(x for x in self.adjust_for if x.text not in (y.text for y in others))

    @property
    def keys(self) -> Terms:
        """Those that only say which rows belong together."""
        return (*self.baselines, *filter(None, (self.pair, self.matched, self.cluster)))

    @property
    def tallied(self) -> Terms:
        """Those that hold numbers of people."""
        return (*self.counts, *filter(None, [self.size]))

    @property
    def timed(self) -> Terms:
        """An origin takes the place of a birth, as the point from which a scale is counted."""
        origin = None if self.is_from_zero else self.origin
        return tuple(filter(None, (self.time, self.entry, self.exit, self.birth or origin)))

    @property
    def is_from_zero(self) -> bool:
        """Whether entries and exits are taken as they stand."""
        return self.origin is not None and not self.origin.columns and self.origin.text == "0"

    @property
    def expressions(self) -> Terms:
        return (
            *self.terms,
            *self.tallied,
            *self.timed,
            *self.described,
            *self.subgroups,
            *self.keys,
            *filter(None, (self.onset, self.steps.where)),
        )

    @property
    def columns(self) -> list[str]:
        """Every column that is named, less the scales that a split makes."""
        names = [x for own in self.expressions for x in own.columns if x not in self.splits]
        return list(dict.fromkeys([*names, *(x for own in self.timed for x in own.columns)]))

    def uses(self) -> dict[str, Use]:
        events = self.outcomes if self.timed else ()
        uses: dict[str, Use] = {x.name: "count" for x in (*self.tallied, *events) if x.name}
        return uses | dict.fromkeys(self.time.columns if self.time else (), "time")


def read_plan(request: Request, columns: Sequence[str]) -> Plan:
    """The options as expressions. One error tells of every name that is wrong."""
    splits = request.rows.split or {}
    names = [*(x for x in columns if words.plain(x) not in splits), *splits]

    def parse_role(role: Role) -> Terms:
        # Follow-up is timed by the columns themselves, and not by a scale of the same name.
        known = (
            columns
            if role in (Role.TIME, Role.ENTRY, Role.EXIT, Role.BIRTH, Role.ORIGIN)
            else names
        )
        texts = items(request.columns[role], partial(_is_column, known))
        return tuple(every(partial(parse_term, text, known) for text in texts))

    roles = [role for role in Role if role in request.columns]
    readers: list[Callable[[], Any]] = [partial(parse_role, role) for role in roles]
    readers.append(partial(read_steps, request.rows, names))
    *parsed, steps = every(readers)
    named: dict[Role, Terms] = defaultdict(tuple, zip(roles, parsed, strict=True))

    def one(role: Role) -> Expression | None:
        return next(iter(named[role]), None)

    plan = Plan(
        steps,
        splits,
        exposures=named[Role.EXPOSURE],
        outcomes=named[Role.OUTCOME],
        strata=named[Role.STRATUM],
        counts=named[Role.COUNT],
        adjust_for=named[Role.COVARIATE],
        modifiers=named[Role.MODIFIER],
        subgroups=named[Role.SUBGROUP],
        categorical=named[Role.CATEGORICAL],
        linear=named[Role.LINEAR],
        splines=named[Role.SPLINE],
        baselines=named[Role.BASELINE],
        described=named[Role.DESCRIBED],
        numeric=named[Role.NUMERIC],
        matched=one(Role.MATCHED),
        cluster=one(Role.CLUSTER),
        pair=one(Role.PAIR),
        size=one(Role.SIZE),
        time=one(Role.TIME),
        entry=one(Role.ENTRY),
        exit=one(Role.EXIT),
        birth=one(Role.BIRTH),
        origin=one(Role.ORIGIN),
        onset=one(Role.ONSET),
        adjusting_option=Role.COVARIATE if request.takes is ModelFrame else Role.STRATUM,
    )
    spared = (*plan.tallied, *plan.timed, *filter(None, [plan.pair, plan.matched]))
    # A scale of the split hides any column of its name, which may still be the exit.
    hidden = plan.exit if plan.exit and plan.exit.name in splits else None
    may_repeat = (plan.entry, plan.birth, plan.origin, hidden)
    _check(plan, [x.text for x in (*plan.terms, *plan.baselines, *spared) if x not in may_repeat])
    _check(plan, [x.text for x in (*plan.outcomes, *plan.subgroups)])
    spared += (plan.cluster,) if plan.cluster else ()
    _check_person_time(plan)
    spared_names = frozenset(name for term in spared for name in term.columns)
    return replace(plan, steps=replace(steps, spared=spared_names))


def _is_column(columns: Sequence[str], text: str) -> bool:
    return words.plain(text) in map(words.plain, columns)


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
    if plan.time and plan.origin:
        raise TableError("The origin option needs entry and exit. Name those in place of time.")
    if plan.time and plan.splits.keys() - {"followup"}:
        raise TableError(
            "To split by age or year, name when each person came and left with entry and exit, in "
            "place of time."
        )
    if plan.birth and "age" not in plan.splits:
        raise TableError(
            "The birth option is for splitting by age. Add such as --split age=50,60; or for a "
            "Cox model on the scale of age, use --origin in place of --birth."
        )


def check_cuts(plan: Plan, terms: Sequence[Expression]) -> None:
    for name in plan.steps.cuts.keys() - {term.text for term in (*terms, *plan.baselines)}:
        raise TableError(
            f"The column {quoted(name)} is cut, but is no variable of the table. Name it with "
            f"exposure, outcome or {plan.adjusting_option}, or leave out its cut."
        )
    for name in plan.steps.cuts.keys() & plan.splits.keys():
        raise TableError(f"{quoted(name)} is both cut and split. Keep one.")
