"""The picker that shows under a refusal."""

from collections.abc import Callable, Sequence
from typing import Any

from ..analyses.common.analysis import Analysis
from ..analyses.common.options import Options
from ..analyses.common.result import Result, presentation_of
from ..pasting.tokens import Line
from .cell_text import write_cell
from .magic_cell import MagicCell
from .picker_pane import PickerPane
from .result_view import ResultView


class Picker(ResultView):
    """A view that holds only the picker's pane, and the result that it gives."""

    def __init__(
        self,
        lines: Sequence[Line],
        analysis: Analysis[Any, Any],
        options: Options,
        cell: MagicCell,
        on_result: Callable[[Result[Any]], None],
    ) -> None:
        super().__init__(cell, on_result)
        pane = PickerPane(lines, analysis, options, self.set_result)
        self.start([pane.widget, self.keeping], tuple(line.text for line in lines))

    def write_cell(self, result: Result[Any]) -> MagicCell:
        return self.cell.with_data_of(write_cell(presentation_of(result)))
