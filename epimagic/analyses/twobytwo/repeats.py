"""A hundred repeats of a study, each with its interval."""

import numpy as np

from ... import _progress as progress
from ..._errors import TableError
from ...render.pictures import Chart, Guide, Panel, Series
from ...stats import odds_ratio, risk_ratio
from ..common import phrases
from .study import TwoByTwoStudy

REPEATS, _SEED = 100, 1937


def picture(study: TwoByTwoStudy, draw: int) -> Chart:
    """The table's own risks are taken for the truth."""
    if not all(map(all, study.counts)):
        raise TableError(
            "With a count of 0, every simulated study would repeat that 0. Choose the coverage "
            "plot instead."
        )
    own = study.risk_ratio if study.has_risks else study.odds_ratio
    truth = (risk_ratio if study.has_risks else odds_ratio).value(study.counts)
    generator, sizes = np.random.default_rng([_SEED, draw]), list(map(sum, study.sampled))
    events = generator.binomial(sizes, [row[0] / sum(row) for row in study.sampled], (REPEATS, 2))
    tables = (((a, sizes[0] - a), (c, sizes[1] - c)) for a, c in events.tolist())
    estimates = [
        own.measure.estimate(table, study.options)
        for table in progress.tracked(tables, "Repeats", REPEATS)
    ]
    limits = np.array([(e.lower, e.upper) for e in estimates])
    covers, places = (limits[:, 0] <= truth) & (truth <= limits[:, 1]), np.arange(REPEATS)
    finite = [truth, *limits[(limits > 0) & np.isfinite(limits)]]
    edges = min(finite) / 1.5, max(finite) * 1.5
    limits = limits.clip(*edges)  # An endless one runs to the edge.
    misses = REPEATS - int(covers.sum())
    series = [
        Series("spans", limits[covers], places[covers], f"{REPEATS - misses} cover the truth", -1),
        Series(
            "spans",
            limits[~covers],
            places[~covers],
            f"{misses} {'misses' if misses == 1 else 'miss'} it",
            1,
        ),
    ]
    guides = [Guide("x", truth, f"the truth: {phrases.times(truth)}")]
    panel = Panel(
        series,
        own.label,
        guides=guides,
        x_scale="log",
        y_scale="hidden",
        y_range=(-1, REPEATS),
        endless=("x", edges),
    )
    level = phrases.level_text(study.options.level)
    title = f"{level} intervals from {REPEATS} simulated repeats of this study"
    return Chart(
        [[panel]],
        title,
        f"Stacked intervals. {title}: {series[0].label}, and {series[1].label}.",
        height=1.5,
    )
