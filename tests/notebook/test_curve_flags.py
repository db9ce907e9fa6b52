"""The options for counts by date, as flags and in the editor."""

import pickle

from tests.notebook.acting import control, kept

ROWS = {
    "week": [201452, 201453, 201501] * 2,
    "town": ["Ayr"] * 3 + ["Oban"] * 3,
    "total": [1, 4, 9, 2, 2, 3],
}
LINE = "%epicurve rows --onset week --count total --by town --cumulative --week-starts sunday"


def test_the_flags(shell, run):
    shell.user_ns["rows"] = ROWS
    assert run(LINE)[0].counts == ((1, 2), (3, 0), (5, 1))


def test_the_editor_keeps_them(shell, run):
    shell.user_ns["rows"] = ROWS
    editor = run(f"{LINE} --edit")[0]
    control(editor, "Interval").value = "2 weeks"
    assert editor.result.counts == ((4, 2), (5, 1))
    control(editor, "Cell text").value = True
    assert run(kept(editor).replace(" --edit", ""))[0] == editor.result


def test_dates_with_the_year_first(shell, run):
    shell.user_ns["rows"] = {"onset": ["24-05-21", "24-05-22", "24-05-22"], "sex": list("FFM")}
    editor = run("%epicurve rows --dates ymd --by sex --edit")[0]
    assert editor.result.counts == ((1, 0), (1, 1))
    control(editor, "Interval").value = "1 month"
    assert pickle.loads(pickle.dumps(editor.result)).labels[0] == ("May 2024",)
