import pytest
from IPython.core.completer import provisionalcompleter

import epimagic
from tests.samples import DRINKING, DRUGS, DRUGS_TEXT, TABLED, counts


@pytest.mark.parametrize("name", TABLED)
def test_the_magic_is_the_function(run, shell, name):
    example = TABLED[name].example
    value, _ = run(f"%%{name} --level 90 --digits=4 --name r\n{example}")
    assert value == shell.user_ns["r"] == getattr(epimagic, name)(example, level=0.9, digits=4)
    assert {"text/html", "text/latex", "text/markdown", "text/plain"} == set(
        shell.display_formatter.format(value)[0]
    )


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("%twobytwo 11 9 5 15", DRUGS),
        ("%twobytwo 11 9 / 5 15  # a remark", DRUGS),
        ("%twobytwo [[11, 9], [5, 15]]", DRUGS),
        ("%twobytwo 11/20 / 5/20", DRUGS),
        ("%twobytwo --transpose 11 5 9 15", DRUGS),
        ("%twobytwo table", DRUGS),
        ("%twobytwo people --exposure smoker --outcome ill --count n", DRUGS),
        ("%crosstab 34 80 18 \\ 156 334 37 --scores -1,0,1", DRINKING),
        ("%goodness_of_fit 315 108 101 32 --expected 9:3:3:1", [315, 108, 101, 32]),
        ("%csi 11 5 9 15, or", DRUGS),
    ],
)
def test_line_forms(run, shell, line, expected):
    shell.user_ns.update(table=DRUGS, people="smoker,ill,n\n0,0,15\n0,1,5\n1,0,9\n1,1,11")
    assert counts(run(line)[0]) == expected


@pytest.mark.parametrize(
    ("written", "title"),
    [
        ("Crohn's", "Crohn's"),
        ('"A b"', "A b"),
        ("'Crohn's disease'", "Crohn's disease"),
        ("“A b”", "A b"),
        ('"$x {x} $$ #1"', "$x {x} $$ #1"),
        (r"C:\new", r"C:\new"),
        ('"--edit"', "--edit"),
    ],
)
@pytest.mark.parametrize("joint", " =")
def test_values_arrive_as_typed(run, shell, written, title, joint):
    shell.user_ns["x"] = "expanded"
    value, _ = run(f"%%twobytwo --title{joint}{written}\n{DRUGS_TEXT}")
    assert repr(value).split("\n")[0] == title


def test_file(run, tmp_path):
    (tmp_path / "my table.csv").write_text("A,11,9\nB,5,15")
    assert counts(run(f'%%twobytwo --file "{tmp_path / "my table.csv"}"')[0]) == DRUGS


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("%%twobytwo --levle 90\n1 2\n3 4", "Did you mean “--level”"),
        (
            "%twobytwo 1 2 3 4 --time t",
            "It is an option of %rates, %regress, %standardize and %survival. --help",
        ),
        ("%twobytwo 1 2 3 4 --adjust_for age", "It is an option of %dag and %regress."),
        ("%twobytwo 1 2 3 4 --define old", "lines under %%dataset"),
        ("%power --where x", "It is an option of %%dataset, %agreement,"),
        ("%dataset rows.csv --onset day", "It is an option of %epicurve."),
        ("%%twobytwo --level\n1 2\n3 4", "needs a value"),
        ("%%twobytwo --exposed Drug A\n1 2\n3 4", "Put quotes"),
        ('%%twobytwo --title "open\n1 2\n3 4', "never closed"),
        ("%%twobytwo --name 1st\n1 2\n3 4", "variable's name"),
        ("%%twobytwo --plot icon\n1 2\n3 4", "Did you mean “icons”"),
        ("%%twobytwo --edit --plot icon\n1 2\n3 4", "Did you mean “icons”"),
        ("%%twobytwo\nA 1 -2\nB 3 4", "“-2” in line 1"),
        ("%twobytwo absent", "no variable"),
        ("%%twobytwo\n", "no table"),
        ("%csi 1 2 3 4, tb", "“tb”"),
    ],
)
def test_mistakes_show_a_message_and_no_traceback(run, cell, message):
    value, output = run(cell)
    assert value is None
    assert message in output.stderr
    assert "Traceback" not in output.stdout + output.stderr


