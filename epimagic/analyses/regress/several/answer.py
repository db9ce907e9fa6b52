"""The sentences that open a table of several models, and the cautions that close it."""

import math
from collections.abc import Iterator

from ...._errors import counted
from ....data.notes import Note
from ....render.digits import brief, percent
from ....render.report import Prose, Strong, say
from ...common import answers, phrases
from ...common.figures import Figures, journal_p
from .. import answer
from ..study import RegressStudy
from ..tables import with_places_for
from .study import SetStudy, subject_of

_MOST_QUOTED, _MOST_NAMED = 3, 6


def write_answer(study: SetStudy, figures: Figures) -> Prose:
    first = study.parts[0]
    if study.are_subgroups:
        said = [*answer.on_lead(first, with_places_for(first, figures)), *_on_interactions(study)]
    else:
        said = [*_on_adjustment(study), *_on_exposures(study, figures)]
    # Of several exposures in a trial, not all were allocated at random.
    return [*said, answers.on_cause(first.design if study.are_subgroups else "cohort")]


def adjusted_for(study: SetStudy) -> list[str]:
    """The labels of what the models allow for, apart from the exposures of a mutual model."""
    exposures = [part.exposure.name for part in study.parts if study.data.kind == "mutual"]
    parts = study.parts[:1] if study.are_subgroups else study.parts
    covariates = [term for part in parts for term in part.covariates]
    return list(dict.fromkeys(x.label for x in covariates if x.name not in exposures))


def adjustment_of_each(study: SetStudy) -> str:
    """A phrase on what exposures with models of their own are adjusted for; or nothing."""
    labels = adjusted_for(study)
    is_own_covariate = any(part.exposure.label in labels for part in study.parts)
    but = " (other than itself)" if is_own_covariate else ""
    return f"adjusted for {phrases.in_series(labels)}{but}" if labels else ""


def _on_adjustment(study: SetStudy) -> Prose:
    others = adjusted_for(study)
    if study.data.kind == "mutual":
        more = f", and for {phrases.in_series(others)}" if others else ""
        return [f"Each exposure is adjusted for the others{more}."]
    how = adjustment_of_each(study) or "with no adjustment"
    return [f"Each exposure has a model of its own, {how}."]


def _on_exposures(study: SetStudy, figures: Figures) -> Prose:
    name = study.parts[0].ratio.label.lower()
    if len(study.lead) <= _MOST_QUOTED and all(len(part.lead) == 1 for part in study.parts):
        said: Prose = []
        for part in study.parts:
            (finding,), own = part.lead, with_places_for(part, figures)
            value, limits = Strong(own.value(finding)), answers.with_interval(finding, own)
            said += say(" The {} {} was {}{}.", name, answer.contrast_of(part), value, limits)
        return said
    alpha = 1 - study.options.level
    clear = [part for part in study.parts if study.test_of(part).p < alpha]
    size, limit = len(study.parts), brief(alpha)
    if not clear:
        return [f" None of the {size} had a p under {limit}, which does not rule out an effect."]
    names = f": {_names(clear)}" if len(clear) <= _MOST_NAMED else ""
    return say(" {} had a p under {}{}.", Strong(f"{len(clear)} of the {size}"), limit, names)


def _on_interactions(study: SetStudy) -> Prose:
    tested = [part for part in study.parts[1:] if not math.isnan(study.test_of(part).p)]
    if not tested:
        return []
    least = min(map(study.test_of, tested), key=lambda test: test.p)
    p, noun = Strong(phrases.p_equals(journal_p(least, study.options))), tested[0].kind.noun
    clear = [part for part in tested if study.test_of(part).p < 1 - study.options.level]
    which = "the smallest " if (clear or tested)[1:] else ""
    if clear:
        template = " The {} may differ by {} ({}{} for interaction)."
        return say(template, noun, _names(clear), which, p)
    template = " There was no clear sign that the {} differs by {} ({}{} for interaction)."
    return say(template, noun, _names(tested, "or"), which, p)


def _names(parts: list[RegressStudy], link: str = "and") -> str:
    return phrases.in_series((subject_of(part).short_label for part in parts), link)


def cautions(study: SetStudy) -> Iterator[Note]:
    noun, alpha = study.parts[0].kind.noun, 1 - study.options.level
    tests = len(study.parts) - study.are_subgroups
    by_chance = (
        f"If nothing were there to find, {counted(tests, 'independent test')} would still give a "
        f"p under {brief(alpha)} in {percent(1 - (1 - alpha) ** tests, 0)} of studies."
    )
    if study.are_subgroups:
        yield Note(
            "Judge a difference between subgroups by its test of interaction, and not by which "
            f"intervals reach no effect. {by_chance} So trust one only if it was foreseen."
        )
    elif tests > _MOST_QUOTED:
        yield Note(f"No p allows for the others. {by_chance}")
    if study.data.kind == "mutual":
        yield Note(
            f"These {noun}s are not all effects of one kind. Where one exposure acts through "
            f"another, its {noun} leaves that path out, and each may have confounders of its own. "
            "To read them all alike is called the Table 2 fallacy."
        )
