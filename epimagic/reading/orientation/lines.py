"""Whether the lines of a pasted table are exposures or outcomes."""

from dataclasses import replace

from ..._errors import listed, quoted
from ...data import vocabulary as words
from ...data.counts import Counts
from ...data.notes import Note, assumed
from ..request import Request

_OUTCOME = words.OUTCOME_LIKE | words.CONTROLS
_GROUP = words.GROUP_LIKE | words.GROUP | words.TAKEN


def with_kind(table: Counts, was_turned: bool, request: Request) -> Counts:
    """Exposures are ranked, and have a share of the cases. The figures are the same either way."""
    lines, groups, outcomes = table.axes
    are_exposures = (
        was_turned
        or words.any_mentions(words.TAKEN, (lines.name, *groups.levels))
        or (all(map(words.is_bare, groups.levels)) and not groups.name)
        or not (any(groups.levels) or words.mentions(words.OUTCOME_LIKE, lines.name))
        or words.any_mentions(words.CASES, outcomes.levels)
    )
    are_exposures = lines.name == "Exposure" or (are_exposures and lines.name != "Outcome")
    table = table.with_axis(0, replace(lines, is_outcome=not are_exposures))
    if was_turned or request.as_typed or request.exposed or request.event:
        return table
    labels = (groups.name, *groups.levels)
    if words.any_mentions(_OUTCOME, labels) and not words.any_mentions(_GROUP, labels):
        mend = f"If they are the outcome, add --event {quoted(groups.levels[0])}."
        return table.noted(Note(f"{listed(groups.levels)} were read as the groups. {mend}", True))
    if not any(groups.levels):
        return table.noted(assumed("on each line the exposed come first, and events first"))
    if words.first_level(groups.levels) is None:
        guess = f"{quoted(groups.levels[0])} is exposed"
        return table.noted(assumed(guess, "To change that, use --exposed."))
    return table
