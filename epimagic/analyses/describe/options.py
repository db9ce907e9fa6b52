"""The options of describe."""

from typing import Any, Literal

from ...reading.listed import Listed, items
from ...reading.request import Role
from ..common.declaring import Option, choice
from ..common.options import Counted, Labels, Ordered
from ..common.parsers import switch
from ..common.row_options import several_columns, texts

Percent = Literal["column", "row"]
ALL = "all"


def _names(value: Any) -> str:
    """Names as a magic's line has them, since a result stores them and an editor writes them."""
    named = texts(value)
    if not isinstance(named, Listed):
        return named
    return ",".join(f"`{name}`" if items(name)[1:] else name for name in named.items)


class DescribeOptions(Counted, Ordered):
    lacks = ("method", "outcome")

    tests: Option[bool, bool] = Option(False, switch, "add a test of the groups to each line")
    smd: Option[bool, bool] = Option(False, switch, "add standardized differences of the groups")
    mean: Option[Labels, str | None] = Option(None, _names, "columns to show as mean (SD), or all")
    median: Option[Labels, str | None] = Option(
        None, _names, "columns to show as median (quartiles), or all"
    )
    range: Option[bool, bool] = Option(False, switch, "add each number's least and greatest value")
    percent: Option[Percent, str] = choice("column", Percent, "what a percentage is out of")
    missing_level: Option[bool, bool] = Option(
        False, switch, "count missing values as a level of each category"
    )
    no_overall: Option[bool, bool] = Option(False, switch, "leave out the Overall column")
    columns: Option[Labels, str | None] = several_columns(
        Role.DESCRIBED, "columns or expressions; else all but identifiers and free text"
    )
    by: Option[Labels, str | None] = several_columns(
        Role.STRATUM, "column of the groups; of two, the second divides the first", for_rows=False
    )
    categorical: Option[Labels, str | None] = several_columns(
        Role.CATEGORICAL, "columns of numbers whose values are to be counted"
    )
    numeric: Option[Labels, str | None] = several_columns(
        Role.NUMERIC, "columns of a few numbers that are to be averaged"
    )
