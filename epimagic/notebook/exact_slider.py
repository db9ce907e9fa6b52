"""A slider beside a box that holds its exact value."""

from collections.abc import Callable

import ipywidgets as widgets

from .._errors import TableError
from ..analyses.common.parsers import number
from ..render.html import escape
from .live import styled


class ExactSlider:
    """Its steps apply only when it is dragged.

    A slider of ipywidgets snaps its value to a step as it is drawn, and its own readout takes "80%"
    for the maximum. So the slider here holds only a position, and the value is kept apart.
    """

    def __init__(
        self,
        name: str,
        value: float,
        ends: tuple[float, float],
        step: float,
        on_change: Callable[[], None],
        is_share: bool = False,
    ) -> None:
        self._step, self._is_share, self._on_change = step, is_share, on_change
        first, last = (round(end / step) for end in ends)
        self.slider = widgets.IntSlider(min=first, max=last, readout=False)
        self.box = widgets.Text(description=name, continuous_update=False)
        self._problem = styled(widgets.HTML(), "quiet")
        self.widget = styled(widgets.HBox([self.box, self.slider, self._problem]), "exact")
        self.set(value)
        self.slider.observe(lambda _: self._on_drag(), "value")
        self.box.observe(lambda _: self._on_typing(), "value")

    def set(self, value: float) -> None:
        """Show a value, without telling of it. One past an end leaves the handle at that end."""
        self.value, self._is_setting = value, True
        self.box.value = f"{100 * value:.7g}%" if self._is_share else f"{value:.7g}"
        self.slider.value = max(self.slider.min, min(self.slider.max, round(value / self._step)))
        self._problem.value, self._is_setting = "", False

    def _on_drag(self) -> None:
        if not self._is_setting:
            self.set(float(f"{self.slider.value * self._step:.10g}"))
            self._on_change()

    def _on_typing(self) -> None:
        if self._is_setting:
            return
        text = self.box.value.strip()
        try:
            value = number(text)
        except TableError as error:
            self.set(self.value)
            self._problem.value = f'<span role="alert">{escape(str(error))}</span>'
            return
        is_percentage = self._is_share and value > 1 and not text.endswith("%")
        self.set(float(f"{value / 100 if is_percentage else value:.15g}"))
        self._on_change()
