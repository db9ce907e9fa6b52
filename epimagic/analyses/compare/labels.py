"""What the lines and their sides are called, whichever way round the table stands."""

from ...data import vocabulary
from ...data.counts import Axis, Counts
from ..common import phrases

_ADJECTIVE = vocabulary.Meaning(r"ill|sick|well|dead|alive|pregnant|positive|\w+[^e]ed(?: .*)?")


def is_reversed(axis: Axis) -> bool:
    """Whether the unexposed, or those without the event, plainly come first."""
    return vocabulary.first_level(axis.levels) == 1


def of_lines(table: Counts) -> dict[str, str]:
    """The name of each line, by its label."""
    lines = table.axes[0]
    names = {label: label for label in lines.levels} | dict(lines.wording)
    if lines.is_outcome and is_reversed(table.axes[-1]):
        return {label: _negated(name) for label, name in names.items()}
    return names


def _negated(outcome: str) -> str:
    """ "No headache", or "Not ill"."""
    word = "Not" if vocabulary.means(_ADJECTIVE, outcome) else "No"
    return f"{word} {phrases.mid_sentence(outcome)}"


def of_groups(table: Counts) -> list[str]:
    """The two groups as a sentence has them. Those of exposures differ from line to line."""
    groups = table.axes[-2]
    if table.axes[0].is_outcome or vocabulary.first_level(groups.levels) is None:
        return groups.spoken
    usual = ["the exposed", "the unexposed"]
    return usual[::-1] if is_reversed(groups) else usual
