"""The odds and log odds at each level of a crosstab."""

import math

import numpy as np
import pytest

import epimagic as e
from epimagic.analyses.common.result import presentation_of
from tests.samples import figures, flat, limits, notes

DRINK = ",None,Moderate,Heavy\nCases,34,80,18\nControls,156,334,37"
DOSES = "Dose,Ill,Well\nLow,0,20\nMedium,3,9\nHigh,7,0\nVery high,0,0"


@pytest.mark.parametrize(
    ("level", "odds", "log_limits"),
    [
        ("None", 34 / 156, (-1.894452109, -1.1525388558)),
        ("Moderate", 80 / 334, (-1.673080768, -1.1851479488)),
        ("Heavy", 18 / 37, (-1.283784639, -0.1573076704)),
    ],
)
def test_they_are_those_of_a_logistic_model(level, odds, log_limits):
    """R: confint.default(glm(cbind(cases, controls) ~ 0 + level, binomial))."""
    result, expected = e.crosstab(DRINK), (math.log(odds), *log_limits)
    assert figures(result.log_odds(level)) == pytest.approx(expected)
    assert figures(result.odds(level)) == pytest.approx(np.exp(expected))


def test_a_number_is_a_place_unless_it_could_be_another_levels_label():
    assert e.crosstab(DRINK).odds(2).value == 18 / 37
    coded = e.crosstab("Stage,Ill,Well\n1,2,8\n2,5,5\n3,9,3")
    assert coded.odds("1").value == 0.25
    with pytest.raises(e.TableError, match="give it as text"):
        coded.odds(1)


def test_the_exact_limits():
    """R: binom.test(18, 55)$conf.int, as odds."""
    expected = pytest.approx((0.2607289879, 0.8764227327))
    assert limits(e.crosstab(DRINK).odds("Heavy", "exact")) == expected
    assert limits(e.crosstab(DRINK, method="exact").odds("Heavy")) == expected


def test_a_level_with_no_events_has_wilsons_limits_and_says_so():
    """R: prop.test(0, 20, correct = FALSE)$conf.int, as odds."""
    result = e.crosstab(DOSES, measure="odds-ratio")
    assert figures(result.odds("Low")) == pytest.approx((0, 0, 0.192072941))
    assert limits(result.log_odds("Low")) == pytest.approx((-math.inf, math.log(0.192072941)))
    assert math.isnan(result.log_odds("Very high").value)
    assert "log odds for “Low”, “High”. The Wilson interval is shown" in notes(result)


def test_the_report_has_them_wherever_it_has_odds_ratios():
    result = e.crosstab(DRINK)
    assert "Heavy 0.49 0.28 to 0.85 −0.72 −1.28 to −0.16 Wald" in flat(result)
    assert "depend on how many of each were chosen" in flat(result)
    assert "odds = events/others = 34/156 = 0.2179" in str(result)
    assert "Log odds" not in flat(e.crosstab(DOSES))
    assert "Log odds" in flat(e.crosstab(DOSES, measure="odds-ratio"))


def test_they_close_the_records_of_every_method():
    records = e.crosstab(DRINK, method="all", adjust="holm").to_records()
    names = [row["name"] for row in records]
    assert names[names.index("odds") :] == ["odds"] * 9 + ["log_odds"] * 9


def test_a_refusal_says_how_to_get_them():
    arms = "Arm,None,Some,Marked\nPlacebo,29,7,7\nTreated,13,7,21"
    with pytest.raises(e.TableError, match="Name the event"):
        e.crosstab(arms).odds("Some")
    assert e.crosstab(arms, event="Treated").odds("Marked").value == 3
    with pytest.raises(e.TableError, match="outcome of two levels"):
        e.crosstab([[1, 2, 3], [4, 5, 6], [7, 8, 9]]).plot("odds")
    with pytest.raises(e.TableError, match="Moderate"):
        e.crosstab(DRINK).odds("Light")


@pytest.mark.parametrize(
    ("kind", "scale", "point"), [("odds", "log", 1 / 3), ("log-odds", "linear", -math.log(3))]
)
def test_an_estimate_off_the_scale_keeps_its_interval_in_the_plot(kind, scale, point):
    chart = presentation_of(e.crosstab(DOSES)).picture(kind)
    ((panel,),) = chart.rows
    intervals, points = panel.series
    assert (panel.y_scale, panel.categories) == (scale, ["Low", "Medium", "High"])
    assert (points.x, points.y) == ([1], [pytest.approx(point)])
    assert (intervals.y[0], intervals.y[-2]) == panel.y_range
    assert "off the scale" in chart.alt
