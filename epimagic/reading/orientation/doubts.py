"""Labels that only suggest something never change a reading. They are put to the user instead."""

from collections.abc import Iterator
from itertools import permutations, product

from ..._errors import listed, quoted
from ...data import vocabulary as words
from ...data.counts import Axis, Counts
from ...data.notes import Note, assumed
from ..request import Evidence, Layout, Request
from . import roles

_SEX = 0.5  # How far men and women lean to being the groups.
_DIVIDE = "Put two spaces between the headings."
_PAIRINGS = ((words.BEFORE, words.AFTER), (words.CASES, words.REFERENCE))


def list_doubts(table: Counts, request: Request, evidence: Evidence) -> Iterator[Note]:
    """Alerts where the labels suggest another reading, and notes on what was assumed."""
    has_sizes = evidence.groups_in_columns is not None
    rows, columns = table.axes[-2:]
    if request.layout is not Layout.TEST and (alert := _on_other_designs(rows, columns, request)):
        yield Note(alert, True)
    if request.as_typed or request.transpose or request.exposed or request.event:
        return
    if rows == columns == Axis(("1", "0")) and not evidence.has_codes:
        mend = "If they are only positions, remove them."
        yield Note(f"The labels 0 and 1 were read as no and yes. {mend}", True)
    elif request.names_columns:
        return
    elif (
        evidence.guessed_labels and not has_sizes and roles.look_transposed(rows, columns, request)
    ):
        read = f"{listed(columns.levels)} were left in the columns, but may belong in the rows."
        yield Note(f"{read} If they do, add --transpose. {_DIVIDE}", True)
    elif request.layout is Layout.TEST:
        yield from _assumed_of_test(rows, columns, request)
    elif [words.mentions(words.CALLED_CONTROL, x) for x in rows.levels] == [True, False]:
        mend = f"If it is the reference, add --exposed {quoted(rows.levels[1])}."
        yield Note(f"{quoted(rows.levels[0])} was read as the exposed group. {mend}", True)
    elif roles.is_settled(rows, columns, request):
        yield from _assumed(rows, columns, knows_groups=True)
    elif alert := _on_sides(rows, columns, request, evidence):
        yield Note(alert, True)
    else:
        yield from _assumed(rows, columns, has_sizes or _leaning(rows) > _leaning(columns))


def on_guessed_order(axis: Axis) -> Note:
    """The alert on headings that would be reordered, if their division were more than a guess."""
    return Note(
        f"{quoted(axis.levels[0])} was left first, as single spaces do not show where each heading "
        f"ends. {_DIVIDE}",
        alert=True,
    )


def sounds_like_groups(axis: Axis) -> bool:
    """Whether a variable of two levels is plainly a treatment or an exposure, and no outcome."""
    if words.any_mentions(words.CASES, axis.levels):
        return False
    is_named = _says(words.GROUP_LIKE, axis) or _says(words.GROUP, axis)
    if roles.has_controls(axis) and not is_named:  # "Patients" and "Controls"
        return False
    return _leaning(axis) > 0 or (is_named and _leaning(axis) == 0)


def _says(meaning: words.Meaning, axis: Axis) -> bool:
    name = axis.name.partition("/")[0]  # A corner such as smoker/ill names both variables.
    return words.any_mentions(meaning, (name, *axis.levels))


def _leaning(axis: Axis) -> float:
    """1 for labels that sound like groups, and -1 for those that sound like outcomes."""
    if _says(words.OUTCOME_LIKE, axis):
        return -1  # "Treatment failure" is an outcome.
    if _says(words.GROUP_LIKE, axis) or _says(words.REFERENCE, axis):
        return 1
    return _SEX if _says(words.SEX, axis) else 0


def _on_sides(rows: Axis, columns: Axis, request: Request, evidence: Evidence) -> str:
    if roles.has_controls(rows) and request.design is None:
        mend = f"For a case-control study, add --event {quoted(rows.levels[0])}."
        return f"{listed(rows.levels)} were read as groups. {mend}"
    leaning = _leaning(columns) + evidence.has_sized_columns / 2
    is_known = evidence.groups_in_columns is not None
    if is_known or leaning <= _leaning(rows) or _leaning(rows) == _SEX:
        return ""
    which = _named(columns) if any(columns.levels) else "Columns"
    return f"{which} were read as outcomes. If they are the groups, add --transpose."


def _named(axis: Axis) -> str:
    is_bare = axis.name and all(map(words.is_bare, axis.levels))
    return f"The levels of {quoted(axis.name)}" if is_bare else listed(axis.levels)


def _assumed(rows: Axis, columns: Axis, knows_groups: bool) -> Iterator[Note]:
    """A table with no labels at all says what it assumed in its heading."""
    guesses, flags = [], []
    if not knows_groups:
        guesses.append("the rows are the groups")
        flags.append("--transpose")
    for axis, role, flag in ((rows, "exposed", "--exposed"), (columns, "the event", "--event")):
        is_known = words.first_level(axis.levels) is not None or axis.levels[1] == words.OTHERS
        if all(axis.levels) and not is_known and _leaning(axis) == 0:
            guesses.append(f"{quoted(axis.levels[0])} is {role}")
            flags.append(flag)
    if guesses and any(rows.levels + columns.levels):
        yield assumed(f"{'; '.join(guesses)}", f"To change that, use {' or '.join(flags)}.")


def _assumed_of_test(rows: Axis, columns: Axis, request: Request) -> Iterator[Note]:
    if any(rows.levels + columns.levels) and not roles.is_settled(rows, columns, request):
        yield assumed("the rows are the test's results", "To change that, use --transpose.")


def _on_other_designs(rows: Axis, columns: Axis, request: Request) -> str:
    if request.layout is Layout.GROUPS and _are_paired(rows, columns):
        return (
            "The labels suggest that the same or matched people were counted twice. If so, this "
            "analysis does not hold: count the pairs, and use paired."
        )
    first, second = (set(words.folded(level).split()) for level in columns.levels)
    are_harms = all(words.means(words.HARM, level) for level in columns.levels)
    if are_harms and words.first_level(columns.levels) is None and not first & second:
        return (
            f"{listed(columns.levels)} were read as the event and its absence. If they are two "
            "outcomes, add the size of each group, as in “Drug A 11/20”, and use compare."
        )
    return ""


def _are_paired(rows: Axis, columns: Axis) -> bool:
    """Whether the labels show two times, or a case and its control, one on each axis."""

    def is_about(meaning: words.Meaning, labels: tuple[str, ...]) -> bool:
        return all(words.mentions(meaning, label) for label in labels)

    for sides in (((rows.name,), (columns.name,)), (rows.levels, columns.levels)):
        for (one, other), (first, second) in product(permutations(sides), _PAIRINGS):
            if is_about(first, one) and is_about(second, other):
                return True
    orders = [*permutations(rows.levels), *permutations(columns.levels)]
    are_times = any(words.means(words.BEFORE, x) and words.means(words.AFTER, y) for x, y in orders)
    return are_times or (_says(words.PAIRED, rows) and _says(words.PAIRED, columns))
