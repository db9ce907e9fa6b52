"""Imports run one way, and the public surface is deliberate."""

import ast
import graphlib
import importlib.util
import re
import subprocess
import sys

import pytest

import epimagic
from epimagic.analyses.common.registry import ANALYSES
from tests.samples import ROOT

SHARED = {"_errors", "_progress", "_saving", "_version", "data"}
MAY_IMPORT = {
    "data": {"numpy"},
    "reading": {"numpy", "narwhals", "python_calamine"},
    "times": {"reading", "numpy"},
    "rows": {
        "reading",
        "times",
        "numpy",
        "narwhals",
        "pandas",
        "dask",
        "pyarrow",
        "pyreadstat",
        "rdata",
        "epiweeks",
    },
    "pasting": {"reading", "render", "numpy"},
    "routing": {"reading", "rows", "times", "pasting", "numpy"},
    "stats": {"numpy", "scipy", "networkx"},
    "render": {"numpy", "scipy", "matplotlib", "PIL"},
    "analyses": {
        "pasting",
        "routing",
        "reading",
        "stats",
        "render",
        "numpy",
        "matplotlib",
        "epiweeks",
    },
    "datasets": {"analyses", "routing", "rows", "reading", "render", "pandas"},
    "exercises": {"analyses", "render", "numpy"},
    "assignments": {"exercises", "analyses", "render"},
    "papers": {"analyses", "datasets", "render", "docx", "matplotlib"},
    "notebook": {
        "papers",
        "pasting",
        "datasets",
        "routing",
        "exercises",
        "analyses",
        "reading",
        "render",
        "numpy",
        "IPython",
        "ipywidgets",
    },
}


def imports(path):
    package = ".".join(path.relative_to(ROOT).parent.parts)
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_imports_run_one_way(layer):
    paths = [*(ROOT / "epimagic" / layer).rglob("*.py"), *(ROOT / "epimagic").glob(f"{layer}.py")]
    names = {name for path in paths for name in imports(path)}
    used = {name.removeprefix("epimagic.").split(".")[0] for name in names}
    assert used - sys.stdlib_module_names - {layer, *SHARED} == MAY_IMPORT[layer]


@pytest.mark.parametrize("layer", sorted(MAY_IMPORT.keys() - {"routing"}))
def test_no_modules_import_each_other_in_a_circle(layer):
    paths = (ROOT / "epimagic" / layer).rglob("[!_]*.py")
    modules = {".".join(path.relative_to(ROOT).with_suffix("").parts): path for path in paths}
    graph = {
        name: {x for own in imports(path) for x in (own, own.rpartition(".")[0]) if x in modules}
        for name, path in modules.items()
    }
    assert set(graphlib.TopologicalSorter(graph).static_order()) == set(modules)


