"""The columns that one analysis or codebook can name, each loaded, typed or defined on demand."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import narwhals as nw

from .._errors import TableError, quoted
from ..data.declarations import Declaration
from ..data.notes import Note
from ..reading.cells.names import column_named
from . import declaring, recoding
from .columns.column import Column
from .columns.numbers import Use, read_number
from .columns.settle import Guidance, Settled, settle
from .expressions.comparisons import Context
from .expressions.compiler import Compiler
from .expressions.syntax import Expression
from .expressions.values import Value
from .loading.source import Loaded, instant_of
from .query import Query
from .steps import Rows, in_definition


@dataclass
class Learnt:
    """What is known of loaded columns. Scopes with the same conditions may share it."""

    types: dict[tuple[str, Guidance], Settled] = field(default_factory=dict)
    frequencies: dict[str, Any] = field(default_factory=dict)  # As the checks count them.


class Filter(NamedTuple):
    text: str
    test: Value
    given_reason: str = ""

    @property
    def reason(self) -> str:
        """Why a row that fails it is left out."""
        return self.given_reason or f"Does not meet {quoted(self.text)}"


class _Definition(NamedTuple):
    stage: int
    name: str
    expression: Expression


def _column_of(expression: Expression, value: Value) -> Column:
    """A declared event or reference holds for a copy of its column, and for one that is filled."""
    node = expression.tree
    if node.kind == "call" and node.text == "fill":
        node = node.parts[0]
    return value.column if node.kind == "column" else declaring.without_roles(value.column)


def sources_of(rows: Rows, names: Iterable[str]) -> tuple[list[str], set[int]]:
    """The source's columns, and the positions of the definitions, that these names rest on."""
    needed, used = set(names), set[int]()
    position = sum(len(steps.definitions) for steps in rows.stages)
    for steps in reversed(rows.stages):
        needed |= set(steps.where.columns if steps.where else ())
        for name, expression in reversed(steps.definitions):
            position -= 1
            if name in needed:
                needed = (needed - {name}) | set(expression.columns)
                used.add(position)
    own = rows.source.names
    return [column_named(name, "", own) for name in dict.fromkeys(own) if name in needed], used


