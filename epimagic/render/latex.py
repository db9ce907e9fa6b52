"""The report as a LaTeX fragment that needs no package, for pdfLaTeX and XeLaTeX alike."""

import re
import unicodedata
from collections.abc import Sequence

from .formula import Equation, Notation, join_sides
from .report import WORKING, Cell, Grid, Report, Strong
from .text import one_line

_MATH = {
    "−": "-", "×": r"\times", "÷": r"\div", "±": r"\pm", "∞": r"\infty", "≤": r"\leq",
    "≥": r"\geq", "≈": r"\approx", "√": r"\sqrt{}", "Σ": r"\Sigma", "χ": r"\chi", "→": r"\to",
    "τ": r"\tau", "κ": r"\kappa", "·": r"\cdot",
    "α": r"\alpha", "β": r"\beta", "γ": r"\gamma", "μ": r"\mu", "µ": r"\mu", "°": r"^\circ",
    "<": "<", ">": ">", "|": "|", "\\": r"\backslash",
}  # fmt: skip
_SPECIAL = {
    **{char: rf"\ensuremath{{{{{code}}}}}" for char, code in _MATH.items()},
    **{char: "\\" + char for char in "&%$#_{}"},
    **{char: f"{{{char}}}" for char in "[]*"},  # After \\ or \item they would be arguments.
    **{char: char for char in "ßøØæÆœŒłŁı"},
    "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", '"': r"\texttt{\char34}",
    "`": r"\textasciigrave{}", "“": "{``}", "”": "{''}", "‘": "{`}", "’": "{'}",
    "—": "{---}", "–": "{--}", "…": r"\ldots{}", "\xa0": "~", "\u202f": r"\,",
}  # fmt: skip
_RAISED, _LOWERED = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "₀₁₂₃₄₅₆₇₈₉"
_SAFE_ACCENTS = "\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327"
_NEEDS_CARE = re.compile(f"[{_RAISED}]+|[{_LOWERED}]+|-(?=-)|[^A-Za-z0-9 .,:;!?()/+='@-]")


def escape(text: str) -> str:
    """Plain text made safe for LaTeX."""
    return _NEEDS_CARE.sub(_replacement, unicodedata.normalize("NFC", one_line(text)))


def _replacement(match: re.Match[str]) -> str:
    """The LaTeX for a special character, or for a run of raised or lowered digits."""
    found = match[0]
    if found in _SPECIAL:
        return _SPECIAL[found]
    if found == "-":
        return "-{}"
    if found[0] in _RAISED + _LOWERED:
        digits = unicodedata.normalize("NFKC", found).replace("−", "-")
        return rf"\ensuremath{{{{}}{'^' if found[0] in _RAISED else '_'}{{{digits}}}}}"
    parts = unicodedata.normalize("NFD", found)
    if ord(found) < 0x180 and len(parts) == 2 and parts[1] in _SAFE_ACCENTS:
        return found
    # pdfLaTeX stops at other scripts, and XeLaTeX silently drops what its font lacks.
    code = f"{{[}}U+{ord(found):04X}{{]}}"
    return (
        rf"\ifdefined\Umathchar\iffontchar\font{ord(found)} {found}\else{code}\fi\else{code}\fi{{}}"
    )


class _Maths(Notation):
    """Notation for maths mode. It sets only numbers and our own symbols, never a label."""

    def text(self, text: str) -> str:
        text = re.sub(
            f"[{_RAISED}]+", lambda x: f"^{{{unicodedata.normalize('NFKC', x[0])}}}", text
        )
        signs = _MATH | {"Σ": r"\sum", "…": r"\ldots", "—": r"\mbox{---}", "|": r"\vert"}
        return "".join(f"{signs[x]} " if x in signs else x for x in text).replace(",", "{,}")

    def symbol(self, letters: str, subscript: str) -> str:
        words = letters.replace(" ", "~")
        base = rf"\mathrm{{{words}}}" if len(letters) > 1 else self.text(letters)
        return f"{base}_{subscript} " if subscript else base

    def fraction(self, top: str, bottom: str, brackets: tuple[bool, bool]) -> str:
        return rf"\frac{{{top}}}{{{bottom}}}"

    def root(self, inside: str) -> str:
        return rf"\sqrt{{{inside}}}"

    def square(self, base: str) -> str:
        return f"{base}^2"


