"""What a reader of a model must be told."""

import math
from collections.abc import Iterator

import numpy as np

from ..._errors import counted, listed, quoted
from ...data import vocabulary
from ...data.frames import Term
from ...data.notes import Note
from ...render.digits import brief
from ..common import adjusting, designs, phrases
from . import checks
from .kinds import CONDITIONAL, LOGISTIC, POISSON
from .study import RegressStudy

_FEW_VALUES, _EVENTS_A_TERM, _COMMON = 6, 10, 0.1


def remarks(study: RegressStudy) -> Iterator[Note]:
    yield from _on_separation(study)
    yield from _on_collinearity(study)
    if study.dependence:
        yield Note(
            f"{study.dependence} The ratio is then not the exposure's whole effect. Leave that "
            "term out; for a curve use --cut, and for a product --interaction.",
            alert=True,
        )
    yield from _on_sets(study)
    are_people = len(study.frame.outcome.events) >= 20 and study.frame.outcome.events.max() <= 1
    for term in study.model.rows.terms:
        if not term.levels:
            yield from _on_number(term, are_people)
        elif term.role == "covariate" and study.kind is LOGISTIC:
            yield from _on_tiny_levels(term, study.frame.outcome.sizes.sum())
    yield from _on_few_events(study)
    yield from _on_change(study)
    yield from _on_shape(study)
    if study.kind is CONDITIONAL:
        yield Note(study.kind.why_no_risks)
    elif study.kind is LOGISTIC:
        yield from designs.notes(study.table, study.design)


def _on_separation(study: RegressStudy) -> Iterator[Note]:
    model, fit = study.model, study.model.fit
    if not fit.runaway.size:
        return
    event = study.table.axes[-1].spoken[0]
    contrasts = [x.contrast for x in study.comparisons(model)]
    if all(fit.is_finite(x) or fit.is_aliased(x) for x in contrasts):
        cause = checks.explain_separation(model, event, set())
        yield Note(
            f"{cause[0].upper()}{cause[1:]}. This is called separation. Those rows say nothing of "
            "the exposure, whose ratio rests on the others. To use them, merge levels."
        )
        return
    cause = checks.explain_separation(model, event, {study.exposure.name})
    said = f"{cause[0].upper()}{cause[1:]}. This is called separation, and the usual ratio"
    if study.covariates:
        yield Note(
            "A covariate that follows from the outcome causes separation. Leave any such out."
        )
    if study.is_firth:
        yield Note(f"{said} has no finite estimate. Firth's method, used here, gives one.")
    elif "firth" in study.ratio.methods:
        yield Note(f"{said} has no finite estimate. For Firth's, use --method firth.", alert=True)
    else:
        mend = "Firth's method is only for unmatched yes/no outcomes, so go by the interval."
        yield Note(f"{said} has no finite estimate. {mend}", alert=True)


def _on_collinearity(study: RegressStudy) -> Iterator[Note]:
    hidden = checks.find_collinear(study.models.without_interaction)
    matched = [name for name in hidden if checks.is_matched_on(study.model, name)]
    if fixed := [name for name in matched if name in (x.name for x in study.covariates)]:
        yield Note(f"No set varies in {listed(fixed)}, so the matching allows for that already.")
    if others := [name for name in hidden if name not in matched]:
        cause = "can be worked out from one another" if others[1:] else "varies too little"
        effect = "The exposure's ratio is not changed by that"
        if study.exposure.name in others:
            effect = "Some levels of the exposure therefore have no ratio"
        yield Note(
            f"{listed(others)} {cause}, wholly or for some levels. This is called collinearity. "
            f"{effect}. Leave out a term that is not needed."
        )
    for crude, adjusted in zip(study.crude_ratios, study.lead, strict=False):
        before, after = (_log_width(f.estimate.lower, f.estimate.upper) for f in (crude, adjusted))
        if math.isfinite(after) and after > 3 * before:
            yield Note(
                "Adjusting made the interval over three times as wide. The exposure is nearly "
                "collinear with the other terms, or they nearly settle the outcome."
            )


def _log_width(lower: float, upper: float) -> float:
    return math.log(upper / lower) if lower > 0 else math.nan


def _on_sets(study: RegressStudy) -> Iterator[Note]:
    frame = study.frame
    if frame.sets is None:
        return
    every, used = (len(np.unique(x)) for x in (frame.sets, checks.in_useful_sets(frame).sets))
    if used < every:
        verbs = ("has", "carries") if every - used == 1 else ("have", "carry")
        yield Note(
            f"{every - used:,} of {every:,} sets {verbs[0]} no case or no control, and so "
            f"{verbs[1]} no information. The counts include them, and the model cannot."
        )
    if (discordant := checks.count_discordant(frame)) < used:
        caution = " With so few, the interval is rough." if discordant < _EVENTS_A_TERM else ""
        yield Note(
            f"The exposure differs within {discordant:,} of {counted(used, 'set')} with a case and "
            f"a control. Its crude ratio rests on those alone.{caution}"
        )


