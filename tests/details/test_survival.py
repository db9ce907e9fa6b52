"""Curves and their comparison: figures from R 4.2's survival package, and SciPy on seeded data."""

import math
import re
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.duration.survfunc import survdiff

import epimagic as e
from epimagic.analyses.common.result import presentation_of
from tests.samples import answer, figures, flat, notes

# Weeks in remission from leukaemia (Freireich and others 1963).
REMISSION = (
    "6-MP: 6 6 6 6+ 7 9+ 10 10+ 11+ 13 16 17+ 19+ 20+ 22 23 25+ 32+ 32+ 34+ 35+\n"
    "control: 1 1 2 2 3 4 4 5 5 8 8 8 8 11 11 12 12 15 17 22 23"
)
NAMED = {"time": "days", "outcome": "died", "exposure": "arm"}


def followed(seed, arms=("drug", "placebo"), size=120):
    """With many ties, and for an odd seed with four in five censored."""
    dice = np.random.default_rng(seed)
    return pd.DataFrame(
        {
            "days": dice.integers(0, 25, size),
            "died": (dice.random(size) < (0.2 if seed % 2 else 0.7)).astype(int),
            "arm": dice.choice(arms, size),
            "site": dice.choice(["Ayr", "Ely", "Rye"], size),
        }
    )


def censored(rows):
    return stats.CensoredData.right_censored(rows.days, rows.died == 0)


def test_figures_from_r():
    result = e.survival(REMISSION)
    assert figures(result.survival(10, "6-MP")) == pytest.approx(
        (0.75294118, 0.50319951, 0.88936184)
    )
    assert figures(result.survival(10, "control")) == pytest.approx(
        (0.38095238, 0.18306655, 0.57778868)
    )
    assert figures(result.median("6-MP")) == (23, 13, math.inf)
    assert figures(result.median("control")) == (8, 4, 11)
    assert (result.test().statistic, result.test().p) == pytest.approx((16.792941, 4.1688091e-05))
    # Clayton and Hills (1993), worked in R.
    assert figures(result.hazard_ratio()) == pytest.approx((0.20737795, 0.088220120, 0.48748077))


@pytest.mark.filterwarnings("ignore:The confidence interval is undefined")
@pytest.mark.parametrize("seed", range(8))
def test_against_scipy(seed):
    rows = followed(seed)
    result = e.survival(rows, **NAMED)
    samples = {arm: censored(own) for arm, own in rows.groupby("arm")}
    for arm, sample in samples.items():
        curve = stats.ecdf(sample).sf
        limits = curve.confidence_interval(method="log-log")
        for time in (3, 7.5, 12, 20):
            if 0 < curve.evaluate(time) < 1:
                expected = [float(x.evaluate(time)) for x in (curve, limits.low, limits.high)]
                assert figures(result.survival(time, arm)) == pytest.approx(expected)
                assert figures(result.risk(time, arm))[1] == pytest.approx(1 - expected[2])
    assert result.test().p == pytest.approx(stats.logrank(*samples.values()).pvalue)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("arms", ["ab", "abcd"])
@pytest.mark.parametrize("by", [None, "site"])
def test_log_rank_in_strata_and_of_several_groups(seed, arms, by):
    rows = followed(seed, list(arms), size=200)
    statistic, p = survdiff(rows.days, rows.died, rows.arm, strata=rows[by] if by else None)
    test = e.survival(rows, **NAMED, by=by).test()
    assert (test.statistic, test.p, test.df) == pytest.approx((statistic, p, len(arms) - 1))


@pytest.mark.parametrize("by", [None, "site"])
@pytest.mark.parametrize("arms", ["ab", "abcd"])
def test_risk_sets_that_come_in_parts(monkeypatch, arms, by):
    rows = followed(2, list(arms), size=300)
    whole = e.survival(rows, **NAMED, by=by)
    ratio, working = figures(whole.hazard_ratio("b")), whole.to_markdown()
    monkeypatch.setattr("epimagic.stats.survival.ROWS_AT_ONCE", 7)
    result = e.survival(rows, **NAMED, by=by)
    statistic, _ = survdiff(rows.days, rows.died, rows.arm, strata=rows[by] if by else None)
    assert result.test().statistic == pytest.approx(statistic)
    assert figures(result.hazard_ratio("b")) == pytest.approx(ratio)
    assert result.to_markdown() == working


