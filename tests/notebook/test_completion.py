"""Tab after the flags that name columns."""

import pytest
from IPython.core.completer import provisionalcompleter

import epimagic
from epimagic.analyses.common.registry import ANALYSES
from epimagic.notebook import arguments

PEOPLE = "vanilla,ill\n1,0"


def offered(shell, typed):
    with provisionalcompleter():
        return {x.text for x in shell.Completer.completions(typed, len(typed))}


@pytest.mark.parametrize("start", ["%", "r = %"])
@pytest.mark.parametrize("name", [*ANALYSES, "dataset"])
def test_every_flag_that_names_a_column_completes_columns(shell, name, start):
    shell.user_ns["people"] = epimagic.dataset(PEOPLE)
    flags = arguments.flags(ANALYSES[name]) if name in ANALYSES else arguments.dataset_flags()
    for flag, option in flags.items():
        if option.role or "column of" in option.help or flag in ("--where", "--cut", "--id"):
            assert "vanilla" in offered(shell, f"{start}{name} people {flag} van"), flag


def test_the_variable_that_is_assigned_is_not_taken_for_the_data(shell):
    shell.user_ns.update(people=epimagic.dataset(PEOPLE), old=epimagic.dataset("ham,ill\n1,0"))
    names = offered(shell, "a, old = %twobytwo people --exposure ")
    assert names & {"vanilla", "ham"} == {"vanilla"}


@pytest.mark.parametrize(
    "typed",
    [
        "%regress people --adjust_for van",
        "%regress people --adjust-for ill, van",
        """%regress people --where "ill = 'no' and van""",
        "%%dataset people --id van",
        "%twobytwo supper.csv --exposure van",
        '%twobytwo --file="late supper.csv" --title Crohn\'s --exposure van',
    ],
)
def test_columns_complete_however_the_line_is_written(shell, tmp_path, monkeypatch, typed):
    monkeypatch.chdir(tmp_path)
    for name in ("supper.csv", "late supper.csv"):
        (tmp_path / name).write_text(PEOPLE)
    shell.user_ns["people"] = epimagic.dataset(PEOPLE)
    assert "vanilla" in offered(shell, typed)


def test_a_file_that_is_not_there_offers_nothing(shell, capsys):
    assert "vanilla" not in offered(shell, "%twobytwo absent.csv --exposure van")
    assert capsys.readouterr() == ("", "")
