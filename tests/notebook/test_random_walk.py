"""After any step, an editor's result is the one that its Cell text gives."""

import random

import ipywidgets as widgets
import pytest

from epimagic.analyses.common.result import presentation_of
from epimagic.render.report import CountSlot, LabelSlot
from tests.notebook.acting import control, kept, parts, shown
from tests.samples import TABLED

STEPS = 15
LABELS = ("Cases", "Controls", "Placebo", "No", "Yes", "Ill", "Well", "Low dose", "Unexposed")
CHANGE_NOTHING = ("Copy", "Pick from the text", "Draw again", "Plot")


def take_a_step(editor, dice):
    """Work one control, and say what was done."""
    boxes = {box: kind for (kind, _), box in editor._boxes.boxes.items()}
    others = [
        part
        for part in parts(editor._live.root)
        if isinstance(part, widgets.Button | widgets.Dropdown | widgets.IntSlider)
        and part.description not in CHANGE_NOTHING
        and not part.disabled
    ]
    part = dice.choice(dice.choice([list(boxes), others]))
    if isinstance(part, widgets.Button):
        part.click()
        return part.description
    if isinstance(part, widgets.Dropdown):
        part.index = dice.randrange(len(part.options))
    elif isinstance(part, widgets.IntSlider):
        part.value = dice.randint(part.min, part.max)
    elif boxes[part] is CountSlot:
        part.value = str(dice.randint(1, 97))
    elif boxes[part] is LabelSlot:
        part.value = dice.choice(LABELS)
    return f"{part.description} = {part.value}"


def reported(result):
    """The heading of a result's report, and every number in its tables."""
    report = presentation_of(result).report(working=False)
    cells = [cell for grid in report.grids for row in grid.rows for cell in row]
    return report.headings[0], [cell.text for cell in cells if cell.role == "number"]


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(n, marks=pytest.mark.exhaustive) for n in (1, 2))]
)
@pytest.mark.parametrize("name", TABLED)
def test_the_result_is_that_of_the_cell_text(run, name, seed):
    editor, _ = run(f"%{name} --edit")
    control(editor, "Plot").value = "none"
    control(editor, "Cell text").value = True
    dice, steps, compared = random.Random(f"{name} {seed}"), [], 0
    for _ in range(STEPS):
        steps.append(take_a_step(editor, dice))
        if "No results" in shown(editor):
            control(editor, "Undo").click()
            continue
        cell = kept(editor).replace(" --edit", "")
        again, output = run(cell)
        assert again is not None, (steps, cell, output.stderr)
        (heading, numbers), (own_heading, own_numbers) = reported(again), reported(editor.result)
        assert numbers == own_numbers, (steps, cell)
        # Labels that would be misread go in a comment, and so are not in the heading.
        assert heading == own_heading or "\n# " in cell, (steps, cell)
        compared += len(numbers)
    assert compared
