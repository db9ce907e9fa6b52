"""Every public docstring has its sections, lists the names that work, and has examples that run."""

import dataclasses
import doctest
import inspect
import pydoc
import re
from functools import cached_property

import pytest
from IPython.core.completer import provisionalcompleter
from IPython.core.interactiveshell import InteractiveShell

import epimagic
from epimagic.analyses.common.registry import ANALYSES, CALCULATORS
from epimagic.assignments.homework import Homework
from epimagic.notebook.editor import Editor
from epimagic.notebook.explorer import Explorer
from epimagic.notebook.handle import EditorHandle
from epimagic.notebook.planner import Planner
from epimagic.notebook.practice import Practice
from epimagic.notebook.report_editor import ReportEditor
from tests.models.cohort import COHORT, COX, SMOKING
from tests.models.studies import DIET, EVANS, OESOPHAGUS
from tests.samples import DRINKING, DRUGS, STONES, TABLED

KINDS = ANALYSES | CALCULATORS


def find_public():
    """Each public function, class and member, by name. A property is given as its function."""
    found = {name: getattr(epimagic, name) for name in epimagic.__all__}
    found |= {
        widget.__name__: widget for widget in (Editor, ReportEditor, Explorer, Planner, Practice)
    }
    found["Homework"] = Homework
    results = [kind.result for kind in KINDS.values()]
    for owner in [*filter(inspect.isclass, found.values()), *results]:
        # An editor's base class is on no page, so its members go by the editor's name.
        for name, member in vars(
            EditorHandle if issubclass(owner, EditorHandle) else owner
        ).items():
            if isinstance(member, property):
                member = member.fget
            elif isinstance(member, cached_property):
                member = member.func
            if inspect.isfunction(member) and not name.startswith("_"):
                found[f"{owner.__name__}.{name}"] = member
    return found


PUBLIC = find_public()
each_public = pytest.mark.parametrize("name", PUBLIC)


def sections(thing):
    """The parts of its own docstring, by title. The summary has the title ""."""
    parts = ["", *re.split(r"^(\w[\w ]*)\n-+\n", inspect.cleandoc(thing.__doc__), flags=re.M)]
    return dict(zip(parts[::2], parts[1::2], strict=True))


def entries(thing, *titles):
    """The description of each "name : type" in these sections, by name."""
    text = "".join(sections(thing).get(title, "") for title in titles)
    return dict(re.findall(r"^(\w+) : .+\n((?: +.+\n|\n)+)", text, re.M))


def quoted_names(text):
    return set(re.findall(r'"([\w-]+)"', text))


@each_public
def test_examples_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = doctest.DocTestParser().get_doctest(PUBLIC[name].__doc__, {}, name, None, 0)
    report = []
    outcome = doctest.DocTestRunner(verbose=False).run(examples, out=report.append)
    assert outcome.attempted
    assert not outcome.failed, "".join(report)


@each_public
def test_sections(name):
    thing = PUBLIC[name]
    found = sections(thing)
    assert found[""].split("\n")[0].endswith("."), "The first line is a whole sentence."
    assert ">>>" in found["Examples"]
    if dataclasses.is_dataclass(thing):
        assert list(entries(thing, "Attributes")) == list(inspect.get_annotations(thing))
    if inspect.isfunction(thing):
        signature = inspect.signature(thing)
        documented = entries(thing, "Parameters", "Other Parameters")
        assert list(documented) == [x for x in signature.parameters if x != "self"]
        always_raises = "Always." in found.get("Raises", "")
        assert ("Returns" in found) == (
            signature.return_annotation is not None and not always_raises
        )


# For each analysis, input of every shape that has methods or tests of its own.
SHAPES = {
    "twobytwo": [(DRUGS, {}), (DRUGS, {"design": "case-control"})],
    "stratified": [([*STONES, DRUGS], {}), ([*STONES, DRUGS], {"design": "case-control"})],
    "rates": [(DRUGS, {}), (STONES, {}), ([*DRUGS, [7, 30]], {})],
    "standardize": [(STONES, {"standard": [1, 2]}), (DRUGS, {"reference_rates": [1, 2]})],
    "diagnostic": [(DRUGS, {}), (DRUGS, {"prevalence": 0.1})],
    "proportion": [([11, 9], {"null": 0.5})],
    "crosstab": [(DRINKING, {})],
    "regress": [
        (COHORT, COX | SMOKING),
        (COHORT, {"outcome": "sbp"} | SMOKING),
        (STONES, {}),
        (EVANS, {"exposure": "HTN", "count": "CHD,well", "interaction": "SMK"}),
        (OESOPHAGUS, {"exposure": "alcohol", "count": "cases,controls", "linear": "alcohol"}),
        (DIET, {"exposure": "energy", "outcome": "chd", "time": "years"}),
    ],
}
EVERY_METHOD = {
    x for kind in (TABLED | CALCULATORS).values() for x in kind.options.declared()["method"].choices
}


def choosers():
    """Each member that takes the name of a method or a test, with its analysis and parameter."""
    for analysis, kind in TABLED.items():
        for name, member in inspect.getmembers(kind.result, inspect.isfunction):
            takes_method = "method" in inspect.signature(member).parameters
            if name == "test" or (takes_method and not name.startswith("_")):
                parameter = "name" if name == "test" else "method"
                yield pytest.param(analysis, member, parameter, id=f"{analysis}.{name}")


def accepted_names(result, member, parameter, candidates):
    """The names that work: of the candidates, and of those that a refusal offers."""
    needs = {x: 0 for x in ("group", "population") if x in inspect.signature(member).parameters}
    with pytest.raises(epimagic.TableError) as refusal:
        member(result, **needs, **{parameter: "?"})
    offered = re.findall("“(.*?)”", str(refusal.value).partition("Choose from")[2])
    for name in {*candidates, *offered}:
        try:
            member(result, **needs, **{parameter: name})
        except epimagic.TableError:
            continue
        yield name


@pytest.mark.parametrize(("analysis", "member", "parameter"), list(choosers()))
def test_the_names_listed_are_those_accepted(analysis, member, parameter):
    listed = quoted_names(entries(member, "Parameters")[parameter])
    accepted = set()
    for data, options in SHAPES.get(analysis, [(ANALYSES[analysis].example, {})]):
        result = getattr(epimagic, analysis)(data, **options)
        accepted.update(accepted_names(result, member, parameter, listed | EVERY_METHOD))
    assert listed == accepted


@pytest.mark.parametrize("name", KINDS)
def test_an_analysis_lists_the_choices_of_its_options(name):
    documented = entries(PUBLIC[name], "Parameters", "Other Parameters")
    for option, declared in KINDS[name].options.declared().items():
        if declared.choices:
            assert quoted_names(documented[option]) == set(declared.choices)


def test_help_opens_with_a_short_signature():
    assert "\ntwobytwo(data, **options)\n" in pydoc.plain(pydoc.render_doc(epimagic.twobytwo))
    assert "\npower(**options)\n" in pydoc.plain(pydoc.render_doc(epimagic.power))


def test_a_notebook_still_completes_the_options():
    shell = InteractiveShell.instance()
    shell.push({"epimagic": epimagic})
    line = "epimagic.twobytwo(table, basel"
    with provisionalcompleter():
        offered = [x.text for x in shell.Completer.completions(line, len(line))]
    assert "baseline_risk=" in offered