def _on_number(term: Term, are_people: bool) -> Iterator[Note]:
    """Notes on a number that may be no measurement, or whose unit is too large to read."""
    name, first = quoted(term.name), term.values[:10_000]
    values = np.unique(first)
    are_whole = bool((values % 1 == 0).all())
    is_serial = len(values) == len(first) and np.ptp(term.values) < 2 * len(term.values)
    is_serial = is_serial and not vocabulary.mentions(vocabulary.COUNTED_UP, term.name)
    is_named = len(values) > _FEW_VALUES and vocabulary.means(vocabulary.IDENTIFIER, term.name)
    if are_whole and are_people and (is_serial or is_named):
        yield Note(
            f"{name} looks like an identifier, yet it entered as a number. If it is one, leave it "
            "out; if it names matched sets, give it to --matched.",
            alert=True,
        )
    elif are_whole and (every := _few_values(term)):
        yield Note(
            f"{name} has only the values {phrases.in_series(map(brief, every))}, and entered as a "
            f"line. If they are codes, add --categorical {name}."
        )
    elif term.role == "exposure":
        yield from _on_unit(term)


def _on_tiny_levels(term: Term, people: float) -> Iterator[Note]:
    levels = len(term.levels)
    if levels > _EVENTS_A_TERM and people < _EVENTS_A_TERM * levels and not term.is_scored:
        yield Note(
            f"{quoted(term.name)} has {levels:,} levels of few people each, which pushes the ratio "
            "away from 1. If they are matched sets or small strata, give it to --matched.",
            alert=True,
        )


def _few_values(term: Term) -> list[float]:
    """Its different values, if it has several but so few that they may be codes."""
    if len(np.unique(term.values[:1000])) > _FEW_VALUES:
        return []
    every: list[float] = np.unique(term.values).tolist()
    return every if 1 < len(every) <= _FEW_VALUES else []


def _on_unit(term: Term) -> Iterator[Note]:
    """How to change the step of a number whose unit is too large or too small to read."""
    span, typed = (
        float(np.ptp(term.values)),
        term.name if term.name.isidentifier() else f"({term.name})",
    )
    if span < 1:
        yield Note(
            f"{quoted(term.name)} spans less than one unit, so a ratio per unit reaches past the "
            "data. For a smaller step, multiply it, as in "
            f'--exposure "{typed} * {10 ** math.ceil(0.5 - math.log10(span))}".'
        )
    elif span > 100:
        step = 10 ** math.floor(math.log10(span) - 1)
        yield Note(f'For a ratio per {step:,} units, use --exposure "{typed} / {step}".')


def _on_few_events(study: RegressStudy) -> Iterator[Note]:
    rows, size = study.frame, study.model.fit.rank - study.kind.family.has_intercept
    if rows.sets is not None:
        rows = checks.in_useful_sets(rows)
    events, others = (
        int(rows.outcome.events.sum()),
        int(rows.outcome.sizes.sum() - rows.outcome.events.sum()),
    )
    fewer = counted(events, "event")
    if others < events and study.kind is not POISSON:
        events, fewer = others, f"{others:,} without the event"
    if events < _EVENTS_A_TERM * size and not study.is_firth:
        advice = "Use fewer terms" if size > 1 else "Read it with care"
        if "firth" in study.ratio.methods:
            advice += ", or use --method firth"
        yield Note(
            f"The model has only {fewer} for {counted(size, 'coefficient')}. With under "
            f"{_EVENTS_A_TERM} for each, a ratio tends to lie too far from 1. {advice}."
        )


def _on_change(study: RegressStudy) -> Iterator[Note]:
    changed = [pair for pair in study.changes if adjusting.is_changed(*pair)]
    outcome = study.frame.outcome
    is_common = study.has_risks and outcome.events.sum() > _COMMON * outcome.sizes.sum()
    if changed and is_common and all(adjusting.is_moved_outward(*pair) for pair in changed):
        yield Note(
            "Adjusting changed the odds ratio by over 10%. That may be confounding; but where the "
            "outcome is common, adjusting moves an odds ratio away from 1 even with none."
        )
    elif changed:
        yield from adjusting.on_confounding(*changed[0])


def _on_shape(study: RegressStudy) -> Iterator[Note]:
    """Notes on a line that fits badly, and on how to read an interaction."""
    term, alpha = study.exposure, 1 - study.options.level
    if not (term.levels or _few_values(term)):
        yield Note(
            f"The model gives every unit of {quoted(term.name)} the same ratio. To check that, "
            "cut it into bands."
        )
    if "linearity" in study.tests_shown():
        order = listed(term.levels, 6)
        yield Note(f"The line of the trend scores {order} from 1 to {len(term.levels)}.")
        if term.is_scored and study.test("linearity").p < alpha:
            yield Note("The levels depart from that line, so one ratio per step may mislead.")
    elif "linearity" in study.tests_offered and not term.axis.is_nominal:
        yield Note(
            f"There is no trend test, because the order of {listed(term.levels, 6)} is not known. "
            "If they have one, list them with --order."
        )
    if study.four_cells:
        yield Note(
            "The test of interaction asks whether the two ratios multiply. The RERI asks whether "
            "the two excess risks add up; it is 0 if they do."
        )
        if any(f.estimate.value < 1 for f in study.joint_ratios[1:]):
            yield Note(
                "One exposure alone has a ratio under 1. The RERI is meant for exposures that "
                "raise the risk, so recode it to make the lowest risk the reference."
            )
