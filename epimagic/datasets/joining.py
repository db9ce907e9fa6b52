"""The join option of a dataset: opens the other rows, and has their columns added."""

from .._errors import TableError, in_parts, listed, parts_of
from ..reading.request import Request
from ..routing import HoldsRows, open_rows
from .options import DatasetOptions

# The package of rows imports pandas, which a pasted table does not need.
lazy from ..rows.joining.join import join_rows
lazy from ..rows.steps import Rows


def with_join(given: Rows, options: DatasetOptions, request: Request) -> Rows:
    """The rows with the columns of any that the options join to them."""
    if options.join is None:
        if options.on:
            raise TableError("The on option is the key of a join. Give the other rows with join.")
        return given
    try:
        # The sheet and the encoding are those of the first file.
        other = open_rows(options.join, Request(), [name for _, name in options.on or ()])
    except TableError as error:
        raise in_parts("The rows to join cannot be read. ", *parts_of(error)) from None
    if not options.on:
        shared = [name for name in given.names if name in other.names]
        hint = f" Both sides have {listed(shared)}." if shared else ""
        raise TableError(f"Name the key of the join with the on option, as in --on id.{hint}")
    if not isinstance(options.join, HoldsRows):
        other = Rows(other.source.snapshot())
    return join_rows(given, other, options.on, request.rows, options.id)
