"""The tables of a model's report."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...data.frames import ModelFrame
from ...data.outcomes import Continuous, PersonTime, TimeToEvent
from ...render.digits import DASH, amount, evenly
from ...render.marks import Mark
from ...render.report import Cell, Grid
from ...stats.basics import divide
from ...stats.summaries import moments
from ..common import adjusting, designs, grids, phrases
from ..common.figures import Figures
from ..common.measures import Finding
from . import comparisons, terms
from .design import Setting
from .kinds import COX, LINEAR
from .measures import RISK, Comparison
from .study import RegressStudy

_REFERENCE = Cell("1 (reference)", tone="quiet", aligned=False)
_NO_DIFFERENCE = _REFERENCE._replace(text="0 (reference)")


class _Line(NamedTuple):
    layer: str  # The modifier's level, on the first of its lines.
    label: str
    setting: Setting
    is_reference: bool = False


def of_ratios(study: RegressStudy, figures: Figures) -> Grid:
    """Counts, with the crude and the adjusted ratio of each level, as a paper has them."""
    name, level = study.ratio.label.lower(), phrases.level_text(study.options.level)
    titles = [f"Crude {name}", f"Adjusted {name}"] if study.covariates else [study.ratio.label]
    header = [study.exposure.short_label, *_count_titles(study, figures), *titles]
    header += ["Change"] if study.covariates else []
    rows: list[list[Cell]] = []
    marks: list[Mark | None] = []
    lines, places = list(_lines(study)), iter(range(len(study.ratios)))
    counts = _count_cells(study, [line.setting for line in lines], figures)
    for line, count_cells in zip(lines, counts, strict=True):
        row = [grids.label(line.layer)] if study.modifier else []
        row += [grids.label(line.label), *count_cells]
        if line.is_reference:
            reference = _NO_DIFFERENCE if study.kind is LINEAR else _REFERENCE
            row += [reference] * len(titles) + ([Cell("")] if study.covariates else [])
            marks.append(None)
        else:
            at = next(places)
            ratios = [*study.crude_ratios[at : at + 1], study.ratios[at]]
            row += _ratio_cells(study, ratios, figures)
            marks.append(grids.mark(study.ratios[at]))
        rows.append(row)
    rules = [n for n, line in enumerate(lines) if line.layer]
    if wide := study.wide_ratios:
        blanks = [Cell("")] * len(_count_titles(study, figures))
        rows.append(
            [grids.label(f"from {wide[0].group}"), *blanks, *_ratio_cells(study, wide, figures)]
        )
        marks.append(grids.mark(wide[-1]))
    if study.modifier:
        header.insert(0, study.modifier.short_label)
    methods = phrases.methods_of(study.ratios)
    has_limits = any(not math.isnan(f.estimate.lower) for f in study.ratios)
    caption = f"{study.kind.noun.capitalize()}s"
    caption += f" with {level} intervals ({methods})" if has_limits else ""
    if study.covariates:
        caption += f"; adjusted for {phrases.in_series(x.label for x in study.covariates)}"
        if (crude := phrases.methods_of(study.crude_ratios)) != methods:
            caption += f". Crude intervals: {crude}"
    if study.kind is COX and study.condition:
        caption += (
            f"; {'crude and adjusted are both ' if study.covariates else ''}{study.condition}"
        )
    if wide and len(set(terms.find_quantiles(study.exposure, study.frame, terms.QUARTILES))) == 2:
        caption += ". The second row runs from the lower quartile to the upper"
    return Grid(
        list(map(grids.label, header)),
        rows,
        caption,
        rules[1:],
        marks,
        after_marks=int(bool(study.covariates)),
    )


def _lines(study: RegressStudy) -> Iterator[_Line]:
    """Each level of the exposure, within each level of any modifier."""
    term, modifier = study.exposure, study.modifier
    reference = terms.reference_of(term, study.frame)
    for at, layer in comparisons.modifier_values(study.frame) or [terms.TermValue(0, "")]:
        setting = {modifier.name: at} if modifier else {}
        if term.is_line:
            yield _Line(layer, f"per {term.step}", setting)
            continue
        for value, label in terms.values_shown(term, study.frame):
            yield _Line(layer, label, {**setting, term.name: value}, value == reference)
            layer = ""


def _ratio_cells(study: RegressStudy, ratios: Sequence[Finding], figures: Figures) -> list[Cell]:
    """The cells of a ratio, or of a crude and an adjusted one with the change between them."""
    adjusted = Cell(figures.text(ratios[-1]), tone="key")
    if len(ratios) == 1:
        return [adjusted]
    is_judged = any(ratios[1] is own for _, own in study.changes)
    change = adjusting.change_from(*ratios) if is_judged else ""
    return [Cell(figures.text(ratios[0])), adjusted, Cell(change, tone="quiet")]


def _count_titles(study: RegressStudy, figures: Figures) -> list[str]:
    if study.exposure.is_spline:  # Few rows, or none, have any one value.
        return []
    if study.kind is LINEAR:
        return ["Rows" if study.is_clustered else "People", "Mean (SD)"]
    first, second = study.table.axes[-1].spoken
    if study.kind is COX:
        return [f"{first} / {'rows' if has_several_rows_each(study.frame) else 'people'}"]
    if isinstance(study.frame.outcome, PersonTime):
        return [first, second, f"Rate{figures.suffix}"]
    return [f"{first} / total"] if study.has_risks else [first, second]


def _count_cells(
    study: RegressStudy, settings: Sequence[Setting], figures: Figures
) -> list[list[Cell]]:
    """The counts of the rows that have each setting. A number's values have none of their own."""
    rows = study.models.crude.rows
    if study.exposure.is_spline or (study.modifier and not study.modifier.levels):
        return [[Cell("")] * len(_count_titles(study, figures))] * len(settings)
    masks = [_rows_with(setting, rows) for setting in settings]
    if isinstance(rows.outcome, Continuous):
        found = [moments(rows.outcome.values, rows.outcome.sizes * is_in) for is_in in masks]
        texts = [f"{figures.size(x.mean)} ({figures.size(x.variance**0.5)})" for x in found]
        return [
            [Cell(amount(int(x.n))), Cell(text, aligned=False)]
            for x, text in zip(found, texts, strict=True)
        ]
    sums = [(int(rows.outcome.events @ x), float(rows.outcome.sizes @ x)) for x in masks]
    if isinstance(rows.outcome, PersonTime):
        return [
            [Cell(amount(events)), Cell(text), Cell(figures.share(divide(events, time)))]
            for (events, time), text in zip(sums, evenly([time for _, time in sums]), strict=True)
        ]
    if study.has_risks or study.kind is COX:
        return [[Cell(f"{amount(x)}/{amount(int(size))}", aligned=False)] for x, size in sums]
    return [[Cell(amount(x)), Cell(amount(int(size) - x))] for x, size in sums]


