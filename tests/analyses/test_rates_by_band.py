"""The plot of rates in each group or band."""

import pytest

import epimagic as e
from epimagic.analyses.common.result import presentation_of

AGES = "Age,Deaths,Person-years\n35-44,32,52407\n45-54,104,43248\n55-64,206,28612"


def test_each_band_has_its_rate_and_limits_in_the_reports_unit():
    """R: poisson.test(32, 52407)$conf.int."""
    chart = presentation_of(e.rates(AGES, per=1000)).picture("rates")
    ((panel,),) = chart.rows
    intervals, points = panel.series
    assert (panel.y_scale, panel.y_label) == ("log", "Rate per 1,000 person-years")
    assert panel.categories == ["35-44", "45-54", "55-64"]
    assert points.y == pytest.approx([32 / 52.407, 104 / 43.248, 206 / 28.612])
    assert intervals.y[:2] == pytest.approx([0.4176536782, 0.8619927124])
    assert "35-44 0.61 (0.42 to 0.86)" in chart.alt


def test_in_strata_two_groups_stand_side_by_side_where_they_have_person_time():
    strata = [[[32, 52407], [0, 18790]], [[104, 43248], [12, 10673]], [[5, 900], [0, 0]]]
    chart = presentation_of(e.rates(strata)).picture("rates")
    _, exposed, intervals, unexposed = chart.rows[0][0].series
    assert (exposed.label, unexposed.label) == ("Exposed", "Unexposed")
    assert exposed.x == pytest.approx([-0.1, 0.9, 1.9])
    assert unexposed.x == pytest.approx([1.1])
    assert intervals.x[::3] == pytest.approx([0.1, 1.1])
    assert "off the scale" in chart.title


@pytest.mark.parametrize("method", [None, "wald", "all"])
@pytest.mark.parametrize("table", [[[7, 500]], [[0, 500]], [[0, 5], [0, 9], [0, 2]]], ids=str)
def test_one_group_or_no_events_still_draws(table, method):
    bundle, _ = e.rates(table, method=method).plot("rates")._repr_mimebundle_()
    assert "nan" not in bundle["text/plain"]


def test_many_bands_have_fewer_labels_and_too_many_are_refused():
    chart = presentation_of(e.rates([[n, 1000] for n in range(60)])).picture("rates")
    assert chart.rows[0][0].categories[:4] == ["Group 1", "", "", "Group 4"]
    with pytest.raises(e.TableError, match="wider bands"):
        e.rates([[[3, 1000], [5, 1000]]] * 201).plot("rates")