@pytest.mark.parametrize("cell", ["%%twobytwo --help", "%twobytwo -h", "%%twobytwo?"])
def test_help_has_an_example_and_the_options(run, cell):
    text = run(cell)[1].stdout
    assert all(part in text for part in ("Drug A", "--baseline-risk", "case-control"))


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("%%twobytwo --le", "--level"),
        ("%%twobytwo --design ca", "case-control"),
        ("%diagnostic 1 2 3 4 --pr", "--prevalence"),
    ],
)
def test_completion(shell, typed, offered):
    with provisionalcompleter():
        found = list(shell.Completer.completions(typed, len(typed)))
    assert any((typed[: c.start] + c.text).endswith(f" {offered}") for c in found)


@pytest.mark.parametrize(
    ("typed", "ending"),
    [
        ("%twobytwo people --exposure va", " vanilla.ice"),
        ("%twobytwo people --exposure vanilla.i", " vanilla.ice"),
        ("%twobytwo people --exposure x --outcome ", " ill"),
        ("%stratified people --by ill,va", ",vanilla.ice"),
        ('%twobytwo people --where "ill = 1 and va', " vanilla.ice"),
        ("%twobytwo people --outcome ", ' "age group"'),
    ],
)
def test_completion_of_columns(shell, typed, ending):
    pandas = pytest.importorskip("pandas")
    shell.user_ns["people"] = pandas.DataFrame(columns=["vanilla.ice", "ill", "age group"])
    with provisionalcompleter():
        found = list(shell.Completer.completions(typed, len(typed)))
    assert any((typed[: c.start] + c.text).endswith(ending) for c in found)


def test_completion_never_splits_a_name_in_two(shell):
    shell.user_ns["people"] = epimagic.dataset("ate veal,ate_egg\n1,0")
    typed = "%twobytwo people --exposure at"
    with provisionalcompleter():
        found = {c.text for c in shell.Completer.completions(typed, len(typed))}
    assert "ate_egg" in found
    assert "ate veal" not in found


def test_a_file_and_repeated_flags_on_the_line(run, tmp_path):
    (path := tmp_path / "a.csv").write_text("age,kg\n10,30\n40,70\n50,50\n99,50")
    flags = "--exposure age --outcome kg --cut age=18 --cut kg=60 --missing 99"
    assert counts(run(f"%twobytwo {path} {flags}")[0]) == [[1, 1], [0, 1]]


@pytest.mark.parametrize("line", ["%twobytwo 11 9 5 15 --plot", "%twobytwo --plot 11 9 5 15"])
def test_plot_is_shown_once(run, line):
    value, output = run(line)
    assert counts(value) == DRUGS
    assert ["image/png" in shown.data for shown in output.outputs] == [True]
    assert not run("pass")[1].outputs


@pytest.mark.parametrize(
    "cell",
    [
        "%twobytwo --name r 11 9 5 15;",
        "%twobytwo 11 9; 5 15 --name r ;",
        "%%twobytwo --name r\nA 11 9\nB 5 15;\n",
        "%%twobytwo --name r;\nA 11 9\nB 5 15",
        "%%twobytwo --name r\nA;11;9\nB;5;15;",
        "%%twobytwo --name r\nA;11;9\nB;5;15\n;",
        "r = %twobytwo 11 9; 5 15;",
        "r = %csi 11 5 9 15;",
    ],
)
def test_a_final_semicolon_silences_the_output(run, shell, cell):
    shell.user_ns.pop("r", None)
    assert run(cell)[0] is None
    assert counts(shell.user_ns["r"]) == DRUGS


@pytest.mark.parametrize("body", ["A;11;9;\nB;5;15;", "A;11;9\nB;5;15\n;;"])
def test_a_separator_is_no_silence(run, body):
    assert counts(run(f"%%twobytwo\n{body}")[0]) == DRUGS


def test_a_stroke_between_two_numbers_is_a_fraction_for_a_proportion(run):
    assert run("%proportion 13 / 16 --null 50%")[0].counts == (13, 3)