def test_memory_does_not_grow_as_times_by_groups(monkeypatch):
    monkeypatch.setattr("epimagic.stats.survival.ROWS_AT_ONCE", 1000)
    size = 60_000
    rows = pd.DataFrame({"days": np.arange(size) + 1.0, "died": 1, "arm": np.arange(size) % 12})
    str(e.survival(rows[:100], **NAMED))  # Imports are not to be counted.
    tracemalloc.start()
    try:
        str(e.survival(rows, **NAMED))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 3 * (size * 12 * 8)  # The numbers at risk, events and censored would fill this.


def test_with_no_censoring_risks_are_plain_shares():
    result = e.survival(f"A: {'1 ' * 11}{'9 ' * 9}\nB: {'1 ' * 5}{'9 ' * 15}")
    plain = e.twobytwo([[11, 9], [5, 15]]).risk_difference("wald")
    assert figures(result.risk_difference(5)) == pytest.approx(figures(plain))


def test_a_curve_that_is_flat_at_a_half_has_its_median_midway():
    assert e.survival("1 2 5 9").median().value == 3.5


def test_nothing_is_known_after_the_last_follow_up():
    result = e.survival(REMISSION, at=40)
    assert math.isnan(result.survival(40, "6-MP").value)
    assert result.survival(40, "control").value == 0
    assert "Nobody was followed for long enough" in notes(result)


def test_the_answer():
    said = answer(e.survival(REMISSION, design="trial"))
    assert said.startswith("The hazard for 6-MP was 0.21 times that for control")
    assert "risk by time 10 was 24.7% for 6-MP and 61.9% for control" in said
    assert "effect of the treatment" in said


def test_the_working_has_the_product_limit_table_and_the_risk_sets():
    shown = " ".join(str(e.survival(REMISSION)).split())
    assert "6 21 3 1 0.8571 0.8571 0.620 to 0.952" in shown  # As R's summary has it.
    assert "1 0 of 21 2 of 21 1.000 0.488" in shown
    assert "(9 − 19.25)²/6.257 = 16.79" in shown


def test_cautions():
    crossing = e.survival(f"A: {'1 ' * 15}{'30+ ' * 25}\nB: {'10 ' * 35}{'30+ ' * 5}")
    assert "The curves cross" in notes(crossing)
    said = notes(e.survival(REMISSION))
    assert "cross" not in said
    assert "fewer than 10 remain at risk in “control”" in said
    assert "1 − survival overstates the risk" in said


def test_proportional_hazards_seldom_earn_the_note_on_crossing():
    dice, arms = np.random.default_rng(0), np.repeat(["a", "b"], 100)
    studies = (
        {"days": dice.exponential(1, 200), "died": [1] * 200, "arm": arms} for _ in range(60)
    )
    assert sum("cross" in notes(e.survival(pd.DataFrame(x), **NAMED)) for x in studies) <= 3


@pytest.mark.parametrize("levels", [("dead", "alive"), ("relapse", "censored")])
def test_a_level_that_means_censored_is_never_the_event(levels):
    rows = followed(0)
    worded = rows.assign(died=np.where(rows.died, *levels))
    assert e.survival(worded, **NAMED).counts == e.survival(rows, **NAMED).counts


def test_no_events():
    result = e.survival("A: 3+ 5+\nB: 4+ 9+")
    assert answer(result).startswith("Nobody had the event")
    assert math.isnan(result.test().p)
    assert result.median("A").value == math.inf


def test_a_group_with_no_events_has_a_score_limit():
    ratio = e.survival("A: 9+ 9+ 9+\nB: 1 9+ 9+").hazard_ratio()
    # At the one risk set, Q = 0, R = 1/2 and V = 1/4; so h/4 = z²/4.
    assert figures(ratio) == pytest.approx((0, 0, 1.959964**2))


