"""The Cox model. Unless a test says otherwise, its figures are from R's survival 3.5.3."""

import math

import numpy as np
import pandas as pd
import pytest
from statsmodels.duration.hazard_regression import PHReg

import epimagic as e
from epimagic.analyses.common.result import presentation_of
from epimagic.stats import cox, spans
from tests.models.cohort import COHORT, COX, LATE, SMOKING, refusal
from tests.samples import alerts, answer, figures, flat, notes


def close(*expected):
    return pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize("few_rows", [0, 1000], ids=["running sums", "tree"])
@pytest.mark.parametrize(
    ("options", "ratio", "drift"),
    [
        (COX, (3.379960317, 2.314141282, 4.936661314), 6.826779041),
        (LATE, (3.350907204, 2.314054649, 4.852339633), 1.768660229),
        (LATE | {"strata": "site"}, (3.182195104, 2.196492065, 4.6102446), 1.157160043),
    ],
    ids=["ties", "delayed entry", "strata"],
)
def test_against_coxph_and_cox_zph(options, ratio, drift, few_rows, monkeypatch):
    monkeypatch.setattr(cox, "_FEW_ROWS", few_rows)
    result = e.regress(COHORT, **SMOKING, **options)
    assert tuple(figures(result.hazard_ratio())) == close(*ratio)
    assert result.test("proportional-hazards").statistic == pytest.approx(drift, rel=1e-6)


def test_several_levels():
    result = e.regress(COHORT, **COX, exposure="dose", adjust_for="age")
    high = result.hazard_ratio(exposed="high")
    assert tuple(figures(high)) == close(0.910485984, 0.6338244118, 1.307909117)
    drift = result.test("proportional-hazards")
    assert (drift.statistic, drift.df) == close(2.458342879, 2)


def test_the_likelihood_ratio_and_the_adjusted_curves():
    result = e.regress(COHORT, **SMOKING, **COX)
    assert result.test().statistic == pytest.approx(40.28458963)
    curves = presentation_of(result).picture("survival").rows[0][0].series
    at_ten = [x.y[np.searchsorted(x.x, 10.5) - 1] for x in curves]
    assert tuple(at_ten) == close(0.6304508053, 0.2158389294)  # The means of survfit's curves.


@pytest.mark.parametrize("seed", range(12))
def test_against_statsmodels_with_ties_late_entry_and_bad_scales(seed):
    dice, size = np.random.default_rng(seed), 150
    rows = pd.DataFrame({"x": dice.integers(0, 2, size), "z": dice.normal(size=size)})
    rows["entry"] = dice.integers(0, 4, size) * (seed % 2)
    rows["exit"] = rows.entry + np.ceil(dice.exponential(4 * np.exp(-rows.x - rows.z / 2)))
    rows["died"], rows["site"] = dice.random(size) < 0.8, dice.integers(0, 1 + seed % 3, size)
    # statsmodels has people at risk at their entry itself.
    peer = PHReg(
        rows.exit, rows[["x", "z"]], rows.died, rows.entry + 0.5, rows.site, ties="efron"
    ).fit()
    rows["z"] = (rows.z + 1000) * 10.0 ** dice.integers(-9, 10)
    result = e.regress(rows, **LATE, exposure="x", adjust_for="z", strata="site")
    expected = np.exp([peer.params[0], *peer.conf_int()[0]])
    assert tuple(figures(result.hazard_ratio())) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("kind", [spans.RunningSums, spans.TreeSums])
def test_sums_over_spans_are_those_of_a_table(kind, seed):
    dice = np.random.default_rng(seed)
    sets = int(dice.integers(1, 40))
    first, end = np.sort(dice.integers(0, sets + 1, (2, 30)), axis=0)
    is_in = (first[:, None] <= np.arange(sets)) & (np.arange(sets) < end[:, None])
    of_rows, of_sets, sums = dice.random(30), dice.random(sets), kind(first, end, sets)
    assert sums.over_rows(of_rows) == pytest.approx(of_rows @ is_in)
    assert sums.over_sets(of_sets) == pytest.approx(is_in @ of_sets)


def test_splitting_a_row_in_two_changes_nothing():
    result = e.regress(in_two_spans(), **SMOKING, **LATE)
    assert result.hazard_ratio().value == pytest.approx(3.350907204)
    assert not alerts(result)


