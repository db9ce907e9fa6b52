"""Sliders for a study's plan. Whatever was left out follows them."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import ipywidgets as widgets

from ..analyses.common.analysis import analysis_of
from ..analyses.common.result import Result, presentation_of
from ..render import html
from ..render.pictures import Picture
from .cell_text import write_flags
from .exact_slider import ExactSlider
from .live import Live, error_message, styled

# Each slider's name, usual ends, and step, and whether it is a share.
_SLIDERS = {
    "baseline_risk": ("Baseline risk", (0.005, 0.995), 0.005, True),
    "risk": ("Exposed risk", (0.005, 0.995), 0.005, True),
    "risk_ratio": ("Risk ratio", (0.05, 5), 0.05, False),
    "odds_ratio": ("Odds ratio", (0.05, 8), 0.05, False),
    "n": ("First group", (2, 500), 1, False),
    "power": ("Power", (0.5, 0.99), 0.01, True),
    "ratio": ("Size ratio", (0.25, 5), 0.25, False),
    "alpha": ("Alpha", (0.005, 0.2), 0.005, False),
}


class Planner:
    """Sliders for a power calculation, with results that follow. `edit` makes one.

    Examples
    --------
    >>> import epimagic
    >>> planner = epimagic.edit(epimagic.power(baseline_risk=0.2, risk=0.3, power=0.8))
    >>> round(planner.result.power, 2)
    0.8
    >>> planner.close()
    """

    def __init__(
        self,
        result: Result[Any],
        on_result: Callable[[Result[Any]], None] | None,
        _own_flags: Sequence[str] = (),
    ) -> None:
        shown = presentation_of(result)
        self._result, self._on_result, self._analysis = result, on_result, analysis_of(shown)
        self._live = Live(
            self._picture_maker, lambda: presentation_of(self._result).report(working=True)
        )
        self._chosen, self._own_flags = shown.options.settings(), _own_flags
        self._sliders = {
            name: _slider(name, value, partial(self._on_slider, name))
            for name in _SLIDERS
            if (value := getattr(shown.options, name)) is not None
        }
        choices = shown.options.declared()["method"].choices
        method = widgets.Dropdown(options=choices, value=shown.options.method, description="Method")
        method.observe(lambda change: self._update("method", change["new"]), "value")
        self._text = styled(widgets.HTML(), "results")
        self._show()
        inputs = [*(slider.widget for slider in self._sliders.values()), styled(method, "method")]
        self._live.start([*inputs, self._text, self._live.plot], result)

    @property
    def result(self) -> Result[Any]:
        """The plan as the sliders now set it.

        Returns
        -------
        Power
            The current result. While the plan is impossible, it is the last valid one.

        Examples
        --------
        >>> import epimagic
        >>> planner = epimagic.edit(epimagic.power(baseline_risk=0.2, risk=0.3, power=0.8))
        >>> planner.result.n
        294
        >>> planner.close()
        """
        return self._result

    def close(self) -> None:
        """Free the widgets. The last results stay in the notebook as an ordinary output.

        Examples
        --------
        >>> import epimagic
        >>> planner = epimagic.edit(epimagic.power(baseline_risk=0.2, risk=0.3, power=0.8))
        >>> planner.close()
        """
        self._live.close()

    def _ipython_display_(self) -> None:
        self._live.display()

    def _on_slider(self, name: str) -> None:
        self._update(name, self._sliders[name].value)

    def _update(self, name: str, value: Any) -> None:
        self._live.cancel()
        self._chosen[name] = value
        try:
            self._result = self._analysis.run(None, self._chosen)
            self._show()
        except Exception as error:  # An error in a callback would vanish, and leave old numbers.
            self._text.value = html.problem(error_message(error))
            self._live.halt()
            return
        if self._on_result:
            self._on_result(self._result)
        self._live.follow()

    def _show(self) -> None:
        shown = presentation_of(self._result)
        for slider in self._sliders.values():  # Exact power is too slow to follow a drag.
            slider.slider.continuous_update = not str(shown.options.method).startswith("exact")
        flags = [*write_flags(shown.options.settings()), *self._own_flags]
        line = html.escape(" ".join([f"%{self._analysis.name}", *flags]))
        self._text.value = f"{html.render(shown.report(working=True))}<pre>{line}</pre>"

    def _picture_maker(self) -> Callable[[], Picture]:
        return partial(presentation_of(self._result).picture, None)


def _slider(name: str, value: float, on_change: Callable[[], None]) -> ExactSlider:
    label, (low, high), step, is_share = _SLIDERS[name]
    if name == "n":
        high = max(high, 3 * value)
    elif value < low:  # A rare risk needs a finer scale.
        low = step = 10 ** math.floor(math.log10(value)) / 10
        high = 200 * step
    return ExactSlider(label, value, (low, max(high, value)), step, on_change, is_share)
