"""Which columns each type of data cannot do without."""

from .._errors import TableError, listed
from ..data.counts import Counts
from ..data.frames import FollowUp, ModelFrame
from ..data.summaries import Onsets, Profile
from ..reading.request import Layout, Request, Role
from .plan import Plan

_USUAL: dict[type, list[Role]] = {
    ModelFrame: [Role.EXPOSURE, Role.OUTCOME],
    FollowUp: [Role.EXPOSURE, Role.OUTCOME, Role.TIME],
    Onsets: [Role.ONSET],
    Profile: [],
}
_USUAL_OF_COUNTS = {
    Layout.LIST: [Role.OUTCOME],
    Layout.SHARE: [Role.OUTCOME],
    Layout.LINES: [Role.OUTCOME],
    Layout.STRATA: [Role.EXPOSURE, Role.OUTCOME, Role.STRATUM],
    Layout.RATES: [Role.EXPOSURE, Role.OUTCOME, Role.TIME],
}


def usual_roles(request: Request) -> list[Role]:
    """Those to offer a user who has named no column."""
    if request.takes is not Counts:
        return _USUAL[request.takes]
    if request.keeps_order:
        return [Role.STRATUM, Role.OUTCOME, Role.TIME]
    return _USUAL_OF_COUNTS.get(request.layout, [Role.EXPOSURE, Role.OUTCOME])


def grouping_role(request: Request) -> Role | None:
    """The role whose column makes the groups, where the analysis also works with one group."""
    if request.takes is Onsets:
        return Role.STRATUM
    are_rates = request.takes is Counts and request.layout is Layout.RATES
    if request.takes is FollowUp or (are_rates and not request.keeps_order):
        return Role.EXPOSURE
    return None


def lacking_roles(plan: Plan, request: Request) -> list[Role]:
    """Those that the analysis cannot do without, and that no column was given."""
    if request.takes in (Onsets, Profile):
        return [role for role in usual_roles(request) if role not in request.columns]
    is_model = request.takes is ModelFrame
    given = {Role.EXPOSURE: plan.exposures, Role.OUTCOME: plan.outcomes}
    for role, terms in given.items():
        if len(terms) > 1 and not (is_model and role is Role.EXPOSURE):
            mend = "fit a model for each" if is_model else "use compare"
            raise TableError(
                f"The {role} option names {listed(x.text for x in terms)}. Name one, or {mend}."
            )
    lacking = [role for role, terms in given.items() if not terms]
    if is_model:
        is_timed = bool(plan.timed or plan.splits) or request.model == "cox"
        if len(plan.tallied) > 1:  # Counts side by side stand for the outcome.
            lacking = [role for role in lacking if role is Role.EXPOSURE]
        return lacking + (_lacking_times(plan) if is_timed else [])
    is_timed = request.takes is FollowUp or request.layout is Layout.RATES
    if is_timed or request.layout.dimensions == 1:  # One group will do.
        lacking = [role for role in lacking if role is Role.OUTCOME]
    if is_timed:
        return lacking + _lacking_times(plan)
    return _lacking_in_table(plan, request.layout, lacking)


def _lacking_in_table(plan: Plan, layout: Layout, lacking: list[Role]) -> list[Role]:
    if len(plan.tallied) > 1:  # Counts side by side stand for one variable, and four for both.
        if not lacking:
            raise TableError(
                f"The columns {listed(x.text for x in plan.tallied)} stand side by side, so they "
                "are the outcome. Leave out the outcome option, or name one column of counts."
            )
        lacking = lacking[: -2 if len(plan.counts) == 4 else -1]
    needs_strata = layout is Layout.STRATA and not plan.strata and not are_rows_strata(plan, layout)
    return [*lacking, Role.STRATUM] if needs_strata else lacking


def are_rows_strata(plan: Plan, layout: Layout) -> bool:
    return layout is Layout.STRATA and len(plan.counts) == 4 and not plan.terms


def _lacking_times(plan: Plan) -> list[Role]:
    if plan.time:
        return []
    if not (plan.entry or plan.exit or plan.splits or plan.origin):
        return [Role.TIME]
    needed = {Role.ENTRY: plan.entry, Role.EXIT: plan.exit}
    if "age" in plan.splits:
        needed[Role.BIRTH] = plan.birth
    return [role for role, term in needed.items() if term is None]
