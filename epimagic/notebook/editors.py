"""Which live view a result gets."""

from typing import Any

from .._errors import TableError, quoted
from ..analyses.common.analysis import analysis_of
from ..analyses.common.result import Result, presentation_of
from ..data.counts import Counts
from ..data.diagrams import Diagram
from ..data.frames import FollowUp, ModelFrame
from .cell_view import OnResult
from .diagram_inputs import DiagramInputs
from .editor import Editor
from .magic_cell import MagicCell
from .planner import Planner
from .report_editor import ReportEditor
from .report_inputs import Covariates, Inputs, TypedTimes


def open_editor(
    result: Result[Any], cell: MagicCell | None = None, on_result: OnResult | None = None
) -> Editor | ReportEditor | Planner:
    """Sliders for a study's plan, boxes for a table, and otherwise whatever its data allow."""
    if not isinstance(result, Result):
        raise TableError(
            f"edit takes a result, not a value of type {quoted(type(result).__name__)}. "
            "Try epimagic.edit(epimagic.twobytwo(data))."
        )
    shown = presentation_of(result)
    if analysis_of(shown).takes is None:
        return Planner(result, cell, on_result)
    if isinstance(shown.data, Counts):
        return Editor(result, cell, on_result)
    if isinstance(shown.data, Diagram):
        return ReportEditor(result, DiagramInputs, cell, on_result)
    if isinstance(shown.data, FollowUp):
        inputs: type[Inputs[Any]] = TypedTimes if shown.as_text() else Inputs
    else:
        inputs = Covariates if isinstance(shown.data, ModelFrame) else Inputs
    return ReportEditor(result, inputs, cell, on_result)
