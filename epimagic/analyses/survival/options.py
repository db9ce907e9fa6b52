"""The options of a survival analysis."""

from dataclasses import replace
from functools import partial
from typing import Self

from ...reading.request import Request, Role
from ..common.declaring import Option, choice
from ..common.options import (
    Counted,
    FollowedDesign,
    FromOrigin,
    Label,
    Labels,
    Number,
    Numbers,
    Ordered,
    Timed,
    TwoGroups,
)
from ..common.parsers import text
from ..common.row_options import several_columns, texts
from . import durations
from .durations import Durations

_MOST_TIMES, MOST_INTERVALS = 20, 1000
_TIMES = ("at", "intervals")  # The options that may have units.


class SurvivalOptions(TwoGroups, Counted, Ordered, FromOrigin, Timed):
    lacks = ("method", "transpose", "as_typed", "birth", "split")

    design: Option[FollowedDesign, str | None] = choice(
        None, FollowedDesign, "how the data were gathered"
    )
    at: Option[Number | Numbers, Durations | None] = Option(
        None,
        partial(durations.parse, most=_MOST_TIMES),
        'times of the risks, as in 1,5 or "5 years"',
        editable=True,
    )
    intervals: Option[Number | Numbers, Durations | None] = Option(
        None,
        partial(durations.parse, most=MOST_INTERVALS),
        'for a life table: one width, as in "1 year", or the ends, as in 1,2,5',
        editable=True,
    )
    by: Option[Labels, str | None] = several_columns(
        Role.STRATUM, "columns of the strata within which the groups are compared", for_rows=False
    )
    reference: Option[Label, str | None] = Option(
        None, text, "group to compare the others with", reads=True
    )
    competing: Option[Labels, str | None] = Option(
        None,
        texts,
        "from rows: levels of the outcome that rule the event out, such as another death",
        reads=True,
        for_rows=True,
    )

    def in_unit(self, unit: str) -> Self:
        """With each time as a plain number, in this unit of the data."""
        held = self.settings()
        return self.changed(**{x: durations.in_unit(held[x], unit) for x in _TIMES if x in held})

    def steer(self, request: Request) -> Request:
        request = replace(super().steer(request), competing=self.competing)
        return replace(request, reference=self.reference, design=self.design)
