"""The sentences that open a diagram's report: what to adjust for, what not to, and why."""

from ...render.report import Prose, Quiet, Strong, say
from . import wording
from .question import CausalQuestion

_MOST_EXPLAINED = 3
ONLY_AS_GOOD = "This is only as good as the arrows, and each arrow that is left out is a claim too."


def write_answer(question: CausalQuestion) -> Prose:
    said = _on_the_set(question) if question.sets else _on_no_set(question)
    if question.diagram.adjusted:
        said = [*_on_the_users_set(question), " ", *said]
    else:
        said += _on_what_to_leave(question)
    exposure, outcome = question.exposure, question.outcome
    if not question.graph.causes(exposure, outcome):
        claim = f"No causal path leads from {exposure} to {outcome}"
        said = [f"{claim}, so the diagram claims no effect. ", *said]
    return [*said, Quiet(f" {ONLY_AS_GOOD}")]


def _on_the_set(question: CausalQuestion) -> Prose:
    smallest, *others = question.sets
    goal = f"To estimate the total effect of {question.exposure} on {question.outcome}"
    said = say("{}, adjust for {}", goal, Strong(wording.in_full(smallest)))
    if (door := question.graph.open_back_door([])) is None:
        return [*said, ", as no back door is then open."]
    doors = [x for x in question.paths([]) if x.is_open and not x.is_causal]
    if len(doors) == 1 and not question.has_more_paths:
        said.append(f". That closes the back door {wording.drawn(door)}.")
    else:
        said.append(f". That closes every back door, such as {wording.drawn(door)}.")
    if len(others) == 1:
        said.append(f" Adjusting for {wording.in_full(others[0])} would do instead.")
    elif others:
        many = "Many" if question.has_more_sets else f"{len(others):,}"
        said.append(f" {many} other sets would do instead.")
    return said


def _on_no_set(question: CausalQuestion) -> Prose:
    template = "{} can give the total effect of {} on {}: {}"
    cause = wording.why_no_set(question)
    if question.wanting:
        cause += " An instrument or a front door may still give it, by methods beyond epimagic."
    return say(
        template, Strong("No set of adjustments"), question.exposure, question.outcome, cause
    )


def _on_the_users_set(question: CausalQuestion) -> Prose:
    adjusted = question.diagram.adjusted
    opening = f"Adjusting for {wording.in_full(adjusted)} is "
    if question.graph.is_sufficient(adjusted):
        return [opening, Strong("sufficient"), "."]
    faults = list(wording.faults_of(adjusted, question))
    return [opening, Strong("not sufficient"), ". ", " ".join(faults)]


def _on_what_to_leave(question: CausalQuestion) -> Prose:
    forbidden = [name for name in question.candidates if name in question.graph.forbidden]
    said: Prose = []
    if len(forbidden) > _MOST_EXPLAINED:
        template = " Do not adjust for {}: each mediates, or follows a mediator or the outcome."
        said += say(template, Strong(wording.in_words(forbidden, "or")))
    else:
        for name in wording.mediators_first(forbidden, question):
            why = wording.why_forbidden(name, question)
            said += say(" Do not adjust for {}: it {}.", Strong(name), why)
    if question.sets and (openers := question.openers_beside(question.sets[0])):
        path = question.graph.open_back_door([*question.sets[0], openers[0]])
        assert path is not None
        names, which = Strong(wording.in_words(openers, "or")), "a path at a collider, such as"
        if not openers[1:]:
            which = f"the collider {path.opened[0][0]} on"
        to_it = f" to {wording.in_full(question.sets[0])}" if question.sets[1:] else ""
        template = " Do not add {}{}, as that would open {} {}."
        said += say(template, names, to_it, which, wording.drawn(path))
    return said
