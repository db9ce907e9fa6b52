"""Several levels of an exposure: their reference, their pairs with it, and their scores."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..._errors import TableError, listed, quoted
from ...data import roles, vocabulary
from ...data.counts import Axis, Counts
from ...data.declarations import Declaration
from ...data.notes import Note, assumed
from ...data.variables import Known
from ...reading.orientation import no_such_level, position
from ...render.digits import brief

MOST_SCORES_NAMED = 8


def reference(table: Counts, wanted: str | None) -> int:
    """The row to compare the others with: the one wanted, the plain one, or the first."""
    axis = table.axes[0]
    filled = [i for i, row in enumerate(table.counts) if any(row)]
    if wanted is None:
        return _usual_reference(table).value
    if (found := position(axis, wanted)) is None:
        raise no_such_level(wanted, axis)
    if found not in filled:
        raise TableError(f"The reference level {quoted(wanted)} is empty. Choose another.")
    return found


def on_reference(table: Counts, wanted: str | None) -> Iterator[Note]:
    """The assumption, where the first row is the reference for no better reason than its place."""
    axis = table.axes[0]
    if wanted is None and not axis.is_scale:
        yield from on_guessed_reference(axis, _usual_reference(table))


def on_guessed_reference(axis: Axis, reference: Known[int]) -> Iterator[Note]:
    if reference.basis == "guessed":
        guess = f"{quoted(axis.named_levels[reference.value])} is the reference"
        advice = "To change that, use --reference."
        if axis.is_column:
            advice += Declaration(reference=axis.levels[reference.value]).advice(axis.name)
        yield assumed(guess, advice)


def _usual_reference(table: Counts) -> Known[int]:
    axis = table.axes[0]
    filled = [level for level, row in zip(axis.levels, table.counts, strict=True) if any(row)]
    return roles.reference_on(axis, filled, roles.Fallback.FIRST_ROW)


def against(table: Counts, base: int) -> dict[str, Counts]:
    """Each level that has any counts above the reference, by label."""
    axis, counts = table.axes[0], table.counts
    return {
        level: replace(table, counts=(counts[i], counts[base]), notes=(), title="").with_axis(
            0, Axis((level, axis.levels[base]), axis.name)
        )
        for i, level in enumerate(axis.levels)
        if i != base and any(counts[i])
    }


def check_scores(scores: Sequence[float] | None, axis: Axis) -> None:
    if scores and (len(scores) != len(axis.levels) or max(map(abs, scores)) > 1e15):
        raise TableError(
            f"The scores option needs one score, under 1e15, for each of {listed(axis.levels)}."
        )


def shows_order(axis: Axis) -> bool:
    """Whether the levels plainly have an order. Being typed or coded in one is not enough."""
    return axis.is_scale or (len(axis.levels) == 2 and bool(axis.label) and not axis.is_nominal)


def true_order(axis: Axis) -> list[str] | None:
    """The right order of ranked levels that stand in a wrong one, such as the alphabet's."""
    levels = list(axis.levels)
    ranked = vocabulary.in_order(levels) if len(levels) > 2 and not axis.label else None
    return None if ranked is None or levels in (ranked, ranked[::-1]) else ranked


def on_trend(axis: Axis, scores: Sequence[float] | None, is_tested: bool) -> Iterator[Note]:
    """Notes on the order that a test of trend takes, or on why there is none."""
    numbers = range(1, len(axis.levels) + 1)
    if not is_tested:
        if len(numbers) > 2 and not axis.is_nominal:
            mend = f"add --scores {','.join(map(str, numbers))}"
            if not axis.is_ordered:
                mend = "list them with --order, or give --scores"
            yield Note(
                f"There is no trend test, because the order of {listed(axis.levels)} is not known. "
                f"If they have one, {mend}."
            )
    elif not scores and (ranked := true_order(axis)):
        mend = ",".join(str(ranked.index(level) + 1) for level in axis.levels)
        yield Note(
            f"The trend test takes the levels as typed, and {listed(axis.levels)} are out of "
            f"order. Reorder them, or add --scores {mend}.",
            alert=True,
        )
    else:
        scored = zip(axis.levels, scores or numbers, strict=True)
        each = [f"{brief(score)} for {quoted(level)}" for level, score in scored]
        if len(each) > MOST_SCORES_NAMED:
            each = [*each[:2], "…", each[-1]]
        yield Note(
            "The trend test means something only if the levels are in order; their scores are "
            f"{', '.join(each)}."
        )


def on_disorder(axis: Axis, method: str) -> Iterator[Note]:
    """An alert where a method that goes by position meets ranked levels out of their order."""
    if ranked := true_order(axis):
        yield Note(
            f"{method} takes the levels as typed, and {listed(axis.levels)} are out of order. "
            f"Type them as {listed(ranked)}.",
            alert=True,
        )
