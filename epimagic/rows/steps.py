"""What a dataset or an analysis does to the rows: missing, define, where and cut, in that order."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple

from .._errors import TableError, every, in_parts, parts_of, quoted
from ..data import vocabulary as words
from ..data.declarations import Declaration
from ..reading import limits
from ..reading.cells.names import column_named
from ..reading.listed import Listed
from ..reading.request import RowOptions
from .columns.numbers import read_number
from .expressions.parser import parse, parse_term
from .expressions.syntax import Expression, Node
from .loading.source import Source

_NAMED_CONDITION = re.compile(r"""([^:'"`]+):\s+(.+)""", re.S)


class Condition(NamedTuple):
    reason: str  # Why a row that does not meet it is left out. It is blank if none was given.
    expression: Expression


@dataclass(frozen=True)
class Steps:
    missing: Mapping[str, tuple[str, ...]]  # Under "", the codes of every column.
    definitions: tuple[tuple[str, Expression], ...]
    conditions: tuple[Condition, ...]
    cuts: Mapping[str, tuple[float, ...]]
    orders: Mapping[str, str]  # A dataset's. Under "", that of any column with those levels.
    date_order: str | None
    spared: frozenset[str] = frozenset()  # Counts, times and identifiers, where 9 is only 9.
    declarations: Mapping[str, Declaration] = field(default_factory=dict)  # By column.

    @property
    def where(self) -> Expression | None:
        """All the conditions as one, for finding the columns and values that they name."""
        if not self.conditions:
            return None
        every = [condition.expression for condition in self.conditions]
        written = " and ".join(f"({x.written})" for x in every)
        return Expression(written, Node("call", "and", 0, 0, tuple(x.tree for x in every)))

    def codes(self, column: str) -> tuple[str, ...]:
        """The codes that mean missing in a column."""
        shared = self.missing.get("", ())
        if column in self.spared:
            shared = tuple(code for code in shared if read_number(code) is None)
        return self.missing.get(column, ()) + shared


@dataclass(frozen=True)
class Rows:
    """A source, with the steps of any datasets that were made from it."""

    source: Source
    stages: tuple[Steps, ...] = ()
    id: str | None = None  # The column that names each person.
    design: str | None = None

    @property
    def names(self) -> list[str]:
        defined = dict.fromkeys(name for steps in self.stages for name, _ in steps.definitions)
        return [*self.source.names, *(name for name in defined if name not in self.source.names)]

    @property
    def filtered(self) -> list[str]:
        """The columns that any condition names."""
        return [name for steps in self.stages if steps.where for name in steps.where.columns]

    def then(self, steps: Steps) -> "Rows":
        return replace(self, stages=(*self.stages, steps))

    def declaring(
        self, said: Iterable[tuple[str, Declaration]], id: str | None, design: str | None
    ) -> "Rows":
        """With these declarations in its last stage. One error tells of every wrong name."""
        said = list(said)
        wanted = [name for name, _ in said] + ([] if id is None else [id])
        names = every(partial(column_named, name, "", self.names) for name in wanted)
        declarations: dict[str, Declaration] = {}
        for name, (_, declaration) in zip(names, said, strict=False):
            declarations[name] = declarations.get(name, Declaration()).then(declaration)
        *earlier, steps = self.stages
        id = self.id if id is None else names[-1]
        steps = replace(steps, declarations=declarations, spared=frozenset(filter(None, [id])))
        return Rows(self.source, (*earlier, steps), id, design or self.design)


def read_steps(
    options: RowOptions,
    columns: Sequence[str],
    define: Iterable[tuple[str, str]] = (),
    order: str | Mapping[str, str] | None = None,
) -> Steps:
    """The steps that the options ask for. One error tells of every name that is wrong."""
    names, definitions, define = list(columns), [], list(define)
    limits.check(len(define), limits.MOST_DEFINITIONS, "definitions", "Use fewer.")
    for name, text in define:
        # Names are found in any letter case, so one that differs only so replaces the column.
        alike = [x for x in names if words.plain(x) == words.plain(name)]
        name = alike[0] if len(alike) == 1 else name
        definitions.append(partial(_definition, name, text, tuple(names)))
        names += [] if name in names else [name]
    parts: list[Any] = every(
        [
            lambda: _missing_codes(options.missing or {}, columns),
            lambda: tuple(every(definitions)),
            lambda: tuple(every(partial(_condition, *x, names) for x in options.where or ())),
            lambda: {parse_term(x, names).text: edges for x, edges in (options.cut or {}).items()},
            lambda: _orders(order, names),
        ]
    )
    missing, defined, where, cuts, orders = parts
    return Steps(missing, defined, where, cuts, orders, options.dates)


def _condition(reason: str, text: str, columns: Sequence[str]) -> Condition:
    """The text may begin with its reason and a colon, unless the colon is in a column's name."""
    try:
        return Condition(reason, parse(text, columns))
    except TableError:
        if reason or not (named := _NAMED_CONDITION.fullmatch(text)):
            raise
    return Condition(named[1].strip(), parse(named[2], columns))


def _definition(name: str, text: str, columns: Sequence[str]) -> tuple[str, Expression]:
    try:
        return name, Expression.of_column(text) if text in columns else parse(text, columns)
    except TableError as error:
        raise in_definition(name, error) from None


def _missing_codes(
    given: Mapping[str, tuple[str, ...]], columns: Sequence[str]
) -> dict[str, tuple[str, ...]]:
    found = {x and column_named(x, "", columns): codes for x, codes in given.items()}
    named = [x for x in found if x]
    if named and (bare := [code for code in found.get("", ()) if code in columns]):
        example = ",".join(f"{x}={','.join(found[named[0]])}" for x in (*bare, named[0]))
        raise TableError(
            f"The column {quoted(bare[0])} has no code of its own. Write --missing "
            f"{quoted(example)}."
        )
    return found


def _orders(order: str | Mapping[str, str] | None, columns: Sequence[str]) -> dict[str, str]:
    """From a dict, from a list, or from text such as "dose=low,high;pain=none,mild"."""
    if isinstance(order, Mapping):
        return {column_named(name, "", columns): levels for name, levels in order.items()}
    if order is None or isinstance(order, Listed):
        return {"": order} if order else {}
    found = {}
    for part in order.split(";"):
        name, sign, levels = part.partition("=")
        if sign and words.plain(name) in map(words.plain, columns):
            found[column_named(name, "", columns)] = levels
        elif "" in found:
            raise TableError("Name the column of each order, as in --order dose=low,medium,high.")
        else:
            found[""] = part
    return found


def in_definition(name: str, error: TableError) -> TableError:
    opening = f"The definition of {quoted(name)} cannot be used. "
    return in_parts(opening, *parts_of(error), kind=type(error))
