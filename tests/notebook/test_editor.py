"""The editor, driven from the kernel's side."""

import asyncio
import gc
import itertools
import math
import re
import threading

import ipywidgets as widgets
import pytest
from IPython.display import display
from IPython.utils.capture import capture_output

import epimagic
from epimagic.analyses import stata
from epimagic.analyses.common.analysis import analysis_of
from epimagic.analyses.common.result import presentation_of
from tests.notebook.acting import control, kept, parts, shown
from tests.samples import AWKWARD_LABELS, DRUGS, DRUGS_TEXT, TABLED, counts


def open_widgets():
    return sum(isinstance(x, widgets.Widget) and x.comm is not None for x in gc.get_objects())


@pytest.fixture
def editor(run):
    return run(f"%%twobytwo --edit --plot --name r\n{DRUGS_TEXT}")[0]


def test_everything_follows_a_count(editor, shell):
    control(editor, "Working").value = True
    plot = editor._live.plot.value
    control(editor, "Drug A, None").value = "200712"
    assert counts(editor.result) == [[11, 200712], [5, 15]]
    assert shell.user_ns["r"] is editor.result
    assert all(
        part in shown(editor)
        for part in ("200,723", "(11 × 15)/(200,712 × 5)", "25.0 percentage points lower")
    )
    assert editor._live.plot.value != plot


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("", "missing"),
        ("-1", "negative"),
        ("1.500", "whole"),
        ("2e9", "limit"),
        ("nan", "not a"),
        ("x", "not a count"),
    ],
)
def test_an_invalid_count_hides_the_numbers_and_keeps_what_was_typed(editor, typed, message):
    box = control(editor, "Drug A, None")
    box.value = typed
    control(editor, "Swap groups").click()
    assert message in shown(editor)
    assert not re.search(r"2\.20|55\.0|\b40\b", shown(editor))
    assert (box.value, editor._live.plot.layout.visibility) == (typed, "hidden")
    box.value = "9"
    assert "2.20" in shown(editor)
    assert editor._live.plot.layout.visibility is None


def test_an_empty_group(editor):
    control(editor, "Drug B, None").value = control(editor, "Drug B, Side effects").value = "0"
    assert "“Drug B” is empty" in shown(editor)


@pytest.mark.parametrize(
    ("button", "expected"),
    [
        ("Swap groups", [[5, 15], [11, 9]]),
        ("Swap outcomes", [[9, 11], [15, 5]]),
        ("Transpose", [[11, 5], [9, 15]]),
        ("×10", [[110, 90], [50, 150]]),
        ("÷10", [[1, 1], [1, 2]]),
    ],
)
def test_buttons_and_reset(editor, button, expected):
    first = editor.result
    control(editor, button).click()
    assert counts(editor.result) == expected
    assert ("were rounded" in shown(editor)) == (button == "÷10")
    control(editor, "Method").value = "exact"
    control(editor, "Reset").click()
    assert editor.result == first


def test_settings_and_labels(editor):
    control(editor, "Level").label = "90%"
    control(editor, "Method").value = "exact"
    control(editor, "Design").value = "case-control"
    control(editor, "Label of row 1").value = "Placebo"
    assert editor.result == epimagic.twobytwo(
        DRUGS_TEXT.replace("Drug A", "Placebo"),
        level=90,
        method="exact",
        design="case-control",
        as_typed=True,
    )
    assert control(editor, "Placebo, None").value == "9"
    control(editor, "Label of row 2").value = "Placebo"
    assert "used twice" in shown(editor)


def test_a_plot_that_cannot_be_drawn_says_why(editor):
    control(editor, "Plot").value = "or-vs-rr"
    control(editor, "Drug A, None").value = "0"
    assert "No plot." in shown(editor)
    assert "<img" not in editor._live.plot.value


def test_axes_stay_steady(editor):
    reaches = [panel.reach for panel in editor._view.axes.panels]
    control(editor, "×10").click()
    control(editor, "Drug A, Side effects").value = "60"
    assert [panel.reach for panel in editor._view.axes.panels] == reaches


