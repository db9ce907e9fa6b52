"""The numbers of an r×c table."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ..._errors import TableError, listed
from ...data.counts import Counts
from ...reading.orientation import no_such_level, position
from ...reading.orientation.doubts import sounds_like_groups
from ...stats import frequencies
from ...stats.basics import Floats
from ..common import designs, levels, multiplicity
from ..common.measures import Finding, Measure
from ..common.study import finding_record
from ..twobytwo import measures as single
from ..twobytwo.measures import ODDS_RATIO, RISK_RATIO
from . import by_level, odds
from .by_level import CrosstabOptions
from .measures import CRAMERS_V, GAMMA, TESTS, TestData


class CrosstabStudy(designs.DesignedStudy[CrosstabOptions]):
    tests = TESTS

    @cached_property
    def expected(self) -> Floats:
        return frequencies.expected_if_independent(self.observed)

    @cached_property
    def residuals(self) -> Floats:
        return frequencies.residuals(self.observed, self.expected)

    @cached_property
    def pairs(self) -> dict[str, Counts]:
        """For a 2×k table, each level above the reference, by label."""
        table = self.by_level
        return {} if table is None else levels.against(table, self.reference(table))

    @property
    def design(self) -> str:
        return designs.design_of(self.by_level or self.table, self.options)

    @cached_property
    def observed(self) -> Floats:
        return np.array(self.counts, dtype=float)

    @cached_property
    def two_columns(self) -> Counts | None:
        return by_level.as_two_columns(self.table, self.options.event)

    @property
    def by_level(self) -> Counts | None:
        """Ratios need an outcome of two levels, and a named exposure is never taken for it."""
        table = self.two_columns
        return None if table is None or table.axes[0].is_outcome else table

    @cached_property
    def has_two_groups(self) -> bool:
        """Whether the variable of two levels is a treatment or an exposure, and so no outcome."""
        table = self.two_columns
        if table is None or table.axes[1].is_outcome or self.options.event is not None:
            return False
        return table.axes[0].is_outcome or sounds_like_groups(table.axes[1])

    @property
    def compared(self) -> Counts | None:
        """The levels by their outcome, if the report compares them."""
        return None if self.has_two_groups else self.by_level

    @property
    def ratio(self) -> Measure:
        """The lead measure, where levels are compared."""
        return self.choose_ratio(RISK_RATIO, ODDS_RATIO)

    @cached_property
    def comparison_tests(self) -> list[multiplicity.CorrectedTest]:
        """Each level's test against the reference, if p is to be corrected."""
        options = self.options
        if not options.adjust:
            return []
        name = "fisher" if options.method == "exact" else "pearson"
        results = [
            single.TESTS[name].result(name, x.counts, options.sides) for x in self.pairs.values()
        ]
        return multiplicity.corrected(list(self.pairs), results, options.adjust)

    @property
    def has_order(self) -> bool:
        table = self.two_columns
        return table is not None and (table.axes[0].is_ordered or bool(self.options.scores))

    def reference(self, table: Counts) -> int:
        return levels.reference(table, self.options.reference)

    def check(self) -> None:
        super().check()
        options, table = self.options, self.two_columns
        if min(frequencies.without_empty_lines(self.observed).shape) < 2:
            raise TableError(
                "Only one row or one column has any counts, so there is nothing to compare. For "
                "one list of counts, use goodness_of_fit."
            )
        if options.adjust and self.compared is None:
            mend = "Leave it out" if table is None else "Name the event with the event option"
            raise TableError(
                "The adjust option corrects each level's comparison with the reference, and that "
                f"needs an outcome of two levels. {mend}."
            )
        if table is None:
            if options.scores or options.reference or options.event or options.sides != "two-sided":
                raise TableError(
                    "The event, reference, scores and alternative options need a table with two "
                    "rows or two columns. Leave them out."
                )
            return
        self.reference(table)
        levels.check_scores(options.scores, table.axes[0])

    def test_input(self) -> TestData:
        core, table = frequencies.without_empty_lines(self.observed), self.two_columns
        if table is None:
            return TestData(core, None, (), self.observed)
        return TestData(
            core,
            np.array(table.counts, dtype=float).T,
            self.options.scores or range(1, len(table.counts) + 1),
            np.array(table.counts, dtype=float),
        )

    def _tests(self, has_trend: bool) -> list[str]:
        table, is_all = self.two_columns, self.options.method == "all"
        has_steps = table is not None and (
            len(table.counts) > 2 or self.options.sides != "two-sided"
        )
        names = ["pearson", "likelihood-ratio", "fisher"] if is_all else ["pearson", "fisher"]
        if has_trend and has_steps and self.has_order:
            names.append("trend")
        if is_all and self.is_ordinal:
            names.append("linear-by-linear")
        return names

    def tests_shown(self) -> Sequence[str]:
        table, options = self.two_columns, self.options
        is_asked = bool(options.scores) or options.sides != "two-sided" or options.method == "all"
        names = self._tests(table is not None and (is_asked or levels.shows_order(table.axes[0])))
        if "trend" in names and max(frequencies.without_empty_lines(self.observed).shape) > 2:
            names.insert(names.index("trend") + 1, "departure-from-trend")
        return names

    def tests_recorded(self) -> Sequence[str]:
        released = self._tests(has_trend=True)
        if self.options.method != "all":
            return released
        return list(dict.fromkeys([*released, *self.tests_shown()]))

    @property
    def is_ordinal(self) -> bool:
        return self.has_order or all(axis.is_ordered for axis in self.table.axes)

    @cached_property
    def strengths(self) -> list[Finding]:
        if self.options.method != "all":
            return []
        measures = [CRAMERS_V, GAMMA] if self.is_ordinal else [CRAMERS_V]
        return [measure.finding(self.observed, self.options) for measure in measures]

    @cached_property
    def ratios(self) -> list[Finding]:
        measures = [RISK_RATIO, ODDS_RATIO] if self.has_risks else [ODDS_RATIO]
        return [
            finding
            for measure in measures
            for level, pair in self.pairs.items()
            for finding in measure.findings(
                pair.counts, self.options, designs.label(measure, self.design), level
            )
        ]

    @property
    def ratios_shown(self) -> list[Finding]:
        return list(filter(self.is_shown, self.ratios))

    def table_of_odds(self) -> Counts:
        """The levels by their outcome, or a refusal that says how to get them."""
        if self.compared is not None:
            return self.compared
        if self.by_level is not None:
            raise TableError(
                f"Odds need an outcome, and {listed(self.by_level.axes[1].levels)} were read as "
                "groups. Name the event with the event option."
            )
        raise TableError("Odds need an outcome of two levels. Merge its levels into two first.")

    def counts_at(self, group: str | int) -> Any:
        """The events and others at one level, which is given by its label or its place."""
        table = self.table_of_odds()
        row = position(table.axes[0], str(group))
        if not isinstance(group, str) and group in range(len(table.counts)):
            if row not in (None, group):
                raise TableError(
                    f"{group} is both a place and another level's label. For the label, give it "
                    "as text."
                )
            row = group
        if row is None:
            raise no_such_level(str(group), table.axes[0])
        return table.counts[row]

    @cached_property
    def odds_shown(self) -> list[odds.LevelOdds]:
        """Each level's odds, which the report gives wherever it gives odds ratios."""
        is_wanted = self.options.method == "all" or self.ratio is ODDS_RATIO
        if self.compared is None or not is_wanted:
            return []
        return odds.find(self.compared, self.options)

    def find_more(self) -> Sequence[Finding]:
        return [*(x.odds for x in self.odds_shown), *(x.log_odds for x in self.odds_shown)]

    def more_recorded(self) -> Sequence[Finding]:
        return []  # They follow the corrected tests, in `records`.

    def find(self) -> Sequence[Finding]:
        return [*self.ratios, *self.strengths]

    def find_lead(self) -> Sequence[Finding]:
        return []  # The answer is a test.

    def is_shown(self, finding: Finding) -> bool:
        if finding.measure not in (RISK_RATIO, ODDS_RATIO):
            return True
        is_wanted = self.options.method == "all" or finding.measure is self.ratio
        return is_wanted and self.compared is not None

    def records(self) -> list[dict[str, Any]]:
        further = self.more_findings if self.options.method == "all" else []
        return [
            *super().records(),
            *multiplicity.records(self.comparison_tests, self.options.adjust),
            *map(finding_record, further),
        ]
