"""What to say when a line lacks some columns: the columns to choose from, and a line that runs."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from .._errors import ColumnsWantedError, TableError, counted, listed
from ..data import roles
from ..data import vocabulary as words
from ..data.counts import Counts
from ..data.frames import FollowUp
from ..reading.listed import Listed
from ..reading.request import Layout, Request, Role
from .columns.column import Kind
from .expressions.values import Value
from .needs import grouping_role, lacking_roles, usual_roles
from .plan import Plan, read_plan
from .scope import Scope, glimpse_of
from .steps import Rows

_MOST_COLUMNS, _MOST_LEVELS = 60, 6
_MOST_TO_CHOOSE_FROM, _MOST_LEVELS_LISTED = 500, 30
_LEAST_ROWS = 20  # Fewer may well be a table in long form.
_PEEKED = 500  # Every source shows at least so many rows, if it has them.
_CALENDAR = words.Meaning("year|month|week|day")  # In the singular, these are no lengths of time.
_GUESSES = {
    Role.TIME: words.TIME,
    Role.ENTRY: words.Meaning(r"entry|enter|start|begin|\b(?:doe|in)\b"),
    Role.EXIT: words.Meaning(r"exit|stop|last|\b(?:dox|end|out)"),
    Role.BIRTH: words.Meaning(r"birth|born|\bdob\b"),
    Role.ONSET: words.Meaning("onset|start|sympt|date"),
}


class Choices(NamedTuple):
    """What a user needs to choose columns: the options to fill, and what each column holds."""

    options: Sequence[Role]
    summaries: Mapping[str, str]
    levels: Mapping[str, Sequence[str]]  # Of the columns that have few enough to list.
    grouping: Role | None  # An option that may be left out, to take everyone as one group.


def list_choices(rows: Rows, request: Request) -> Choices:
    plan = read_plan(request, rows.names)
    scope = glimpse_of(rows.then(plan.steps))
    columns = {name: scope.column(name) for name in scope.names[:_MOST_TO_CHOOSE_FROM]}
    return Choices(
        lacking_roles(plan, request) if request.names_columns else usual_roles(request),
        {name: _summary(value) for name, value in columns.items()},
        {name: x.known for name, x in columns.items() if len(x.seen) <= _MOST_LEVELS_LISTED},
        grouping_role(request),
    )


def explain_refusal(error: TableError, rows: Rows, request: Request) -> TableError:
    """The failure to read a table, with a way forward if the rows look like people."""
    try:
        scope = glimpse_of(rows)
        columns = [scope.column(name) for name in scope.names[:_MOST_COLUMNS]]
    except TableError:
        return error
    size = len(scope.query.head()) if columns else 0
    repeating = sum(1 < len(value.seen) <= size / 4 for value in columns)
    are_people = size >= _LEAST_ROWS and repeating >= min(2, request.layout.dimensions)
    if not (are_people or (request.file and size > 3 and len(columns) > 2)):
        return error
    listing = ask_for_columns(rows, request)
    if not are_people or any(words.means(words.FREQUENCY, name) for name in scope.names):
        return ColumnsWantedError(f"{error}\n{listing}")
    return ColumnsWantedError(f"{listing}\nAs a table of counts, it was refused: {error}")


def ask_for_columns(rows: Rows, request: Request) -> TableError:
    """The error for rows with no column named."""
    scope = glimpse_of(rows)
    lines = ["If each row is one person, name the columns. " + _listing(scope)]
    lines.append(f"For example:\n  {_line_to_type(scope, [], usual_roles(request), request)}")
    if not rows.stages:
        lines.append(
            f"To see every column, and to define new ones:\n  {_opening('dataset', request)}"
        )
    return ColumnsWantedError("\n".join(lines))


def ask_for_options(
    rows: Rows, plan: Plan, lacking: Sequence[Role], request: Request
) -> TableError:
    """The error for a line that lacks some options. Its example also picks any levels."""
    scope = glimpse_of(rows)
    options = " and the ".join(f"{option} option" for option in lacking)
    other_way = " For dates, name entry and exit in place of time." if Role.TIME in lacking else ""
    if Role.BIRTH in lacking:
        other_way = " If entry and exit are ages already, add --birth 0."
    taken = [name for term in (*plan.terms, *plan.timed) for name in term.columns]
    line = _line_to_type(scope, taken, lacking, request)
    return ColumnsWantedError(
        f"Say which {'columns' if lacking[1:] else 'column'} to use with the {options}.{other_way} "
        f"The columns are {listed(rows.names, 30)}.\nFor example:\n  {line}"
    )


def _listing(scope: Scope) -> str:
    names = scope.names[:_MOST_COLUMNS]
    width, size = min(30, max(map(len, names), default=0)), len(scope.query.head())
    lines = [f"  {name[:60]:<{width}}  {_summary(scope.column(name))}" for name in names]
    if more := len(scope.names) - len(names):
        lines.append(f"  and {counted(more, 'more column')}")
    return "\n".join(["They hold:" if size < _PEEKED else f"In {size:,} rows they hold:", *lines])


def _summary(value: Value) -> str:
    column = value.column
    codes = {label: f"{code} = " for code, label in column.declared.labels.items()}
    if len(value.seen) > _MOST_LEVELS and column.kind in (Kind.NUMBER, Kind.DATE):
        ends = (value.seen[0], value.seen[-1])
        low, high = (f"{x:.6g}" if column.kind is Kind.NUMBER else column.level(x) for x in ends)
        text = f"{column.kind.value}s from {low} to {high}"
    else:
        levels = [codes.get(level, "") + level[:30] for level in value.known]
        more = f" and {len(levels) - 3:,} more" if len(levels) > _MOST_LEVELS else ""
        text = ", ".join(levels[:3] if more else levels) + more or "nothing"
    missing = value.query.head().select(value.codes.is_null().sum()).item()
    return f"{text}; {missing:,} missing" if missing else text


def _line_to_type(
    scope: Scope, taken: Sequence[str], lacking: Sequence[Role], request: Request
) -> str:
    """The options given, and the likeliest column for each other, with whatever else they need."""
    free = [scope.column(name) for name in scope.names[:_MOST_COLUMNS] if name not in taken]
    chosen: dict[Role, Value | None] = {}
    for role in sorted(set(lacking) - set(request.columns), key=_turn):
        chosen[role] = _likeliest(role, [x for x in free if x not in chosen.values()], request)
    flags = []
    for role in Role:
        if role in request.columns:
            text = _as_typed(request.columns[role])
            value = scope.column(text) if text in scope.names else None
        elif value := chosen.get(role):
            text = value.column.name
        elif role in chosen and not (role is Role.EXPOSURE and request.takes is FollowUp):
            text = "COLUMN"
        else:
            continue
        flags += [_flag(role), _word(text), *_pick(role, value, request)]
    for name, given, _ in request.call.options:
        if name not in request.columns:
            flags += _as_flags(name, given)
    return " ".join([_opening(request.call.analysis, request), *flags])


def _as_flags(name: str, given: object) -> list[str]:
    """An option as it would be typed. One that holds figures, such as the level, is left out."""
    if isinstance(given, str):
        return [_flag(name), _word(_as_typed(given))]
    if name == "where" and isinstance(given, tuple):
        texts = (f"{reason}: {text}" if reason else text for reason, text in given)
        return [word for text in texts for word in (_flag(name), _word(text))]
    if not isinstance(given, Mapping):
        return [_flag(name)] if given is True else []
    flags = []
    for column, values in given.items():
        listing = ",".join(x if isinstance(x, str) else f"{x:.15g}" for x in values)
        flags += [_flag(name), _word(f"{column}={listing}" if column else listing)]
    return flags


def _turn(role: Role) -> tuple[object, ...]:
    """Those roles choose first whose columns are easiest to tell."""
    return role is not Role.OUTCOME, role not in _GUESSES, role is Role.STRATUM, role


def _likeliest(option: Role, columns: list[Value], request: Request) -> Value | None:
    def sounds(value: Value, *meanings: words.Meaning) -> bool:
        return any(words.mentions(meaning, value.column.name) for meaning in meanings)

    if option in _GUESSES:
        usable = [x for x in columns if x.column.has_dates != (option is Role.TIME)]
        usable = [x for x in usable if not words.means(_CALENDAR, x.column.name)]
        return next((x for x in usable if sounds(x, _GUESSES[option])), None)
    if request.keeps_order:  # Events by band are a column of counts, and no variable.
        bands = (x for x in columns if len(x.seen) < 30 and words.in_order(x.known))
        return next(bands, None) if option is Role.STRATUM else None
    usable = [x for x in columns if 2 <= len(x.seen) <= _MOST_LEVELS and not x.column.has_dates]
    if option is Role.OUTCOME:
        usable.sort(key=lambda x: (len(x.seen) > 2, sounds(x, words.GROUP_LIKE)))
        usable.sort(key=lambda x: not sounds(x, words.OUTCOME_LIKE, words.CASES))
    else:
        usable.sort(key=lambda x: (len(x.seen) > 2, not sounds(x, words.GROUP_LIKE)))
    return next(iter(usable), None)


def _pick(role: Role, value: Value | None, request: Request) -> list[str]:
    """The flag that picks a level, for a variable whose levels do not orient themselves."""
    if role is Role.OUTCOME and request.event is None:
        flag = "--event"
    elif role is Role.EXPOSURE and request.exposed is None and request.takes is Counts:
        flag = "--exposed"
    else:
        return []
    if value is None or (request.takes is Counts and request.layout in (Layout.GRID, Layout.LIST)):
        return []
    is_counted = request.layout is Layout.RATES and (len(value.seen) > 2 or request.keeps_order)
    is_cut = value.column.edges or value.column.name in (request.rows.cut or {})
    is_declared = value.column.declared.has_roles
    if (
        is_counted
        or is_cut
        or is_declared
        or not value.known
        or words.first_level(value.known) is not None
    ):
        return []
    return [
        flag,
        _word(
            roles.likeliest_event(value.known[::-1]) if role is Role.OUTCOME else value.known[-1]
        ),
    ]


def _opening(magic: str, request: Request) -> str:
    """A magic with its data."""
    if request.file:
        return f"%{magic} --file {_word(request.file)}"
    return f"%{magic} {request.call.data}" if request.call.data else f"%%{magic}"


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _as_typed(value: str) -> str:
    return ",".join(value.items) if isinstance(value, Listed) else value


def _word(text: str) -> str:
    if re.fullmatch(r"[\w./~+,=-]+", text):
        return text
    return f"'{text}'" if '"' in text else f'"{text}"'
