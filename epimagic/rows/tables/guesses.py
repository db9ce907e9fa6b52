"""What to tell the user of an event or a reference that was guessed, or that cannot be."""

from collections.abc import Iterator, Sequence

from ..._errors import quoted
from ...data import roles
from ...data import vocabulary as words
from ...data.declarations import Declaration
from ...data.notes import Note, assumed
from ...data.outcomes import Binary, Outcome
from ...data.variables import Known
from .variables import CodedVariable


def declaring(variable: CodedVariable, declaration: Declaration) -> str:
    """A sentence with the line that would settle the matter; nothing for an expression."""
    return declaration.advice(variable.name) if variable.is_declarable else ""


def on_event(
    variable: CodedVariable,
    levels: Sequence[str],
    event: Known[tuple[str, ...]],
    outcome: type[Outcome] = Binary,
) -> Iterator[Note]:
    """The assumption under the heading, or an alert where the column's name casts doubt on it."""
    named = quoted(words.with_name(variable.name, event.value[0]))
    line = declaring(variable, Declaration(event=event.value))
    is_flag = event.basis != "declared" and all(map(words.is_answer, levels))
    if is_flag and roles.is_coded_both_ways(variable, outcome):
        yield Note(
            f"The outcome is named {quoted(variable.name)}, and such columns are coded both ways. "
            f"{named} was taken as the event. If it is not, name the other level with --event."
            f"{line}",
            alert=True,
        )
    elif event.basis == "guessed":
        yield assumed(f"{named} is the event", f"To change that, use --event.{line}")


def on_first(variable: CodedVariable, levels: Sequence[str], likelier: str) -> Note:
    """An alert where a cross-table counts its first outcome, and the other is likelier."""
    line = declaring(variable, Declaration(event=(likelier,)))
    return Note(
        f"{quoted(levels[0])} was taken as the event, since it comes first. For "
        f"{quoted(likelier)}, add --event {quoted(likelier)}.{line}",
        alert=True,
    )


def on_reference(variable: CodedVariable, reference: Known[str]) -> Iterator[Note]:
    if reference.basis == "guessed":
        named = quoted(words.with_name(variable.name, reference.value))
        line = declaring(variable, Declaration(reference=reference.value))
        yield assumed(f"{named} is the reference", f"To change that, use --reference.{line}")


def on_exposed(variable: CodedVariable, exposed: str, reference: Known[str]) -> Iterator[Note]:
    """As `on_reference`, for an analysis whose option names the other side."""
    if reference.basis == "guessed":
        named = quoted(words.with_name(variable.name, exposed))
        line = declaring(variable, Declaration(reference=reference.value))
        yield assumed(f"{named} is exposed", f"To change that, use --exposed.{line}")
