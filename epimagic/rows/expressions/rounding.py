"""Rounding as it is done by hand, with a half away from zero. Each engine has its own rule."""

import math

import narwhals as nw

from ..query import Query

MOST_PLACES = 12
# A float holds 1.005 as 1.00499999…, so what is this near a half is taken for one.
_HALF = 0.5 + 1e-9
_WHOLE = 2.0**52  # No float this large has a fraction.


def round_number(number: float, places: int) -> float:
    """2.5 gives 3, and -2.5 gives -3. To two places, 1.005 gives 1.01."""
    up, down = _scales(places)
    scaled = abs(number) * up / down
    if scaled >= _WHOLE:
        return number
    size = math.floor(scaled + _HALF) * down / up
    return 0 - size if number < 0 else size


def round_column(numbers: nw.Expr, places: int, query: Query) -> nw.Expr:
    """The same steps as `round_number`, in an engine."""
    up, down = _scales(places)
    numbers = query.add(numbers)
    scaled = query.add(numbers.abs() * up / down)
    has_fraction = query.add((scaled < _WHOLE).fill_null(False))
    small = query.add(nw.when(has_fraction).then(scaled).otherwise(0.0))
    whole = query.add((small + _HALF).floor().cast(nw.Float64))
    # Polars divides by a constant through its reciprocal, and 3 × 0.1 is not 0.3.
    size = query.add(whole * down / (whole * 0 + up))
    signed = query.add(nw.when((numbers < 0).fill_null(False)).then(0 - size).otherwise(size))
    return nw.when(has_fraction).then(signed).otherwise(numbers)


def _scales(places: int) -> tuple[float, float]:
    """What to multiply and to divide by. Both are whole, since a float cannot hold a tenth."""
    return 10.0 ** max(places, 0), 10.0 ** max(-places, 0)
