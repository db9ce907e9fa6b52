"""The numbers of a bias analysis."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from ..._errors import TableError, quoted
from ...render.digits import brief
from ...stats import bias
from ...stats.basics import Floats, Interval
from ...stats.bias import Assumptions
from ..common import designs
from ..common.measures import Finding, Measure, Method
from ..common.study import Study
from ..common.values import Estimate
from ..twobytwo import measures as observed
from ..twobytwo.study import TwoByTwoOptions, TwoByTwoStudy
from .options import DIALS, BiasOptions
from .ranges import Range, find_range

Compute = Callable[[Floats, Assumptions, float], Interval]


def _corrected(usual: Measure, scaled: Compute, delta: Compute) -> Measure:
    methods = {
        "wald": Method("Wald", lambda given, level: scaled(given[0], given[1], level)),
        "delta": Method("delta method", lambda given, level: delta(given[0], given[1], level)),
    }
    return Measure(usual.name, usual.label, usual.scale, methods)


_of_risks, _of_odds = (partial(bias.ratio, of_odds=x) for x in (False, True))
RISK_RATIO = _corrected(observed.RISK_RATIO, partial(_of_risks, is_scaled=True), _of_risks)
ODDS_RATIO = _corrected(observed.ODDS_RATIO, _of_odds, _of_odds)
RISK_DIFFERENCE = _corrected(observed.RISK_DIFFERENCE, bias.risk_difference, bias.risk_difference)
_OBSERVED = {
    x.name: x for x in (observed.RISK_RATIO, observed.ODDS_RATIO, observed.RISK_DIFFERENCE)
}


class BiasStudy(Study[BiasOptions]):
    @property
    def design(self) -> str:
        return designs.design_of(self.table, self.options)

    @property
    def has_risks(self) -> bool:
        return self.design != designs.CASE_CONTROL

    @property
    def is_of_odds(self) -> bool:
        return not self.has_risks or self.options.measure == "odds-ratio"

    @property
    def ratio(self) -> Measure:
        return ODDS_RATIO if self.is_of_odds else RISK_RATIO

    @cached_property
    def cells(self) -> Floats:
        return np.array(self.counts, dtype=float).ravel()

    @cached_property
    def given(self) -> dict[str, tuple[float, ...]]:
        """The assumptions that the user made, each with as many figures as they gave."""
        held = {name: getattr(self.options, name) for name in (dial.option for dial in DIALS)}
        return {x: own if isinstance(own, tuple) else (own,) for x, own in held.items() if own}

    @cached_property
    def assumed(self) -> Assumptions:
        sizes = {dial.option: len(dial.names) for dial in DIALS}
        return Assumptions(**{x: own * (sizes[x] // len(own)) for x, own in self.given.items()})

    @property
    def has_exposure_errors(self) -> bool:
        return bool(self.options.exposure_sensitivity or self.options.exposure_specificity)

    @property
    def has_outcome_errors(self) -> bool:
        return bool(self.options.outcome_sensitivity or self.options.outcome_specificity)

    @property
    def has_errors(self) -> bool:
        return self.has_exposure_errors or self.has_outcome_errors

    @property
    def has_selection(self) -> bool:
        return self.options.selection is not None

    @property
    def has_confounder(self) -> bool:
        return self.options.confounder_ratio is not None

    @cached_property
    def corrected(self) -> Floats:
        return bias.corrected(self.cells, self.assumed, self.is_of_odds)

    def is_possible(self, assumed: Assumptions) -> bool:
        """Whether these assumptions leave no cell negative, and no group empty."""
        if not assumed.is_informative or bias.reclassified(self.cells, assumed).min() < 0:
            return False
        cells = bias.corrected(self.cells, assumed, self.is_of_odds)
        return bool(cells.min() >= 0 and cells[:2].any() and cells[2:].any())

    def varying(self, name: str, figure: int, value: float, base: Assumptions) -> Assumptions:
        """With one figure changed; or with all of an option's, if the user gave one for all."""
        old = getattr(base, name)
        is_shared = len(self.given.get(name, (1,))) == 1 and name != "selection"
        new = tuple(value if is_shared or n == figure else x for n, x in enumerate(old))
        return base._replace(**{name: new})

    def range_allowed(self, name: str, figure: int, base: Assumptions) -> Range | None:
        """That of one figure, with the others as in `base`."""
        given = getattr(self.assumed, name)[figure]
        return find_range(
            name, given, lambda x: self.is_possible(self.varying(name, figure, x, base))
        )

    def check(self) -> None:
        options = self.options
        plain = TwoByTwoOptions.holding({"design": options.design, "measure": options.measure})
        TwoByTwoStudy(self.table, plain).check()
        if (options.confounder_prevalence is None) != (options.confounder_ratio is None):
            raise TableError(
                "A confounder needs both confounder_prevalence and confounder_ratio, as in "
                "--confounder-prevalence 0.6,0.3 --confounder-ratio 2."
            )
        if not self.assumed.is_informative:
            raise TableError(
                "A sensitivity and its specificity must add up to more than 1, or the records are "
                "no better than chance. Raise one of them."
            )
        if not self.is_possible(self.assumed):
            raise TableError(" ".join([self._on_impossible_cell(), *self._on_ranges()]))

    def _on_impossible_cell(self) -> str:
        cells = bias.reclassified(self.cells, self.assumed)
        cells = cells if cells.min() < 0 else self.corrected
        if cells.min() >= 0:
            return "These assumptions leave nobody in one group."
        group, outcome = divmod(int(cells.argmin()), 2)
        rows, columns = (axis.named_levels for axis in self.table.axes)
        return (
            f"These assumptions make the cell {quoted(f'{rows[group]}, {columns[outcome]}')} "
            f"negative ({brief(cells.min(), 3)}), so they cannot hold for this table."
        )

    def _on_ranges(self) -> Iterator[str]:
        """For each figure that is at fault, the range that the table allows."""
        for base, opening in (
            (self.assumed, "With the others as they are"),
            (Assumptions(), "Even with no other bias"),
        ):
            ranges = []
            for name, figures in self.given.items():
                for n, value in enumerate(figures):
                    allowed = self.range_allowed(name, n, base)
                    if allowed and not allowed.low <= value <= allowed.high:
                        ranges.append(f"{_name_figure(name, n, len(figures))} {allowed}")
            if ranges:
                joint = " or " if base is self.assumed else " and "
                yield f"{opening}, it allows {joint.join(ranges)}."
                return
        yield "Bring several of them nearer to no bias."

    @property
    def measures(self) -> list[Measure]:
        """Those of the report. A confounder's one ratio cannot be both a risk and an odds ratio."""
        if not self.has_risks or (self.is_of_odds and self.has_confounder):
            return [ODDS_RATIO]
        is_all = self.options.method == "all" and not self.has_confounder
        others = [RISK_RATIO if self.is_of_odds else ODDS_RATIO] if is_all else []
        return [self.ratio, RISK_DIFFERENCE, *others]

    def finding(self, measure: Measure, method: str | None = None) -> Finding:
        label = designs.label(measure, self.design)
        return measure.finding((self.cells, self.assumed), self.options, method, label)

    def estimate_of(self, measure: Measure, method: str | None = None) -> Estimate:
        """A measure that a user asks for. A confounder's one ratio serves only one kind."""
        if measure is not ODDS_RATIO:
            designs.require_risks(self.design)
        if self.has_confounder and measure not in self.measures:
            taken, other = ("an odds", "risk") if self.is_of_odds else ("a risk", "odds")
            raise TableError(
                f"The confounder's ratio was taken as {taken} ratio, so it cannot correct the "
                f'{measure.label.lower()}. If it is the other kind, give measure="{other}-ratio".'
            )
        finding = self.finding(measure, method)
        return (finding if method else self.trusted(finding)).estimate

    def trusted(self, finding: Finding) -> Finding:
        """Under selection, a risk ratio has the delta method's limits in place of scaled ones."""
        is_scaled = finding.measure is RISK_RATIO and finding.estimate.method == "wald"
        if is_scaled and self.has_selection and self.options.method != "wald":
            return self.finding(RISK_RATIO, "delta")
        return finding

    @cached_property
    def as_corrected(self) -> list[Finding]:
        return [self.trusted(self.finding(measure)) for measure in self.measures]

    @cached_property
    def as_observed(self) -> list[Finding]:
        """The same measures, of the table as it is."""
        options = self.options.changed(method=None)
        return [
            replace(_OBSERVED[x.name], name=f"observed_{x.name}").finding(
                self.counts, options, None, f"Observed {designs.label(x, self.design).lower()}"
            )
            for x in self.measures
        ]

    def find(self) -> Sequence[Finding]:
        return [*self.as_corrected, *self.as_observed]

    def find_lead(self) -> Sequence[Finding]:
        return self.findings[:1]


def _name_figure(name: str, figure: int, figures: int) -> str:
    ordinal = ("first", "second", "third", "fourth")[figure]
    return f"the {ordinal} figure of {name}" if figures > 1 else name
