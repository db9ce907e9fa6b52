"""Which words of a space-divided header belong to which column."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from ...data import vocabulary as words
from ..cells.figures import SIZE_IN_LABEL, looks_like_count
from ..cells.grid import ends_in_its_sum, is_total
from ..cells.tokens import Line, Token, chunks, grouped, joined
from . import divisions
from .divisions import Division

_STATISTIC = words.DERIVED | words.SHARE | words.RESULTS | words.STATISTIC_PART
_UNITS = re.compile(r"(?:(?:n|no\.?|number|count) \(?%\)? ?){2,}", re.I)


@dataclass
class Model(Line):
    """The row that a header stands over, with what all the rows show about its columns."""

    counts: list[int]  # The columns that hold whole numbers.
    ends_in_totals: bool

    @staticmethod
    def kinds(body: list[Line]) -> tuple[list[int], bool]:
        rows = [line.cells for line in body[:50]]
        columns = range(len(rows[0]))
        counts = [j for j in columns if all(looks_like_count(r[j]) or not r[j] for r in rows)]
        adds_up = all(ends_in_its_sum([row[j] for j in counts]) for row in rows)
        return counts or list(columns), adds_up


def header_cells(
    line: Line, above: Line | None, row: Model, stubs: int, lower: list[str] | None
) -> list[str] | None:
    """The line as cells over a row, or None for a title. `lower` is the header line under it."""
    tokens = _with_sizes_joined(line.tokens)
    columns, parts = row.figures, chunks(tokens)
    at_margin = _is_at_margin(tokens, row)
    if lower is not None and not any(lower[stubs:]) and len(tokens) == len(columns) + 1:
        return _with_corner(tokens[:1], stubs) + [token.text for token in tokens[1:]]
    if lower is not None and any(lower[stubs:]):
        return _upper_cells(tokens, columns, stubs, lower, at_margin)
    is_numbered = len(tokens) == 2 and line.label_takes_number() and len(columns) > 1
    if at_margin and (is_numbered or (stubs and len(tokens) == 1)):
        return None
    if stubs and above and _flush(above.tokens, row) and tokens[-1].end < columns[0].start:
        return _with_corner(parts, stubs) + [""] * len(columns)  # Names of the label columns.
    if above and _is_under_headings(line, above, row, stubs):
        return None
    if cells := _labelled(tokens, row, stubs, at_margin):
        return cells
    if len(parts) == 1 and (at_margin or len(tokens) > len(columns)):
        return None
    if len(parts) == len(columns) - 1 and not at_margin:  # The totals have no label.
        placed = _by_position(parts, columns)
        in_order = [*(part.text for part in parts), ""]
        return [""] * stubs + (placed if sum(map(bool, placed)) == len(parts) else in_order)
    return _upper_cells(tokens, columns, stubs, [], at_margin)


def find_guess(line: Line, cells: list[str], row: Model, stubs: int) -> Division | None:
    """The corner and the headings of the counts, if single spaces leave their division open."""
    return _guess(_with_sizes_joined(line.tokens), cells, row, stubs)


def _guess(tokens: list[Token], cells: list[str], row: Model, stubs: int) -> Division | None:
    headings = tuple(filter(None, (cells[stubs + j] for j in row.counts)))
    division = Division(" ".join(filter(None, cells[:stubs])), headings)
    used = tokens[: sum(map(len, division.phrases))]
    if not _is_open(used, len(headings), stubs) or _flush(tokens, row):
        return None
    if joined(used).text != " ".join((division.corner, *headings)).strip():
        return None  # The names of statistics stand between the headings, and divide them.
    verdict = _judge(used, len(headings), stubs > 0 and _is_at_margin(tokens, row))
    return None if division == verdict.proved else division


def _is_open(tokens: list[Token], width: int, stubs: int) -> bool:
    """Whether there are more phrases than headings, and no gap or size shows where each ends."""
    if width < 2 or stubs > 1 or len(tokens) <= width or len(chunks(tokens)) > 1:
        return False
    has_sizes = any(SIZE_IN_LABEL.search(token.text) for token in tokens)
    return not has_sizes and len(_phrasings(tokens)[-1]) > width


def _judge(tokens: list[Token], width: int, may_have_corner: bool) -> divisions.Verdict:
    *_, by_binding = _phrasings(tokens)
    return divisions.judge(tuple(x.text for x in by_binding), width, may_have_corner)


def _is_at_margin(tokens: list[Token], row: Line) -> bool:
    return tokens[0].start < (row.label[0].end if row.label else row.figures[0].start + 1)


def _with_sizes_joined(tokens: list[Token]) -> list[Token]:
    """The words, with all from one group's size to the next as one: "No ulcer (n = 250)"."""
    sizes = [i for i, token in enumerate(tokens) if SIZE_IN_LABEL.match(token.text)]
    bound = set(range(sizes[0], sizes[-1] + 1)) - {i + 1 for i in sizes} if sizes else set()
    return grouped(tokens, [t.is_set_off or i not in bound for i, t in enumerate(tokens)])


