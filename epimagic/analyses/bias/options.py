"""The assumptions of a bias analysis, as options and as sliders."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, Literal

from ..._errors import TableError, quoted
from ...reading.request import PerLevel, Request
from ..common.declaring import Option, choice
from ..common.dials import Dial
from ..common.options import Fourfolds, Gathered, Number, Numbers, Ratio
from ..common.parsers import number, numbers

BiasMethod = Literal["wald", "delta", "all"]
Chances = Option[Number | Numbers, tuple[float, ...] | None]


def _chances(
    sizes: tuple[int, ...], example: str, may_be_zero: bool = False
) -> Callable[[Any], Any]:
    def parse(value: Any) -> tuple[float, ...]:
        figures = numbers(value if hasattr(value, "__iter__") else [value])
        if len(figures) not in sizes:
            wanted = " or ".join(map(str, sizes))
            raise TableError(f"{quoted(value)} must hold {wanted} figures, as in {example}.")
        if not all(0 < x <= 1 or (may_be_zero and x == 0) for x in figures):
            least = "from 0" if may_be_zero else "above 0 and up"
            raise TableError(f"Each figure must be {least} to 1. Write 90% as 0.9 or as 90%.")
        return figures

    return parse


def _ratio(value: Any) -> float:
    if not 1e-6 <= (ratio := number(value)) <= 1e6:
        raise TableError(f"{quoted(value)} is out of range. Give a ratio above 0, such as 2.")
    return ratio


def _accuracy(help: str) -> Option[Any, Any]:
    return Option(None, _chances((1, 2), "0.9 or 0.95,0.8"), help)


class BiasOptions(Fourfolds, Gathered):
    method: Option[BiasMethod, str | None] = choice(
        None, BiasMethod, "kind of interval; all adds the other measures"
    )
    measure: Option[Ratio, str | None] = choice(
        None, Ratio, "the ratio to lead with; else the design's", editable=True
    )
    exposure_sensitivity: Chances = _accuracy(
        "share of the exposed who are recorded so; or two, with the event and without"
    )
    exposure_specificity: Chances = _accuracy(
        "share of the unexposed who are recorded so; or two, with the event and without"
    )
    outcome_sensitivity: Chances = _accuracy(
        "share of events that are recorded; or two, in the exposed and the unexposed"
    )
    outcome_specificity: Chances = _accuracy(
        "share of non-events that are recorded so; or two, in the exposed and the unexposed"
    )
    selection: Chances = Option(
        None, _chances((4,), "0.9,0.6,0.8,0.3"), "the chances of being selected, for a, b, c and d"
    )
    confounder_prevalence: Chances = Option(
        None,
        _chances((2,), "0.6,0.3", may_be_zero=True),
        "an unmeasured confounder's share among the exposed, and the unexposed",
    )
    confounder_ratio: Option[Number, float | None] = Option(
        None, _ratio, "that confounder's ratio with the outcome"
    )

    def steer(self, request: Request) -> Request:
        return replace(super().steer(request), per_level=PerLevel(selection=self.selection))


def _accuracies(variable: str, among: tuple[str, str]) -> list[Dial]:
    return [
        Dial(
            f"{variable}_{kind.lower()}",
            f"Errors in the {variable}",
            tuple(f"{kind}, {who}" for who in among),
            neutral=1,
            ends=(0.5, 1),
            shared_name=kind,
        )
        for kind in ("Sensitivity", "Specificity")
    ]


DIALS = [
    *_accuracies("exposure", ("with the event", "without it")),
    *_accuracies("outcome", ("exposed", "unexposed")),
    Dial(
        "selection",
        "Selection",
        ("Exposed, event", "Exposed, no event", "Unexposed, event", "Unexposed, no event"),
        neutral=1,
        ends=(0.05, 1),
    ),
    Dial(
        "confounder_prevalence",
        "A confounder",
        ("Share of exposed", "Share of unexposed"),
        0.5,
        (0, 1),
    ),
    Dial("confounder_ratio", "A confounder", ("Ratio with outcome",), 1, (0.1, 10), step=0.1),
]
