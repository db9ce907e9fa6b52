"""The numbers of a table of pairs."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import ClassVar, Literal

from ...data import vocabulary
from ...data.counts import Axis
from ...reading.request import Role
from ...stats import pairs, proportion
from ...stats.basics import Fourfold, Interval
from ..common import designs
from ..common.declaring import Option, choice
from ..common.measures import Finding, Measure, Method, Scale, Test
from ..common.options import Designed, Fourfolds, Label
from ..common.row_options import one_column
from ..common.values import Estimate

FEW_DISCORDANT = 10


def _discordant(label: str, compute: Callable[[int, int, float], Interval]) -> Method:
    return Method(label, lambda table, level: compute(table[0][1], table[1][0], level))


DIFFERENCE = Measure(
    "risk_difference",
    "Risk difference",
    Scale.DIFFERENCE,
    {
        "wald": Method("Wald, paired", pairs.difference_wald),
        "wald-corrected": Method("Wald, paired, widened by 1/n", pairs.difference_wald_corrected),
        "newcombe": Method("Newcombe, paired", pairs.difference_newcombe),
        "score": Method("score (Tango)", pairs.difference_score),
        "bonett-price": Method("Bonett-Price", pairs.difference_bonett_price),
    },
    {"tango": "score"},
    fallback="score",
)
RATIO = Measure(
    "risk_ratio",
    "Risk ratio",
    Scale.RATIO,
    {
        "wald": Method("Wald, paired", pairs.ratio_wald),
        "score": Method("score (Tang)", pairs.ratio_score),
        "bonett-price": Method("Bonett-Price", pairs.ratio_bonett_price),
    },
    {"tang": "score"},
    fallback="score",
)
ODDS_RATIO = Measure(
    "odds_ratio",
    "Matched odds ratio",
    Scale.RATIO,
    {
        "exact": _discordant("exact", proportion.odds_exact),
        "mid-p": _discordant("mid-p", proportion.odds_mid_p),
        "wald": _discordant("Wald", proportion.odds_wald),
        "score": _discordant("score (Wilson)", proportion.odds_wilson),
    },
)

# Where the controls are in the rows, the report turns the ratio over, as `odds_ratio` cannot.
OF_CASES = replace(ODDS_RATIO, name="odds_ratio_of_cases")


def _with_direction(ratios: Sequence[Finding], direction: str) -> list[Finding]:
    return [f._replace(label=f"{f.label}, {direction}", short_label=f.label) for f in ratios]


PairedMethod = Literal[
    "wald",
    "score",
    "exact",
    "all",
    "mid-p",
    "wald-corrected",
    "newcombe",
    "bonett-price",
    "tango",
    "tang",
]


class PairedOptions(Fourfolds, Designed):
    method: Option[PairedMethod, str | None] = choice(
        None, PairedMethod, "kind of interval", editable=True
    )
    pair: Option[Label, str | None] = one_column(
        Role.PAIR, "two rows a pair: column that names the pair"
    )


class PairedStudy(designs.DesignedStudy[PairedOptions]):
    tests: ClassVar = {
        "mcnemar": Test("McNemar", pairs.mcnemar),
        "mcnemar-corrected": Test("McNemar, corrected", partial(pairs.mcnemar, corrected=True)),
        "exact": Test("McNemar exact", pairs.exact_test),
        "mid-p": Test("McNemar mid-p", partial(pairs.exact_test, mid=True)),
    }

    @property
    def discordant(self) -> int:
        return int(self.counts[0][1] + self.counts[1][0])

    @cached_property
    def axis_of_cases(self) -> int | None:
        """0 if the labels put cases in the rows and controls in the columns; 1 for the reverse."""
        roles = list(map(_role, self.table.axes))
        return roles.index("cases") if set(roles) == {"cases", "controls"} else None

    @property
    def design(self) -> str:
        is_implied = self.axis_of_cases is not None
        return self.options.design or (designs.CASE_CONTROL if is_implied else "cohort")

    @property
    def are_controls_first(self) -> bool:
        return not self.has_risks and self.axis_of_cases == 1

    @property
    def cases_first(self) -> Fourfold:
        """The counts, with the cases in the rows if there are any."""
        return tuple(zip(*self.counts, strict=True)) if self.are_controls_first else self.counts

    def of_risks(self, measure: Measure, method: str | None) -> Estimate:
        """A comparison of the two sides' shares. Labels alone never take it away."""
        designs.require_risks(self.options.design or "")
        return self.estimate(measure, method)

    def difference_method(self, method: str | None) -> str | None:
        return method

    def finding(self, measure: Measure, method: str | None = None) -> Finding:
        return measure.finding(
            self.counts, self.options, method, designs.label(measure, self.design)
        )

    def find_lead(self) -> Sequence[Finding]:
        if self.are_controls_first:
            return [OF_CASES.finding(self.cases_first, self.options)]
        return [self.finding(self.choose_ratio(RATIO, ODDS_RATIO))]

    def trusted(self, finding: Finding) -> Finding:
        """The finding itself, or its score interval where Wald's is doubtful."""
        has_score = "score" in finding.measure.methods
        if not (finding.is_wald and has_score and self.discordant < FEW_DISCORDANT):
            return finding
        counts = self.cases_first if finding.measure is OF_CASES else self.counts
        return finding.by("score", counts, self.options)

    def find(self) -> Sequence[Finding]:
        measures = [DIFFERENCE, RATIO, ODDS_RATIO]
        if self.options.design == designs.CASE_CONTROL:
            measures = [ODDS_RATIO]
        found = []
        for measure in measures:
            own = measure.findings(self.counts, self.options, designs.label(measure, self.design))
            if measure is ODDS_RATIO and self.are_controls_first:
                own = _with_direction(own, "controls over cases")
            found += own
        return found

    def find_more(self) -> Sequence[Finding]:
        if not self.are_controls_first:
            return []
        return _with_direction(
            OF_CASES.findings(self.cases_first, self.options), "cases over controls"
        )

    def more_recorded(self) -> Sequence[Finding]:
        return self.more_findings if self.options.method == "all" else []

    def is_shown(self, finding: Finding) -> bool:
        return self.has_risks or finding.measure in (ODDS_RATIO, OF_CASES)

    def usual_tests(self) -> Sequence[str]:
        return (
            ["mcnemar", "exact", "mid-p"]
            if self.options.method == "mid-p"
            else ["mcnemar", "exact"]
        )


def _role(axis: Axis) -> str:
    """ "cases" or "controls", if the name of an axis or all its levels say so."""
    for texts in ([axis.name.rpartition("(")[2]], [axis.name], axis.levels):
        cases, controls = (
            all(vocabulary.mentions(meaning, text) for text in texts)
            for meaning in (vocabulary.CASES, vocabulary.CONTROL_WORD)
        )
        if cases != controls:
            return "cases" if cases else "controls"
    return ""
