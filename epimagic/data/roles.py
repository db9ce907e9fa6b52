"""The one rule for a variable's order, its event and its reference.

An analysis's own option outranks all of this. Then comes what was declared, then what the making
of the variable or the words of its levels make evident, and last a guess.
"""

from collections.abc import Collection, Sequence
from enum import Enum, auto

from . import vocabulary as words
from .bases import Basis
from .counts import Axis
from .outcomes import Binary, Outcome, TimeToEvent
from .variables import Known, Variable

_NON = words.Meaning(r"^(?:non[- ]|never\b)")
_SIDES = {
    "<": words.Meaning(r"^(?:low|under)(?:$|[\W_]|weight|birth|bw)"),
    ">": words.Meaning(r"^(?:high|over)(?:$|[\W_]|weight)"),
}


class Fallback(Enum):
    """The reference where nothing shows one. Analyses were released with different ones."""

    NONE = auto()  # Only a sign will do, such as the lower of two bands.
    FIRST = auto()
    LOW_OR_FIRST = auto()  # Of two, the level "low".
    SECOND_OF_TWO = auto()  # As in a 2×2 table; of more, the first.
    FIRST_ROW = auto()  # Even where the words of two levels put that one first.


def order(variable: Variable, found: Collection[str]) -> tuple[list[str], Basis | None]:
    """The levels in order, with any empty ones that are listed; and how that order is known."""
    present = sorted(found)
    given, basis = variable.order or ((), "guessed")
    spelled = words.spellings([*present, *given])
    listed = [spelled[level] for level in given if not words.means(words.MISSING, level)]
    levels = list(dict.fromkeys([*listed, *present]))
    if listed and basis != "guessed":
        return levels, basis
    ranked = words.in_order(levels) if len(levels) > 2 else None
    # Codes in the order of the alphabet were most likely given by a program, and show none.
    if listed != sorted(listed):
        is_borne_out = ranked is not None and levels in (ranked, ranked[::-1])
        return levels, "evident" if is_borne_out else "guessed"
    if ranked:
        return ranked, "evident"
    if not listed:
        levels.sort(key=words.natural)
    return levels, "guessed" if len(present) < 3 else None


def event(
    variable: Variable, levels: Sequence[str], outcome: type[Outcome] = Binary
) -> Known[tuple[str, ...]] | None:
    """Which of these levels is the event; None if nothing says."""
    if variable.declared_event:
        return variable.event
    if len(levels) > 1 and variable.declared_reference in levels:
        return Known(tuple(x for x in levels if x != variable.declared_reference), "declared")
    if variable.event is None or variable.event.basis == "guessed":
        others = [level for level in levels if not _is_no_event(level, outcome)]
        if len(others) == 1 < len(levels):
            return Known((others[0],), "evident" if words.says_event(others[0]) else "guessed")
        if zero := _zero_of_flag(variable, levels, outcome):
            return Known((zero,), "guessed")
    first = _evident_first(variable, levels) or _likely_first(variable, levels)
    if first is None:
        return None
    # A status of 1 is more often the event than not, but a file may code it either way.
    is_status = first.value == "1" and words.means(words.STATUS, variable.name)
    return Known((first.value,), "guessed" if is_status and variable.event is None else first.basis)


def reference(variable: Variable, levels: Sequence[str], fallback: Fallback) -> Known[str] | None:
    """Which of these levels the others are compared with. There is one but for Fallback.NONE."""
    if variable.declared_reference in levels:
        return variable.reference
    others = [level for level in levels if level not in variable.declared_event]
    if len(others) == 1 < len(levels):
        return Known(others[0], "declared")
    first = None if fallback is Fallback.FIRST_ROW else _evident_first(variable, levels)
    if first is None and fallback is Fallback.NONE:
        first = _likely_first(variable, levels)
    if first is not None:
        return Known(_other(levels, first.value), first.basis)
    if fallback is Fallback.NONE:
        return None
    if fallback is Fallback.SECOND_OF_TWO and len(levels) == 2:
        return Known(levels[1], "guessed")
    if plain := next(filter(words.is_reference, levels), None):
        return Known(plain, "evident")
    if fallback is Fallback.LOW_OR_FIRST and len(levels) == 2 and words.plain(levels[1]) == "low":
        return Known(levels[1], "guessed")
    return Known(others[0] if others else levels[0], "guessed")


