"""The live view of a result that has no boxes of counts. Its options can be changed."""

from dataclasses import replace
from typing import Any

from ..analyses.common.analysis import analysis_of
from ..analyses.common.presentation import Presentation
from ..analyses.common.result import Result, presentation_of
from ..render.report import Report
from .cell_view import CellView, OnResult
from .editor_state import State
from .handle import EditorHandle
from .magic_cell import MagicCell
from .report_inputs import Inputs


class ReportEditor(EditorHandle):
    """A report that follows its options, and any covariates or times. `edit` makes one.

    For `regress` it has a box to tick for each covariate, and for `survival` the times as text.
    For `dag` it has a box for each variable that can be adjusted for, and lists for the arrows.

    Examples
    --------
    >>> import epimagic
    >>> editor = epimagic.edit(epimagic.survival("2 3+ 5 7 9+"))
    >>> editor.result.counts
    ((3, 2),)
    >>> editor.close()
    """

    def __init__(
        self,
        result: Result[Any],
        inputs: type[Inputs[Any]],
        cell: MagicCell | None = None,
        on_result: OnResult | None = None,
    ) -> None:
        super().__init__(_ReportView(result, inputs, cell, on_result))


class _ReportView(CellView[Any]):
    """Its data are whatever its `Inputs` hold."""

    def __init__(
        self,
        result: Result[Any],
        inputs: type[Inputs[Any]],
        cell: MagicCell | None,
        on_result: OnResult | None,
    ) -> None:
        self._inputs, self._first_result = inputs(presentation_of(result), self._on_input), result
        super().__init__(result, self._inputs.first, cell, on_result)
        self.start(self._inputs.widgets)

    def _on_input(self, held: Any, control: Any) -> None:
        self.take(self.state.holding(held), run=control)

    def fill_inputs(self, state: State[Any]) -> None:
        self._inputs.fill(state.held)

    def analyse(self, state: State[Any]) -> Result[Any]:
        if (state.held, state.chosen) == (self.first.held, self.first.chosen):
            return self._first_result  # A large model is slow to fit again.
        analysis = analysis_of(self.opened)
        options = analysis.options(**{**state.chosen, **self._inputs.options(state.held)})
        result: Result[Any] = analysis.checked(self._inputs.data(state.held), options)
        return result

    def report_of(self, shown: Presentation) -> Report:
        is_as_read = self.state.held == self.first.held
        report = shown.with_reading(
            super().report_of(shown), self.opened.trace if is_as_read else None
        )
        notes = [*self._inputs.notes(self.state.held), *report.notes]
        return replace(report, asides=shown.asides(), notes=notes)

    def write_cell(self, shown: Presentation) -> MagicCell:
        return self._inputs.write(self.state.held, super().write_cell(shown), shown)
