"""The report as a LaTeX fragment that needs no package, for pdfLaTeX and XeLaTeX alike."""

import re
import unicodedata
from collections.abc import Sequence
from functools import partial

from .formula import Equation, Notation, join_sides
from .page_fitting import BARS, BOLD, BOLD_TONES, GAP, Part, cell_ems, ems, fit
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
    **{char: rf"\ensuremath{{\mathord{char}}}" for char in "<>"},  # Quarto would act on {{<.
    **{char: "\\" + char for char in "&%$#_{}"},
    **{char: f"{{{char}}}" for char in "[]*"},  # After \\ or \item they would be arguments.
    **{bar: rf"\rule{{0.5em}}{{0.{n}em}}" for n, bar in enumerate(BARS, 1)},
    **{char: char for char in "ßøØæÆœŒłŁı"},
    "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", '"': r"\texttt{\char34}",
    "`": r"\textasciigrave{}", "“": "{``}", "”": "{''}", "‘": "{`}", "’": "{'}",
    "—": "{---}", "–": "{--}", "…": r"\ldots{}", "\xa0": "~", "\u202f": r"\,",
}  # fmt: skip
_RAISED, _LOWERED = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "₀₁₂₃₄₅₆₇₈₉"
_SAFE_ACCENTS = "\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327"
_WORD_ENDS = re.compile(r"(?<= )|(?<=\w-)(?=\w)")  # Where TeX breaks a line by itself.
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


def _box(text: str, width: float, side: str, anchor: str) -> str:
    """Escaped text that wraps. `side` is l, c or r; `anchor` is the line, t or b, on the row's."""
    ragged = {"l": r"\raggedright", "c": r"\centering", "r": r"\raggedleft"}[side]
    return rf"\parbox[{anchor}]{{{width:.2f}em}}{{{ragged}\strut {text}\strut}}"


def _breakable(text: str, width: float) -> str:
    """The text escaped, so that a word wider than this may break anywhere."""
    made = []
    for word in _WORD_ENDS.split(unicodedata.normalize("NFC", text)):
        pieces = list(word) if ems(word.strip()) > width + 0.01 else [word]
        made.append(r"\hspace{0pt}".join(map(escape, pieces)))
    return "".join(made)


def _cell(cell: Cell, width: float, side: str, pad: str = "", anchor: str = "t") -> str:
    is_bold, is_wrapped = cell.tone in BOLD_TONES, cell_ems(cell) > width + 0.01
    room = width - cell.is_indented
    if is_wrapped:
        text = _breakable(cell.text, room / BOLD if is_bold else room)
    else:
        text = escape(cell.text)
    if is_bold:
        text = rf"\textbf{{{text}}}"
    if is_wrapped:
        text = _box(text, room, side, anchor)
    elif pad:
        text += rf"\phantom{{{escape(pad)}}}"
    return rf"\quad {text}" if cell.is_indented else text


def _spanners(grid: Grid, widths: list[float]) -> list[str]:
    """The row of upper headings, if it has any, and a rule under each."""
    cells, rules, start = [], "", 0
    for text, size in grid.spans():
        room = sum(widths[start : start + size]) + GAP * (size - 1)
        heading = _cell(Cell(text, "label"), room, "c", anchor="b")
        cells.append(rf"\multicolumn{{{size}}}{{c}}{{{heading}}}")
        if text:
            rules += rf"\cline{{{start + 1}-{start + size}}}"
        start += size
    return [" & ".join(cells) + r" \\" + rules] if cells else []


def _grid(grid: Grid) -> str:
    first, *rest = fit(grid)
    parts = [_part(first, grid.caption)]
    parts += [_part(part, f"{grid.caption} (continued)".strip()) for part in rest]
    return "\n\\par\\bigskip\\noindent ".join(parts)


def _part(part: Part, caption: str) -> str:
    grid, widths, size = part
    sides = ["r" if right else "l" for right in grid.flush_right()]
    header = map(partial(_cell, anchor="b"), grid.header, widths, sides)
    lines = [r"\hline", *_spanners(grid, widths), " & ".join(header) + r" \\", r"\hline"]
    for row, pads in zip(grid.rows, grid.padding(), strict=True):
        lines.append(" & ".join(map(_cell, row, widths, sides, pads)) + r" \\")
    body = "\n".join([*lines, r"\hline"])
    tabular = f"\\begin{{tabular}}{{{''.join(sides)}}}\n{body}\n\\end{{tabular}}"
    above = rf"{escape(caption)}\par\nopagebreak\noindent " if caption else ""
    spacing = rf"\tabcolsep{GAP / 2}em\renewcommand{{\arraystretch}}{{1.15}}"
    return rf"{{\{size}\raggedright{spacing}{above}{tabular}\par}}"
