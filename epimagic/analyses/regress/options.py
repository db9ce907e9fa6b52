"""The options of a regression."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Literal

from ..._errors import TableError
from ...data.diagrams import Diagram
from ...reading.request import Request, Role
from ..common.declaring import Option, choice
from ..common.options import Fourfolds, FromOrigin, Gathered, Label, Labels, Numbers, Ratio, Timed
from ..common.parsers import switch, text
from ..common.result import Result, study_of
from ..common.row_options import Splines, one_column, several_columns, splines
from ..dag.study import DagStudy

ModelMethod = Literal["wald", "profile", "firth", "standardized", "robust-poisson", "all"]
ModelName = Literal["logistic", "poisson", "conditional", "linear", "cox"]


def _diagram(value: Any) -> Diagram:
    study = study_of(value) if isinstance(value, Result) else None
    if not isinstance(study, DagStudy):
        raise TableError("It takes a diagram. Make one with %%dag --name g, or epimagic.dag().")
    return study.diagram


class RegressOptions(Fourfolds, FromOrigin, Timed, Gathered):
    model: Option[ModelName, str | None] = replace(
        choice(None, ModelName, "kind of model; else the outcome's"), reads=True
    )
    measure: Option[Ratio, str | None] = choice(
        None, Ratio, "the ratio to lead a logistic model with"
    )
    method: Option[ModelMethod, str | None] = choice(
        None, ModelMethod, "kind of estimate and interval", editable=True
    )
    e_value: Option[bool, bool] = Option(
        False, switch, "add the E-value: how strong a confounder must be to explain the ratio"
    )
    adjust_for: Option[Labels, str | None] = several_columns(
        Role.COVARIATE, "columns or expressions to adjust for, as in age,sex"
    )
    interaction: Option[Labels, str | None] = several_columns(
        Role.MODIFIER, "column by which the exposure's ratio may differ"
    )
    subgroups: Option[Labels, str | None] = several_columns(
        Role.SUBGROUP, "columns to give the ratio within, each with a test of interaction"
    )
    mutual: Option[bool, bool] = Option(
        False, switch, "put several exposures in one model", reads=True, for_rows=True
    )
    dag: Option[Result[Any], Diagram | None] = Option(
        None, _diagram, "a causal diagram, which chooses or checks the adjustment", reads=True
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

    strata: Option[Labels, str | None] = several_columns(
        Role.BASELINE, "Cox model: columns whose levels each have their own baseline hazard"
    )
    cluster: Option[Label, str | None] = one_column(
        Role.CLUSTER, "column shared by rows that may be alike, as one person's are"
    )
    spline: Option[Labels | Mapping[Any, Numbers | None], Splines | None] = replace(
        several_columns(Role.SPLINE, "numbers to fit as curves, as in age or age=30,50,70"),
        parse=splines,
    )

    def steer(self, request: Request) -> Request:
        knots = self.spline.knots if self.spline else ()
        request = super().steer(request)
        return replace(
            request, reference=self.reference, model=self.model, knots=knots, is_mutual=self.mutual
        )
