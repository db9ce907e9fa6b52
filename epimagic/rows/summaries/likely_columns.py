"""What the first rows show about the columns of an epidemic curve that the user did not name."""

from dataclasses import replace

import narwhals as nw
import numpy as np

from ..._errors import TableError, quoted
from ...data import vocabulary as words
from ...data.declarations import as_typed
from ...data.notes import Note, assumed
from ...reading.listed import Listed
from ...reading.request import Request, Role
from ..columns.column import SECONDS_A_DAY, Kind
from ..expressions import values
from ..expressions.values import Value
from ..loading.source import HEAD_ROWS
from ..plan import Plan
from ..scope import Scope, glimpse_of, sources_of
from ..steps import Rows
from . import count_columns, days, headings, months, people, running_totals, weeks

_ONSET = words.Meaning("onset|start|sympt|ill")
_BIRTH = words.Meaning(r"birth|born|\bdob\b")
_ELAPSED = words.Meaning(r"\b(?:weeks|since|after|gestation\w*|follow\w*)\b")
_RATE = words.Meaning(r"\b(?:per|rates?|ratio|percent\w*|pct|share|proportion)\b|%")
_MOST_ADDED = 30  # A longer sum would flood the alert.
_LONGEST_LIST = 55  # More columns than fit in this would make too many colours.
# Each level of such a column reports the same cases again. A bare "source" may be of infection.
_EDITION = words.Meaning(r"\b(?:data (?:source|package|version)|source of data|vintage|revision)\b")
_UNCONFIRMED = words.Meaning(r"probable|possible|suspect")
_CONFIRMED = words.Meaning(r"\bconfirm")
_LONGEST_LABEL = 100  # A column with longer values holds free text.


def with_likely_columns(rows: Rows, request: Request) -> tuple[Request, list[Note]]:
    """With the onset named if only one column can be it; and any counts that stand alone."""
    onset = request.columns.get(Role.ONSET)
    if onset is not None and not words.means(weeks.WEEK | days.DAY, onset):
        return request, []
    scope = glimpse_of(rows)
    columns = {name: scope.column(name) for name in scope.names}
    if onset is not None:
        named = next((x for x in columns if words.plain(x) == words.plain(onset)), None)
        if named is None:
            return request, []
        return _with_calendar(named, columns, request, kept_apart={*rows.filtered, request.by})
    onset = _likeliest_onset(columns, request)
    if onset is None:
        return request, []
    dating = [onset, *_month_beside(onset, columns)]
    others = [value for name, value in columns.items() if name not in dating]
    names = [value.column.name for value in others]
    said, notes = f"{quoted(onset)} is the onset", list[Note]()
    is_bare, request = not request.columns, request.naming({Role.ONSET: onset})
    if Role.COUNT not in request.columns and len(names) == 1 and count_columns.counts_cases(*names):
        request = _counting(names, request)
        said += f", and {quoted(names[0])} counts the cases"
    elif is_bare and _are_counts(others, columns[onset]):
        wanted = [columns[onset].codes, *map(values.lenient_figures, others)]
        times, *first = scope.query.rows(wanted, None, HEAD_ROWS)
        figures = dict(zip(names, first, strict=True))
        in_days = times / SECONDS_A_DAY if columns[onset].column.has_dates else times
        kept = count_columns.choose(figures, onset, in_days, request.by_date.cumulative, notes)
        request = _counting(kept, request)
    request, on_year = _with_calendar(onset, columns, request, kept_apart=set())
    return request, [assumed(said), *notes, *on_year]


def _counting(names: list[str], request: Request) -> Request:
    """As in pasted text, a blank among these counts is no report."""
    request = replace(request, by_date=request.by_date._replace(allows_blanks=True))
    return request.naming({Role.COUNT: Listed.of(names)})


def _likeliest_onset(columns: dict[str, Value], request: Request) -> str | None:
    dated = [name for name, x in columns.items() if x.column.has_dates or x.column.refusal]
    dated = [name for name in dated if not headings.mentions(_BIRTH, name)]
    if not dated:
        dated = [
            name
            for name, value in columns.items()
            if _year_beside(name, columns, request)
            or (weeks.are_weeks(value) and (weeks.is_named(name) or value.column.strays))
            or _month_beside(name, columns)
            or months.are_months(value)
        ]
    if dated[1:]:
        dated = [name for name in dated if headings.mentions(_ONSET, name)]
    return dated[0] if len(dated) == 1 else None


