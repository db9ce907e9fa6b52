"""The lists and buttons beside an editor's results. In a narrow window they fold away."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import ipywidgets as widgets

from ..analyses.common.analysis import analysis_of
from ..analyses.common.declaring import Option
from ..analyses.common.presentation import Presentation
from . import cell_text, controls
from .editor_state import NO_PLOT, State
from .live import styled
from .reshaping import FOR_EACH_LEVEL


class EditorPanel:
    """The controls of the analysis's options and of what is shown, under the editor's own."""

    def __init__(
        self,
        first: Presentation,
        on_options: Callable[[Mapping[str, Any]], None],
        on_plot: Callable[[str], None],
        on_display: Callable[[], None],
    ) -> None:
        self._view, self._declared = analysis_of(first).view, first.options.declared()
        self._options = {
            name: controls.option_control(name, _offered(name, option, first), first.options.level)
            for name, option in self._declared.items()
            if option.editable or (name in FOR_EACH_LEVEL and name in first.options.settings())
        }
        for name, control in self._options.items():
            control.observe(
                lambda change, name=name: on_options({name: change["new"].strip() or None}), "value"
            )
        # The report's own marks already show what a forest plot would.
        self._usual_plot = first.plot_kind(None).replace("forest", NO_PLOT)
        self._plot = widgets.Dropdown(options=[*first.plot_kinds, NO_PLOT], description="Plot")
        self._plot.observe(lambda _: self._offer_redrawing(), "value")
        self._plot.observe(lambda change: on_plot(change["new"]), "value")
        self.working, self.cell_text, self.opener = (
            widgets.ToggleButton(description=name) for name in ("Working", "Cell text", "Options")
        )
        for control in (self.working, self.cell_text):
            control.observe(lambda _: on_display(), "value")
        styled(self.opener, "opener")
        self.draw, self._on_display = 0, on_display  # It numbers the drawings of a random plot.
        (self._again,) = controls.buttons({"Draw again": self._redraw})
        self._offer_redrawing()

    def plot_kind(self, state: State[Any]) -> str:
        return state.plot or self._usual_plot

    def build(self, groups: Mapping[str, Sequence[Any]]) -> Any:
        """The panel, which opens with these groups."""
        show = [self._plot, self._again, self.cell_text]
        panel = controls.panel({**groups, "Analysis": list(self._options.values()), "Show": show})
        self.opener.observe(lambda change: controls.mark(panel, "open", change["new"]), "value")
        return panel

    def fill(self, state: State[Any]) -> None:
        if (kind := self.plot_kind(state)) not in self._plot.options:  # The cell asked for it.
            self._plot.options = [kind, *self._plot.options]
        self._plot.value = kind
        for name, control in self._options.items():
            value = state.chosen.get(name, self._declared[name].default)
            control.value = repr(float(value)) if name == "level" else cell_text.format_value(value)

    def _offer_redrawing(self) -> None:
        self._again.layout.display = None if self._plot.value in self._view.redrawable else "none"

    def _redraw(self) -> None:
        self.draw += 1
        self._on_display()


def _offered(name: str, option: Option[Any, Any], first: Presentation) -> Option[Any, Any]:
    """The option without the methods that do not suit this result, unless its cell names one."""
    if name != "method":
        return option
    kept = (x for x in option.choices if x == first.options.method or first.fits_method(x))
    return replace(option, choices=tuple(kept) or ("all",))
