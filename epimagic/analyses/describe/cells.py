"""The figures of a Table 1 as text, such as "52.1 (9.4)"."""

import math
from collections.abc import Sequence

import numpy as np

from ...data.summaries import Distribution
from ...render import dates
from ...render.digits import DASH, amount, fixed, percent, span
from .study import DescribeStudy
from .summary import Summary

Groups = Sequence[int | None]


def means(study: DescribeStudy, column: Distribution, groups: Groups) -> list[str]:
    places, texts = places_of(study, column), []
    for group in groups:
        summary = study.summary(column, group)
        mean, sd = (_number(x, places, column) for x in (summary.mean, summary.sd))
        texts.append(f"{mean} ({sd})" if summary.n else DASH)
    return texts


def medians(study: DescribeStudy, column: Distribution, groups: Groups) -> list[str]:
    each = [study.summary(column, group) for group in groups]
    shown = _ranked(study, column, [(x.median, x.q1, x.q3) for x in each])
    return [DASH if median == DASH else f"{median} ({q1}, {q3})" for median, q1, q3 in shown]


def ranges(study: DescribeStudy, column: Distribution, groups: Groups) -> list[str]:
    each = [study.summary(column, group) for group in groups]
    return [span(*ends) for ends in _ranked(study, column, [(x.min, x.max) for x in each])]


def share(count: float, size: float, places: int | None) -> str:
    if not size:
        return DASH
    shown = percent(count / size, 1 if places is None else places, 1)
    return f"{amount(int(count))} ({shown})"


def dates_of(summary: Summary) -> str:
    if not summary.n:
        return DASH
    ends = (dates.day_text(dates.as_moment(x)) for x in (summary.min, summary.max))
    return " to ".join(dict.fromkeys(end.replace(" ", "\xa0") for end in ends))


def places_of(study: DescribeStudy, column: Distribution) -> int:
    """The user's decimals; or else one, and more if it takes more to give the SD two figures."""
    if study.options.digits is not None:
        return study.options.digits
    overall = study.summary(column, None)
    spread = min((x for x in (overall.sd, overall.q3 - overall.q1) if x > 0), default=1)
    return 0 if spread >= 100 else max(1, 1 - math.floor(math.log10(spread)))


def _ranked(
    study: DescribeStudy, column: Distribution, figures: Sequence[Sequence[float]]
) -> list[list[str]]:
    """Each group's quantiles. They need no decimals if all in their row are whole."""
    are_whole = study.options.digits is None and not (np.nan_to_num(figures) % 1).any()
    places = 0 if are_whole else places_of(study, column)
    return [[_number(x, places, column) for x in of_group] for of_group in figures]


def _number(x: float, places: int, column: Distribution) -> str:
    text = fixed(x, places, 1)
    holds_years = column.values[0] >= 1800 and column.values[-1] <= 2100
    return text.replace(",", "") if holds_years else text