def _rows_with(setting: Setting, rows: ModelFrame) -> NDArray[np.bool_]:
    is_in = np.ones(len(rows.outcome.events), bool)
    for term in (term for term in rows.terms if term.name in setting):
        is_in &= term.values == setting[term.name]
    return is_in


def has_several_rows_each(frame: ModelFrame) -> bool:
    """Whether a person may have several rows: in a cluster, or as spans of their time."""
    has_entries = isinstance(frame.outcome, TimeToEvent) and frame.outcome.entries is not None
    return has_entries or frame.clusters is not None


def of_risks(study: RegressStudy, figures: Figures) -> Grid:
    word, level = designs.risk_word(study.design), phrases.level_text(study.options.level)
    kind = "Standardized" if study.covariates else "Fitted"
    header = [
        study.exposure.short_label,
        f"{kind} {word.lower()}{figures.suffix}",
        f"{level} interval",
    ]
    rows = [
        [grids.label(f.group), Cell(figures.value(f), tone="key"), Cell(figures.interval(f))]
        for f in study.risks
    ]
    caption = ""
    if study.covariates:
        caption = (
            f"The mean {word.lower()} that the model gives these people, if all had each value"
        )
    if study.is_firth:
        caption = f"{caption or 'Fitted risks'}, from the fit without Firth's penalty"
    return Grid(
        list(map(grids.label, header)), rows, caption, marks=list(map(grids.mark, study.risks))
    )


def of_four_cells(study: RegressStudy, figures: Figures) -> Grid:
    """Each pair of levels against those with neither exposure."""
    assert study.modifier is not None
    neither = study.four_cells[0].low
    label = f"{study.exposure.phrases[1]}, {study.modifier.phrases[1]}"
    cells = [Comparison(study.model, neither, neither, label), *study.four_cells[::-1]]
    ratios = [_REFERENCE, *(Cell(figures.text(f), tone="key") for f in study.joint_ratios[::-1])]
    counts = _count_cells(study, [x.high for x in cells], figures)
    rows = [
        [grids.label(x.group), *own, ratio]
        for x, own, ratio in zip(cells, counts, ratios, strict=True)
    ]
    header = ["", *_count_titles(study, figures), study.ratio.label]
    if study.has_risks:
        word = designs.risk_word(study.design).lower()
        header.append(f"{'Standardized' if study.covariates else 'Fitted'} {word}{figures.suffix}")
        for row, x in zip(rows, cells, strict=True):
            row.append(Cell(figures.value(study.finding(RISK, x))))
    caption = "The four cells, each against those with neither"
    return Grid(list(map(grids.label, header)), rows, caption)


def of_other_terms(study: RegressStudy, figures: Figures) -> Grid:
    def cells(finding: Finding) -> list[Cell]:
        if math.isnan(finding.estimate.lower):
            return [Cell(DASH), Cell(DASH)]
        return [Cell(figures.value(finding)), Cell(figures.interval(finding))]

    header = ["Term", study.own_ratio.label, f"{phrases.level_text(study.options.level)} interval"]
    rows = [[grids.label(f.group), *cells(f)] for f in study.other_terms]
    caption = (
        "The other terms. The model was chosen for the exposure, so these are not adjusted effects "
        f"of their own. Intervals: {phrases.methods_of(study.other_terms)}."
    )
    if any(math.isnan(f.estimate.lower) for f in study.other_terms):
        caption += f" A dash ({DASH}) has no finite estimate."
    return Grid(list(map(grids.label, header)), rows, caption)
