"""A model's cell, once some of its covariates have been left out."""

import re
from collections.abc import Sequence
from typing import Any

from ..analyses.common.row_options import cuts, splines, splits
from ..data import vocabulary as words
from ..data.frames import Term
from ..reading.listed import items
from .arguments import as_list
from .cell_text import format_value
from .magic_cell import MagicCell


def with_covariates(cell: MagicCell, names: Sequence[str], left_out: Sequence[Term]) -> MagicCell:
    """The cell that adjusts for these alone, on the rows that had a value in every covariate."""
    typed = cell.options
    spellings = {_plain(item): item for item in items(typed.get("adjust_for"))}

    def as_typed(name: str) -> str:
        return spellings.get(_plain(name), name)

    gone = [_plain(term.name) for term in left_out]
    changes: dict[str, Any] = {"adjust_for": ",".join(map(as_typed, names))}
    if not names:  # With no set named, a diagram would choose one.
        changes["dag"] = None
    for option in ("categorical", "linear"):
        changes[option] = ",".join(x for x in items(typed.get(option)) if _plain(x) not in gone)
    if "spline" in typed:
        curves = splines(typed["spline"])
        changes["spline"] = ";".join(
            f"{name}={','.join(map(format_value, knots))}" if knots else name
            for name, knots in zip(curves.items, curves.knots, strict=True)
            if _plain(name) not in gone
        )
    if "cut" in typed:
        bands = cuts(typed["cut"]).items()
        changes["cut"] = ";".join(
            f"{name}={','.join(map(format_value, edges))}"
            for name, edges in bands
            if _plain(name) not in gone
        )
    if any(set(items(typed.get("order"))) == set(term.levels) for term in left_out):
        changes["order"] = None
    scales = splits(typed["split"]) if "split" in typed else {}  # They are no columns.
    columns = [as_typed(term.name) for term in left_out if _plain(term.name) not in scales]
    needed = [f"{_as_operand(column)} is not missing" for column in columns]
    if needed:
        changes["where"] = [*as_list(typed.get("where", [])), " and ".join(needed)]
    return cell.with_options({option: value or None for option, value in changes.items()})


def _plain(name: str) -> str:
    """A name in the form by which columns are matched, whatever its letter case."""
    return words.plain(name.strip("`"))


def _as_operand(term: str) -> str:
    """A term as a condition can name it: an expression in brackets, and odd names in backticks."""
    if term.isidentifier() or re.fullmatch("`[^`]*`", term):
        return term
    return f"({term})" if re.search(r"[(<>=*/+]", term) else f"`{term}`"