def _year_beside(week: str, columns: dict[str, Value], request: Request) -> str | None:
    """The column with the years of these numbers of weeks. Years that are compared stay apart."""
    if not (words.means(weeks.WEEK, week) and _lies_within(columns[week], 0, 53)):
        return None
    years = [name for name in columns if words.means(weeks.YEAR, name)]
    years = [name for name in years if _lies_within(columns[name], 1900, 2099)]
    if len(years) != 1 or words.plain(request.by or "") == words.plain(years[0]):
        return None
    return years[0]


def _month_beside(day: str, columns: dict[str, Value]) -> list[str]:
    """The columns of the year and the month, if this one holds the day of the month."""
    if not (words.means(days.DAY, day) and _lies_within(columns[day], 1, 31)):
        return []
    years = [x for x in columns if words.means(weeks.YEAR, x)]
    years = [x for x in years if _lies_within(columns[x], 1500, 2099)]
    of_year = [x for x in columns if words.means(days.MONTH, x) and _lies_within(columns[x], 1, 12)]
    return [*years, *of_year] if len(years) == len(of_year) == 1 else []


def _with_calendar(
    onset: str, columns: dict[str, Value], request: Request, kept_apart: set[str | None]
) -> tuple[Request, list[Note]]:
    """With the year of each week, or the year and month of each day.

    Whoever names the day, and chooses or compares the months, wants the days of the month.
    """
    beside = _month_beside(onset, columns)
    if not beside:
        return _with_year(onset, columns, request)
    year, month = beside
    if month in kept_apart:
        return request, []
    note = assumed(
        f"{quoted(onset)} is the day of the month, in {quoted(month)} of {quoted(year)}",
        f'For the days alone, write --onset "{as_typed(onset)} + 0".',
    )
    return request.naming({Role.ONSET: days.as_expression(year, month, onset)}), [note]


def _with_year(
    week: str, columns: dict[str, Value], request: Request
) -> tuple[Request, list[Note]]:
    year = _year_beside(week, columns, request)
    if year is None:
        return request, []
    note = assumed(f"{quoted(year)} holds the year of each {quoted(week)}")
    return request.naming({Role.ONSET: weeks.as_expression(year, week)}), [note]


def columns_of_years(scope: Scope) -> list[str]:
    """Those that hold a run of years, whatever their headings, but no years of birth."""
    glimpse, found = glimpse_of(scope.rows), []
    for name in glimpse.names:
        if headings.mentions(_BIRTH, name) or count_columns.names_counts(name):
            continue
        value = glimpse.column(name)
        if _lies_within(value, 1900, 2099) and (np.diff(value.first_seen) == 1).all():
            found.append(name)
    return sorted(found, key=lambda name: not headings.means(weeks.YEAR, name))


def on_mixed_years(scope: Scope, plan: Plan, onset: Value) -> list[Note]:
    """An alert if the weeks of several years were added up by their numbers."""
    week = onset.column.name
    is_week = weeks.is_named(week) and not headings.mentions(_ELAPSED, week)
    if onset.column.is_calculated or not (is_week and _lies_within(onset, 0, 53)):
        return []
    years = columns_of_years(scope)
    if not years or {*plan.columns, *scope.rows.filtered} & set(years):
        return []
    year = years[0]
    if len(_in_every_row(scope, [year]).column(year).seen) < 2:
        return []
    said = (
        f"{quoted(year)} seems to hold several years, whose weeks were added together. To draw "
        f'them in order, write --onset "{weeks.as_expression(year, week)}".'
    )
    return [Note(said, alert=True)]


def _in_every_row(scope: Scope, names: list[str]) -> Scope:
    """Columns that the curve did not load, for what their first rows cannot show."""
    loaded = scope.source.load(sources_of(scope.rows, names)[0])
    return Scope(scope.rows, loaded, names, is_thorough=True)


def _lies_within(value: Value, least: float, most: float) -> bool:
    """Whether it holds whole numbers, all between these."""
    seen = value.first_seen
    if value.column.kind is not Kind.NUMBER or not seen:
        return False
    return least <= seen[0] and seen[-1] <= most and not any(x % 1 for x in seen)


def _could_count(value: Value) -> bool:
    column = value.column
    if count_columns.is_measured(column.name) or column.has_dates:
        return False
    if column.figures:  # A small count may be hidden, as in "<5".
        return not any(x % 1 for x in column.figures.values())
    return column.kind is Kind.NUMBER and not any(x % 1 for x in value.first_seen)


