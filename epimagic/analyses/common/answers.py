"""The sentences that open a report. None turns "not significant" into "no effect"."""

import math
from collections.abc import Sequence

from ...render.report import Prose, Quiet, Strong, say
from .figures import PLAIN, Figures, p_text
from .measures import Finding, Scale, Verdict
from .options import Options
from .phrases import level_text, mid_sentence, p_equals
from .values import TestResult


def _directions(figures: Figures) -> tuple[str, str]:
    return ("fewer", "more") if figures.suffix and not figures.are_rates else ("lower", "higher")


def gap(difference: float, figures: Figures) -> str:
    """ "5.6 percentage points higher", or "41 fewer per 100,000"."""
    if difference == 0:
        return "the same"
    down, up = _directions(figures)
    size, direction = figures.size(abs(difference)), up if difference > 0 else down
    if figures.is_percent:
        return f"{size} percentage points {direction}"
    return f"{size} {direction}" if figures.are_rates else f"{size} {direction}{figures.suffix}"


def _gap_limits(finding: Finding, figures: Figures) -> str:
    e, (down, up) = finding.estimate, _directions(figures)
    if e.lower < 0 < e.upper:
        # "The same" has no unit, so the first limit carries it.
        low = gap(e.lower, figures) if e.value == 0 else f"{figures.size(-e.lower)} {down}"
        return f"{low} to {figures.size(e.upper)} {up}"
    sizes = abs(e.lower), abs(e.upper)
    return figures.between(min(sizes), max(sizes), Scale.DIFFERENCE)


def interval_name(finding: Finding) -> str:
    """ "95% interval"; a substitute also names its method."""
    level = level_text(finding.estimate.level)
    return (
        f"{level} {finding.method_name} interval" if finding.is_substitute else f"{level} interval"
    )


def gap_with_limits(difference: Finding, figures: Figures) -> Prose:
    """The absolute effect, and then any interval of it."""
    said: Prose = [Strong(gap(difference.estimate.value, figures.fitted(difference)))]
    if difference.estimate.lower < difference.estimate.upper:
        said.append(f" ({interval_name(difference)} {_gap_limits(difference, figures)})")
    return said


def contrast(
    difference: Finding | None,
    ratio: Finding,
    figures: Figures,
    wording: str = "",
    names_ratio: bool = False,
) -> Prose:
    """The absolute effect beside the relative one, each with its interval.

    `wording` follows "2.20 times", in place of the usual words. `names_ratio` is for a ratio
    that cannot be worked out from the figures before it, and so is given by its name.
    """
    if figures.per == PLAIN:
        figures = figures._replace(places=None)
    absolute = [] if difference is None else gap_with_limits(difference, figures)
    name = f"{interval_name(ratio)} "
    if (
        difference is not None
        and absolute[1:]
        and interval_name(difference) == interval_name(ratio)
    ):
        name = ""
    e, plain = ratio.estimate, Figures(places=figures.places)
    limits = [f" ({name}{plain.interval(ratio)})"] if e.lower < e.upper else []
    has_limits_already = len(absolute) > 1
    if names_ratio and absolute and not math.isnan(e.value):
        return [*absolute, ", with ", *a_ratio_of(ratio, plain), *limits]
    if 0 < e.value < math.inf and not (has_limits_already and e.value == 1):
        relative = [
            Strong(f"{plain.value(ratio)} times"),
            f" {wording or _times_what(ratio)}",
            *limits,
        ]
        return [*absolute, ", or ", *relative] if absolute else relative
    if has_limits_already or math.isnan(e.value):
        return absolute
    relative = [*a_ratio_of(ratio, plain), *limits]
    return [*absolute, ", ", *relative] if absolute else relative


def a_ratio_of(ratio: Finding, figures: Figures) -> Prose:
    """ "an odds ratio of 4.83"."""
    name = mid_sentence(ratio.label)
    article = "an" if name[0] in "aeiou" else "a"
    return say("{} {} of {}", article, name, Strong(figures.value(ratio)))


def with_interval(finding: Finding, figures: Figures) -> str:
    """ " (95% interval 1.97 to 14.24)", or nothing if it has none."""
    if not finding.estimate.lower < finding.estimate.upper:
        return ""
    return f" ({interval_name(finding)} {figures.interval(finding)})"


def _times_what(ratio: Finding) -> str:
    """The words after "2.20 times"."""
    return "the odds" if ratio.measure.name == "odds_ratio" else "as high"


def two_figures(
    subject: str, values: Sequence[float], groups: Sequence[str], figures: Figures, unit: str = ""
) -> Prose:
    figures = figures._replace(places=None) if figures.per == PLAIN else figures
    first, second = (Strong(figures.share(x)) for x in values)
    unit = unit or figures.suffix
    return say(
        "{} was {}{} for {} and {} for {}", subject, first, unit, groups[0], second, groups[1]
    )


def sentence(opening: Prose, rest: Prose, design: str | None = None) -> Prose:
    """The two parts with a colon between. With a design, a word on cause follows."""
    pieces = [*opening, ": ", *rest, "."] if rest else [*opening, "."]
    return pieces if design is None else [*pieces, on_cause(design)]


def on_cause(design: str) -> Quiet:
    if design == "trial":
        condition = "If these groups were allocated at random"
        return Quiet(f" {condition}, this estimates the effect of the treatment.")
    return Quiet(" An association alone does not show cause.")


def on_p(
    test: TestResult, options: Options, null: str, source: str = "", seen: str = "counts"
) -> Prose:
    """What a p-value says. `null` is such as "if the rates were equal"."""
    p = Strong(p_equals(p_text(test, options)))
    if test.p < 1 - options.level:
        return say("These {} would be unusual {} ({}{}).", seen, null, source, p)
    return say(
        "These {} would not be unusual {} ({}{}); that does not prove it.", seen, null, source, p
    )


def on_trend(verdicts: Sequence[Verdict], overall: TestResult, options: Options) -> Prose:
    """A sentence on the test of trend, if the report has one that finds a trend."""
    alpha = 1 - options.level
    trend = next((v.result for v in verdicts if v.result.method == "trend"), None)
    if trend is None or not trend.p < alpha:
        return []
    p = Strong(p_equals(p_text(trend, options)))
    if overall.p < alpha:
        return say(" They also show a trend across the levels ({}).", p)
    return say(" But that test ignores the order of the levels, which shows a trend ({}).", p)


def on_largest_gap(cell: str, observed: int, expected: str) -> Prose:
    template = " The count that stands out most is {}: {} observed, {} expected."
    return say(template, cell, Strong(f"{observed:,}"), Strong(expected))
