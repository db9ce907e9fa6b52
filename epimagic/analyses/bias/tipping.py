"""The corrected ratio against one assumption, with the places where its conclusion changes."""

import math
from functools import partial
from itertools import pairwise

import numpy as np

from ..._errors import TableError
from ...render.digits import brief
from ...render.pictures import Chart, Guide, Panel, Series
from ...stats import bias
from ...stats.basics import Interval
from ...stats.roots import crossing
from ..common import phrases
from .options import DIALS
from .ranges import Range
from .study import BiasStudy

_POINTS, _FURTHEST = 150, 30  # The axis stops at so many times the ratios that matter.


def picture(study: BiasStudy, name: str | None = None) -> Chart:
    """It varies the first figure that can change the conclusion: of `name`, or of any given."""
    if name and name.startswith("confounder") and not study.has_confounder:
        raise TableError(
            "No confounder is assumed. Give confounder_prevalence and confounder_ratio."
        )
    given = [x for x in study.given if x != "confounder_prevalence"] or ["exposure_sensitivity"]
    choices = [
        (x, n) for x in ([name] if name else given) for n in range(len(study.given.get(x, (1,))))
    ]
    sweeps = (_Sweep(study, *choice) for choice in choices)
    sweep = next((x for x in sweeps if x.turns), None) or _Sweep(study, *choices[0])
    (lead,), assumed = study.lead, sweep.given
    values, lowers, uppers = np.clip(sweep.intervals, 1e-12, 1e12).T  # Or the axis overflows.
    level = phrases.level_text(study.options.level)
    series = [
        Series("line", sweep.places, values, f"Corrected {lead.label.lower()}"),
        Series("dotted", sweep.places, lowers, f"{level} limits"),
        Series("dotted", sweep.places, uppers),
        Series("points", [assumed], [lead.estimate.value], "As assumed", 1),
    ]
    turns = [brief(x, sweep.range.places) for x in sweep.turns]
    title = f"The conclusion is the same for every value {sweep.range}"
    if turns:
        title = f"The conclusion changes at {phrases.in_series(turns)}, where a limit crosses 1"
    guides = [Guide("y", 1, "no effect"), *map(partial(Guide, "x"), sweep.turns, turns)]
    anchors = [x for x in (1, lead.estimate.value) if 0 < x < math.inf]
    drawn = [x for own in sweep.intervals for x in own if 0 < x < math.inf]
    low = max(min(anchors) / _FURTHEST, min([*drawn, *anchors]))
    high = min(max(anchors) * _FURTHEST, max([*drawn, *anchors]))
    panel = Panel(
        series,
        _axis_label(study, sweep.name, sweep.figure),
        lead.label,
        guides=guides,
        x_scale="log" if sweep.name == "confounder_ratio" else "linear",
        y_scale="log",
        y_range=(low / 1.2, high * 1.2),
    )
    alt = f"Line chart of the corrected {lead.label.lower()} against {panel.x_label.lower()}."
    return Chart([[panel]], title, f"{alt} {title}.")


def _axis_label(study: BiasStudy, name: str, figure: int) -> str:
    dial = next(dial for dial in DIALS if dial.option == name)
    is_shared = dial.shared_name and len(study.given.get(name, (1,))) == 1
    return f"{dial.group}: {(dial.shared_name if is_shared else dial.names[figure]).lower()}"


class _Sweep:
    """The ratio as one figure of an assumption runs through the values that the table allows."""

    def __init__(self, study: BiasStudy, name: str, figure: int) -> None:
        self._study, self.name, self.figure = study, name, figure
        self.given = given = getattr(study.assumed, name)[figure]
        self.range = study.range_allowed(name, figure, study.assumed) or Range(given, given)
        if name == "confounder_ratio":
            spaced = np.geomspace(*self.range, _POINTS)
        else:
            spaced = np.linspace(*self.range, _POINTS)
        self.places = sorted({*spaced.tolist(), given})
        self.intervals = list(map(self._at, self.places))
        self.turns = sorted(x for side in (1, 2) for x in self._crossings(side))

    def _at(self, value: float) -> Interval:
        study = self._study
        assumed = study.varying(self.name, self.figure, value, study.assumed)
        return bias.ratio(study.cells, assumed, study.options.level, study.is_of_odds)

    def _crossings(self, side: int) -> list[float]:
        """Where one limit passes 1."""
        found = []
        for (left, before), (right, after) in pairwise(
            zip(self.places, self.intervals, strict=True)
        ):
            # As a cell nears 0 the interval bursts, and a limit runs against the estimate.
            follows = (after[side] - before[side]) * (after.value - before.value) > 0
            if follows and (before[side] - 1) * (after[side] - 1) < 0:
                excess = partial(self._excess, side, math.copysign(1, after[side] - 1))
                found.append(crossing(excess, left, right))
        return found

    def _excess(self, side: int, sign: float, value: float) -> float:
        return sign * (self._at(value)[side] - 1)
