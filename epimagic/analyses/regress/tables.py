"""The tables of a model's report."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...render.digits import DASH
from ...render.marks import Mark
from ...render.report import Cell, Grid
from ..common import adjusting, designs, grids, phrases
from ..common.figures import Figures
from ..common.measures import Finding
from . import comparisons, counts, terms
from .design import Setting
from .kinds import COX
from .measures import RISK, Comparison
from .study import RegressStudy


class _Line(NamedTuple):
    layer: str  # The modifier's level, on the first of its lines.
    label: str
    setting: Setting
    is_reference: bool = False


def of_ratios(study: RegressStudy, figures: Figures) -> Grid:
    """Counts, with the crude and the adjusted ratio of each level, as a paper has them."""
    name, level = study.ratio.label.lower(), phrases.level_text(study.options.level)
    titles = [f"Crude {name}", f"Adjusted {name}"] if study.covariates else [study.ratio.label]
    # Few rows, or none, have any one value of a spline.
    count_titles = [] if study.exposure.is_spline else counts.titles(study, figures)
    header = [study.exposure.short_label, *count_titles, *titles]
    header += ["Change"] if study.covariates else []
    rows: list[list[Cell]] = []
    marks: list[Mark | None] = []
    lines, places = list(_lines(study)), iter(range(len(study.ratios)))
    each = counts.cells(study, [line.setting for line in lines], figures)
    for line, count_cells in zip(lines, each, strict=True):
        row = [grids.label(line.layer)] if study.modifier else []
        row += [grids.label(line.label), *count_cells[: len(count_titles)]]
        if line.is_reference:
            row += [reference_cell(study)] * len(titles) + ([Cell("")] if study.covariates else [])
            marks.append(None)
        else:
            at = next(places)
            ratios = [*study.crude_ratios[at : at + 1], study.ratios[at]]
            row += _ratio_cells(study, ratios, figures)
            marks.append(grids.mark(study.ratios[at]))
        rows.append(row)
    rules = [n for n, line in enumerate(lines) if line.layer]
    if wide := study.wide_ratios:
        blanks = [Cell("")] * len(count_titles)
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


def with_places_for(study: RegressStudy, figures: Figures) -> Figures:
    """With a third decimal place for a ratio per unit that lies near 1."""
    are_near_1 = all(0.9 < f.estimate.value < 1.1 for f in study.lead)
    is_per_unit = bool(study.wide_ratios or not study.changes)
    is_fine = are_near_1 and is_per_unit and not study.exposure.levels
    return figures._replace(ratio_places=3 if is_fine else 2)


def reference_cell(study: RegressStudy) -> Cell:
    return Cell(f"{study.ratio.scale.null:.0f} (reference)", tone="quiet", aligned=False)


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
    ratios = [
        reference_cell(study),
        *(Cell(figures.text(f), tone="key") for f in study.joint_ratios[::-1]),
    ]
    each = counts.cells(study, [x.high for x in cells], figures)
    rows = [
        [grids.label(x.group), *own, ratio]
        for x, own, ratio in zip(cells, each, ratios, strict=True)
    ]
    header = ["", *counts.titles(study, figures), study.ratio.label]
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
