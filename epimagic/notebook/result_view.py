"""A live view that starts with no result, and leads the user to one."""

from collections.abc import Callable, Hashable
from functools import partial
from typing import Any

from ..analyses.common.result import Result, presentation_of
from ..render.pictures import Picture
from ..render.report import Report
from .live import Live


class ResultView:
    """Its latest result goes to `on_result`, and is saved with the notebook."""

    def __init__(self, on_result: Callable[[Result[Any]], None], has_plot: bool = False) -> None:
        self._on_result, self._has_plot = on_result, has_plot
        self._result: Result[Any] | None = None
        self._live = Live(self._picture_maker, self._saved_report)
        self.plot = self._live.plot  # For the view to place among its parts.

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
        self._live.follow()

    def _picture_maker(self) -> Callable[[], Picture] | None:
        if self._result is None or not self._has_plot:
            return None
        return partial(presentation_of(self._result).picture, None)

    def _saved_report(self) -> Report:
        if self._result is None:
            return Report()
        return presentation_of(self._result).report(working=True)
