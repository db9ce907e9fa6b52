"""The sentences and notes of a comparison of many lines."""

import math
from collections.abc import Iterator, Sequence

from ..._errors import listed
from ...data.notes import Note
from ...render.digits import DASH, brief
from ...render.report import Prose, Quiet, Strong, say
from ..common import answers, cautions, designs, multiplicity
from ..common.figures import Figures
from . import labels
from .study import CompareStudy, Line, has_small_count


def answer(study: CompareStudy, figures: Figures) -> Prose:
    usable = [line for line in study.lines if not math.isnan(line.ratio.estimate.value)]
    if not usable:
        return ["No line gives a ratio."]
    alpha = 1 - study.options.level
    clear = [line for line in usable if line.tested.adjusted_p < alpha]
    higher = [line for line in clear if line.ratio.estimate.value > 1]
    lower = [line for line in clear if line.ratio.estimate.value < 1]
    p = f"{'adjusted p' if study.options.adjust else 'p'} under {brief(alpha)}"
    if study.are_outcomes:
        said = _on_outcomes(study, higher, lower, p)
    elif len(study.lines) == 1:
        said = say("{}: {}.", _name(study, usable[0]), _on_line(study, usable[0], figures))
    else:
        said = _on_exposures(study, usable, higher, lower, p, figures)
    return [*said, _on_cause(study)]


def _on_cause(study: CompareStudy) -> Quiet:
    if study.design == "trial" and not study.are_outcomes and len(study.lines) > 1:
        return Quiet(
            " Only an exposure that was allocated at random gives the effect of a treatment. "
            "For any other, an association alone does not show cause."
        )
    return answers.on_cause(study.design)


def _name(study: CompareStudy, line: Line) -> Strong:
    return Strong(labels.of_lines(study.table)[line.label])


def _names(study: CompareStudy, lines: Sequence[Line]) -> Strong:
    names = labels.of_lines(study.table)
    return Strong(listed(names[line.label] for line in lines))


def _on_outcomes(
    study: CompareStudy, higher: Sequence[Line], lower: Sequence[Line], p: str
) -> Prose:
    if not (higher or lower):
        return [f"No outcome has {p}. That does not show that the groups are alike."]
    group, said = labels.of_groups(study.table)[0], list[str]()
    for word, lines in (("More", higher), ("Less", lower)):
        if lines:
            gap = " " if said else ""
            said += say(
                "{}{} common for {}, with {}: {}.", gap, word, group, p, _names(study, lines)
            )
    return said


def _on_exposures(
    study: CompareStudy,
    usable: Sequence[Line],
    higher: Sequence[Line],
    lower: Sequence[Line],
    p: str,
    figures: Figures,
) -> Prose:
    """A line is singled out as a link only if chance explains it poorly."""
    top, measure = (higher or usable)[0], usable[0].ratio.label.lower()
    if higher and top is usable[0]:
        said = say("{} has the highest {}", _name(study, top), measure)
    elif higher:
        said = say("Of the exposures with {}, {} has the highest {}", p, _name(study, top), measure)
    else:
        lacking = f"a ratio above 1 with {p}" if lower else p
        said = say(
            "No exposure has {}, which does not rule any out. The highest {} is that of {}",
            lacking,
            measure,
            _name(study, top),
        )
    said += say(": {}.", _on_line(study, top, figures))
    if study.is_modified(top.label):
        said.append(" But its strata differ, so look at each.")
    if others := higher[1:]:
        said += say(" Also above 1, with {}: {}.", p, _names(study, others))
    if lower:
        said += say(" Below 1, with {}: {}.", p, _names(study, lower))
    return said


def _on_line(study: CompareStudy, line: Line, figures: Figures) -> Prose:
    """One line's two shares and its ratio. An adjusted ratio is not that of the shares."""
    groups, ratio = labels.of_groups(study.table), answers.contrast(None, line.ratio, figures)
    if study.has_strata:
        word = designs.risk_word(study.design).lower()
        own = answers.contrast(None, line.ratio, figures, "" if _is_odds(line) else f"the {word}")
        return say("{} had {}", groups[0], own)
    (a, b), (c, d) = line.counts
    if study.has_risks:
        subject = f"the {designs.risk_word(study.design).lower()}"
        shares = answers.two_figures(subject, [a / (a + b), c / (c + d)], groups, figures)
    else:
        sides = study.table.axes[-1].spoken
        subject = f"the share “{study.table.axes[-2].named_levels[0]}”"
        shares = answers.two_figures(subject, [a / (a + c), b / (b + d)], sides, figures)
    if not ratio:
        return shares
    if _is_odds(line) and study.has_risks:  # "Or" would make the odds ratio that of the risks.
        named = answers.a_ratio_of(line.ratio, figures)
        return [*shares, ", with ", *named, answers.with_interval(line.ratio, figures)]
    return [*shares, ", or ", *ratio]


def _is_odds(line: Line) -> bool:
    return line.ratio.measure.name == "odds_ratio"


def remarks(study: CompareStudy) -> Iterator[Note]:
    options, lines = study.options, study.lines
    yield multiplicity.note([line.tested for line in lines], options.adjust)
    yield from map(Note, dict.fromkeys(line.ratio.refusal for line in lines if line.ratio.refusal))
    blank = [x for x in lines if math.isnan(x.ratio.estimate.lower + x.tested.result.p)]
    if names := [line.label for line in blank if not line.ratio.refusal]:
        yield Note(f"A dash ({DASH}) for {listed(names)} means that too many counts are 0.")
    if substituted := [line.label for line in lines if line.ratio.is_substitute]:
        yield Note(
            f"A count is under 5 for {listed(substituted)}, so the score interval is shown. For "
            "the Wald interval that is worked by hand, use --method wald."
        )
    if doubtful := [x.label for x in lines if x.ratio.is_wald and has_small_count(x.counts)]:
        cause = f"A count is under 5 for {listed(doubtful)}"
        yield cautions.on_doubtful_wald(cause, " (--method score)")
    if study.line_test[0] == "pearson" and (sparse := [x.label for x in lines if _is_sparse(x)]):
        yield Note(
            f"An expected count is under 5 for {listed(sparse)}, so p may be off. Use --method "
            "exact."
        )
    if split := [line.label for line in lines if _disagrees(line, 1 - options.level)]:
        cause = "They come from different methods, which can part in a close case."
        if options.sides != "two-sided":
            cause = "The test is one-sided and the interval two-sided, and their methods differ."
        yield Note(f"For {listed(split)}, the interval and p disagree. {cause}")


def _disagrees(line: Line, alpha: float) -> bool:
    e = line.ratio.estimate
    return e.lower < e.upper and (e.lower <= 1 <= e.upper) == (line.tested.result.p < alpha)


def _is_sparse(line: Line) -> bool:
    (a, b), (c, d) = line.counts
    return 0 < min(a + b, c + d) * min(a + c, b + d) < 5 * (a + b + c + d)
