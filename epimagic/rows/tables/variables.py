"""A column, its bands or an expression, as something that gives each row a level."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import narwhals as nw

from ..._errors import TableError, listed, quoted, suggestion
from ...data import vocabulary as words
from ...data.bases import Basis
from ...data.notes import Note
from ...data.variables import Known, Variable
from ...reading.cells.figures import as_text
from ...reading.listed import items
from ..columns.bands import band_codes, band_labels
from ..columns.column import MOST_LISTED, Column, Kind, level_named
from ..expressions import values
from ..expressions.values import MisuseError, Value

_AN_ANSWER = re.compile(r"\d+\+|other", re.I)


@dataclass(frozen=True, kw_only=True)
class CodedVariable(Variable):
    """A variable of rows, with the codes that its engine groups by."""

    by_code: Mapping[float, str] = field(default_factory=dict)
    described: str = ""
    codes: Collection[float] | None = None  # Of a column as it is: all that its rows hold.
    is_declarable: bool = False  # It is a column, so that a line of %%dataset can speak of it.
    is_relabelled: bool = False
    notes: tuple[Note, ...] = ()

    def find(self, wanted: str) -> str | None:
        return level_named(wanted, self.levels, self.aliases)

    def items(self, value: str | None) -> tuple[str, ...]:
        return items(value, lambda text: self.find(text) is not None)

    def picked(self, value: str | None, option: str) -> list[str]:
        found = []
        for wanted in self.items(value):
            if (level := self.find(wanted)) is None:
                raise TableError(
                    f"No level is labelled {quoted(wanted)}.{suggestion(wanted, self.levels)} "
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


def variable_of(value: Value, found: Collection[float]) -> CodedVariable:
    """The variable whose keys are these."""
    column = value.column
    if value.opposite and not column.edges:
        return _of_condition(column.name, value.opposite)
    variable = _of_bands(column, found) if column.edges else _of_column(column, found)
    return _with_declared_roles(replace(variable, is_declarable=column.is_declarable), column)


def _of_column(column: Column, found: Collection[float]) -> CodedVariable:
    by_code, levels = {code: column.level(code) for code in found}, tuple(column.known(found))
    aliases = column.other_names()
    if column.kind is Kind.YES_NO:
        names = {0.0: ("no", "0"), 1.0: ("yes", "1")}
        aliases |= {name: x for code, x in column.levels.items() for name in names[code]}
    is_binary = column.declared.labels and column.figures is None and set(found) == {0, 1}
    return CodedVariable(
        column.name,
        levels,
        column.declared.label,
        aliases,
        event=Known((by_code[1],), "guessed") if is_binary else None,
        order=_order_of(column, levels),
        by_code=by_code,
        described=values.describe_levels(column, list(levels)),
        codes=found,
        is_relabelled=column.declared.is_relabelled,
        notes=tuple(on_mixed_kinds(column)),
    )


def _order_of(column: Column, levels: tuple[str, ...]) -> Known[tuple[str, ...]]:
    """Numbers and dates have their own order. That of labelled codes is only a guess."""
    declared = column.declared
    basis: Basis = "declared" if declared.is_ordered else "guessed"
    if column.figures is None and (declared.labels or column.kind is not Kind.YES_NO):
        are_numbers = not (declared.labels or declared.levels or declared.is_ordered)
        # A scale often has labels for its two ends alone.
        is_labelled = [level in declared.labels.values() for level in levels] or [False]
        is_anchored = is_labelled[0] and is_labelled[-1] and not all(is_labelled)
        return Known(
            levels, "evident" if are_numbers or (is_anchored and basis == "guessed") else basis
        )
    if column.has_dates:
        return Known(levels, "guessed" if column.strays else "evident")
    return Known(declared.levels, basis)


def _with_declared_roles(variable: CodedVariable, column: Column) -> CodedVariable:
    """With the levels that were declared, if it still has them. Its bands, for one, may not."""
    declared = column.declared
    if declared.reference is not None and (level := variable.find(declared.reference)):
        variable = replace(variable, reference=Known(level, "declared"))
    # A number that is not among these rows is still the event, and nobody had it.
    are_numbers = column.kind is Kind.NUMBER and not column.edges
    event = [variable.find(x) or (x if are_numbers else "") for x in declared.event]
    if any(event):
        variable = replace(variable, event=Known(tuple(filter(None, event)), "declared"))
    return variable


def on_mixed_kinds(column: Column) -> Iterator[Note]:
    """An alert for words among numbers or dates, unless they make one scale, as None and 3+ do."""
    strays = column.strays
    is_mixed = column.figures and 0 < len(strays) <= len(column.figures)
    # A survey's few answers may be 1, 2, 3 and "5+", or 9 to 12 and "other".
    are_answers = len(column.figures or ()) <= MOST_LISTED and any(
        map(_AN_ANSWER.fullmatch, strays)
    )
    if is_mixed and not are_answers and not words.in_order(list(column.levels.values())):
        codes, mend = ",".join(strays[:5]), "Correct it, or delete any row that holds only a note."
        # The option would misread these marks, and a message would cut a long text short.
        if "…" not in quoted(codes) and not any(set(x) & set("=,;") for x in strays[:5]):
            mend = f"If that means missing, add --missing {quoted(codes)}."
        said = (
            f"{quoted(column.name)} holds {listed(strays)} among its {column.figures_are.value}s."
        )
        yield Note(f"{said} {mend}", alert=True)


def _of_condition(yes: str, no: str) -> CodedVariable:
    codes = {"yes": yes, "1": yes, "no": no, "0": no}
    described = f"The condition {quoted(yes)} is “yes” or “no”."
    return CodedVariable(
        "",
        (yes, no),
        aliases=codes,
        event=Known((yes,), "evident"),
        order=Known((yes, no), "evident"),
        by_code={1: yes, 0: no},
        described=described,
    )


def _of_bands(column: Column, found: Collection[float]) -> CodedVariable:
    bands = tuple(band_labels(column.edges))
    upper = bands[1] if len(bands) == 2 else None
    if len(found) == 2:
        upper = bands[int(max(found))]
    by_edge = dict(zip((str(as_text(edge)) for edge in column.edges), bands[1:], strict=True))
    return CodedVariable(
        column.name,
        bands,
        column.declared.label,
        by_edge,
        event=Known((upper,), "guessed") if upper else None,
        order=Known(bands, "evident"),
        by_code=dict(enumerate(bands)),
        described=f"The bands of {quoted(column.name)} are {listed(bands)}.",
    )


def of_names(names: Sequence[str]) -> CodedVariable:
    """The variable whose levels are columns of counts that stand side by side."""
    described, levels = f"The columns of counts are {listed(names)}.", tuple(names)
    return CodedVariable("", levels, order=Known(levels, "guessed"), described=described).led_by(
        names[0]
    )


def in_order(
    variables: Sequence[CodedVariable], found: Sequence[set[str]], order: str, is_shared: bool
) -> list[CodedVariable]:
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
            ordered[n] = replace(variable, order=Known(levels, "declared"))
            if first := next((level for level in levels if level in found[n]), None):
                ordered[n] = ordered[n].led_by(first)
    return ordered
