"""All that earlier releases offered still works. Each fixture was written by its commit's code.

Like the stored results beside them, the fixtures are never regenerated.
"""

import inspect
import pickle

import pytest

import epimagic
from epimagic.analyses import stata
from epimagic.analyses.common.registry import ANALYSES, CALCULATORS
from epimagic.notebook.arguments import dataset_flags, flags
from tests.samples import ROOT, STONES, cases, counts, notes


def each(kind):
    found = [
        pytest.param(x["name"], x["holds"], id=f"{commit}-{x['name']}")
        for commit in ("a0c879a", "1dcc818", "8d0be3c")
        for x in cases(f"interface_{commit}.jsonl")
        if x["kind"] == kind
    ]
    return pytest.mark.parametrize(("name", "holds"), found)


def check_parameters(function, old):
    """Each keeps its kind, default and place; any new one is optional."""
    parameters = inspect.signature(function).parameters.values()
    now = [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in parameters
    ]
    assert [p for p in old if p not in now] == []
    positional = [p for p in old if p[1] != "KEYWORD_ONLY"]
    assert now[: len(positional)] == positional
    assert all(p[2] is not None for p in now if p not in old)


def check_flags(known, old):
    for flag, choices in old.items():
        assert set(choices) <= set(known[flag].choices), flag


def check_members(thing, old):
    for member, parameters in old.items():
        found = getattr(thing, member)
        if parameters is not None:
            check_parameters(found, parameters)


@each("function")
def test_functions(name, holds):
    assert name in epimagic.__all__
    check_parameters(getattr(epimagic, name), holds)


@each("class")
def test_classes(name, holds):
    kind = getattr(epimagic, name)
    assert set(holds) <= {*dir(kind), *getattr(kind, "__dataclass_fields__", ())}


@each("command")
def test_stata_commands(name, holds):
    assert set(holds) <= set(stata.COMMANDS[name].flags)


@each("dataset")
def test_flags_of_the_dataset_magic(name, holds):
    check_flags(dataset_flags(), holds)


@each("returned")
def test_what_other_functions_return(name, holds):
    plan = epimagic.power(baseline_risk=0.2, risk=0.3, n=50)
    arguments = {"dataset": ["a,b\n1,2"], "homework": [plan, ["s1"]]}.get(name, [plan])
    returned = getattr(epimagic, name)(*arguments)
    check_members(returned, holds)
    if "close" in holds:
        returned.close()


@each("analysis")
def test_analyses(name, holds):
    data = [holds["example"]] if "example" in holds else []
    result = getattr(epimagic, name)(*data, **holds.get("options", {}))
    known = flags((ANALYSES | CALCULATORS)[name])
    check_flags(known, holds["flags"])
    assert known["--plot"].choices[0] == holds["flags"]["--plot"][0]
    check_members(result, holds["members"])
    for member, values in holds["methods"].items():
        assert {key: getattr(result, member)(key).value for key in values} == pytest.approx(values)
    assert {key: result.test(key).p for key in holds["tests"]} == pytest.approx(holds["tests"])
    assert [list(row.values())[:4] for row in result.to_records()] == holds["records"]


def test_pickles_of_format_1_still_open():
    """The file was written by release 0.1.0, and is never regenerated."""
    stored = pickle.loads((ROOT / "tests" / "data" / "format_1.pickle").read_bytes())
    assert stored["twobytwo"].risk_ratio().upper == pytest.approx(4.513828)
    assert "add up to 24" in notes(stored["twobytwo"])
    assert counts(stored["stratified"]) == STONES
    assert stored["estimate"].rounded == 4
    assert stored["test"].statistic == 3.75
    assert str(stored["note"]).startswith("The total 14")
    assert stored["csi"].odds_ratio().method == "score"
    for name in ANALYSES.keys() & stored.keys():
        assert type(stored[name]) is ANALYSES[name].result
        assert "The working" in str(stored[name])
    for name in stata.COMMANDS.keys() & stored.keys():
        assert "The working" in str(stored[name])


def test_pickles_of_format_4_still_open():
    """The file is never regenerated. Open surgery has 4 events in 6, and keyhole surgery 2."""
    stored = pickle.loads((ROOT / "tests" / "data" / "format_4.pickle").read_bytes())
    for name in ("twobytwo", "logistic", "matched", "survival"):
        assert counts(stored[name]) == [[4, 2], [2, 4]]
        assert "Open compared with Keyhole" in str(stored[name])
    assert stored["crosstab"].comparisons["Open"].risk_ratio().value == 2
    assert stored["logistic"].odds_ratio().value == pytest.approx(4)
    assert stored["poisson"].rate_ratio().value == pytest.approx((4 / 38) / (2 / 58))
    assert stored["guessed"].odds_ratio().value == pytest.approx(1 / 4)
    assert stored["describe"].summary("t", "Open").mean == pytest.approx(38 / 6)
    assert sum(map(sum, stored["epicurve"].counts)) == 12


def test_pickles_of_format_5_still_open():
    """The file is never regenerated. It is of the made-up cohort, and the figures are R's."""
    stored = pickle.loads((ROOT / "tests" / "data" / "format_5.pickle").read_bytes())
    assert stored["linear"].mean_difference().value == pytest.approx(6.374247834)
    assert stored["cox"].hazard_ratio().lower == pytest.approx(2.120792949)
    assert stored["periods"].within("after 5").value == pytest.approx(5.66939706)
    assert "Pearson's χ² = 2,352" in str(stored["poisson"])
    assert stored["competing"].risk(2).value == pytest.approx(1 / 4)


def test_pickles_of_format_6_still_open():
    """The file is never regenerated. The figures are statsmodels', R's and pandas'."""
    stored = pickle.loads((ROOT / "tests" / "data" / "format_6.pickle").read_bytes())
    assert stored["exposures"].part("smoker").odds_ratio().value == pytest.approx(1.134335973)
    assert "0.2" in [text.get_text() for text in stored["exposures"].plot().axes[0].texts]
    assert stored["subgroups"].part("site").within(0).value == pytest.approx(2.182650252)
    assert stored["table 1"].summary("age", (1, 0)).median == pytest.approx(54.4)
    assert "112 were analysed and 8 left out (over 68, 8)" in stored["table"].methods()


def test_a_stored_diagram_still_opens():
    """The file is never regenerated. Race confounds, and weight mediates."""
    stored = pickle.loads((ROOT / "tests" / "data" / "format_6_diagram.pickle").read_bytes())
    assert stored["dag"].adjustment_sets() == [("race",)]
    assert "“weight” is a mediator" in stored["model"].notes[0].text


def test_a_stored_table_1_keeps_its_alert_on_a_slip():
    """Commit f8f4797 stored describe({"age": [*range(20, 36), 180]})."""
    stored = pickle.loads((ROOT / "tests" / "data" / "format_4_slip.pickle").read_bytes())
    (alert,) = [note.text for note in stored.notes if note.alert]
    assert alert.startswith("In “age”, 180 may be a slip: the others run from 20 to 35.")
    assert pickle.loads(pickle.dumps(stored)) == stored
