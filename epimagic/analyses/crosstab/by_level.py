"""A table with two rows or two columns, read as an outcome at each of k levels."""

from dataclasses import replace
from typing import Self

from ...data import vocabulary
from ...data.counts import Counts
from ...reading.orientation import no_such_level, position
from ...reading.request import PerLevel, Request
from ..common.declaring import Option, choice
from ..common.multiplicity import Adjustable
from ..common.options import Designed, Label, Labels, Numbers, Ordered, RatioMethod, Sized, TwoWay
from ..common.parsers import numbers, text
from ..common.row_options import texts


class CrosstabOptions(TwoWay, Sized, Ordered, Designed, Adjustable):
    method: Option[RatioMethod, str | None] = choice(
        None, RatioMethod, "kind of interval", editable=True
    )
    event: Option[Labels, str | None] = Option(None, texts, "2×k: label of the outcome to count")
    reference: Option[Label, str | None] = Option(
        None, text, "2×k: label of the level to compare the others with"
    )
    scores: Option[Numbers, tuple[float, ...] | None] = Option(
        None, numbers, "2×k: scores for the trend, such as 0,1,4; else 1 to k"
    )

    def steer(self, request: Request) -> Request:
        return replace(
            super().steer(request), reference=self.reference, per_level=PerLevel(scores=self.scores)
        )

    def fitted_to(self, table: Counts) -> Self:
        groups, outcomes = table.axes
        options = self
        if groups.reference and len(outcomes.levels) == 2:
            options = options.changed(reference=groups.reference)
        if self.event is None:
            if outcomes.reference and outcomes.is_outcome and len(outcomes.levels) == 2:
                (event,) = set(outcomes.levels) - {outcomes.reference}
                options = options.changed(event=event)
            return options
        # Levels that were merged, or picked by their code, are now the first outcome.
        pairs = [axis for axis in table.axes if len(axis.levels) == 2]
        is_label = any(position(axis, self.event) is not None for axis in pairs)
        return options.changed(event=str(self.event) if is_label else outcomes.levels[0])


def as_two_columns(table: Counts, event: str | None) -> Counts | None:
    """The table as k levels by (event, other), if one variable has two levels."""
    views = [t for t in (table, table.transposed()) if len(t.axes[1].levels) == 2]
    views = [t for t in views if not t.axes[0].is_outcome] or views
    if event is not None:
        named = [t for t in views if position(t.axes[1], event) is not None]
        if views and not named:
            raise no_such_level(event, *(t.axes[1] for t in views))
        views = named
    elif (
        len(views) == 2
        and table.case_control
        and not vocabulary.mentions(vocabulary.CASES, " ".join(table.axes[1].levels))
    ):
        views.reverse()
    if not views:
        return None
    outcomes = views[0].axes[1]
    first = vocabulary.first_level(outcomes.levels) if event is None else position(outcomes, event)
    return views[0].reversed(1) if first else views[0]
