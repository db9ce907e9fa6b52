"""Pictures of the rates themselves, in groups or in strata."""

from collections.abc import Sequence
from functools import partial

from ..._errors import TableError
from ...data.counts import Counts
from ...render.pictures import Chart, Tree
from ...stats import support
from .. import level_plots, likelihood_curves
from ..common import forests, phrases
from ..common.figures import Figures
from .study import RATE, SUPPORTED_RANGE, RatesOptions, RatesStudy
from .tables import per_time

MOST_CURVES = 6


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


def likelihood(study: RatesStudy, figures: Figures) -> Chart:
    """A curve for each group's rate, over all strata."""
    groups = study.groups
    if len(groups.counts) > MOST_CURVES:
        raise TableError(
            f"The likelihood plot has room for {MOST_CURVES} groups, and there are "
            f"{len(groups.counts)}. Choose the rates plot."
        )
    names = groups.axes[0].spoken if len(groups.counts) > 1 else [""]
    curves = [
        likelihood_curves.Curve(
            SUPPORTED_RANGE.finding(counts, study.options, group=name),
            partial(support.poisson_log_ratio, *counts),
        )
        for name, counts in zip(names, groups.counts, strict=True)
    ]
    x_label = f"True rate{per_time(study.table, figures)}"
    if len(study.table.axes) == 3:
        x_label += ", all strata together"
    return likelihood_curves.chart(curves, figures, x_label)
