"""What the strata, taken together, warn of."""

import math
from collections.abc import Iterator, Sequence

from ..._errors import listed, quoted
from ...data.notes import Note
from ...stats import pooling, strata
from ...stats.basics import Fourfold
from ..common import adjusting
from ..common.figures import Figures
from ..common.measures import CORRECTED, Finding
from .study import StratifiedStudy


def on_paradox(study: StratifiedStudy) -> Iterator[Note]:
    """Simpson's paradox, where every stratum that holds both groups points against the crude."""
    crude = study.own_ratios[-2]
    compared = [table for table in study.counts if all(map(any, table))]
    direction = crude.estimate.value - 1
    if compared and all(direction * (a * d - b * c) < 0 for (a, b), (c, d) in compared):
        yield Note(
            f"Simpson's paradox: the crude {crude.label.lower()} points one way and every stratum "
            "the other. The groups are spread unevenly over the strata."
        )


def on_unlike_differences(study: StratifiedStudy, figures: Figures) -> Iterator[Note]:
    """A caution on the adjusted risk difference, where two strata's intervals do not meet."""
    each = study.columns.get("risk_difference", [])[:-2]
    each = [f for f in each if f.estimate.lower < f.estimate.upper]
    if study.is_of_odds or not each:
        return
    low, high = min(each, key=lambda f: f.estimate.upper), max(each, key=lambda f: f.estimate.lower)
    if low.estimate.upper < high.estimate.lower:
        yield Note(
            f"The {low.label.lower()} is {figures.value(low)} for {quoted(low.group)} and "
            f"{figures.value(high)} for {quoted(high.group)}. The adjusted one is an average "
            "over these people, and holds for neither."
        )


def on_method_of_each(study: StratifiedStudy, unit: str, word: str) -> Iterator[Note]:
    """A note where the method asked for reaches each table, but not the ratio over all."""
    (lead,), method = study.lead, study.options.method
    if method in ("exact", "score") and lead.estimate.method == "mantel-haenszel":
        mend = "--method exact" if study.is_of_odds else "--method stratified-score"
        yield Note(
            f"The {method} method is for each {unit}'s own interval. The {word} "
            f"{lead.label.lower()} is still Mantel-Haenszel's; for small counts, use {mend}."
        )


def on_change(study: StratifiedStudy) -> Iterator[Note]:
    """What it means that adjusting moves the lead measure."""
    pair = study.own_ratios[-2], study.lead[0]
    if not (study.has_risks and study.is_of_odds and adjusting.is_moved_outward(*pair)):
        yield from adjusting.on_confounding(*pair)
    else:
        yield Note(
            "Where the outcome is common, adjusting moves an odds ratio away from 1 even with no "
            "confounding. The risk ratio does not (--measure risk-ratio)."
        )


def on_correction(study: StratifiedStudy, labels: Sequence[str]) -> Iterator[Note]:
    """A note on the strata to which a pooled ratio, or Cochran's Q, added 0.5."""
    corrected = [
        x for x, t in zip(labels, study.counts, strict=True) if pooling.needs_correction(t)
    ]
    added = f"0.5 was added to every cell of {listed(corrected, 6)}, where a count is 0."
    if any(f.estimate.method.endswith(CORRECTED) for f in study.findings_shown):
        yield Note(
            f"To pool by inverse variance, {added} The Mantel-Haenszel and Peto methods need no "
            "such correction."
        )
    elif corrected and any(
        v.result.method == "q-risk-ratio" and v.result.df > 0 for v in study.verdicts
    ):
        yield Note(f"For Cochran's Q alone, {added}")


def on_narrow_hartung_knapp(study: StratifiedStudy, figures: Figures, units: str) -> Iterator[Note]:
    """A caution where allowing for differences has made the interval narrower."""
    shown = (f for f in study.findings_shown if f.measure is study.ratio)
    own = next((f for f in shown if f.estimate.method.startswith("hartung-knapp")), None)
    if own is None:
        return
    common = study.ratio.finding(study.counts, study.options, "inverse-variance")
    if _width(own) < _width(common) * (1 - 1e-9):
        yield Note(
            "The Hartung-Knapp interval is narrower than that for one common effect "
            f"({figures.interval(common)}), because the {units} happen to agree closely. It claims "
            "too much, so use --method reml."
        )


def _width(ratio: Finding) -> float:
    e = ratio.estimate
    return e.upper / e.lower if e.lower > 0 else math.inf


def on_strata(study: StratifiedStudy, labels: Sequence[str], units: str) -> Iterator[Note]:
    """Notes on strata that are too small, or that say nothing of the lead measure."""
    tables, (lead,) = study.counts, study.lead
    if strata.are_sparse(tables):
        yield Note(
            f"The {units} are very small. Mantel-Haenszel and exact ratios hold, but "
            "inverse-variance and logistic ones, and tests of equal ratios, do not."
        )

    def is_silent(table: Fourfold) -> bool:
        (a, b), (c, d) = table
        if study.is_of_odds or not lead.estimate.method.startswith(("mantel", "stratified")):
            return not strata.is_informative(table)
        return not (a + b and c + d and a + c)

    if silent := [name for name, table in zip(labels, tables, strict=True) if is_silent(table)]:
        have, carry = ("has", "carries") if len(silent) == 1 else ("have", "carry")
        yield Note(
            f"{len(silent):,} of {len(tables):,} {units} {have} an empty row or column, and "
            f"{carry} no information about the {lead.label.lower()}: {listed(silent, 6)}."
        )
    top, bottom, _ = strata.odds_ratio_parts(tables)
    if bool(top) != bool(bottom) and "odds_ratio" in (f.measure.name for f in study.findings_shown):
        yield Note(
            "Every informative stratum has a 0 on the same diagonal. This is called separation; "
            "logistic regression then has no finite estimate."
        )
