"""A model's table as a journal prints it: of one exposure or several, or of subgroups."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...data.frames import Term
from ...render.digits import DASH
from ...render.report import Cell, Grid
from ..common import designs, grids, paper_tables, paper_words
from ..common.figures import Figures, journal_p
from ..common.measures import Finding
from ..common.values import TestResult
from . import comparisons, counts, terms
from .design import Setting
from .kinds import CONDITIONAL, LOGISTIC, POISSON
from .study import RegressStudy
from .tables import with_places_for

_ANSWERS = {"1": "Yes", "0": "No", "True": "Yes", "False": "No", "yes": "Yes", "no": "No"}


class Line(NamedTuple):
    """One line of the table, and of its forest."""

    study: RegressStudy
    label: str
    setting: Setting  # That of the rows which it counts.
    is_heading: bool = False
    at: int | None = None  # The place of its estimate among the study's ratios, if it has one.
    is_reference: bool = False

    @property
    def finding(self) -> Finding | None:
        return None if self.at is None else self.study.ratios[self.at]


def lines_of_exposures(studies: Sequence[RegressStudy]) -> list[Line]:
    lines = []
    for study in studies:
        term = study.exposure
        if term.is_line:
            lines.append(Line(study, f"{term.label}, per {term.step}", {}, is_heading=True, at=0))
        else:
            lines += [Line(study, term.label, {}, is_heading=True), *_levels(study, "", {}, 0)]
    return lines


def lines_of_subgroups(studies: Sequence[RegressStudy]) -> list[Line]:
    """A study with no modifier is of everyone."""
    lines = []
    for study in studies:
        modifier, has_one_ratio = study.modifier, _has_one_ratio(study.exposure)
        if modifier is None:
            lines.append(Line(study, "All", {}, is_heading=True, at=0 if has_one_ratio else None))
            lines += [] if has_one_ratio else _levels(study, "", {}, 0)
            continue
        lines.append(Line(study, modifier.label, {}, is_heading=True))
        layers = comparisons.modifier_values(study.frame)
        for n, layer in enumerate(layers):
            label, setting = _level_label(modifier, layer), {modifier.name: layer.value}
            first = n * len(study.ratios) // len(layers)
            if has_one_ratio:
                lines.append(Line(study, label, setting, at=first))
            else:
                lines += _levels(study, f"{label}: ", setting, first)
    return lines


def _has_one_ratio(term: Term) -> bool:
    return term.is_line or len(term.levels) == 2


def _levels(study: RegressStudy, opening: str, others: Setting, first: int) -> Iterator[Line]:
    """A line for each level of the exposure. `first` is the place of the first one's estimate."""
    term, at = study.exposure, first
    reference = terms.reference_of(term, study.frame)
    for shown in terms.values_shown(term, study.frame):
        label, setting = opening + _level_label(term, shown), {**others, term.name: shown.value}
        if shown.value == reference:
            yield Line(study, label, setting, is_reference=True)
        else:
            yield Line(study, label, setting, at=at)
            at += 1


def _level_label(term: Term, shown: terms.TermValue) -> str:
    """A level as it stands under its variable. A flag's are Yes and No, but sex keeps its codes."""
    if not term.levels:
        return shown.label
    level = term.levels[int(shown.value)]
    is_flag = set(term.levels) <= _ANSWERS.keys() and not shown.label.endswith(f"= {level}")
    return _ANSWERS[level] if is_flag else level


def of_exposures(
    studies: Sequence[RegressStudy], figures: Figures, is_narrow: bool = False
) -> Grid:
    """Each exposure's counts, and its crude and adjusted estimates with their p-values.

    The narrow form is for a screen. It has no crude p, and leaves the measure's name to a caption.
    """
    first, lines = studies[0], lines_of_exposures(studies)
    is_adjusted = any(study.covariates for study in studies)
    titles = _count_titles(first, figures)
    name = estimate_title(first)
    header = ["Exposure", *titles, *[name, "p"] * (2 if is_adjusted else 1)]
    spanners = [*[""] * (1 + len(titles)), "Crude", "Crude", "Adjusted", "Adjusted"]
    if is_narrow and is_adjusted:
        header, spanners = ["Exposure", *titles, "Crude", "Adjusted", "Adjusted p"], []
    rows = []
    for line, count_cells in zip(lines, _count_cells(lines, {}, figures), strict=True):
        study, row = line.study, [_label_cell(line), *count_cells]
        if is_adjusted:
            row.append(_estimate_cell(line, study.crude_ratios or study.ratios, figures))
        if is_adjusted and not is_narrow:
            row.append(_p_cell(study.crude_test, line) if line.is_heading else Cell(""))
        row.append(_estimate_cell(line, study.ratios, figures, is_lead=True))
        rows.append([*row, _p_cell(study.test(), line) if line.is_heading else Cell("")])
    return _finished(header, spanners if is_adjusted else [], lines, rows, figures)


