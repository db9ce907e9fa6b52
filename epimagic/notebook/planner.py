"""Sliders for a study's plan. Whatever was left out follows them."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

from ..analyses.common.analysis import analysis_of
from ..analyses.common.presentation import Presentation
from ..analyses.common.result import Result
from ..render.report import Report
from .cell_view import CellView, OnResult
from .editor_state import State
from .exact_slider import ExactSlider
from .handle import EditorHandle
from .magic_cell import MagicCell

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


class Planner(EditorHandle):
    """Sliders for a power calculation, with results that follow. `edit` makes one.

    Examples
    --------
    >>> import epimagic
    >>> planner = epimagic.edit(epimagic.power(baseline_risk=0.2, risk=0.3, power=0.8))
    >>> planner.result.n
    294
    >>> planner.close()
    """

    def __init__(
        self, result: Result[Any], cell: MagicCell | None = None, on_result: OnResult | None = None
    ) -> None:
        super().__init__(_PlanView(result, cell, on_result))


class _PlanView(CellView[None]):
    """It has no data, and its sliders set options."""

    def __init__(
        self, result: Result[Any], cell: MagicCell | None, on_result: OnResult | None
    ) -> None:
        super().__init__(result, None, cell, on_result)
        self._sliders = {
            name: _slider(name, value, partial(self._on_slider, name))
            for name in _SLIDERS
            if (value := getattr(self.opened.options, name)) is not None
        }
        self.start([slider.widget for slider in self._sliders.values()])

    def _on_slider(self, name: str) -> None:
        self.on_options({name: self._sliders[name].value})

    def fill_inputs(self, state: State[None]) -> None:
        for name, slider in self._sliders.items():
            slider.set(state.chosen.get(name, getattr(self.opened.options, name)))

    def analyse(self, state: State[None]) -> Result[Any]:
        result: Result[Any] = analysis_of(self.opened).run(None, state.chosen)
        return result

    def follow_report(self, shown: Presentation | None, report: Report) -> None:
        is_exact = str(self.state.chosen.get("method")).startswith("exact")
        for slider in self._sliders.values():  # Exact power is too slow to follow a drag.
            slider.slider.continuous_update = not is_exact


def _slider(name: str, value: float, on_change: Callable[[], None]) -> ExactSlider:
    label, (low, high), step, is_share = _SLIDERS[name]
    if name == "n":
        high = max(high, 3 * value)
    elif value < low:  # A rare risk needs a finer scale.
        low = step = 10 ** math.floor(math.log10(value)) / 10
        high = 200 * step
    return ExactSlider(label, value, (low, max(high, value)), step, on_change, is_share)
