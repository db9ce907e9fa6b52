"""After any step, an editor's result is the one that its Cell text gives."""

import random
import re

import ipywidgets as widgets
import pytest

from epimagic.analyses.common.result import presentation_of
from tests.notebook.acting import control, kept, parts, shown
from tests.samples import TABLED

STEPS = 15
LABELS = ("Cases", "Controls", "Placebo", "No", "Yes", "Ill", "Well", "Low dose", "Unexposed")
FIGURES = ("0.137", "0.012", "83%", "1.234", "2.7", "0.996", "41")
OPTIONS = {"At": ("2", "3,7.5", ""), "Interval": ("2 days", "1 week", "")}
CHANGE_NOTHING = ("Copy", "Keep", "Pick from the text", "Draw again", "Plot")
MODEL = "%regress rows --exposure smoker --outcome ill"
CELLS = {
    **{name: f"%{name} --edit" for name in TABLED},
    "typed table": "%%twobytwo --edit --level 90\n# A comment\n,Ill,Well\nAte,537,61\nNot,29,413",
    "named levels": "%%crosstab --reference No --event No --edit\n,Yes,No\nHeavy,31,9\nNo,12,40\n"
    "Light,17,21",
    "overruled design": "%regress trial --exposure smoker --outcome ill --design cohort --edit",
    "table of rows": "%twobytwo rows --exposure smoker --outcome ill --where age>31 --edit",
    "declared design": "%twobytwo trial --exposure smoker --outcome ill --edit",
    "plan for a size": "%power --baseline-risk 0.012 --risk 0.018 --power 0.8 --edit",
    "plan for a power": "%power --baseline-risk 0.137 --odds-ratio 2.31 --n 143 --edit",
    "example plan": "%power --edit",
    "model": f"{MODEL} --adjust-for age,site,log(kg) --categorical site --edit",
    "model of some rows": f'{MODEL} --adjust-for age,kg --cut age=40,60 --where "kg>55 or site=1" '
    "--edit",
    "model of a trial": "%regress trial --exposure smoker --outcome ill --adjust-for age --edit",
    "model of rates": f"{MODEL} --time years --adjust-for age,site --edit",
    "typed times": "%%survival --edit\n# A comment\nDrug: 6 7+ 9.5 13 16+ 22\nPlacebo: 1 2 4 8+ 11",
    "times of rows": "%survival rows --exposure smoker --outcome ill --time years --edit",
    "onsets": "%%epicurve --edit\n2024-05-28 2\n2024-05-29 7\n2024-06-11 3",
    "description": "%describe rows --by smoker --edit",
}


@pytest.fixture(autouse=True)
def rows(shell, run):
    dice = random.Random(0)
    rows = {name: dice.choices((0, 1), k=120) for name in ("ill", "smoker")}
    rows["site"] = dice.choices((1, 2, 3), k=120)
    rows["age"] = [None] * 9 + [dice.randint(20, 80) for _ in range(111)]
    rows["kg"] = [round(dice.gauss(70, 9), 1) for _ in range(113)] + [None] * 7
    rows["years"] = [round(dice.uniform(0.1, 9), 2) for _ in range(120)]
    shell.user_ns["rows"] = rows
    run("%dataset rows --design trial --name trial;")


def text_for(box, dice):
    """Something that a user might type in this box."""
    classes = box._dom_classes
    if isinstance(box, widgets.Textarea):
        return re.sub(r"\d+(?=[^:]*$)", str(dice.randint(1, 30)), box.value, count=1)
    if "epimagic-count" in classes:
        return str(dice.randint(1, 97))
    if "epimagic-label" in classes:
        return dice.choice(LABELS)
    return dice.choice(OPTIONS.get(box.description, FIGURES))


def take_a_step(editor, dice):
    """Work one control, and say what was done."""
    kinds = [
        (widgets.Text, widgets.Textarea, widgets.Checkbox, widgets.IntSlider),
        (widgets.Button, widgets.Dropdown),
    ]
    usable = [
        part
        for part in parts(editor._live.root)
        if "epimagic-channel" not in part._dom_classes
        and getattr(part, "description", "") not in CHANGE_NOTHING
        and not getattr(part, "disabled", False)
    ]
    groups = [[part for part in usable if isinstance(part, kind)] for kind in kinds]
    part = dice.choice(dice.choice([group for group in groups if group]))
    if isinstance(part, widgets.Button):
        part.click()
        return part.description
    if isinstance(part, widgets.Dropdown):
        quick = [n for n, x in enumerate(part.options) if "exact-" not in str(x)]
        part.index = dice.choice(quick)
    elif isinstance(part, widgets.IntSlider):
        part.value = dice.randint(part.min, part.max)
    elif isinstance(part, widgets.Checkbox):
        part.value = not part.value
    else:
        part.value = text_for(part, dice)
    return f"{part.description} = {part.value}"


def reported(result):
    """A result's labels, the heading of its report, and every number in its tables."""
    report = presentation_of(result).report(working=False)
    cells = [cell for grid in report.grids for row in grid.rows for cell in row]
    is_curve = presentation_of(result).name == "epicurve"  # Its figures are dates.
    labels = [axis.levels for axis in presentation_of(result).table.axes]
    return labels, report.headings[0], [x.text for x in cells if x.role == "number" or is_curve]


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(n, marks=pytest.mark.exhaustive) for n in (1, 2))]
)
@pytest.mark.parametrize("name", CELLS)
def test_the_result_is_that_of_the_cell_text(run, name, seed):
    editor, output = run(CELLS[name])
    assert editor is not None, output.stderr
    control(editor, "Plot").value = "none"
    editor._view._history.past.clear()  # So that Undo does not bring back the slow plot.
    control(editor, "Cell text").value = True
    dice, steps, compared = random.Random(f"{name} {seed}"), [], 0
    for _ in range(STEPS):
        steps.append(take_a_step(editor, dice))
        assert not re.search("fault in epimagic|No level is labelled", shown(editor)), steps
        if "No results" in shown(editor):
            control(editor, "Undo").click()
            continue
        cell = kept(editor).replace(" --edit", "")
        again, output = run(cell)
        assert again is not None, (steps, cell, output.stderr)
        labels, heading, numbers = reported(again)
        own_labels, own_heading, own_numbers = reported(editor.result)
        assert (labels, numbers) == (own_labels, own_numbers), (steps, cell)
        # A column of 1 and 0 is spoken of as "smoker" and "non-smoker", and typed codes are not.
        assert heading == own_heading or "# Edited from" in cell, (steps, cell)
        compared += len(numbers)
    assert compared
