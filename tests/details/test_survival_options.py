"""The options of survival on made-up rows, with figures from R's survival package, 3.5-3."""

import math
import pickle
import re

import numpy as np
import pandas as pd
import polars as pl
import pytest

import epimagic as e
from epimagic.analyses.common.result import presentation_of
from epimagic.analyses.survival.study import curve_of
from epimagic.data.outcomes import TimeToEvent
from epimagic.stats.survival_curves import Incidence
from tests.samples import alerts, answer, figures, flat, notes

_N = np.arange(90)
# Many entries, exits and kinds of event are tied.
ROWS = pd.DataFrame(
    {
        "start": _N * 7 % 11,
        "days": 1 + _N * 5 % 13,
        "status": (_N * _N + _N // 4) % 3,
        "arm": np.where(_N % 2, "b", "a"),
        "site": np.where(_N % 5 < 2, "Ayr", "Ely"),
    }
).assign(stop=lambda rows: rows.start + rows.days)
ONE_GROUP = {"time": "days", "outcome": "status", "event": 1}
ARMS = {"exposure": "arm", "reference": "b"}
TIMED = ONE_GROUP | ARMS
LATE_ONE = {"entry": "start", "exit": "stop", "origin": 0, "outcome": "status", "event": 1}
LATE = LATE_ONE | ARMS


def spans(*rows):
    return pd.DataFrame(rows, columns=["start", "stop", "status"])


def same_figures(first, second):
    pd.testing.assert_frame_equal(*(pd.DataFrame(x.to_records()) for x in (first, second)))


def check_whole(result):
    """It shows in every format and every plot, and comes back from a pickle."""
    shown = presentation_of(result)
    texts = [str(result), result.to_markdown(), result.to_html(), result.to_latex()]
    texts += [shown.picture(kind).alt for kind in shown.plot_kinds]
    assert not re.search(r"\b(nan|inf)\b", " ".join(texts))
    again = pickle.loads(pickle.dumps(result))
    assert again == result
    assert answer(again) == answer(result)


def test_late_entry_gives_the_curves_of_r():
    result = e.survival(ROWS, **LATE, at=[8, 12])  # survfit(Surv(start, stop, status == 1) ~ arm)
    assert figures(result.survival(8, "a")) == pytest.approx((0.82796443, 0.60426341, 0.93169507))
    assert figures(result.survival(12, "b")) == pytest.approx((0.82426459, 0.58707289, 0.93227406))
    assert figures(result.median("a")) == (17, 11, math.inf)
    assert "time 8 a 23 82.8%" in flat(result)
    assert "90 rows" in flat(result)
    assert "Time zero is 0 on the scale of the entries and exits" in flat(result)
    check_whole(result)


@pytest.mark.parametrize("at_once", [7, 1000])
@pytest.mark.parametrize(
    ("by", "statistic", "ratio"), [(None, 2.23645697, 1.88771982), ("site", 2.38630018, 1.90791811)]
)
def test_late_entry_in_the_comparison(monkeypatch, at_once, by, statistic, ratio):
    """R's mantelhaen.test, and Q/R, over a table for each risk set."""
    monkeypatch.setattr("epimagic.stats.survival.ROWS_AT_ONCE", at_once)
    result = e.survival(ROWS, **LATE, by=by)
    assert result.test().statistic == pytest.approx(statistic)
    assert result.hazard_ratio().value == pytest.approx(ratio)


def test_the_numbers_at_risk_are_of_those_who_have_entered():
    (panel,) = presentation_of(e.survival(ROWS, **LATE_ONE)).picture(None).rows[0]
    ((_, shown),) = panel.under[1]
    at_risk = [((ROWS.start < time) & (ROWS.stop >= time)).sum() for time, _ in panel.ticks[1:]]
    assert list(map(int, shown)) == [(ROWS.start == 0).sum(), *at_risk]
    assert "ticks" not in [x.kind for x in panel.series]


def test_cutting_a_persons_time_into_rows_changes_nothing():
    middle = ROWS.days / 2
    cut = pd.concat(
        [ROWS.assign(start=0, stop=middle, status=0), ROWS.assign(start=middle, stop=ROWS.days)]
    )
    same_figures(e.survival(cut, **LATE, by="site"), e.survival(ROWS, **TIMED, by="site"))


@pytest.mark.parametrize("frame", [pd.DataFrame, lambda x: pl.LazyFrame(x.to_dict("list"))])
def test_late_entry_with_counts_and_rows_that_have_no_time(frame):
    counted = ROWS.assign(n=1 + _N % 3)
    idle = counted[:4].assign(stop=lambda rows: rows.start, n=5)
    result = e.survival(frame(pd.concat([counted, idle])), **LATE, count="n")
    same_figures(result, e.survival(ROWS.loc[ROWS.index.repeat(counted.n)], **LATE))
    assert "4 of 94 rows have no time between entry and exit" in notes(result)


def test_an_origin_that_is_a_date():
    born = pd.Timestamp("1950-01-01") + pd.to_timedelta(_N * 40, "D")
    dates = {x: born + pd.to_timedelta(ROWS[x], "D") for x in ("start", "stop")}
    result = e.survival(ROWS.assign(born=born, **dates), **LATE | {"origin": "born"})
    assert result.test().statistic == pytest.approx(2.23645697)
    assert "Time zero is “born”" in flat(result)


def test_a_curve_is_unknown_before_its_first_entry():
    older = ROWS.assign(start=ROWS.start + 62, stop=ROWS.stop + 62)
    result = e.survival(older, **LATE_ONE)
    assert math.isnan(result.risk(60).value)
    assert "The first entry is at time 62" in notes(result)
    assert "risk by time 80" in answer(result)
    assert answer(e.survival(older, **LATE_ONE, at=60)).startswith("Nobody had entered by time 60")


def test_a_gap_is_an_alert_and_its_advice_works():
    rows = spans((0, 2, 1), (0, 3, 0), (5, 8, 1), (5, 9, 0), (9, 10, 0))
    result = e.survival(rows, **LATE_ONE, at=8)
    alert, mend = (note.text for note in result.notes if note.alert)
    assert alert.startswith("Nobody was at risk from time 3 to time 5. ")
    assert '--entry "max(ENTRY, 5)" --where "EXIT > 5"' in mend
    assert result.survival(8).value == 0.25
    later = e.survival(rows, **LATE_ONE | {"entry": "max(start, 5)"}, where="stop > 5", at=8)
    assert later.survival(8).value == 0.5
    assert not any(note.alert for note in later.notes)


def test_a_tiny_early_risk_set():
    later = [(2, 3 + n, n % 2) for n in range(20)]
    assert "only 2 at risk" in notes(e.survival(spans((0, 1, 1), (0, 5, 0), *later), **LATE_ONE))
    wiped_out = e.survival(spans((0, 2, 1), *later), **LATE_ONE)
    assert any(x.alert and "cannot move" in x.text for x in wiped_out.notes)
    check_whole(wiped_out)
    assert "more entered later" not in notes(e.survival(spans(*later), **LATE_ONE))


def test_a_gap_in_the_tail_is_no_alert_and_earns_no_advice():
    result = e.survival(spans(*[(1, 3 + n, 1) for n in range(20)], (40, 41, 0)), **LATE_ONE)
    assert "Nobody was at risk from time 22 to time 40" in notes(result)
    assert "start the curves" not in notes(result)
    assert not any(note.alert for note in result.notes)


def test_a_head_start_is_no_crossing():
    dice, start = np.random.default_rng(0), np.repeat([0, 10], 300)
    stop = start + dice.exponential(np.repeat([20, 5], 300))
    rows = {"start": start, "stop": stop, "status": [1] * 600, "arm": ["a"] * 300 + ["b"] * 300}
    said = notes(e.survival(pd.DataFrame(rows), **LATE))
    assert "cross" not in said
    assert "cover different spans" in said


def test_where_an_origin_cannot_apply():
    with pytest.raises(e.TableError, match="origin option, as given, is for rows"):
        e.survival("2 3+ 5", origin=0)
    with pytest.raises(e.TableError, match="needs entry and exit"):
        e.survival(ROWS, **TIMED, origin=0)
    with pytest.raises(e.TableError, match="Leave out the origin"):
        e.practice(e.survival(ROWS[:20], **LATE))
    with pytest.raises(e.TableError, match="Nobody is in"):
        e.survival(spans((1, 1, 1), (2, 2, 0)), **LATE_ONE)


@pytest.mark.parametrize(
    ("arm", "time", "free", "risk", "error"),
    [
        ("a", 4, 0.810681557, 0.1171524466, 0.0493928937),
        ("b", 10, 0.357360104, 0.1858110206, 0.0642793414),
    ],
)
def test_the_cumulative_incidence_of_r(arm, time, free, risk, error):
    result = e.survival(ROWS, **TIMED, competing=2)  # survfit(Surv(days, factor(status)) ~ arm)
    power = math.exp(1.959964 * error / ((1 - risk) * -math.log(1 - risk)))
    limits = 1 - (1 - risk) ** (1 / power), 1 - (1 - risk) ** power
    assert figures(result.risk(time, arm)) == pytest.approx((risk, *limits))
    assert result.survival(time, arm).value == pytest.approx(free)


def test_the_difference_of_cumulative_incidences():
    gap, margin = 0.2978655034 - 0.1858110206, 1.959964 * math.hypot(0.0771195053, 0.0642793414)
    found = e.survival(ROWS, **TIMED, competing=2).risk_difference(10)
    assert figures(found) == pytest.approx((gap, gap - margin, gap + margin))


def test_competing_events_with_late_entry_strata_and_counts():
    result = e.survival(ROWS, **LATE, competing=2, by="site")
    assert [result.risk(12, x).value for x in "ab"] == pytest.approx([0.23958346, 0.13691185])  # R
    assert result.test().statistic == pytest.approx(2.38630018)
    assert result.hazard_ratio().value == pytest.approx(1.90791811)
    check_whole(result)
    counted = ROWS.assign(n=_N % 3)
    same_figures(
        e.survival(counted, **LATE, competing=2, count="n"),
        e.survival(ROWS.loc[ROWS.index.repeat(counted.n)], **LATE, competing=2),
    )


def test_if_nothing_competes_the_risk_is_one_less_survival():
    rows = pd.concat([ROWS[ROWS.status < 2], ROWS[:1].assign(days=99, status=2)])
    plain, competing = (e.survival(rows, **ONE_GROUP, competing=x) for x in (None, 2))
    assert figures(competing.risk(9)) == pytest.approx(figures(plain.risk(9)))


def test_once_all_have_had_an_event_the_risk_is_their_share():
    result = e.survival({"days": [1, 2, 2, 3], "status": [1, 2, 1, 2]}, **ONE_GROUP, competing=2)
    assert result.risk(50).value == pytest.approx(0.5)
    assert result.counts == ((2, 0, 2),)
    check_whole(result)


@pytest.mark.parametrize("latest_entry", [0, 0.6])
def test_the_interval_of_a_cumulative_incidence_covers(latest_entry):
    dice, runs, covered = np.random.default_rng(1), 1000, 0
    truth = 0.4 * (1 - math.exp(-1))  # At time 1, with hazards of 0.4 and 0.6.
    for _ in range(runs):
        entries = np.maximum(0, dice.uniform(-latest_entry, latest_entry, 150))
        ends, losses = dice.exponential(1, 150), entries + dice.uniform(0, 3, 150)
        has_ended, is_cause = ends <= losses, dice.random(150) < 0.4
        times = np.minimum(ends, losses)
        rows = TimeToEvent(
            times,
            1.0 * (has_ended & is_cause),
            1.0 * ~(has_ended & is_cause),
            entries=entries,
            competing=1.0 * (has_ended & ~is_cause),
        ).with_rows(times > entries)
        curve = Incidence(curve_of(rows), curve_of(rows.with_either_event()))
        _, lower, upper = curve.at(1, 0.95)
        covered += lower <= 1 - truth <= upper
    assert 0.93 <= covered / runs <= 0.97


@pytest.mark.parametrize("exposure", ["arm", "start % 3"])
def test_a_report_of_competing_events_says_what_each_figure_is(exposure):
    result = e.survival(
        ROWS.assign(group=ROWS.eval(exposure)), **ONE_GROUP, exposure="group", competing=2
    )
    said, chart = flat(result), presentation_of(result).picture(None)
    assert "cause-specific hazard" in answer(result)
    assert "Cause-specific hazard ratio" in said
    assert "Cause-specific log-rank" in said
    assert "“2” counted as a competing event" in result._repr_html_()
    assert not re.search("1 − (survival|S)|Kaplan", said + chart.alt + chart.rows[0][0].y_label)
    assert "--competing" in notes(e.survival(ROWS, **TIMED))


def test_the_event_is_found_among_the_levels_that_do_not_compete():
    words = np.array(["censored", "relapse", "death", "transplant"])
    rows = ROWS.assign(status=words[ROWS.status + ((ROWS.status == 2) & (_N < 40))])
    result = e.survival(rows, time="days", outcome="status", competing=["death", "transplant"])
    assert result.risk(9) == e.survival(ROWS, **ONE_GROUP, competing=2).risk(9)
    assert result.labels[1] == ("relapse", "Censored", "death or transplant")


def test_where_competing_cannot_apply():
    with pytest.raises(e.TableError, match="competing option, as given, is for rows"):
        e.survival("2 3+ 5", competing=2)
    with pytest.raises(e.TableError, match="cannot be both"):
        e.survival(ROWS, **TIMED, competing=1)
    with pytest.raises(e.TableError, match="No level is labelled “7”"):
        e.survival(ROWS, **TIMED, competing=7)
    with pytest.raises(e.TableError, match="Every row has the competing"):
        e.survival(ROWS, **TIMED, competing=[0, 1, 2])
    with pytest.raises(e.TableError, match="Practice is on"):
        e.practice(e.survival(ROWS[:20], **TIMED, competing=2))


def test_median_follow_up_as_in_r():
    either = e.survival(ROWS, **TIMED | {"event": [1, 2]})
    for result in (either, e.survival(ROWS, **TIMED, competing=2)):
        # survfit(Surv(days, status == 0) ~ 1), and ~ arm
        assert figures(result.median_follow_up()) == (12, 10, 13)
        assert figures(result.median_follow_up("a")) == (10, 8, 13)
        assert "median follow-up 12 days" in flat(result)


def test_median_follow_up_where_it_is_unknown():
    assert e.survival("1 2 3").median_follow_up().value == math.inf
    assert "median follow-up" not in flat(e.survival("1+ 2 3 4"))
    late = e.survival(ROWS, **LATE)
    assert "median follow-up" not in flat(late)
    with pytest.raises(e.TableError, match="leave out the origin"):
        late.median_follow_up()


def test_median_follow_up_of_a_life_table():
    table = "Years,At risk,Deaths,Withdrawn\n0-1,100,0,20\n1-2,80,0,48"
    assert e.survival(table).median_follow_up().value == pytest.approx(1 + 30 / 48)


@pytest.mark.parametrize(
    ("column", "at", "times"),
    [
        ("days", "1 week", [7]),
        ("months", "0.5, 1 Years", [6, 12]),
        ("years", ["18 months", "5y"], [1.5, 5]),
        ("weeks", "14d,1 mo", [2, 365.25 / 12 / 7]),
    ],
)
def test_times_with_units(column, at, times):
    rows, options = ROWS.rename(columns={"days": column}), TIMED | {"time": column, "competing": 2}
    result = e.survival(rows, **options, at=at)
    same_figures(result, e.survival(rows, **options, at=times))
    assert f"In the data's {column}" in notes(result)
    check_whole(result)


def test_a_method_takes_a_time_with_a_unit():
    result = e.survival(ROWS, **ONE_GROUP)
    assert result.risk("1 week") == result.risk(7)


def test_an_unknown_unit_is_refused_and_the_advice_works():
    rows, options = ROWS.rename(columns={"days": "time"}), ONE_GROUP | {"time": "time"}
    for data, given in ((rows, options), ("2 3+ 5", {}), (ROWS, LATE)):
        with pytest.raises(e.TableError, match=r"plain number.*label time: Days"):
            e.survival(data, **given, at="1 week")
    labelled = e.dataset(rows, label={"time": "Days"})
    assert "“1 week” is 7" in notes(e.survival(labelled, **options, at="1 week"))


@pytest.mark.parametrize("at", ["1 year, 5", "-1 years", "5 fortnights", "5 m", "years"])
def test_times_that_cannot_be_read(at):
    with pytest.raises(e.TableError, match="In the at option"):
        e.survival(ROWS, **ONE_GROUP, at=at)


def test_a_life_table_from_times_is_the_one_that_would_be_typed():
    # Nobody leaves in the second interval, and the times of 4 and 6 fall in the later one.
    made = e.survival("0 1 1+ 4 5+ 5 6 7+ 9+", intervals="0,2,4,6,8", at=[3, 8])
    typed = "Time,At risk,Deaths,Withdrawn\n0-2,9,2,1\n2-4,6,0,0\n4-6,6,2,1\n6-8,3,1,1"
    same_figures(made, e.survival(typed, at=[3, 8]))
    assert made.survival(8).value == pytest.approx((1 - 2 / 8.5) * (1 - 2 / 5.5) * (1 - 1 / 2.5))
    assert "4 to 6 6 2 1 5.5" in flat(made)


def test_a_life_table_of_groups_in_strata_with_counts_and_a_unit():
    counted, options = ROWS.assign(n=_N % 3), TIMED | {"by": "site"}
    result = e.survival(counted, **options, count="n", intervals="1 week")
    same_figures(
        result, e.survival(ROWS.loc[ROWS.index.repeat(counted.n)], **options, intervals=[7, 14])
    )
    exact = e.survival(counted, **options, count="n")
    assert (result.hazard_ratio(), result.test().p) == (exact.hazard_ratio(), exact.test().p)
    assert "risk by 7 days" in answer(result)
    check_whole(result)


def test_a_width_that_floats_cannot_hold():
    result = e.survival("0.3 0.7+", intervals=0.1)
    assert (result.survival(0.3).value, result.survival(0.4).value) == (1, 0.5)


@pytest.mark.parametrize(
    ("data", "options", "said"),
    [
        (ROWS, LATE | {"intervals": 2}, "with the origin option"),
        (ROWS, TIMED | {"intervals": 2, "competing": 2}, "with the competing option"),
        (ROWS, TIMED | {"intervals": 0}, "wider intervals"),
        (ROWS, TIMED | {"intervals": 0.001}, "wider intervals"),
        ("Years,At risk,Deaths,Lost\n0-1,9,2,1\n1-2,6,0,0", {"intervals": 2}, "already"),
    ],
)
def test_where_intervals_cannot_apply(data, options, said):
    with pytest.raises(e.TableError, match=said):
        e.survival(data, **options)


def heights_at(time, result, kind):
    (panel,) = presentation_of(result).picture(kind).rows[0]
    return [line.y[line.x <= time][-1] for line in panel.series]


@pytest.mark.parametrize("competing", [None, 2])
def test_the_plots_of_hazards(competing):
    result = e.survival(ROWS, **TIMED, competing=competing)
    expected = [0.379714862, 0.282236228]  # The cumhaz of survfit(Surv(days, status == 1) ~ arm)
    assert heights_at(10, result, "cumulative-hazard") == pytest.approx(expected)
    late = e.survival(ROWS, **LATE, competing=competing)
    expected = np.log(-np.log([0.703132867, 0.824264594]))
    assert heights_at(12, late, "log-log") == pytest.approx(expected)
    for kind in ("cumulative-hazard", "log-log"):
        assert ("Cause-specific" in presentation_of(result).picture(kind).alt) == bool(competing)


@pytest.mark.parametrize(
    "text",
    [
        "5",
        "0+",
        "0 0 3",
        "A: 4\nB: 1 2 3+",
        "A: 1+\nB: 5 6",
        "Years,At risk,Deaths,Lost\n0-1,9,2,1\n1-2,6,6,0",
    ],
)
def test_tiny_groups_have_every_plot_that_is_offered(text):
    check_whole(e.survival(text))


def test_a_log_log_plot_needs_a_curve():
    with pytest.raises(e.TableError, match="Plot the survival"):
        e.survival("1+ 2+").plot("log-log")


TEN = {"t": range(1, 11), "died": [1] * 10}


def test_a_life_table_tells_of_the_events_after_its_end():
    named = {"time": "t", "outcome": "died", "intervals": "2,5"}
    assert "leaves out the 6 events from then on" in notes(e.survival(TEN, **named))
    with pytest.raises(e.TableError, match="The life table ends at time 5, before time 7"):
        e.survival(TEN, **named, at=7)


def test_entries_and_exits_can_say_their_unit():
    rows = e.dataset(TEN | {"since": [0] * 10}, label={"since": "Months", "t": "Age in months"})
    result = e.survival(rows, entry="since", exit="t", origin=0, outcome="died")
    assert result.risk("0.5 years").value == pytest.approx(0.6)


def test_a_competing_event_in_its_own_column_gets_a_mend_that_works():
    rows = {"t": [1, 2, 3, 4], "ill": [0, 1, 0, 1], "dead": [1, 1, 0, 0]}
    with pytest.raises(e.TableError) as refusal:
        e.survival(rows, time="t", outcome="ill", competing="dead")
    outcome = str(refusal.value).split('"')[1]
    result = e.survival(rows, time="t", outcome=outcome, event=1, competing=2)
    assert result.risk(2).value == pytest.approx(1 / 4)


def test_a_life_table_does_not_run_on_past_the_end_of_a_study():
    rows = {"years": [1, 2, 3, 5, 5, 5], "died": [1, 1, 1, 0, 0, 0]}
    named = {"time": "years", "outcome": "died"}
    assert math.isnan(e.survival(rows, **named, intervals="2,5,10").risk(10).value)
    assert "Nobody was followed past 5 years" in alerts(e.survival(rows, **named, intervals=10))


def test_a_group_with_a_head_start_is_an_alert_with_a_mend():
    early = [(0, 1 + n / 2, 1) for n in range(20)]
    rows = spans(*early, *[(5, 6 + n / 2, 1) for n in range(20)]).assign(arm=[*"a" * 20, *"b" * 20])
    said = alerts(e.survival(rows, **LATE, at=8))
    assert "cover different spans" in said
    assert '"max(ENTRY, 5)"' in said
    assert not alerts(e.survival(rows, **LATE | {"entry": "max(start, 5)"}, where="stop > 5", at=8))


def test_a_median_that_rests_on_a_wiped_out_curve_is_an_alert():
    first = [(0, 1 + n / 2, n == 19) for n in range(20)]
    rows = spans(*first, *[(12, 13 + n, 0) for n in range(20)]).astype(float)
    assert "cannot move" in alerts(e.survival(rows, **LATE_ONE, at=5))


@pytest.mark.parametrize("at", ["1,825 days", "1 year 6 months"])
def test_a_time_that_could_be_one_or_two_is_refused(at):
    with pytest.raises(e.TableError, match="could"):
        e.survival(ROWS, **ONE_GROUP, at=at)


def test_a_time_is_reported_in_the_unit_in_which_it_was_asked_for():
    assert "The risk by 1 week was" in answer(e.survival(ROWS, **ONE_GROUP, at="1 week"))
