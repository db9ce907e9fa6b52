"""The input with its counts, labels and totals marked, for "How it was read"."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence

from ..data.counts import Counts, Trace
from ..reading.cells.grid import is_total
from ..render.report import Role, Span
from .tokens import Line, split_lines


def mark_input(trace: Trace, table: Counts) -> list[list[Span]]:
    """Each line as spans of text. A number or word with no role was skipped."""
    lines = split_lines([text for _, text in trace.lines])
    roles: list[list[Role]] = [["plain"] * len(line.text) for line in lines]
    places = {place: n for n, (place, _) in enumerate(trace.lines)}
    names = {table.title, *(x for axis in table.axes for x in (axis.name, *axis.levels))}
    worded = sorted((x for x in names if re.search(r"[^\d.]", x)), key=lambda x: (-len(x), x))

    def mark_labels(labels: Iterable[str]) -> None:
        for label in labels:
            for line, own in zip(lines, roles, strict=True):
                for start, end in _find_free(label, line, own):
                    own[start:end] = ["label"] * (end - start)

    def mark_numbers(cells: Sequence[tuple[str, str]], role: Role) -> None:
        for place, cell in cells:
            among = [places[place]] if place in places else range(len(lines))
            # The reader may have tidied the cell, so its number alone is the second try.
            texts = [cell, *re.findall(r"\d(?:[\d,.']*\d)?", cell)[:1]]
            found = (
                (n, spans[-1])  # Labels stand on the left, so equal numbers go from the right.
                for text in texts
                for n in among
                if (spans := _find_free(text, lines[n], roles[n]))
            )
            if first := next(found, None):
                n, (start, end) = first
                roles[n][start:end] = [role] * (end - start)

    mark_labels(worded)
    mark_numbers(trace.totals, "total")
    mark_numbers(trace.counts, "count")
    mark_labels(sorted(names - set(worded)))
    return [
        _as_spans(line, own, bool(trace.totals)) for line, own in zip(lines, roles, strict=True)
    ]


def _find_free(text: str, line: Line, roles: Sequence[Role]) -> list[tuple[int, int]]:
    """Where a text stands in a line, unmarked as yet and cutting no token in two."""
    if not text.strip():
        return []
    if text.split()[0] not in line.text:
        return []
    pattern = r"\s+".join(map(re.escape, text.split()))
    spans = (match.span(1) for match in re.finditer(f"(?=({pattern}))", line.text))
    return [
        (start, end)
        for start, end in spans
        if set(roles[start:end]) == {"plain"} and not (_cuts(line, start) or _cuts(line, end))
    ]


def _cuts(line: Line, at: int) -> bool:
    """Whether a place lies inside a token."""
    before = bisect_left(line.tokens, at, key=lambda token: token.start)
    return before > 0 and at < line.tokens[before - 1].end


def _as_spans(line: Line, roles: list[Role], has_totals: bool) -> list[Span]:
    for token in line.tokens:
        if roles[token.start] == "plain":
            names_totals = has_totals and is_total(token.text)
            role: Role = "total" if names_totals else "skipped"
            roles[token.start : token.end] = [role] * len(token.text)
    spans: list[Span] = []
    for character, role in zip(line.text, roles, strict=True):
        if spans and spans[-1].role == role:
            spans[-1] = Span(spans[-1].text + character, role)
        else:
            spans.append(Span(character, role))
    return spans
