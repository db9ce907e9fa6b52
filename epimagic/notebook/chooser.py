"""Lists from which to choose the columns of rows of people, and the line that names them."""

import re
from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from ..analyses.common.analysis import Analysis
from ..analyses.common.result import Result, presentation_of
from ..reading.request import Layout
from ..render import html
from ..routing import describe_columns
from . import controls
from .live import error_message, styled
from .magic_cell import MagicCell
from .result_view import ResultView

_HELP = (
    "<b>Choose the columns.</b> Each row is taken as one person, unless a column counts them. If "
    "a row holds counts side by side, name them on the line, as in --count cases,controls."
)
_WHERE_OPTIONS_GO = (
    " Here you can choose a level from the lists above. Any other option goes on the cell's first "
    "line."
)
# The options that pick a level, each with the option that names its column.
_COLUMN_OF = {"exposed": "exposure", "unexposed": "exposure", "event": "outcome"}
_NAMES = {
    "by": "Strata",
    "time": "Person-time",
    "exposed": "Exposed level",
    "unexposed": "Unexposed level",
    "event": "Event level",
}


class Chooser(ResultView):
    """It offers a list for each column or level that the cell has left unnamed."""

    def __init__(
        self,
        data: object,
        analysis: Analysis[Any, Any],
        cell: MagicCell,
        on_result: Callable[[Result[Any]], None],
    ) -> None:
        super().__init__(cell, on_result)
        self._data, self._analysis, given = data, analysis, cell.options
        self._columns = describe_columns(data, analysis.request(analysis.options(**given)))
        self._lists: dict[str, Any] = {}
        self._ticks: controls.Ticks | None = None
        grouping = self._columns.grouping
        self._needed: list[str] = [
            x for x in self._columns.options if x not in given and x != grouping
        ]
        summaries = [(f"{name}: {text}", name) for name, text in self._columns.summaries.items()]
        for option in self._needed:
            self._add_list(option, [("choose…", None), *summaries])
        if grouping and grouping not in given:
            name = "Groups" if grouping == "by" else None
            self._add_list(grouping, [("everyone in one group", None), *summaries], name)
        if analysis.typed_layout is Layout.LINES and "exposure" not in given:
            self._add_list("exposure", [("every column of yes and no", None), *summaries])
        for level, option in _COLUMN_OF.items():
            is_named = option in self._lists or option in given
            if is_named and level in analysis.options.declared() and level not in given:
                self._add_list(level, self._levels_of(given.get(option)))
        if "count" in analysis.options.declared() and "count" not in given:
            self._add_list("count", [("one person a row", None), *summaries])
        parts = [widgets.HTML(_HELP), styled(widgets.VBox(list(self._lists.values())), "lists")]
        if "adjust_for" in analysis.options.declared() and "adjust_for" not in given:
            self._ticks = controls.Ticks(
                "Adjust for", self._columns.summaries, lambda _: self._update()
            )
            parts.append(self._ticks.widget)
        self._results = widgets.HTML()
        self.start([*parts, self.keeping, self.plot, self._results], cell.typed)

    def _add_list(
        self, option: str, choices: list[tuple[str, str | None]], name: str | None = None
    ) -> None:
        name = name or _NAMES.get(option, option.capitalize())
        self._lists[option] = widgets.Dropdown(options=choices, value=None, description=name)
        self._lists[option].index = 0
        self._lists[option].observe(lambda _: self._on_choice(option), "value")

    def _levels_of(self, column: str | None) -> list[tuple[str, str | None]]:
        known = self._columns.levels.get(column or "", ())
        return [("default", None), *((level, level) for level in known)]

    def _on_choice(self, option: str) -> None:
        for name, levels in self._lists.items():
            if _COLUMN_OF.get(name) == option:
                levels.index = 0
                levels.options = self._levels_of(self._lists[option].value)
                levels.index = 0
        self._update()

    def _chosen_cell(self) -> MagicCell:
        chosen = {name: control.value for name, control in self._lists.items()}
        if self._ticks and self._ticks.ticked:
            chosen["adjust_for"] = ",".join(map(_as_item, self._ticks.ticked))
        return self.cell.with_options(chosen)

    def write_cell(self, result: Result[Any]) -> MagicCell:
        return self._chosen_cell()

    def _update(self) -> None:
        chosen, result, page = self._chosen_cell().options, None, ""
        try:
            if all(option in chosen for option in self._needed):
                result = self._analysis.run(self._data, chosen)
                page = html.render(presentation_of(result).report_with_reading())
        except Exception as error:  # An error in a callback would vanish, and leave old numbers.
            result, page = None, html.problem(error_message(error) + _WHERE_OPTIONS_GO)
        self._results.value = page
        self.set_result(result)


def _as_item(column: str) -> str:
    """A name as one of a list. Backticks keep its commas, quotes and brackets from being read."""
    return f"`{column}`" if re.search(r"""[,"'()\[\]]""", column) else column
