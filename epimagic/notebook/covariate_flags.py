"""A model's cell, once some of its covariates have been left out."""

import re
from collections.abc import Sequence
from typing import Any

from ..analyses.common.row_options import cuts, splits
from ..data.frames import Term
from ..reading.listed import items
from .cell_text import format_value
from .magic_cell import MagicCell


def with_covariates(cell: MagicCell, names: Sequence[str], left_out: Sequence[Term]) -> MagicCell:
    """The cell that adjusts for these alone, on the rows that had a value in every covariate."""
    typed = cell.options
    spellings = {item.strip("`"): item for item in items(typed.get("adjust_for"))}
    gone = [term.name for term in left_out]
    changes: dict[str, Any] = {"adjust_for": ",".join(spellings.get(x, x) for x in names)}
    for option in ("categorical", "linear"):
        changes[option] = ",".join(x for x in items(typed.get(option)) if x.strip("`") not in gone)
    if "cut" in typed:
        bands = cuts(typed["cut"]).items()
        changes["cut"] = ";".join(
            f"{name}={','.join(map(format_value, edges))}"
            for name, edges in bands
            if name not in gone
        )
    if any(set(items(typed.get("order"))) == set(term.levels) for term in left_out):
        changes["order"] = None
    scales = splits(typed["split"]) if "split" in typed else {}  # They are no columns.
    needed = [f"{_as_operand(spellings.get(x, x))} is not missing" for x in gone if x not in scales]
    if needed:
        own = [f"({typed['where']})"] if "where" in typed else []
        changes["where"] = " and ".join([*own, *needed])
    return cell.with_options({option: value or None for option, value in changes.items()})


def _as_operand(term: str) -> str:
    """A term as a condition can name it: an expression in brackets, and odd names in backticks."""
    if term.isidentifier() or re.fullmatch("`[^`]*`", term):
        return term
    return f"({term})" if re.search(r"[(<>=*/+]", term) else f"`{term}`"
