"""The shape of each column of numbers or dates, for the codebook's small pictures."""

import math
from collections.abc import Mapping

import narwhals as nw

from .query import Extent

BINS = 10


def bin_of(numbers: nw.Expr, extent: Extent) -> nw.Expr | None:
    """Which of some equal bins each number is in, or None if they have no range to divide."""
    width = (float(extent.most) - float(extent.least)) / BINS
    if not 0 < width < math.inf:
        return None
    return ((numbers.cast(nw.Float64) - float(extent.least)) / width).floor()


def heights(rows_by_bin: Mapping[float, int]) -> tuple[int, ...]:
    """The rows in each bin. The greatest number lies on the last edge, and joins the last bin."""
    found = [0] * BINS
    for place, rows in rows_by_bin.items():
        found[min(BINS - 1, max(0, int(place)))] += rows
    return tuple(found)
