"""The sentences that open the report of a model."""

import math

from ...render.dates import value_text
from ...render.report import Prose, Strong, say
from ..common import adjusting, answers, designs, phrases
from ..common.figures import Figures, p_text
from ..common.measures import Finding, Scale
from . import terms
from .kinds import COX, LINEAR
from .study import RegressStudy


def write_answer(study: RegressStudy, figures: Figures, more: Prose) -> Prose:
    """`more` are the sentences of one kind of model."""
    return [
        *on_lead(study, figures),
        *_on_change(study, figures),
        *_on_risks(study, figures),
        *more,
        answers.on_cause(study.design),
    ]


def on_lead(study: RegressStudy, figures: Figures) -> Prose:
    if study.modifier:
        return _on_interaction(study, figures)
    if study.exposure.is_spline:
        return _on_curve(study, figures)
    if len(study.lead) > 1:
        return _on_levels(study, figures)
    if study.kind is LINEAR:
        return _on_one_difference(study, figures)
    return _on_one_ratio(study, figures)


def contrast_of(study: RegressStudy) -> str:
    """What the ratio compares, to follow its name: "per unit of age"."""
    term = study.exposure
    if term.is_spline:
        return f"against {term.short_label} = {value_text(terms.median_of(term, study.frame))}"
    if term.is_continuous:
        return f"per {term.step} of {term.short_label}"
    if len(term.levels) == 2:
        return "of {} against {}".format(*term.phrases)
    return f"against {term.phrases[term.reference]}"


def _seen(study: RegressStudy) -> str:
    return "data" if study.kind in (LINEAR, COX) else "counts"


def _opening(study: RegressStudy, rest: Prose) -> Prose:
    """A sentence that begins with what the ratio allows for."""
    parts = [study.condition] if study.condition else []
    if study.covariates:
        parts.append(f"adjusted for {phrases.in_series(x.short_label for x in study.covariates)}")
    opening = " and ".join(parts) or "with no adjustment"
    return say("{}, {}.", opening[0].upper() + opening[1:], rest)


def _on_one_ratio(study: RegressStudy, figures: Figures) -> Prose:
    (ratio,), term = study.lead, study.exposure
    if not 0 < ratio.estimate.value < math.inf:
        name, limits = ratio.label.lower(), answers.with_interval(ratio, figures)
        return _opening(study, say("the {} has no finite estimate{}", name, limits))
    times = Strong(f"{figures.value(ratio)} times")
    what, verb = study.kind.quantity, study.kind.verb
    if study.leads_with_risks:
        what, verb = designs.risk_word(study.design).lower(), "was"
    limits = answers.with_interval(ratio, figures)
    if term.is_continuous:
        step = f"each {'step up in' if term.is_scored else 'extra unit of'} {term.short_label}"
        said = _opening(study, say("{} went with {} the {}{}", step, times, what, limits))
        for wide in study.wide_ratios[-1:]:
            said += say(
                " A rise from {} went with {} times the {}.", wide.group, figures.value(wide), what
            )
        return said
    high, low = (term.phrases[n] for n in (1 - term.reference, term.reference))
    template = "the {} {} {} as high for {} as for {}{}"
    return _opening(study, say(template, what, verb, times, high, low, limits))


def _on_one_difference(study: RegressStudy, figures: Figures) -> Prose:
    (difference,), term = study.lead, study.exposure
    outcome, gap = study.table.axes[-1].spoken[0], answers.gap_with_limits(difference, figures)
    if not term.is_continuous:
        high, low = (term.phrases[n] for n in (1 - term.reference, term.reference))
        template = "the mean of {} was {} for {} than for {}{}"
        if not difference.estimate.value:
            template = "the mean of {} was {} for {} as for {}{}"
        return _opening(study, say(template, outcome, gap[:1], high, low, gap[1:]))
    step = f"each {'step up in' if term.is_scored else 'extra unit of'} {term.short_label}"
    said = _opening(study, say("for {}, the mean of {} was {}", step, outcome, gap))
    for wide in study.wide_ratios[-1:]:
        gap_text = answers.gap(wide.estimate.value, figures)
        said += say(" After a rise from {} it was {}.", wide.group, gap_text)
    return said


def _on_curve(study: RegressStudy, figures: Figures) -> Prose:
    term = study.exposure
    base = f"{term.short_label} = {value_text(terms.median_of(term, study.frame))}, the median,"
    ends = [study.lead[0], *study.lead[1:][-1:]]
    rest = say("the {} against {} {}", study.ratio.label.lower(), base, _in_turn(ends, figures))
    said, bend = _opening(study, rest), study.test("linearity")
    if math.isnan(bend.p):
        return said
    p = Strong(phrases.p_equals(p_text(bend, study.options)))
    if bend.p < 1 - study.options.level:
        return [*said, *say(" The curve fits better than a straight line ({}).", p)]
    return [*said, *say(" A straight line would not fit clearly worse ({}).", p)]