@pytest.mark.parametrize(
    "text",
    ["5", "0", "0+", "A: 4\nB: 1 2 3+", "A: 1 1\nB: 1", "A: 1+\nB: 5 6\nC: 2", "A: 0 0\nB: 0+ 3"],
)
@pytest.mark.parametrize("at", [None, [0, 2, 99]])
def test_tiny_groups_give_whole_reports(text, at):
    result = e.survival(text, at=at)
    assert not re.search(r"\b(nan|inf)\b", str(result) + result.to_html())
    for kind in ("survival", "risk"):
        assert "curve" in presentation_of(result).picture(kind).alt


def test_the_plot_has_the_numbers_at_risk():
    (panel,) = presentation_of(e.survival(REMISSION)).picture(None).rows[0]
    assert [time for time, _ in panel.ticks] == list(range(0, 36, 5))
    assert dict(panel.under[1])["control"] == ["21", "14", "8", "4", "2", "0", "0", "0"]
    assert sorted(x.kind for x in panel.series) == ["band", "band", "dashed", "line", "ticks"]


def test_a_negative_time_is_refused_with_its_row():
    rows = followed(0)
    rows.loc[4, "days"] = -3
    with pytest.raises(e.TableError, match=r"“-3”.* is negative"):
        e.survival(rows, **NAMED)


def test_codes_for_the_event_must_be_named_and_the_others_are_censored():
    rows = followed(0).assign(status=lambda x: np.where(x.died, 1, 2 + x.index % 2))
    with pytest.raises(e.TableError, match="event option"):
        e.survival(rows, **NAMED | {"outcome": "status"})
    named = e.survival(rows, **NAMED | {"outcome": "status"}, event=1)
    assert named.hazard_ratio() == e.survival(rows, **NAMED).hazard_ratio()


def test_a_column_named_censored_is_an_alert():
    result = e.survival(
        followed(0).rename(columns={"died": "censored"}), time="days", outcome="censored"
    )
    assert "coded both ways" in flat(result)


def test_time_from_dates_is_in_years():
    rows = followed(0).assign(start=pd.Timestamp("2020-01-01"))
    rows["stop"] = rows.start + pd.to_timedelta(rows.days, "D")
    dated = e.survival(rows, entry="start", exit="stop", outcome="died", exposure="arm")
    plain = e.survival(rows, **NAMED)
    assert dated.median("drug").value * 365.25 == pytest.approx(plain.median("drug").value)
    assert dated.survival(10 / 365.25, "drug") == plain.survival(10, "drug")
    assert "Median, years" in flat(dated)


def test_times_that_differ_only_by_rounding_are_tied():
    rows = {"a": [45.1, 50.2], "b": [50.1, 55.2], "died": [0, 1]}
    assert e.survival(rows, entry="a", exit="b", outcome="died").survival(5).value == 0.5


@pytest.mark.parametrize("text", ["5", "4 4 4", "1 " + "9 " * 30, "1 2 5 9", "2 3+ 5 7 9+"])
def test_a_medians_lower_limit_is_never_above_it(text):
    median = e.survival(text).median()
    assert median.lower <= median.value <= median.upper


def test_marks_of_censoring_are_on_every_curve_or_on_none():
    many = " ".join(f"{time}+" for time in range(1, 400))
    chart = presentation_of(e.survival(f"A: 5 {many}\nB: 3 4+ 9")).picture(None)
    assert "ticks" not in [x.kind for x in chart.rows[0][0].series]
    assert "tick" not in chart.title + chart.alt
    assert "a tick marks" in presentation_of(e.survival(REMISSION)).picture(None).title


@pytest.mark.parametrize("seed", range(5))
def test_a_swap_in_the_first_two_days_is_no_crossing(seed):
    dice = np.random.default_rng(seed)
    days = np.ceil(np.r_[dice.exponential(400, 300), dice.exponential(100, 300)]) + 2
    days[:12] = [1, 2] * 6  # The better arm loses 4% at once, at a hazard ratio of 4.
    result = e.survival(
        {"days": days, "died": [1] * 600, "arm": ["a"] * 300 + ["b"] * 300}, **NAMED
    )
    assert abs(result.risk_difference(2).value) == pytest.approx(0.04)
    assert "cross" not in notes(result)
