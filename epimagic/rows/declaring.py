"""What a user's declarations do to a typed column, and the checks that they fit it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from .._errors import TableError, listed, quoted, suggestion
from ..data import vocabulary as words
from ..data.declarations import Declaration
from .columns.column import MOST_LISTED, Column, Kind, level_named
from .columns.numbers import read_number
from .expressions.values import Value
from .tables import variables


def as_declared(value: Value, declaration: Declaration) -> Value:
    """The same values, with the labels and the roles that were declared."""
    column = value.column
    if declaration.levels:
        column = _relabelled(column, declaration)
    declared = column.declared._replace(label=declaration.label or column.declared.label)
    # A level gives up the role that an earlier dataset gave it, if this one gives it the other.
    reference, event = declaration.reference, declaration.event
    if reference is None and not _is_among(column, declared.reference, event):
        reference = declared.reference
    if not event:
        event = tuple(
            x for x in declared.event if not _is_among(column, declaration.reference, [x])
        )
    declared = declared._replace(reference=reference, event=event)
    return replace(value, column=replace(column, declared=declared))


def without_roles(column: Column) -> Column:
    """That of a new value which only took its kind from this column."""
    return replace(column, declared=column.declared._replace(reference=None, event=()))


def _is_among(column: Column, name: str | None, others: Sequence[str]) -> bool:
    if name is None:
        return False
    code = _code_of(column, name)
    return name in others or (code is not None and code in [_code_of(column, x) for x in others])


def _code_of(column: Column, name: str) -> float | None:
    """The code of a level that is named by its label or its code. Any number is its own."""
    by_level = {level: code for code, level in column.levels.items()}
    if level := level_named(name, list(by_level), column.other_names()):
        return by_level[level]
    number = read_number(name)
    if column.kind is Kind.YES_NO and words.is_answer(name):
        return float(words.means(words.YES, name))
    is_numeric = column.figures is None and column.kind is not Kind.YES_NO
    return column.stored(number) if is_numeric and number is not None else None


def _relabelled(column: Column, declaration: Declaration) -> Column:
    """A column with value labels, as a Stata file has them. Its old names still find its levels."""
    if column.has_dates or column.edges:
        raise TableError(
            f"{quoted(column.name)} holds dates or bands, which take no labels. Define a column of "
            "codes from it with if(), and label that."
        )
    codes = [(_code_of(column, name), label) for name, label in declaration.levels]
    labels = {code: label for code, label in codes if code is not None}
    renamed = {column.level(code): label for code, label in labels.items()}
    levels = {**column.levels, **labels}
    if twice := [label for label, uses in Counter(levels.values()).items() if uses > 1]:
        raise TableError(
            f"Two codes of {quoted(column.name)} have the label {quoted(twice[0])}. Give each its "
            "own. To merge codes, define a new column with if()."
        )
    # Each label is shown beside one code: that of the file if it has one, and else the old level.
    shown = {code: renamed.get(level, level) for code, level in column.declared.labels.items()}
    shown |= {old: new for old, new in renamed.items() if new not in shown.values()}
    aliases = {name: renamed.get(x, x) for name, x in column.other_names().items()} | renamed
    if column.kind is Kind.YES_NO:
        aliases |= {f"{code:g}": level for code, level in levels.items()}
    order = column.declared.levels
    if column.figures is not None and not order:  # Words keep the order that they had.
        order = tuple(words.in_order(list(column.levels.values())) or column.levels.values())
    declared = column.declared._replace(
        is_relabelled=True, labels=shown, levels=tuple(renamed.get(x, x) for x in order)
    )
    kind = Kind.TEXT if column.kind is Kind.TEXT else Kind.CATEGORY
    return replace(column, kind=kind, declared=declared, levels=levels, aliases=aliases)


def check(value: Value, declaration: Declaration) -> None:
    """Refuse a declaration that names a level which the column lacks."""
    column = value.column
    if not (declaration.levels or declaration.event or declaration.reference is not None):
        return
    found = value.query.distinct(variables.key_of(value, []))
    variable, name = variables.variable_of(value, found), quoted(column.name)

    def level_of(wanted: str) -> str:
        if (level := variable.find(wanted)) is None:
            close = suggestion(wanted, variable.levels)
            raise TableError(f"{name} has no level {quoted(wanted)}.{close} {variable.described}")
        return level

    for code, label in declaration.levels:
        is_taken = label in column.levels.values() or label in column.declared.missing
        if not (is_taken or code in column.missing_codes or code in column.declared.missing):
            level_of(code)
    if not column.edges:
        _check_codes(value, found, declaration)
    event = list(map(level_of, declaration.event))
    if declaration.reference is not None and level_of(declaration.reference) in event:
        raise TableError(
            f"{quoted(declaration.reference)} is both the event and the reference of {name}. "
            "Keep one."
        )
    is_measure = column.kind in (Kind.NUMBER, Kind.DATE) and len(found) > 2 * MOST_LISTED
    if is_measure and not column.edges and (event or declaration.reference is not None):
        raise TableError(
            f"{name} is a measurement, so it has no event or reference. Cut it into bands with "
            "--cut, and name one of those."
        )


def _check_codes(value: Value, found: list[float], declaration: Declaration) -> None:
    """Labels for 0 and 1 on a column of 1 and 2 would call its 1 by the wrong name."""
    column, labels = value.column, dict(declaration.levels)
    present = [column.level(code) for code in found]
    if twice := [level for level in labels.values() if present.count(level) > 1]:
        raise TableError(
            f"{quoted(twice[0])} is a code of {quoted(column.name)} already, so it cannot be the "
            "label of another. Label that code first. To merge codes, define a column with if()."
        )
    empty = set(column.levels.values()) - set(present)
    unused = [code for code, label in labels.items() if label in empty]
    passed_over = [level for level in present if level not in labels.values()]
    if unused and passed_over and len(found) <= MOST_LISTED:
        codes = {label: code for code, label in column.declared.labels.items()}
        raise TableError(
            f"No row of {quoted(column.name)} has the code {listed(unused)}. Its codes are "
            f"{listed(codes.get(level, level) for level in present)}. Check that each label has "
            "the right code; to label one that no row has, label all the others too."
        )
