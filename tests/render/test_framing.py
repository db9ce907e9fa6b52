"""A user's own title, labels, limits and bins, and the flow diagram."""

import pickle
from datetime import UTC, date, datetime

import numpy as np
import pytest
from matplotlib.text import Text

import epimagic
from epimagic.analyses.common.result import presentation_of
from tests.samples import DRUGS, TABLED

TIMES = "Drug: 6 7 10+ 13 16 22+\nPlacebo: 1 2 4 5 8 12"
PEOPLE = {"age": [20.5, 25, 30, 30, 41, 47, 58, 60, 75.5], "kg": [60.5 + n for n in range(9)]}
ONSETS = {"onset": [date(2024, 3, day) for day in (1, 2, 2, 3, 4, 4, 4, 5, 7)]}


def texts(figure):
    figure._repr_mimebundle_()
    return [x.get_text() for x in figure.findobj(Text) if x.get_visible() and x.get_text()]


def panel_of(result, kind=None):
    return presentation_of(result).picture(kind).rows[0][0]


@pytest.mark.parametrize("name", [name for name in TABLED if name != "bias"])
def test_every_picture_shows_each_option_or_refuses_it(name):
    result = getattr(epimagic, name)(TABLED[name].example)
    for kind in set(presentation_of(result).plot_kinds) - {"coverage"}:
        assert result.plot(kind, title="Own $title$").caption == "Own $title$"
        for option in ("x_label", "y_label"):
            try:
                said = [x.get_text() for x in result.plot(kind, **{option: "Own"}).findobj(Text)]
            except epimagic.TableError as error:
                said = str(error).replace(f"In the {option} option", "Own")
            assert "Own" in said


def test_options_stay_with_a_result_and_its_pickle_and_plot_outranks_them():
    result = epimagic.survival(TIMES, plot="risk", y_limits=(0, 50), plot_title="Relapse")
    again = pickle.loads(pickle.dumps(result))
    assert again == result
    assert again.plot().axes[0].get_ylim() == (0, 0.5)
    assert again.plot(y_limits="10%,80%").axes[0].get_ylim() == (0.1, 0.8)
    assert (again.plot().caption, again.plot().axes[0].get_ylabel()[:4]) == ("Relapse", "Risk")
    assert again.plot("survival").caption.startswith("Kaplan-Meier")


def test_a_part_does_not_take_the_plot_of_the_whole():
    whole = epimagic.stratified(TABLED["stratified"].example, plot_title="By stratum")
    assert whole.crude.plot().caption.startswith("Estimates")


def test_the_numbers_at_risk_follow_the_limits():
    panel = panel_of(epimagic.survival(TIMES, x_limits="4,10"))
    assert [time for time, _ in panel.ticks] == [4, 5, 6, 7, 8, 9, 10]
    assert {name: "".join(row) for name, row in panel.under[1]} == {
        "Drug": "6665444",
        "Placebo": "4322211",
    }


def test_limits_on_dates_include_the_last_day_and_count_the_cases_beyond():
    limits = (date(2024, 3, 2), "2024-03-04")
    panel = panel_of(epimagic.epicurve(ONSETS, onset="onset", interval="1 day", x_limits=limits))
    assert panel.x_range == tuple(datetime(2024, 3, n, tzinfo=UTC).timestamp() for n in (2, 5))
    assert [label[:5] for _, label in panel.ticks] == ["2 Mar", "3 Mar", "4 Mar"]
    assert panel.notes == ("3 cases beyond the x axis",)


@pytest.mark.parametrize(("bins", "limits"), [(1, None), (7, None), (4, (20, 60)), (3, (30, 60))])
def test_bins_are_those_of_numpy(bins, limits):
    panel = panel_of(epimagic.describe(PEOPLE, columns="age", bins=bins, x_limits=limits))
    heights, edges = np.histogram(PEOPLE["age"], bins, limits)
    assert panel.series[0].y[1].tolist() == heights.tolist()
    assert panel.series[0].x == pytest.approx(edges)
    assert [int(note.split()[0]) for note in panel.notes] == [9 - heights.sum()] * bool(limits)


def test_bins_divide_the_simulated_studies():
    assert len(panel_of(epimagic.twobytwo(DRUGS, bins=12), "sampling").series[0].x) == 12


def test_a_forest_places_its_ratio_between_the_limits_on_a_log_scale():
    figure = epimagic.twobytwo([[20, 80], [10, 90]]).plot(x_limits=(0.5, 8), x_label="Drug better")
    at = {x.get_text(): x.get_position()[0] for x in figure.axes[0].texts}
    squares = [x.get_xdata()[0] for x in figure.axes[0].lines if x.get_marker() == "s"]
    assert pytest.approx((at["0.5"] + at["8"]) / 2) in squares  # The risk ratio is 2.
    assert "Drug better" in at


def test_an_endless_interval_reaches_a_wider_edge():
    rates = epimagic.rates(",Cases,Person-years\nA,0,100\nB,9,100\nC,5,100", y_limits="0.001,900")
    assert np.nanmin(panel_of(rates, "rates").series[0].y) == 0.001


