"""The sentences of a paper's methods that are true of these models, which are of one kind."""

import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ...data.frames import Term
from ...data.outcomes import TimeToEvent
from ...render.digits import brief
from ..common import paper_words, phrases
from ..common.figures import journal_p
from . import checks, confounding
from .cox.study import PROPORTIONAL
from .kinds import CONDITIONAL, COX, LINEAR, LOGISTIC, POISSON
from .study import RegressStudy

type Models = Sequence[RegressStudy]

_METHODS = {  # A fallback comes after the method that it stands in for.
    "wald": "the Wald method",
    "student": "Student's t",
    "standardized": "the delta method",
    "robust-poisson": "the Wald method",
    "firth": "penalised profile likelihood",
    "profile": "profile likelihood",
}
_SHAPES = {"trend": "trend", "linearity": "departure from a line"}
_TESTS = {
    "likelihood-ratio": "likelihood-ratio tests",
    "wald": "Wald tests",
    "t": "t tests",
    "f": "F tests",
}


def on_design(study: RegressStudy) -> Iterator[str]:
    """A model of times or of means is the same under any design, so it assumes none."""
    design = paper_words.STUDIES[study.design]
    if study.options.design:
        yield f"The data were from {design}."
    elif study.kind in (LOGISTIC, CONDITIONAL):
        yield f"The data were analysed as {design}."
    if not study.frame.flow:  # A typed table has no other account of its size.
        yield f"The table held {phrases.people(int(study.frame.people.sum()))}."
    outcome = study.table.axes[-1].spoken[0]
    if study.kind is COX:
        yield f"The outcome was the time to the event ({outcome}); other times were censored."
    elif study.kind is POISSON:
        yield f"The outcome was the rate of the event ({outcome})."
    else:
        yield f"The outcome was {outcome}."


def on_model(models: Models, subject: str) -> Iterator[str]:
    """`subject` says what the estimates are of, and what they are adjusted for."""
    study, frame = models[0], models[0].frame
    name, method = f"{study.ratio.label}s", study.lead[0].estimate.method
    if method == "robust-poisson":
        yield f"{name} {subject} were estimated by Poisson regression with robust errors."
    elif study.leads_with_risks:
        yield (
            f"{name} {subject} were estimated by logistic regression, with the fitted risks "
            "standardized to all those analysed."
        )
    else:
        kind = study.kind.name if study.kind in (COX, POISSON) else study.kind.name.lower()
        penalty = ", with Firth's penalised likelihood" if study.is_firth else ""
        yield f"{name} {subject} were estimated by {kind}{penalty}."
    if scales := study.options.split:
        for name, edges in scales.items():
            scale = {"followup": "time since its start", "year": "calendar year"}.get(name, name)
            places = phrases.in_series(f"{edge:g}" for edge in edges)
            yield f"Follow-up was split by {scale}, at {places}."
    if study.kind is POISSON:
        yield "The log of the person-time was the offset."
    if study.kind is CONDITIONAL:
        yield f"The likelihood was conditional on the matched sets ({frame.sets_name})."
        yield from on_sets(models)
    if isinstance(frame.outcome, TimeToEvent):
        yield _on_time_zero(frame.outcome.origin_label or frame.outcome.origin)
        strata = f" Each stratum of {frame.sets_name} had its own baseline hazard."
        yield f"Tied times were handled by Efron's method.{strata if study.condition else ''}"


def on_sets(models: Models) -> Iterator[str]:
    if models[0].kind is CONDITIONAL:
        every = _span(len(np.unique(study.frame.sets)) for study in models)
        useful = _span(len(np.unique(checks.in_useful_sets(x.frame).sets)) for x in models)
        rest = f", of which {useful} had both a case and a control and so gave information"
        yield f"There were {every} matched sets{rest if useful != every else ''}."


def _span(sizes: Iterable[int]) -> str:
    """A number that may differ from one model to the next."""
    least, *others = sorted(set(sizes))
    return f"{least:,} to {others[-1]:,}" if others else f"{least:,}"


def _on_time_zero(origin: str) -> str:
    if not origin:
        return "Time was counted from the start of each person's follow-up."
    zero = "0 on the scale of the entries and exits" if origin == "0" else origin
    return f"Time was counted from {zero}, and people were at risk only after their entry."