def _is_under_headings(line: Line, above: Line, row: Model, stubs: int) -> bool:
    """Whether a line only gives units or names the rows' variable, under the true headings."""

    def labels(tokens: list[Token]) -> list[str]:
        cells = tokens and _labelled(_with_sizes_joined(tokens), row, stubs, at_margin=True)
        return [cells[stubs + j] for j in row.counts] if cells else []

    upper = labels(above.tokens)
    if _UNITS.fullmatch(line.text):
        return sum(map(bool, upper)) == line.text.count("%")
    is_phrase = line.tokens[0].start == 0 and len(chunks(line.tokens)) == 1
    are_sure = _pairing(upper) == 2 or (row.ends_in_totals and any(map(is_total, upper[-1:])))
    return is_phrase and are_sure and not _pairing(labels(line.tokens))


def _labelled(tokens: list[Token], row: Model, stubs: int, at_margin: bool) -> list[str] | None:
    """The words as labels. Columns of totals, shares and statistics may go without."""
    fits = []
    for part, over in _trials(tokens, row):
        model = replace(row, figures=[row.figures[j] for j in over])
        cells = _fitted(part, model, stubs, at_margin) if part else None
        if set(over) <= set(row.counts) and not _flush(tokens, row):
            cells = _by_signs(part, cells, len(over), stubs, at_margin)
        if cells:
            placed = dict(zip(over, cells[stubs:], strict=True))
            rest = " ".join(token.text for token in tokens[len(part) :])
            labels = [
                placed.get(j, rest if j > row.counts[-1] else "") for j in range(len(row.figures))
            ]
            fits.append(cells[:stubs] + labels)
    if len(chunks(tokens)) < len(row.figures):
        fits.sort(key=lambda fit: _guess(tokens, fit, row, stubs) is not None)
        fits.sort(key=lambda fit: divisions.are_mixed([fit[stubs + j] for j in row.counts]))
        fits.sort(key=lambda fit: -_pairing([fit[stubs + j] for j in row.counts]))
    return next(iter(fits), None)


def _by_signs(
    tokens: list[Token], fitted: list[str] | None, width: int, stubs: int, at_margin: bool
) -> list[str] | None:
    """The cells that were fitted, unless the words speak more for another division."""
    if not _is_open(tokens, width, stubs):
        return fitted
    likeliest, proved = _judge(tokens, width, stubs > 0 and at_margin)
    found = [[x.corner] * stubs + list(x.headings) for x in likeliest]
    if not found or fitted in found:
        return fitted
    # Words that fitted no columns may be a title, so it takes more to make headings of them.
    return found[0] if fitted or proved or divisions.is_suggested(likeliest[0]) else None


def _trials(tokens: list[Token], row: Model) -> Iterator[tuple[list[Token], list[int]]]:
    """Which words to try over which columns, the likeliest first."""
    columns, counts = list(range(len(row.figures))), row.counts
    names, end = _without_statistics(tokens), counts[-1] + 1
    rest = " ".join(token.text for token in tokens[len(names) :])
    if end == len(columns) and not (rest in ("p", "P") or words.mentions(words.RESULTS, rest)):
        names = tokens
    if len(chunks(tokens)) > 1 or _flush(tokens, row):
        yield tokens, columns
    if tokens[-1].text == "%" and len(tokens) in (end, end + 1):
        yield tokens, columns[: len(tokens)]
    if names != tokens:
        yield names, columns[:end]
    yield tokens, columns
    if 1 < len(counts) < len(columns):
        yield names, counts
    if row.ends_in_totals and not any(is_total(token.text) for token in tokens):
        yield names, counts[:-1]


