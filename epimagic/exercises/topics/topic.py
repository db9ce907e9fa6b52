"""The exercise that any table makes. An analysis overrides what it can do better."""

import math
import random
from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..._errors import TableError
from ...analyses.common.analysis import analysis_of
from ...analyses.common.measures import Finding, Role
from ...analyses.common.result import Result, presentation_of, study_of
from ...analyses.common.working import line
from ...data.counts import Counts
from ...data.frames import ModelFrame
from ...render.formula import Equation
from ...render.report import CountSlot, Grid, Step
from .. import arithmetic, meanings
from ..questions import Calculation, Choice
from ..slips import Slip

_SMALL = 5  # A count below this is a small cell, which may be what a table teaches.
_ROW_SPREAD = 0.15  # Of the log of a factor for a whole row, which leaves its risk as it was.
_MOST_OF_ONE_MEASURE = 3


class Topic:
    """A result as a problem: what is given, asked and misread, and how its numbers may vary."""

    def __init__(self, result: Result[Any]) -> None:
        self.shown = presentation_of(result)
        self.study: Any = study_of(result)  # Each topic knows its own kind of study.

    def grids(self) -> Sequence[Grid]:
        """The counts and totals, without the risks or anything else that is to be worked out."""
        counts = self.shown.counts_grid()
        boxes = [
            j for row in counts.rows for j, x in enumerate(row) if isinstance(x.slot, CountSlot)
        ]
        if not boxes:
            raise TableError(
                "Practice needs counts that fit in one table. Give up to 20 strata, one line of an "
                "adjusted comparison, or for a model a typed table."
            )
        width = max(boxes) + 1
        if counts.has_row_totals:
            width += 1
        rows = [row[:width] for row in counts.rows]
        return [Grid(counts.header[:width], rows, rules=counts.rules)]

    def adapted(self, line: Calculation) -> Calculation:
        """A line of the working, with any name, prompt or givens that suit it better."""
        return line

    def more_calculations(self) -> Iterator[Calculation | None]:
        """Figures to ask for that the working does not show."""
        yield from ()

    def slips(self, question: Calculation) -> Iterator[Slip]:
        yield from ()

    def choices(self, hidden: Collection[str]) -> Iterator[Choice]:
        """`hidden` names the calculations whose answers a choice must not give away."""
        study, named = self.study, set()
        for finding in (*study.lead, *map(study.trusted, study.findings_shown)):
            name, estimate = finding.measure.name, finding.estimate
            has_interval = -math.inf < estimate.lower < estimate.upper < math.inf
            is_own = not name.startswith(("nnt", "crude", "observed"))
            if has_interval and name not in named and is_own and not finding.group:
                named.add(name)
                yield meanings.of_interval(
                    finding, self.shown.figures, f"{name}.interval" in hidden
                )
        for verdict in study.verdicts:
            if verdict.result.p > 0:
                yield meanings.of_p(verdict, 1 - study.options.level)

    def usual(self, offered: Collection[str]) -> list[str]:
        """The names of the handful of questions that make the point. Some may not be offered."""
        lead = tuple(f.measure.name for f in self.study.lead)
        own = [x for x in offered if x.split(".")[0] in lead and not x.endswith(".error")]
        if own:
            return own[:_MOST_OF_ONE_MEASURE]
        tests = [verdict.result.method for verdict in self.study.verdicts[:1]]
        return [x + part for x in tests for part in (".df", ".expected", "", ".meaning")]

    def point(self) -> Hashable:
        """What the table teaches, which new numbers must keep."""
        study = self.study
        tests = study.tests_shown()[:1]
        return (
            tuple(map(stance, study.lead)),
            tuple(study.test(name).p < 1 - study.options.level for name in tests),
            any(x < _SMALL for x in self.shown.table.array().flat),
        )

    def varied(self, generator: random.Random, spread: float) -> Result[Any]:
        """The same analysis of other numbers. `spread` is that of the log of each."""
        counts = self.shown.table.array()
        rows = []
        for row in counts.reshape(-1, counts.shape[-1]):
            factor = generator.lognormvariate(0, _ROW_SPREAD)
            rows.append(
                [moved(x, factor * generator.lognormvariate(0, spread), generator) for x in row]
            )
        fresh = np.array(rows, dtype=object).reshape(counts.shape)
        return self.analysed(self.shown.table.with_counts(fresh))

    def analysed(self, data: Counts | ModelFrame[Any], **changes: Any) -> Result[Any]:
        title = "Invented counts" if data.as_counts().counts else "Invented figures"
        options = self.shown.options.changed(title=title, **changes)
        fresh: Result[Any] = analysis_of(self.shown).checked(
            replace(data, notes=(), flow=(), title=""), options
        )
        return fresh

    def finding(self, name: str, role: Role = "main") -> Finding | None:
        """The finding of this name for the whole table, if it has a finite estimate."""
        findings: Sequence[Finding] = self.study.findings
        for found in findings:
            is_of_one_group = found.group and found.role != "crude"
            is_wanted = (found.measure.name, found.role) == (name, role) and not is_of_one_group
            if is_wanted and math.isfinite(found.estimate.value):
                return found
        return None

    def figure(self, finding: Finding, hidden: Collection[str]) -> str:
        is_hidden = finding.measure.name in hidden
        return meanings.LETTER if is_hidden else self.shown.figures.value(finding)


def stance(finding: Finding) -> tuple[bool, ...]:
    """Which way a finding points, and on which side of no effect each limit lies."""
    estimate, null = finding.estimate, finding.measure.null or finding.measure.scale.null
    if null is None:
        return ()
    return estimate.value > null, estimate.lower > null, estimate.upper < null


def moved(x: float, factor: float, generator: random.Random) -> float:
    """A count or a time, multiplied and then rounded as it was. Only 0 becomes 0."""
    if not isinstance(x, int):
        return round(x * factor, 2) or x
    return min(10**9, max(min(x, 1), math.floor(x * factor + generator.random())))


def calculation(
    name: str, what: str, symbol: str, formula: str, values: Mapping[str, float], unit: int = 1
) -> Calculation | None:
    """The question "Work out the <what>", unless these counts give it no value."""
    if not (answer := arithmetic.evaluate(Equation(symbol, formula, values, ""))):
        return None
    equation = line(symbol, formula, values, answer[0])
    step = Step(what[0].upper() + what[1:], [equation])
    return Calculation(name, f"Work out the {what}.", step, equation, answer, unit=unit)
