"""Signs that rows of counts were not meant as they were counted."""

from collections.abc import Iterator, Sequence

from .._errors import listed, quoted
from ..data import vocabulary as words
from ..data.notes import Note
from .selection import Selection, Tally


def on_unnamed_counts(others: Sequence[str], tallies: list[Tally], cells: int) -> Iterator[Note]:
    named = [name for name in others if words.means(words.FREQUENCY, name)]
    if not named and len(tallies) == cells and all(tally.rows == 1 for tally in tallies):
        named = [name for name in others if words.means(words.COUNT, name)] or list(others[-1:])
    if named:
        yield Note(
            f"Each row was counted as one person. If the column {quoted(named[0])} says how many "
            "people a row stands for, name it with the count option.",
            True,
        )


def on_totals_counted(selection: Selection) -> Iterator[Note]:
    for variable, found in zip(
        selection.variables, zip(*(x.levels for x in selection.tallies), strict=True), strict=True
    ):
        if len(levels := set(found)) > 2 and (
            totals := [x for x in levels if not x[-1:].isdecimal() and words.means(words.TOTAL, x)]
        ):
            yield Note(
                f"{listed(totals)} was counted as a level of {quoted(variable.name)}. If those "
                f"rows are totals, add --where \"{variable.name} != '{totals[0]}'\".",
                alert=True,
            )


def on_merged_tables(tallies: Sequence[Tally]) -> Iterator[Note]:
    """Where each row is a whole 2×2 table, two with one label may be two studies."""
    if merged := sorted(", ".join(tally.levels) for tally in tallies if tally.rows > 1):
        yield Note(
            f"Several rows are labelled {listed(merged)}, and their counts were added together. If "
            "they are separate studies, name a column that tells them apart.",
            alert=True,
        )


def on_summed_tables(rows: int) -> Iterator[Note]:
    if rows > 1:
        yield Note(
            f"Each of {rows:,} rows is a whole table, and their counts were added together. If "
            f"they "
            "are separate studies or strata, use stratified.",
            alert=True,
        )
