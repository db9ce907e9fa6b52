"""The rows that a scatter shows: all of them, or a simple random sample."""

import math
from typing import Any

import narwhals as nw
import numpy as np
import pandas as pd

from ...reading import limits

_SEED = 1854


def sample(points: Any, rows: Any) -> Any:
    """At most MOST_POINTS of the rows. `rows` says how many rows each point stands for."""
    # Engines give their groups in any order. That of the hashes depends on the values alone.
    order = np.argsort(pd.util.hash_pandas_object(pd.DataFrame(points), index=False).to_numpy())
    ends = np.cumsum(rows[order].astype(np.int64))
    total = int(rows.sum())
    chosen = np.random.default_rng(_SEED).choice(total, min(total, limits.MOST_POINTS), False)
    return points[order[np.searchsorted(ends, chosen, side="right")]]


def on_grid(numbers: nw.Expr, values: Any, groups: int) -> nw.Expr:
    """The numbers rounded, so that the pairs of two such columns are few enough to collect.

    `values` are those that the column holds, in order. A step is about a pixel of the plot.
    """
    steps = math.isqrt(limits.MOST_ROWS_COLLECTED // groups) - 2
    if len(values) <= steps:
        return numbers
    least, step = float(values[0]), float(values[-1] - values[0]) / steps
    return ((numbers.cast(nw.Float64) - least) / step).round() * step + least
