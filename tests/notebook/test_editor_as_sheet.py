"""Pasting, reshaping, undoing and copying in the editor."""

import html
import re

import pytest

import epimagic
from tests.notebook.acting import click, control, pages, parts, paste, send, shown
from tests.pasting.test_clipboard import JOURNAL
from tests.pasting.texts import SIDE_EFFECTS
from tests.samples import DRUGS, DRUGS_TEXT, TABLED, counts


@pytest.fixture
def editor(run):
    return run(f"%%twobytwo --edit\n{DRUGS_TEXT}")[0]


def opened(run, name):
    return run(f"%{name} --edit")[0]


@pytest.mark.parametrize(
    ("text", "box", "expected"),
    [
        ("20\t80\n10\t90\n", 0, [[20, 80], [10, 90]]),
        ("20\t80\n10\t90", None, [[20, 80], [10, 90]]),
        ("20\t80\n10\t90", 3, [[20, 80], [10, 90]]),
        ("7\n8", 1, [[11, 7], [5, 8]]),
        ("12 (55%)", 0, [[12, 9], [5, 15]]),
        ("1,204", 2, [[11, 9], [1204, 15]]),
    ],
)
def test_a_block_fills_the_boxes_and_keeps_the_labels(editor, text, box, expected):
    paste(editor, text, box=box)
    assert counts(editor.result) == expected
    assert editor.result.labels[0] == ("Drug A", "Drug B")
    control(editor, "Undo").click()
    assert counts(editor.result) == DRUGS


@pytest.mark.parametrize("text", ["11/20", "many", "3 or 4", "2.000"])
def test_what_is_no_count_changes_nothing(editor, text):
    paste(editor, text, box=0)
    assert "Nothing was pasted" in shown(editor)
    assert counts(editor.result) == DRUGS


def test_a_block_that_leaves_old_counts_says_so(editor):
    paste(editor, "7\n8", box=1)
    assert "2 of the 4 counts were pasted" in shown(editor)


def test_a_doubtful_block_goes_to_the_reader(editor):
    paste(editor, "12 (60%)\t20\n5 (25%)\t20", box=0)
    assert counts(editor.result) == [[12, 8], [5, 15]]
    for text in ("2.000\t30\n1.000\t40", "7\n\n8"):
        paste(editor, text, box=0)
        assert counts(editor.result) == [[12, 8], [5, 15]]


def test_weights_by_position_do_not_outlive_their_rows(run):
    view = run("%%standardize --edit --standard 80,20\nyoung,7,1000\nold,30,500")[0]
    first = view.result
    paste(view, "old,30,500\nyoung,7,1000")
    assert "standard option was cleared" in shown(view)
    assert view.result is first
    control(view, "Standard").value = "20,80"
    assert view.result.rate().value == pytest.approx(0.8 * 0.007 + 0.2 * 0.06)


def test_undo_brings_back_the_text_to_pick_from_and_what_was_typed(editor):
    paste(editor, "", JOURNAL)
    control(editor, "Undo").click()
    control(editor, "Pick from the text").click()
    assert "Vaccine" not in shown(editor)
    control(editor, "Cancel").click()
    boxes = [control(editor, name) for name in ("Drug A, None", "Drug B, None")]
    boxes[0].value, boxes[1].value = "", "77"
    control(editor, "Undo").click()
    assert [box.value for box in boxes] == ["", "15"]
    control(editor, "Redo").click()
    assert [box.value for box in boxes] == ["", "77"]


def test_options_follow_only_their_own_axis():
    view = epimagic.edit(epimagic.crosstab("a,3,4\nb,4,5\nc,5,9", scores="1,2,5", reference="b"))
    control(view, "Add column").click()
    control(view, "Remove").click()
    assert "5 for “c”" in shown(view)
    control(view, "To remove").value = "row b"
    control(view, "Remove").click()
    assert "each level compared with a" in shown(view)


def test_a_table_replaces_the_last(editor):
    paste(editor, "", JOURNAL, box=1)
    assert counts(editor.result) == [[22, 178], [38, 152]]
    assert "Fever: Vaccine compared with Placebo" in shown(editor)
    send(editor, kind="undo")
    assert editor.result.labels[0] == ("Drug A", "Drug B")
    send(editor, kind="redo")
    assert editor.result.labels[0] == ("Vaccine", "Placebo")


@pytest.mark.parametrize("name", TABLED)
def test_every_editor_takes_a_pasted_table(run, name):
    view = opened(run, name)
    first = view.result
    control(view, "×10").click()
    paste(view, TABLED[name].example)
    assert (view.result.counts, view.result.labels) == (first.counts, first.labels)


def test_a_refused_paste_opens_the_picker(editor):
    paste(editor, SIDE_EFFECTS)
    assert control(editor, "Use this table").disabled
    click(editor, "21", "120", "9", "118")
    assert counts(editor.result) == DRUGS
    control(editor, "Use this table").click()
    assert counts(editor.result) == [[21, 99], [9, 109]]
    assert "Pick the table" not in shown(editor)