def on_terms(models: Models) -> Iterator[str]:
    """How the numbers and the ordered levels entered."""
    used = [term for study in models for term in study.frame.terms if term.role != "unused"]
    if lines := [x.label for x in used if x.is_line and not x.is_scored]:
        form = "A linear term was" if len(set(lines)) == 1 else "Linear terms were"
        yield f"{form} used for {phrases.in_series(lines)}."
    yield from dict.fromkeys(_on_form(x, used) for x in used if x.is_scored or x.is_spline)
    grouped = {study.modifier.name for study in models if study.modifier and study.modifier.levels}
    if both := [x.label for x in used if x.name in grouped and x.is_continuous]:
        yield f"For its own subgroups, {phrases.in_series(both)} entered as categories."


def _on_form(term: Term, every: Sequence[Term]) -> str:
    if term.is_scored:
        return f"The levels of {term.label} entered as a line, scored 1 to {len(term.levels)}."
    knots = phrases.in_series(brief(knot, 4) for knot in term.knots or ())
    if any(x.name == term.name and x.is_spline and x.knots != term.knots for x in every):
        knots = "its 5th, 35th, 65th and 95th centiles in each model"
    return f"A restricted cubic spline was used for {term.label}, with knots at {knots}."


def interval_methods(models: Models) -> str:
    """The usual method, and the variables for which another had to be used."""
    subjects: dict[str, list[str]] = {}
    for study in models:
        for finding in (*study.ratios, *study.crude_ratios):
            if not math.isnan(finding.estimate.lower):
                subject = (study.modifier or study.exposure).label
                subjects.setdefault(finding.estimate.method, []).append(subject)
    usual, *fallbacks = [key for key in _METHODS if key in subjects] or ["wald"]
    exceptions = (
        f", or by {_METHODS[key]} where that failed ({phrases.in_series(subjects[key])})"
        for key in fallbacks
    )
    return f"by {_METHODS[usual]}{''.join(exceptions)}"


def on_intervals(models: Models) -> Iterator[str]:
    level = phrases.level_text(models[0].options.level)
    yield f"The {level} confidence intervals were found {interval_methods(models)}."
    yield from on_clusters(models)


def on_clusters(models: Models) -> Iterator[str]:
    if models[0].is_clustered:
        many = _span(checks.count_clusters(study.frame) for study in models)
        name = models[0].frame.clusters_name
        yield f"Sandwich standard errors allowed for clustering by {name} ({many} clusters)."


def on_tests(models: Models) -> Iterator[str]:
    """The tests whose p-values the table shows."""
    first = models[0]
    more = ", without the penalty" if first.is_firth else ""
    if any(study.modifier for study in models):
        name = "f" if first.kind is LINEAR else "likelihood-ratio"
        yield f"Interaction was tested by {_TESTS['wald' if first.is_clustered else name]}{more}."
        return
    names = phrases.in_series((_TESTS[study.test().method] for study in models), "or")
    if first.leads_with_risks:
        names += " in logistic regression"
    if any(len(study.lead) > 1 for study in models):
        names += ", each of an exposure as a whole"
    yield f"The p-values are two-sided, from {names}{more}."


def on_shapes(models: Models) -> Iterator[str]:
    """What the rows of a spline are, and the tests of a trend and of a line."""
    for study in (study for study in models if not study.modifier):
        label = study.exposure.label
        if study.exposure.is_spline:
            yield (
                f"The rows of {label} set its 5th, 25th, 75th and 95th centiles against its "
                "median, on a restricted cubic spline."
            )
        tests = [name for name in _SHAPES if name in study.tests_shown()]
        if found := [f"{_p_is(study, name)} for {_SHAPES[name]}" for name in tests]:
            yield f"For {label}, {phrases.in_series(found)}."


def _p_is(study: RegressStudy, test: str) -> str:
    return phrases.p_equals(journal_p(study.test(test), study.options))


def on_proportion(models: Models) -> Iterator[str]:
    """How a Cox model's assumption was tested for the exposures, and what was found."""
    tested = [x for x in models if x.kind is COX and not x.modifier]
    tested = [x for x in tested if not math.isnan(x.test(PROPORTIONAL).p)]
    if not tested:
        return
    said = "Proportional hazards were tested by the score test of Grambsch and Therneau"
    failed = [x for x in tested if x.test(PROPORTIONAL).p < 1 - x.options.level]
    each = [f"{x.exposure.label} ({_p_is(x, PROPORTIONAL)})" for x in failed or tested]
    if failed:
        yield f"{said}, and were in doubt for {phrases.in_series(each)}."
    else:
        yield f"{said}, which showed no clear departure for {phrases.in_series(each, 'or')}."


def on_e_values(models: Models) -> Iterator[str]:
    if models[0].options.e_value:
        yield "E-values (VanderWeele and Ding) are for the estimate, and for its limit nearer 1."
        yield from confounding.on_rarity(models)
