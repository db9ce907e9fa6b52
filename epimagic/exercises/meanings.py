"""Choices on what a figure means. The wrong options are the classic misreadings."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ..analyses.common.answers import interval_name
from ..analyses.common.figures import Figures
from ..analyses.common.measures import Finding, Scale, Verdict
from ..analyses.common.phrases import level_text, mid_sentence
from ..render import digits
from .questions import Choice, Option

WHICH = "Which sentence reads it rightly?"
LETTER = "X"  # It stands for a figure that the student has yet to work out.


class Comparison(NamedTuple):
    """The words in which two groups are compared."""

    event: str
    first: str
    second: str
    opening: str = ""  # A condition on the sentence, such as "Within a stratum, ".
    kind: str = ""  # Which of several ratios is meant, such as "Adjusted ".

    def sentence(self, quantity: str, claim: str) -> str:
        verb = "were" if quantity == "odds" else "was"
        said = f"{self.opening}the {quantity} of {self.event} {verb} {claim}."
        return said[0].upper() + said[1:]

    def times(self, quantity: str, figure: str) -> str:
        claim = f"{figure} times as high for {self.first} as for {self.second}"
        return self.sentence(quantity, claim)

    def gap(self, quantity: str, gap: str) -> str:
        return self.sentence(quantity, f"{gap} for {self.first} than for {self.second}")

    def turned(self) -> "Comparison":
        return self._replace(first=self.second, second=self.first)


def _label(finding: Finding) -> str:
    return mid_sentence(finding.short_label or finding.label)


def ask_about(finding: Finding, figure: str) -> str:
    """The prompt of a choice on a finding, whose figure is given or is left to the student."""
    label = _label(finding)
    if figure == LETTER:
        return f"Call the {label} {LETTER}. {WHICH}"
    return f"The {label} is {figure}. {WHICH}"


def differ(first: float, second: float) -> bool:
    """Whether a sentence about one figure would be plainly false of the other."""
    return math.isfinite(second) and not math.isclose(first, second, rel_tol=0.05)


def of_ratio(
    finding: Finding, figure: str, words: Comparison, quantity: str, more: Sequence[Option]
) -> Choice:
    """`quantity` is what the ratio compares, such as "odds". `more` are further misreadings."""
    ratio = finding.estimate.value
    percent = f"(100 × {LETTER})%" if figure == LETTER else f"{digits.fixed(100 * ratio, 0)}%"
    why = f"A ratio divides one {quantity} by the other."
    if quantity == "odds":
        why = "An odds ratio compares odds, and says nothing of their size."
    options = [
        Option(words.times(quantity, figure), why, True),
        Option(
            words.gap(quantity, f"{percent} higher"),
            "A ratio of 1 is no change, so the change is the ratio less 1.",
        ),
        *more,
    ]
    if differ(ratio, 1 / ratio):
        why = f"That is upside down. The ratio is of {words.first} over {words.second}."
        options.append(Option(words.turned().times(quantity, figure), why))
    named = finding._replace(short_label=words.kind + _label(finding))
    return Choice(f"{finding.measure.name}.meaning", ask_about(named, figure), options)


def of_difference(
    finding: Finding, figures: Figures, is_hidden: bool, words: Comparison, quantity: str
) -> Choice:
    value = finding.estimate.value
    size = LETTER if is_hidden else figures.size(abs(value))
    unit = " percentage points" if figures.is_percent else figures.suffix
    way = "higher" if value > 0 else "lower"
    options = [
        Option(words.gap(quantity, f"{size}{unit} {way}"), "A difference is absolute.", True),
        Option(
            words.turned().gap(quantity, f"{size}{unit} {way}"),
            f"That is the wrong way round. It is {words.first} less {words.second}.",
        ),
        Option(
            words.sentence(
                quantity, f"{size} times as high for {words.first} as for {words.second}"
            ),
            "That reads a ratio. A difference subtracts, and does not divide.",
        ),
    ]
    label = _label(finding)
    prompt = f"The {label} is {figures.value(finding)}{unit}. {WHICH}"
    if is_hidden:
        prompt = f"Leaving out its sign, the {label} is {LETTER}{unit}. {WHICH}"
    return Choice(f"{finding.measure.name}.meaning", prompt, options)


def of_interval(finding: Finding, figures: Figures, is_hidden: bool) -> Choice:
    estimate, label, null = finding.estimate, _label(finding), finding.measure.scale.null
    level, limits = level_text(estimate.level), "L to U"
    if not is_hidden:
        limits = figures.interval(finding)
        if finding.measure.scale is not Scale.RATIO:
            is_gap = finding.measure.scale is Scale.DIFFERENCE and figures.is_percent
            limits += " percentage points" if is_gap else figures.suffix
    options = [
        Option(
            f"The data are compatible with a true {label} from {limits}.",
            f"With no bias, about {level} of intervals made in this way include the true value.",
            True,
        ),
        Option(
            f"For {level} of the people, their own {label} is from {limits}.",
            "The interval is about one figure for the population, and not about how people vary.",
        ),
        Option(
            f"The true {label} is certain to be from {limits}.",
            "Some intervals miss by chance, and none allows for bias.",
        ),
    ]
    if null is not None:
        why = "It also includes other values, which the data do not rule out."
        if is_hidden:
            options.append(Option(f"If it includes {null:g}, that shows there is no effect.", why))
        elif estimate.lower <= null <= estimate.upper:
            options.append(Option(f"It includes {null:g}, which shows there is no effect.", why))
        else:
            why = "An interval allows for chance alone."
            options.append(Option(f"It leaves out {null:g}, which rules out bias.", why))
    name = f"{level} interval" if is_hidden else interval_name(finding)
    prompt = f"The {name} of the {label} is {limits}. {WHICH}"
    return Choice(f"{finding.measure.name}.interval.meaning", prompt, options)


def of_p(verdict: Verdict, alpha: float) -> Choice:
    p = verdict.result.p
    shown = digits.p_value(p, alpha)
    last = Option(
        "The null hypothesis has been shown to be true.",
        "A large p is a lack of evidence against it. A small study gives one easily.",
    )
    if p < alpha:
        last = Option(
            "So small a p shows that the effect is large.",
            "p depends on the size of the study too. The estimate says how large the effect is.",
        )
    options = [
        Option(
            f"If the null hypothesis were true, the probability of a result at least this "
            f"extreme would be {shown}.",
            "p is worked out by supposing that the null hypothesis is true.",
            True,
        ),
        Option(
            f"Given a result as extreme as this, the probability that the null hypothesis "
            f"is true is {shown}.",
            "That turns the condition round. p supposes the null hypothesis, and cannot weigh it.",
        ),
        Option(
            f"The probability that chance alone produced this result is {shown}.",
            "p supposes that chance alone is at work. It does not say how likely that is.",
        ),
        last,
    ]
    prompt = f"{verdict.test.label} gives p = {shown}. {WHICH}".replace("= <", "<")
    return Choice(f"{verdict.result.method}.meaning", prompt, options)


def of_test(right: Option, *wrong: Option) -> Choice:
    return Choice("test", "Which test fits these data?", [right._replace(is_right=True), *wrong])
