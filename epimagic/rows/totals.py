"""Rows of totals, which would count everyone twice. A label suggests one; the sums confirm it."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import narwhals as nw

from .._errors import counted, listed
from ..data import vocabulary as words
from ..data.notes import Note
from ..reading.cells.text import tidy
from .columns.settle import Guidance, settle
from .loading.source import Loaded, Source
from .query import Query, any_of

_MOST_COLUMNS_TRIED = 30
_MOST_MARGINS = 7  # Three variables have so many sets of totals.
_SUMMARY = words.Meaning(r"mean|average|median|s\.?d\.?|st(?:andar)?d?\.? ?dev\w*\.?")
_MEAN = words.Meaning(r"(?:mean|average|avg)\.?")
_STATISTIC = _MEAN | words.Meaning(
    r"median|s\.?d\.?|st(?:andar)?d?\.? ?dev\w*\.?|std|sem?|variance"
    r"|min(?:imum)?|max(?:imum)?|n|count"
)
_FEWEST_AVERAGED = 3
Labels = dict[str, list[str]]  # Texts, by the engine's name for their column.


class _Part(NamedTuple):
    """One column's numbers in some of the rows."""

    rows: int
    sum: float
    most: float
    present: int  # The rows that have a number.


class _Evidence(NamedTuple):
    """One column's numbers in the rows that are labelled as totals, and in the others."""

    totals: _Part
    others: _Part

    @property
    def ratio(self) -> float:
        return self.totals.sum / self.others.sum if self.others.sum > 0 else 0

    @property
    def stands_out(self) -> bool:
        """Whether the labelled rows are larger than the others, as sums of several would be."""
        typical = self.others.sum / self.others.rows
        is_largest = not self.others.most > self.totals.most  # Also if the others have no number.
        return is_largest and self.totals.sum / self.totals.rows > max(1, 1.49 * typical)

    @property
    def is_mean(self) -> bool:
        """Whether they hold the mean of the others, as it may have been rounded."""
        mean = self.others.sum / max(1, self.others.present)
        rounding = 0.5 if self.totals.sum % 1 == 0 else 0.05
        return abs(self.totals.sum - mean) <= rounding + 1e-9

    def adds_up(self, within: float) -> bool:
        """Whether they hold the sum of the others, once for each set of totals."""
        margins = round(self.ratio)
        return 1 <= margins <= _MOST_MARGINS and abs(self.ratio - margins) < within


def load_without_totals(
    source: Source, names: Sequence[str], amounts: Sequence[str], kept: Collection[str]
) -> tuple[Loaded, list[Note]]:
    """These columns, less any rows of totals.

    `amounts` are the columns that will be added up. `kept` are texts that the user has named.
    """
    labels = _labels_of_totals(source, kept) if amounts or source.is_in_memory else {}
    if not labels:
        if source.is_in_memory and (found := _without_statistics(source, names, kept)):
            return found
        return source.load(names), []
    plain = [x for x in source.names if source.held_as(x) in source.glimpse.storage]
    tried = [x for x in dict.fromkeys([*amounts, *plain]) if x not in labels][:_MOST_COLUMNS_TRIED]
    loaded = source.load(list(dict.fromkeys([*names, *labels, *tried])))
    held = {source.held_as(name): texts for name, texts in labels.items()}
    summaries = _labels_of_summaries(source, held)
    rest = loaded.without(summaries) if summaries else loaded
    size, evidence = _compared(rest, source, held, tried)
    texts = sorted({tidy(x) for own in (*held.values(), *summaries.values()) for x in own})
    are_plain = all(words.means(words.TOTAL, tidy(x)) for own in held.values() for x in own)
    said = f"Skipped {counted(size, 'row')} of totals, labelled {listed(texts)}."
    named = [evidence[name] for name in amounts if name in evidence]
    if size and _is_proved(list(evidence.values()), named):
        return rest.without(held), [Note(said)]
    if size and are_plain and _is_likely(list(evidence.values()), named, size):
        if any(x.ratio for x in evidence.values()):
            said += " The other rows do not add up to that, so check that none is missing."
            return rest.without(held), [Note(said, alert=True)]
        return rest.without(held), [Note(said)]
    if size == 1 and are_plain and any(x.stands_out for x in named):
        said = (
            f"A row labelled {listed(texts)} was counted. If it is a total, leave it out with "
            f"where."
        )
        return loaded, [Note(said, alert=True)]
    return loaded, []


