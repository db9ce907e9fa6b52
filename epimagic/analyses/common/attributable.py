"""What follows from a ratio: attributable and prevented fractions, and the E-value."""

import math
from collections.abc import Callable
from typing import Any

from ...stats import impact
from ...stats.basics import Interval
from .measures import Measure, Method, Scale, transformed
from .options import Options
from .values import Estimate

# What stands for the risk ratio where the outcome is common (VanderWeele and Ding 2017).
AS_RISK_RATIO: dict[str, Callable[[float], float]] = {
    "odds_ratio": math.sqrt,
    "hazard_ratio": impact.risk_ratio_of_hazards,
}
_CHANGES = {"attributable": impact.attributable, "prevented": impact.prevented}


def fractions(
    ratio: Measure,
    options: Options,
    population: Callable[[Any, float], Interval],
    substitute: Callable[[Any, float, Interval], Interval],
) -> dict[str, Measure]:
    """The four fractions, by name. `substitute` carries the ratio's limits to the population."""
    source = f"from the {ratio.label.lower()}"

    def parent(counts: Any) -> Interval:
        e = ratio.estimate(counts, options)
        return Interval(e.value, e.lower, e.upper)

    def by_substitution(counts: Any, level: float) -> Interval:
        return substitute(counts, population(counts, level).value, parent(counts))

    def agrees(counts: Any, e: Estimate) -> bool:
        _, lower, upper = parent(counts)
        return (e.lower <= 0 <= e.upper) == (lower <= 1 <= upper)

    methods = {
        "wald": Method("Wald, log scale", population),
        "substitution": Method(f"{source}, by substitution", by_substitution),
    }
    overall = Measure("", "", Scale.RATIO, methods, fallback="substitution", is_sound=agrees)
    found = {}
    for prefix, base, origin in (("", ratio, f"{source},"), ("population_", overall, "")):
        for kind, change in _CHANGES.items():
            name = f"{prefix}{kind}_fraction"
            label = name.replace("_", " ").capitalize()
            found[name] = transformed(base, name, label, Scale.FRACTION, change, origin)
    return found


def e_value(ratio: Measure, is_rare: bool = True) -> Measure:
    """The E-value of a ratio. For a common outcome, it is first made a risk ratio."""
    source = f"from the {ratio.label.lower()},"
    if is_rare or ratio.name not in AS_RISK_RATIO:
        return transformed(ratio, "e_value", "E-value", Scale.NUMBER, impact.e_value, source)

    def converted(found: Interval) -> Interval:
        return impact.e_value(Interval(*map(AS_RISK_RATIO[ratio.name], found)))

    return transformed(ratio, "e_value", "E-value", Scale.NUMBER, converted, source)