def of_subgroups(studies: Sequence[RegressStudy], figures: Figures) -> Grid:
    """The exposure's estimate in each subgroup, and a test of interaction for each variable."""
    first, lines = studies[0], lines_of_subgroups(studies)
    term, titles = first.exposure, _count_titles(first, figures)
    sides: dict[str, Setting] = {"": {}}
    if len(term.levels) == 2:  # Both groups then fit on one line.
        sides = {paper_words.capitalized(term.phrases[n]): {term.name: n} for n in (0, 1)}
        titles = titles[:2] if first.kind is POISSON else titles
    header = ["Subgroup", *titles * len(sides), estimate_title(first), "p for interaction"]
    spanners = ["", *(side for side in sides for _ in titles), "", ""]
    rows = [[_label_cell(line)] for line in lines]
    for setting in sides.values():
        for row, cells in zip(rows, _count_cells(lines, setting, figures), strict=True):
            row += cells[: len(titles)]
    for row, line in zip(rows, lines, strict=True):
        row.append(_estimate_cell(line, line.study.ratios, figures, is_lead=True))
        if line.is_heading and line.study.modifier:
            row[1:] = [*[Cell("")] * len(row[1:]), _p_cell(line.study.test("interaction"), line)]
        else:
            row.append(Cell(""))
    return _finished(header, spanners if any(spanners) else [], lines, rows, figures)


def estimate_title(study: RegressStudy) -> str:
    return paper_tables.with_level(study.ratio.label, study.options.level)


def _finished(
    header: list[str],
    spanners: list[str],
    lines: Sequence[Line],
    rows: list[list[Cell]],
    figures: Figures,
) -> Grid:
    """With any E-values, a rule above each variable, and a mark for each estimate."""
    if lines[0].study.options.e_value:
        header.append("E-value (limit)")
        spanners += [""] if spanners else []
        for row, line in zip(rows, lines, strict=True):
            row.append(_e_value_cell(line, figures))
    marks = [line.finding and grids.mark(line.finding, key=n) for n, line in enumerate(lines)]
    return Grid(
        list(map(grids.label, header)),
        rows,
        rules=[n for n, line in enumerate(lines) if n and line.is_heading],
        marks=marks,
        spanners=spanners,
    )


def _count_titles(study: RegressStudy, figures: Figures) -> list[str]:
    """The caption names the outcome, whose label would crowd the header."""
    if study.has_risks:
        return ["Events / total (%)"]
    if study.design == designs.CASE_CONTROL and study.kind in (LOGISTIC, CONDITIONAL):
        return ["Cases", "Controls"]
    return counts.titles(study, figures, event="Events")


def _count_cells(lines: Sequence[Line], more: Setting, figures: Figures) -> list[list[Cell]]:
    """Those of each line's rows that also have the setting `more`."""
    return [
        counts.cells(line.study, [{**line.setting, **more}], figures, has_shares=True)[0]
        for line in lines
    ]


def _label_cell(line: Line) -> Cell:
    if line.is_heading:
        return Cell(line.label, "label", "heading")
    return Cell(line.label, "label", is_indented=True)


def _estimate_cell(
    line: Line, findings: Sequence[Finding], figures: Figures, is_lead: bool = False
) -> Cell:
    if line.at is None:
        return paper_tables.REFERENCE if line.is_reference else Cell("")
    text = with_places_for(line.study, figures).text(findings[line.at])
    return Cell(text, tone="key" if is_lead else "plain", aligned=False)


def _p_cell(test: TestResult, line: Line) -> Cell:
    return Cell(journal_p(test, line.study.options), aligned=False)


def _e_value_cell(line: Line, figures: Figures) -> Cell:
    if line.at is None:
        return Cell("")
    finding = line.study.e_values[line.at]
    value, limit = figures.value(finding), figures.number(finding.estimate.lower)
    return Cell(value if limit == DASH else f"{value} ({limit})", aligned=False)