@pytest.mark.parametrize(
    ("kind", "options", "message"),
    [
        ("forest", {"x_limits": "0,4"}, "log scale, which cannot reach 0"),
        ("forest", {"x_limits": "2,4"}, "include 1"),
        ("forest", {"x_limits": "4,0.5"}, "lower limit first"),
        ("forest", {"x_limits": "0,1,000"}, "no other comma"),
        ("forest", {"x_limits": (None, 4)}, "not a lower and an upper"),
        ("forest", {"x_limits": 4}, "not a lower and an upper"),
        ("forest", {"x_limits": "0.5,inf"}, "plain numbers"),
        ("forest", {"y_limits": "0,1"}, "only an x axis"),
        ("icons", {"x_limits": "0,1"}, "has no axes"),
        ("fisher", {"bins": 5}, "no histogram"),
        ("fisher", {"y_limits": "5,50"}, "hide all that is drawn"),
        ("repeats", {"y_limits": "0,50"}, "no scale"),
        ("sampling", {"x_limits": "0,5"}, "different things"),
        ("flow", {}, "does not come from rows"),
    ],
)
def test_what_cannot_be_drawn_is_refused(kind, options, message):
    with pytest.raises(epimagic.TableError, match=message):
        epimagic.twobytwo(DRUGS).plot(kind, **options)


def test_plots_use_declared_labels():
    rows = {
        "zx": [0, 0, 1, 1] * 4,
        "zy": [0, 1] * 8,
        "zage": [30.5] * 8 + [60.5] * 8,
        "zin": range(100, 116),
        "zout": range(900, 916),
        "zborn": range(16),
    }
    labels = {"zx": "Smoking", "zy": "Stroke", "zage": "Age", "zborn": "Birth"}
    data = epimagic.dataset(rows, label=labels, cut={"zage": [50]})
    named = {"exposure": "zx", "outcome": "zy"}
    years = "(zout - zin) / 365.25"
    for result, kind, label in [
        (epimagic.twobytwo(data, **named), "icons", "Smoking"),
        (epimagic.twobytwo(data, **named), "fisher", "Stroke"),
        (epimagic.stratified(data, **named, by="zage"), "forest", "Age under 50"),
        (epimagic.rates(data, **named, by="zage", time=years), "forest", "Age under 50"),
        (epimagic.crosstab(data, **named), "mosaic", "Stroke"),
        (epimagic.survival(data, **named, time=years), "risk", "Years"),
        (
            epimagic.survival(data, **named, entry="zin", exit="zout", origin="zborn"),
            "risk",
            "birth",
        ),
    ]:
        said = " ".join(texts(result.plot(kind)))
        assert label in said
        assert not any(name in said for name in rows)


def test_the_flow_diagram_has_every_count_and_the_whole_of_each_reason():
    reason = "WITHDREW CONSENT, or moved away from the study area before the $2$ examination " * 2
    rows = {"age": range(5000), "x": [0, 1, None, 1] * 1250, "y": [0, 1, 1, 0, 1] * 1000}
    data = epimagic.dataset(rows, where={"Child": "age >= 20", reason.strip(): "age < 4000"})
    figure = data.plot("flow")
    said = " ".join(texts(figure))
    assert "read (n = 5,000) Records remaining (n = 4,980) Records kept (n = 3,980)" in said
    assert f"Excluded (n = 20) Child Excluded (n = 1,000) {reason.strip()}" in said
    assert "Records kept: 3,980" in figure.get_label()
    box = figure.axes[0].patches[-1].get_window_extent()
    assert max(x.get_window_extent().x1 for x in figure.axes[0].texts) < box.x1
    result = epimagic.twobytwo(data, exposure="x", outcome="y", x_limits="0.5,2")
    assert "Records analysed (n = 2,985)" in " ".join(texts(result.plot("flow")))


def test_a_dataset_with_no_conditions_has_one_box():
    data = epimagic.dataset(PEOPLE)
    assert len(data.plot().axes[0].patches) == 1
    with pytest.raises(epimagic.TableError, match="flow"):
        data.plot("scatter")


def test_a_kind_that_a_result_lacks_is_refused_when_it_is_made():
    with pytest.raises(epimagic.TableError, match="mosaic"):
        epimagic.twobytwo(DRUGS, plot="mosaic")


def test_long_levels_are_whole_beside_their_numbers_at_risk():
    levels = ["Surgery and then six cycles of chemotherapy", "Watchful waiting"]
    rows = {"t": range(1, 9), "died": [1] * 8, "Treatment given at first": levels * 4}
    result = epimagic.survival(rows, time="t", outcome="died", exposure="Treatment given at first")
    under = " ".join(
        x.get_text() for x in result.plot().axes[0].texts if not x.get_text().isdigit()
    )
    assert all(level in under for level in levels)
    assert "…" not in under


def test_a_log_axis_has_ticks_at_its_limits_and_keeps_its_rug():
    dose = np.arange(200) / 10
    rows = {"dose": dose, "ill": (np.arange(200) * 7 % 30 < 5 + dose).astype(int)}
    model = epimagic.regress(rows, outcome="ill", exposure="dose", spline="dose")
    (axes,) = model.plot(y_limits=(0.5, 4)).axes
    assert list(axes.get_yticks()) == [0.5, 1, 2, 4]
    (rug,) = [line for line in axes.lines if line.get_marker() == "|"]
    heights = (rug.get_transform() - axes.transAxes).transform(rug.get_xydata())[:, 1]
    assert 0 < heights.min() <= heights.max() < 0.05


@pytest.mark.parametrize("options", [{}, {"method": "inverse-variance"}])
def test_a_forest_of_one_measure_names_it_on_the_axis(options):
    strata = [[[10, 20], [5, 25]], [[8, 12], [4, 16]]]
    result = epimagic.stratified(strata, measure="odds-ratio", **options)
    assert "Odds ratio" in texts(result.plot("forest"))