def trespasses(source):
    """Private names that a module imports, or reads as members without defining them."""
    nodes = list(ast.walk(ast.parse(source)))
    own = {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
    for node in nodes:
        if isinstance(getattr(node, "ctx", None), ast.Store):
            is_own = isinstance(node, ast.Attribute) and ast.unparse(node.value) == "self"
            own.add(node.attr if is_own else getattr(node, "id", ""))
    names = {node.attr for node in nodes if isinstance(node, ast.Attribute)} - own
    names |= {x.name for node in nodes if isinstance(node, ast.ImportFrom) for x in node.names}
    # A named tuple's methods and the two modules that every layer shares are open to all.
    # python-docx reaches the rest of Word's format only through its objects' XML elements.
    allowed = {"_replace", "_progress", "_tbl", "_tr", "_tc", "_p", "_inline"}
    return {name for name in names if re.fullmatch(r"_[^_].*", name)} - allowed


def test_no_module_touches_the_private_names_of_another():
    assert trespasses("from a import _b\nx._c = self._d\nself._e = self._e") == {"_b", "_c", "_d"}
    found = {
        str(path.relative_to(ROOT)): names
        for path in (ROOT / "epimagic").rglob("*.py")
        if (names := trespasses(path.read_text("utf-8")))
    }
    assert found == {}


def test_the_notebook_layer_sees_no_study_and_no_view():
    names = {
        name for path in (ROOT / "epimagic" / "notebook").glob("*.py") for name in imports(path)
    }
    assert not [name for name in names if re.search(r"\.(study|view)\.|study_of", name)]


STAGES = ["cells", "candidates", "audit", "orientation"]


@pytest.mark.parametrize("stage", STAGES)
def test_a_stage_of_the_reader_imports_no_later_one(stage):
    paths = list((ROOT / "epimagic" / "reading" / stage).rglob("*.py"))
    names = {name.removeprefix("epimagic.reading.") for path in paths for name in imports(path)}
    assert paths
    assert not {name.split(".")[0] for name in names} & set(STAGES[STAGES.index(stage) + 1 :])


def test_a_default_report_loads_nothing_heavy_and_starts_no_thread():
    code = (
        "import sys, threading, epimagic; epimagic.twobytwo('1 2 3 4').to_html(); "
        "print(*{'scipy', 'matplotlib', 'IPython', 'ipywidgets', 'narwhals', 'pandas', "
        "'networkx'} & set(sys.modules)); epimagic.edit(epimagic.twobytwo('1 2 3 4')); "
        "print(threading.active_count())"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == ["1"]


def public(thing):
    return {name for name in dir(thing) if not name.startswith("_")}


def test_the_public_surface():
    """A name here is permanent: add to these lists, and never take away."""
    members = {
        "twobytwo": (
            "risk odds risk_difference risk_ratio odds_ratio nnt e_value coverage "
            "attributable_fraction population_attributable_risk "
            "prevented_fraction population_attributable_fraction population_prevented_fraction"
        ),
        "paired": "risk_difference risk_ratio odds_ratio",
        "stratified": (
            "risk_difference risk_ratio odds_ratio crude strata tau_squared i_squared "
            "prediction_interval e_value"
        ),
        "regress": "odds_ratio rate_ratio risk_difference risk_ratio term within reri crude "
        "hazard_ratio mean_difference mean between part e_value",
        "bias": "corrected odds_ratio risk_ratio risk_difference",
        "describe": "summary frequencies comparison standardized_difference",
        "dag": "adjustment_sets is_sufficient paths simulate true_effect to_dagitty",
        "epicurve": "",
        "survival": "survival risk risk_difference median median_follow_up hazard_ratio",
        "compare": "comparisons",
        "standardize": "rate rate_ratio smr",
        "agreement": "kappa raw_agreement",
        "proportion": "risk supported_range",
        "crosstab": "expected residuals comparisons cramers_v gamma odds log_odds",
        "goodness_of_fit": "expected residuals",
        "rates": "rate rate_ratio rate_difference comparisons crude strata supported_range",
        "diagnostic": (
            "sensitivity specificity positive_predictive_value negative_predictive_value "
            "positive_likelihood_ratio negative_likelihood_ratio diagnostic_odds_ratio"
        ),
    }
    common = "counts labels notes test plot to_html to_latex to_markdown to_records methods"
    others = (
        "Dataset dataset Estimate FTest Note NumberNeeded Result Summary TableError TestResult "
        "document edit "
        "explore_odds_ratio load_ipython_extension odds_from_probability power practice "
        "homework probability_from_odds reduced_odds rate_from_risk risk_from_rate "
        "risk_from_odds_ratio risk_ratio_from_odds_ratio"
    )
    assert set(epimagic.__all__) == {*members, *others.split()}
    assert {name: public(kind.result) for name, kind in ANALYSES.items()} == {
        name: set(f"{common} {own}".split()) for name, own in members.items()
    }
    assert public(epimagic.dataset("a,b\n1,2")) == {
        "columns",
        "notes",
        "rows",
        "flow",
        "plot",
        "to_pandas",
    }
    plan = epimagic.power(baseline_risk=0.2, risk=0.3, n=50)
    assert public(plan) == {*common.split(), "n", "power", "risk"}
    assert public(epimagic.homework(plan, ["s1"])) == {"results", "write"}
    exercise = epimagic.practice(plan)
    assert public(exercise) == {"questions", "check", "score", "close"}
    exercise.close()
    model = epimagic.regress([[11, 9], [5, 15]]).crude
    for editor in map(epimagic.edit, (plan, epimagic.twobytwo("1 2 3 4"), model)):
        assert public(editor) == {"result", "close"}
        editor.close()
