"""How an analysis declares its measures and tests, and the findings that they give."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import Any, Literal, NamedTuple

from ..._errors import TooLargeError, unknown
from ...stats import proportion
from ...stats.basics import Interval, Significance
from .options import Options
from .parsers import canonical
from .values import Estimate, FTest, TestResult

CORRECTED = "-haldane"  # It ends the name of a method that had to add 0.5.
# How a sentence names a method, where that is not its key with capitals.
_METHOD_NAMES = {
    **{x: x for x in ("exact", "score", "mid-p", "logistic", "inverse-variance", "substitution")},
    **dict.fromkeys(("cohen", "linear", "quadratic"), "Wald"),
    **{x: x for x in ("gamma", "standardized")},
    "student": "t",
    "delta": "delta-method",
    "profile": "profile-likelihood",
    "robust-poisson": "robust Poisson",
    "reml": "REML",
    "dersimonian-laird": "DerSimonian-Laird",
    "stratified-score": "score",
    "wald-corrected": "corrected Wald",
    "baptista-pike-mid-p": "Baptista-Pike mid-p",
}


def method_name(key: str) -> str:
    """A method as a sentence has it: "Wald", "score" or "REML"."""
    key = key.removesuffix(CORRECTED)
    return _METHOD_NAMES.get(key, key.title())


class Scale(Enum):
    RATIO = "ratio"
    DIFFERENCE = "difference"
    SHARE = "share"
    RATE = "rate"
    FRACTION = "fraction"  # Of cases that an exposure explains; it may be negative.
    INDEX = "index"  # From −1 to 1, and 0 with no association.
    NUMBER = "number"
    PEOPLE = "people"

    @property
    def null(self) -> float | None:
        return {Scale.RATIO: 1.0, Scale.DIFFERENCE: 0.0, Scale.INDEX: 0.0}.get(self)


class Method(NamedTuple):
    label: str
    compute: Callable[[Any, float], Interval]
    is_slow: bool = False  # Too slow to run for every part of a larger analysis.
    corrects: Callable[[Any], bool] | None = None  # Whether it adds 0.5 to these counts.


@dataclass(frozen=True)
class Measure:
    """A quantity and its methods.

    The first method is the default, and the fallback takes over where that fails.
    """

    name: str
    label: str
    scale: Scale
    methods: Mapping[str, Method]
    aliases: Mapping[str, str] = field(default_factory=dict)
    fallback: str | None = None
    has_limits: bool = True
    null: float | None = None  # What its tests take for no effect, if that is not its scale's.
    is_sound: Callable[[Any, Estimate], bool] = lambda counts, estimate: True

    @property
    def default(self) -> str:
        return next(iter(self.methods))

    def method_asked(self, options: Options) -> str | None:
        """The key of the method that the options name, if this measure has it."""
        wanted = ("exact", "score") if options.method == "exact" else (options.method or "",)
        keys = (self.aliases.get(name, name) for name in wanted)
        return next((key for key in keys if key in self.methods), None)

    def estimate(self, counts: Any, options: Options, method: str | None = None) -> Estimate:
        """By the method given; or else by that of the options; or else by the default."""
        if method is not None:
            key = self.aliases.get(canonical(method), canonical(method))
            if key not in self.methods:
                raise unknown(f"{self.label.lower()} method", method, self.methods)
            return self._by(key, counts, options.level)
        if asked := self.method_asked(options):
            return self._by(asked, counts, options.level)
        estimate = self._by(self.default, counts, options.level)
        if self.fallback and not (
            estimate.lower < estimate.upper and self.is_sound(counts, estimate)
        ):
            return self._by(self.fallback, counts, options.level)
        return estimate

    def _by(self, key: str, counts: Any, level: float) -> Estimate:
        value, lower, upper = map(float, self.methods[key].compute(counts, level))
        corrects = self.methods[key].corrects
        name = key + CORRECTED if corrects and corrects(counts) else key
        return Estimate(value, lower, upper, level, name)

    def finding(
        self,
        counts: Any,
        options: Options,
        method: str | None = None,
        label: str = "",
        group: str = "",
    ) -> "Finding":
        """The estimate with its labels. One that is past a limit is a dash, with the reason."""
        try:
            estimate, refusal = self.estimate(counts, options, method), ""
        except TooLargeError as error:
            key = method or self.method_asked(options) or self.default
            estimate, refusal = (
                Estimate(math.nan, math.nan, math.nan, options.level, key),
                str(error),
            )
        key = estimate.method.removesuffix(CORRECTED)
        how = self.methods[key].label
        if key != estimate.method:
            how += "; 0.5 added"
        return Finding(self, estimate, label or self.label, how, group, refusal)

    def findings(
        self,
        counts: Any,
        options: Options,
        label: str = "",
        group: str = "",
        slow_too: bool = False,
    ) -> list["Finding"]:
        """The one finding that the options ask for, or one by every method."""
        every = [key for key, method in self.methods.items() if slow_too or not method.is_slow]
        methods: Sequence[str | None] = every if options.method == "all" else [None]
        return [self.finding(counts, options, method, label, group) for method in methods]


# Beside an adjusted figure stand those of each stratum, and the crude one of all together.
Role = Literal["main", "stratum", "crude"]


class Finding(NamedTuple):
    """An estimate, with all that a report needs to show it."""

    measure: Measure
    estimate: Estimate
    label: str
    method_label: str
    group: str = ""
    refusal: str = ""
    continues: bool = False  # The second piece of the interval above; it has no estimate.
    is_substitute: bool = False  # It stands in for the usual interval, which is doubtful here.
    role: Role = "main"  # The group cannot tell it, since a stratum may have any name.
    short_label: str = ""  # For a sentence, where the label has more that only a table needs.

    @property
    def name(self) -> str:
        return f"{self.label}, {self.group}" if self.group else self.label

    @property
    def method_name(self) -> str:
        return method_name(self.estimate.method)

    def by(self, method: str, counts: Any, options: Options) -> "Finding":
        """The same by another method, as a substitute."""
        found = self.measure.finding(counts, options, method, self.label, self.group)
        return found._replace(is_substitute=True, role=self.role, short_label=self.short_label)

    @property
    def is_wald(self) -> bool:
        return self.estimate.method.startswith("wald")


class Test(NamedTuple):
    """A significance test, as an analysis declares it."""

    label: str
    compute: Callable[[Any, str], Significance]
    has_sides: bool = True
    tests_effect: bool = True  # False where its null is not the null of the intervals.
    symbol: str = "χ²"  # That of its statistic, where it has degrees of freedom.

    def result(self, name: str, counts: Any, alternative: str) -> TestResult:
        p, statistic, df, error, residual_df = self.compute(counts, alternative)
        if not math.isnan(residual_df):
            return FTest(float(p), float(statistic), df, name, residual_df=float(residual_df))
        method = name if math.isnan(error) else f"{name}-monte-carlo"
        return TestResult(float(p), float(statistic), df, method, error)


class Verdict(NamedTuple):
    """A test with its result, or with the reason that it has none."""

    test: Test
    result: TestResult
    refusal: str = ""


def of_pair(compute: Callable[[int, int, float], Interval]) -> Callable[[Any, float], Interval]:
    """Adapt a statistic of (events, others) to counts given as that pair."""
    return lambda pair, level: compute(pair[0], pair[1], level)


def share_measure(name: str, label: str) -> Measure:
    methods = {
        "wilson": Method("Wilson score", of_pair(proportion.wilson)),
        "wald": Method("Wald", of_pair(proportion.wald)),
        "exact": Method("exact (Clopper-Pearson)", of_pair(proportion.exact)),
    }
    return Measure(
        name, label, Scale.SHARE, methods, {"score": "wilson", "clopper-pearson": "exact"}
    )


def transformed(
    measure: Measure,
    name: str,
    label: str,
    scale: Scale,
    change: Callable[[Interval], Interval],
    source: str,
) -> Measure:
    """A measure whose limits are those of another, passed through a monotone function."""

    def carried(method: Method) -> Method:
        return Method(
            f"{source} {method.label}".strip(),
            lambda table, level: change(method.compute(table, level)),
            method.is_slow,
        )

    methods = {key: carried(method) for key, method in measure.methods.items()}
    return replace(measure, name=name, label=label, scale=scale, methods=methods)
