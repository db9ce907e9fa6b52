"""Values that are not what they look like: phone numbers, flags with no "no", and headings."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..._errors import listed, quoted
from ...data import vocabulary as words
from ...data.declarations import as_typed
from ...data.notes import Note
from ..columns.column import MOST_LISTED, Column, Kind
from ..loading.headers import is_mark_of_headings
from ..scope import Scope
from .inspected import Inspected

_NUMBER_OF_SOMEONE = words.Meaning(
    r"\b(?:(?:tele|cell|mobile)?phone|tel|telefon[eo]?|mobile|celular|fax|zip|postal|postcode|ssn"
    r"|mrn|(?:contact|nhs|hospital|record|passport) (?:no|number))(?: ?(?:no|num|number|code))?"
    r"[\W\d]*$"
)
_TICK = words.YES | words.Meaning("x|✓|✔|checked")
_SMALLEST_LABEL = 1000  # "Mobile" may also be a yes or no, and "phone" the hours spent on one.


def holds_labels(column: Column, numbers: Any) -> bool:
    """Whether these distinct numbers only name someone or somewhere, as a phone number does."""
    if column.kind is not Kind.NUMBER or len(numbers) < 2 or (np.floor(numbers) != numbers).any():
        return False
    if np.median(numbers) >= _SMALLEST_LABEL and words.mentions(_NUMBER_OF_SOMEONE, column.name):
        return True
    # Whatever their name, no measurement of people has ten digits or more in every row.
    has_one_length = numbers[0] >= 1e9 and len(f"{numbers[0]:.0f}") == len(f"{numbers[-1]:.0f}")
    return bool(has_one_length and len(numbers) > MOST_LISTED and (numbers % 10).any())


def on_labels_averaged(inspected: Sequence[Inspected], scope: Scope) -> Iterator[Note]:
    """A phone number or a postcode that was taken for a measurement."""
    for own in inspected:
        if own.is_averaged and holds_labels(own.column, own.found.codes):
            name = own.column.name
            yield Note(
                f"{quoted(name)} was used as a measurement, but numbers such as "
                f"{own.found.codes[0]:.0f} look like phone numbers, postcodes or identifiers. If "
                f"so, leave it out, or add --categorical {quoted(name)} for a few groups.",
                alert=True,
            )


def on_flags(inspected: Sequence[Inspected], scope: Scope) -> Iterator[Note]:
    """A column that holds a yes or nothing, so that everyone with a value has a yes."""
    names = []
    has_zeros = any(list(own.numbers) == [0, 1] and not own.column.levels for own in inspected)
    for own in inspected:
        column, found = own.column, own.found
        # A code that was called missing is no blank, and must not become a no.
        if (
            len(found.codes) != 1
            or not found.blank
            or own.has_blanks_settled
            or column.missing_codes
        ):
            continue
        if column.name in scope.typed and len(scope.typed[column.name].first_seen) > 1:
            continue  # It has a no, in rows that were left out.
        level = column.level(found.codes[0])
        if level == "1" and has_zeros and found.blank < found.rows[0] / 4:
            continue  # This file writes 0 for no, so these few blanks mean something else.
        if set(own.numbers) <= {1} and words.means(_TICK, level):
            names.append(column.name)
    if names:
        name = as_typed(names[0])
        yield Note(
            f"In {listed(names, 30)}, every value means yes and the blanks count as missing, so a "
            f"share would be 100%. If a blank means no, write in %%dataset: {name} = {name} is not "
            "missing",
            alert=True,
        )


def on_headings(inspected: Sequence[Inspected], scope: Scope) -> Iterator[Note]:
    """Further rows of headings in a lazy frame. Elsewhere they are skipped as it is read."""
    for own in inspected:
        column = own.column
        if column.kind is not Kind.CATEGORY:
            continue
        for level in filter(is_mark_of_headings, map(column.level, own.found.codes)):
            yield Note(
                f"{quoted(column.name)} holds {quoted(level)}, so a survey's further rows of "
                "headings were counted as people. Give the file itself, or skip them as you read "
                "it: in pandas, skiprows=[1, 2] for Qualtrics and skiprows=[1] for SurveyMonkey.",
                alert=True,
            )
            return