def _in_turn(findings: list[Finding], figures: Figures) -> Prose:
    """Each ratio with its group; of many, the lowest and the highest."""
    known = [f for f in findings if not math.isnan(f.estimate.value)]
    if not known:
        return ["has no estimate"]
    links = {1: ["was "], 2: ["was ", " and "], 3: ["was ", ", ", " and "]}.get(len(known))
    if links is None:
        ranked = sorted(known, key=lambda f: f.estimate.value)
        links, known = ["ran from ", " to "], [ranked[0], ranked[-1]]
    said: Prose = []
    for link, f in zip(links, known, strict=True):
        limits = answers.with_interval(f, figures)
        if said and limits and f.estimate.method == known[0].estimate.method:
            limits = f" ({figures.interval(f)})"
        said += say("{}{} for {}{}", link, Strong(figures.value(f)), f.group, limits)
    return said


def _on_levels(study: RegressStudy, figures: Figures) -> Prose:
    term, test = study.exposure, study.test()
    ratios = _in_turn(list(study.lead), figures)
    name, base = study.ratio.label.lower(), term.phrases[term.reference]
    said = _opening(study, say("the {} against {} {}", name, base, ratios))
    if math.isnan(test.p):
        return said
    said += [
        " ",
        *answers.on_p(test, study.options, "if there were no association", seen=_seen(study)),
    ]
    said += answers.on_trend(study.verdicts, test, study.options)
    if (
        "linearity" in study.tests_shown()
        and (bend := study.test("linearity")).p < 1 - study.options.level
    ):
        p = Strong(phrases.p_equals(p_text(bend, study.options)))
        said += say(" The {}s do not follow a straight line ({}).", study.kind.noun, p)
    return said


def _on_interaction(study: RegressStudy, figures: Figures) -> Prose:
    subject, test = contrast_of(study), study.test("interaction")
    ratios = _in_turn(list(study.lead), figures)
    name = study.ratio.label.lower()
    said = _opening(study, say("the {} {} {}", name, subject, ratios))
    if math.isnan(test.p):
        return said
    null = (
        "the ratio were the same throughout" if study.has_periods else "there were no interaction"
    )
    return [*said, " ", *answers.on_p(test, study.options, f"if {null}", seen=_seen(study))]


def _on_change(study: RegressStudy, figures: Figures) -> Prose:
    """How far adjusting moved the ratio; of several, the one that it moved most."""
    pairs = study.changes
    moves = {n: _distance(*pair) for n, pair in enumerate(pairs)}
    if not (finite := [n for n, move in moves.items() if math.isfinite(move)]):
        return []
    crude, adjusted = pairs[max(finite, key=moves.__getitem__)]
    if len(pairs) == 1:
        return [adjusting.on_change(crude, adjusted, figures)]
    if phrases.times(crude.estimate.value) == phrases.times(adjusted.estimate.value):
        return [f" The crude {study.kind.noun}s are the same."]
    before, after = figures.value(crude), figures.value(adjusted)
    return say(" Adjusting moved it most for {}, from {} to {}.", adjusted.group, before, after)


def _distance(crude: Finding, adjusted: Finding) -> float:
    """How far adjusting moved an estimate; for a ratio, on the log scale."""
    before, after = crude.estimate.value, adjusted.estimate.value
    if crude.measure.scale is Scale.DIFFERENCE:
        return abs(after - before)
    return abs(math.log(before / after)) if adjusting.are_comparable(crude, adjusted) else math.nan


def _on_risks(study: RegressStudy, figures: Figures) -> Prose:
    if len(study.risks) < 2:
        return []
    word = designs.risk_word(study.design).lower()
    subject = f" The {'standardized' if study.covariates else 'fitted'} {word}"
    shown = [study.risks[-1], study.risks[0]]
    if len(study.risks) > 2:
        ranked = sorted(study.risks, key=lambda f: f.estimate.value)
        shown = [ranked[-1], ranked[0]]
    first, second = (Strong(figures.value(f)) for f in shown)
    said = say("{} was {}{} for {}", subject, first, figures.suffix, shown[0].group)
    said += say(" and {} for {}", second, shown[1].group)
    if len(study.lead) > 1 or not study.of_risks:
        return [*said, "."]
    difference, ratio = study.of_risks[:2]
    if study.leads_with_risks:
        return answers.sentence(said, answers.gap_with_limits(difference, figures))
    if ratio.estimate.method != "standardized":  # It is then no ratio of these two risks.
        value, limits = Strong(figures.value(ratio)), answers.with_interval(ratio, figures)
        return say(
            "{}. A Poisson model gives a {} of {}{}.", said, ratio.label.lower(), value, limits
        )
    return answers.sentence(said, answers.contrast(difference, ratio, figures))
