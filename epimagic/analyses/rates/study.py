"""The options and measures of rates, and the numbers of two groups."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar, Literal, Self

from ..._errors import TableError, listed, quoted
from ...data.counts import Counts
from ...reading.orientation import no_such_level, position
from ...reading.request import PerLevel, Request, Role
from ...stats import person_time, poisson, proportion, rate_tables, support
from ...stats.basics import Interval
from ..common.declaring import Option, choice
from ..common.measures import Finding, Measure, Method, Scale, Test
from ..common.options import (
    FollowedDesign,
    Label,
    Labels,
    Numbers,
    Ordered,
    Sided,
    Timed,
    TwoGroups,
)
from ..common.parsers import numbers, text, whole
from ..common.row_options import several_columns
from ..common.study import Study
from ..likelihood_curves import supported_range

RateMethod = Literal[
    "wald", "score", "exact", "all", "mid-p", "byar", "mantel-haenszel", "stratified-score"
]


class RatesOptions(TwoGroups, Ordered, Timed, Sided):
    method: Option[RateMethod, str | None] = choice(
        None, RateMethod, "kind of interval", editable=True
    )
    design: Option[FollowedDesign, str | None] = choice(
        None, FollowedDesign, "how the data were gathered"
    )
    per: Option[int, int | None] = Option(
        None, whole(1, 10**12), "show rates per this much person-time"
    )
    by: Option[Labels, str | None] = several_columns(
        Role.STRATUM, "column of the strata, or several", for_rows=False
    )
    reference: Option[Label, str | None] = Option(
        None, text, "several groups: the one to compare the others with"
    )
    scores: Option[Numbers, tuple[float, ...] | None] = Option(
        None, numbers, "several groups: scores for the trend, such as 0,1,4; else 1 to k"
    )

    def steer(self, request: Request) -> Request:
        return replace(
            super().steer(request),
            design=self.design,
            reference=self.reference,
            per_level=PerLevel(scores=self.scores),
        )

    def fitted_to(self, table: Counts) -> Self:
        declared = table.axes[0].reference
        is_used = declared and len(table.axes) == 2
        return self.changed(reference=declared) if is_used else self


def _from_odds(label: str, compute: Callable[[int, int, float], Interval]) -> Method:
    return Method(label, partial(person_time.ratio, odds_interval=compute))


RATIO = Measure(
    "rate_ratio",
    "Rate ratio",
    Scale.RATIO,
    {
        "exact": _from_odds("exact", proportion.odds_exact),
        "mid-p": _from_odds("mid-p", proportion.odds_mid_p),
        "wald": _from_odds("Wald", proportion.odds_wald),
        "score": _from_odds("score", proportion.odds_wilson),
    },
    {"mantel-haenszel": "wald"},  # In one stratum, they are the same.
)
DIFFERENCE = Measure(
    "rate_difference",
    "Rate difference",
    Scale.DIFFERENCE,
    {"wald": Method("Wald", person_time.difference_wald)},
)


def of_count(
    compute: Callable[[float, float, float], Interval],
) -> Callable[[Any, float], Interval]:
    return lambda pair, level: compute(pair[0], pair[1], level)


RATE = Measure(
    "rate",
    "Rate",
    Scale.RATE,
    {
        "exact": Method("exact (Poisson)", of_count(poisson.exact)),
        "byar": Method("Byar", of_count(poisson.byar)),
        "score": Method("score", of_count(poisson.score)),
        "wald": Method("Wald, log scale", of_count(poisson.wald)),
    },
)
SUPPORTED_RANGE = supported_range(Scale.RATE, support.poisson_range)


def check_person_time(groups: Counts) -> None:
    for level, (_, time) in zip(groups.axes[0].levels, groups.counts, strict=True):
        if not time:
            raise TableError(
                f"{quoted(level)} has no person-time, and so no rate. Give a number above 0."
            )


class RatesStudy(Study[RatesOptions]):
    """Two groups. Other shapes of table override what differs."""

    tests: ClassVar[Mapping[str, Test]] = {
        "exact": Test("Exact (conditional binomial)", person_time.exact_test),
        "mid-p": Test("Mid-p", partial(person_time.exact_test, mid=True)),
        "mantel-haenszel": Test(
            "Mantel-Haenszel", lambda table, sides: rate_tables.mantel_haenszel([table], sides)
        ),
    }

    @property
    def groups(self) -> Counts:
        """A row for each group, over all strata."""
        return self.table

    @property
    def contrasts(self) -> tuple[Measure, Measure]:
        return DIFFERENCE, RATIO

    @property
    def pairs(self) -> Mapping[str, Counts]:
        return {}

    @property
    def has_few_events(self) -> bool:
        return bool(min(events for events, _ in self.groups.counts) < 5)

    def find_lead(self) -> Sequence[Finding]:
        return [RATIO.finding(self.counts, self.options)]

    def trusted(self, finding: Finding) -> Finding:
        """The finding itself, or its exact interval where Wald's is doubtful."""
        if (
            self.has_few_events
            and finding.is_wald
            and finding.measure is RATIO
            and not finding.group
        ):
            return finding.by("exact", self.counts, self.options)
        return finding

    def row(self, group: str | int | None) -> Any:
        axis, rows = self.groups.axes[0], self.groups.counts
        if group is None and len(rows) > 1:
            raise TableError(f"Name the group, one of {listed(axis.levels)}.")
        if group is None:
            return rows[0]
        at = position(axis, str(group))
        if not isinstance(group, str) and group in range(len(rows)):
            if at not in (None, group):
                raise TableError(
                    f"{group} is both a row number and another row's label. For the label, give "
                    "it as text."
                )
            at = group
        if at is None and len(rows) == 2:
            at = {"exposed": 0, "unexposed": 1}.get(str(group).lower())
        if at is None:
            raise no_such_level(str(group), axis)
        return rows[at]

    def check(self) -> None:
        """No events at all is ordinary input."""
        check_person_time(self.groups)
        if self.options.reference is not None or self.options.scores is not None:
            raise TableError(
                "The reference and scores options need three groups or more. Of two, name the "
                "reference with unexposed."
            )

    def usual_tests(self) -> Sequence[str]:
        return list(self.tests)[:2]

    def find(self) -> Sequence[Finding]:
        difference = DIFFERENCE.finding(self.counts, self.options)
        return [difference, *RATIO.findings(self.counts, self.options)]

    def find_more(self) -> Sequence[Finding]:
        """Each group's rate, if the method is one that only a rate has."""
        if self.options.method != "byar" or len(self.groups.counts) != 2:
            return []
        named = zip(self.groups.counts, self.groups.axes[0].levels, strict=True)
        return [RATE.finding(row, self.options, group=level) for row, level in named]
