"""Restricted cubic splines: cubic between their knots, and straight beyond the outer two."""

from collections.abc import Sequence
from typing import Any

import numpy as np

USUAL_CENTILES = (0.05, 0.35, 0.65, 0.95)  # Harrell's, for four knots.
FEWEST_KNOTS, MOST_KNOTS = 3, 10


def bend(values: Any, knots: Sequence[float], which: int) -> Any:
    """One of the columns that turn a line into a curve, from 1 to two fewer than the knots."""
    own, inner, last = knots[which - 1], knots[-2], knots[-1]
    reach = last - knots[0]

    def cubed(knot: float) -> Any:
        past = np.maximum(np.minimum(values, last) - knot, 0) / reach
        return past * past * past

    # Past the last knot the cubes cancel, which would lose the digits of a far value.
    slope = 3 * (last - own) * (inner - own) / reach**3
    within = cubed(own) - cubed(inner) * (last - own) / (last - inner)
    return within + slope * np.maximum(values - last, 0)
