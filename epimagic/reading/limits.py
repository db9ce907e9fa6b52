"""The stated limits on input."""

from .._errors import TooLargeError
from .request import Layout

MOST_COUNT = 10**9
MOST_CHARACTERS = 5_000_000
MOST_LINE_CHARACTERS = 20_000
MOST_LINES_SHOWN, MOST_CHARACTERS_SHOWN = 200, 20_000  # To show marked, or to pick from.
MOST_CHARACTERS_PASTED = 1_000_000  # Word's markup is many times the size of its text.
MOST_CELLS = 2_000_000  # Of markup, in which a few merged cells can stand for a great many.
MOST_FILE_BYTES = 200_000_000
MOST_LEVELS = 200
MOST_STRATA = 50_000
MOST_LINES = 1000
MOST_ROWS = 20_000_000  # Of Stata, SPSS or SAS, whose files may be compressed.
MOST_VALUES = 200_000_000  # In the columns that are loaded.
MOST_COMBINATIONS = 16 * MOST_STRATA
MOST_EXPRESSION = 5000
MOST_BRACKETS = 30
MOST_OPERATIONS_IN_TURN = 100
MOST_DEFINITIONS = 200
MOST_SPLIT_ROWS = 5_000_000
MOST_ROWS_COLLECTED = 5_000_000
MOST_CURVES = 12  # And groups side by side in a Table 1.
MOST_DESCRIBED, MOST_POINTS = 300, 3000
MOST_SPANS = 30_000_000


def can_show(lines: list[str]) -> bool:
    """Whether a text is short enough to be shown marked, or to be picked from."""
    return len(lines) <= MOST_LINES_SHOWN and sum(map(len, lines)) <= MOST_CHARACTERS_SHOWN


def check(size: int, most: int, what: str, mend: str) -> None:
    if size > most:
        raise TooLargeError(f"There are {size:,} {what}, and the limit is {most:,}. {mend}")


def check_levels(size: int, what: str, strata: bool = False) -> None:
    mend = "Merge levels, or name the columns with exposure and outcome if a row is one person."
    check(size, MOST_STRATA if strata else MOST_LEVELS, what, mend)


def check_values(size: int) -> None:
    mend = "Use fewer columns, or pass a lazy frame of Polars, DuckDB, Dask or Spark."
    check(size, MOST_VALUES, "values to load", mend)


def check_lines(size: int) -> None:
    check(size, MOST_LINES, "lines to compare", "Compare fewer at a time.")


def check_columns(size: int) -> None:
    check(size, 4 * MOST_LEVELS, "columns", "Put strata in rows, or merge levels.")


def most_rows(layout: Layout) -> int:
    """As many as the largest table of a layout has in long form, with room for its totals."""
    cells = {Layout.STRATA: 6 * MOST_STRATA, Layout.GRID: (MOST_LEVELS + 1) ** 2}
    return cells.get(layout, 10 * MOST_LEVELS)
