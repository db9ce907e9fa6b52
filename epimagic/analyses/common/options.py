"""The options that analyses share, in groups. Each analysis inherits those that it can use."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any, Literal

from ..._errors import TableError, quoted
from ...reading.request import Request, Role, RowOptions
from ...render.framing import Framing
from .declaring import Declared, Option, choice
from .parsers import canonical, confidence_level, switch, text, whole
from .row_options import codes, conditions, cuts, one_column, several_columns, splits, texts

Number = float | str  # As text it may be a percentage or a fraction.
Numbers = str | Iterable[Number]
Label = str | float
Labels = Label | Iterable[Label]
Conditions = str | Sequence[str] | Mapping[str, str]  # A dict has each under its reason.
Limits = str | Iterable[Number | date]
Method = Literal["wald", "score", "exact", "all"]
# The methods of a 2×2 table's two ratios. The last four are other names for the first two.
RatioMethod = Literal[
    "wald",
    "score",
    "exact",
    "all",
    "miettinen-nurminen",
    "chan-zhang",
    "mid-p",
    "haldane",
    "baptista-pike",
    "baptista-pike-mid-p",
    "katz",
    "koopman",
    "woolf",
    "cornfield",
]
Ratio = Literal["risk-ratio", "odds-ratio"]
Alternative = Literal["two-sided", "greater", "less"]
DateOrder = Literal["dmy", "mdy", "ymd"]
Design = Literal["cohort", "trial", "case-control", "cross-sectional"]
FollowedDesign = Literal["cohort", "trial"]


class Reading(Declared):
    """How rows of data are read and selected, by a dataset or by any analysis."""

    where: Option[Conditions, tuple[tuple[str, str], ...] | None] = Option(
        None, conditions, 'rows to keep, as in "age < 25"', reads=True, for_rows=True
    )
    cut: Option[str | Mapping[Any, float | Numbers], Mapping[str, tuple[float, ...]] | None] = (
        Option(None, cuts, "bands of a column, as in age=20,50", reads=True, for_rows=True)
    )
    missing: Option[Labels | Mapping[Any, Labels], Mapping[str, tuple[str, ...]] | None] = Option(
        None, codes, "codes that mean missing, as in 9,99 or age=99", reads=True, for_rows=True
    )
    sheet: Option[Label, str | None] = Option(
        None, text, "worksheet of a workbook, or data frame of an R file", reads=True
    )
    encoding: Option[str, str | None] = Option(
        None, text, "encoding of a text file, such as cp1251", reads=True
    )
    dates: Option[DateOrder, str | None] = replace(
        choice(None, DateOrder, "order of a date such as 02/06/2024"), reads=True, for_rows=True
    )

    def steer(self, request: Request) -> Request:
        rows = RowOptions(self.sheet, self.encoding, self.dates, self.missing, self.where, self.cut)
        return replace(super().steer(request), rows=rows)


def _limits(value: Any) -> str:
    """The two ends of an axis, as text with a comma between them."""
    if isinstance(value, str):
        ends = re.split(r"[,;]|\sto\s", value.strip("[]() "))
    elif isinstance(value, Iterable) and not isinstance(value, Mapping | set):
        ends = ["" if end is None else str(end) for end in value]
    else:
        ends = []
    ends = [end.strip().replace("−", "-") for end in ends]
    if len(ends) != 2 or not all(ends) or "," in "".join(ends):
        raise TableError(
            f"{quoted(value)} is not a lower and an upper limit. Write them like 0,1000, with no "
            "other comma."
        )
    return ",".join(ends)


def _plot_kind(value: Any) -> str:
    if not isinstance(value, str):
        raise TableError('Name a kind of plot, such as "forest". The result\'s plot() draws it.')
    return canonical(value)


class Plotted(Declared):
    """How a result's picture is drawn."""

    plot: Option[str, str | None] = Option(
        None, _plot_kind, "the kind that plot() draws, and its options are for", for_plot=True
    )
    plot_title: Option[str, str | None] = Option(None, text, "title of the plot", for_plot=True)
    x_label: Option[str, str | None] = Option(None, text, "label of the x axis", for_plot=True)
    y_label: Option[str, str | None] = Option(None, text, "label of the y axis", for_plot=True)
    x_limits: Option[Limits, str | None] = Option(
        None, _limits, "ends of the x axis as it shows them, as in 0,10", for_plot=True
    )
    y_limits: Option[Limits, str | None] = Option(
        None, _limits, "ends of the y axis as it shows them, as in 0,50", for_plot=True
    )
    bins: Option[int, int | None] = Option(
        None, whole(1, 1000), "number of bars in a histogram", for_plot=True
    )

    @property
    def framing(self) -> Framing:
        return Framing(
            self.plot_title, self.x_label, self.y_label, self.x_limits, self.y_limits, self.bins
        )

    @property
    def plot_settings(self) -> dict[str, Any]:
        """Those of these options that were given."""
        return {name: x for name, x in self.settings().items() if name in Plotted.declared()}


