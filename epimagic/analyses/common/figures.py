"""Findings as text. Risks, their difference and the sentence all use one unit."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from ...render import digits
from .measures import Finding, Scale
from .options import Options
from .values import TestResult

PERCENT, PLAIN = 100, 1


def unit_for(risks: Iterable[float]) -> int:
    """Percent, unless even the largest risk is under 1%."""
    largest = max((risk for risk in risks if risk > 0), default=1)
    return next((per for per in (PERCENT, 1000, 100_000, 10**6) if largest * per >= 1), 10**9)


def people(x: float) -> str:
    return digits.fixed(math.ceil(x * (1 - 1e-15)) if math.isfinite(x) else x, 0, 1)


def p_text(test: TestResult, options: Options) -> str:
    """A p-value. If a simulation met no such table, a bound: 3/draws, with 95% confidence."""
    if test.p <= test.simulation_error:
        step = 10 ** math.floor(math.log10(3 * test.p))
        return f"< {digits.fixed(math.ceil(3 * test.p / step) * step, 0, 1)}"
    return digits.p_value(test.p, 1 - options.level, max(3, options.digits or 0))


def journal_p(test: TestResult, options: Options) -> str:
    """A p-value as journals print it, which stops at 0.001."""
    return "< 0.001" if test.p < 0.001 < 1 - options.level else p_text(test, options)


class Figures(NamedTuple):
    """Risks and rates are shown per `per`; `places` is the user's choice of decimals."""

    per: int = PERCENT
    places: int | None = None
    rate_places: int | None = None  # The usual decimals, if these are rates.
    ratio_places: int = 2

    @property
    def are_rates(self) -> bool:
        return self.rate_places is not None

    @property
    def is_percent(self) -> bool:
        return self.per == PERCENT and not self.are_rates

    @property
    def suffix(self) -> str:
        return "" if self.is_percent or self.per == PLAIN else f" per {self.per:,}"

    @property
    def usual_places(self) -> int:
        return self.rate_places or {PLAIN: 3, PERCENT: 1, 1000: 1}.get(self.per, 0)

    def number(self, x: float, places: int = 2, unlike: float | None = None) -> str:
        if self.places is None:
            return digits.fixed(x, places, 2, unlike)
        return digits.fixed(x, self.places, 1, unlike)

    def size(self, x: float) -> str:
        """A risk, a rate or a difference, with no sign for its unit."""
        return self.number(x * self.per, self.usual_places, None if self.are_rates else self.per)

    def share(self, x: float) -> str:
        return f"{self.size(x)}%" if self.is_percent and math.isfinite(x) else self.size(x)

    def show(self, x: float, scale: Scale) -> str:
        if scale is Scale.PEOPLE:
            return people(x)
        if scale is Scale.FRACTION:
            return (self if self.per == PLAIN else self._replace(per=PERCENT)).share(x)
        if scale in (Scale.SHARE, Scale.RATE):
            return self.share(x)
        if scale is Scale.DIFFERENCE:
            return self.size(x)
        if scale is Scale.RATIO:
            return self.number(x, self.ratio_places, unlike=1)
        return self.number(x, unlike=None if scale is Scale.NUMBER else 1)

    def label(self, finding: Finding) -> str:
        scale = finding.measure.scale
        if scale is Scale.DIFFERENCE and self.is_percent:
            return f"{finding.label}, points"
        has_unit = scale in (Scale.DIFFERENCE, Scale.SHARE, Scale.RATE)
        return finding.label + self.suffix if has_unit else finding.label

    def value(self, finding: Finding) -> str:
        x, scale = finding.estimate.value, finding.measure.scale
        sign = "+" if scale is Scale.DIFFERENCE and x > 0 and self.per != PLAIN else ""
        return "" if finding.continues else sign + self.fitted(finding).show(x, scale)

    def fitted(self, finding: Finding) -> "Figures":
        """Itself, or with more places if a rounded estimate would fall outside its interval."""
        e, scale = finding.estimate, finding.measure.scale
        if self.places is not None or scale is Scale.PEOPLE:
            return self
        return self._telling_apart(e.lower, e.upper, scale)

    def interval(self, finding: Finding) -> str:
        e, scale = finding.estimate, finding.measure.scale
        if scale is Scale.PEOPLE:
            return digits.span(people(e.lower), people(e.upper))
        return self.between(e.lower, e.upper, scale)

    def between(self, lower: float, upper: float, scale: Scale) -> str:
        """With as many places as it takes for the limits to differ."""
        figures = self._telling_apart(lower, upper, scale)
        return digits.span(figures.show(lower, scale), figures.show(upper, scale))

    def _telling_apart(self, lower: float, upper: float, scale: Scale) -> "Figures":
        if not lower < upper or self.show(lower, scale) != self.show(upper, scale):
            return self
        unit = max(self.per, PERCENT) if scale is Scale.FRACTION else self.per
        if scale in (Scale.RATIO, Scale.INDEX, Scale.NUMBER):
            unit = 1
        return self._replace(places=min(12, 1 - math.floor(math.log10((upper - lower) * unit))))

    def text(self, finding: Finding) -> str:
        value, interval = self.value(finding), self.interval(finding)
        return value if value == interval else f"{value} ({interval})"


def of_rates(rates: Iterable[float], per: int | None, places: int | None) -> Figures:
    """Per the least power of ten that brings the smallest rate to 1 or more."""
    least = min(filter(None, rates), default=1)
    power = max(0, math.ceil(-math.log10(least)))
    if power in (1, 4):  # Nobody gives rates per 10 or per 10,000.
        power += 1
    per = per or int(10**power)
    return Figures(per, places, rate_places=1 if least * per >= 10 else 2)
