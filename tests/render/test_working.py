"""Each line of working, read back from each format and evaluated, gives the figure beside it."""

import math
import re
import unicodedata
from decimal import Decimal

import pytest
from bs4 import BeautifulSoup

import epimagic
from epimagic.analyses import stata
from epimagic.analyses.common.result import presentation_of
from epimagic.analyses.stratified.measures import POOLINGS
from epimagic.render import formula, latex, text
from epimagic.render.formula import Equation
from epimagic.render.html import working
from tests.samples import DRUGS, SALK, STONES, TABLED

SQUARES = [DRUGS, SALK, [[4, 0], [1, 4]], [[1, 7], [9, 2]], [[0, 9], [3, 4]], [[5, 5], [5, 5]]]
USUAL = [getattr(epimagic, name)(kind.example) for name, kind in TABLED.items()]
RESULTS = [
    *USUAL,
    *(stata.run(name, command.example) for name, command in stata.COMMANDS.items()),
    *(
        analysis(table, method=method, level=0.9)
        for analysis in (epimagic.twobytwo, epimagic.paired, epimagic.diagnostic)
        for table in SQUARES
        for method in (None, "wald", "exact", "all")
    ),
    *(epimagic.stratified(SQUARES[n:], method=m) for n in range(5) for m in (None, "exact")),
    *(epimagic.stratified(SQUARES, method=x) for x in (*POOLINGS, "peto")),
    epimagic.agreement(TABLED["agreement"].example, method="all"),
    epimagic.rates([[12, 9000.5], [30, 12000], [25, 4000]], method="wald"),
    epimagic.rates([[[32, 52407], [2, 18790]], [[104, 43248], [12, 10673]]]),
    epimagic.standardize([[5, 4000], [10, 900]], reference_rates=[0.002, 0.009]),
    *(
        epimagic.power(baseline_risk=0.4, risk=0.25, power=0.9, ratio=2, method=x)
        for x in ("fleiss", "fleiss-corrected")
    ),
    epimagic.rates([[3, 1586.65408766], [7, 2e9]], method="wald"),
    epimagic.diagnostic(DRUGS, prevalence=0.02),
    epimagic.crosstab([[30, 370], [0, 0], [50, 90], [45, 25]], scores=[-2, 0, 0.5, 4]),
    epimagic.goodness_of_fit([315, 108, 101, 32], expected="9:3:3:1", fitted=1),
    *(
        epimagic.compare(TABLED["compare"].example, adjust=x)
        for x in ("holm", "benjamini-hochberg")
    ),
    epimagic.compare(TABLED["compare"].example, design="case-control", method="exact"),
]
FUNCTIONS = {"sqrt": math.sqrt, "ln": math.log, "exp": math.exp, "C": math.comb, "abs": abs}


def equations(result):
    lines = (
        line for step in presentation_of(result).report(True).working for line in step.equations
    )
    return [line for line in lines if line.formula and not line.has_more_terms]


def from_text(written):
    written = re.sub(r"(?<=\d),(?=\d)", "", written)
    written = re.sub(
        r" × 10([⁻⁰¹²³⁴-⁹]+)", lambda x: "e" + unicodedata.normalize("NFKC", x[1]), written
    )
    written = re.sub(r"\|(.*?)\|", r"abs(\1)", written)
    signs = {"−": "-", "×": "*", "√": "sqrt", "²": "**2", "∞": "1e999"}
    return written.translate(str.maketrans(signs))


def from_latex(written):
    written = re.sub(r"\\mathrm\{(\w+)\}", r"\1", written.replace("{,}", ""))
    written = re.sub(r"\\vert(.*?)\\vert", r"abs(\1)", written)
    signs = {
        r"\frac": "over",
        "}{": ",",
        "{": "(",
        "}": ")",
        r"\times": "*",
        r"\pm": "±",
        "^": "**",
    }
    for old, new in (signs | {r"\infty": "1e999", "\\": ""}).items():
        written = written.replace(old, new)
    return written