def _without_statistics(
    source: Source, names: Sequence[str], kept: Collection[str]
) -> tuple[Loaded, list[Note]] | None:
    """These columns, less rows such as Mean and SD. None unless a Mean row holds the means."""
    query, named = Query(source.glimpse, is_thorough=False), set(map(words.plain, kept))
    plain = [x for x in source.names if source.held_as(x) in source.glimpse.storage]
    plain = [x for x in plain if source.names.count(x) == 1]
    for name in plain:
        held = source.held_as(name)
        texts = query.texts(held) if source.glimpse.storage[held] == "text" else []
        short = (text for text in texts if len(text) < 20 and text[:1].isalpha())
        worded = (text for text in short if not text[-1].isdecimal())  # Identifiers are many.
        labels = [text for text in worded if words.means(_STATISTIC, text)]
        means = [text for text in labels if words.means(_MEAN, text)]
        if len(means) != 1 or not named.isdisjoint(map(words.plain, labels)):
            continue
        tried = [x for x in plain if x != name][:_MOST_COLUMNS_TRIED]
        loaded = source.load(list(dict.fromkeys([*names, name, *tried])))
        others = [text for text in labels if text not in means]
        rest = loaded.without({held: others}) if others else loaded
        size, evidence = _compared(rest, source, {held: means}, tried)
        proofs = [x for x in evidence.values() if x.is_mean]
        if size != 1 or not proofs or len(proofs) < len(evidence) / 2:
            continue
        # One person of "average" build may have the mean weight. Rows have labels of their own.
        people = proofs[0].others.rows
        is_label = (
            others
            or set(filter(None, texts)) == {*labels}
            or len(texts) > min(people, 1000) / 2 + 1
        )
        if is_label and people >= _FEWEST_AVERAGED:
            said = f"Skipped the rows of statistics, labelled {listed(sorted(map(tidy, labels)))}."
            return rest.without({held: means}), [Note(said)]
    return None


def _is_proved(evidence: Sequence[_Evidence], named: Sequence[_Evidence]) -> bool:
    """Whether the sums show totals. One column among many may add up by chance."""
    proofs = sum(x.stands_out and x.adds_up(within=0.001) for x in evidence)
    if named:  # Person-time may have been rounded.
        return proofs > 0 and all(x.adds_up(within=0.02) for x in named)
    return proofs > 0 and proofs >= len(evidence) / 2


def _is_likely(evidence: Sequence[_Evidence], named: Sequence[_Evidence], size: int) -> bool:
    """Whether rows that are plainly labelled Total are too large, or too empty, to be people."""
    if size > 1:
        return bool(named) and named[0].stands_out and named[0].ratio > 0.9
    return not evidence or any(x.stands_out and not 0 < x.ratio < 0.5 for x in named or evidence)


def _labels_of_totals(source: Source, kept: Collection[str]) -> dict[str, list[str]]:
    """The texts that may mark totals, by column. A column that the user filters by one has none."""
    glimpse, found = source.glimpse, {}
    query, named = Query(glimpse, is_thorough=False), set(map(words.plain, kept))
    for name in dict.fromkeys(source.names):
        if glimpse.storage.get(source.held_as(name)) == "text":
            found[name] = list(filter(is_total, query.texts(source.held_as(name))))
    return {
        name: texts
        for name, texts in found.items()
        if texts and named.isdisjoint(map(words.plain, texts))
    }


def _labels_of_summaries(source: Source, totals: Labels) -> Labels:
    """Such as Mean, in a column that has a Total."""
    query = Query(source.glimpse, is_thorough=False)
    found = {x: [text for text in query.texts(x) if words.means(_SUMMARY, text)] for x in totals}
    return {name: texts for name, texts in found.items() if texts}


def is_total(text: str) -> bool:
    if not 2 < len(text) < 40 or text[0] in "-0123456789" or text[-1].isdecimal():
        return text in ("Σ", "∑")
    last = text.split()[-1] if text.strip() else ""
    return any(words.means(x, tidy(text)) for x in (words.TOTAL, words.MAYBE_TOTAL)) or words.means(
        words.TOTAL, last
    )


def _compared(
    loaded: Loaded, source: Source, labels: Labels, tried: Sequence[str]
) -> tuple[int, dict[str, _Evidence]]:
    """How many rows are labelled, and the evidence of each column in which they have a number."""
    query = Query(loaded, is_thorough=True)
    is_labelled = any_of([nw.col(name).is_in(texts) for name, texts in labels.items()])
    columns = list(_as_numbers(query, loaded, source, tried))
    groups = sorted(query.groups([is_labelled], columns))
    if len(groups) < 2:
        return 0, {}
    if not columns:
        return groups[1].rows, {}
    others, totals = (
        [
            _Part(group.rows, x, extent.most, extent.present)
            for x, extent in zip(group.sums, query.extents(columns, test), strict=True)
        ]
        for group, test in zip(groups, (~is_labelled, is_labelled), strict=True)
    )
    found = zip(tried, map(_Evidence, totals, others), strict=True)
    return groups[1].rows, {name: x for name, x in found if x.totals.sum}


def _as_numbers(
    query: Query, loaded: Loaded, source: Source, names: Sequence[str]
) -> Iterator[nw.Expr]:
    for held in map(source.held_as, names):
        if loaded.storage[held] != "text":
            yield nw.col(held)
            continue
        guidance = Guidance(role="count", separator=source.separator)
        column, codes, _ = settle("", "text", loaded.declared[held], query.texts(held), guidance)
        if column.figures is not None:
            codes = {
                x: None if k is None else column.figures.get(k) for x, k in (codes or {}).items()
            }
        yield query.lookup(held, codes or {})