def test_a_burst_of_keys_draws_one_plot_after_the_numbers(editor):
    drawn = []
    editor._live.plot.observe(drawn.append, "value")

    async def burst():
        for count in range(12, 40):
            control(editor, "Drug A, Side effects").value = str(count)
        assert (editor.result.counts[0][0], drawn) == (39, [])
        while editor._live.pending:
            await asyncio.sleep(0.01)

    asyncio.run(burst())
    assert len(drawn) == 1


def pasted(editor, run):
    control(editor, "Cell text").value = True
    again, _ = run(kept(editor))
    return getattr(again, "result", again)  # A cell that had --edit keeps it.


@pytest.mark.parametrize("name", ["twobytwo", "rates", "survival"])
def test_cell_text_keeps_the_cells_own_flags(run, name):
    editor, _ = run(f"%{name} --name r --plot --edit")
    control(editor, "Cell text").value = True
    assert kept(editor).partition("\n")[0].endswith("--name r --plot --edit")


@pytest.mark.parametrize("name", [*TABLED, *stata.COMMANDS])
def test_every_editor_round_trips_through_its_cell_text(run, name):
    editor = (
        epimagic.edit(run(f"%{name} {stata.COMMANDS[name].example}")[0])
        if name in stata.COMMANDS
        else run(f"%{name} --edit --level 0.93")[0]
    )
    for button in (*analysis_of(presentation_of(editor.result)).view.swaps, "×10", "÷10"):
        control(editor, button).click()
        again = pasted(editor, run)
        assert again.counts == editor.result.counts
        first, second = map(presentation_of, (again, editor.result))
        assert first.report(False).headings == second.report(False).headings
        assert first.options.level == second.options.level


@pytest.mark.parametrize("label", [*AWKWARD_LABELS, "Total", "Placebo", "2020", "a, b"])
def test_any_label_pastes_back_with_the_right_counts(editor, run, label):
    control(editor, "Label of row 1").value = label
    assert "<script>" not in "".join(
        getattr(w, "description", "") for w in parts(editor._live.root)
    )
    assert counts(pasted(editor, run)) == DRUGS


def test_the_saved_copy_follows_the_edits(editor):
    with capture_output() as output:
        display(editor)
        control(editor, "Drug A, Side effects").value = "18"
    view, first, last = output.outputs
    assert (
        view.data["application/vnd.jupyter.widget-view+json"]["model_id"]
        == editor._live.root.model_id
    )
    assert (last.update, last.transient) == (True, first.transient)
    assert all("66.7" in last.data[kind] for kind in ("text/html", "text/latex", "text/plain"))


def test_two_editors_are_independent(editor):
    other = epimagic.edit(editor.result)
    control(other, "Drug A, None").value = "1"
    control(editor, "Drug B, None").value = "2"
    assert (counts(editor.result), counts(other.result)) == ([[11, 9], [5, 2]], [[11, 1], [5, 15]])


def test_close_frees_every_widget(shell):
    before = open_widgets()
    editor = epimagic.edit(epimagic.crosstab([[1, 2, 3], [4, 5, 6]]))
    control(editor, "Transpose").click()
    assert open_widgets() > before
    editor.close()
    editor.close()
    assert open_widgets() == before
    assert counts(editor.result) == [[1, 4], [2, 5], [3, 6]]


@pytest.mark.parametrize(("cell_id", "kept"), [("abc", 1), (None, 2)])
@pytest.mark.exhaustive
def test_a_hundred_runs_pile_nothing_up(run, shell, monkeypatch, cell_id, kept):
    before, growth = open_widgets(), []
    for n in range(100):
        message = {"header": {"msg_id": f"run {n}"}, "metadata": {"cellId": cell_id}}
        monkeypatch.setattr(shell, "parent_header", message, raising=False)
        run("%twobytwo --edit")
        if n in (0, 99):
            growth.append(open_widgets() - before)
    assert growth[1] == kept * growth[0] > 0