def _are_counts(others: list[Value], onset: Value) -> bool:
    """Whether these are dates with their counts, and not people with some numbers of theirs."""
    if not (others and all(map(_could_count, others))):
        return False
    names = [value.column.name for value in others]
    if any(map(count_columns.is_of_a_person, names)):
        return False
    if not count_columns.likeliest(names, are_running=False):
        return False
    if any(map(count_columns.says_how_many, names)):
        return True
    return max(onset.query.frequencies(onset.codes), default=0) == 1


def on_rows_as_cases(scope: Scope, plan: Plan) -> list[Note]:
    """An alert if an unused column could count the cases, unless the rows are evidently people."""
    assert plan.onset is not None
    if not set(scope.source.names) - set(plan.onset.columns):
        return []
    glimpse = glimpse_of(scope.rows)
    names = [x for x in glimpse.names if x in scope.source.names and x not in plan.onset.columns]
    others = [glimpse.column(name) for name in names]
    spare = [x for x in others if x.column.name not in plan.columns]
    unused = [x for x in spare if _could_count(x)]
    counts = (
        _named_as_counts(unused)
        or [x.column.name for x in spare if _holds_estimates(x)]
        or _unnamed_counts(glimpse, plan, others, unused)
    )
    best = _worth_offering(counts, glimpse)
    if not best:
        return []
    running = [name for name in best if _looks_running(name, glimpse, plan)]
    best = [name for name in best if name not in running] or running
    best = _total_above(best, counts, glimpse, plan) or best
    can_stack = all(map(count_columns.names_cases, best))
    shown = best if can_stack and len(",".join(best)) <= _LONGEST_LIST else best[:1]
    flags = _listed_for_count(_as_counts(shown, scope, best == running))
    flags += " --cumulative, as these look like running totals" if best == running else ""
    said = (
        f"Each row was counted as one case. If a row is a date with its counts, name their columns "
        f"with --count, as in {flags}."
    )
    if shown != best:
        said += _on_adding_all(best, scope, best == running)
    return [Note(said, alert=True)]


def _total_above(best: list[str], counts: list[str], glimpse: Scope, plan: Plan) -> list[str]:
    """The one column of totals, if several others compete and hardly any is ever larger."""
    totals = [x for x in counts if headings.mentions(running_totals.TOTAL, x)]
    totals = [x for x in totals if not _looks_running(x, glimpse, plan)]
    if not best[1:] or len(totals) != 1 or count_columns.overlap([*best, *totals]):
        return []
    wanted = [values.lenient_figures(glimpse.column(x)) for x in (*totals, *best)]
    total, *parts = glimpse.query.rows(wanted, None, HEAD_ROWS)
    return [] if any(np.mean(part > total) > 0.02 for part in parts) else totals


def _on_adding_all(names: list[str], scope: Scope, are_running: bool) -> str:
    said = f" That is one of {len(names):,} such columns. If each counts different people, add them"
    if len(names) > _MOST_ADDED:
        return f"{said} all by joining their names with + in --count."
    flags = f"--count “{' + '.join(_as_counts(names, scope, are_running))}”"
    return f"{said} all with {flags}{' --cumulative' if are_running else ''}."


def _holds_estimates(value: Value) -> bool:
    """Whether it is named as cases, though its numbers need not be whole."""
    column = value.column
    is_numeric = column.kind is Kind.NUMBER or bool(column.figures and column.has_numbers)
    is_named = count_columns.says_how_many(column.name)
    return is_numeric and is_named and not headings.mentions(_RATE, column.name)


def _as_counts(names: list[str], scope: Scope, are_running: bool) -> list[str]:
    """Each column as --count will take it: with no fraction, and no blank among new cases."""
    whole, terms = _in_every_row(scope, names), []
    for name in names:
        value, term = whole.column(name), as_typed(name)
        numbers = values.lenient_figures(value).cast(nw.Float64)
        if not are_running and whole.query.find([numbers], value.codes.is_null(), 1)[0]:
            term = f"fill({term}, 0)"
        if whole.query.find([numbers], numbers != numbers.floor(), 1)[0]:
            term = f"round({term})"
        terms.append(term)
    return terms


def _listed_for_count(terms: list[str]) -> str:
    """Never cut short, since it is to be typed. A name that stands alone needs no backticks."""
    bare = [x.strip("`") if x.startswith("`") and "," not in x else x for x in terms]
    return f"--count “{','.join(bare)}”"


