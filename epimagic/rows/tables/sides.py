"""A variable divided in two, by the levels that the user picks or else by its labels."""

from collections.abc import Sequence
from dataclasses import replace

from ..._errors import TableError, listed, quoted
from ...data import roles
from ...data import vocabulary as words
from ...data.bases import Basis
from ...data.declarations import Declaration
from ...data.notes import Note
from ...data.outcomes import Binary, Outcome
from ...reading.request import Layout, Request, Role
from . import guesses, wording
from .axes import Placement, axis_of, held
from .variables import CodedVariable

_MOST_IN_LABEL, _LONGEST_SPOKEN = 4, 40


def by_event(
    variable: CodedVariable,
    found: set[str],
    request: Request,
    outcome: type[Outcome] = Binary,
    no_event: str | None = None,
) -> Placement:
    """The event, and then the rest; or only the levels in `no_event`, if it names any."""
    first, second = _picked(variable, request.event, "event", no_event)
    levels = _levels(variable, found, may_be_one=True)
    notes: tuple[Note, ...] = ()
    basis: Basis = "declared"
    if not (first or second):
        event = roles.event(_as_typed(variable, levels, request), levels, outcome)
        if event is None:
            raise _unsettled(variable, levels, "event", request)
        first, notes = list(event.value), tuple(guesses.on_event(variable, levels, event, outcome))
        basis = event.basis
    where = _merged(variable, levels, first, second, "event").in_two("event", basis)
    # "No death" would be false where the label is that of the event, and its code is 0.
    if words.means(words.NO, where.axis.levels[0]) and (variable.label or request.event is None):
        where = where._replace(axis=wording.with_codes_shown(where.axis))
    return where._replace(notes=(*where.notes, *notes))


def by_exposure(
    variable: CodedVariable, found: set[str], request: Request, may_be_one: bool = False
) -> Placement:
    """The exposed, and then the reference."""
    first, second = _picked(variable, request.exposed, "exposed", request.unexposed)
    if not (first or second):
        first = list(variable.declared_event)
    declared = variable.declared_reference
    if not second and declared in found and declared not in first:
        second = [declared]
    levels = _levels(variable, found, may_be_one or bool(first or second))
    if first or second:
        return _merged(variable, levels, first, second, "exposed").in_two("compared", "declared")
    reference = roles.reference(_as_typed(variable, levels, request), levels, roles.Fallback.NONE)
    if reference is None:
        raise _unsettled(variable, levels, "exposed", request)
    where = _merged(variable, levels, [], [reference.value], "exposed")
    where = where.in_two("compared", reference.basis)
    return where._replace(
        notes=tuple(guesses.on_exposed(variable, where.axis.levels[0], reference))
    )


def _picked(
    variable: CodedVariable, first: str | None, option: str, second: str | None
) -> tuple[list[str], list[str]]:
    """The levels that the user gave for each side. `option` names the first."""
    sides = variable.picked(first, option), variable.picked(second, "unexposed")
    if both := [level for level in sides[0] if level in sides[1]]:
        raise TableError(f"{listed(both)} is both exposed and unexposed. Keep it in one.")
    return sides


def _levels(variable: CodedVariable, found: set[str], may_be_one: bool) -> list[str]:
    levels = [level for level in roles.order(variable, found)[0] if level in found]
    if len(levels) == 1 and may_be_one:
        levels += _partner(variable, levels[0])  # Nobody, or everybody, had it.
    return levels


def _as_typed(variable: CodedVariable, levels: list[str], request: Request) -> CodedVariable:
    """Under as_typed, plain words such as yes and no keep the order that they have."""
    is_led = variable.event is not None and variable.event.basis != "guessed"
    if request.as_typed and not is_led and words.first_level(levels) is not None:
        return variable.led_by(levels[0])
    return variable


def _unsettled(
    variable: CodedVariable, levels: list[str], option: str, request: Request
) -> TableError:
    """Rows have no order, so two sides that nothing tells apart are refused."""
    said = held(variable, levels)
    if len(levels) < 2:
        return TableError(f"{said}, and must have two. Check the column and any filter.")
    if option == "event":
        example = roles.likeliest_event(levels)
        role, line = "the event", Declaration(event=(example,))
    else:
        example, reference = roles.likeliest_sides(levels)
        role, line = "exposed", Declaration(reference=reference)
        if len(levels) > 2:  # To name one exposed level would put the others in the reference.
            role, option, example = "the reference", "unexposed", reference
    said += ", and must have two." if len(levels) > 2 else "."
    said += (
        f" The data do not show which is {role}, so say it with the {option} option. For "
        f"{quoted(example)}, that is --{option} {quoted(example)}."
    )
    said += guesses.declaring(variable, line)
    if len(levels) > 2:
        hint = "" if request.layout.has_time else request.call.shape_hint
        if request.model == "cox":
            hint = "Those with any other level count as censored."
        said += f" The other levels are then merged. Or use a condition, cut or missing. {hint}"
    elif request.layout is Layout.PAIRS and Role.PAIR not in request.columns:
        said += " If a row is one person, name the pairs' column with --pair."
    return TableError(said.strip())


def _partner(variable: CodedVariable, level: str) -> list[str]:
    if len(variable.levels) == 2:
        return [other for other in variable.levels if other != level]
    codes = {"0": "1", "1": "0", "true": "False", "false": "True", "y": "N", "n": "Y"}
    if other := codes.get(words.plain(level)):
        return [other]
    is_word = len(level) > 1 and words.is_answer(level)
    return [words.opposite(level)] if is_word else []


def _merged(
    variable: CodedVariable, levels: list[str], first: list[str], second: list[str], option: str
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
    axis = axis_of(variable, labels)
    is_all_but_one = len(sides[0]) == len(levels) - 1 > 1
    if is_all_but_one and axis.name and len(labels[0]) > _LONGEST_SPOKEN:
        phrase = f"{axis.label} other than {labels[1]}"
        axis = replace(axis, wording=((labels[0], phrase), *axis.wording[1:]))
    return Placement(axis, places, tuple(notes))


def _label(levels: Sequence[str], is_rest: bool) -> str:
    is_nameable = levels and (len(levels) <= _MOST_IN_LABEL or not is_rest)
    return " or ".join(levels) if is_nameable else words.OTHERS
