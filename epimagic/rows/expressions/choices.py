"""The values among which if, fill, min and max choose, brought to one kind."""

from collections.abc import Sequence
from dataclasses import replace

import narwhals as nw

from ..._errors import quoted
from ...data import vocabulary as words
from ...reading import limits
from ..columns import dates
from ..columns.column import Column, Kind, level_named
from ..query import Query
from . import dating, values
from .comparisons import Context, read_date
from .values import YES_NO, Constant, MisuseError, Value

Choice = Value | Constant
_NULL = nw.lit(None, nw.Float64)


def unify(
    choices: Sequence[Choice], query: Query, context: Context, are_ranked: bool
) -> list[Value]:
    """Each choice as a value. All have the same type, and can stand in one column."""
    columns = [x for x in choices if isinstance(x, Value)]
    constants = [x for x in choices if isinstance(x, Constant) and x.text is not None]
    are_dated = [x.is_quoted and dates.looks_like_date(x.text or "") for x in constants]
    if any(x.column.has_dates for x in columns) or (are_dated and all(are_dated)):
        return _as_dates(choices, query, context)
    are_numbers = all(x.number is not None for x in constants) and all(
        x.column.has_numbers for x in columns
    )
    has_words = any(x.column.figures and x.column.strays for x in columns)
    if are_numbers and (are_ranked or has_words):
        return _as_numbers(choices, query, context)
    if len(columns) == 1 and (codes := _own_codes(columns[0], choices)):
        return [Value(query, _renewed(columns[0].column), expr) for expr in codes]
    return _as_numbers(choices, query, context) if are_numbers else _as_levels(choices, query)


def _renewed(column: Column) -> Column:
    """The type of a column, without what was said of its source. A missing code may come back."""
    declared = column.declared._replace(missing=())
    return replace(column, declared=declared, missing_codes=(), notes=(), edges=())


def _as_numbers(choices: Sequence[Choice], query: Query, context: Context) -> list[Value]:
    columns = [x for x in choices if isinstance(x, Value)]
    is_yes_no = (
        bool(columns)
        and all(x.column.kind is Kind.YES_NO or values.labelled_answers(x) for x in columns)
        and all(x.number in (0, 1, None) for x in choices if isinstance(x, Constant))
    )
    column = Column("", Kind.NUMBER, is_calculated=any(x.column.is_calculated for x in columns))
    if is_yes_no:
        column = Column("", Kind.YES_NO, levels=YES_NO)

    def numbers(choice: Choice) -> nw.Expr:
        if isinstance(choice, Constant):
            return _literal(choice.number)
        return values.as_quantity(choice, context.notes, context.constants)

    return [Value(query, column, numbers(choice)) for choice in choices]


def _literal(number: float | None) -> nw.Expr:
    return _NULL if number is None else nw.lit(float(number))


def _as_dates(choices: Sequence[Choice], query: Query, context: Context) -> list[Value]:
    found = []
    for choice in choices:
        if isinstance(choice, Value):
            found.append(dating.as_dates(choice, context.notes, context.constants))
        elif choice.text is None:
            found.append(Value(query, Column("", Kind.DATE), _NULL, instants=_NULL))
        else:
            found.append(date_value(choice.text, query, context.date_order))
    return found


def date_value(text: str, query: Query, date_order: str | None) -> Value:
    when = read_date(text, date_order)
    instants = query.add(nw.lit(when.timestamp())) if when.tzinfo else None
    clock = query.add(nw.lit(dates.seconds_by_clock(when)))
    return Value(query, Column(text, Kind.DATE), clock, instants=instants, gaps=())


def _own_codes(value: Value, choices: Sequence[Choice]) -> list[nw.Expr] | None:
    """Each choice as a code of the one column among them, if every constant is a level of it."""
    column, found = value.column, list[nw.Expr]()
    codes = {level: code for code, level in column.levels.items()}
    for choice in choices:
        if isinstance(choice, Value):
            found.append(choice.codes)
        elif choice.text is None:
            found.append(_NULL)
        elif level := level_named(choice.text, list(codes), column.other_names()):
            found.append(_literal(codes[level]))
        elif column.kind is Kind.YES_NO and len(codes) == 2 and words.is_answer(choice.text):
            found.append(_literal(words.means(words.YES, choice.text)))
        elif column.kind is Kind.NUMBER and choice.number is not None:
            found.append(_literal(column.stored(choice.number)))
        else:
            return None
    return found


def _as_levels(choices: Sequence[Choice], query: Query) -> list[Value]:
    """A new category, of every level and every constant."""
    own: list[dict[float, str]] = []
    for choice in choices:
        if isinstance(choice, Constant):
            own.append({} if choice.text is None else {0: choice.text})
        elif choice.column.kind is Kind.NUMBER and len(choice.seen) > limits.MOST_LEVELS:
            raise MisuseError(
                f"{quoted(choice.column.name)} is a number, and the other choice is text. Make "
                "both numbers, or both text."
            )
        else:
            own.append({x: choice.column.level(x) for x in {*choice.column.levels, *choice.seen}})
    spelled = words.spellings(level for levels in own for level in levels.values())
    names = sorted(set(spelled.values()), key=words.natural)
    answers = {float(words.means(words.YES, x)): x for x in names if words.is_answer(x)}
    if len(answers) == len(names) == 2 or (len(answers) == len(names) == 1 and names != ["F"]):
        column = Column("", Kind.YES_NO, levels=answers)
    else:
        column = Column("", Kind.CATEGORY, levels=dict(enumerate(names)), figures={})
    codes = {level: code for code, level in column.levels.items()}
    found = []
    for choice, levels in zip(choices, own, strict=True):
        table = {old: codes[spelled[level]] for old, level in levels.items()}
        is_column = isinstance(choice, Value)
        expr = query.lookup(choice.codes, table) if is_column else _literal(table.get(0))  # type: ignore[union-attr]
        found.append(Value(query, column, expr))
    return found
