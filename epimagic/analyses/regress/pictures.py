"""The pictures of a model."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from ... import _progress as progress
from ..._errors import TableError, TooLargeError
from ...data.frames import Term
from ...render.digits import brief
from ...render.marks import round_reach
from ...render.pictures import Chart, Forest, Panel, Series, Tree
from ..common import designs, forests, paper_tables, phrases
from ..common.figures import Figures, journal_p
from . import answer, main_table, terms
from .kinds import CONDITIONAL, POISSON
from .model import Model
from .study import RegressStudy
from .tables import with_places_for

MOST_PLOTTED, _MOST_OF_SEVERAL, _BINS = 60, 120, 10


def crude_and_adjusted(study: RegressStudy, figures: Figures) -> Forest:
    trees = []
    for n, adjusted in enumerate(study.ratios):
        named = (
            [(study.crude_ratios[n], "crude"), (adjusted, "adjusted")] if study.covariates else []
        )
        for finding, kind in named or [(adjusted, "")]:
            # The kind comes first, since a long label is cut short.
            label = ": ".join(filter(None, (kind, finding.group or study.exposure.short_label)))
            trees.append(forests.tree(finding, label, figures, kind == "adjusted"))
    _check_size(len(trees))
    panel = forests.panel(trees, study.ratio.scale)
    return forests.forest([panel], f"{study.ratio.label}s", study.options.level)


def as_covariates_are_added(study: RegressStudy, figures: Figures) -> Forest:
    covariates = study.covariates
    _check_size(len(study.ratios) * (len(covariates) + 1))
    columns = [study.crude_ratios] if covariates else []
    for size in progress.tracked(range(1, len(covariates)), "Fitting"):
        model = study.models.adjusted_for(covariates[:size])
        columns.append([study.finding(study.ratio, x) for x in study.comparisons(model)])
    names = ["crude", *(f"+ {term.short_label}" for term in covariates)]
    trees = [
        forests.tree(f, ": ".join(filter(None, (name, f.group))), figures, name is names[-1])
        for own in zip(*columns, study.ratios, strict=True)
        for f, name in zip(own, names, strict=True)
    ]
    subject = f"{study.ratio.label}s, term by term,"
    return forests.forest([forests.panel(trees, study.ratio.scale)], subject, study.options.level)


def of_several(studies: Sequence[RegressStudy], figures: Figures, are_subgroups: bool) -> Forest:
    """The forest of a table of several models, with a line for each of its lines."""
    lines_of = main_table.lines_of_subgroups if are_subgroups else main_table.lines_of_exposures
    trees = [_tree_of(line, figures) for line in lines_of(studies)]
    _check_size(len(trees), _MOST_OF_SEVERAL)
    first = studies[0]
    is_adjusted = any(study.covariates for study in studies)
    outcome, name = first.table.axes[-1].spoken[0], first.ratio.label.lower()
    subject = f"{outcome}: {'adjusted ' if is_adjusted else ''}{name}s"
    if are_subgroups:
        subject += f" {answer.contrast_of(first)},"
    panel = replace(forests.panel(trees, first.ratio.scale), label=main_table.estimate_title(first))
    panel = replace(panel, limits=_round_limits(trees)) if panel.is_log else panel
    return forests.forest([panel], subject, first.options.level)


def _round_limits(trees: Sequence[Tree]) -> tuple[float, float]:
    """Such as 0.5 and 20, round the ratios. An axis centred on 1 may leave half its width bare."""
    points = [x for tree in trees for x in (tree.value, tree.lower, tree.upper) if 0 < x < math.inf]
    low, high = max(1e-3, min([0.6, *points])), min(1e3, max([1.6, *points]))
    return 1 / round_reach(1 / low), round_reach(high)


def _tree_of(line: main_table.Line, figures: Figures) -> Tree:
    study, text = line.study, ""
    depth: Literal["heading", "indented"] = "heading" if line.is_heading else "indented"
    if line.finding:
        tree = forests.tree(line.finding, line.label, with_places_for(study, figures))
        return tree._replace(depth=depth)
    if line.is_reference:
        text = paper_tables.REFERENCE.text
    elif study.modifier:
        p = journal_p(study.test("interaction"), study.options)
        text = f"{phrases.p_equals(p)} for interaction"
    return Tree(line.label, math.nan, math.nan, math.nan, text, depth=depth)


def _check_size(lines: int, most: int = MOST_PLOTTED) -> None:
    if lines > most:
        raise TooLargeError(f"The plot takes at most {most} lines. Use fewer terms.")


def fitted_and_observed(study: RegressStudy, figures: Figures) -> Chart:
    """Along the exposure if it is a number or a dose, and else along the first term that is."""
    if study.kind is CONDITIONAL:
        raise TableError("Matched sets give no fitted risks. Choose the forest or steps plot.")
    every = study.model.rows.terms
    term = next((x for x in every if not x.levels or x.is_ordered), every[0])
    are_rates = study.kind is POISSON
    per = figures.per if are_rates else 1
    places, observed, fitted = _in_groups(study.model, term.name)
    series = [
        Series("points", places, observed * per, "Observed", 1),
        Series("line", places, fitted * per, "Fitted"),
    ]
    if term.name == study.exposure.name and "trend" in study.tests_shown():
        as_line = _in_groups(study.models.as_line_and_levels[0], term.name)[2]
        series.append(Series("dashed", places, as_line * per, "Fitted as a line", 2))
    what = designs.risk_word(study.design) if study.has_risks else "Share who are cases"
    what = f"Rate{figures.suffix}" if are_rates else what
    title = f"Observed and fitted, by {term.label}"
    is_binned = not term.levels and len(np.unique(term.values)) > _BINS
    if is_binned:
        title += f", in {len(places)} groups"
    labels = [term.levels[int(x)] if term.levels else brief(x, 4) for x in places]
    pairs = zip(labels, observed, fitted, strict=True)
    alt = "; ".join(f"{x} {figures.share(a)} and {figures.share(b)}" for x, a, b in pairs)
    y_scale: Literal["linear", "percent"] = "linear" if are_rates else "percent"
    panel = Panel(series, term.label, what, y_scale=y_scale, categories=term.levels)
    return Chart([[panel]], title, f"Line chart. {title}. {alt}.")


def _in_groups(model: Model, name: str) -> list[np.ndarray]:
    """For each level or band of a term: its mean, and its observed and fitted risk or rate."""
    rows = model.rows
    term: Term = next(x for x in rows.terms if x.name == name)
    edges = np.unique(term.values)
    if not term.levels and len(edges) > _BINS:
        edges = np.unique(terms.find_quantiles(term, rows, tuple(np.arange(1, _BINS) / _BINS)))
    groups = np.searchsorted(edges, term.values)
    sizes = np.bincount(groups, rows.outcome.sizes)
    sums = (
        np.bincount(groups, x)
        for x in (term.values * rows.outcome.sizes, rows.outcome.events, model.fitted())
    )
    places, *shares = (own[sizes > 0] / sizes[sizes > 0] for own in sums)
    return [places.round() if term.levels else places, *shares]
