"""What the sweeps ask of every report, whatever its analysis."""

import re

from epimagic.analyses.common.analysis import analysis_of
from epimagic.analyses.common.result import presentation_of
from epimagic.notebook.arguments import as_flag, flags
from tests.samples import answer, report

NUMBER = r"\d[\d,]*(?:\.\d+)?(?: × 10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)?(?<!,)"
NO_FIGURES = (
    r"95% (?:[\w-]+ )?interval|per [\d,]+\d|under 0\.05|0 is chance and 1 is perfect"
    r"|(?:above|Below) 1|5% level"
)


def figures_in_no_table(result):
    shown = report(result)
    cells = [cell.text for grid in shown.grids for row in grid.rows for cell in row]
    tabled = re.findall(NUMBER, " ; ".join([*cells, *map("".join, shown.tests)]))
    return set(re.findall(NUMBER, re.sub(NO_FIGURES, "", answer(result)))) - set(tabled)


def suggested_options(result):
    """Each flag in the notes and under the heading, with its value if it has one."""
    said = " ".join([*map(str, result.notes), *report(result).context])
    for flag, value in re.findall(r"--([a-z-]+)(?: (“.*?”|[\w.,-]*\w))?", said):
        if flag in ("method", "measure", "adjust", "scores") or value.startswith("“"):
            yield flag.replace("-", "_"), value.strip("“”") or None
        else:
            yield flag.replace("-", "_"), True if flag == "transpose" else None


def check_report(result, excused=""):
    """The answer's figures are in tables, no nan or inf shows, and each suggested flag exists.

    `excused` is a pattern, whose group is a figure of the answer that need be in no table.
    """
    spared = set(re.findall(excused, answer(result))) if excused else set()
    assert not figures_in_no_table(result) - spared, repr(result)
    assert not re.search(r"\b(nan|inf|Reml|Dersimonian)\b", str(result)), str(result)
    known = flags(analysis_of(presentation_of(result)))
    assert {as_flag(option) for option, _ in suggested_options(result)} <= set(known), repr(result)
