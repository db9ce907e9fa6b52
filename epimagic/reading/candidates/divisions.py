"""Where single spaces divide a line of headings, and whether anything proves it."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations, pairwise
from math import comb
from typing import NamedTuple

from ...data import vocabulary as words
from ..cells.grid import is_total

_MOST_DIVISIONS = 3000
_NAME = words.Meaning(
    "(?:{numbered}|{exposure}|{group_like}|sex|gender"
    "|outcome|event|end ?point|variable|status|result)s?(?: group| status)?"
)
_REFERENCE = words.Meaning("placebo|{control}(?: group| arm)?")
_DENIED = words.Meaning("^{no}$|^{denial} (?!of )")
_UNFINISHED = words.JOINING | words.Meaning("no|did|didn't|does|and|or")


class Division(NamedTuple):
    corner: str
    headings: tuple[str, ...]

    @property
    def levels(self) -> list[str]:
        return [heading for heading in self.headings if not is_total(heading)]

    @property
    def phrases(self) -> list[list[str]]:
        """The words of any corner, and of each heading."""
        return [text.split() for text in (self.corner, *self.headings) if text]

    @property
    def has_small_word(self) -> bool:
        """Whether a word has no capital, so that capitals may show where headings begin."""
        return any(word.islower() for phrase in self.phrases for word in phrase)

    @property
    def is_even(self) -> bool:
        return len({len(level.split()) for level in self.levels}) == 1

    @property
    def has_odd_corner(self) -> bool:
        """Whether it has a corner that is not known as the name of a variable."""
        return bool(self.corner) and not words.means(_NAME, self.corner)


class Signs(NamedTuple):
    """What speaks for a division, the weightiest first."""

    repeats: bool  # Events | Total | Events | Total
    are_opposites: bool  # Rash | No rash
    follows_capitals: bool  # Became ill | Stayed well
    are_parallel: bool  # Wound Infected | Wound Clean
    has_reference: bool  # Placebo | Low Dose
    has_named_corner: bool  # Group | dead | alive
    are_outcomes: bool  # Became Ill | Stayed Well. This only suggests.


class Verdict(NamedTuple):
    likeliest: list[Division]  # Those with the best signs, the most even first.
    proved: Division | None = None


@lru_cache(maxsize=256)
def judge(phrases: tuple[str, ...], width: int, may_have_corner: bool) -> Verdict:
    """How the phrases divide into so many headings. Each phrase stays whole."""
    if comb(len(phrases), width) > _MOST_DIVISIONS:
        return Verdict([])
    signs = {x: _signs(x) for x in _divisions(phrases, width, may_have_corner) if _is_sound(x)}
    best = max(signs.values(), default=None)
    likeliest = sorted((x for x in signs if signs[x] == best), key=_unevenness)
    if len(signs) == 1 or (len(likeliest) == 1 and _is_proved(likeliest[0])):
        return Verdict(likeliest, likeliest[0])
    return Verdict(likeliest)


def _is_proved(division: Division) -> bool:
    """Whether the signs are more than a habit of typing."""
    signs = _signs(division)
    if signs.repeats or signs.has_named_corner:
        return True
    # A shared last word shows where each heading ends, but not where the first begins.
    if signs.are_parallel and (division.is_even or _share_word(division.levels, 0)):
        return True
    if signs.follows_capitals and (division.has_small_word or not division.has_odd_corner):
        return True
    # An odd corner may open the first heading: "Heart Attack No Attack" has none.
    first, *others = division.headings
    may_be_cut = division.has_odd_corner and any(x.endswith(f" {first}") for x in others)
    return is_plain_pair(division) and not may_be_cut


def is_suggested(division: Division) -> bool:
    """Whether words with no proof still look more like headings than like a title."""
    signs = _signs(division)
    return signs.are_parallel or signs.are_outcomes or (division.is_even and not division.corner)


def is_plain_pair(division: Division) -> bool:
    """Whether the headings show their roles, wherever the first of them begins."""
    signs = _signs(division)
    return signs.are_opposites or signs.has_reference


def _divisions(phrases: tuple[str, ...], width: int, may_have_corner: bool) -> Iterator[Division]:
    for starts in combinations(range(len(phrases)), width):
        if may_have_corner or starts[0] == 0:
            edges = pairwise([0, *starts, len(phrases)])
            corner, *headings = (" ".join(phrases[i:j]) for i, j in edges)
            yield Division(corner, tuple(headings))


def _is_sound(division: Division) -> bool:
    """Whether each phrase is whole: "Did not" and the "attack" of "Heart attack" are not."""
    are_opposites = len(division.levels) == 2 and words.are_opposites(*division.levels)
    for phrase in division.phrases:
        is_answer = words.is_answer(phrase[-1]) and (
            len(phrase) == 1 or (are_opposites and " ".join(phrase) != division.corner)
        )
        if words.means(_UNFINISHED, phrase[-1]) and not is_answer:
            return False
        if any(map(is_total, phrase[1:])) and not is_total(" ".join(phrase)):
            return False
    if words.mentions(_DENIED, division.corner):  # That is a level, and no variable's name.
        return False
    return not (are_mixed(division.levels) and division.has_odd_corner)


def are_mixed(levels: list[str]) -> bool:
    """Whether only some begin with a capital, as when "Still ill" is cut in two."""
    initials = [level[:1] for level in levels]
    return any(map(str.islower, initials)) and any(map(str.isupper, initials))


def _signs(division: Division) -> Signs:
    levels, is_odd = division.levels, division.has_odd_corner
    return Signs(
        repeats=2 * len(set(division.headings)) <= len(division.headings),
        are_opposites=len(levels) == 2 and words.are_opposites(*levels),
        follows_capitals=_follows_capitals(division),
        are_parallel=_share_word(levels, 0) or (not is_odd and _share_word(levels, -1)),
        has_reference=len(levels) == 2 and _has_reference(division),
        has_named_corner=bool(division.corner) and not is_odd,
        are_outcomes=all(words.mentions(words.OUTCOME_LIKE, level) for level in levels),
    )


def _has_reference(division: Division) -> bool:
    """Whether one of two headings is Placebo, or a Control that ends no longer phrase."""
    first, second = division.levels
    if not (words.means(_REFERENCE, first) or words.means(_REFERENCE, second)):
        return False
    if "placebo" in map(words.plain, division.levels):
        return True
    if _follows_capitals(division) and (division.has_small_word or " " not in division.corner):
        return True
    if words.means(_REFERENCE, first):
        return not division.has_odd_corner
    # It stands alone in "New Drug Control", but not in "Usual Care Tight Control".
    is_one_word = " " not in first and not division.has_odd_corner
    return is_one_word or words.mentions(words.GROUP_LIKE, first.split()[-1])


def _follows_capitals(division: Division) -> bool:
    return all(map(_has_one_capital, division.phrases))


def _has_one_capital(phrase: list[str]) -> bool:
    """Whether only the first word has a capital. One such as CHD may stand anywhere."""
    first, *rest = phrase
    return first[0].isupper() and not any(word.istitle() and word[1:].islower() for word in rest)


def _share_word(levels: list[str], at: int) -> bool:
    """Whether all are phrases, with the same word at this position."""
    phrases = [words.plain(level).split() for level in levels]
    if len(phrases) < 2 or min(map(len, phrases)) < 2:
        return False
    return len({phrase[at] for phrase in phrases}) == 1


def _unevenness(division: Division) -> tuple[int, int]:
    lengths = [len(level.split()) for level in division.levels] or [0]
    return len(division.corner.split()), max(lengths) - min(lengths)