def _named_as_counts(unused: list[Value]) -> list[str]:
    """Those whose headings say that they count, even beside an identifier or an age."""
    # In a line list, "confirmed" and "died" hold only 0 and 1.
    numbers = [x.column.name for x in unused if not x.is_yes_no]
    measures = [x for x in numbers if count_columns.names_counts(x)]
    named = [x.column.name for x in unused if count_columns.says_how_many(x.column.name)]
    # Tests and doses may be each person's own, but many positives beside them are not.
    if named or (measures[1:] and any(map(count_columns.names_cases, measures))):
        return [x.column.name for x in unused if x.column.name in (*named, *measures)]
    return []


def _varies_as_counts_do(value: Value) -> bool:
    """Whether its whole numbers are no answers, codes, years or numbers of rows."""
    column, name = value.column, value.column.name
    if value.is_yes_no or column.declared.labels or not value.first_seen[1:]:
        return False
    if headings.means(words.IDENTIFIER, name):
        return False
    if _is_calendar(value) or len(column.strays) > len(column.figures or ()):
        return False
    [numbers] = value.query.rows([values.lenient_figures(value)], None, HEAD_ROWS)
    return not count_columns.is_counter(numbers)


def _is_calendar(value: Value) -> bool:
    parts = weeks.YEAR | weeks.WEEK | days.MONTH | days.DAY
    return headings.means(parts, value.column.name)


def _unnamed_counts(
    glimpse: Scope, plan: Plan, others: list[Value], unused: list[Value]
) -> list[str]:
    """Those that could count, whatever their headings. There are none if the rows are people."""
    assert plan.onset is not None
    counts = [x.column.name for x in unused if _varies_as_counts_do(x)]
    if not counts:
        return []
    try:
        onset = glimpse.value(plan.onset)
    except TableError:  # The onset rests on a column that the first rows cannot show.
        return []
    if max(glimpse.query.frequencies(onset.codes), default=0) > 1:
        # Only in a series with one row for each date is "Ward" likely to head a count.
        counts = [x for x in counts if not count_columns.is_of_a_person(x)]
    if not counts or people.are_people(glimpse, onset, others):
        return []
    return [x for x in counts if count_columns.names_counts(x)] or counts


def _worth_offering(names: list[str], glimpse: Scope) -> list[str]:
    """The likeliest counts, but no column of zeros, and the confirmed before the suspected."""
    names = [x for x in names if any(glimpse.column(x).first_seen)] or names
    best = count_columns.likeliest(names, are_running=False)
    confirmed = [
        x for x in names if count_columns.names_cases(x) and headings.mentions(_CONFIRMED, x)
    ]
    if confirmed and all(headings.mentions(_UNCONFIRMED, x) for x in best):
        return count_columns.likeliest(confirmed, are_running=False)
    return best


def _looks_running(name: str, glimpse: Scope, plan: Plan) -> bool:
    assert plan.onset is not None
    try:
        onset = glimpse.value(plan.onset)
    except TableError:  # The onset rests on a column that the first rows cannot show.
        return False
    columns = [onset.codes, values.lenient_figures(glimpse.column(name))]
    times, counts = glimpse.query.rows(columns, None, HEAD_ROWS)
    is_known = np.isfinite(times) & np.isfinite(counts)
    _, sums = running_totals.summed_by_time(times[is_known], counts[is_known])
    return running_totals.looks_running(name, sums)


def on_mixed_measures(scope: Scope, plan: Plan) -> list[Note]:
    """An alert if rows that count the same people, as cases and deaths do, were added up."""
    filtered = set(scope.rows.filtered)
    counted = {name for term in (*plan.counts, plan.onset) if term for name in term.columns}
    apart = {name for term in plan.strata for name in term.columns}
    if not set(scope.source.names) - filtered - counted:
        return []
    glimpse = glimpse_of(scope.rows)
    for name in glimpse.names:
        if name in filtered or name in counted:
            continue
        column = glimpse.column(name).column
        if column.kind is not Kind.CATEGORY:
            continue
        levels = list(column.levels.values())
        if any(len(level) > _LONGEST_LABEL for level in levels):
            continue
        pair = count_columns.overlap(levels)
        if levels[1:] and headings.mentions(_EDITION, name) and name not in apart:
            pair = levels[0], levels[1]
        if pair:
            said = (
                f"The rows with {quoted(pair[1])} in {quoted(name)} were added to those with "
                f"{quoted(pair[0])}, though one person may be in both. Draw one at a time, as in "
                f"--where \"{as_typed(name)} = '{pair[0]}'\"."
            )
            return [Note(said, alert=True)]
    return []
