"""Sliders that tie an odds ratio, a baseline risk and a risk ratio together."""

import math
from collections.abc import Callable
from functools import partial

import ipywidgets as widgets

from .._errors import TableError
from ..analyses.common.answers import gap
from ..analyses.common.figures import Figures
from ..analyses.common.phrases import times
from ..analyses.conversions import (
    odds_from_probability,
    risk_from_odds_ratio,
    risk_ratio_from_odds_ratio,
)
from ..analyses.twobytwo.pictures import ratios_by_baseline
from ..render import html
from ..render.digits import percent
from ..render.pictures import Picture
from ..render.report import Report
from .exact_slider import ExactSlider
from .live import Live


class Explorer:
    """Linked sliders for an odds ratio, a baseline risk and a risk ratio.

    `explore_odds_ratio` makes them. The first two move the risk ratio, and the risk ratio
    moves the odds ratio.

    Examples
    --------
    In a notebook, end a cell with `sliders` to show it.

    >>> import epimagic
    >>> sliders = epimagic.explore_odds_ratio(2, baseline_risk=0.3)
    >>> sliders.close()
    """

    def __init__(self, odds_ratio: float, baseline_risk: float) -> None:
        risk_from_odds_ratio(odds_ratio, baseline_risk)
        if not 0 < odds_ratio < math.inf:
            raise TableError("The odds ratio must be above 0 and finite. Try 3.")
        self._live = Live(self._picture_maker, lambda: self._report)
        self._odds_ratio = ExactSlider("Odds ratio", odds_ratio, (0.01, 12), 0.01, self._show)
        self._baseline = ExactSlider(
            "Baseline risk", baseline_risk, (0.001, 0.999), 0.001, self._show, is_share=True
        )
        self._risk_ratio = ExactSlider("Risk ratio", 1, (0, 12), 0.01, self._solve)
        # While it updates continuously, the page sends back each position that the kernel sets.
        self._risk_ratio.slider.continuous_update = False
        self._text, self._report = widgets.HTML(), Report()
        self._show()
        sliders = [x.widget for x in (self._odds_ratio, self._baseline, self._risk_ratio)]
        self._live.start([*sliders, self._text, self._live.plot], (odds_ratio, baseline_risk))

    def close(self) -> None:
        """Free the widgets. The last results stay in the notebook as an ordinary output.

        Examples
        --------
        >>> import epimagic
        >>> sliders = epimagic.explore_odds_ratio(2, baseline_risk=0.3)
        >>> sliders.close()
        """
        self._live.close()

    def _ipython_display_(self) -> None:
        self._live.display()

    def _solve(self) -> None:
        """Move the odds ratio to give the risk ratio asked for."""
        baseline = self._baseline.value
        if 0 < baseline < 1 and 0 < (risk := self._risk_ratio.value * baseline) < 1:
            self._odds_ratio.set(odds_from_probability(risk) / odds_from_probability(baseline))
            self._show()
        elif 0 < baseline < 1:
            most = times(1 / baseline)
            self._refuse(f"At this baseline the risk ratio must be under {most}, and above 0.")

    def _show(self) -> None:
        odds_ratio, baseline = self._odds_ratio.value, self._baseline.value
        if not (odds_ratio > 0 and 0 < baseline < 1):
            self._refuse("The odds ratio must be above 0, and the risk between 0% and 100%.")
            return
        self._risk_ratio.set(risk_ratio_from_odds_ratio(odds_ratio, baseline))
        self._report = self._make_report()
        self._text.value = html.render(self._report)
        self._live.follow()

    def _refuse(self, problem: str) -> None:
        self._text.value = html.alert(problem, "Impossible.")
        self._live.halt()

    def _picture_maker(self) -> Callable[[], Picture]:
        return partial(
            ratios_by_baseline, self._odds_ratio.value, self._baseline.value, "Risk ratio"
        )

    def _make_report(self) -> Report:
        ratio, baseline = self._odds_ratio.value, self._baseline.value
        risk = risk_from_odds_ratio(ratio, baseline)
        sentence = (
            f"An odds ratio of {times(ratio)} takes a risk of {percent(baseline)} to "
            f"{percent(risk)}: {gap(round(risk - baseline, 14), Figures())}, and a risk ratio of "
            f"{times(risk / baseline)}."
        )
        return Report(answer=[sentence])
