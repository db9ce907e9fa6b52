"""A study's plan, solved for its size, its power or the effect that it can detect."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any, Literal

from ..._errors import TableError, TooLargeError, listed, quoted
from ...render.digits import brief, percent
from ...stats import impact, power
from ...stats.power import Plan
from ..common import designs
from ..common.declaring import Option, choice
from ..common.measures import Finding
from ..common.options import Alternative, Design, Number, Plotted
from ..common.parsers import confidence_level, number, probability, text, whole
from ..common.study import Study, record

Name = Literal["fleiss", "fleiss-corrected", "exact-fisher", "exact-pearson"]
EFFECTS = ("risk", "risk_ratio", "odds_ratio")
MOST_SIZE = 10**9
USUAL_POWER = 0.8


def _positive(value: Any) -> float:
    if not 1e-6 <= (x := number(value)) <= 1e6:
        raise TableError(
            f"{quoted(value)} is out of range. Give a ratio from 0.000001 to 1,000,000."
        )
    return x


def _alpha(value: Any) -> float:
    if not 1e-12 <= (x := number(value)) <= 0.5:
        raise TableError(f"{quoted(value)} is not a significance level. Write it like 0.05 or 5%.")
    return x


def _power(value: Any) -> float:
    try:
        return confidence_level(value)
    except TableError:
        raise TableError(f"{quoted(value)} is not a power. Write it like 0.8 or 80.") from None


class PowerOptions(Plotted):
    baseline_risk: Option[Number, float | None] = Option(
        None, probability, "risk in the unexposed; case-control: share of controls exposed"
    )
    risk: Option[Number, float | None] = Option(
        None, probability, "risk in the exposed; case-control: share of cases exposed"
    )
    risk_ratio: Option[Number, float | None] = Option(None, _positive, "the effect as a risk ratio")
    odds_ratio: Option[Number, float | None] = Option(
        None, _positive, "the effect as an odds ratio"
    )
    n: Option[int, int | None] = Option(
        None, whole(1, MOST_SIZE), "size of the exposed group; case-control: cases"
    )
    power: Option[Number, float | None] = Option(
        None, _power, "power, as 0.8 or 80; with an effect alone, 80 is assumed"
    )
    ratio: Option[Number, float] = Option(
        1.0, _positive, "unexposed per exposed; case-control: controls per case"
    )
    alpha: Option[Number, float] = Option(0.05, _alpha, "significance level")
    alternative: Option[Alternative, str] = choice("two-sided", Alternative, "sides of the test")
    method: Option[Name, str] = choice("fleiss", Name, "how power is worked out", editable=True)
    design: Option[Design, str | None] = choice(None, Design, "the terms to speak in")
    title: Option[str, str | None] = Option(None, text, "heading above the result")

    @property
    def level(self) -> float:
        return 1 - self.alpha


class PowerStudy(Study[Any]):
    options: PowerOptions

    @property
    def has_risks(self) -> bool:
        return self.options.design != designs.CASE_CONTROL

    @property
    def effects(self) -> list[str]:
        return [name for name in EFFECTS if getattr(self.options, name) is not None]

    @property
    def unknown(self) -> str:
        return "risk" if not self.effects else "n" if self.options.n is None else "power"

    @property
    def wanted_power(self) -> float:
        """The power that was asked for, or else the usual one."""
        return self.options.power or USUAL_POWER

    @cached_property
    def detectable(self) -> list[float]:
        """If the effect is unknown, the risks above and below the baseline with the power."""
        options, plan = self.options, self._given(math.nan)
        ends = {"two-sided": (1, 0), "greater": (1,), "less": (0,)}[options.alternative]
        found = (power.detectable(plan, self.wanted_power, options.method, end) for end in ends)
        return [risk for risk in found if not math.isnan(risk)]

    @cached_property
    def plan(self) -> Plan:
        options = self.options
        if self.unknown == "risk":
            if not self.detectable:
                raise TableError(
                    f"With n = {options.n:,}, no effect of any size has "
                    f"{percent(self.wanted_power, 0)} power. Raise n, or lower the power."
                )
            return self._given(self.detectable[0])
        plan = self._given(self._risk())
        if self.unknown == "power":
            return plan
        if power.fleiss_size(plan, self.wanted_power, False) > MOST_SIZE:
            raise TooLargeError(
                f"So small an effect needs over {MOST_SIZE:,} people. Plan for a larger one."
            )
        return plan._replace(n=power.size(plan, self.wanted_power, options.method))

    @cached_property
    def power(self) -> float:
        return power.power(self.plan, self.options.method)

    @cached_property
    def exact_powers(self) -> dict[str, float]:
        methods = (
            ("exact-pearson", "exact-fisher") if sum(self.plan.sizes) <= power.MOST_EXACT else ()
        )
        return {method: power.power(self.plan, method) for method in methods}

    def _given(self, risk: float) -> Plan:
        options = self.options
        return Plan(
            risk,
            options.baseline_risk or 0,
            options.n or 0,
            options.ratio,
            options.alpha,
            options.alternative,
        )

    def _risk(self) -> float:
        options, baseline = self.options, self.options.baseline_risk or 0
        if options.risk_ratio is not None:
            if (risk := baseline * options.risk_ratio) >= 1:
                raise TableError(
                    f"A risk ratio of {brief(options.risk_ratio)} takes a risk of "
                    f"{percent(baseline)} to "
                    f"{percent(risk)}, which is impossible. Keep it under {brief(1 / baseline)}."
                )
        else:
            risk = options.risk or min(1 - 1e-16, impact.risk_at(options.odds_ratio or 0, baseline))
        if math.isclose(risk, baseline, rel_tol=1e-12):
            raise TableError(
                "The two groups have the same risk, so there is no effect to detect. Change one."
            )
        own = "greater" if risk > baseline else "less"
        if options.alternative not in (own, "two-sided"):
            raise TableError(
                f"A one-sided test for {quoted(options.alternative)} cannot find an effect in the "
                f"other direction. Use --alternative {own}."
            )
        return risk

    def check(self) -> None:
        options = self.options
        if options.baseline_risk is None:
            raise TableError(
                "The baseline_risk option is needed: the risk in the unexposed, as in 0.2."
            )
        if len(self.effects) > 1:
            raise TableError(f"The effect is given as {listed(self.effects)}. Keep one.")
        given = len(self.effects) + (options.n is not None) + (options.power is not None)
        if given != 2 and not (given == 1 and self.effects):
            raise TableError(
                "Give two of these, and the third is worked out: n, power, and the effect (risk, "
                f"risk_ratio or odds_ratio). {given} {'was' if given == 1 else 'were'} given."
            )
        if options.risk_ratio is not None and not self.has_risks:
            raise TableError(
                "A case-control study has no risk ratio. Give the effect as odds_ratio."
            )
        if self.unknown != "power" and self.wanted_power <= options.alpha:
            raise TableError("The power must be above alpha, which chance alone gives. Try 0.8.")
        self.power = power.power(self.plan, options.method)  # What is impossible is refused now.

    def find_lead(self) -> Sequence[Finding]:
        return []  # The answer is a plan.

    def records(self) -> list[dict[str, Any]]:
        plan, method = self.plan, self.options.method
        figures = {
            "n": plan.sizes[0],
            "n_unexposed": plan.sizes[1],
            "risk": plan.risk,
            "power": self.power,
        }
        rows = [
            record(kind="measure", name=name, method=method, value=x) for name, x in figures.items()
        ]
        exact = ((key, x) for key, x in self.exact_powers.items() if key != method)
        return rows + [
            record(kind="measure", name="power", method=key, value=x) for key, x in exact
        ]
