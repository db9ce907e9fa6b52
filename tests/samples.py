"""Tables and helpers that several test files use."""

import json
from pathlib import Path

import numpy as np

from epimagic.analyses.common.registry import ANALYSES
from epimagic.analyses.common.result import presentation_of

ROOT = Path(__file__).parent.parent
# The analyses that take a typed table of counts.
TABLED = {name: kind for name, kind in ANALYSES.items() if kind.typed_layout}
DRUGS = [[11, 9], [5, 15]]
DRUGS_TEXT = (
    "          Side effects   None\nDrug A    11             9\nDrug B    5              15"
)
SALK = [[33, 200712], [115, 201114]]
STONES = [[[81, 6], [234, 36]], [[192, 71], [55, 25]]]
DRINKING = [[34, 80, 18], [156, 334, 37]]
AWKWARD_LABELS = [
    "<script>",
    "$5 or $10",
    "50% & up_",
    "a|b",
    r"\input{x}",
    "=1+1",
    "[x]*`y`",
    "Crohn's",
    "药物 Ω é",
    r"\(x\) {z}",
]


def cases(name):
    lines = (ROOT / "tests" / "data" / name).read_text("utf-8").split("\n")
    return [json.loads(line) for line in lines if line]


FORMS = [case for path in sorted(ROOT.glob("tests/data/forms/*")) for case in cases(path)]


def alerts(result):
    return " ".join(note.text for note in result.notes if note.alert)


def counts(result):
    return np.asarray(result.counts).tolist()


def notes(result):
    return " ".join(map(str, result.notes))


def limits(estimate):
    return estimate.lower, estimate.upper


def figures(estimate):
    return estimate.value, estimate.lower, estimate.upper


def flat(result):
    return " ".join(repr(result).split())


def report(result):
    return presentation_of(result).report(working=True)


def answer(result):
    return "".join(report(result).answer)