def from_html(written):
    """As it looks: what is hidden is dropped, and a stack is read as top over bottom."""
    page = BeautifulSoup(written, "html.parser")
    for hidden in page.select('[style^="font-size:0"]'):
        hidden.decompose()
    for bottom in page.select('[style^="display:block"]'):
        bottom.parent.insert(0, "over(")
        bottom.insert(0, ", ")
        bottom.append(")")
    for inside in page.select('[style^="border-top"]'):
        inside.insert(0, "(")
        inside.append(")")
    return from_text(page.text)


def evaluated(code):
    names = FUNCTIONS | {"over": lambda top, bottom: top / bottom}
    return [eval(code.replace("±", sign), names) for sign in ("-+" if "±" in code else "+")]


def figures(equation):
    return [Decimal(from_text(part)) for part in equation.result.split(" to ")]


@pytest.mark.parametrize(
    ("notation", "read"),
    [(text.NOTATION, from_text), (latex.NOTATION, from_latex), (working.NOTATION, from_html)],
    ids=["text", "latex", "html"],
)
def test_each_expression_gives_its_figure(notation, read, monkeypatch):
    lines = [line for result in RESULTS for line in equations(result)]
    monkeypatch.setattr(formula, "worked", lambda x: f"{Decimal(str(x)):f}".replace("-", "−"))
    checked = 0
    for line in lines:
        if line.result in ("∞", "—"):
            continue
        if any(math.isinf(x) for x in line.values.values()):
            continue
        for value, figure in zip(
            evaluated(read(notation.sides(line)[1])), figures(line), strict=True
        ):
            rounding = 0.50001 * 10 ** figure.as_tuple().exponent
            assert abs(value - float(figure)) <= min(rounding, 6e-4 * abs(value) + 1e-12), line
            checked += 1
    assert checked > 900


@pytest.mark.parametrize("result", USUAL, ids=TABLED)
def test_the_rounded_numbers_can_be_followed_by_hand(result):
    for line in equations(result):
        by_hand = evaluated(from_text(text.NOTATION.sides(line)[-1]))
        assert by_hand == pytest.approx(list(map(float, figures(line))), rel=0.01), line


def test_html_without_its_styles_is_the_text_form():
    for line in (line for result in USUAL for line in equations(result)):
        sides = [BeautifulSoup(side, "html.parser").text for side in working.NOTATION.sides(line)]
        assert sides == text.NOTATION.sides(line)


def test_symbols_and_signs():
    line = Equation(
        "x",
        "(a*d - n1**2)/(2*b) +- z*SE",
        {"a": 2, "d": -3, "n1": 1e-9, "b": 4, "z": 2, "SE": 0.5},
        "",
    )
    assert text.NOTATION.sides(line) == [
        "(ad − n₁²)/(2b) ± z × SE",
        "(2 × (−3) − (1.000 × 10⁻⁹)²)/(2 × 4) ± 2 × 0.5",
    ]


def test_markdown_and_latex_stack_their_fractions():
    result = epimagic.twobytwo(DRUGS)
    for export in (result.to_markdown(), result.to_latex()):
        assert r"\sqrt{\frac{1}{11}+\frac{1}{9}+\frac{1}{5}+\frac{1}{15}}" in export.replace(
            " ", ""
        )
    assert "$" not in result.to_html()


def test_mantel_haenszel_term_by_term():
    assert "R = Σ ad/n = (81 × 36)/357 + (192 × 25)/343 = 22.16" in str(epimagic.stratified(STONES))


@pytest.mark.parametrize(
    ("line", "titles"),
    [
        ("7 12 9 2", ["Risk difference", "Risk ratio", "Pearson chi-square"]),
        ("7 12 9 2, or exact", ["Risk difference", "Risk ratio", "Odds ratio", "Fisher exact"]),
    ],
)
def test_only_what_the_table_shows_is_worked(line, titles):
    assert [step.title for step in presentation_of(stata.run("csi", line)).report(True).working][
        2:
    ] == titles
