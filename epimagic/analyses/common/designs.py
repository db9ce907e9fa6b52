"""What a study's design allows to be said."""

from collections.abc import Iterator

from ..._errors import TableError
from ...data.counts import Counts
from ...data.notes import Note
from .measures import Measure
from .options import Designed, Gathered
from .study import Study

CASE_CONTROL = "case-control"
_NO_RISKS = (
    "Case-control data give no risks, because the numbers of cases and controls were chosen."
)


def design_of(table: Counts, options: Gathered) -> str:
    """The design that the user gave, or else that which the labels imply."""
    return options.design or (CASE_CONTROL if table.case_control else "cohort")


def context(table: Counts, options: Gathered, size: str) -> str:
    """The line under the heading: the design, how it is known, and the size."""
    design = design_of(table, options).capitalize()
    if options.design:
        return f"{design}, {size}"
    return f"{design} ({'from the labels' if table.case_control else 'assumed'}), {size}"


def require_risks(design: str) -> None:
    if design == CASE_CONTROL:
        raise TableError(f"{_NO_RISKS} Use the odds ratio, or set the design if it is another.")


def risk_word(design: str) -> str:
    return "Prevalence" if design == "cross-sectional" else "Risk"


def label(measure: Measure, design: str) -> str:
    """A measure's name in the words of the design, such as "Prevalence ratio"."""
    return measure.label.replace("Risk", risk_word(design))


def notes(table: Counts, design: str) -> Iterator[Note]:
    if design == CASE_CONTROL:
        yield Note(_NO_RISKS)
    elif table.case_control:
        yield Note(
            f"The labels suggest a case-control study, but the design is set to {design}. If the "
            "numbers of cases and controls were chosen, only the odds ratio holds.",
            True,
        )


class DesignedStudy[Settings: Designed](Study[Settings]):
    """A comparison of two groups, whose design says which ratio it is about."""

    @property
    def design(self) -> str:
        return design_of(self.table, self.options)

    @property
    def has_risks(self) -> bool:
        return self.design != CASE_CONTROL

    def check(self) -> None:
        super().check()
        if self.options.measure == "risk-ratio":
            require_risks(self.design)

    def choose_ratio(self, risk_ratio: Measure, odds_ratio: Measure) -> Measure:
        """The lead measure. The design picks it, or the user does, by its name or its method."""
        options = self.options
        if options.measure == "risk-ratio" and self.has_risks:
            return risk_ratio
        is_for_odds = odds_ratio.method_asked(options) and not risk_ratio.method_asked(options)
        if options.measure or not self.has_risks or (is_for_odds and options.method != "exact"):
            return odds_ratio
        return risk_ratio
