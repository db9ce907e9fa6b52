"""Pictures: what they show, and what they leave alone."""

import base64
import io
import subprocess
import sys
import warnings

import matplotlib as mpl
import numpy as np
import pytest
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image

import epimagic
from epimagic import _progress as progress
from epimagic.analyses.common.result import presentation_of
from tests.models.cohort import COHORT, COX
from tests.samples import DRUGS, SALK, TABLED

KINDS = list(TABLED["twobytwo"].view.plots)


@pytest.mark.parametrize(
    ("name", "kind"), [(name, kind) for name, c in TABLED.items() for kind in c.view.plots]
)
def test_every_plot_draws_with_alt_text_and_leaves_settings_alone(name, kind):
    before = dict(dict.items(mpl.rcParams))
    assumed = {"confounder_prevalence": [0.6, 0.3], "confounder_ratio": 2} if name == "bias" else {}
    result = getattr(epimagic, name)(TABLED[name].example, **assumed)
    if name == "regress" and kind not in presentation_of(result).plot_kinds:
        result = epimagic.regress(COHORT, **COX, exposure="age")
    figure = result.plot(kind)
    bundle, _ = figure._repr_mimebundle_()
    assert isinstance(figure, Figure)
    assert 'alt="' in bundle["text/html"]
    assert any(map(str.isdigit, bundle["text/plain"]))
    assert dict(dict.items(mpl.rcParams)) == before


def test_pyplot_is_never_imported():
    code = (
        "import sys, epimagic; epimagic.twobytwo('1 2 3 4').plot('icons'); "
        "print('matplotlib.pyplot' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "table",
    [SALK, [[0, 5], [0, 5]], [[5, 0], [0, 5]], [[1, 1], [1, 1]], [[10**9, 10**9], [1, 10**9]]],
    ids=str,
)
@pytest.mark.exhaustive
def test_extreme_tables_draw_or_say_why_not(kind, table):
    try:
        outcome = epimagic.twobytwo(table).plot(kind)._repr_mimebundle_()[0]["text/html"]
    except epimagic.TableError as error:
        outcome = str(error)
    assert outcome.rpartition("</style>")[2].startswith(
        ("<img", "With a count of 0", "This plot needs", "Coverage is worked out")
    )


@pytest.mark.parametrize(
    ("name", "kind"),
    [("twobytwo", "icons"), ("twobytwo", "fisher"), ("crosstab", "mosaic"), ("crosstab", "forest")],
)
def test_labels_are_not_maths(name, kind):
    figure = getattr(epimagic, name)(',Yes,No\n"$\\x{ or $10",11,9\nPlacebo,5,15').plot(kind)
    figure.savefig(io.BytesIO())
    assert any("$\\x{ or $10" in text.get_text() for text in figure.findobj(Text))


def test_icons_scale_to_the_risks():
    assert [
        count for _, count in presentation_of(epimagic.twobytwo(DRUGS)).picture("icons").groups
    ] == [55, 25]
    salk = presentation_of(epimagic.twobytwo(SALK)).picture("icons")
    assert (salk.people, [count for _, count in salk.groups]) == (100_000, [16, 57])


@pytest.mark.parametrize(("alternative", "p"), [("two-sided", 0.1053403), ("greater", 0.0526701)])
def test_the_shaded_tails_add_up_to_fishers_p(alternative, p):
    body, tails = (
        presentation_of(epimagic.twobytwo(DRUGS, alternative=alternative))
        .picture("fisher")
        .rows[0][0]
        .series
    )
    assert (tails.y.sum(), body.y.sum()) == pytest.approx((p, 1 - p), abs=1e-7)


def test_the_p_curve_passes_through_the_limits_and_the_test():
    curve, interval = (
        presentation_of(epimagic.twobytwo(DRUGS, method="score"))
        .picture("p-curve")
        .rows[0][1]
        .series
    )
    assert interval.x == pytest.approx([0.99109479, 5.27819715], abs=1e-4)
    half = len(curve.x) // 2
    assert np.interp(1, curve.x[:half], curve.y[:half]) == pytest.approx(0.0528, abs=5e-4)


