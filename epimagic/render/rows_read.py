"""The tables that show rows of data, and how they were read."""

import re
from collections.abc import Sequence

from .._errors import listed
from ..data.traces import Exclusion, RowTrace, Sample, VariableRead
from .report import Cell, Grid

# What each option's column is called, and what is made of one that is not divided into levels.
_PARTS = {
    "outcome": ("Outcome", "The number of events in each row"),
    "exposure": ("Exposure", "A number"),
    "by": ("Strata or groups", "One for each level"),
    "interaction": ("Modifier", "A number"),
    "adjust_for": ("Covariate", "A number, as a straight line"),
    "count": ("Count", "How many people each row stands for"),
    "cases": ("Count", "The new cases of each date"),
    "cumulative": ("Count", "A running total, whose rises are the new cases"),
    "size": ("Size", "What the count is out of"),
    "time": ("Time", "How long each was followed"),
    "entry": ("Entry", "When follow-up began"),
    "exit": ("Exit", "When follow-up ended"),
    "birth": ("Birth", "When age is 0"),
    "origin": ("Origin", "Time zero"),
    "onset": ("Onset", "When each case began"),
    "measured outcome": ("Outcome", "A measurement"),
    "curved exposure": ("Exposure", "A number, as a curve"),
    "curved covariate": ("Covariate", "A number, as a curve"),
    "strata": ("Strata", "Each level has its own baseline hazard"),
    "cluster": ("Cluster", "Rows that share a value may be alike"),
    "pair": ("Pair", "Two rows that share a value are a pair"),
    "matched": ("Matched set", "Rows that share a value are one set"),
}
_CONTRASTS = {
    "event": "{levels} counted as the event, and {others} as no event",
    "compared": "{levels} compared with {others}",
    "reference": "{others} compared with {levels}",
}
_BASES = {"declared": "You said so", "evident": "The values show it", "guessed": "It is a guess"}


def grids(trace: RowTrace) -> list[Grid]:
    found = [_variables(trace.variables)] if trace.variables else []
    if trace.sample.rows and trace.sample.columns:
        found.append(sample_grid(trace.sample, "Some of the first rows", says_what_became=True))
    return [*found, flow_grid(trace.flow)]


def flow_grid(flow: Sequence[Exclusion]) -> Grid:
    start, *steps = flow
    rows = [[Cell(start.reason, "label"), Cell(""), Cell(f"{start.left:,}")]]
    rows += [[Cell(x.reason, "label"), Cell(f"{x.excluded:,}"), Cell(f"{x.left:,}")] for x in steps]
    return Grid(list(map(Cell, ("Step", "Left out", "Rows left"))), rows)


def sample_grid(sample: Sample, caption: str, says_what_became: bool = False) -> Grid:
    has_places = any(row.place for row in sample.rows)
    header = [*([sample.unit.capitalize()] if has_places else []), *map(_heading, sample.columns)]
    rows = []
    for row in sample.rows:
        cells = [Cell(f"{row.place:,}", "label", "quiet")] if has_places else []
        cells += map(_value, row.values)
        if says_what_became and row.left_out:
            cells.append(Cell(f"Left out. {row.left_out}", "label", "quiet"))
        elif says_what_became:
            cells.append(Cell("; ".join(row.counted_as) or "Kept", "label"))
        rows.append(cells)
    return Grid(list(map(Cell, header + ["Counted as"] * says_what_became)), rows, caption)


def _heading(name: str) -> str:
    """A column's name, without the middle of any word that would make the table too wide.

    Long names tend to differ at their ends, as in a questionnaire's items.
    """
    return re.sub(r"(\S{10})\S{3,}(\S{6})", r"\1…\2", name)


def _value(text: str | None) -> Cell:
    """Words may wrap, but a number or a date stays whole."""
    if text is None:
        return Cell("missing", tone="quiet", aligned=False)
    return Cell(text, "number" if re.search(r"\d", text) else "label", aligned=False)


def _variables(variables: Sequence[VariableRead]) -> Grid:
    rows = []
    for variable in variables:
        part, reading = _PARTS[variable.option]
        basis = ""
        if contrast := variable.contrast:
            levels, others = (listed(x) or "nothing" for x in (contrast.levels, contrast.others))
            reading = _CONTRASTS[contrast.part].format(levels=levels, others=others)
            if contrast.competing:
                reading += f"; {listed(contrast.competing)} counted as a competing event"
            basis = _BASES[contrast.basis]
        elif variable.levels:
            reading = f"Each level apart: {listed(variable.levels)}"
        rows.append([Cell(text, "label") for text in (part, variable.name, reading, basis)])
    return Grid(list(map(Cell, ("Part", "Variable", "Read as", "How we know"))), rows)
