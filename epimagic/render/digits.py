"""Numbers for display. Rounding happens here and nowhere else."""

import math
from collections.abc import Sequence

DASH = "—"
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_HALF_UP = 1 + 1e-14  # A tie such as 6.25 rounds up, as it does by hand.


def fixed(x: float, places: int, figures: int = 2, unlike: float | None = None) -> str:
    """`x` to at least this many decimal places and significant figures.

    It gets more places where it would otherwise round to `unlike`, as 0.0496 would to 0.05.
    """
    if not math.isfinite(x):
        if math.isnan(x):
            return DASH
        return "∞" if x > 0 else "−∞"
    if x == 0:
        return "0"
    size = math.floor(math.log10(abs(x)))
    if not -6 <= size < 12:
        return scientific(x, max(figures, 2))
    places = max(places, figures - 1 - size)
    if unlike is not None and abs(x - unlike) > 1e-12:
        while places < 12 and round(x * _HALF_UP, places) == round(unlike, 12):
            places += 1
    return f"{x * _HALF_UP if size < 9 else x:,.{places}f}".replace("-", "−")


def scientific(x: float, figures: int) -> str:
    """`x` in the form 1.2 × 10⁻⁷."""
    mantissa, exponent = f"{x:.{figures - 1}e}".split("e")
    return f"{mantissa.replace('-', '−')} × 10{str(int(exponent)).translate(_SUPERSCRIPTS)}"


def percent(share: float, places: int = 1, figures: int = 2) -> str:
    """A share from 0 to 1 as a percentage, which reads 100% only if it is."""
    return fixed(100 * share, places, figures, unlike=100) + ("%" if math.isfinite(share) else "")


def p_value(p: float, alpha: float = 0.05, places: int = 3) -> str:
    """A p-value, with enough places to tell it from `alpha` and from 1."""
    if p < 1e-300:
        return "< 10⁻³⁰⁰"
    if p < 1e-4:
        return scientific(p, 2)
    return fixed(p, places, unlike=alpha if p < 0.9 else 1)


def amount(x: float) -> str:
    """A count, or a quantity that the user gave, in full."""
    return (f"{x:,}" if isinstance(x, int) else f"{x:,.12g}").replace("-", "−")


def brief(x: float, figures: int = 4) -> str:
    """A figure in the working: enough digits to follow by hand, without trailing zeros."""
    text = fixed(x, 0, figures, unlike=1)
    return text.rstrip("0").rstrip(".") if "." in text and "×" not in text else text


def places_of(x: float, most: int = 4) -> int:
    """How many decimal places it takes to show a figure that the user gave."""
    return next((n for n in range(most) if math.isclose(round(x, n), x, rel_tol=1e-12)), most)


def evenly(values: Sequence[float]) -> list[str]:
    """Quantities such as person-time, all to the same places: those that four figures need."""
    least = min((x for x in values if x), default=1)
    most = max(1, 3 - math.floor(math.log10(least)))
    places = next((n for n in range(most) if all(round(x, n) == x for x in values)), most)
    return [fixed(x, places, 1) for x in values]


def worked(x: float) -> str:
    """A number put into a formula. Large ones keep two decimals, as they may be subtracted."""
    if isinstance(x, int):
        return amount(x)
    return brief(x, 3 + int(math.log10(abs(x))) if 100 <= abs(x) < 1e10 else 4)


def span(lower: str, upper: str) -> str:
    """ "lower to upper", or a dash if either limit is missing."""
    return DASH if DASH in (lower, upper) else f"{lower} to {upper}"
