"""The flags of a Table 1, in an editor."""

from tests.notebook.acting import control, kept

ROWS = {
    "age": [30, 40, 45, 55, 52, 58, 61, 69],
    "crp": [1.5, 0.4, 9.1, 2.2, 3.5, 0.7, 1.1, 6.4],
    "town": ["Ayr", "Ely", None, "Ely", "Ayr", "Ayr", "Ely", "Ayr"],
    "sex": list("FFFFMMMM"),
    "arm": list("aabbaabb"),
}
FLAGS = (
    "--by sex,arm --mean all --median crp --range --percent row --missing-level --no-overall "
    "--smd --tests"
)


def test_the_cell_text_keeps_them_after_a_change(shell, run):
    shell.user_ns["rows"] = ROWS
    editor, _ = run(f"%describe rows {FLAGS} --edit")
    control(editor, "Level").value = "0.9"
    control(editor, "Cell text").value = True
    assert FLAGS in kept(editor)
    again, _ = run(kept(editor).replace(" --edit", ""))
    assert again == editor.result
    assert "90% interval" in repr(again)
