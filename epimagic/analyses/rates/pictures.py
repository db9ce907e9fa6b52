"""Pictures of the rates themselves, in groups or in strata."""

from collections.abc import Sequence

from ...data.counts import Counts
from ...render.pictures import Chart, Tree
from .. import level_plots
from ..common import forests, phrases
from ..common.figures import Figures
from .study import RATE, RatesOptions
from .tables import per_time


def by_band(table: Counts, options: RatesOptions, figures: Figures) -> Chart:
    """Each group's rate; or in strata, the two groups side by side in each."""

    def tree(counts: Sequence[float], label: str) -> Tree | None:
        _, time = counts
        return forests.tree(RATE.finding(counts, options), label, figures) if time else None

    bands, estimates = table.axes[0], {}
    rows = list(zip(bands.levels, table.counts, strict=True))
    if len(table.axes) == 2:
        estimates[""] = [tree(counts, band) for band, counts in rows]
    else:
        for n, group in enumerate(table.axes[1].spoken):
            estimates[group] = [tree(counts[n], f"{band}, {group}") for band, counts in rows]
    return level_plots.chart(
        estimates,
        bands.levels,
        subject=f"{table.axes[-1].spoken[0]}: rates",
        x_label=phrases.subject(bands),
        y_label=f"Rate{per_time(table, figures)}",
        confidence=options.level,
    )
