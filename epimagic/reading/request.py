"""What the readers are asked for."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, StrEnum
from typing import NamedTuple, Self

from ..data.base import Observations
from ..data.counts import Counts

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
    LIST = "one row or one column of at least two counts"
    SHARE = "the events, then the others"
    SQUARE = "the same categories in its rows and its columns"
    BANDS = "a row for each band, with its events and its person-time"

    @property
    def has_time(self) -> bool:
        """Whether the second column holds person-time."""
        return self in (Layout.RATES, Layout.BANDS)

    @property
    def dimensions(self) -> int:
        return {Layout.LIST: 1, Layout.SHARE: 1, Layout.STRATA: 3, Layout.LINES: 3}.get(self, 2)


class Role(StrEnum):
    """The part that a column plays. Its value is the name of the option that names it."""

    EXPOSURE = "exposure"
    OUTCOME = "outcome"
    STRATUM = "by"
    COVARIATE = "adjust_for"
    MODIFIER = "interaction"
    SUBGROUP = "subgroups"
    COUNT = "count"
    SIZE = "size"
    TIME = "time"
    ENTRY = "entry"
    EXIT = "exit"
    BIRTH = "birth"
    ORIGIN = "origin"
    ONSET = "onset"
    PAIR = "pair"
    MATCHED = "matched"
    BASELINE = "strata"
    CLUSTER = "cluster"
    SPLINE = "spline"
    DESCRIBED = "columns"
    CATEGORICAL = "categorical"
    LINEAR = "linear"
    NUMERIC = "numeric"


class GivenOption(NamedTuple):
    name: str
    value: object
    is_for_rows: bool  # A typed table has no use for it.


class Call(NamedTuple):
    """What the user typed, for messages that quote it or offer a line to run."""

    analysis: str = ""
    data: str = "DATA"  # The data's name on a magic's line. It is blank if they are in the cell.
    options: tuple[GivenOption, ...] = ()
    shape_hint: str = ""


class RowOptions(NamedTuple):
    """How a file is opened, and its rows selected and recoded."""

    sheet: str | None = None
    encoding: str | None = None
    dates: str | None = None
    missing: Mapping[str, tuple[str, ...]] | None = None  # Under "", the codes of every variable.
    where: tuple[tuple[str, str], ...] | None = None  # Each condition, after its reason.
    cut: Mapping[str, tuple[float, ...]] | None = None
    split: Mapping[str, tuple[float, ...]] | None = None


class ByDate(NamedTuple):
    """How the dates and counts of an epidemic curve are read."""

    cumulative: bool = False
    week_starts: str | None = None
    allows_blanks: bool = False  # A blank count is no report, and no fault.
    last_days: str = ""  # The heading of pasted dates, if it says that each ends a week.


class PerLevel(NamedTuple):
    """Options that give a figure for each level or cell, and so go by position."""

    expected: tuple[float, ...] | None = None
    scores: tuple[float, ...] | None = None
    selection: tuple[float, ...] | None = None
    standard: str | tuple[object, ...] | None = None
    reference_rates: tuple[object, ...] | None = None


@dataclass(frozen=True)
class Request:
    """The type of data wanted, with the user's word on how to read them."""

    layout: Layout = Layout.GRID  # Of any table of counts.
    takes: type[Counts | Observations] = Counts
    call: Call = Call()
    file: str = ""  # Its name, for messages.
    columns: Mapping[Role, str] = field(default_factory=dict)
    rows: RowOptions = RowOptions()
    per_level: PerLevel = PerLevel()
    by_date: ByDate = ByDate()
    exposed: str | None = None
    unexposed: str | None = None
    event: str | None = None
    competing: str | None = None
    reference: str | None = None
    order: str | None = None
    design: str | None = None
    model: str | None = None
    knots: tuple[tuple[float, ...], ...] = ()  # For each spline; none stands for the usual ones.
    is_mutual: bool = False  # Several exposures go into one model.
    transpose: bool = False
    as_typed: bool = False
    keeps_order: bool = False  # No group is exposed, so none is moved to the front.
    is_square: bool = False  # Both variables are ratings on one scale.

    def naming(self, columns: Mapping[Role, str]) -> Self:
        return replace(self, columns={**self.columns, **columns})

    def by_column(self, name: str | None) -> Self:
        """With this column as that of the strata, or with none."""
        columns = dict(self.columns)
        columns.pop(Role.STRATUM, None)
        return replace(self, columns=columns if name is None else columns | {Role.STRATUM: name})

    @property
    def by(self) -> str | None:
        return self.columns.get(Role.STRATUM)

    @property
    def names_columns(self) -> bool:
        return any(role in self.columns for role in (Role.EXPOSURE, Role.OUTCOME, Role.COUNT))


@dataclass(frozen=True)
class Evidence:
    """What the form of the data shows about its orientation, whatever its labels say."""

    groups_in_columns: bool | None = None  # Known from group sizes or from named columns.
    has_codes: bool = False  # Labels 0 and 1 are values, and not the positions of a frame.
    has_sized_columns: bool = False  # As groups have, though cases and controls do too.
    guessed_labels: frozenset[str] = frozenset()  # No table is turned or reordered on these.
