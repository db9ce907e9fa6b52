"""Exercises on standardized rates and the SMR."""

from collections.abc import Collection, Hashable, Iterator
from dataclasses import replace

from ...analyses.common.working import stated
from ...render.digits import worked
from ...render.report import Step
from .. import meanings
from ..lines import name_of
from ..questions import Calculation, Choice, Option
from ..slips import Slip
from .topic import Topic, calculation, stance


class Standardized(Topic):
    def adapted(self, line: Calculation) -> Calculation:
        """The weights and reference rates are not in the table, so each band's are given."""
        sums = [x for x in line.step.equations if x.terms and not x.has_more_terms]
        bands = [
            stated(", ".join(f"{symbol} = {worked(x)}" for symbol, x in term.items()), "")
            for equation in sums[:1]
            for term in equation.terms
        ]
        if not bands:
            return line
        return replace(line, given=[*line.given, Step("Each band", bands, line.step.glossary)])

    def more_calculations(self) -> Iterator[Calculation | None]:
        counts = self.shown.table.array()
        totals = counts.sum(axis=0).reshape(-1, counts.shape[-1])
        crude = [f for f in self.study.findings if f.measure.name == "crude_rate"]
        for finding, (events, time) in zip(crude, totals, strict=False):
            name = name_of(finding)
            what = f"crude rate for {finding.group}" if finding.group else "crude rate"
            values = {"events": events, "time": time}
            yield calculation(name, what, "rate", "events/time", values, self.shown.figures.per)

    def slips(self, question: Calculation) -> Iterator[Slip]:
        if question.equation.name == "rate" and (terms := question.equation.terms):
            mean = sum(x["a"] / x["T"] for x in terms) / len(terms)
            yield "That is the plain mean of the bands' rates. Weigh each by the standard.", [mean]
        if question.equation.name == "SMR" and question.answer[0]:
            yield "That is upside down. It is observed over expected.", [1 / question.answer[0]]

    def choices(self, hidden: Collection[str]) -> Iterator[Choice]:
        if any(f.measure.name == "rate" for f in self.study.findings):
            options = [
                Option(
                    "The rate that these people would have, were they spread over the "
                    "bands as the standard is.",
                    "Each band keeps its own rate, and takes the standard's weight.",
                    True,
                ),
                Option("The rate that was seen among these people.", "That is the crude rate."),
                Option(
                    "The rate in the standard population.",
                    "The standard gives only the weights. The rates are these people's.",
                ),
            ]
            yield Choice("rate.meaning", "What is a standardized rate?", options)
        if smr := self.finding("smr"):
            figure = self.figure(smr, hidden)
            options = [
                Option(
                    f"There were {figure} times as many events as the reference rates would "
                    "give these people.",
                    "It is observed over expected.",
                    True,
                ),
                Option(
                    f"There were {figure} times as many events as in the reference population.",
                    "The reference gives only its rates, which are applied to these people.",
                ),
                Option(
                    f"It alone shows that each band had {figure} times its reference rate.",
                    "It is an average over the bands, which may differ.",
                ),
            ]
            if len(self.study.counts) == 1:  # The last is then true.
                options.pop()
            yield Choice("smr.meaning", meanings.ask_about(smr, figure), options)
        yield from super().choices(hidden)

    def point(self) -> Hashable:
        findings = self.study.findings_shown
        rates = [
            [f.estimate.value for f in findings if f.measure.name == x]
            for x in ("crude_rate", "rate")
        ]
        orders = tuple(own.index(max(own)) for own in rates if own)
        is_raised = tuple(crude < rate for crude, rate in zip(*rates, strict=False))
        return super().point(), tuple(map(stance, findings)), orders, is_raised

    def usual(self, offered: Collection[str]) -> list[str]:
        names: list[str] = []
        for measure in ("crude_rate", "rate", "rate_ratio", "smr"):
            own = [f for f in self.study.findings_shown if f.measure.name == measure][:2]
            names += map(name_of, own)
        return [*names, "rate.meaning", "smr.meaning"]
