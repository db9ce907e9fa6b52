"""The result of epicurve."""

from ...data.summaries import Onsets
from ..common.analysis import Analysis
from ..common.result import Result
from .study import CurveOptions, CurveStudy
from .view import CurveView


class Epicurve(Result[CurveStudy]):
    """The epidemic curve, with the first, peak, median and last onset.

    `counts` runs from the first case's interval to the last's, empty ones included, and
    `labels` names those. With `by`, each interval holds a count for each group.
    """


ANALYSIS = Analysis(
    "epicurve",
    CurveOptions,
    CurveStudy,
    CurveView,
    Epicurve,
    typed_layout=None,
    example="Onset,Cases\n2024-05-28,2\n2024-05-29,9\n2024-05-30,5\n2024-06-01,1",
    takes=Onsets,
)
