"""What every result offers."""

import copy
import pickle

import pandas as pd
import pytest

import epimagic
from epimagic.analyses import stata
from tests.samples import ROOT, TABLED, counts, notes

RESULTS = {name: getattr(epimagic, name)(kind.example, level=0.9) for name, kind in TABLED.items()}
RESULTS |= {name: stata.run(name, command.example) for name, command in stata.COMMANDS.items()}
each_result = pytest.mark.parametrize("result", RESULTS.values(), ids=RESULTS)


@each_result
def test_results_are_immutable(result):
    for change in (
        lambda: setattr(result, "counts", 1),
        lambda: setattr(result, "new", 1),
        lambda: delattr(result, "_table"),
    ):
        with pytest.raises(AttributeError):
            change()
    assert hash(result.counts) == hash(copy.deepcopy(result).counts)


@each_result
def test_results_survive_pickling(result):
    again = pickle.loads(pickle.dumps(result))
    assert (again, str(again)) == (result, str(result))


def test_pickles_of_format_2_still_open():
    """The file holds crosstabs of rows, and is never regenerated."""
    stored = pickle.loads((ROOT / "tests" / "data" / "format_2.pickle").read_bytes())
    assert counts(stored["unordered"]) == [[40, 10], [35, 15], [45, 5]]
    assert "no trend test" in notes(stored["unordered"])
    assert not stored["named outcome"].comparisons


@each_result
def test_records_make_a_tidy_frame(result):
    frame = pd.DataFrame(result.to_records())
    assert list(frame) == [
        "kind",
        "name",
        "group",
        "method",
        "value",
        "lower",
        "upper",
        "level",
        "statistic",
        "df",
        "p",
        "simulation_error",
    ]
    assert frame.method.all()
    assert set(frame.dtypes[4:]) == {pd.Series([0.5]).dtype}


@each_result
def test_unknown_names_list_the_choices(result):
    with pytest.raises(epimagic.TableError, match=r"Choose from|no tests|nothing to test"):
        result.test("nonsense")
    with pytest.raises(epimagic.TableError, match="Choose from"):
        result.plot("nonsense")


def test_values_with_a_figure_that_does_not_exist_are_equal_to_their_copies():
    result = epimagic.twobytwo([[200, 138], [14, 22]])
    for value in (result.test("fisher"), result.nnt()):
        again = pickle.loads(pickle.dumps(value))
        assert (again, hash(again)) == (value, hash(value))
    assert result.test("fisher") != result.test("pearson")
