"""The sentences that open the report of a model."""

import math

from ...render.report import Prose, Strong, say
from ..common import adjusting, answers, designs, phrases
from ..common.figures import Figures, p_text
from ..common.measures import Finding
from .study import RegressStudy


def write_answer(study: RegressStudy, figures: Figures) -> Prose:
    if study.modifier:
        said = _on_interaction(study, figures)
    elif len(study.lead) > 1:
        said = _on_levels(study, figures)
    else:
        said = _on_one_ratio(study, figures)
    return [
        *said,
        *_on_change(study, figures),
        *_on_risks(study, figures),
        answers.on_cause(study.design),
    ]


def _opening(study: RegressStudy, rest: Prose) -> Prose:
    """A sentence that begins with what the ratio allows for."""
    parts = [study.kind.condition] if study.kind.condition else []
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
    what = study.kind.quantity
    limits = answers.with_interval(ratio, figures)
    if term.is_continuous:
        step = f"each {'step up in' if term.is_scored else 'extra unit of'} {term.short_label}"
        said = _opening(study, say("{} went with {} the {}{}", step, times, what, limits))
        for wide in study.wide_ratios[-1:]:
            said += say(" A rise from {} went with {} times.", wide.group, figures.value(wide))
        return said
    high, low = (term.phrases[n] for n in (1 - term.reference, term.reference))
    template = "the {} {} {} as high for {} as for {}{}"
    return _opening(study, say(template, what, study.kind.verb, times, high, low, limits))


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
    term, test = study.exposure, study.test("likelihood-ratio")
    ratios = _in_turn(list(study.lead), figures)
    name, base = study.ratio.label.lower(), term.phrases[term.reference]
    said = _opening(study, say("the {} against {} {}", name, base, ratios))
    if math.isnan(test.p):
        return said
    said += [" ", *answers.on_p(test, study.options, "if there were no association")]
    said += answers.on_trend(study.verdicts, test, study.options)
    if (
        "linearity" in study.tests_shown()
        and (bend := study.test("linearity")).p < 1 - study.options.level
    ):
        p = Strong(phrases.p_equals(p_text(bend, study.options)))
        said += say(" The ratios do not follow a straight line ({}).", p)
    return said


def _on_interaction(study: RegressStudy, figures: Figures) -> Prose:
    term, test = study.exposure, study.test("interaction")
    if term.is_continuous:
        subject = f"per {term.step} of {term.short_label}"
    elif len(term.levels) == 2:
        subject = "of {} against {}".format(*term.phrases)
    else:
        subject = f"against {term.phrases[term.reference]}"
    ratios = _in_turn(list(study.lead), figures)
    name = study.ratio.label.lower()
    said = _opening(study, say("the {} {} {}", name, subject, ratios))
    if math.isnan(test.p):
        return said
    return [*said, " ", *answers.on_p(test, study.options, "if there were no interaction")]


def _on_change(study: RegressStudy, figures: Figures) -> Prose:
    """How far adjusting moved the ratio; of several, the one that it moved most."""
    pairs = study.changes
    finite = [x for x in pairs if all(0 < f.estimate.value < math.inf for f in x)]
    if not finite:
        return []
    crude, adjusted = max(
        finite, key=lambda x: abs(math.log(x[0].estimate.value / x[1].estimate.value))
    )
    if len(pairs) == 1:
        return [adjusting.on_change(crude, adjusted, figures)]
    if not adjusting.change_from(crude, adjusted):
        return [" The crude ratios are the same."]
    before, after = figures.value(crude), figures.value(adjusted)
    return say(" Adjusting moved it most for {}, from {} to {}.", adjusted.group, before, after)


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
    if ratio.estimate.method != "standardized":  # It is then no ratio of these two risks.
        value, limits = Strong(figures.value(ratio)), answers.with_interval(ratio, figures)
        return say(
            "{}. A Poisson model gives a {} of {}{}.", said, ratio.label.lower(), value, limits
        )
    return answers.sentence(said, answers.contrast(difference, ratio, figures))
