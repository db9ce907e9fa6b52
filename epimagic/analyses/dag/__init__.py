"""What to adjust for, from a causal diagram."""

from ..common.registry import register_for_text
from .result import ANALYSIS

dag = register_for_text(
    ANALYSIS,
    """
    See Also
    --------
    regress : Its dag option takes the exposure, the outcome and a set from a diagram.

    Examples
    --------
    Age is a confounder, and blood pressure a mediator.

    >>> import epimagic
    >>> arrows = '''
    ... age -> salt, stroke
    ... salt -> blood pressure -> stroke
    ... '''
    >>> diagram = epimagic.dag(arrows, exposure="salt", outcome="stroke")
    >>> diagram.adjustment_sets()
    [('age',)]
    >>> diagram.is_sufficient(["age", "blood pressure"])
    False
    """,
)
