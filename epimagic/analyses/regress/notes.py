"""What a reader of a model must be told."""

import math
from collections.abc import Iterator

import numpy as np

from ..._errors import counted, listed, quoted
from ...data import vocabulary
from ...data.frames import Term
from ...data.notes import Note
from ...data.outcomes import PersonTime
from ...render.digits import brief
from ...stats.basics import normal_p
from ..common import adjusting, designs, phrases
from ..common.measures import Finding, Scale
from . import checks
from .kinds import CONDITIONAL, COX, LINEAR, LOGISTIC
from .study import RegressStudy

_FEW_VALUES, _EVENTS_A_TERM, _COMMON = 6, 10, 0.1
_ENOUGH_CLUSTERS, _FEWEST_CLUSTERS, _OVERDISPERSED = 40, 10, 1.5


def remarks(study: RegressStudy) -> Iterator[Note]:
    """How to read a sound model."""
    yield from _on_change(study)
    yield from _on_shape(study)
    yield from on_design(study)


def on_design(study: RegressStudy) -> Iterator[Note]:
    if study.kind is CONDITIONAL:
        yield Note(study.kind.why_no_risks)
    elif study.kind is LOGISTIC:
        yield from designs.notes(study.table, study.design)


def doubts(study: RegressStudy) -> Iterator[Note]:
    """How its terms entered, and what may be wrong with its fit."""
    yield from _on_separation(study)
    yield from _on_collinearity(study)
    if study.dependence:
        yield Note(
            f"{study.dependence} The {study.kind.noun} is then not the exposure's whole effect. "
            "Leave that term out; for a curve use --spline, and for a product --interaction.",
            alert=True,
        )
    yield from _on_sets(study)
    yield from _on_clusters(study)
    yield from _on_overdispersion(study)
    outcome = study.frame.outcome
    most = (outcome.sizes if study.kind is LINEAR else outcome.events).max()
    are_people = len(outcome.events) >= 20 and most <= 1
    for term in study.model.rows.terms:
        if term.knots:
            yield Note(
                f"{quoted(term.name)} entered as a restricted cubic spline, with knots at "
                f"{phrases.in_series(brief(x, 4) for x in term.knots)}."
            )
        elif not term.levels:
            # A line through one person at each height is ordinary.
            is_of_a_line = study.kind is LINEAR and term.role == "exposure"
            may_name = are_people and (
                not is_of_a_line or vocabulary.means(vocabulary.IDENTIFIER, term.name)
            )
            yield from _on_number(term, may_name, study.kind.noun)
        elif term.role == "covariate" and study.kind is LOGISTIC:
            yield from _on_tiny_levels(term, study.frame.outcome.sizes.sum())
    if study.kind is not LINEAR:
        yield from _on_few_events(study)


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
    elif study.leads_with_risks:
        mend = "For Firth's odds ratio, use --method firth in place of --measure."
        yield Note(f"{said} has no finite estimate. {mend}", alert=True)
    elif study.is_clustered:
        yield Note(f"{said} has no finite estimate. Merge levels, or leave a term out.", alert=True)
    else:
        mend = "Firth's method is only for unmatched yes/no outcomes, so go by the interval."
        yield Note(f"{said} has no finite estimate. {mend}", alert=True)


def _on_collinearity(study: RegressStudy) -> Iterator[Note]:
    hidden = checks.find_collinear(study.models.without_interaction)
    if study.has_periods:  # They follow from time, so the baseline hazard allows for them.
        hidden = [name for name in hidden if name != study.frame.terms[1].name]
    matched = [name for name in hidden if checks.is_matched_on(study.model, name)]
    if fixed := [name for name in matched if name in (x.name for x in study.covariates)]:
        said = f"No set varies in {listed(fixed)}, so the matching allows for that already."
        if study.kind is COX:
            said = f"No stratum varies in {listed(fixed)}, so the strata allow for that already."
        yield Note(said)
    if others := [name for name in hidden if name not in matched]:
        cause = "can be worked out from one another" if others[1:] else "varies too little"
        effect = f"The exposure's {study.kind.noun} is not changed by that"
        if study.exposure.name in others:
            effect = f"Some levels of the exposure therefore have no {study.kind.noun}"
        yield Note(
            f"{listed(others)} {cause}, wholly or for some levels. This is called collinearity. "
            f"{effect}. Leave out a term that is not needed."
        )
    for crude, adjusted in zip(study.crude_ratios, study.lead, strict=False):
        before, after = map(_width, (crude, adjusted))
        if math.isfinite(after) and after > 3 * before:
            yield Note(
                "Adjusting made the interval over three times as wide. The exposure is nearly "
                "collinear with the other terms, or they nearly settle the outcome."
            )