def test_ages_given_as_entries_need_an_origin():
    rows = COHORT.assign(entry=COHORT.entry + 40, exit=COHORT.exit + 40)
    assert "add --origin 0" in alerts(e.regress(rows, **SMOKING, **LATE | {"origin": None}))
    assert not alerts(e.regress(rows, **SMOKING, **LATE | {"origin": "entry"}))


def test_dates_are_counted_from_a_column_of_origins():
    born = pd.Timestamp("1950-01-01") + pd.to_timedelta(37 * COHORT.id, "D")
    dates = {x: born + pd.to_timedelta(100 * COHORT[x], "D") for x in ("entry", "exit")}
    result = e.regress(COHORT.assign(born=born, **dates), **SMOKING, **LATE | {"origin": "born"})
    assert result.hazard_ratio().value == pytest.approx(3.350907204)
    assert "Time zero is “born”" in flat(result)


def test_a_row_of_counts_is_so_many_people():
    rows = COHORT.assign(time=COHORT.exit - COHORT.entry)
    counted = rows.groupby(["time", "died", "smoker"]).size().reset_index(name="n")
    named = COX | {"time": "time", "exposure": "smoker"}
    expected = figures(e.regress(rows, **named).hazard_ratio())
    assert figures(e.regress(counted, **named, count="n").hazard_ratio()) == pytest.approx(expected)


def test_rows_with_no_time_at_risk_are_counted_out():
    rows = pd.concat([COHORT, COHORT[:3].assign(exit=COHORT.entry, id=[-1, -2, -3])])
    result = e.regress(rows, **SMOKING, **LATE)
    assert "3 of 243 rows have no time between entry and exit" in notes(result)
    assert result.hazard_ratio().value == pytest.approx(3.350907204)


def test_hazards_that_are_not_proportional_are_said_in_words():
    assert "the ratio rose with time (p = 0.0090)" in answer(e.regress(COHORT, **SMOKING, **COX))
    assert "no clear sign" in answer(e.regress(COHORT, **SMOKING, **LATE))


@pytest.mark.parametrize("options", [COX, LATE, LATE | {"strata": "site"}])
def test_separation_gives_no_runaway_figure(options):
    result = e.regress(COHORT.assign(died=COHORT.died * COHORT.smoker), **SMOKING, **options)
    ratio = result.hazard_ratio()
    assert (ratio.value, ratio.upper, ratio.method) == (math.inf, math.inf, "profile")
    assert "No one with “non-smoker” had “died”" in alerts(result)
    assert "nan" not in flat(result)


def test_a_term_that_the_strata_fix():
    result = e.regress(COHORT, **COX, exposure="smoker", adjust_for="site * 2", strata="site")
    assert "the strata allow for that already" in notes(result)
    assert "the same for all who were at risk" in refusal(**COX, exposure="site + 0", strata="site")


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (COX | {"origin": 0}, "needs entry and exit"),
        (COX | {"matched": "family"}, "strata option"),
        (LATE | {"model": None}, "Add --model cox"),
        (COX | {"split": "followup=5"}, "--interaction followup"),
        (LATE | {"entry": "entry - 2"}, "before the origin"),
        (COX | {"measure": "risk-ratio"}, "use survival"),
        ({"model": "cox", "outcome": "died"}, "time option"),
    ],
)
def test_refusals_name_the_way_on(options, said):
    assert said in refusal(**SMOKING, **options)


def in_two_spans(**columns):
    """Those who were followed for long have two rows."""
    long = COHORT[COHORT.exit - COHORT.entry > 1]
    halves = [long.assign(exit=long.entry + 1, died=0), long.assign(entry=long.entry + 1)]
    return pd.concat([COHORT.drop(long.index), *halves]).assign(**columns)


@pytest.mark.parametrize("cluster", [None, "id"])
def test_spans_that_are_dates_need_an_origin_too(cluster):
    rows = in_two_spans(born=pd.Timestamp("1950-01-01"))
    for name in ("entry", "exit"):
        rows[name] = rows.born + pd.to_timedelta(100 * rows[name], "D")
    result = e.regress(rows, **SMOKING, **LATE | {"origin": None}, cluster=cluster)
    assert "one after another" in alerts(result)
    mended = e.regress(rows, **SMOKING, **LATE | {"origin": "born"}, cluster=cluster)
    assert "several rows" not in notes(mended)


