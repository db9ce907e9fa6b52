"""The reference of a model's exposure, or of groups that are followed up."""

from collections.abc import Sequence

from ..._errors import TableError, listed
from ...data import roles
from ...data.variables import Known
from ..tables.variables import CodedVariable


def settle(
    variable: CodedVariable, levels: Sequence[str], wanted: str | None, fallback: roles.Fallback
) -> Known[str]:
    """The level that the reference option names, or else that which the one rule gives."""
    if wanted is None:
        known = roles.reference(variable, levels, fallback)
        assert known is not None
        return known
    chosen = variable.picked(wanted, "reference")
    if len(chosen) > 1 or chosen[0] not in levels:
        raise TableError(
            f"The reference must be one of {listed(levels)}, which have rows. Choose one."
        )
    return Known(chosen[0], "declared")