def _without_statistics(tokens: list[Token]) -> list[Token]:
    """The words less the names of statistics that end them."""
    kept = list(tokens)
    while kept and kept[-1].text != "(%)" and words.mentions(_STATISTIC, kept[-1].text):
        kept.pop()
    return kept


def _fitted(tokens: list[Token], row: Line, stubs: int, at_margin: bool) -> list[str] | None:
    width, parts = len(row.figures), chunks(tokens)
    has_corner = stubs > 0 and tokens[0].start < row.figures[0].start
    most = max(stubs, len(row.label)) if at_margin or stubs > 1 else 0
    groupings = _groupings(tokens, row, at_margin)
    fits = [x for x in groupings if 0 <= len(x) - width <= max(most, has_corner and x == parts)]
    if not fits:
        return None
    # A split that yields a plain pair such as No and Yes beats one that hides it.
    labels = max(fits, key=lambda fit: _pairing([token.text for token in fit[-width:]]))
    surplus = len(labels) - width
    corner = _with_corner(labels[:surplus], stubs) if stubs else []
    return corner + [t.text for t in labels[surplus:]]


def _pairing(labels: list[str]) -> int:
    """2 for labels that are each other's opposite, 1 for any other plain pair, and else 0."""
    levels = [label for label in labels if label and not is_total(label)]
    if len(levels) != 2 or words.first_level(levels) is None:
        return 0
    return 1 + words.are_opposites(*levels)


def _flush(tokens: list[Token], row: Line) -> list[Token] | None:
    """The labels, if a program printed them flush right over their columns."""
    ends = [column.end for column in row.figures]
    if not (tokens and tokens[-1].end == ends[-1] and set(ends) <= {t.end for t in tokens}):
        return None
    edge = row.label[-1].end if row.label else 0
    starts = [
        token.is_set_off or before.end in ends or (before.start < edge and before.end < ends[0])
        for before, token in pairwise(tokens)
    ]
    labels = grouped(tokens, [True, *starts])
    corner, over = labels[: -len(ends)], labels[-len(ends) :]
    return chunks(corner) + over if over[0].is_set_off else labels


def _groupings(tokens: list[Token], row: Line, at_margin: bool) -> Iterator[list[Token]]:
    """Ways to join the words into labels, the surest first."""
    columns = row.figures
    if len(columns) == 1 and words.means(words.COUNT, tokens[-1].text):
        yield tokens
    if len(columns) > 1 and (flush := _flush(tokens, row)):
        yield flush
    if len(parts := chunks(tokens)) > 1 or (len(columns) == 1 and not at_margin):
        yield parts
    by_negation, by_capitals, by_binding = _phrasings(tokens)
    if by_negation:
        yield by_negation
    if len(tokens) == len(columns):
        yield tokens
    if len(by_capitals) > 1:
        yield by_capitals
    if not at_margin and all(_by_position(tokens, columns)):
        nearest = [_nearest(token, columns) for token in tokens]
        starts = [n != nearest[i - 1] or tokens[i].is_set_off for i, n in enumerate(nearest)]
        yield grouped(tokens, starts)
    yield by_binding
    if not any(token.is_set_off for token in tokens[1:]) or len(tokens) <= len(columns) + 1:
        yield tokens


def _phrasings(tokens: list[Token]) -> tuple[list[Token], list[Token], list[Token]]:
    """The words joined in three ways: round a negation, from each capital, and where bound."""
    plain = [words.plain(token.text) for token in tokens]
    if starts := _of_mirrored_pair(plain):
        phrases = grouped(tokens, [t.is_set_off or i in starts for i, t in enumerate(tokens)])
        return phrases, phrases, phrases
    negation = _around_negation(plain)
    by_negation = [i in negation or is_total(word) for i, word in enumerate(plain)]
    free = [not _is_bound(tokens, plain, i) for i in range(len(tokens))]
    capitals = [
        t.is_set_off or (free[i] and not t.text[:1].islower()) for i, t in enumerate(tokens)
    ]
    negated = grouped(tokens, by_negation) if negation else []
    return negated, grouped(tokens, capitals), grouped(tokens, free)


