"""Lists from which to choose the columns of rows of people, and the line that names them."""

from collections.abc import Callable, Mapping
from typing import Any

import ipywidgets as widgets

from ..analyses.common.analysis import Analysis
from ..analyses.common.result import Result, presentation_of
from ..reading.request import Layout
from ..render import html
from ..routing import describe_columns
from . import controls
from .arguments import as_flag, as_word
from .live import error_message, styled
from .result_view import ResultView

_HELP = (
    "<b>Choose the columns.</b> Each row is taken as one person, unless a column counts them. If "
    "a row holds counts side by side, name them on the line, as in --count cases,controls."
)
_WHERE_OPTIONS_GO = (
    " Here the lists Exposed level and Event level set those two options. Any other goes on the "
    "cell's first line."
)
_LEVEL_OF = {"exposure": "exposed", "outcome": "event"}
_NAMES = {"by": "Strata", "time": "Person-time", "exposed": "Exposed level", "event": "Event level"}


class Chooser(ResultView):
    """`line` is the magic as the user typed it, and `given` holds its options."""

    def __init__(
        self,
        data: object,
        analysis: Analysis[Any, Any],
        given: Mapping[str, Any],
        line: str,
        on_result: Callable[[Result[Any]], None],
    ) -> None:
        super().__init__(on_result)
        self._data, self._analysis, self._given, self._line = data, analysis, given, line
        self._columns = describe_columns(data, analysis.request(analysis.options(**given)))
        self._lists: dict[str, Any] = {}
        self._needed: list[str] = [x for x in self._columns.options if x not in given]
        summaries = [(f"{name}: {text}", name) for name, text in self._columns.summaries.items()]
        for option in self._needed:
            self._add_list(option, [("choose…", None), *summaries])
        if analysis.typed_layout is Layout.LINES and "exposure" not in given:
            self._add_list("exposure", [("every column of yes and no", None), *summaries])
        for option, level in _LEVEL_OF.items():
            is_named = option in self._lists or option in given
            if is_named and level in analysis.options.declared() and level not in given:
                self._add_list(level, self._levels_of(given.get(option)))
        if "adjust_for" in analysis.options.declared() and "adjust_for" not in given:
            names = list(self._columns.summaries)
            self._lists["adjust_for"] = widgets.SelectMultiple(
                options=names, description="Adjust for"
            )
            self._lists["adjust_for"].observe(lambda _: self._update(), "value")
        if "count" in analysis.options.declared() and "count" not in given:
            self._add_list("count", [("one person a row", None), *summaries])
        self._results = widgets.HTML()
        lists = styled(widgets.VBox(list(self._lists.values())), "lists")
        self.start([widgets.HTML(_HELP), lists, self._results], line)

    def _add_list(self, option: str, choices: list[tuple[str, str | None]]) -> None:
        name = _NAMES.get(option, option.capitalize())
        self._lists[option] = widgets.Dropdown(options=choices, value=None, description=name)
        self._lists[option].index = 0
        self._lists[option].observe(lambda _: self._on_choice(option), "value")

    def _levels_of(self, column: str | None) -> list[tuple[str, str | None]]:
        known = self._columns.levels.get(column or "", ())
        return [("default", None), *((level, level) for level in known)]

    def _on_choice(self, option: str) -> None:
        if (levels := self._lists.get(_LEVEL_OF.get(option, ""))) is not None:
            levels.index = 0
            levels.options = self._levels_of(self._lists[option].value)
            levels.index = 0
        self._update()

    def _update(self) -> None:
        values = {name: x.value for name, x in self._lists.items() if x.value not in (None, ())}
        chosen = {name: ",".join(x) if isinstance(x, tuple) else x for name, x in values.items()}
        result, page = None, ""
        try:
            if all(option in chosen for option in self._needed):
                result = self._analysis.run(self._data, {**self._given, **chosen})
                flags = (f"{as_flag(name)} {as_word(value)}" for name, value in chosen.items())
                page = controls.to_keep("The line to keep:", " ".join([self._line, *flags]))
                page += html.render(presentation_of(result).report(working=True))
        except Exception as error:  # An error in a callback would vanish, and leave old numbers.
            result, page = None, html.problem(error_message(error) + _WHERE_OPTIONS_GO)
        self._results.value = page
        self.set_result(result)
