"""Teaching pictures of a 2×2 table."""

import math
from typing import Literal

import numpy as np

from ..._errors import TableError
from ...render.digits import brief, percent
from ...render.pictures import Chart, Guide, Icons, Panel, Range, Series
from ...stats import hypergeometric, impact, odds_ratio, risk_ratio
from ...stats.basics import Floats
from ..common import designs, phrases
from ..common.figures import Figures
from ..common.icons import icons_of
from ..common.measures import Finding, Scale
from .measures import RISK_RATIO
from .study import TwoByTwoStudy

_STUDIES, _SEED = 20_000, 1954


def icons(study: TwoByTwoStudy) -> Icons:
    risks, assumed = study.risks, ""
    if not study.has_risks:
        if (baseline := study.options.baseline_risk) is None:
            raise TableError(
                "Case-control data give no risks to draw. Give an assumed one with the "
                "baseline_risk option."
            )
        risks = [impact.risk_at(_finite_odds_ratio(study), baseline), baseline]
        assumed = f", assuming a baseline risk of {percent(baseline)}"
    groups, outcomes = (axis.spoken for axis in study.table.axes)
    return icons_of(groups, risks, f"People with “{outcomes[0]}”, in blue{assumed}")


def fisher(study: TwoByTwoStudy) -> Chart:
    (a, b), (c, d) = study.counts
    size, alternative = a + b + c + d, study.options.sides
    mean = (a + b) * (a + c) / size
    spread = math.sqrt(mean * (c + d) * (b + d) / size / max(1, size - 1))
    reach = max(4.5 * spread + 2, min(abs(a - mean) + 2, 12 * spread))
    low, high = (
        max(a - min(a, d), math.floor(mean - reach)),
        min(a + min(b, c), math.ceil(mean + reach)),
    )
    counts = np.arange(low, high + 1, 1 + (high - low) // 150)
    logs = np.array(
        [
            hypergeometric.log_probability(x, a + b - x, a + c - x, d - a + x)
            for x in counts.tolist()
        ]
    )
    observed = hypergeometric.log_probability(a, b, c, d)
    in_tail = {
        "two-sided": logs <= hypergeometric.no_likelier(observed),
        "greater": counts >= a,
        "less": counts <= a,
    }[alternative]
    p = phrases.p_is(hypergeometric.fisher(study.counts, alternative).p)
    series = [
        Series("bars", counts, np.exp(logs) * ~in_tail, "Other tables", -1),
        Series("bars", counts, np.exp(logs) * in_tail, f"The tails, which sum to {p}", 1),
    ]
    if in_tail.any() and logs[in_tail].max() < logs.max() - 4:  # The bars are too low to see.
        series.append(Series("points", counts[in_tail], np.exp(logs[in_tail]), "", 1))
    is_shown = low <= a <= high
    guides = [Guide("x", a, f"observed: {a:,}")] if is_shown else []
    far = counts[in_tail & ((counts - mean) * (a - mean) < 0)]
    if alternative == "two-sided" and len(far) and not in_tail.all():
        guides.append(Guide("x", int(far[np.abs(far - mean).argmin()]), "other tail"))
    groups, outcomes = (axis.spoken for axis in study.table.axes)
    label = f"“{outcomes[0]}” in “{groups[0]}”" + (
        "" if is_shown else f" (observed: {a:,}, off the scale)"
    )
    title = "Every table with these totals, if there were no association"
    panel = Panel(series, label, "Probability", guides=guides, x_scale="whole")
    return Chart(
        [[panel]],
        title,
        f"Bar chart. {title}. The observed count is {a:,}, {brief(mean)} is expected, and {p}.",
    )


def sampling(study: TwoByTwoStudy) -> Chart:
    if not all(map(all, study.counts)):
        raise TableError(
            "With a count of 0, every simulated study would repeat that 0. Choose the coverage "
            "plot instead."
        )
    generator, table = np.random.default_rng(_SEED), study.sampled
    a, c = (
        generator.binomial(sum(row), row[0] / sum(row), _STUDIES).astype(float) for row in table
    )
    b, d = sum(table[0]) - a, sum(table[1]) - c
    rows = [
        _sampling_panels(
            "Odds ratio", a * d, b * c, odds_ratio.value(table), odds_ratio.log_error(table)
        )
    ]
    if study.has_risks:
        name = designs.label(RISK_RATIO, study.design)
        rows.insert(
            0,
            _sampling_panels(
                name, a * (c + d), c * (a + b), risk_ratio.value(table), risk_ratio.log_error(table)
            ),
        )
    title = f"{_STUDIES:,} simulated repeats of this study: each ratio, raw and after logs"
    return Chart(
        rows,
        title,
        f"Histograms with normal curves. {title}. {'; '.join(row[0].title for row in rows)}.",
    )


def _sampling_panels(
    name: str, top: Floats, bottom: Floats, value: float, error: float
) -> list[Panel]:
    usable = (top > 0) & (bottom > 0)
    ratios = top[usable] / bottom[usable]
    spread, log = value * error, math.log(value)
    raw_ends = max(0, value - 3.5 * spread), value + 5.5 * spread
    log_ends = log - 3.5 * error, log + 3.5 * error
    return [
        _histogram(name, ratios, (value, spread), raw_ends),
        _histogram(f"ln({name.lower()})", np.log(ratios), (log, error), log_ends),
    ]


def _histogram(
    label: str, draws: Floats, normal: tuple[float, float], ends: Range, bins: int = 32
) -> Panel:
    """`normal` holds the centre and the spread of the curve that is drawn over the bars."""
    centre, spread = normal
    heights, edges = np.histogram(draws, bins, ends)
    x, width = np.linspace(*ends, 150), edges[1] - edges[0]
    curve = np.exp(-(((x - centre) / spread) ** 2) / 2) / (spread * math.sqrt(2 * math.pi))
    series = [
        Series(
            "bars", edges[:-1] + width / 2, heights / _STUDIES / width, "Simulated", -1, 0.9 * width
        ),
        Series("line", x, curve, "Normal approximation"),
    ]
    lost = 1 - heights.sum() / _STUDIES
    title = f"{label}: centre {brief(centre, 3)}"
    title += f"; {percent(lost)} off the scale" if lost >= 0.001 else ""

    def in_bins(wanted: int, limits: Range | None) -> Panel:
        return _histogram(label, draws, normal, limits or ends, wanted)

    return Panel(series, "", title=title, y_scale="hidden", in_bins=in_bins)


def p_curve(study: TwoByTwoStudy, figures: Figures) -> Chart:
    title = (
        f"The p-value of each hypothesised effect; those above {brief(1 - study.options.level)} "
        f"form the {phrases.level_text(study.options.level)} interval"
    )
    limits = "; ".join(f"{figures.label(f)} {figures.text(f)}" for f in study.comparisons)
    return Chart(
        [[_p_panel(study, finding, figures) for finding in study.comparisons]],
        title,
        f"Curves. {title}. {limits}.",
    )


def _p_panel(study: TwoByTwoStudy, finding: Finding, figures: Figures) -> Panel:
    """The limits at level 1 − p are where the curve has height p, so both always agree."""
    measure, alpha = finding.measure, 1 - study.options.level
    heights = np.unique(
        [*np.geomspace(min(alpha / 10, 0.002), 0.1, 14), *np.linspace(0.1, 0.999, 24), alpha]
    )
    limits = [
        measure.estimate(
            study.counts,
            study.options.changed(level=min(1 - p, 1 - 1e-16)),
            finding.estimate.method,
        )
        for p in heights.tolist()
    ]
    x = np.array([e.lower for e in limits] + [e.upper for e in limits[::-1]])
    ends = np.array([finding.estimate.lower, finding.estimate.upper])
    is_ratio = measure.scale is Scale.RATIO
    endless: tuple[Literal["x"], Range] | None = None
    if is_ratio:  # An unbounded side runs to the edge of the panel.
        finite = [1.0, *x[(x > 0) & np.isfinite(x)]]
        edges = min(finite) / 3, max(finite) * 3
        x, ends, endless = np.clip(x, *edges), np.clip(ends, *edges), ("x", edges)
    else:
        x, ends = x * figures.per, ends * figures.per
    series = [
        Series("line", x, np.r_[heights, heights[::-1]]),
        Series("line", ends, [alpha] * 2, "Interval", 1),
    ]
    return Panel(
        series,
        figures.label(finding),
        "p",
        f"{figures.interval(finding)}, {finding.estimate.method.replace('wald', 'Wald')}",
        [Guide("x", float(is_ratio), "no effect")],
        "log" if is_ratio else "linear",
        y_range=(0, 1),
        endless=endless,
    )


def or_vs_rr(study: TwoByTwoStudy) -> Chart:
    baseline = study.risks[1] if study.has_risks else study.options.baseline_risk
    return ratios_by_baseline(
        _finite_odds_ratio(study), baseline, "This table" if study.has_risks else "Assumed baseline"
    )


def ratios_by_baseline(ratio: float, baseline: float | None, mark: str) -> Chart:
    x = np.linspace(0, 1, 201)
    series = [
        Series("dashed", [0, 1], [ratio, ratio], "Odds ratio", 1),
        Series("line", x, ratio / (1 - x + ratio * x), "Risk ratio"),
    ]
    title = (
        f"An odds ratio of {phrases.times(ratio)} means a risk ratio nearer 1 as the baseline "
        "risk grows"
    )
    title = (
        title if ratio != 1 else "An odds ratio of 1 means a risk ratio of 1 at every baseline risk"
    )
    alt = f"Line chart. {title}."
    if baseline is not None:
        at = ratio / (1 - baseline + ratio * baseline)
        series.append(
            Series(
                "points", [baseline], [at], f"{mark}: {phrases.times(at)} at {percent(baseline)}", 2
            )
        )
        alt += f" {series[-1].label}."
    panel = Panel(
        series,
        "Baseline risk",
        "Ratio",
        guides=[Guide("y", 1)],
        x_scale="percent",
        y_range=(0, 1.1 * max(1, ratio)),
    )
    return Chart([[panel]], title, alt)


def _finite_odds_ratio(study: TwoByTwoStudy) -> float:
    if not 0 < (ratio := study.odds_ratio.estimate.value) < math.inf:
        raise TableError(
            "This plot needs an odds ratio above 0 and below infinity, and a count is 0. Choose "
            "another plot."
        )
    return ratio