class Scope:
    """`wanted` are the names that will be asked for, and `uses` what some are taken for."""

    def __init__(
        self,
        rows: Rows,
        loaded: Loaded,
        wanted: Iterable[str],
        uses: Mapping[str, Use] | None = None,
        is_thorough: bool = False,
        learnt: Learnt | None = None,
    ) -> None:
        self.rows, self.source, self.query = rows, rows.source, Query(loaded, is_thorough)
        self.notes: list[Note] = []
        self.typed: dict[str, Value] = {}  # The source's columns that have been used.
        self.fixed: dict[str, Value] = {}  # Names that hide any column or definition.
        self.names = list(wanted)
        # What was done with the rows, for the account of how they were read.
        self.selections: list[Any] = []
        self.placements: dict[str, Any] = {}
        self._loaded, self._uses = loaded, uses or {}
        self.learnt = learnt or Learnt()
        self._definitions = [
            _Definition(n, *own) for n, steps in enumerate(rows.stages) for own in steps.definitions
        ]
        self._found: dict[tuple[str | int, tuple[str, ...]], Value] = {}
        self._date_order = next(
            (x.date_order for x in rows.stages if x.date_order is not None), None
        )
        for position in sorted(sources_of(rows, self.names)[1]):
            self._define(position)

    def column(self, name: str) -> Value:
        return self._resolve(name, len(self.rows.stages) - 1, len(self._definitions))

    def value(self, expression: Expression) -> Value:
        """What an option names, with its bands if it is cut."""
        found = self._compiler(expression, len(self.rows.stages) - 1).value()
        edges = self.rows.stages[-1].cuts.get(expression.text)
        if edges:
            return replace(found, column=replace(found.column, edges=edges, is_declarable=False))
        if expression.name is None:
            column = replace(_column_of(expression, found), is_declarable=False)
            return found if column == found.column else replace(found, column=column)
        return found

    def filters(self, which: slice = slice(None)) -> list[Filter]:
        """The conditions of these stages."""
        stages = list(enumerate(self.rows.stages))[which]
        return [
            Filter(expression.text, self._compiler(expression, n).test(), reason)
            for n, steps in stages
            for reason, expression in steps.conditions
        ]

    def _compiler(
        self, expression: Expression, stage: int, position: int | None = None
    ) -> Compiler:
        if position is None:
            position = sum(x.stage <= stage for x in self._definitions)
        context = Context(self.notes, self._date_order, expression.constants)
        return Compiler(
            expression, lambda x: self._resolve(x, stage, position), self.query, context
        )

    def _define(self, position: int) -> None:
        stage, name, expression = self._definitions[position]
        try:
            value = self._compiler(expression, stage, position).value()
        except TableError as error:
            raise in_definition(name, error) from None
        column = _column_of(expression, value)
        declared = column.declared._replace(label="")
        column = replace(column, name=name, declared=declared, edges=(), is_declarable=True)
        expr = self.query.add(value.expr)
        self._found[position, ()] = replace(
            value, column=column, expr=expr, opposite="", gaps=value.sources
        )

    def _resolve(self, name: str, stage: int, position: int) -> Value:
        """A name as an expression of this stage sees it, after so many definitions."""
        if name in self.fixed:
            return self.fixed[name]
        earlier = [n for n, x in enumerate(self._definitions[:position]) if x.name == name]
        made_in = self._definitions[earlier[-1]].stage if earlier else -1
        stages = self.rows.stages
        codes = tuple(
            code for steps in stages[made_in + 1 : stage + 1] for code in steps.codes(name)
        )
        key = (earlier[-1] if earlier else name, codes)
        if key not in self._found:
            value = self._found[earlier[-1], ()] if earlier else self._type(name, codes)
            self._found[key] = recoding.without_codes(value, codes)
            if not earlier:
                self.typed[name] = self._found[key]
        value = self._found[key]
        for n in range(max(0, made_in), stage + 1):
            declaration = stages[n].declarations.get(name)
            # A declaration speaks of the column as its own stage leaves it.
            is_replaced = any((x.stage, x.name) == (n, name) for x in self._definitions[position:])
            if declaration and not is_replaced:
                value = self._declare(value, declaration, codes)
                if not earlier:
                    self.typed[name] = value
            if n < stage:
                value = recoding.as_presented(value, stages[n])
        return value

    def _declare(self, value: Value, declaration: Declaration, codes: tuple[str, ...]) -> Value:
        value = declaring.as_declared(value, declaration)
        if not declaration.levels:
            return value
        # A missing code may be named by its label. Numbers have been taken as codes already.
        return recoding.without_codes(value, [x for x in codes if read_number(x) is None])

    def _type(self, name: str, codes: tuple[str, ...]) -> Value:
        held = self.source.held_as(name)
        storage, declared = self._loaded.storage[held], self._loaded.declared[held]
        users = (x.expression for x in self._definitions if name in x.expression.columns)
        recoded = frozenset(text for expression in users for text in expression.constants)
        separator = self.source.separator_of(name)
        guidance = Guidance(codes, self._date_order, self._uses.get(name, ""), separator, recoded)
        if (name, guidance) not in self.learnt.types:
            texts = self.query.texts(held) if storage == "text" else []
            self.learnt.types[name, guidance] = settle(name, storage, declared, texts, guidance)
        column, table, instants = self.learnt.types[name, guidance]
        column = replace(self.source.settled(name) or column, is_declarable=True)
        self.notes += [*declared.notes, *column.notes, *self._on_other_order(column)]
        if table is None:
            in_utc = None if declared.zone is None else nw.col(instant_of(held))
            return Value(self.query, column, nw.col(held), instants=in_utc)
        in_utc = self.query.lookup(held, instants) if instants else None
        return Value(self.query, column, self.query.lookup(held, table), instants=in_utc)

    def _on_other_order(self, column: Column) -> Iterator[Note]:
        """An alert if one column has its days first, and another its months."""
        for other in (value.column for value in self.typed.values()):
            if {column.date_order, other.date_order} == {"dmy", "mdy"}:
                by_day, by_month = (
                    (column, other) if column.date_order == "dmy" else (other, column)
                )
                yield Note(
                    f"The dates in {quoted(by_day.name)} have their day first, but those in "
                    f"{quoted(by_month.name)} their month. Check that both are right.",
                    alert=True,
                )
                return


def glimpse_of(rows: Rows) -> Scope:
    """Every column that holds plain values and has a name of its own, in the first rows."""
    source, loaded = rows.source, rows.source.glimpse
    uses = Counter(source.names)
    unusable = {x for x in uses if uses[x] > 1 or source.held_as(x) not in loaded.storage}
    return Scope(rows, loaded, [name for name in rows.names if name not in unusable])
