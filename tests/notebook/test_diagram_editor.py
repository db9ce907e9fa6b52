"""Ticking a diagram's variables, and adding and removing its arrows."""

import random

import pytest

import epimagic
from epimagic.analyses.common.result import presentation_of
from epimagic.notebook.editor_state import NO_PLOT
from epimagic.notebook.magic_cell import MagicCell
from tests.notebook.acting import control, kept, pages, parts, shown

BIRTHS = """%%dag --exposure smoke --outcome low --unmeasured diet --edit --name g # Births
# From the lecture
race -> smoke, low
smoke -> weight -> low  # A mediator
diet -> weight, low"""
MARKED = """%%dag --edit
dag {
x [exposure,pos="0,1"]
y [outcome,pos="2,1"]
age [adjusted,pos="1,0"]
"old, or ill" [pos="1,2"]
age -> x -> y
age -> y
"old, or ill" -> {x y}
}"""
ODD = """%%dag --exposure "the pill" --outcome y --adjust-for "a, b" --edit
# Odd names
"a, b" -> the pill, y
<b>c</b> & $d$ -> the pill -> y
Crohn's "flare" -> y; a -> y; b <-> y"""


def opened(run, cell):
    editor, output = run(cell)
    assert not output.stderr
    control(editor, "Plot").value = NO_PLOT  # Pictures are slow to draw.
    control(editor, "Cell text").value = True
    return editor


def boxes(editor):
    return [w for w in parts(editor._live.root) if type(w).__name__ == "Checkbox"]


def press(editor, button, cause, effect):
    control(editor, "From").value, control(editor, "To").value = cause, effect
    control(editor, f"{button} arrow").click()


def contents(result):
    report = presentation_of(result).report(working=False)
    cells = [cell.text for grid in report.grids for row in grid.rows for cell in row]
    return result.to_dagitty(), report.answer, report.context, report.alerts, cells


def rerun(editor):
    """The result of the Cell text, without the picture that its magic would draw."""
    line, _, body = kept(editor).removeprefix("%%dag").partition("\n")
    return epimagic.dag(body, **MagicCell.parse("dag", line, body).options)


def test_only_variables_that_can_be_adjusted_for_have_a_box(run):
    assert [box.description for box in boxes(opened(run, BIRTHS))] == ["race", "weight"]


def test_a_tick_closes_a_path_and_changes_only_the_flag(run, shell):
    editor = opened(run, BIRTHS)
    assert "smoke ← race → low back door open" in shown(editor)
    control(editor, "race").value = True
    assert "smoke ← race → low back door closed" in shown(editor)
    assert kept(editor) == BIRTHS.replace("--edit", "--adjust-for race --edit")
    control(editor, "weight").value = True
    assert "Adjusted for race and weight" in shown(editor)
    assert shell.user_ns["g"] is editor.result


def test_arrows_change_the_sets_and_the_comments_stay(run):
    editor = opened(run, BIRTHS)
    press(editor, "Remove", "race", "low")
    assert editor.result.adjustment_sets() == [()]
    assert all(x in kept(editor) for x in ("--name g # Births", "# From the", "# A mediator"))
    control(editor, "Undo").click()
    assert editor.result.adjustment_sets() == [("race",)]
    control(editor, "Redo").click()
    press(editor, "Add", "diet", "smoke")
    assert editor.result.adjustment_sets() == []
    control(editor, "Reset").click()
    assert kept(editor) == BIRTHS


@pytest.mark.parametrize(
    ("button", "cause", "effect", "message"),
    [
        ("Add", "low", "race", "it would close a cycle"),
        ("Add", "low", "low", "Nothing can cause itself"),
        ("Add", "race", "low", "already an arrow from “race” to “low”"),
        ("Remove", "low", "race", "no arrow from “low” to “race”"),
    ],
)
def test_a_refused_arrow_changes_nothing(run, button, cause, effect, message):
    editor = opened(run, BIRTHS)
    before = editor.result
    press(editor, button, cause, effect)
    assert message in shown(editor)
    assert editor.result is before
    assert kept(editor) == BIRTHS


def test_the_last_arrow_stays(run):
    editor = opened(run, "%%dag --exposure x --outcome y --edit\nx -> y")
    press(editor, "Remove", "x", "y")
    assert "A diagram needs an arrow" in shown(editor)


def test_unticking_outranks_a_mark_and_positions_stay(run):
    editor = opened(run, MARKED)
    assert kept(editor) == MARKED
    control(editor, "age").value = False
    assert kept(editor) == MARKED.replace("--edit", '--adjust-for "" --edit')
    press(editor, "Remove", "age", "y")
    assert 'age [pos="1.0,0.0"]' in editor.result.to_dagitty()


def test_markup_in_a_name_stays_text(run):
    editor = opened(run, ODD)
    press(editor, "Add", "y", "<b>c</b> & $d$")
    assert "close a cycle" in shown(editor)
    assert "<b>c</b>" not in "".join(pages(editor))


def walk(run, editor):
    dice, names = random.Random(1), control(editor, "From").options
    for _ in range(25):
        assert contents(rerun(editor)) == contents(editor.result), kept(editor)
        step = dice.choice(["Tick"] * 4 + ["Add", "Remove"] * 2 + ["Undo", "Redo"])
        if step == "Tick":
            dice.choice(boxes(editor)).value ^= True
        elif step == "Add":
            press(editor, step, *dice.sample(names, 2))
        elif step == "Remove":
            press(editor, step, *dice.choice(presentation_of(editor.result).data.arrows))
        else:
            control(editor, step).click()
    again, _ = run(kept(editor).replace(" --edit", ""))
    assert contents(again) == contents(editor.result)


@pytest.mark.parametrize("cell", [BIRTHS, MARKED, ODD], ids=["plain", "marked", "odd"])
def test_after_any_step_the_cell_text_gives_the_result(run, cell):
    editor = opened(run, cell)
    walk(run, editor)
    assert all(line in kept(editor) for line in cell.splitlines() if line.startswith("#"))


@pytest.mark.parametrize("hidden", [["u", "v"], ["u", "v, w"]])
def test_so_it_does_for_a_diagram_made_in_python(run, shell, hidden):
    text = 'y <- b, a; x <- u, a, b; v -> x -> y <- "v, w"'
    shell.user_ns["g"] = epimagic.dag(
        text, exposure="x", outcome="y", unmeasured=hidden, adjust_for=["a", "b"]
    )
    editor = opened(run, "import epimagic; epimagic.edit(g)")
    assert editor.result is shell.user_ns["g"]
    walk(run, editor)


def test_a_diagram_from_a_variable_is_written_out_once_its_arrows_change(run, shell):
    shell.user_ns["text"] = "z -> x, y\nx -> y"
    editor = opened(run, "%dag text --exposure x --outcome y --edit")
    control(editor, "z").value = True
    assert kept(editor) == "%dag text --exposure x --outcome y --adjust-for z --edit"
    press(editor, "Remove", "x", "y")
    assert kept(editor).endswith("--edit\n# Edited from text\nz -> x, y")
