"""Which column names each person, where the user has declared none."""

from itertools import product
from typing import Any

import numpy as np

from ...data import vocabulary as words
from ..scope import Scope, glimpse_of
from .inspected import first_rows, passing

_PERSON = "patient|pat|pt|subject|subj|participant|person|respondent|individual|child"
# The surest first. CDISC's SUBJID may start again at each site, and a bare "id" may name anything.
_IDENTIFIERS = [
    words.Meaning("usubjid"),
    words.Meaning(rf"(?:{_PERSON})[ .]?(?:id|no|num|number)|id[ .]?(?:{_PERSON})|mrn|seqn"),
    words.Meaning(r"(?:record|study|case)[ .]id|recordid|caseid|pid"),
    words.Meaning("id|patient|subject|participant"),
]
_FIXED_FOR_LIFE = words.Meaning("{sex}|female|male|dob|birth ?date|date of birth")
_MEMBER_OF_A_SET = words.Meaning(r"(?:is )?case|control|case[ ./-]?(?:control|status)|caco|cc")
_FIRST_COLUMNS, _FEWEST_REPEATED = 3, 10


def likely_identifier(scope: Scope) -> str | None:
    """The column whose name or shape says that it names people. Beside counts, it must be sure."""
    names = scope.source.names
    are_counts = any(words.means(words.FREQUENCY, x) for x in names)
    for meaning in _IDENTIFIERS[:2] if are_counts else _IDENTIFIERS:
        for name in names:
            if words.means(meaning, name) and names.count(name) == 1:
                return name
    return None if are_counts else _by_shape(scope)


def _by_shape(scope: Scope) -> str | None:
    """One of the first columns, if its values come in runs of rows that never differ in sex."""
    source = scope.source
    fixed = [x for x in source.names if words.means(_FIXED_FOR_LIFE, x)]
    runs = [x for x in source.names[:_FIRST_COLUMNS] if fixed and _comes_in_runs(scope, x)]
    if not runs:
        return None
    glimpse = glimpse_of(scope.rows)
    for name, other in product(runs, fixed):
        if name == other or not {name, other} <= set(glimpse.names):
            continue
        ids, codes = beside(glimpse, name, other)
        if is_fixed_within(ids, codes) and not glimpse.column(name).column.has_dates:
            return name
    return None


def _comes_in_runs(scope: Scope, name: str) -> bool:
    """Whether many values repeat in the first rows, and each only in rows that stand together."""
    source = scope.source
    if source.names.count(name) > 1 or source.held_as(name) not in source.glimpse.storage:
        return False
    values = source.glimpse.head()[source.held_as(name)].drop_nulls()
    different = values.n_unique()
    if not _FEWEST_REPEATED <= different <= len(values) - _FEWEST_REPEATED:
        return False
    return bool((values != values.shift(1))[1:].sum() + 1 == different)


def is_fixed_within(ids: Any, codes: Any) -> bool:
    """Whether the codes differ between people and never within one, too often to be chance."""
    people, rows = np.unique(ids, return_counts=True)
    pairs = np.unique(np.column_stack([ids, codes]), axis=0)
    if len(pairs) > len(people) or np.sum(rows > 1) < _FEWEST_REPEATED:
        return False
    of_repeated = np.unique(pairs[rows > 1, 1], return_counts=True)[1]
    return bool(of_repeated.sum() - of_repeated.max() >= _FEWEST_REPEATED / 2)


def beside(glimpse: Scope, name: str, other: str) -> tuple[Any, Any]:
    """The identifier and another column, in the first rows that are kept and have both."""
    columns = [glimpse.column(name).codes, glimpse.column(other).codes]
    ids, codes = first_rows(glimpse, columns, passing(glimpse))
    has_both = ~(np.isnan(ids) | np.isnan(codes))
    return ids[has_both], codes[has_both]


def are_other_people(glimpse: Scope, name: str) -> bool:
    """Whether rows that share a value differ in sex or birth, or are a case and its controls."""
    for other in glimpse.names:
        is_fixed = words.means(_FIXED_FOR_LIFE, other)
        if not (is_fixed or words.means(_MEMBER_OF_A_SET, other)):
            continue
        ids, codes = beside(glimpse, name, other)
        repeated = np.sum(np.unique(ids, return_counts=True)[1] > 1)
        pairs = np.unique(np.column_stack([ids, codes]), axis=0)
        differing = np.sum(np.unique(pairs[:, 0], return_counts=True)[1] > 1)
        # A few people may have their sex entered two ways. Nearly every set has a case and others.
        if differing > max(1, repeated * (0.2 if is_fixed else 0.9)):
            return True
    return False