def test_sampling_is_seeded_and_centred_on_the_estimate():
    first, second = (
        presentation_of(epimagic.twobytwo([[130, 1670], [400, 1430]]))
        .picture("sampling")
        .rows[0][1]
        .series[0]
        for _ in range(2)
    )
    assert (first.y == second.y).all()
    assert np.average(first.x, weights=first.y) == pytest.approx(np.log(0.3304), abs=0.01)


def test_the_table_is_marked_where_the_ratios_part():
    mark = presentation_of(epimagic.twobytwo(DRUGS)).picture("or-vs-rr").rows[0][0].series[-1]
    assert (*mark.x, *mark.y) == pytest.approx((0.25, 2.2))


def test_a_long_wait_shows_progress(monkeypatch, capsys):
    monkeypatch.setattr(progress, "_PATIENCE", -1)
    monkeypatch.setattr(progress, "_is_in_notebook", lambda: True)
    epimagic.twobytwo(DRUGS).coverage([(0.5, 0.2), (0.4, 0.2)])
    assert "50%" in capsys.readouterr().out


def pixels(figure):
    data = base64.b64decode(figure._repr_mimebundle_()[0]["image/png"])
    return np.asarray(Image.open(io.BytesIO(data)).convert("RGBA"), dtype=int)


def test_a_rare_event_looks_rare():
    red, _, blue, alpha = pixels(epimagic.twobytwo(SALK).plot("icons")).T
    assert 0 < (blue - red > 60)[alpha > 0].mean() < 0.01


@pytest.mark.parametrize("kind", ["forest", "fisher", "icons"])
def test_a_plot_is_dark_ink_on_a_white_ground_when_shown_and_when_saved(kind):
    figure, saved = epimagic.twobytwo(DRUGS).plot(kind), io.BytesIO()
    shown = pixels(figure)
    assert shown[0, 0].tolist() == [255] * 4
    assert shown[..., :3].max(axis=2).min() < 60
    figure.savefig(saved)
    assert Image.open(saved).convert("L").getextrema() == (26, 255)


def test_a_font_from_rcparams_sets_letters_that_ours_lack():
    def drawn():
        return pixels(epimagic.twobytwo(",Yes,No\n𝓐𝓑,11,9\nPlacebo,5,15").plot("icons"))

    usual = drawn()
    with mpl.rc_context({"font.family": "STIXGeneral"}):  # It ships with matplotlib.
        assert (drawn() != usual).any()


@pytest.mark.parametrize("design", ["cohort", "case-control"])
def test_about_one_repeat_in_ten_misses_at_ninety_percent(design):
    shown = presentation_of(epimagic.twobytwo([[130, 1670], [400, 1430]], level=0.9, design=design))
    panels = [shown.picture("repeats", draw).rows[0][0] for draw in range(20)]
    truth = panels[0].guides[0].at
    assert truth == pytest.approx(0.3304 if design == "cohort" else 0.2783, abs=1e-4)
    missed = np.concatenate([panel.series[1].x for panel in panels])
    assert ((missed[:, 0] > truth) | (missed[:, 1] < truth)).all()
    assert abs(len(missed) - 200) < 40  # Three standard errors.


def test_a_filter_that_is_set_while_a_plot_is_drawn_stays():
    plot, before = epimagic.twobytwo("薬 11 9\nB 5 15").plot(), list(warnings.filters)

    class Meanwhile(Artist):
        def draw(self, _):
            warnings.filterwarnings("ignore", "the user's own")

    plot.add_artist(Meanwhile())
    plot._repr_mimebundle_()
    own, *rest = warnings.filters
    assert own[1].pattern == "the user's own"
    assert rest == before
