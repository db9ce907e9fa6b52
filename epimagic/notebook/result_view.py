"""A live view that starts with no result, and leads the user to one."""

from collections.abc import Callable, Hashable
from functools import partial
from typing import Any

from .._errors import TableError
from ..analyses.common.result import Result, presentation_of
from ..render.pictures import Picture
from ..render.report import Report
from .keeping import Keeper
from .live import Live
from .magic_cell import MagicCell


class ResultView:
    """Its latest result goes to `on_result`, and is saved with the notebook."""

    def __init__(self, cell: MagicCell, on_result: Callable[[Result[Any]], None]) -> None:
        self.cell, self._on_result = cell, on_result
        self._result: Result[Any] | None = None
        self._live = Live(self._picture_maker, self._saved_report)
        self._keeper = Keeper(cell.typed, self._cell_text)
        # These two are for the view to place among its parts.
        self.plot, self.keeping = self._live.plot, self._keeper.beside_its_text()

    def close(self) -> None:
        self._live.close()

    def _ipython_display_(self) -> None:
        self._live.display()

    def start(self, parts: list[Any], key: Hashable) -> None:
        """Build the view from its widgets. `key` identifies its reruns."""
        self._live.start(parts, key)

    def set_result(self, result: Result[Any] | None) -> None:
        self._result = result
        if result is not None:
            self._on_result(result)
        self._keeper.show_text("" if result is None else self._cell_text())
        self._live.follow()

    def write_cell(self, result: Result[Any]) -> MagicCell:
        """The cell that gives this result."""
        raise NotImplementedError

    def _cell_text(self) -> str:
        if self._result is None:
            raise TableError("There are no results yet.")
        return self.write_cell(self._result).text

    def _picture_maker(self) -> Callable[[], Picture] | None:
        if self._result is None:
            return None
        shown, asked = presentation_of(self._result), self.cell.flags.get("plot")
        if not (asked or shown.is_plot_wanted):
            return None
        return partial(shown.picture, asked if isinstance(asked, str) else None)

    def _saved_report(self) -> Report:
        if self._result is None:
            return Report()
        return presentation_of(self._result).report(working=True)
