"""The numbers of direct and indirect standardization."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar, Literal, Self

import numpy as np

from ..._errors import TableError, listed, quoted
from ...data import roles
from ...data.counts import Axis, Counts
from ...data.variables import Known
from ...reading.orientation import no_such_level, position
from ...reading.orientation.bands import holds_expected
from ...reading.request import PerLevel, Request, Role
from ...stats import poisson
from ...stats.basics import Floats
from ..common.declaring import Option, choice
from ..common.measures import Finding, Measure, Method, Scale, Test
from ..common.options import Label, Labels, Number, Numbers, Ordered, Sided, Timed
from ..common.parsers import numbers, text, whole
from ..common.row_options import several_columns, texts
from ..common.study import Study
from ..common.values import TestResult
from ..rates.study import RATE, of_count
from . import standards
from .standards import ByBand, Matching

Name = Literal["exact", "byar", "all", "gamma", "wald", "fay"]
PerBand = Numbers | Mapping[Any, Number]


def _expected(value: Any) -> tuple[float, ...]:
    figures = numbers(value if isinstance(value, Iterable) else [value])
    if min(figures, default=0) < 0 or not 1e-9 <= sum(figures) <= 1e15:
        raise TableError(f"{quoted(value)} cannot be expected counts. Give a number above 0.")
    return figures


class StandardizeOptions(Ordered, Timed, Sided):
    method: Option[Name, str | None] = choice(
        None, Name, "interval of the SMR, or of a ratio of rates", editable=True
    )
    standard: Option[PerBand, str | ByBand | None] = Option(
        None, standards.standard, "who, european, us, or a weight for each band", editable=True
    )
    reference_rates: Option[PerBand, ByBand | None] = Option(
        None, standards.by_band, "for the SMR: a rate for each band, per one unit of time"
    )
    expected: Option[Number | Numbers, tuple[float, ...] | None] = Option(
        None, _expected, "for the SMR: the expected count, in all or for each band"
    )
    per: Option[int, int | None] = Option(
        None, whole(1, 10**12), "show rates per this much person-time"
    )
    reference: Option[Label, str | None] = Option(
        None, text, "several populations: the one to compare the others with"
    )
    by: Option[Labels, str | None] = several_columns(
        Role.STRATUM, "column of the bands", for_rows=False
    )
    exposure: Option[Labels, str | None] = several_columns(
        Role.EXPOSURE, "column of the populations"
    )
    event: Option[Labels, str | None] = Option(
        None, texts, "label of the outcome to count", reads=True
    )

    def steer(self, request: Request) -> Request:
        per_level = PerLevel(
            self.expected, standard=self.standard, reference_rates=self.reference_rates
        )
        return replace(
            super().steer(request), event=self.event, reference=self.reference, per_level=per_level
        )

    def fitted_to(self, table: Counts) -> Self:
        declared = table.axes[-2].reference
        return self.changed(reference=declared) if declared else self


CRUDE = replace(
    RATE, name="crude_rate", label="Crude rate", methods={"exact": RATE.methods["exact"]}
)
DIRECT = Measure(
    "rate",
    "Standardized rate",
    Scale.RATE,
    {
        "gamma": Method(
            "gamma (Fay-Feuer)", lambda x, level: poisson.weighted(x[0], x[1], x[2], level)
        )
    },
)
RATIO = Measure(
    "rate_ratio",
    "Standardized rate ratio",
    Scale.RATIO,
    {
        "wald": Method(
            "Wald, log scale", lambda x, level: poisson.weighted_ratio_wald(x[0], x[1], level)
        ),
        "fay": Method("F (Fay)", lambda x, level: poisson.weighted_ratio_fay(x[0], x[1], level)),
    },
    fallback="fay",
)
SMR = Measure(
    "smr",
    "SMR",
    Scale.RATIO,
    {
        "exact": Method("exact (Poisson)", of_count(poisson.exact)),
        "byar": Method("Byar", of_count(poisson.byar)),
    },
)


class StandardizeStudy(Study[StandardizeOptions]):
    tests: ClassVar = {
        "exact": Test("Exact (Poisson)", lambda x, sides: poisson.exact_test(x[0], x[1], sides))
    }

    @cached_property
    def cells(self) -> Floats:
        """By population, then events or person-time, then band."""
        return (
            np.array(self.counts, dtype=float).reshape(len(self.counts), -1, 2).transpose(1, 2, 0)
        )

    @property
    def populations(self) -> Sequence[str]:
        return self.table.axes[1].levels if self.table.axes[2:] else [""]

    @cached_property
    def filled(self) -> list[int]:
        """The populations that have any person-time."""
        return [n for n, (_, times) in enumerate(self.cells) if times.any()]

    @cached_property
    def empty_bands(self) -> list[int]:
        """Those in which some population has no rate. A standardized rate must do without them."""
        return np.flatnonzero(~self.cells[self.filled, 1].all(axis=0)).tolist()

    @property
    def has_time(self) -> bool:
        return not holds_expected(self.table)

    @property
    def is_indirect(self) -> bool:
        return bool(self.options.reference_rates or self.options.expected or not self.has_time)

    @property
    def standard(self) -> str | ByBand | None:
        return self.options.standard or (None if self.is_indirect else "who")

    @cached_property
    def matching(self) -> Matching:
        if self.standard is None or not self.has_time:
            raise TableError(
                "A standardized rate needs person-time and the standard option, as in "
                "standard='who'."
            )
        if isinstance(self.standard, str):
            found = standards.matched(self.table.axes[0], self.standard, self.empty_bands)
        else:
            weights = self._by_band(self.standard, "standard")
            found = Matching([[n] for n in range(len(weights))], weights)
        times = self.cells[self.filled, 1]
        has_rates = [bool(times[:, list(rows)].any(axis=1).all()) for rows in found.rows]
        return standards.without_bands(found, has_rates, self.table.axes[0])

    def _by_band(self, given: ByBand, option: str) -> list[float]:
        """A figure for each band. A list may pass over the empty ones."""
        bands = self.table.axes[0]
        kept = [n for n in range(len(bands.levels)) if n not in self.empty_bands]
        if len(given) != len(kept) or (
            option != "standard" and self.cells[:, 1, self.empty_bands].any()
        ):
            return standards.lined_up(given, bands, option)
        own = standards.lined_up(given, Axis(tuple(bands.levels[n] for n in kept)), option)
        return [dict(zip(kept, own, strict=True)).get(n, 0) for n in range(len(bands.levels))]

    @property
    def reference_rates(self) -> list[float]:
        given = self.options.reference_rates
        return self._by_band(given, "reference_rates") if given else []

    def direct(self, population: int) -> tuple[Floats, Floats, Floats]:
        """The events, person-time and weight of each band of the standard."""
        events, times = np.array(
            [self.cells[population][:, rows].sum(axis=1) for rows in self.matching.rows]
        ).T
        return events, times, np.array(self.matching.weights, dtype=float)

    def indirect(self, population: int) -> tuple[int, float]:
        """The observed and the expected count."""
        events, times = self.cells[population]
        if not self.is_indirect:
            raise TableError("The SMR needs the reference_rates option, or the expected option.")
        if not self.has_time:
            return int(events.sum()), float(times.sum())
        expected = float(sum(self.options.expected or times * self.reference_rates))
        if not expected:
            raise TableError("No events are expected at these reference rates. Check them.")
        return int(events.sum()), expected

    def population(self, wanted: str | int | None) -> int:
        at = self._position(wanted)
        if at not in self.filled:
            raise TableError(f"{quoted(self.populations[at])} has no person-time, and so no rate.")
        return at

    def _position(self, wanted: str | int | None) -> int:
        if wanted is None and len(self.populations) > 1:
            raise TableError(f"Name the population, one of {listed(self.populations)}.")
        if wanted is None or (isinstance(wanted, int) and wanted in range(len(self.populations))):
            return wanted or 0
        axis = Axis(tuple(self.populations))
        if (at := position(axis, str(wanted))) is None:
            raise no_such_level(str(wanted), axis)
        return at

    @property
    def reference(self) -> int:
        """The population that the others are compared with.

        It is the one named or plainly unexposed; or else the second of two, or the first of more.
        """
        if len(self.filled) < 2:
            raise TableError(
                "A ratio of rates needs two populations. Name their column with exposure."
            )
        if self.options.reference is not None:
            return self.population(self.options.reference)
        return self.usual_reference.value

    @property
    def usual_reference(self) -> Known[int]:
        names = [self.populations[n] for n in self.filled]
        return roles.reference_on(self.table.axes[1], names, roles.Fallback.SECOND_OF_TWO)

    def compared(self, wanted: str | int | None) -> tuple[poisson.Weighted, poisson.Weighted]:
        """The bands of a population, and of the reference. Of two, it need not be named."""
        others = [n for n in self.filled if n != self.reference]
        at = others[0] if wanted is None and len(others) == 1 else self.population(wanted)
        return self.direct(at), self.direct(self.reference)

    def check(self) -> None:
        options = self.options
        if not self.filled:
            raise TableError("There is no person-time. Give a number above 0 for some band.")
        if options.reference_rates and (options.expected or not self.has_time):
            raise TableError("There are both reference rates and expected counts. Keep one.")
        if options.expected and self.has_time:
            if len(self.populations) > 1:
                raise TableError(
                    "Expected counts are for one population. For several, give reference_rates."
                )
            if len(options.expected) > 1:
                self._by_band(options.expected, "expected")
        if options.reference is not None:
            self.compared(self.reference)
        self.findings = self.find()  # Bands that do not match are refused now, and not on display.

    def find(self) -> Sequence[Finding]:
        found, options = [], self.options
        named = [(n, self.populations[n]) for n in self.filled]
        for n, name in named:
            if self.has_time:
                found.append(CRUDE.finding(self.cells[n].sum(axis=1), options, group=name))
            if self.standard:
                found.append(DIRECT.finding(self.direct(n), options, group=name))
        for n, name in named if self.is_indirect else ():
            found += SMR.findings(self.indirect(n), options, group=name)
        return found

    def more_recorded(self) -> Sequence[Finding]:
        is_asked = self.options.method == "all" or self.options.reference is not None
        return self.more_findings if is_asked else []

    def find_more(self) -> Sequence[Finding]:
        """Each population's standardized rate over that of the reference."""
        if not self.standard or len(self.filled) < 2:
            return []
        base = self.populations[self.reference]
        return [
            finding
            for n in self.filled
            if n != self.reference
            for finding in RATIO.findings(
                self.compared(n), self.options, group=f"{self.populations[n]} over {base}"
            )
        ]

    def find_lead(self) -> Sequence[Finding]:
        """The standardized rates; or, with no standard, the SMRs."""
        if self.standard:
            return [f for f in self.findings if f.measure is DIRECT]
        return self.smrs

    @property
    def smrs(self) -> list[Finding]:
        """One for each population, if there are expected counts."""
        named = [(n, self.populations[n]) for n in self.filled if self.is_indirect]
        return [SMR.finding(self.indirect(n), self.options, group=name) for n, name in named]

    def tests_shown(self) -> Sequence[str]:
        return ["exact"] if self.is_indirect and len(self.populations) == 1 else []

    def test(self, name: str | None = None) -> TestResult:
        if not self.tests_shown():
            raise TableError("There are no tests but that of one population's SMR.")
        return super().test(name)

    def test_input(self) -> Any:
        return self.indirect(0)
