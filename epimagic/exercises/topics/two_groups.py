"""Exercises that compare two groups: a 2×2 table, matched pairs, and two rates."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace

from ..._errors import quoted
from ...analyses.common import designs
from ...analyses.common.measures import Finding
from ...render import digits
from .. import meanings
from ..lines import slug
from ..meanings import Comparison
from ..questions import Calculation, Choice, Option
from ..slips import Slip
from .topic import Topic, calculation

GROUPS = ("exposed", "unexposed")
FORMULAS = {
    "risk_ratio": ("RR", "(a/(a + b))/(c/(c + d))"),
    "odds_ratio": ("OR", "a*d/(b*c)"),
    "risk_difference": ("RD", "a/(a + b) - c/(c + d)"),
    "rate_ratio": ("RR", "(a/T1)/(b/T0)"),
}
MCNEMAR = Option("McNemar's test", "That is for pairs. These people are not matched one to one.")
_T_TEST = Option("A t test", "That compares means of a measurement. These are counts.")
_NOT_RISKS = "That is a risk ratio. Cases and controls were chosen, so they give no risks."
_YATES = "That has a continuity correction. Work it out with none."
_LEAST_EXPECTED = 5


def cells_of(name: str, counts: Sequence[Sequence[float]]) -> dict[str, float]:
    """A table's cells, by the symbols in the measure's formula."""
    symbols = ("a", "T1", "b", "T0") if name == "rate_ratio" else ("a", "b", "c", "d")
    return dict(zip(symbols, (*counts[0], *counts[1]), strict=True))


class TwoGroups(Topic):
    """What all comparisons of two groups share: choices on what each measure means."""

    @property
    def design(self) -> str:
        return str(getattr(self.study, "design", "cohort"))

    @property
    def lead_name(self) -> str:
        return str(self.study.lead[0].measure.name) if self.study.lead else "odds_ratio"

    def words(self) -> Comparison:
        groups, outcomes = (list(map(quoted, x.spoken)) for x in self.shown.table.axes[-2:])
        if self.lead_name.startswith("rate"):
            return Comparison("events", *groups[:2])
        if self.design == designs.CASE_CONTROL:
            return Comparison(groups[0], "cases", "controls")
        return Comparison(outcomes[0], *groups[:2])

    def quantity(self, name: str) -> str:
        """What a measure compares: "odds" for the odds ratio."""
        word = name.split("_")[0]
        return designs.risk_word(self.design).lower() if word == "risk" else word

    def misreadings(self, ratio: Finding, figure: str) -> Iterator[Option]:
        """Wrong readings of a ratio that depend on the analysis."""
        names = {"risk_ratio": "odds_ratio", "odds_ratio": "risk_ratio"}
        other = self.finding(names.get(ratio.measure.name, ""))
        if other and meanings.differ(ratio.estimate.value, other.estimate.value):
            yield Option(
                self.words().times(self.quantity(other.measure.name), figure),
                f"That reads the {other.label.lower()}, which is another figure here.",
            )

    def choices(self, hidden: Collection[str]) -> Iterator[Choice]:
        words, figures = self.words(), self.shown.figures
        for name in ("risk_ratio", "odds_ratio", "rate_ratio", "hazard_ratio"):
            if (ratio := self.finding(name)) and ratio.estimate.value > 0:
                figure = self.figure(ratio, hidden)
                more = list(self.misreadings(ratio, figure))
                yield meanings.of_ratio(ratio, figure, words, self.quantity(name), more)
        for name in ("risk_difference", "rate_difference"):
            if (gap := self.finding(name)) and abs(gap.estimate.value) > 1e-12:
                yield meanings.of_difference(
                    gap, figures, name in hidden, words, self.quantity(name)
                )
        yield from super().choices(hidden)


class TwoByTwo(TwoGroups):
    def more_calculations(self) -> Iterator[Calculation | None]:
        cells, axes = cells_of("odds_ratio", self.study.counts), self.shown.table.axes
        names, formulas, groups = GROUPS, ("a/b", "c/d"), axes[0].spoken
        if self.design == designs.CASE_CONTROL:
            names, formulas, groups = ("cases", "controls"), ("a/c", "b/d"), ["cases", "controls"]
        for name, formula, group in zip(names, formulas, groups, strict=True):
            what = f"odds of {self.words().event} for {group}"
            yield calculation(f"odds.{name}", what, "odds", formula, cells)

    def slips(self, question: Calculation) -> Iterator[Slip]:
        (a, b), (c, d) = self.study.counts
        if question.name == "odds_ratio" and self.design == designs.CASE_CONTROL and a:
            yield _NOT_RISKS, [a / (a + b) / (c / (c + d))]
            yield (
                "That divides the shares who were exposed. Divide their odds.",
                [a / (a + c) / (b / (b + d))],
            )
        if question.name in ("odds.cases", "odds.controls"):
            (odds,) = question.answer
            yield "That is the share. Odds are the exposed over the unexposed.", [odds / (1 + odds)]
        if question.name == "pearson":
            yield _YATES, [self.study.test("yates").statistic]
        if question.name == "risk_ratio":
            yield "That divides the numbers of events. Find each group's risk first.", [a / c]

    def choices(self, hidden: Collection[str]) -> Iterator[Choice]:
        yield from super().choices(hidden)
        yield from (self._on_measure(), self._on_test())
        if (needed := self.finding("nnt")) and (gap := self.finding("risk_difference")):
            yield self._on_number_needed(needed, self.figure(needed, hidden), gap.estimate.value)

    def _on_measure(self) -> Choice:
        risk = designs.risk_word(self.design).lower()
        every, odds = (
            f"The {risk} difference, the {risk} ratio and the odds ratio",
            "The odds ratio alone",
        )
        options = [
            Option(
                every, f"People were not chosen by their outcome, so each group has a {risk}.", True
            ),
            Option(odds, "That holds where people were chosen by their outcome. These were not."),
        ]
        if self.design == designs.CASE_CONTROL:
            options = [
                Option(odds, "It stays the same however many controls are taken.", True),
                Option(
                    every, "The number of controls was chosen, and any risk would move with it."
                ),
            ]
        options.append(
            Option("The rate difference", "That needs person-time, which the table lacks.")
        )
        name = "trial" if self.design == "trial" else f"{self.design} study"
        return Choice("measure", f"This is a {name}. Which measures can its table give?", options)

    def _on_test(self) -> Choice:
        (a, b), (c, d) = self.study.counts
        least = min(a + b, c + d) * min(a + c, b + d) / (a + b + c + d)
        pearson, smallest = (
            "Pearson's chi-square test",
            f"The smallest expected count is {digits.worked(least)}",
        )
        if least >= _LEAST_EXPECTED:
            why = f"{smallest}, which is enough. Fisher's test would do too."
            return meanings.of_test(Option(pearson, why), MCNEMAR, _T_TEST)
        fisher = Option("Fisher's exact test", "It holds however small the counts are.")
        why = f"{smallest}. Below {_LEAST_EXPECTED}, its p is only rough."
        return meanings.of_test(fisher, Option(pearson, why), MCNEMAR)

    def _on_number_needed(self, needed: Finding, figure: str, gap: float) -> Choice:
        words, way = self.words(), "more" if gap > 0 else "fewer"
        among = f"among {figure} people in the group {words.first}"
        options = [
            Option(
                f"On average, {among}, one {way} has {words.event} than in {words.second}.",
                "It is 1 over the risk difference.",
                True,
            ),
            Option(
                f"On average, {among}, one has {words.event}.",
                "That reads 1 over one group's risk. This figure is about the difference.",
            ),
            Option(
                f"The risk is {figure} times as high in one group as in the other.",
                "That reads a ratio. This figure is a number of people.",
            ),
        ]
        events, others = self.study.counts[0]
        if not meanings.differ(abs(gap), events / (events + others)):  # The second is then true.
            del options[1]
        return Choice("nnt.meaning", meanings.ask_about(needed, figure), options)

    def usual(self, offered: Collection[str]) -> list[str]:
        lead = self.lead_name
        first = ["risk.exposed", "risk.unexposed", "risk_difference"]
        if lead == "odds_ratio":
            first = ["measure", "odds.cases", "odds.controls", "odds.exposed", "odds.unexposed"]
        return [*first, lead, f"{lead}.meaning", f"{lead}.interval.meaning"]


class Comparisons(Topic):
    def adapted(self, line: Calculation) -> Calculation:
        """Stored homework has its own name for a prevalence ratio such as that of "No rash"."""
        is_negated = line.equation.group not in self.shown.table.axes[0].levels
        if is_negated and line.step.key == "risk_ratio" and self.study.design == "cross-sectional":
            return replace(line, name=f"prevalence_ratio.{slug(line.equation.group)}")
        return line


class Pairs(TwoGroups):
    def adapted(self, line: Calculation) -> Calculation:
        if line.name == "mcnemar":  # Its name would answer the choice of test.
            return replace(line, prompt="Work out χ² for the pairs, with no continuity correction.")
        return line

    def words(self) -> Comparison:
        if not self.finding("risk_difference"):
            return Comparison("exposure", "cases", "their matched controls")
        rows, columns = self.shown.table.axes
        first, second = (rows.name, columns.name) if rows.name != columns.name else ("", "")
        return Comparison(
            quoted(rows.levels[0]),
            first or "the side in the rows",
            second or "the side in the columns",
        )

    def slips(self, question: Calculation) -> Iterator[Slip]:
        if question.name == "mcnemar":
            yield _YATES, [self.study.test("mcnemar-corrected").statistic]

    def choices(self, hidden: Collection[str]) -> Iterator[Choice]:
        yield from super().choices(hidden)
        why = "That is for separate groups. It takes no account of the pairing."
        yield meanings.of_test(
            Option("McNemar's test", "It compares the two kinds of discordant pair."),
            Option("Pearson's chi-square test, on the two sides' totals", why),
            Option(
                "Fisher's exact test, on this table",
                "That asks whether a pair's two sides agree, and not which is higher.",
            ),
        )

    def usual(self, offered: Collection[str]) -> list[str]:
        lead = self.lead_name
        return ["test", "risk_difference", lead, f"{lead}.meaning", "mcnemar"]


class Rates(TwoGroups):
    def more_calculations(self) -> Iterator[Calculation | None]:
        return _rates(self, GROUPS)

    def slips(self, question: Calculation) -> Iterator[Slip]:
        message = "That compares the numbers of events, and ignores person-time."
        events = [x for x, _ in self.study.counts]
        if question.name == "rate_ratio":
            yield message, [events[0] / events[1]]
        if question.name == "rate_difference":
            yield message, [events[0] - events[1]]

    def misreadings(self, ratio: Finding, figure: str) -> Iterator[Option]:
        (_, time), (_, other_time) = self.study.counts
        if meanings.differ(time, other_time):
            yield Option(
                self.words().times("number", figure),
                "The groups differ in person-time, so counts and rates compare differently.",
            )

    def usual(self, offered: Collection[str]) -> list[str]:
        return [
            "rate.exposed",
            "rate.unexposed",
            "rate_difference",
            "rate_ratio",
            "rate_ratio.meaning",
        ]


class RatesOfGroups(Topic):
    def more_calculations(self) -> Iterator[Calculation | None]:
        names = (slug(level) for level in self.shown.table.axes[0].levels)
        return _rates(self, names)

    def adapted(self, line: Calculation) -> Calculation:
        if line.name == "pearson":  # Of rates, it has no continuity correction to rule out.
            return replace(line, prompt=f"{line.step.title}: work out χ².")
        return line

    def usual(self, offered: Collection[str]) -> list[str]:
        rates = [name for name in offered if name.startswith("rate.")]
        return [*rates[:3], "pearson", "pearson.meaning"]


def _rates(topic: Topic, names: Iterable[str]) -> Iterator[Calculation | None]:
    """A question on each group's rate."""
    groups, unit = topic.shown.table.axes[0].spoken, topic.shown.figures.per
    for name, group, (events, time) in zip(names, groups, topic.study.counts, strict=False):
        values = {"events": events, "time": time}
        yield calculation(f"rate.{name}", f"rate for {group}", "rate", "events/time", values, unit)
