"""Table 1 itself: a row for each variable, with its lines or levels under it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...data import vocabulary as words
from ...data.summaries import Distribution
from ...render.digits import DASH, amount, fixed
from ...render.report import Cell, Grid
from ..common import grids
from ..common.figures import journal_p
from . import cells
from .study import TEST_OF, Average, DescribeStudy, Stratum, missing_label

NAMES = {"mean": "mean\xa0(SD)", "median": "median\xa0(quartiles)"}
_SHARES = "n\xa0(%)"

Texts = dict[int | None, str]  # For each group, and under None for everyone.


class _Line(NamedTuple):
    label: Cell
    texts: Texts
    average: Average | None = None  # That which it shows, if any.


def build(study: DescribeStudy, unchosen: Sequence[Average]) -> Grid:
    """`unchosen` has the averages of a number for which the user chose none."""
    header, spanners = _header(study)
    rows: list[list[Cell]] = []
    starts = []
    for column in study.data.columns:
        starts.append(len(rows))
        for n, line in enumerate(_lines(study, column, unchosen)):
            rows.append(_row(study, column, line, not n))
    return Grid(list(map(grids.label, header)), rows, rules=starts[1:], spanners=spanners)


def groups_shown(study: DescribeStudy) -> list[int | None]:
    overall = [] if study.options.no_overall else [None]
    return [*overall, *range(len(study.groups))]


def has_missing(study: DescribeStudy, column: Distribution) -> bool:
    """Whether anyone in the table lacks its value."""
    return any(study.missing(column, group) for group in groups_shown(study))


def _header(study: DescribeStudy) -> tuple[list[str], list[str]]:
    """Each column's heading, and with two grouping variables the one above it."""

    def with_size(name: str, group: int | None) -> str:
        return f"{name} (n\xa0=\xa0{study.size(group):,})"

    header = ["Characteristic"]
    if not study.options.no_overall:
        header.append(with_size("Overall", None))
    spanners = [""] * len(header)
    for stratum in study.strata:
        header += map(with_size, study.compared_groups, stratum.groups)
        if study.options.smd:
            header.append("SMD")
        if study.options.tests:
            header.append("p")
        spanners += [stratum.label] * (len(header) - len(spanners))
    return header, spanners if study.data.crossed else []


def _row(study: DescribeStudy, column: Distribution, line: _Line, is_first: bool) -> list[Cell]:
    def figure(group: int | None) -> Cell:
        text = line.texts.get(group, "")
        return Cell(text, tone="quiet" if line.label.tone == "quiet" else "plain", aligned=False)

    row = [line.label]
    if not study.options.no_overall:
        row.append(figure(None))
    for stratum in study.strata:
        row += map(figure, stratum.groups)
        if study.options.smd:
            row.append(Cell(_smd(study, column, stratum) if is_first else "", aligned=False))
        if study.options.tests:
            has_test = line.average if column.kind == "number" else is_first
            text = ""
            if has_test and column.kind != "date":
                name = TEST_OF[line.average] if line.average else None
                text = journal_p(study.comparison(column, name, stratum), study.options)
            row.append(Cell(text, aligned=False))
    return row


def _smd(study: DescribeStudy, column: Distribution, stratum: Stratum) -> str:
    if column.kind == "date":
        return ""
    places = max(2, study.options.digits or 0)
    # Rounding error must not make equal groups differ by 10⁻¹⁶.
    return fixed(round(study.standardized_difference(column, stratum), 12), places, 1)


def _heading(text: str) -> Cell:
    return Cell(text, "label", "heading")


def _indented(text: str) -> Cell:
    return Cell(text, "label", is_indented=True)


def _lines(
    study: DescribeStudy, column: Distribution, unchosen: Sequence[Average]
) -> Iterator[_Line]:
    groups = groups_shown(study)
    if column.levels:
        column = study.with_missing_level(column)
        yield from _of_levels(study, column)
    elif not len(column.counts):
        yield _Line(_heading(f"{column.label}, no values"), dict.fromkeys(groups, DASH))
    elif column.kind == "date":
        ranges = {group: cells.dates_of(study.summary(column, group)) for group in groups}
        yield _Line(_heading(f"{column.label}, range"), ranges)
    else:
        yield from _of_number(study, column, study.averages_of(column) or unchosen)
    if has_missing(study, column):
        label = _indented(missing_label(column))._replace(tone="quiet")
        yield _Line(label, {group: amount(study.missing(column, group)) for group in groups})


def _of_number(
    study: DescribeStudy, column: Distribution, averages: Sequence[Average]
) -> list[_Line]:
    groups, lines = groups_shown(study), []
    for average in averages:
        texts = (cells.means if average == "mean" else cells.medians)(study, column, groups)
        by_group = dict(zip(groups, texts, strict=True))
        lines.append(_Line(_indented(NAMES[average]), by_group, average))
    if study.options.range:
        by_group = dict(zip(groups, cells.ranges(study, column, groups), strict=True))
        lines.append(_Line(_indented("range"), by_group))
    if len(lines) == 1:
        return [lines[0]._replace(label=_heading(f"{column.label}, {NAMES[averages[0]]}"))]
    return [_Line(_heading(column.label), {}), *lines]


def _of_levels(study: DescribeStudy, column: Distribution) -> Iterator[_Line]:
    # A row's percentages say nothing of the other row's, so a yes/no then needs both.
    if column.kind == "yes/no" and study.options.percent != "row":
        level = column.levels[0]
        # Such a word as "Positive" says what is counted. A yes or a 1 goes without saying.
        is_named = words.mentions(words.FOUND, level) and words.plain(level) not in ("yes", "true")
        name = f"{column.label}: {level}" if is_named else column.label
        yield _Line(_heading(f"{name}, {_SHARES}"), _shares(study, column, 0))
        return
    yield _Line(_heading(f"{column.label}, {_SHARES}"), {})
    for n, level in enumerate(column.levels):
        name = {"1": "Yes", "0": "No"}.get(level, level) if column.kind == "yes/no" else level
        yield _Line(_indented(name), _shares(study, column, n))


def _shares(study: DescribeStudy, column: Distribution, level: int) -> Texts:
    places, texts = study.options.digits, Texts()
    if study.options.percent == "row":
        counts = column.counts[level]
        texts[None] = amount(int(counts.sum()))
        for stratum in study.strata:
            total = counts[list(stratum.groups)].sum()
            for n in stratum.groups:
                texts[n] = cells.share(counts[n], total, places)
        return texts
    for group in groups_shown(study):
        counts = study.counts_of(column, group)
        texts[group] = cells.share(counts[level], counts.sum(), places)
    return texts
