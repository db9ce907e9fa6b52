"""A fitted model, and what it says of a contrast: a weighted sum of its coefficients."""

import copy
import math
from functools import cached_property
from typing import Self

import numpy as np

from .basics import (
    NO_INTERVAL,
    NO_TEST,
    Floats,
    Interval,
    Significance,
    chi_square,
    critical_t,
    critical_z,
    f_test,
)
from .newton import Likelihood, NotConvergedError, Point, advance, maximise, newton_step
from .roots import newton

_COLLINEAR = 1e-11  # The share of a column's variance that the others may leave unexplained.
_NEGLIGIBLE = 1e-5


def split_directions(variance: Floats) -> tuple[Floats, Floats]:
    """A basis of the directions in which a design varies, scaled alike; and one of the others."""
    spreads, directions = np.linalg.eigh(variance)
    varies = spreads > _COLLINEAR
    return directions[:, varies] / np.sqrt(spreads[varies]), directions[:, ~varies]


class Fit:
    """The maximum of a likelihood over the directions of `basis`. `aliased` holds the others."""

    df: float = math.inf  # Of Student's t, for a linear model.
    most_tested: float = math.inf  # Contrasts at once. Clusters tell of one fewer than they are.

    def __init__(
        self, likelihood: Likelihood, design: Floats, start: Floats, basis: Floats, aliased: Floats
    ) -> None:
        self.likelihood, self.basis, self.aliased = likelihood, basis, aliased
        self._start, self.top = start, maximise(likelihood, start, basis)
        self._finite, self.runaway = basis, basis[:, :0]
        # At a true maximum one more step moves nobody. Under separation it moves some by about 1.
        if np.abs(newton_step(self.top, basis) @ design).max(initial=0) > 1e-3:
            self._find_runaway()

    def _find_runaway(self) -> None:
        """Find the directions whose information keeps falling as the steps go on."""
        before = self.top
        for _ in range(3):
            self.top = advance(self.likelihood, self.top, newton_step(self.top, self.basis))
        sizes, directions = np.linalg.eigh(self.basis.T @ before.information @ self.basis)
        directions = self.basis @ directions
        later = (directions * (self.top.information @ directions)).sum(axis=0)
        is_lost = (later < 0.5 * sizes) | (sizes <= 1e-14 * sizes.max())
        self._finite, self.runaway = directions[:, ~is_lost], directions[:, is_lost]

    @property
    def coefficients(self) -> Floats:
        return self.top.coefficients

    @property
    def rank(self) -> int:
        return int(self.basis.shape[1])

    @cached_property
    def covariance(self) -> Floats:
        """It holds only for finite contrasts."""
        finite = self._finite
        found: Floats = finite @ np.linalg.inv(finite.T @ self.top.information @ finite) @ finite.T
        return found

    def with_variance(self, covariance: Floats, df: float, most_tested: float) -> Self:
        """The same estimates, for Wald's intervals and tests under another covariance."""
        other = copy.copy(self)
        other.covariance, other.df, other.most_tested = covariance, df, most_tested
        return other

    def is_aliased(self, contrast: Floats) -> bool:
        """Whether collinear terms leave it with no estimate."""
        return _has_part_in(contrast, self.aliased)

    def is_finite(self, contrast: Floats) -> bool:
        return not (self.is_aliased(contrast) or _has_part_in(contrast, self.runaway))

    def error(self, gradient: Floats) -> float:
        """The standard error of a contrast, or by the delta method of what has this gradient."""
        return math.sqrt(max(0.0, float(gradient @ self.covariance @ gradient)))

    def estimate(self, contrast: Floats) -> float:
        """Infinite under separation, and nan where the data favour no value."""
        value = float(contrast @ self.coefficients)
        if self.is_finite(contrast):
            return value if abs(value) > 1e-10 * self.error(contrast) else 0.0
        if self.is_aliased(contrast):
            return math.nan
        try:
            loss = self.top.value - self._held_at(contrast, 0).value
        except NotConvergedError:  # The other terms run away without it.
            return math.nan
        is_level = loss < 1e-9 * (1 + abs(self.top.value))
        return math.nan if is_level else math.copysign(math.inf, value)

    def wald(self, contrast: Floats, level: float) -> Interval:
        value = self.estimate(contrast)
        if not math.isfinite(value):
            return Interval(value)
        margin = critical_t(level, self.df) * self.error(contrast)
        return Interval(value, value - margin, value + margin)

    def profile(self, contrast: Floats, level: float) -> Interval:
        """The values that a likelihood-ratio test does not reject."""
        value, z = self.estimate(contrast), critical_z(level)
        if math.isnan(value):
            return NO_INTERVAL
        is_finite, unit = math.isfinite(value), contrast / (contrast @ contrast)
        scale = self.error(contrast) if is_finite else float(np.linalg.norm(contrast))

        def limit(target: float) -> float:
            def signed_root(held: float) -> tuple[float, float]:
                point = self._held_at(contrast, held)
                root = math.sqrt(2 * max(0, self.top.value - point.value))
                slope = abs(float(point.gradient @ unit)) / root if root else 0
                return math.copysign(root, held - value) - target, slope

            if not is_finite and value * target > 0:
                return value
            try:
                return newton(signed_root, value + target * scale if is_finite else 0, scale)
            except NotConvergedError:
                return math.nan

        return Interval(value, limit(-z), limit(z))

    def _held_at(self, contrast: Floats, held: float) -> Point:
        """The maximum among the coefficients that give the contrast this value."""
        start, toward = self._start, self.basis @ (self.basis.T @ contrast)
        if self.is_finite(contrast):  # This path is exact for a quadratic likelihood.
            start, toward = self.coefficients, self.covariance @ contrast
        start = start + toward * (held - contrast @ start) / (contrast @ toward)
        others = np.linalg.svd((self.basis.T @ contrast)[None])[2][1:].T
        with np.errstate(all="ignore"):
            return maximise(self.likelihood, start, self.basis @ others)

    def wald_test(self, contrasts: Floats) -> Significance:
        """That all these contrasts are 0. Any that collinearity hides is passed over."""
        kept = np.array([contrast for contrast in contrasts if not self.is_aliased(contrast)])
        if not (0 < len(kept) <= self.most_tested and all(map(self.is_finite, kept))):
            return NO_TEST
        values = kept @ self.coefficients
        variance = kept @ self.covariance @ kept.T
        if np.linalg.matrix_rank(variance, hermitian=True) < len(kept):
            return NO_TEST
        statistic = _without_noise(float(values @ np.linalg.solve(variance, values)))
        if math.isinf(self.df):
            return chi_square(statistic, len(kept))
        return f_test(statistic / len(kept), len(kept), self.df)

    def test_against(self, simpler: "Fit") -> Significance:
        """The likelihood-ratio test of a model that is nested in this one."""
        gain = 2 * (self.top.value - simpler.top.value)
        return chi_square(_without_noise(gain, abs(self.top.value)), self.rank - simpler.rank)


def _without_noise(statistic: float, size: float = 0) -> float:
    return statistic if statistic > 1e-11 * (1 + size) else 0.0


def _has_part_in(contrast: Floats, directions: Floats) -> bool:
    parts = contrast @ directions / np.linalg.norm(directions, axis=0)
    return bool(np.abs(parts).max(initial=0) > _NEGLIGIBLE * np.linalg.norm(contrast))
