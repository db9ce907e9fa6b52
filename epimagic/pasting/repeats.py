"""The first row's picks, repeated on the lines like its own."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

from ..data import vocabulary
from ..reading.cells.grid import is_total
from ..reading.request import Layout
from .picks import Pick, Picks, Row
from .tokens import Line, Token

_PLAIN_TOTALS = vocabulary.Meaning(r"(?:sub|grand )?totals?(?: events)?|sum")
_SUMS = vocabulary.Meaning(r"(?:sub)?totals?|overall|pooled|combined|summary")


def with_repeats(picks: Picks) -> Picks:
    """The user's own rows, and one for each other line that is like their first or last."""
    own = [row for row in picks.rows if not row.is_repeat] or [picks.blank_row]
    filled = [row for row in own if not row.is_blank]
    repeats = _repeats_of(picks, filled) if picks.repeats and not own[0].is_blank else []
    taken = {token for row in filled for token in row.tokens}
    labels = {row.tokens[0].line: row.label for row in picks.rows if row.is_repeat}
    repeats = [
        row._replace(label=labels.get(row.tokens[0].line))
        for row in repeats
        if row.tokens[0] not in taken and row.tokens[0].line not in picks.dropped
    ]
    if not picks.can_grow and len(filled) + len(repeats) != 2:
        repeats = []  # With several to choose from, only the user knows which.
    if repeats:
        unfilled = [row for row in own if row.is_blank and not row.label]
        own = [filled[0], *sorted([*filled[1:], *repeats], key=_place), *unfilled[1:]]
    return replace(picks, rows=(*own, *[picks.blank_row] * (2 - len(own))))


def lines_left_out(picks: Picks) -> list[Line]:
    """The lines that hold counts, gave no row and are no totals. Only a list can lose any."""
    rows = [row for row in picks.rows if row.tokens]
    if not (picks.can_grow and rows):
        return []
    used = {token.line for row in rows for token in row.tokens} | picks.dropped
    first = min(token.line for token in rows[0].tokens[:: 2 if picks.has_sizes else 1])
    own = [token for token in rows[0].tokens if token.line == first]
    left = []
    for number, line in enumerate(picks.lines):
        if number in used or not any(x.is_whole and not line.is_size(x) for x in line.numbers):
            continue
        twins = _match_line(own, picks.lines[first], line)
        is_heading = number < first and not (twins and not line.tokens[0].is_number)
        adds_up = twins and _is_sum(twins, [row.tokens[: len(twins)] for row in rows])
        if not (is_heading or adds_up or line.is_caption or _says_total(line)):
            left.append(line)
    return left


def _place(row: Row) -> tuple[float, int]:
    return row.tokens[0][:2] if row.tokens else (float("inf"), 0)


def _repeats_of(picks: Picks, own: list[Row]) -> list[Row]:
    """A first line often has a label or a figure more than the rest, so the last is tried too."""
    found = {row.tokens[0].line: row for x in (own[-1], own[0]) for row in _find_repeats(picks, x)}
    rows = sorted(found.values(), key=_place)
    if not rows:
        return []
    lowest = rows[-1].tokens
    above = {row.tokens[0].line: row.tokens for row in (*rows[:-1], *own) if row.tokens}
    is_total_row = len(above) > 1 and len(lowest) > 1 and _is_sum(lowest, list(above.values()))
    return rows[:-1] if is_total_row else rows


def _find_repeats(picks: Picks, first: Row) -> list[Row]:
    tokens = first.tokens
    if len(tokens) < len(first.cells):
        return []
    # A size in a heading serves every row, and any other number only its own.
    own = [
        token
        for n, token in enumerate(tokens)
        if not (picks.has_sizes and n % 2 and token.line < min(x.line for x in tokens[::2]))
    ]
    lines = [line for line in picks.lines[min(token.line for token in own) :] if line.tokens]
    last = max(token.line for token in own)
    block = [line for line in lines if line.tokens[0].line <= last]
    if not picks.can_grow and len({token.line for token in tokens}) > 1:
        return []
    return list(_match_blocks(picks, tokens, block, lines[len(block) :]))


def _match_blocks(
    picks: Picks, tokens: Sequence[Token], block: Sequence[Line], rest: Sequence[Line]
) -> Iterator[Row]:
    """A row from each run of lines that is like the block."""
    # A journal's table lists one variable after another, each under a line that has no counts.
    stops_at_heading = len(block) == 1 and picks.layout not in (Layout.STRATA, Layout.LINES)
    start = 0
    while start + len(block) <= len(rest):
        twins = _match_block(tokens, block, rest[start : start + len(block)], picks.layout)
        if twins:
            yield Row(tuple(Pick(x.text, x) for x in twins), is_repeat=True)
        elif stops_at_heading and not any(token.is_whole for token in rest[start].tokens):
            return
        start += len(block) if twins else 1


