"""describe, epicurve and survival: from every engine and file, to pickles and every export."""

import pickle
import re

import pandas as pd
import pytest

import epimagic as e
from epimagic.analyses.common.registry import ANALYSES
from epimagic.reading import limits
from tests.rows.test_every_way_in import DOSES, FILES, ILL, STEPS, study, worded
from tests.samples import AWKWARD_LABELS, ROOT

CALLS = {
    "describe": {
        "columns": ["glucose", "fever", "start", "(stop - start) / 7"],
        "by": "dose",
        "order": DOSES,
        "tests": True,
    },
    "epicurve": {"onset": "stop", "by": "dose", "order": DOSES, "interval": "1 year"},
    "survival": {
        "entry": "start",
        "exit": "stop",
        "outcome": ILL,
        "exposure": "smoke",
        "by": "dose",
    },
}
each_analysis = pytest.mark.parametrize("name", ["describe", "epicurve", "survival"])


def run(name, data, **more):
    return getattr(e, name)(data, **CALLS[name], **more)


def check(data, name):
    expected = pd.DataFrame(run(name, worded(study(0)), **STEPS).to_records())
    for result in (run(name, data, **STEPS), run(name, e.dataset(data, **STEPS))):
        found = pd.DataFrame(result.to_records())
        pd.testing.assert_frame_equal(
            found.drop(columns="group"), expected.drop(columns="group"), rtol=1e-5
        )


@each_analysis
def test_every_engine(engine, name):
    check(engine(worded(study(0))), name)


@each_analysis
@pytest.mark.parametrize("kind", [kind for kind in FILES if kind != "serials.xlsx"])
@pytest.mark.exhaustive
def test_every_file_type(tmp_path, kind, name):
    FILES[kind](study(0), path := tmp_path / f"study.{kind}")
    check(path, name)


@each_analysis
def test_the_engine_counts_more_rows_than_could_be_collected(engine, name, monkeypatch):
    monkeypatch.setattr(limits, "MOST_ROWS_COLLECTED", 50)
    rows = pd.DataFrame({"x": [1, 2, 2, 3] * 50, "ill": [1, 0] * 100})
    named = {"epicurve": {"onset": "x"}, "survival": {"time": "x", "outcome": "ill"}}
    result = getattr(e, name)(engine(rows), **named.get(name, {}))
    assert (
        result.counts
        == {"describe": (200,), "epicurve": (50, 100, 50), "survival": ((100, 100),)}[name]
    )


@each_analysis
def test_pickling(name):
    result = run(name, worded(study(0)))
    again = pickle.loads(pickle.dumps(result))
    assert (again, str(again)) == (result, str(result))
    assert again != run(name, worded(study(1)))


def test_stored_details_still_open():
    """The file is never regenerated."""
    stored = pickle.loads((ROOT / "tests" / "data" / "format_3_details.pickle").read_bytes())
    assert stored["survival"].test().statistic == pytest.approx(16.792941)
    assert stored["life table"].counts == ((56, 70),)
    assert stored["epicurve"].counts == (48, 46, 8)
    assert stored["describe"].summary("age", "yes").mean == stored["summary"].mean == 107 / 3


@each_analysis
def test_every_plot_draws_with_its_text_alternative(name):
    result = run(name, worded(study(0)), **STEPS)
    for kind in ANALYSES[name].view.plots:
        bundle, _ = result.plot(kind)._repr_mimebundle_()
        assert re.search(r'alt="[^"]*\d', bundle["text/html"])


@each_analysis
def test_users_labels_stay_text(name):
    rows = pd.DataFrame({"x": range(40), "ill": [1, 0, 1, 1] * 10, "g": AWKWARD_LABELS * 4})
    named = {
        "describe": {},
        "epicurve": {"onset": "x"},
        "survival": {"time": "x", "outcome": "ill"},
    }
    result = getattr(e, name)(rows, **named[name], by="g")
    assert "<script>" not in result.to_html() + result.to_markdown()
    assert r"\input{x}" not in result.to_latex()
    assert "<script>" not in result.plot()._repr_mimebundle_()[0]["text/html"]