NOTATION = _Maths()


def maths(equation: Equation) -> list[str]:
    """The formula in symbols and in numbers, each between dollar signs."""
    return [rf"$\displaystyle {side.strip()}$" for side in NOTATION.sides(equation)]


def _equation(equation: Equation) -> str:
    result = rf"\textbf{{{escape(equation.result)}}}"
    return join_sides([escape(equation.name), *maths(equation)], equation.result, result)


def render(report: Report) -> str:
    blocks = [rf"\textbf{{Check the input.}} {escape(alert)}" for alert in report.alerts]
    blocks += [rf"\textbf{{{escape(line)}}}" for line in report.headings]
    blocks += [rf"{{\small {escape(line)}\par}}" for line in report.context]
    blocks += [
        _prose(report.answer),
        *map(_grid, report.tables),
        escape(" · ").join(map(_prose, report.tests)),
    ]
    blocks += [rf"{{\small {escape(note)}\par}}" for note in report.notes]
    if report.working:
        blocks.append(rf"\textbf{{{WORKING}}}")
    for step in report.working:
        lines = filter(None, [*map(_equation, step.equations), escape(step.remark)])
        body = "".join(rf"\par\hangindent3em\noindent\quad {line}" + "\n" for line in lines)
        blocks.append(
            rf"{{\small\parskip0pt\lineskiplimit4pt\lineskip5pt\raggedright\textit{{{escape(step.title)}}}"
            + f"\n{body}\\par}}"
        )
    return "".join(f"\\par\\smallskip\\noindent {block}\n" for block in blocks if block) + "\\par\n"


def _prose(pieces: Sequence[str]) -> str:
    return "".join(
        rf"\textbf{{{escape(x)}}}" if isinstance(x, Strong) else escape(x) for x in pieces
    )


def _cell(cell: Cell, pad: str = "") -> str:
    text = escape(cell.text)
    if cell.tone in ("key", "marked", "heading"):
        text = rf"\textbf{{{text}}}"
    if cell.is_indented:
        text = rf"\quad {text}"
    return text + (rf"\phantom{{{escape(pad)}}}" if pad else "")


def _font_size(length: int) -> str:
    """The size at which a table this many characters wide fits the page."""
    if length < 80:
        return r"\small"
    if length < 92:
        return r"\footnotesize"
    return r"\scriptsize"


def _spanners(grid: Grid) -> list[str]:
    """The row of upper headings, if it has any, and a rule under each."""
    cells, rules, first = [], "", 1
    for text, size in grid.spans():
        cells.append(rf"\multicolumn{{{size}}}{{c}}{{{escape(text)}}}")
        if text:
            rules += rf"\cline{{{first}-{first + size - 1}}}"
        first += size
    return [" & ".join(cells) + r" \\" + rules] if cells else []


def _grid(grid: Grid) -> str:
    lines = [r"\hline", *_spanners(grid), " & ".join(map(_cell, grid.header)) + r" \\", r"\hline"]
    for row, pads in zip(grid.rows, grid.padding(), strict=True):
        lines.append(" & ".join(map(_cell, row, pads)) + r" \\")
    columns = "".join("r" if right else "l" for right in grid.flush_right())
    length = sum(
        max(len(cell.text) for cell in column) + 2
        for column in zip(grid.header, *grid.rows, strict=True)
    )
    size = _font_size(length)
    caption = rf"{escape(grid.caption)}\par\nopagebreak\noindent " if grid.caption else ""
    body = "\n".join([*lines, r"\hline"])
    tabular = f"\\begin{{tabular}}{{{columns}}}\n{body}\n\\end{{tabular}}"
    return rf"{{{size}\renewcommand{{\arraystretch}}{{1.15}}{caption}{tabular}\par}}"