def _match_block(
    tokens: Sequence[Token], block: Sequence[Line], others: Sequence[Line], layout: Layout
) -> list[Token] | None:
    """Each token's twin among the other lines. One above the block, such as a size, is its own."""
    twins = {token: token for token in tokens}
    for line, other in zip(block, others, strict=True):
        own = [token for token in tokens if token in line.tokens]
        if not own:
            continue
        # Where a row takes several lines, their labels must come in the same order.
        is_swapped = len(block) > 1 and _last_word(line, own[0]) not in _words(other)
        found = None if is_swapped or _is_of_totals(other) else _match_line(own, line, other)
        # With one cell a line, only its shape tells a count from a label or a ratio.
        is_unlike = len(own) == 1 and len(block) > 1 and len(line.numbers) != len(other.numbers)
        if found is None or is_unlike:
            return None
        if any(_form(line, x) != _form(other, twin) for x, twin in zip(own, found, strict=True)):
            return None
        twins.update(zip(own, found, strict=True))
    row = [twins[token] for token in tokens]
    counts = row[::2] if layout.has_time else row
    is_usable = all(x.is_whole for x in counts) and not any("%" in x.text for x in row)
    return row if is_usable else None


def _form(line: Line, token: Token) -> tuple[bool, bool]:
    """How a number is written. The 10 of "3/10" is no twin of the 9 in "1 9"."""
    return line.is_denominator(token), line.is_size(token)


def _match_line(own: Sequence[Token], line: Line, other: Line) -> list[Token] | None:
    """The numbers that stand in the other line as these do in theirs."""
    is_alike = line.is_delimited and len(line.cells) == len(other.cells)
    if is_alike and not _has_slid(line, other, min(token.cell for token in own)):
        twins = [_twin_in_cell(token, line, other) for token in own]
        found = [twin for twin in twins if twin]
        return found if len(found) == len(own) else None
    ways: tuple[Callable[[Line], list[Token]], ...] = (_without_year, _whole, _after_last_word)
    for choose in ways:
        mine, theirs = choose(line), choose(other)
        if len(mine) == len(theirs) and all(token in mine for token in own):
            return [theirs[mine.index(token)] for token in own]
    return None


def _has_slid(line: Line, other: Line, cell: int) -> bool:
    """Whether the label before this cell stands one further left in the other line."""

    def has_words(each: Line, at: int) -> bool:
        return any(token.cell == at and token.text.isalpha() for token in each.tokens)

    has_count = any(token.cell == cell - 1 for token in other.numbers)
    is_moved = has_words(other, cell - 2) and not has_words(other, cell - 1)
    return has_words(line, cell - 1) and has_count and is_moved


def _twin_in_cell(token: Token, line: Line, other: Line) -> Token | None:
    mine, theirs = ([x for x in each.numbers if x.cell == token.cell] for each in (line, other))
    at = mine.index(token)
    # A lone 0 often stands for "0 (0.0)", but no other number can be told from a share.
    return theirs[at] if len(mine) == len(theirs) or (at == 0 and len(theirs) == 1) else None


def _without_year(line: Line) -> list[Token]:
    return [token for token in line.numbers if not line.is_year(token)]


def _whole(line: Line) -> list[Token]:
    return [token for token in _without_year(line) if token.is_whole]


def _after_last_word(line: Line) -> list[Token]:
    last = max((token.start for token in line.tokens if not token.is_number), default=-1)
    return [token for token in _without_year(line) if token.start > last]


def _words(line: Line) -> list[str]:
    """The word before each of a line's numbers; blank where there is none."""
    return [_last_word(line, token) for token in line.numbers]


def _last_word(line: Line, before: Token) -> str:
    """The last word before a token, with any "no" or "not" that goes before it."""
    words = [x.text.lower() for x in line.tokens if x.start < before.start and not x.is_number]
    is_denied = any(vocabulary.means(vocabulary.NO, word) or word == "not" for word in words[:-1])
    return f"not {words[-1]}" if is_denied else "".join(words[-1:])


def _opening_words(line: Line) -> list[str]:
    return [token.text for token in takewhile(lambda token: not token.is_number, line.tokens)]


def _says_total(line: Line) -> bool:
    """Whether its whole label is a word such as Total, which can name no group."""
    label = " ".join(_opening_words(line))
    return vocabulary.means(_PLAIN_TOTALS, label)


def _is_of_totals(line: Line) -> bool:
    """Whether it may be a line of totals, and so is not to be repeated unasked."""
    words = _opening_words(line)
    if words[1:] and all(x.isalpha() and x.islower() for x in words[1:]):
        return is_total(" ".join(words))  # "Total mortality" is an outcome.
    return any(is_total(word) or vocabulary.means(_SUMS, word) for word in words[:1] + words[-1:])


def _is_sum(row: Sequence[Token], others: Sequence[Sequence[Token]]) -> bool:
    """Whether each of a row's counts is the sum of those above it."""
    columns = zip(row, *others, strict=False)
    wholes = [[x.value for x in column] for column in columns if all(x.is_whole for x in column)]
    return bool(wholes) and all(last == sum(above) for last, *above in wholes)
