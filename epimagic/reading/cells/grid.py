"""Rows of cells: what every source is reduced to before its parts are found."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from ...data import vocabulary as words
from .figures import as_text, is_number, looks_like_count, parse


class Row(NamedTuple):
    place: str
    cells: list[str]
    # What the source has already shown the row to be. A header holds labels, even if they are
    # numbers; prose has its text in one cell; results are statistics that follow a table.
    role: Literal["", "header", "prose", "results", "beside"] = ""

    @property
    def is_header(self) -> bool:
        return self.role == "header"

    @property
    def is_prose(self) -> bool:
        return self.role == "prose"

    @property
    def number(self) -> int:
        """The number that ends its place, or 0."""
        last = self.place.rpartition(" ")[2]
        return int(last) if last.isdecimal() else 0

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.cells))

    def padded(self, width: int) -> list[str]:
        return self.cells + [""] * (width - len(self.cells))


def from_values(rows: Iterable[Iterable[object]]) -> list[Row]:
    return [Row(f"row {n}", [as_text(x) for x in row]) for n, row in enumerate(rows, 1)]


def whole_values(cells: Sequence[str]) -> list[int] | None:
    figures = [parse(cell) for cell in cells]
    values = [int(figure.value) for figure in figures if figure and figure.is_whole]
    return values if cells and len(values) == len(cells) else None


def ends_in_its_sum(cells: Sequence[str]) -> bool:
    values = whole_values(cells) or []
    return len(values) > 2 and sum(values[:-1]) == values[-1]


def are_codes(cells: Sequence[str]) -> bool:
    """Whether cells run 0, 1, 2… or 1, 2, 3… or 1, 0, as the codes of levels do."""
    values = whole_values(cells)
    if not values or len(values) < 2:
        return False
    return values == [1, 0] or (
        values[0] in (0, 1) and values == list(range(values[0], values[0] + len(values)))
    )


def are_bands(cells: Sequence[str]) -> bool:
    """Whether cells rise as the levels of a measurement do, as in <4, 4, 4.5, 5+."""
    is_numeric = all(any(map(str.isdigit, cell)) and "%" not in cell for cell in cells)
    odd = [cell for cell in cells if not looks_like_count(cell)]
    has_bound = not all(map(is_number, odd))
    return is_numeric and has_bound and len(odd) > 1 and words.in_order(cells) == list(cells)


def is_total(label: str) -> bool:
    return words.means(words.TOTAL, label) or words.plain(label) == "all"
