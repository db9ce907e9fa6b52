"""A column, its bands or an expression, as something that gives each row a level."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import narwhals as nw

from ..._errors import TableError, listed, quoted, suggestion
from ...data import vocabulary as words
from ...data.notes import Note
from ...reading.cells.figures import as_text
from ...reading.listed import items
from ..columns.bands import band_codes, band_labels
from ..columns.column import Column, Declared, Kind, level_named
from ..expressions import values
from ..expressions.values import MisuseError, Value


@dataclass(frozen=True)
class Variable:
    name: str  # Blank for a condition, whose levels say it all.
    levels: Mapping[float, str]  # By the key that the engine groups by.
    known: Sequence[str]  # With those that are declared and that no row is in.
    declared: Declared
    described: str
    first: str | None = None  # The exposed level or the event, by construction.
    is_assumed: bool = False  # `first` is only the likelier of the two.
    codes: Collection[float] | None = None  # Of a column as it is: all that its rows hold.
    notes: tuple[Note, ...] = ()

    def find(self, wanted: str) -> str | None:
        return level_named(wanted, self.known, self.declared.labels)

    def items(self, value: str | None) -> tuple[str, ...]:
        return items(value, lambda text: self.find(text) is not None)

    def picked(self, value: str | None, option: str) -> list[str]:
        found = []
        for wanted in self.items(value):
            if (level := self.find(wanted)) is None:
                raise TableError(
                    f"No level is labelled {quoted(wanted)}.{suggestion(wanted, self.known)} "
                    f"{self.described} Take {option} from those, or swap the two columns."
                )
            found.append(level)
        return list(dict.fromkeys(found))


def key_of(value: Value, notes: list[Note]) -> nw.Expr:
    """What the engine groups by."""
    column = value.column
    if not column.edges or column.is_split:
        return value.codes
    try:
        return band_codes(values.as_numbers(value, notes), list(map(column.stored, column.edges)))
    except MisuseError as error:
        raise TableError(f"{quoted(column.name)} cannot be cut. {error}") from None


def variable_of(value: Value, found: Collection[float]) -> Variable:
    """The variable whose keys are these."""
    if value.column.edges:
        return _of_bands(value.column, found)
    if value.opposite:
        return _of_condition(value.column.name, value.opposite)
    column = value.column
    levels = {code: column.level(code) for code in found}
    known, declared = column.known(found), column.declared
    if column.figures is None and (declared.labels or column.kind is not Kind.YES_NO):
        # Codes give the order. But a program that numbers words does so by the alphabet.
        has_order = declared.is_ordered or not (declared.labels or declared.levels)
        declared = declared._replace(levels=tuple(known), is_ordered=has_order)
    elif column.has_dates:
        declared = declared._replace(levels=tuple(known), is_ordered=not column.strays)
    aliases = column.other_names()
    if column.kind is Kind.YES_NO:
        names = {0.0: ("no", "0"), 1.0: ("yes", "1")}
        aliases |= {name: x for code, x in column.levels.items() for name in names[code]}
    is_binary = declared.labels and column.figures is None and set(found) == {0, 1}
    return Variable(
        column.name,
        levels,
        known,
        declared._replace(labels=aliases),
        values.describe_levels(column, known),
        levels[1] if is_binary else None,
        is_assumed=True,
        codes=found,
        notes=tuple(on_mixed_kinds(column)),
    )


def on_mixed_kinds(column: Column) -> Iterator[Note]:
    """An alert for words among numbers or dates, unless they make one scale, as None and 3+ do."""
    strays = column.strays
    is_mixed = column.figures and 0 < len(strays) <= len(column.figures)
    if is_mixed and not words.in_order(list(column.levels.values())):
        yield Note(
            f"{quoted(column.name)} holds {listed(strays)} among its {column.figures_are.value}s. "
            f"If that means missing, add --missing {quoted(','.join(strays[:5]))}.",
            alert=True,
        )


def _of_condition(yes: str, no: str) -> Variable:
    codes = {"yes": yes, "1": yes, "no": no, "0": no}
    described = f"The condition {quoted(yes)} is “yes” or “no”."
    return Variable(
        "", {1: yes, 0: no}, (yes, no), Declared((yes, no), True, codes), described, yes
    )


def _of_bands(column: Column, found: Collection[float]) -> Variable:
    bands = tuple(band_labels(column.edges))
    upper = bands[1] if len(bands) == 2 else None
    if len(found) == 2:
        upper = bands[int(max(found))]
    by_edge = dict(zip((str(as_text(edge)) for edge in column.edges), bands[1:], strict=True))
    return Variable(
        column.name,
        dict(enumerate(bands)),
        bands,
        Declared(bands, True, by_edge, column.declared.label),
        f"The bands of {quoted(column.name)} are {listed(bands)}.",
        upper,
        is_assumed=True,
    )


def of_names(names: Sequence[str]) -> Variable:
    """The variable whose levels are columns of counts that stand side by side."""
    described = f"The columns of counts are {listed(names)}."
    return Variable("", {}, names, Declared(tuple(names)), described, names[0])


def in_order(
    variables: Sequence[Variable], found: Sequence[set[str]], order: str, is_shared: bool
) -> list[Variable]:
    """The variables, with the order given to each that has those levels.

    It may list levels that nobody used, if the variables share one scale, or none has them all.
    """
    named = [[(x, own.find(x)) for x in own.items(order)] for own in variables]
    fits = [used <= {level for _, level in own} for own, used in zip(named, found, strict=True)]
    unused = [sum(level is None for _, level in own) for own in named]
    fewest = min((n for n, fit in zip(unused, fits, strict=True) if fit), default=None)
    if fewest is None or (is_shared and not all(fits)):
        raise TableError(
            f"The order {listed(items(order))} fits no variable. List each level of one, once. "
            + " ".join(variable.described for variable in variables)
        )
    ordered = list(variables)
    for n, variable in enumerate(variables):
        if fits[n] and (is_shared or unused[n] == fewest):
            levels = tuple(dict.fromkeys(level or wanted for wanted, level in named[n]))
            declared = variable.declared._replace(levels=levels, is_ordered=True)
            first = next((level for level in levels if level in found[n]), None)
            ordered[n] = replace(variable, declared=declared, first=first, is_assumed=False)
    return ordered
