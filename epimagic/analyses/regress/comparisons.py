"""Which settings of a model's terms are compared."""

from ..._errors import TableError, listed, quoted
from ...data.frames import ModelFrame, Term
from ...render.dates import value_text
from . import terms
from .design import Setting
from .measures import Comparison
from .model import Model


def of_term(term: Term, model: Model, others: Setting) -> list[Comparison]:
    """Each level against the reference, a curve against its median, or a step of one unit."""
    name = term.name
    if term.is_line:
        # The step is taken at the mean, where it loses no digits.
        low = float(round(term.values.mean()))
        return [Comparison(model, {**others, name: low + 1}, {**others, name: low})]
    reference = terms.reference_of(term, model.rows)
    shown_values = [x for x in terms.values_shown(term, model.rows) if x.value != reference]
    base, are_named = {**others, name: reference}, term.is_spline or len(shown_values) > 1
    return [
        Comparison(model, {**others, name: x.value}, base, x.label if are_named else "")
        for x in shown_values
    ]


def modifier_values(frame: ModelFrame) -> list[terms.TermValue]:
    """The levels, or the three quartiles, of the variable in an interaction."""
    return terms.values_shown(frame.modifier, frame, (0.25, 0.5, 0.75)) if frame.modifier else []


def of_exposure(frame: ModelFrame, model: Model) -> list[Comparison]:
    """Under an interaction, they are made at each level of the other variable."""
    if frame.modifier is None:
        return of_term(frame.exposure, model, {})
    return [
        x._replace(group=", ".join(filter(None, (shown.label, x.group))))
        for shown in modifier_values(frame)
        for x in of_term(frame.exposure, model, {frame.modifier.name: shown.value})
    ]


def asked_for(term: Term, model: Model, level: object, others: Setting, hint: str) -> Comparison:
    """The one comparison that a user asks for. `hint` shows how to name a level."""
    every = of_term(term, model, others)
    if term.is_spline:
        if level is None:
            raise TableError(
                f"{quoted(term.name)} enters as a curve, so it has no one figure. Name a value to "
                "set against its median, or for the exposure use between(value, reference)."
            )
        return every[0]._replace(high={**others, term.name: terms.find_value(term, level)})
    if term.is_continuous and level is not None:
        raise TableError(
            f"{quoted(term.name)} enters as a line, so it has one ratio. Name no level."
        )
    if level is None and len(every) > 1:
        names = listed(term.levels[int(x.high[term.name])] for x in every)
        raise TableError(f"{quoted(term.name)} has a ratio for each of {names}. {hint}")
    if level is None:
        return every[0]
    if (at := terms.find_value(term, level)) == term.reference:
        raise TableError(f"{quoted(level)} is the reference, whose ratio is 1. Name another.")
    return next(x for x in every if x.high[term.name] == at)


def of_four_cells(frame: ModelFrame, model: Model) -> list[Comparison]:
    """For two yes/no variables: both, the exposure alone and the other alone, to neither."""
    first, second = frame.exposure, frame.modifier
    if second is None or not len(first.levels) == len(second.levels) == 2:
        return []
    return [
        Comparison(
            model,
            {first.name: i, second.name: j},
            {first.name: 1, second.name: 1},
            f"{first.phrases[i]}, {second.phrases[j]}",
        )
        for i, j in ((0, 0), (0, 1), (1, 0))
    ]


def describe(term: Term, comparison: Comparison) -> str:
    """A term's row label, such as "age, per unit" or "smoker against non-smoker"."""
    if term.is_spline:
        return f"{comparison.group} against {value_text(comparison.low[term.name])}"
    if term.is_continuous:
        return f"{term.label}, per {term.step}"
    return f"{term.phrases[int(comparison.high[term.name])]} against {term.phrases[term.reference]}"
