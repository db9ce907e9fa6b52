"""A variable divided in two, by the levels that the user picks or else by its labels."""

from collections.abc import Sequence

from ..._errors import TableError, listed, quoted
from ...data import vocabulary as words
from ...data.notes import Note, assumed
from ...reading.request import Layout, Request, Role
from .axes import Placement, axis_of, held, ordered
from .variables import Variable

_MOST_IN_LABEL = 4
_SIDES = {
    "<": words.Meaning(r"^(?:low|under)(?:$|[\W_]|weight|birth|bw)"),
    ">": words.Meaning(r"^(?:high|over)(?:$|[\W_]|weight)"),
}


def divided(
    variable: Variable,
    found: set[str],
    option: str,
    picks: tuple[str | None, str | None],
    request: Request,
    may_be_one: bool = False,
) -> Placement:
    """`option` names the first side, and `picks` holds what was given for each side."""
    first, second = variable.picked(picks[0], option), variable.picked(picks[1], "unexposed")
    if both := [level for level in first if level in second]:
        raise TableError(f"{listed(both)} is both exposed and unexposed. Keep it in one.")
    levels = [level for level in ordered(list(found), variable.declared)[0] if level in found]
    if len(levels) == 1 and (may_be_one or option == "event" or first or second):
        levels += _partner(variable, levels[0])  # Nobody, or everybody, had it.
    if first or second:
        return _merged(variable, levels, first, second, option)
    if len(levels) != 2:
        mend = f"Pick levels with the {option} option, or use a condition, cut or missing."
        mend = (
            f"{mend} {request.call.shape_hint}"
            if levels[1:]
            else "Check the column and any filter."
        )
        raise TableError(f"{held(variable, levels)}, and must have two. {mend}".strip())
    at, notes = _first(variable, levels, option, request)
    levels = levels[::-1] if at else levels
    return Placement(axis_of(variable, levels), {levels[0]: 0, levels[1]: 1}, notes)


def _partner(variable: Variable, level: str) -> list[str]:
    if len(variable.known) == 2:
        return [other for other in variable.known if other != level]
    codes = {"0": "1", "1": "0", "true": "False", "false": "True", "y": "N", "n": "Y"}
    if other := codes.get(words.plain(level)):
        return [other]
    is_word = len(level) > 1 and words.is_answer(level)
    return [words.opposite(level)] if is_word else []


def _first(
    variable: Variable, levels: list[str], option: str, request: Request
) -> tuple[int, tuple[Note, ...]]:
    """Which of two levels goes first. Rows have no order, so without a sign they are refused."""
    own = levels.index(variable.first) if variable.first in levels else None
    if own is not None and not variable.is_assumed:
        return own, ()
    if (plain := words.first_level(levels)) is not None:
        return 0 if request.as_typed else plain, ()
    own = _named_side(variable.name, levels) if own is None else own
    if own is None:
        is_unpaired = request.layout is Layout.PAIRS and Role.PAIR not in request.columns
        raise TableError(
            f"{held(variable, levels)}. Say which comes first with the {option} option, as in "
            f"--{option} {quoted(levels[0])}."
            + (
                " If a row is one person, name the pairs' column with --pair."
                if is_unpaired
                else ""
            )
        )
    level, role = words.with_name(variable.name, levels[own]), option.replace("event", "the event")
    return own, (assumed(f"{quoted(level)} is {role}", f"To change that, use --{option}."),)


def _named_side(name: str, levels: list[str]) -> int | None:
    """Of a level under a limit and one over it, that which a name such as "low" is about."""
    signs = [level[:1].replace("≤", "<").replace("≥", ">") for level in levels]
    sides = [sign for sign, meaning in _SIDES.items() if words.mentions(meaning, name)]
    return signs.index(sides[0]) if set(signs) == set(_SIDES) and len(sides) == 1 else None


def _merged(
    variable: Variable, levels: list[str], first: list[str], second: list[str], option: str
) -> Placement:
    rest = [level for level in levels if level not in first + second]
    if not (rest or (first and second) or option == "event"):
        raise TableError(f"{held(variable, levels)}, which leaves nobody to compare them with.")
    sides, notes = (first or rest, second or rest), []
    if len(rest) > 1 and not (first and second):
        role = "exposed" if second else "the reference" if option == "exposed" else "not the event"
        of = f" of {quoted(variable.name)}" if variable.name else ""
        notes.append(Note(f"All the other levels{of} are {role}: {listed(rest)}."))
    labels = tuple(_label(side, side is rest) for side in sides)
    places = {level: n for n, side in enumerate(sides) for level in side}
    return Placement(axis_of(variable, labels), places, tuple(notes))


def _label(levels: Sequence[str], is_rest: bool) -> str:
    is_nameable = levels and (len(levels) <= _MOST_IN_LABEL or not is_rest)
    return " or ".join(levels) if is_nameable else words.OTHERS
