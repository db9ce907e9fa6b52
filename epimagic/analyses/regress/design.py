"""Terms as the columns of a model, and comparisons as contrasts of those columns."""

from collections.abc import Callable, Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from ...data.frames import Term
from ...reading import limits
from ...stats.basics import Floats
from ...stats.splines import bend

MOST_COLUMNS, MOST_FIGURES = 400, 100_000_000
Setting = Mapping[str, float]  # For some terms, by name: a number, or a level's position.


class Factor(NamedTuple):
    """A term as a line or one bend of its spline, or else whether it is at one level."""

    term: Term
    level: int | None
    centre: float = 0  # Products of centred numbers keep their digits.
    bend: int = 0  # The line is 0.

    def of(self, values: Any) -> Any:
        if self.bend:
            knots = self.term.knots or ()
            return bend(values, knots, self.bend) - bend(self.centre, knots, self.bend)
        return values - self.centre if self.level is None else values == self.level


def _factors(term: Term) -> list[Factor]:
    if term.is_continuous:
        parts = len(term.knots) - 1 if term.knots else 1
        return [Factor(term, None, float(term.values.mean()), n) for n in range(parts)]
    return [Factor(term, level) for level in term.present if level != term.reference]


class Design:
    """Each column is a product of factors; the intercept is that of none.

    `matrix` has a row for each column. Those are centred and scaled, so that units do not matter.
    """

    def __init__(
        self, terms: Sequence[Term], rows: int, has_intercept: bool, has_products: bool
    ) -> None:
        factors = list(map(_factors, terms))
        self.columns: list[tuple[Factor, ...]] = [()] if has_intercept else []
        self.columns += [(factor,) for own in factors for factor in own]
        if has_products:
            self.columns += product(*factors[:2])
        mend = "Use fewer terms, or merge levels."
        limits.check(len(self.columns), MOST_COLUMNS, "coefficients in the model", mend)
        limits.check(len(self.columns) * rows, MOST_FIGURES, "rows × coefficients", mend)
        self.matrix = np.ones((len(self.columns), rows))
        self._means, self._spreads = np.zeros(len(self.columns)), np.ones(len(self.columns))
        for n, (column, row) in enumerate(zip(self.columns, self.matrix, strict=True)):
            if column:
                row[:] = _multiply(column, {})
                self._means[n] = row.mean()
                row -= self._means[n]
                self._spreads[n] = _spread_of(row, column)
                row /= self._spreads[n]

    def at(self, setting: Setting) -> Floats:
        """The columns of one person. Other terms are at their reference, or their mean."""
        usual = {
            factor.term.name: factor.centre if factor.level is None else factor.term.reference
            for column in self.columns
            for factor in column
        }
        raw = [_multiply(column, {**usual, **setting}) for column in self.columns]
        found: Floats = (np.array(raw, dtype=float) - self._means) / self._spreads
        return found

    def contrast(self, high: Setting, low: Setting) -> Floats:
        return self.at(high) - self.at(low)

    def changed_by(self, setting: Setting) -> dict[int, Any]:
        """The rows of the matrix that would change if everyone had this setting, by number."""
        return {
            n: (_multiply(column, setting) - self._means[n]) / self._spreads[n]
            for n, column in enumerate(self.columns)
            if any(factor.term.name in setting for factor in column)
        }

    def units_of(self, name: str) -> Floats:
        """A contrast for each column that involves a term."""
        return self.units_where(lambda column: any(x.term.name == name for x in column))

    def units_where(self, is_wanted: Callable[[tuple[Factor, ...]], bool]) -> Floats:
        found: Floats = np.eye(len(self.columns))[list(map(is_wanted, self.columns))]
        return found

    def mean_at(self, setting: Setting, shares: Floats) -> Floats:
        """The mean of the columns, if everyone had this setting. `shares` are of the people."""
        found: Floats = self.matrix @ shares
        for n, row in self.changed_by(setting).items():
            found[n] = np.sum(row * shares)
        return found


def _multiply(column: Sequence[Factor], setting: Setting) -> Any:
    found: Any = 1.0
    for factor in column:
        found = found * factor.of(setting.get(factor.term.name, factor.term.values))
    return found


def _spread_of(row: Floats, column: Sequence[Factor]) -> float:
    """The standard deviation of a centred row; 1 if it varies by no more than rounding."""
    spread = float(np.sqrt(row @ row / len(row)))
    is_constant = (
        spread <= 1e-13 * abs(column[0].centre) and len(column) == 1 and not column[0].bend
    )
    if is_constant or not spread:
        row[:] = 0
        return 1
    return spread
