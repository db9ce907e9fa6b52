"""Which of a column's words are one level, and which only may be."""

import re
from collections.abc import Collection, Iterator, Sequence
from string import ascii_uppercase

from ..._errors import listed, quoted
from ...data import vocabulary as words
from ...data.declarations import as_typed
from ...data.notes import Note
from ...reading.audit.long_form import on_spellings
from .numbers import read_number

_MOST_COMPARED = 200
# A Roman numeral up to XXXIX, perhaps with a substage, as in IIIa, IVS or IIIC1.
_STAGE = re.compile(r"(?=[ivx])x{0,3}(?:ix|iv|v?i{0,3})(?:[a-es]\d?)?", re.I)


def merge_spellings(
    texts: Sequence[str], name: str, recoded: Collection[str]
) -> tuple[dict[str, str], list[Note]]:
    """The level of each text, and notes on what was merged or kept apart.

    The user has seen to the texts that are `recoded`, so those raise no alert.
    """
    levels = words.spellings(sorted(texts))
    notes = list(on_spellings(levels, name))
    found = list(dict.fromkeys(levels.values()))
    if len(found) > _MOST_COMPARED:
        return levels, notes
    for group in _same_answers(found):
        longest = max(group, key=lambda level: (read_number(level) is None, len(level)))
        levels = {text: longest if level in group else level for text, level in levels.items()}
        notes.append(Note(f"{listed(group)} were read as one level of {quoted(name)}."))
    left = [level for level in dict.fromkeys(levels.values()) if level not in recoded]
    return levels, [*notes, *_on_initials(left, name), *_on_two_scales(left, name)]


def _same_answers(levels: Sequence[str]) -> Iterator[list[str]]:
    """Groups such as yes, Y and 1. "-" and "0" may be two grades, so signs stay apart."""
    sides = [[x for x in levels if words.means(side, x)] for side in (words.YES, words.NO)]
    if not all(sides):
        return
    has_other_numbers = any(read_number(x) not in (None, 0, 1) for x in levels)
    for side in sides:
        written = [x for x in side if x.isalpha() and read_number(x) is None]
        longest = words.folded(max(written, key=len, default=""))
        group = [x for x in written if longest.startswith(words.folded(x))]
        if not has_other_numbers:
            group += [x for x in side if read_number(x) is not None]
        if len(group) > 1:
            yield group


def _merging(name: str, level: str, meant: str) -> str:
    typed = as_typed(name)
    return f"write in %%dataset: {typed} = if({typed} = '{level}', '{meant}', {typed})"


def _on_initials(levels: Sequence[str], name: str) -> Iterator[Note]:
    """An alert for M beside Male."""
    for initial in (level for level in levels if len(level) == 1 and level.isalpha()):
        longer = [
            x for x in levels if len(x) > 2 and x.isalpha() and x[0].lower() == initial.lower()
        ]
        if len(longer) == 1 and not _are_grades(initial, longer[0], levels):
            yield Note(
                f"{listed([initial, *longer])} were read as different levels of {quoted(name)}. "
                f"If they are one, {_merging(name, initial, longer[0])}",
                alert=True,
            )


def _are_grades(letter: str, longer: str, levels: Sequence[str]) -> bool:
    """Whether the two are codes on one scale, and not a word and its initial."""
    has_stages = any(len(level) > 1 and _STAGE.fullmatch(level) for level in levels)
    if has_stages and _STAGE.fullmatch(letter):
        return True
    code = longer.upper()
    is_repeated = len(set(code)) == 1  # AAA
    is_run = code in ascii_uppercase  # ABC
    is_combined = set(longer) <= set(levels)  # RHZ, beside R, H and Z
    starts_doubled = longer.startswith(2 * code[0])  # XXY
    return is_repeated or is_run or is_combined or starts_doubled


def _on_two_scales(levels: Sequence[str], name: str) -> Iterator[Note]:
    """An alert for Positive and Negative beside + and -."""
    signs = [x for x in levels if x in ("+", "-", "−")]
    written = [x for x in levels if x not in signs]
    if "+" in signs and len(written) == 2 and words.are_opposites(*written):
        meant = next((x for x in written if words.means(words.YES, x) == (signs[0] == "+")), "")
        yield Note(
            f"{listed([*signs, *written])} were read as different levels of {quoted(name)}. If the "
            f"signs mean the words, {_merging(name, signs[0], meant)}",
            alert=True,
        )
