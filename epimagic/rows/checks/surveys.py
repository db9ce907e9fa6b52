"""Surveys that were drawn with unequal chances, whose rows do not stand for one person each."""

from collections.abc import Iterator

import numpy as np

from ..._errors import listed
from ...data import vocabulary as words
from ...data.notes import Note
from ..columns.column import Kind
from ..scope import Scope, glimpse_of
from .inspected import first_rows

_WEIGHT = words.Meaning("weights?|wt|wgt")
# These are the names in Stata's manuals, NHANES and BRFSS.
_SAMPLING_WEIGHT = words.Meaning(
    r"(?:final|samp|sample|sampling|survey|svy)[ .]?(?:wt|wgt|weight)s?|pweight"
    r"|wt(?:int|mec)(?:\dyr|prp)|(?:x )?llcpwt"
)


def on_weights(scope: Scope, *_: object) -> Iterator[Note]:
    """An alert if the file has sampling weights, which no analysis here uses."""
    names = scope.source.names
    if weights := [x for x in names if words.means(_SAMPLING_WEIGHT, x) or _averages_one(x, scope)]:
        yield Note(
            f"{listed(weights)} may hold a survey's weights, which epimagic does not use. Its "
            "figures describe this sample, and not the population. For those, take to_pandas() to "
            "a package for surveys.",
            alert=True,
        )


def _averages_one(name: str, scope: Scope) -> bool:
    """Whether a plain "weight" has been scaled to a mean of 1, as a poll's is and no body's."""
    if not words.means(_WEIGHT, name):
        return False
    glimpse = glimpse_of(scope.rows)
    if name not in glimpse.names or glimpse.column(name).column.kind is not Kind.NUMBER:
        return False
    (weights,) = first_rows(glimpse, [glimpse.column(name).codes], None)
    weights = weights[np.isfinite(weights)]
    return len(np.unique(weights)) >= 10 and bool(abs(weights.mean() - 1) < 0.01)
