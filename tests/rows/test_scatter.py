"""The rows that a scatter shows."""

import numpy as np
import pandas as pd
from scipy import stats

import epimagic
from epimagic.analyses.common.result import presentation_of
from epimagic.reading import limits

# They are sorted by x, and a third of them lie on one point.
ROWS = pd.DataFrame({"x": np.r_[np.zeros(3000), np.arange(6000) / 4], "y": 0.5})
ROWS.loc[3000:, "y"] = np.arange(6000) * 7 % 101 / 2


def scatter(rows, **options):
    result = epimagic.describe(rows, columns="x,y", **options)
    return presentation_of(result).picture("scatter").rows[0][0]


def test_a_sorted_file_gives_a_fair_sample_that_is_named_under_any_title():
    panel = scatter(ROWS, plot_title="Mine")
    assert stats.ks_2samp(panel.series[0].x, ROWS["x"]).pvalue > 0.05
    assert panel.notes == ["A random sample of 3,000 of the 9,000 rows that have both"]


def test_every_engine_and_order_gives_the_same_sample(engine):
    (usual,), (other,) = scatter(ROWS).series, scatter(engine(ROWS[::-1])).series
    assert (usual.x.tolist(), usual.y.tolist()) == (other.x.tolist(), other.y.tolist())


def test_few_rows_are_all_shown():
    few = ROWS[2990:3040]
    panel = scatter(few)
    assert sorted(panel.series[0].x) == few["x"].tolist()
    assert not panel.notes


def test_too_many_pairs_to_collect_are_rounded_first(monkeypatch):
    monkeypatch.setattr(limits, "MOST_ROWS_COLLECTED", 5000)
    grid = pd.DataFrame({"x": np.arange(10_000) // 100 / 2, "y": np.arange(10_000) % 100 / 2})
    (drawn,) = scatter(grid).series
    assert len(drawn.x) == 3000
    assert abs(drawn.x.mean() - 24.75) < 0.7  # Three standard errors.
    assert abs(np.corrcoef(drawn.x, drawn.y)[0, 1]) < 0.06
