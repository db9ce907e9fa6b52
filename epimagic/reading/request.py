"""What the readers are asked for."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum

NAME_THE_COLUMNS = "If each row is one person, name the columns with exposure and outcome."


class Layout(Enum):
    """The kinds of table; each value describes its shape for error messages."""

    GROUPS = "two groups by two outcomes"
    PAIRS = "two results by two results, counting pairs"
    TEST = "two test results by two disease states"
    RATES = "a row for each group, with its events and its person-time"
    STRATA = "two groups by two outcomes in each stratum"
    LINES = "two groups by two outcomes on each line"
    GRID = "at least two rows and two columns"
    NONE = "no table"
    LIST = "one row or one column of at least two counts"
    SHARE = "the events, then the others"
    SQUARE = "the same categories in its rows and its columns"
    BANDS = "a row for each band, with its events and its person-time"
    TIMES = "a line of times for each group"
    ONSETS = "a date on each line, with its cases"
    COLUMNS = "rows of data under a header"

    @property
    def has_detail(self) -> bool:
        """Whether times or values stand behind the counts, so that no table of counts will do."""
        return self in (Layout.TIMES, Layout.ONSETS, Layout.COLUMNS)

    @property
    def has_time(self) -> bool:
        """Whether the second column holds person-time."""
        return self in (Layout.RATES, Layout.BANDS)

    @property
    def dimensions(self) -> int:
        return {Layout.LIST: 1, Layout.SHARE: 1, Layout.STRATA: 3, Layout.LINES: 3}.get(self, 2)


@dataclass(frozen=True)
class Request:
    """The layout wanted, with the user's word on how to read the data."""

    layout: Layout
    analysis: str = ""
    file: str = ""  # Its name, for messages.
    exposed: str | None = None
    unexposed: str | None = None
    event: str | None = None
    transpose: bool = False
    as_typed: bool = False
    design: str | None = None
    exposure: str | None = None
    outcome: str | None = None
    by: str | None = None
    count: str | None = None
    size: str | None = None
    time: str | None = None
    entry: str | None = None
    exit: str | None = None
    birth: str | None = None
    split: Mapping[str, tuple[float, ...]] | None = None
    dates: str | None = None
    pair: str | None = None
    where: str | None = None
    cut: Mapping[str, tuple[float, ...]] | None = None
    missing: Mapping[str, tuple[str, ...]] | None = None  # Under "", the codes of every variable.
    order: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    expected: tuple[float, ...] | None = None
    scores: tuple[float, ...] | None = None
    selection: tuple[float, ...] | None = None  # It goes by position, so turning a table matters.
    standard: str | tuple[object, ...] | None = None
    reference_rates: tuple[object, ...] | None = None
    adjust_for: str | None = None
    interaction: str | None = None
    categorical: str | None = None
    linear: str | None = None
    matched: str | None = None
    reference: str | None = None
    onset: str | None = None
    columns: str | None = None
    numeric: str | None = None
    shape_hint: str = ""
    is_model: bool = False  # Rows are kept as a sample, to fit a model to.
    keeps_order: bool = False  # No group is exposed, so none is moved to the front.
    is_square: bool = False  # Both variables are ratings on one scale.

    @property
    def names_columns(self) -> bool:
        return any(name is not None for name in (self.exposure, self.outcome, self.count))


@dataclass(frozen=True)
class Evidence:
    """What the form of the data shows about its orientation, whatever its labels say."""

    groups_in_columns: bool | None = None  # Known from group sizes or from named columns.
    has_codes: bool = False  # Labels 0 and 1 are values, and not the positions of a frame.
    has_sized_columns: bool = False  # As groups have, though cases and controls do too.
