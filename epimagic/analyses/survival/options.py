"""The options of a survival analysis."""

from dataclasses import replace
from typing import Any

from ..._errors import TableError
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
from ..common.parsers import numbers, text
from ..common.row_options import several_columns, texts

_MOST_TIMES = 20


def _times(value: Any) -> tuple[float, ...]:
    times = sorted(set(numbers(value if hasattr(value, "__iter__") else [value])))
    if not 0 < len(times) <= _MOST_TIMES or times[0] < 0:
        raise TableError(f"Give up to {_MOST_TIMES} times that are not negative, as in 1,5.")
    return tuple(times)


class SurvivalOptions(TwoGroups, Counted, Ordered, FromOrigin, Timed):
    lacks = ("method", "transpose", "as_typed", "birth", "split")

    design: Option[FollowedDesign, str | None] = choice(
        None, FollowedDesign, "how the data were gathered"
    )
    at: Option[Number | Numbers, tuple[float, ...] | None] = Option(
        None, _times, "times at which to give the risks, as in 1,5", editable=True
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

    def steer(self, request: Request) -> Request:
        request = replace(super().steer(request), competing=self.competing)
        return replace(request, reference=self.reference, design=self.design)