class Options(Reading, Plotted):
    level: Option[Number, float] = Option(
        0.95, confidence_level, "confidence level, as 0.95 or 95", editable=True
    )
    method: Option[Method, str | None] = choice(None, Method, "kind of interval", editable=True)
    digits: Option[int, int | None] = Option(None, whole(0, 12), "decimal places of the estimates")
    title: Option[str, str | None] = Option(None, text, "heading above the result")
    outcome: Option[Labels, str | None] = several_columns(
        Role.OUTCOME, "one row per person: column of the outcome, or an expression"
    )

    @property
    def sides(self) -> str:
        """The alternative, also where an analysis has no such option."""
        return str(getattr(self, "alternative", "two-sided"))


class Sided(Options):
    alternative: Option[Alternative, str] = choice("two-sided", Alternative, "sides of the tests")


class Gathered(Options):
    design: Option[Design, str | None] = choice(
        None, Design, "how the data were gathered", editable=True
    )

    def steer(self, request: Request) -> Request:
        return replace(super().steer(request), design=self.design)


class Designed(Gathered, Sided):
    measure: Option[Ratio, str | None] = choice(
        None, Ratio, "the ratio to lead with; else the design's", editable=True
    )


class TwoWay(Options):
    exposure: Option[Labels, str | None] = several_columns(
        Role.EXPOSURE, "one row per person: column of the group, or an expression"
    )
    event: Option[Labels, str | None] = Option(
        None, texts, "label of the outcome to count; from rows, several merge", reads=True
    )
    transpose: Option[bool, bool] = Option(
        False, switch, "the groups are in the columns", reads=True
    )

    def steer(self, request: Request) -> Request:
        return replace(super().steer(request), event=self.event, transpose=self.transpose)


class AsTyped(Options):
    as_typed: Option[bool, bool] = Option(
        False, switch, "never reorder rows or columns by label", reads=True
    )

    def steer(self, request: Request) -> Request:
        return replace(super().steer(request), as_typed=self.as_typed)


class TwoGroups(TwoWay, AsTyped):
    exposed: Option[Labels, str | None] = Option(
        None, texts, "label of the group to put first; from rows, several merge", reads=True
    )
    unexposed: Option[Labels, str | None] = Option(
        None, texts, "levels of the reference group; else all the others", reads=True
    )

    def steer(self, request: Request) -> Request:
        return replace(super().steer(request), exposed=self.exposed, unexposed=self.unexposed)


class Counted(Options):
    count: Option[Labels, str | None] = several_columns(
        Role.COUNT, "column of how many people a row stands for, or several"
    )


class Sized(Counted):
    size: Option[Label, str | None] = one_column(Role.SIZE, "column of what the count is out of")


class Ordered(Options):
    order: Option[Labels, str | None] = Option(
        None, texts, "a variable's levels, in order", reads=True, for_rows=True
    )

    def steer(self, request: Request) -> Request:
        return replace(super().steer(request), order=self.order)


class Fourfolds(TwoGroups, Sized, Ordered):
    """All that reads a 2×2 table."""


class FromOrigin(Options):
    origin: Option[Label, str | None] = one_column(
        Role.ORIGIN, "time zero: a column such as the date of birth, or 0 for times as they stand"
    )


class Timed(Options):
    time: Option[Label, str | None] = one_column(
        Role.TIME, "from rows: column or expression of the person-time", for_rows=False
    )
    entry: Option[Label, str | None] = one_column(
        Role.ENTRY, "in place of time: column of when follow-up began"
    )
    exit: Option[Label, str | None] = one_column(
        Role.EXIT, "in place of time: column of when follow-up ended"
    )
    birth: Option[Label, str | None] = one_column(
        Role.BIRTH, "column of the date of birth, to split by age"
    )
    split: Option[str | Mapping[str, float | Numbers], Mapping[str, tuple[float, ...]] | None] = (
        Option(
            None,
            splits,
            "bands of age, year or followup, as in age=50,60",
            reads=True,
            for_rows=True,
        )
    )

    def steer(self, request: Request) -> Request:
        request = super().steer(request)
        return replace(request, rows=request.rows._replace(split=self.split))