@pytest.mark.parametrize(
    ("make", "message"),
    [(lambda: DRUGS, "takes a result"), (lambda: epimagic.stratified([DRUGS] * 21), "20 strata")],
)
def test_what_cannot_be_edited(make, message):
    with pytest.raises(epimagic.TableError, match=message):
        epimagic.edit(make())


def test_the_explorer_works_in_both_directions(shell):
    view = epimagic.explore_odds_ratio(2, 0.2)
    assert control(view, "Risk ratio").value == "1.666667"
    control(view, "Risk ratio").value = "4.96"
    assert control(view, "Odds ratio").value == "496"
    assert "20.0% to 99.2%" in shown(view)
    control(view, "Risk ratio").value = "6"
    assert "must be under 5.00" in shown(view)


def starts(editor):
    return [mark.start for mark in editor._view._grid.marks if mark]


def test_faint_marks_show_where_each_estimate_began(editor):
    assert "began" not in shown(editor)
    control(editor, "Drug A, Side effects").value = "21"
    assert starts(editor) == pytest.approx([0.55, math.nan], nan_ok=True)
    assert "where each estimate began" in shown(editor)
    control(editor, "Swap groups").click()
    assert starts(editor) == pytest.approx([math.nan, 0.55], nan_ok=True)
    control(editor, "Reset").click()
    assert "began" not in shown(editor)


def test_a_plot_that_repeats_the_marks_waits_to_be_asked_for(run):
    chosen = [control(run(f"%{x} --edit")[0], "Plot").value for x in ("twobytwo", "crosstab")]
    assert chosen == ["none", "mosaic"]


def test_numbers_follow_while_a_slow_plot_is_being_drawn(editor, monkeypatch):
    from epimagic.render import plots

    began, may_end, numbers = threading.Event(), threading.Event(), itertools.count(1)
    seen = []
    editor._live.plot.observe(lambda change: seen.append(change["new"]), "value")

    def slow(picture):
        began.set()
        assert may_end.wait(30)
        return f"plot {next(numbers)}"

    async def type_meanwhile():
        monkeypatch.setattr(plots, "as_html", slow)
        control(editor, "Plot").value = "sampling"
        while not began.is_set():
            await asyncio.sleep(0.01)
        control(editor, "Drug A, Side effects").value = "21"
        assert "70.0%" in shown(editor)
        may_end.set()
        while editor._live.pending:
            await asyncio.sleep(0.01)

    asyncio.run(type_meanwhile())
    assert seen == ["plot 2"]


def test_a_slow_fisher_test_follows_the_other_numbers(shell):
    editor = epimagic.edit(
        epimagic.crosstab([[5, 7, 7, 4], [5, 3, 6, 2], [2, 7, 5, 3], [1, 7, 4, 9]])
    )

    async def type_and_wait():
        control(editor, "Row 4, Column 4").value = "7"
        assert "p is being worked out" in shown(editor)
        while editor._live.pending:
            await asyncio.sleep(0.01)

    asyncio.run(type_and_wait())
    assert "Fisher p = 0.468" in shown(editor)  # R's fisher.test.


def test_a_plans_sliders(run, shell):
    view = run("%power --baseline-risk 0.5 --risk-ratio 1.2 --power 90 --edit --name plan")[0]
    control(view, "Risk ratio").value = "1.5"
    assert (shell.user_ns["plan"].n, "With 77 exposed" in shown(view)) == (77, True)
    control(view, "Cell text").value = True
    assert run(kept(view))[0].result == view.result
    control(view, "Risk ratio").value = "2.5"
    assert "impossible" in shown(view)
    assert "77" not in shown(view)


def test_repeats_are_drawn_again(editor):
    assert control(editor, "Draw again").layout.display == "none"
    control(editor, "Plot").value = "repeats"
    first = editor._live.plot.value
    control(editor, "Draw again").click()
    assert control(editor, "Draw again").layout.display is None
    assert "Stacked intervals" in editor._live.plot.value != first
