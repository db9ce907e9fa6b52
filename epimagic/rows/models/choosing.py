"""Which model the options and the outcome call for, and the options that cannot go together."""

from dataclasses import replace

from ..._errors import TableError, quoted
from ...data.frames import ModelFrame
from ...reading.request import Request
from ..plan import Plan
from ..scope import Scope
from .gathering import is_number

_MOST_CODES = 7  # An outcome with more different numbers is a measurement.


def with_model(scope: Scope, plan: Plan, request: Request) -> Request:
    """The request of a regression, with its model named. Any other request is left as it is."""
    if request.takes is not ModelFrame:
        return request
    model = request.model or _usual_model(scope, plan, request)
    _check_terms(plan)
    _check_model(model, plan, request)
    return replace(request, model=model)


def _usual_model(scope: Scope, plan: Plan, request: Request) -> str:
    if plan.timed:
        return "poisson"
    if plan.matched:
        return "conditional"
    if plan.outcomes and request.event is None:
        outcome = scope.value(plan.outcomes[0])
        is_measured = not outcome.column.has_dates and is_number(outcome)
        is_measured &= plan.outcomes[0].text not in (x.text for x in plan.categorical)
        if is_measured and len(outcome.seen) > _MOST_CODES:
            return "linear"
    return "logistic"


def _check_terms(plan: Plan) -> None:
    (exposure,) = plan.exposures
    for term in (*plan.covariates, *plan.modifiers):
        if set(exposure.columns) <= set(term.columns):
            raise TableError(
                f"{quoted(term.text)} is made from the exposure, so it cannot stay put while that "
                "changes. Leave it out. For a curve, name the exposure with the spline option; for "
                "a product, name the other variable with the interaction option."
            )
    if len(plan.modifiers) > 1:
        raise TableError("The interaction option takes one variable. Put the others in adjust_for.")


def _check_model(model: str, plan: Plan, request: Request) -> None:
    """Each fault, with what to say of it. The first that holds is refused."""
    is_cox, is_linear = model == "cox", model == "linear"
    with_levels = {*plan.steps.cuts, *(x.text for x in plan.categorical)}
    faults = [
        (
            is_cox and plan.matched,
            "In a Cox model, matched sets are strata. Name them with the strata option.",
        ),
        (
            plan.timed and plan.matched,
            "Matched sets take no person-time. Leave out time, put the sets in adjust_for, or "
            "name them with strata under --model cox.",
        ),
        (
            plan.timed and not (is_cox or model == "poisson"),
            f"A {model} model takes no time. Leave the time out, or use --model cox or poisson.",
        ),
        (
            model == "poisson" and not plan.timed,
            "A Poisson model needs person-time. Name it with time, or write --time 1 if every row "
            "had the same. For the risk ratio of a yes/no outcome, use --measure risk-ratio.",
        ),
        (
            model == "conditional" and not plan.matched,
            "A conditional model needs matched sets. Name their column with the matched option.",
        ),
        (
            plan.matched and model != "conditional",
            f"A {model} model takes no matched sets. Leave out the model option for a yes/no "
            "outcome, or give the sets to adjust_for and categorical, or to cluster.",
        ),
        (
            (plan.origin or plan.baselines) and not is_cox,
            f"The {'origin' if plan.origin else 'strata'} option is for a Cox model. Add --model "
            "cox, or leave it out.",
        ),
        (
            plan.cluster and plan.splits and not is_cox,
            "epimagic does not offer clusters with split time. Use --model cox, which needs no "
            "split, or give each span of time its own row.",
        ),
        (
            model == "poisson" and plan.tallied,
            "With person-time, name the events with outcome, and leave out count and size.",
        ),
        (
            (is_cox or is_linear) and len(plan.tallied) > 1,
            "This model takes an outcome, and at most one column that counts each row's people. "
            "Name the outcome, and leave out size and any other counts.",
        ),
        (
            len(plan.tallied) > 1 and plan.outcomes,
            "The columns of counts are the outcome. Leave out the outcome option.",
        ),
        (
            is_linear and any(x.text in with_levels for x in plan.outcomes),
            "A linear model takes its outcome as a number. Leave that out of cut and categorical, "
            "or leave out the model option.",
        ),
        (
            is_linear and request.event is not None,
            "A linear model has no event. Leave out the event option, or the model option.",
        ),
    ]
    for is_so, said in faults:
        if is_so:
            raise TableError(said)
