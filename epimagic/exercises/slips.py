"""The classic slips, each worked through on this table's own numbers."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, partial

from ..analyses.common.presentation import Presentation
from . import arithmetic
from .lines import find_lines
from .questions import Calculation

_NO_Z = "You went one standard error each way. Multiply it by z first."
_VARIANCE = "That is the variance. The standard error is its square root."
_VARIANCE_USED = "You used the variance where the standard error belongs. Take its square root."
_BASE_10 = "You took logs to base 10. Use natural logs: ln, and then exp."
_NOT_BACK = "Those are the limits of the log. Transform them back with exp."
_NO_LOGS = "You worked on the ratio itself. Take its log, go z × SE each way, and transform back."
_ODDS = "That is the odds: events over non-events. Here the bottom counts everyone."
_Z_OF_2 = "You used 2 for z. For 95% confidence it is 1.96."
_OF_ODDS = "That is for the odds ratio. The risk ratio divides risks, not odds."
_OF_RISKS = "That is for the risk ratio. The odds ratio divides odds, not risks."
_OTHER_GROUP = "That is for the other group."
_SENSITIVITY = "That is the sensitivity. A predictive value is out of those with that test result."
_SPECIFICITY = "That is the specificity. A predictive value is out of those with that test result."
_CRUDE = "That is the crude figure, of everyone together. It is not adjusted."
_OBSERVED = "That is the observed figure. Correct the counts for the bias first."
# The part of a question's name, the part that makes it another's, and what to say of that one.
_CONFUSED = (
    ("^risk_ratio", "odds_ratio", _OF_ODDS),
    ("^odds_ratio", "risk_ratio", _OF_RISKS),
    ("^(?=(risk|odds|rate)(_ratio|_difference)?$|rate\\.)", "crude_", _CRUDE),
    ("^(?=(risk|odds)_(ratio|difference)$)", "observed_", _OBSERVED),
    ("^crude_", "", "That is the adjusted figure. The crude one takes everyone together."),
    ("^(risk|rate)_ratio$", r"\1_difference", "That is the difference. A ratio divides."),
    ("^(risk|rate)_difference$", r"\1_ratio", "That is the ratio. A difference subtracts."),
    (r"^odds\.", "risk.", "That is the risk. Odds are events over non-events."),
    (r"\.exposed$", ".unexposed", _OTHER_GROUP),
    (r"\.unexposed$", ".exposed", _OTHER_GROUP),
    ("^kappa$", "raw_agreement", "That is the raw agreement. Kappa takes out what chance gives."),
    ("^positive_predictive_value", "sensitivity", _SENSITIVITY),
    ("^negative_predictive_value", "specificity", _SPECIFICITY),
)

Slip = tuple[str, Sequence[float]]


class Slips:
    """The wrong answers that mistakes common to all analyses give to an exercise's questions."""

    def __init__(self, shown: Presentation, offered: Mapping[str, Calculation]) -> None:
        self._shown, self._offered = shown, offered

    def wrong_answers(self, question: Calculation) -> Iterator[Slip]:
        """What to tell a student who made each slip, and the figures that it gives."""
        for part, other, message in _CONFUSED:
            name = re.sub(part, other, question.name)
            if name != question.name and name in self._offered:
                yield message, self._offered[name].answer
        yield from _in_the_formula(question)
        for message, twins in self._on_other_tables:
            # The other table may lack this step, and then its like in any step will do.
            step = question.step
            in_step = [x for x in twins if (x.step.key, x.step.group) == (step.key, step.group)]
            for twin in in_step or twins:
                if (twin.subject, twin.equation.name) == (question.subject, question.equation.name):
                    yield message, twin.answer
        if "_difference" in question.name and "." not in question.name:
            yield (
                "That has the wrong sign. Take the second group from the first.",
                [-question.answer[0]],
            )
        if "_ratio" in question.name and question.answer[0] > 0 and "." not in question.name:
            yield "That is upside down. The reference group goes below.", [1 / question.answer[0]]

    @cached_property
    def _on_other_tables(self) -> list[tuple[str, list[Calculation]]]:
        """For each misreading of the table, such as groups swapped: its message and lines."""
        return [(message, find_lines(steps)) for message, steps in self._shown.mistaken_workings()]


def _in_the_formula(question: Calculation) -> Iterator[Slip]:
    """The slips within one line, such as a variance for its root, or logs to base 10."""
    equation, answer = question.equation, question.answer
    if equation.symbol.startswith("SE"):
        yield _VARIANCE, [answer[0] ** 2]
    if equation.symbol.rstrip("₀₁") == "p" and not question.shows_formula and answer[0] < 1:
        yield _ODDS, [answer[0] / (1 - answer[0])]
    if question.name == "nnt":
        yield (
            "You divided by percentage points. Use the difference as a fraction.",
            [answer[0] / 100],
        )
    if len(answer) < 2:
        return
    if round(equation.values.get("z", 0), 2) == 1.96:
        yield _Z_OF_2, arithmetic.evaluate(equation, {"z": 2})
    yield _NO_Z, arithmetic.evaluate(equation, {"z": 1})
    if "SE" in equation.values:
        yield _VARIANCE_USED, arithmetic.evaluate(equation, {"SE": equation.values["SE"] ** 2})
    if "exp(" in equation.formula:
        for message, functions in (
            (_NOT_BACK, {"exp": float}),
            (_NO_LOGS, {"exp": float, "ln": float}),
            (_BASE_10, {"ln": math.log10}),
            (_BASE_10, {"ln": math.log10, "exp": partial(pow, 10.0)}),
            (_BASE_10, {"ln": math.log10, "exp": float}),
        ):
            yield message, arithmetic.evaluate(equation, functions=functions)  # type: ignore[arg-type]
