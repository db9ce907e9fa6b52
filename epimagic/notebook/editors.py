"""Which live view a result gets."""

from collections.abc import Callable, Sequence
from typing import Any

from ..analyses.common.analysis import analysis_of
from ..analyses.common.result import Result, presentation_of
from ..data.counts import Counts
from ..data.frames import FollowUp, ModelFrame
from .editor import Editor
from .planner import Planner
from .report_editor import Inputs, ReportEditor
from .report_inputs import Covariates, TypedData


def open_editor(
    result: Result[Any],
    plot: str | None = None,
    on_result: Callable[[Result[Any]], None] | None = None,
    own_flags: Sequence[str] = (),
) -> Editor | ReportEditor | Planner:
    """Sliders for a study's plan, boxes for a table, and otherwise whatever its data allow.

    `own_flags` are those of the cell that are no options of the analysis, for Cell text to keep.
    """
    if not isinstance(result, Result):
        return Editor(result, plot, on_result)  # It says what is wrong.
    shown = presentation_of(result)
    if analysis_of(shown).takes is None:
        return Planner(result, on_result, own_flags)
    if isinstance(shown.data, Counts):
        return Editor(result, plot, on_result, own_flags)
    if isinstance(shown.data, FollowUp):
        inputs = TypedData if shown.as_text() else Inputs
    else:
        inputs = Covariates if isinstance(shown.data, ModelFrame) else Inputs
    return ReportEditor(result, inputs, plot, on_result, own_flags)
