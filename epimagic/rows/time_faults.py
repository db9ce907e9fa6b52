"""What can be wrong with a person's birth, entry and exit, and with the ages that they give."""

from collections.abc import Iterator, Sequence

import narwhals as nw

from .._errors import quoted
from ..data.notes import Note
from .amounts import Fault
from .columns.bands import band_labels
from .columns.column import SECONDS_A_YEAR, Kind, date_text
from .expressions.values import Value
from .plan import Plan

_LONGEST_LIFE = 130
_BAND_OF_A_STANDARD = 5
_OLD_AGE = 75


def of_follow_up(named: Sequence[Value], moments: Sequence[nw.Expr], plan: Plan) -> list[Fault]:
    """`named` and `moments` are the entry, the exit and any birth or origin."""
    entry, exit_, *birth = (term.text for term in plan.timed)
    are_dates, zero = named[0].column.kind is Kind.DATE, "origin" if plan.origin else "birth"
    if plan.is_from_zero:
        birth, moments = ["0"], [*moments, moments[0].abs() * 0]

    def fault(test: nw.Expr, cause: str, late: int, early: int, mend: str) -> Fault:
        def explain(places: list[str], rows: list[Sequence[float]]) -> str:
            roles = ("entry", "exit", zero)
            shown = [[date_text(x) if are_dates else f"{x:.15g}" for x in row] for row in rows]
            each = (
                f"{place} ({roles[late]} {x}, {roles[early]} {y})"
                for place, (x, y) in zip(places, shown, strict=True)
            )
            return f"{cause}{','.join(each)}. {mend}"

        return Fault(test, [moments[late], moments[early]], explain)

    def leave_out(condition: str) -> str:
        return f'Correct those rows, or leave them out with --where "{condition}".'

    mend = leave_out(f"{exit_} >= {entry}")
    faults = [fault(moments[1] < moments[0], "The exit comes before the entry", 1, 0, mend)]
    if are_dates:
        is_endless = moments[1] - moments[0] > _LONGEST_LIFE * SECONDS_A_YEAR
        mend = (
            "If such an exit means still followed, give the study's last day, as in --exit "
            f"\"min({exit_}, '2024-12-31')\". Otherwise correct it."
        )
        faults.append(fault(is_endless, f"Follow-up lasts over {_LONGEST_LIFE} years", 1, 0, mend))
    for born in birth:
        mend = leave_out(f"{entry} >= {born}")
        if plan.origin:
            mend += f' To follow them from the origin, write --entry "max({entry}, {born})".'
        if named[2:] and named[2].column.has_short_years:
            mend = (
                f"The years of {zero} have two digits. If these are a century late, write --{zero} "
                f'"if({born} > {entry}, {born} - 36525, {born})".'
            )
        faults.append(
            fault(moments[0] < moments[2], f"The entry comes before the {zero}", 0, 2, mend)
        )
    return faults


def on_impossible_ages(youngest: float, edges: Sequence[float], plan: Plan) -> Iterator[Note]:
    """An alert where ages in days have been split as if they were in years."""
    if plan.entry and youngest > _LONGEST_LIFE >= edges[-1]:
        yield Note(
            f"The youngest age at entry is {youngest:,.0f}. If entry, exit and birth are days "
            f"since "
            f"a date, write each like \"'1960-01-01' + {plan.entry.text}\".",
            alert=True,
        )


def on_open_bands(youngest: float, oldest: float, edges: Sequence[float]) -> Iterator[Note]:
    """An alert where a standard population would weigh an open band for ages that nobody had."""
    labels, step = band_labels(edges), _BAND_OF_A_STANDARD
    if step <= youngest < edges[0]:
        start = youngest // step * step
        yield Note(
            f"Nobody was seen under the age of {start:g}, yet {quoted(labels[0])} is weighted as "
            f"every age from 0. Add {start:g} to the bands.",
            alert=True,
        )
    if edges[-1] < oldest <= _OLD_AGE:
        end = -(-oldest // step) * step
        yield Note(
            f"Nobody was seen over the age of {end:g}, yet {quoted(labels[-1])} is weighted as "
            f"every age to the end of life. Add {end:g} to the bands.",
            alert=True,
        )
