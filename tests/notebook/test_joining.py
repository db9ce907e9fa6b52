"""The flags --join and --on of %%dataset."""

import pytest

from tests.notebook.acting import control, kept


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "people.csv").write_text("site,year,ill\na,1,1\nb,1,0\nb,2,1\n")
    (tmp_path / "the sites.csv").write_text("code,year,beds\nb,2,30\nb,1,20\na,1,10\n")


def beds(shell):
    return shell.user_ns.pop("d").to_pandas()["beds"].tolist()


@pytest.mark.parametrize("on", ["site=code,year", "site=code, year", "site=code --on year"])
def test_it_joins_a_file(run, shell, on):
    run(f'%dataset people.csv --join "the sites.csv" --on {on} --name d')
    assert beds(shell) == [10, 20, 30]


def test_it_joins_a_variable(run, shell):
    shell.user_ns["sites"] = {"site": ["b", "a"], "beds": [2, 1]}
    run("%%dataset --join sites --on site --name d\nsite,ill\na,1\nb,0")
    assert beds(shell) == [1, 2]


@pytest.mark.parametrize(
    ("other", "message"), [("nowhere", "no variable “nowhere”"), ("nowhere.csv", "nowhere.csv")]
)
def test_rows_that_are_not_there_are_named(run, other, message):
    assert message in run(f"%dataset people.csv --join {other} --on site")[1].stderr


def test_the_editor_keeps_the_join(run, shell):
    line = '%%dataset people.csv --name d --join "the sites.csv" --on site=code,year --edit'
    editor = run(line)[0]
    control(editor, "Column").value = "beds"
    control(editor, "Label").value = "Beds in use"
    assert kept(editor) == f"{line}\nlabel beds: Beds in use"
    del shell.user_ns["d"]
    run(kept(editor))
    assert "Beds in use" in repr(shell.user_ns["d"])
    assert beds(shell) == [10, 20, 30]