def _on_clusters(study: RegressStudy) -> Iterator[Note]:
    frame = study.frame
    if frame.clusters is None:
        return
    size, name = checks.count_clusters(frame), quoted(frame.clusters_name)
    said = f"The intervals and tests allow for {size:,} clusters of {name}, by sandwich errors."
    plain, robust = (
        fit.error(study.comparisons(study.model)[0].contrast)
        for fit in (study.model.unclustered_fit, study.model.fit)
    )
    if plain and not study.model.fit.runaway.size and len(study.lead) == 1:
        said += f" The standard error is {brief(robust / plain, 3)} times that of independent rows."
    yield Note(said)
    few, which = size, f"There are only {size:,} clusters"
    # A trial of 40 villages has only as many to judge by as its smaller arm.
    fewest, who = checks.fewest_clusters(frame)
    if fewest < min(size, _FEWEST_CLUSTERS):
        few, which = fewest, f"The rows with {who} are in only {fewest} clusters"
    if few < _ENOUGH_CLUSTERS:
        yield Note(
            f"{which}. With so few, sandwich intervals tend to be too narrow. Compare a summary "
            "of each cluster as well.",
            alert=few < _FEWEST_CLUSTERS,
        )


def _on_overdispersion(study: RegressStudy) -> Iterator[Note]:
    """Pearson's statistic over the rows as they were read, against its degrees of freedom."""
    frame, model = study.frame, study.model
    outcome = frame.outcome
    if not isinstance(outcome, PersonTime) or outcome.spread is None or study.is_clustered:
        return
    if model.fit.runaway.size:
        return
    rows, scaled_squares, squares, products, squared_times = outcome.spread
    rates = np.exp(model.predictors_of(frame))
    statistic = float(np.sum(scaled_squares / rates - 2 * outcome.events + rates * outcome.sizes))
    df = int(rows.sum()) - model.fit.rank
    # Pearson's own p would be swayed by one event in a very short time, and Dean's (1992) is not.
    squared_means = float(rates**2 @ squared_times)
    excess = float(np.sum(squares - 2 * rates * products - outcome.events)) + squared_means
    is_clear = df > 0 and normal_p(excess / math.sqrt(2 * squared_means), "greater") < 0.01
    if is_clear and statistic > _OVERDISPERSED * df:
        yield Note(
            f"The events vary {brief(statistic / df, 2)} times as much as a Poisson model expects "
            f"(Pearson's χ² = {brief(statistic, 3)} on {df:,} df). This is called overdispersion, "
            "and it makes the intervals too narrow. Add any term that is lacking, or --cluster "
            "with a column that names each person or row.",
            alert=statistic > 2 * df,
        )


def _width(finding: Finding) -> float:
    """Of its interval; for a ratio, on the log scale."""
    lower, upper = finding.estimate.lower, finding.estimate.upper
    if finding.measure.scale is Scale.DIFFERENCE:
        return upper - lower
    return math.log(upper / lower) if lower > 0 else math.nan


def _on_sets(study: RegressStudy) -> Iterator[Note]:
    frame = study.frame
    if study.kind is not CONDITIONAL:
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


def _on_number(term: Term, are_people: bool, noun: str) -> Iterator[Note]:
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
        yield from _on_unit(term, noun)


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


def _on_unit(term: Term, noun: str) -> Iterator[Note]:
    """How to change the step of a number whose unit is too large or too small to read."""
    span, typed = (
        float(np.ptp(term.values)),
        term.name if term.name.isidentifier() else f"({term.name})",
    )
    if span < 1:
        yield Note(
            f"{quoted(term.name)} spans less than one unit, so a {noun} per unit reaches past the "
            "data. For a smaller step, multiply it, as in "
            f'--exposure "{typed} * {10 ** math.ceil(0.5 - math.log10(span))}".'
        )
    elif span > 100:
        step = 10 ** math.floor(math.log10(span) - 1)
        yield Note(f'For a {noun} per {step:,} units, use --exposure "{typed} / {step}".')


def _on_few_events(study: RegressStudy) -> Iterator[Note]:
    rows, size = study.frame, study.model.fit.rank - study.kind.family.has_intercept
    if study.kind is CONDITIONAL:
        rows = checks.in_useful_sets(rows)
    events, others = (
        int(rows.outcome.events.sum()),
        int(rows.outcome.sizes.sum() - rows.outcome.events.sum()),
    )
    fewer = counted(events, "event")
    if others < events and study.kind in (LOGISTIC, CONDITIONAL):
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
    is_of_odds = study.has_risks and not study.leads_with_risks
    is_common = is_of_odds and outcome.events.sum() > _COMMON * outcome.sizes.sum()
    if study.kind is LINEAR:  # A tenth of a difference near 0 is only noise.
        is_trial = study.design == "trial"
        changed = [
            (crude, own)
            for crude, own in changed
            if not is_trial and abs(crude.estimate.value - own.estimate.value) > _width(own) / 4
        ]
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
    if term.is_spline:
        return
    if not (term.levels or _few_values(term)):
        yield Note(
            f"The model gives every unit of {quoted(term.name)} the same {study.kind.noun}. To "
            f"check that, add --spline {quoted(term.name)}."
        )
    if "linearity" in study.tests_shown():
        order = listed(term.levels, 6)
        yield Note(f"The line of the trend scores {order} from 1 to {len(term.levels)}.")
        if term.is_scored and study.test("linearity").p < alpha:
            yield Note("The levels depart from that line, so one figure per step may mislead.")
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