def _is_bound(tokens: list[Token], plain: list[str], i: int) -> bool:
    """Whether a word plainly continues the one before it, as in "Drug A" or "Test +"."""
    if i == 0 or tokens[i].is_set_off:
        return False
    before, word = plain[i - 1], plain[i].partition(" (")[0]
    if word.startswith("(") or before in ("per", "at"):
        return True
    can_stand_alone = words.is_bare(word) or is_total(word)
    if words.means(words.JOINING, before) and not can_stand_alone:
        return True
    if before in ("yes", "no") and plain.count(word) > 1 and not can_stand_alone:
        return True
    if before == "no":
        return tokens[i].text[:1].islower() and not can_stand_alone
    is_code = len(word) == 1 or (len(word) <= 3 and tokens[i].text[:3].isupper())
    is_short = is_code or word.isdecimal() or word in ("positive", "negative")
    return is_short and " ".join(plain).split().count(before) > 1


def _of_mirrored_pair(plain: list[str]) -> set[int]:
    """Where labels start in "heart attack yes heart attack no", after any short corner."""
    end = len(plain) - (bool(plain) and is_total(plain[-1]))
    for start in range(end % 2, min(3, end - 3), 2):
        middle = (start + end) // 2
        first, second = plain[start:middle], plain[middle:end]
        shared = [one for one, other in zip(first, second, strict=True) if one == other]
        if (
            len(shared) == len(first) - 1
            and not any(map(words.is_answer, [*plain[:start], *shared]))
            and words.are_opposites(" ".join(first), " ".join(second))
        ):
            return {0, start, middle, end}
    return set()


def _around_negation(plain: list[str]) -> set[int]:
    """Where labels start in "side effects no side effects", in either order."""
    for at in (i for i, word in enumerate(plain[:50]) if word in ("no", "not", "non")):
        for size in range(6, 0, -1):
            negated = plain[at + 1 : at + 1 + size]
            if len(negated) == size and at >= size and plain[at - size : at] == negated:
                return {at - size, at, at + size + 1}
            if len(negated) == size and plain[at + 1 + size : at + 1 + 2 * size] == negated:
                return {at, at + size + 1, at + 2 * size + 1}
    return set()


def _upper_cells(
    tokens: list[Token], columns: list[Token], stubs: int, lower: list[str], at_margin: bool
) -> list[str] | None:
    parts, labels = chunks(tokens), lower[stubs:]
    starts = [i for i, label in enumerate(labels) if label == labels[0]]
    if len(parts) == 1 < len(starts) and labels[0] and (spans := _spans(tokens, len(starts))):
        parts, at_margin = spans, len(spans) > len(starts)
    if at_margin and len(parts) == 1:
        return None
    corner, parts = (parts[:1], parts[1:]) if at_margin and stubs else ([], parts)
    if len(parts) == len(starts) > 1 or len(parts) == len(columns):
        places = starts if len(parts) == len(starts) else range(len(parts))
        placed = {i: part.text for i, part in zip(places, parts, strict=True)}
        cells = [placed.get(i, "") for i in range(len(columns))]
    else:
        cells = _by_position(parts, columns)
    return _with_corner(corner, stubs) + cells


def _spans(tokens: list[Token], wanted: int) -> list[Token] | None:
    """Single-spaced words as one label for each set of columns, perhaps after a corner."""
    names = _without_statistics(tokens)
    found = _phrasings(names) if names else ()
    return next((spans for spans in found if len(spans) in (wanted, wanted + 1)), None)


def _with_corner(names: list[Token], stubs: int) -> list[str]:
    texts = [name.text for name in names] if len(names) <= stubs else [joined(names).text]
    blanks = [""] * (stubs - len(texts))
    return texts + blanks if names and names[0].start == 0 else blanks + texts


def _nearest(token: Token, columns: list[Token]) -> int:
    def distance(i: int) -> int:
        return min(abs(columns[i].start - token.start), abs(columns[i].end - token.end))

    return min(range(len(columns)), key=distance)


def _by_position(tokens: list[Token], columns: list[Token]) -> list[str]:
    cells = [""] * len(columns)
    for token in tokens:
        at = _nearest(token, columns)
        cells[at] = f"{cells[at]} {token.text}".strip()
    return cells
