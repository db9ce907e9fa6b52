"""The options of a regression."""

from dataclasses import replace
from typing import Literal

from ...reading.request import Request, Role
from ..common.declaring import Option, choice
from ..common.options import Fourfolds, Gathered, Label, Labels, Timed
from ..common.parsers import text
from ..common.row_options import one_column, several_columns

ModelMethod = Literal["wald", "profile", "firth", "standardized", "robust-poisson", "all"]


class RegressOptions(Fourfolds, Timed, Gathered):
    method: Option[ModelMethod, str | None] = choice(
        None, ModelMethod, "kind of estimate and interval", editable=True
    )
    adjust_for: Option[Labels, str | None] = several_columns(
        Role.COVARIATE, "columns or expressions to adjust for, as in age,sex"
    )
    interaction: Option[Labels, str | None] = several_columns(
        Role.MODIFIER, "column by which the exposure's ratio may differ"
    )
    categorical: Option[Labels, str | None] = several_columns(
        Role.CATEGORICAL, "columns of numbers that are codes of categories"
    )
    linear: Option[Labels, str | None] = several_columns(
        Role.LINEAR, "ordered categories to score 1 to k, as one line"
    )
    reference: Option[Label, str | None] = Option(
        None, text, "level of the exposure to compare the others with", reads=True
    )
    matched: Option[Label, str | None] = one_column(
        Role.MATCHED, "column that names each matched set"
    )

    def steer(self, request: Request) -> Request:
        return replace(super().steer(request), reference=self.reference)
