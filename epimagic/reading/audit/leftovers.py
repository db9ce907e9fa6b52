"""Text outside the table. Its numbers are remarks or statistics, or else they raise an alert."""

import re

from ..._errors import TableError, quoted
from ...data import vocabulary as words
from ..sheet import Draft, Sheet
from .ledger import Ledger

# Not part of a word, a date, a decimal or a percentage.
_WHOLE = re.compile(r"(?<![^\s|])\d[\d,]*(?:/\d+)?(?![^\s|])")
_COUNT_LIKE = re.compile(
    r"(?<![\w$€£.,+-])\d+(?![\d.,]*(?: ?%|\.\d))"
    r"|^(?:zero|one|two|three|four|five|six|seven|eight|nine|ten)$",
    re.I,
)
_COUNT_WITH_SHARE = re.compile(r"\d% ?\(\d+/\d+\)|(?<![=\d])(?<!= )\d+(?:/\d+)? \(\d[\d.]*%\)")
_REMARK = words.PROSE | words.DERIVED | words.RESULTS
_LONGEST_ROW = 6  # In words. A longer line is a sentence.


def account_for(draft: Draft, ledger: Ledger) -> None:
    """Note each line that was skipped, with an alert if it may hold counts."""
    beside = [row for row in draft.leftovers if row.role == "beside"]
    if beside:
        may_count = any(_COUNT_LIKE.search(cell) for row in beside for cell in row.cells)
        text = f"Columns from {quoted(beside[0].text)} on are not counts and were skipped."
        may_label = any(draft.sheets[0].headings) and not any(map(any, draft.sheets[0].rows))
        ledger.note(text, may_count or may_label)
    results = [row for row in draft.leftovers if row.role == "results" and row.text.strip()]
    if results:
        ledger.note(
            f"The statistics from {results[0].place} on, {quoted(results[0].text.strip())}, were "
            "skipped. Everything here is worked out from the counts."
        )
    for row in draft.leftovers:
        if row.role != "beside":
            is_doubtful = _may_hold_counts(row.text, least=2 if row.role == "results" else 1)
            if is_doubtful or row.role != "results":
                text = f"Skipped {row.place}, {quoted(row.text)}: it is not a row of counts."
                ledger.note(text, is_doubtful)
    for sheet in draft.sheets[:1]:
        _check_title(sheet, ledger)
        _check_headings(sheet)


def _may_hold_counts(text: str, least: int) -> bool:
    numbers, parts = _WHOLE.findall(text), text.split()
    if len(numbers) < least or len(parts) - len(numbers) > _LONGEST_ROW:
        return False
    if words.mentions(_REMARK, text):
        return False
    if len(numbers) == 1:  # Alone, a number may be a year, a footnote's mark or a stated size.
        is_named = "=" in text or (len(parts) > 1 and words.means(words.NUMBERED, parts[-2]))
        return parts[-1] == numbers[0] and len(parts) < 4 and not is_named
    return "=" not in text and not re.search(r"\.\d", text)


def _check_title(sheet: Sheet, ledger: Ledger) -> None:
    """A line that was taken for a title may be a row."""
    for line in sheet.title.split("\n"):
        if _may_hold_counts(line, least=2):
            ledger.alert(f"{quoted(line)} was read as a title, not as a row of counts.")


def _check_headings(sheet: Sheet) -> None:
    for heading in sheet.headings:
        if _COUNT_WITH_SHARE.search(heading):
            raise TableError(
                f"{quoted(heading)} holds a count, but stands among other text, as a heading "
                "does. Leave only the count in each cell."
            )
