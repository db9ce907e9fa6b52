"""Whether the rows of a file are people, as far as its first rows show."""

import numpy as np

from ...data import vocabulary as words
from ..columns.column import Kind
from ..expressions.values import Value
from ..loading.source import HEAD_ROWS
from ..scope import Scope
from . import count_columns, headings

_AGE = words.Meaning(r"\bage\b")
_FEWEST_IN_GRID = 8  # Fewer people may fill a grid by chance.


def are_people(glimpse: Scope, onset: Value, others: list[Value]) -> bool:
    """`others` are the columns beside the onset."""
    if not others:
        return False
    wanted = [onset.codes, *(value.codes for value in others)]
    times, *columns = glimpse.query.rows(wanted, None, HEAD_ROWS)
    pairs = list(zip(others, columns, strict=True))
    if any(_identifies(value, codes) for value, codes in pairs):
        return True
    if _is_series(times):
        return False
    if _often_repeat([times, *columns]):
        return True
    # A table of counts would need a further column, to say why some of its dates repeat.
    rows_by_date = np.unique(times, return_counts=True)[1]
    if len(others) == 1 and rows_by_date.min() < rows_by_date.max():
        return True
    # Counts are often divided by age and sex, but then each group has one row on each date.
    if _is_grid(times, [codes for value, codes in pairs if _may_name_groups(value)]):
        return False
    answers = [value for value in others if value.is_yes_no and value.first_seen[1:]]
    return len(answers) > 1 or any(map(_describes_a_person, others))


def _is_text(value: Value) -> bool:
    column = value.column
    if column.kind is Kind.NUMBER:
        return False
    return not (column.has_dates or column.figures)


def _identifies(value: Value, codes: np.ndarray) -> bool:
    """Whether it is a name or an identifier that does not repeat, or only as a slip would."""
    if not (_is_text(value) or headings.means(words.IDENTIFIER, value.column.name)):
        return False
    known = codes[~np.isnan(codes)]
    return len(np.unique(known)) >= 0.95 * len(codes)


def _may_name_groups(value: Value) -> bool:
    name = value.column.name
    return _is_text(value) or headings.mentions(_AGE | words.SEX, name)


def _describes_a_person(value: Value) -> bool:
    name = value.column.name
    if headings.mentions(_AGE, name):
        # A band is as likely that of a group, and "Age 0-4" heads the counts of one.
        return count_columns.is_measured(name) and not _is_text(value)
    if headings.means(words.IDENTIFIER, name):
        return False  # It repeats, as that of a place does.
    return count_columns.is_measured(name) or headings.mentions(words.SEX, name)


def _is_series(times: np.ndarray) -> bool:
    """Whether there is one row for each day, week or month."""
    gaps = np.diff(np.sort(times[np.isfinite(times)]))
    if len(gaps) < _FEWEST_IN_GRID or not gaps.all():
        return False
    return bool(np.mean(gaps <= 1.12 * gaps.min()) > 0.6)  # Months differ in length.


def _often_repeat(columns: list[np.ndarray]) -> bool:
    """Whether many whole rows are alike. A table of counts would have added those up."""
    rows = np.nan_to_num(np.column_stack(columns), nan=np.inf)[np.isfinite(columns[0])]
    return len(np.unique(rows, axis=0)) < 0.75 * len(rows)


def _is_grid(times: np.ndarray, labels: list[np.ndarray]) -> bool:
    """Whether the date and the labels pick out each row once, and most groups recur."""
    if not labels or len(times) < _FEWEST_IN_GRID:
        return False
    keys = np.nan_to_num(np.column_stack([times, *labels]), nan=np.inf)
    if len(np.unique(keys, axis=0)) < len(keys):
        return False
    dates, groups = len(np.unique(keys[:, 0])), len(np.unique(keys[:, 1:], axis=0))
    return len(keys) > dates * groups / 2 and len(keys) >= 1.5 * max(dates, groups)
