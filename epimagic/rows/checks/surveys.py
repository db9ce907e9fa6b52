"""Surveys that were drawn with unequal chances, whose rows do not stand for one person each."""

from collections.abc import Iterator

from ..._errors import listed
from ...data import vocabulary as words
from ...data.notes import Note
from ..scope import Scope

# A plain "weight" is a body's. These are the names in Stata's manuals, NHANES and BRFSS.
_SAMPLING_WEIGHT = words.Meaning(
    r"(?:final|samp|sample|sampling|survey|svy)[ .]?(?:wt|wgt|weight)s?|pweight"
    r"|wt(?:int|mec)(?:\dyr|prp)|(?:x )?llcpwt"
)


def on_weights(scope: Scope, *_: object) -> Iterator[Note]:
    """An alert if the file has sampling weights, which no analysis here uses."""
    if weights := [x for x in scope.source.names if words.means(_SAMPLING_WEIGHT, x)]:
        yield Note(
            f"{listed(weights)} may hold a survey's weights, which epimagic does not use. Its "
            "figures describe this sample, and not the population. For those, take to_pandas() to "
            "a package for surveys.",
            alert=True,
        )