def test_a_wrong_reading_can_be_picked_again(editor):
    control(editor, "Pick from the text").click()
    click(editor, "11", "5", "9", "15")
    control(editor, "Use this table").click()
    assert counts(editor.result) == [[11, 5], [9, 15]]


def test_too_large_a_paste_is_refused(editor):
    send(editor, kind="paste", size=2_000_000, html="", text="", box=None)
    assert "1,000,000" in shown(editor)
    view = epimagic.edit(epimagic.crosstab(DRUGS))
    paste(view, "\n".join("\t".join("7" * 15) for _ in range(15)))
    assert "at most 200 counts" in shown(view)
    assert counts(view.result) == DRUGS


@pytest.mark.parametrize("name", TABLED)
def test_whatever_is_added_can_be_filled_removed_and_undone(run, name):
    view = opened(run, name)
    first = view.result
    names = [getattr(part, "description", "") for part in parts(view._live.root)]
    adding = [text for text in names if text.startswith("Add ")]
    assert bool(adding) == (name not in ("twobytwo", "paired", "diagnostic", "proportion", "bias"))
    for button in adding:
        control(view, button).click()
        for box in parts(view._live.root):
            is_new = "epimagic-count" in box._dom_classes and box.value == "0"
            if is_new and name != "agreement":  # It may have an empty category.
                box.value = "7"
        if name not in ("standardize", "goodness_of_fit"):  # Their options fit only the first.
            assert sum(map(len, view.result.labels)) > sum(map(len, first.labels)), shown(view)
        choice = control(view, "To remove")
        noun = button.removeprefix("Add ")
        choice.value = [x for x in choice.options if x.lower().startswith(noun)][-1]
        control(view, "Remove").click()
        assert view.result.counts == first.counts, shown(view)
    while not control(view, "Undo").disabled:
        control(view, "Undo").click()
    assert view.result.counts == first.counts


def test_a_figure_for_each_level_goes_with_its_level():
    view = epimagic.edit(epimagic.crosstab("a,3,4\nb,4,5\nc,5,9\nd,9,2", scores="1,2,5,6"))
    control(view, "To remove").value = "row b"
    control(view, "Remove").click()
    assert "1 for “a”, 5 for “c”, 6 for “d”" in shown(view)
    control(view, "Add row").click()
    control(view, "Scores").value = "1,5,6,9"
    assert "9 for “Row 4”" in shown(view)


def test_a_new_band_can_be_named(run):
    view = opened(run, "standardize")
    control(view, "Add band").click()
    control(view, "Band 6, Person-years").value = "900"
    assert "“Band 6” is not one" in shown(view)
    control(view, "Label of row 6").value = "85+"
    assert view.result.labels[0][-1] == "85+"


def test_the_last_rows_cannot_go():
    view = epimagic.edit(epimagic.crosstab(DRUGS))
    control(view, "Remove").click()
    assert "cannot go" in shown(view)


def test_keystrokes_in_one_box_are_undone_as_one(editor):
    for text in ("", "2", "25"):
        control(editor, "Drug A, None").value = text
    control(editor, "Level").value = "0.9"
    control(editor, "Undo").click()
    assert (editor.result.counts[0][1], editor.result.risk_ratio().level) == (25, 0.95)
    control(editor, "Undo").click()
    assert counts(editor.result) == DRUGS


@pytest.mark.parametrize(
    "text",
    [",Cases,Controls\nSmoker,30,10\nNon-smoker,20,40", ",Died,Survived\nDrug,3,9\nPlacebo,5,7"],
)
def test_transposing_against_plain_labels_raises_an_alert(run, text):
    view = run(f"%%twobytwo --edit\n{text}")[0]
    control(view, "Transpose").click()
    assert "now stand where the groups should" in shown(view)
    paste(view, "20 80\n10 90")
    assert "now stand where the groups should" in shown(view)
    control(view, "Transpose").click()
    assert "now stand" not in shown(view)


def test_copy_gives_plain_tables_in_which_no_label_is_a_formula(run):
    view = run("%%twobytwo --edit\n,Ill,Well\n=1+1,11,9\n<x>,5,15")[0]
    control(view, "Copy").click()
    (page,) = [page for page in pages(view) if "epimagic-copy" in page]
    text = html.unescape(re.search('data-text="(.*?)"', page, re.S)[1])
    assert "Risk ratio\t2.20\t0.93 to 5.18\tWald (Katz)" in text
    assert not re.search(r"(?m)(^|\t)=", text)
    assert "&lt;x&gt;</td>" in page


def test_picks_outlast_the_use_of_their_table(editor):
    paste(editor, "Drug 7 11/20 x\nPlacebo 8 5/20 y")
    click(editor, "11", "20")
    control(editor, "Use this table").click()
    control(editor, "Pick from the text").click()
    assert not control(editor, "Use this table").disabled
    control(editor, "Use this table").click()
    assert counts(editor.result) == [[11, 9], [5, 15]]
