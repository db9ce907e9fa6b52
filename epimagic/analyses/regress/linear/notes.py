"""What the residuals of a linear model say against it."""

import math
from collections.abc import Iterator

import numpy as np

from ...._errors import quoted
from ....data.declarations import as_typed
from ....data.notes import Note
from ....render.dates import value_text
from ....render.digits import brief
from ....stats.basics import chi_square
from ...common import phrases
from ...common.figures import Figures
from .study import LinearStudy

_FEWEST, _SKEWED, _UNEQUAL = 20, 1, 1.5


def remarks(study: LinearStudy, figures: Figures) -> Iterator[Note]:
    if study.spread.n >= _FEWEST:
        yield from _on_skew(study)
        yield from _on_spread(study)
    yield from _on_influence(study, figures)


def _on_skew(study: LinearStudy) -> Iterator[Note]:
    residuals, outcome = study.model.residuals, study.outcome
    variance = study.model.residual_squares / study.spread.n
    skew = float(outcome.sizes @ (residuals * residuals * residuals))
    skew /= study.spread.n * variance**1.5
    # By chance alone, its standard error is about the root of 6/n.
    if abs(skew) < max(_SKEWED, 2.6 * math.sqrt(6 / study.spread.n)):
        return
    said = (
        f"The residuals have a long tail to the {'right' if skew > 0 else 'left'} (skewness "
        f"{brief(skew, 2)}), so a few extreme values weigh heavily on the means."
    )
    if skew > 0 and outcome.values.min() > 0:
        name = outcome.axis.name
        typed = as_typed(name) if outcome.axis.is_column else name
        said += f' The log may fit better: --outcome "log({typed})".'
    yield Note(said)


def _on_spread(study: LinearStudy) -> Iterator[Note]:
    """Between the exposure's levels; for a number, between thirds of the fitted values."""
    if study.is_clustered:  # Sandwich errors need no equal spread.
        return
    model, term, sizes = study.model, study.exposure, study.outcome.sizes
    if term.levels:
        groups, names = term.values, list(map(quoted, term.phrases))
    else:
        thirds = np.quantile(model.predictors[:: 1 + len(sizes) // 20_000], (1 / 3, 2 / 3))
        groups = np.searchsorted(thirds, model.predictors)
        names = [f"the {x} fitted values" for x in ("lowest", "middle", "highest")]
    squares, people = model.residuals**2, np.bincount(groups, sizes)
    used = np.flatnonzero(people >= _FEWEST / 4)
    if len(used) < 2:
        return
    variances = np.bincount(groups, sizes * squares)[used] / people[used]
    # Koenker's test, which does not need normal residuals.
    usual = model.residual_squares / study.spread.n
    noise = float(sizes @ (squares - usual) ** 2) / study.spread.n
    test = chi_square(
        float(people[used] @ (variances - usual) ** 2) / (noise or math.nan), len(used) - 1
    )
    if test.p < 0.01 and variances.max() > _UNEQUAL**2 * variances.min():
        wide, narrow = (
            f"{brief(math.sqrt(variances[n]), 3)} for {names[used[n]]}"
            for n in (variances.argmax(), variances.argmin())
        )
        yield Note(
            f"The spread is unequal: the residuals' SD is {wide}, and {narrow}. The intervals "
            "take it to be equal. For robust ones, add --cluster with a column that names each "
            "person."
        )


def _on_influence(study: LinearStudy, figures: Figures) -> Iterator[Note]:
    """The person whose absence would move an estimate most, if that is by over its error."""
    model, fit = study.model, study.model.unclustered_fit
    pairs = zip(study.comparisons(model), study.ratios, strict=True)
    estimable = [(x.contrast, finding) for x, finding in pairs if fit.is_finite(x.contrast)]
    if not estimable or model.residual_df < 3:
        return
    inverse, matrix = fit.covariance / study.residual_sd**2, model.design.matrix
    weighted = inverse @ matrix
    # A person who alone settles a coefficient has no residual, and cannot be left out.
    slack = 1 - np.einsum("ij,ij->j", weighted, matrix)
    deleted = model.residuals / np.where(slack > 1e-8, slack, np.inf)
    moves = []
    for contrast, finding in estimable[:_FEWEST]:
        changes = (contrast @ weighted) * deleted
        row = int(np.abs(changes).argmax())
        moves.append((abs(changes[row]) / fit.error(contrast), row, changes[row], finding))
    size, row, change, finding = max(moves, key=lambda move: move[0])
    if size <= 1:
        return
    who = [f"{study.outcome.axis.levels[0]} = {value_text(study.outcome.values[row])}"]
    for term in model.rows.terms[:3]:
        value = term.values[row]
        who.append(
            term.phrases[value] if term.levels else f"{term.short_label} = {value_text(value)}"
        )
    yield Note(
        f"One row has great influence: that with {phrases.in_series(who)}. Without it, the "
        f"{phrases.mid_sentence(finding.name)} would be "
        f"{figures.size(finding.estimate.value - change)}, and not "
        f"{figures.size(finding.estimate.value)}. Check that it is right."
    )