def reference_on(axis: Axis, levels: Sequence[str], fallback: Fallback) -> Known[int]:
    """The reference's position on a table's axis, among those of its levels that have counts."""
    known = reference(Variable(axis.name, axis.levels), levels, fallback)
    assert known is not None
    return Known(axis.levels.index(known.value), known.basis)


def likeliest_event(levels: Sequence[str]) -> str:
    """A level for advice to name as the event. It is never 0, or a word for no event."""
    usable = [x for x in levels if not (_is_absence(x) or words.may_say_still_well(x))]
    usable = (
        [x for x in usable if words.says_event(x) or (x.isalpha() and words.means(words.YES, x))]
        or usable
        or list(levels)
    )
    return max(usable, key=int) if all(map(str.isdecimal, usable)) else usable[0]


def likeliest_sides(levels: Sequence[str]) -> tuple[str, str]:
    """An exposed level and a reference, for advice to name."""
    known = [level for level in levels if not words.means(words.UNKNOWN, level)]
    known = known if len(known) > 1 else list(levels)
    plain = [level for level in known if _is_absence(level) or words.is_reference(level)]
    if not plain:
        return known[0], known[1]
    return next(level for level in known if level != plain[0]), plain[0]


def zero_is_event(variable: Variable, outcome: type[Outcome]) -> bool:
    """By its name, as for CDISC's CNSR, or by a label such as "1 = censored"."""
    meaning = words.YES_IS_CENSORED if outcome is Binary else words.YES_IS_STILL_WELL
    return words.names_flag(meaning, variable.name) or words.names_flag(meaning, variable.label)


def is_coded_both_ways(variable: Variable, outcome: type[Outcome]) -> bool:
    """Whether it has a name such as "cens", under which files differ on what a 1 means."""
    if words.mentions(words.CODE_OF_CENSORED, variable.label):
        return False
    may_be_living = outcome is not Binary and words.mentions(words.LIVING, variable.name)
    is_unsettled = may_be_living and not zero_is_event(variable, outcome)
    return is_unsettled or words.mentions(words.CENSORING, variable.name)


def _is_absence(level: str) -> bool:
    """Whether it is such as "0", "no CHD", "non-smoker" or "not known"."""
    is_denied = words.mentions(words.DENIAL, level) or words.mentions(_NON, level)
    return is_denied or words.means(words.NO, level) or words.means(words.UNKNOWN, level)


def _other(levels: Sequence[str], level: str | None) -> str:
    return levels[1] if levels[0] == level else levels[0]


def _evident_first(variable: Variable, levels: Sequence[str]) -> Known[str] | None:
    """Of two levels, that which the variable's making or their own words put first."""
    if len(levels) != 2:
        return None
    if variable.event and variable.event.basis == "evident" and variable.event.value[0] in levels:
        return Known(variable.event.value[0], "evident")
    at = words.first_level(levels)
    return None if at is None else Known(levels[at], "evident")


def _likely_first(variable: Variable, levels: Sequence[str]) -> Known[str] | None:
    """Of two levels, a labelled 1 or an upper band; or the side that a name like "low" is about."""
    if len(levels) != 2:
        return None
    if variable.event and variable.event.value[0] in levels:
        return Known(variable.event.value[0], "guessed")
    signs = [level[:1].replace("≤", "<").replace("≥", ">") for level in levels]
    sides = [sign for sign, meaning in _SIDES.items() if words.mentions(meaning, variable.name)]
    if set(signs) == set(_SIDES) and len(sides) == 1:
        return Known(levels[signs.index(sides[0])], "guessed")
    return None


def _is_no_event(level: str, outcome: type[Outcome]) -> bool:
    """A table may count survivors, and a rate may be one of loss to follow-up."""
    if outcome is Binary:
        return words.says_censored(level)
    return (
        words.may_say_still_well(level) if outcome is TimeToEvent else words.says_still_well(level)
    )


def _zero_of_flag(variable: Variable, levels: Sequence[str], outcome: type[Outcome]) -> str | None:
    """The level that is no or 0, if the variable's name says that the others are no event."""
    if not zero_is_event(variable, outcome):
        return None
    if all(words.is_answer(level) or level.isdecimal() for level in levels):
        return next((level for level in levels if words.means(words.NO, level)), None)
    zero = variable.aliases.get("0")
    return zero if zero in levels and words.first_level(levels) is None else None
