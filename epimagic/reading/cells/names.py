"""Finding a column by the name that the user gave."""

from collections.abc import Sequence

from ..._errors import Listing, in_parts, listed, quoted, suggestion
from ...data import vocabulary as words


def column_named(name: str | None, role: str, available: Sequence[str]) -> str:
    known = " The data are empty."
    if available:
        known = Listing(f" The columns are {listed(available, 30)}.")
    if name is None:
        raise in_parts(f"Say which column to use with the {role} option.", known)
    matches = [c for c in available if c == name] or [
        c for c in available if words.plain(c) == words.plain(name)
    ]
    if not matches:
        raise in_parts(f"No column is named {quoted(name)}.{suggestion(name, available)}", known)
    if matches[1:]:
        mend = "Give each its own heading in the source."
        raise in_parts(f"Several columns are named {quoted(name)}. {mend}", known)
    return matches[0]
