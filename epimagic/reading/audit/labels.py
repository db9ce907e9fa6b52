"""Labels are checked as counts are: against their columns, and against the words left over."""

import re
from itertools import pairwise

from ..._errors import quoted
from ...data import vocabulary as words
from ...data.notes import assumed
from ..cells.grid import is_total
from ..sheet import Sheet, label
from .ledger import Ledger

_STATED_SIZE = re.compile(r"\bn ?= ?(\d+(?:,\d{3})*)", re.I)
_CORNER = words.Meaning("(?:outcome|end ?point|variable|characteristic|feature|parameter)s?")
_RATIO = words.Meaning(r"\b(?:a?or|a?rr|a?hr|ratio)\W*95 ?% ?ci\b")
_MEND = "Type one heading over each column, on one line, with tabs or commas between them."


def check(sheet: Sheet, ledger: Ledger) -> None:
    """Alert to labels that may stand over the wrong counts. The sheet has no totals left."""
    for view in (sheet, sheet.transposed()):
        _check_sizes(view, ledger)
    bare = [row[0] for key, row in zip(sheet.rows, sheet.cells, strict=True) if not any(key)]
    if bare and any(label(key).isdecimal() for key in sheet.rows):
        ledger.alert(
            f"The row in {bare[0].place} has no label, so {quoted(bare[0].text)} was read as a "
            "count. If it is the label, a count is missing."
        )


def _check_sizes(sheet: Sheet, ledger: Ledger) -> None:
    """A size that is still in a label was not taken for a total, but must agree all the same."""
    for key, row in zip(sheet.rows, sheet.cells, strict=True):
        total = sum(entry.value or 0 for entry in row)
        sizes = _STATED_SIZE.findall(key[-1]) if key and len(row) > 1 else []
        if any(float(size.replace(",", "")) != total for size in sizes):
            text = f"The counts under {quoted(label(key))} add up to {total:,.15g}."
            ledger.alert(f"{text} Check them, and that each label stands by its own counts.")


def check_headings(sheet: Sheet, ledger: Ledger) -> None:
    """Alert where a corner heads a column, or none does though words above it went unused."""
    headings, title = sheet.headings, sheet.title.rpartition("\n")[2]
    is_pair = words.first_level(headings) is not None or words.OTHERS in headings
    unfit = [heading for heading in headings if words.mentions(_RATIO, heading)]
    if words.means(_CORNER, headings[0]) and len(headings) > 1 and not is_pair:
        unfit.append(headings[0])
    if unfit:
        ledger.alert(f"{quoted(unfit[0])} was read as the label of a column of counts. {_MEND}")
    if all(headings) or len(headings) < 2:
        return
    if any(headings):
        unused = label(sheet.row_names) or title
    else:
        unused = title if _may_be_headings(title, len(headings)) else ""
    if unused and not words.mentions(words.PROSE, unused):
        text = f"Column {headings.index('') + 1} has no label, and {quoted(unused)} labels none."
        ledger.alert(f"{text} The words above the counts do not fit the columns. {_MEND}")
    elif not any(headings) and title.istitle() and len(title.split()) > len(headings):
        advice = "If it holds the headings, put two spaces between them."
        ledger.notes.append(assumed(f"{quoted(title)} is a title", advice))


def _may_be_headings(title: str, columns: int) -> bool:
    """Whether a line has a plain pair, a total, sizes, or a capital for each of many columns."""
    parts = title.split()
    has_pair = any(words.are_opposites(*pair) for pair in pairwise(parts))
    is_turned = any(words.first_level(pair) == 1 for pair in pairwise(parts)) and len(parts) < 7
    has_margin = any(map(is_total, parts[1:])) or len(_STATED_SIZE.findall(title)) > 1
    return has_pair or is_turned or has_margin or sum(map(str.istitle, parts)) >= columns > 2
