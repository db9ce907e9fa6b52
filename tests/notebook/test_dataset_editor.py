"""Declaring by clicking, under %%dataset --edit."""

import pytest

import epimagic
from tests.notebook.acting import control, kept, shown
from tests.samples import counts

ROWS = "who,arm,status\n" + "".join(
    f"{n},{arm},{status}\n" for n, (arm, status) in enumerate(["10", "10", "11", "20", "21", "21"])
)


@pytest.fixture
def editor(run):
    return run(f"%%dataset --edit --missing 9 --name d\n{ROWS}# mine\ntwice = 2 * arm")[0]


def choose(editor, column):
    control(editor, "Column").value = column


def table(shell):
    return epimagic.twobytwo(shell.user_ns["d"], exposure="arm", outcome="status")


def test_clicks_declare_and_the_cell_to_keep_gives_the_same(editor, run, shell):
    choose(editor, "arm")
    control(editor, "Label").value = "Surgery"
    control(editor, "2 is the reference").value = True
    control(editor, "Label of 1").value = "Open"
    control(editor, "Label of 2").value = "Keyhole, or <b>"
    choose(editor, "status")
    control(editor, "0 is the event").value = True
    control(editor, "Identifier").value = "who"
    control(editor, "Design").value = "trial"
    edited = table(shell)
    assert (counts(edited), edited.labels[0]) == ([[2, 1], [1, 2]], ("Open", "Keyhole, or <b>"))
    assert (
        kept(editor).splitlines()[0]
        == "%%dataset --name d --missing 9 --id who --design trial --edit"
    )
    assert "# mine\ntwice = 2 * arm\nlabel arm: Surgery\n" in kept(editor)
    del shell.user_ns["d"]
    run(kept(editor))
    assert table(shell) == edited


def test_it_opens_on_what_the_cell_declares(run, shell):
    lines = "levels arm: 1 = Open, 2 = Keyhole\nreference arm: 2\nevent status: 0"
    editor = run(f"%%dataset --edit --design trial --name d\n{ROWS}{lines}")[0]
    assert kept(editor).endswith(lines)
    choose(editor, "arm")
    assert control(editor, "Design").value == "trial"
    assert control(editor, "2 is the reference").value
    control(editor, "1 is the reference").value = True
    assert not control(editor, "2 is the reference").value
    assert table(shell).labels[0] == ("Keyhole", "Open")


def test_a_level_is_never_both_the_event_and_the_reference(editor):
    choose(editor, "status")
    control(editor, "0 is the reference").value = True
    control(editor, "0 is the event").value = True
    assert kept(editor).endswith("arm\nevent status: 0")
    control(editor, "1 is the event").value = True
    assert kept(editor).endswith("arm\nevent status: 1")
    control(editor, "1 is the event").value = False
    assert kept(editor).endswith("twice = 2 * arm")


def test_a_change_that_cannot_hold_is_undone_and_explained(editor):
    choose(editor, "arm")
    control(editor, "Label of 1").value = "Open"
    control(editor, "Label of 2").value = "Open"
    assert "Not changed" in shown(editor)
    assert control(editor, "Label of 2").value == ""
    assert kept(editor).endswith("levels arm: 1 = Open")


def test_comments_outlive_a_click(run):
    editor = run(f"%%dataset --edit\n{ROWS}event status: 0  # as in the protocol")[0]
    choose(editor, "arm")
    control(editor, "2 is the reference").value = True
    assert "# as in the protocol\nevent status: 0\n" in kept(editor)


def test_what_an_earlier_dataset_declared_cannot_be_taken_away(run):
    run(f"%%dataset --design trial --name first\n{ROWS}")
    editor = run("%dataset first --edit")[0]
    control(editor, "Design").index = 0
    assert control(editor, "Design").value == "trial"
    assert "the dataset that this one is made from" in shown(editor)