def test_rows_of_one_person_that_overlap_need_clusters():
    assert "--cluster" in alerts(e.regress(COHORT.assign(id=COHORT.family), **SMOKING, **LATE))


@pytest.mark.parametrize("exposure", ["began < exit", "began is not missing"])
def test_an_exposure_that_begins_during_follow_up(exposure):
    rows = COHORT.assign(
        began=(COHORT.entry + 1 + 9 * (COHORT.id % 2)).where(lambda x: x <= COHORT.exit)
    )
    if "<" in exposure:
        rows["began"] = rows.began.fillna(999)
    assert "immortal time" in alerts(e.regress(rows, **LATE, exposure=exposure))
    assert not alerts(e.regress(rows, **LATE, exposure="age > 55"))


def test_a_ratio_for_each_period():
    """R has survSplit(cut = 5), and then smoker:strata(period)."""
    result = e.regress(COHORT, **SMOKING, **COX, split="followup=5", interaction="followup")
    early, late = (result.within(level).value for level in ("up to 5", "after 5"))
    assert (early, late, result.test("interaction").statistic) == close(
        2.291815251, 5.66939706, 6.279205117
    )
    assert not any(words in flat(result) for words in ("collinear", "RERI", "—"))


def test_periods_leave_a_splines_knots_where_they_were():
    named = COX | {"exposure": "age", "spline": "age"}
    split = e.regress(COHORT, **named, split="followup=5", interaction="followup")
    knots = ", ".join(f"{x:.4g}" for x in np.quantile(COHORT.age, (0.35, 0.65)))
    assert f"{knots} and" in notes(split)
    assert "240 people" in flat(split)


def test_strata_that_say_nothing_are_counted():
    result = e.regress(COHORT, **COX, exposure="smoker", strata="age")
    assert "If the strata are a number's values, give it a --cut" in notes(result)


def test_curves_with_late_entry_start_once_enough_are_at_risk():
    first = COHORT[:1].assign(id=0, entry=1, exit=2, died=1)
    rows = pd.concat([first, COHORT.assign(entry=COHORT.entry + 40, exit=COHORT.exit + 40)])
    chart = presentation_of(e.regress(rows, **SMOKING, **LATE)).picture("survival")
    assert "still at risk at 40" in chart.title


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(12))
def test_a_number_that_orders_the_events_is_called_separation(seed):
    dice, size = np.random.default_rng(seed), 8 + 3 * seed
    rows = {"x": np.sort(dice.normal(60, 10, size)).round(2), "age": dice.integers(40, 80, size)}
    rows |= {"t": range(1, size + 1), "died": np.r_[1, dice.random(size - 1) < 0.4]}
    named = {"model": "cox", "time": "t", "outcome": "died", "exposure": "x"}
    try:
        result = e.regress(rows, **named, adjust_for="age" if seed % 2 else None, method="profile")
    except e.TableError as error:
        said = str(error)
    else:
        said = alerts(result)
        assert result.to_records()
    assert "called separation" in said


def test_a_measurement_with_blanks_is_no_moment_in_follow_up():
    rows = COHORT.assign(bmi=(20 + COHORT.id % 12).where(COHORT.id % 10 > 0), entry=0)
    assert not alerts(e.regress(rows.assign(exit=rows.exit * 100), **LATE, exposure="bmi > 25"))


@pytest.mark.parametrize(("name", "first"), [("agent_start", 0), ("week_in", 10)])
def test_entries_that_are_no_ages(name, first):
    rows = COHORT.assign(**{name: COHORT.entry + first + 0.5}, exit=COHORT.exit + first + 1)
    assert not alerts(e.regress(rows, **SMOKING, **LATE | {"entry": name, "origin": None}))


def test_cuts_outside_the_times_make_no_periods():
    named = SMOKING | COX | {"interaction": "followup"}
    assert e.regress(COHORT, **named, split="followup=0,5,999") == e.regress(
        COHORT, **named, split="followup=5"
    )
    assert "within that range" in refusal(**named, split="followup=999")
