"""The sentences on a Table 1 that its report and a paper share."""

from collections.abc import Iterator

from ...data.counts import Axis
from ..common import phrases
from . import table
from .study import DescribeStudy


def heading(study: DescribeStudy) -> str:
    said = f"Characteristics of {phrases.people(study.size_shown)}"
    return f"{said}, by {grouping(study)}" if study.groups else said


def grouping(study: DescribeStudy) -> str:
    """The names of the grouping variables."""
    return " and ".join(map(_subject, study.data.crossed or study.table.axes))


def _subject(axis: Axis) -> str:
    return phrases.subject(axis) or axis.levels[0]


def on_table(study: DescribeStudy) -> Iterator[str]:
    """What its percentages are out of, and what its tests and differences compare."""
    if any(column.levels for column in study.data.columns):
        yield _on_percentages(study)
    yield from on_strata(study)


def on_strata(study: DescribeStudy) -> Iterator[str]:
    if study.data.crossed and (study.options.tests or study.options.smd):
        outer, inner = map(_subject, study.data.crossed)
        yield f"The groups of {inner} were compared within each level of {outer}."


def _on_percentages(study: DescribeStudy) -> str:
    if study.options.percent != "row":
        if study.options.missing_level:
            return "Each percentage is out of everyone in its column."
        return "Each percentage is out of those in its column who have a value."
    who = "those in its row who are in a group" if study.data.ungrouped else "those in its row"
    if study.data.crossed:
        outer = _subject(study.data.crossed[0])
        return f"Each percentage is out of {who}, within one level of {outer}."
    return f"Each percentage is out of {who}."


def on_ungrouped(study: DescribeStudy) -> Iterator[str]:
    if ungrouped := study.data.ungrouped:
        verb = "The table leaves out" if study.options.no_overall else "Overall includes"
        yield f"{verb} {phrases.people(ungrouped)} in no group, for want of a value."


def on_standardized_differences(study: DescribeStudy) -> Iterator[str]:
    kinds = {study.with_missing_level(column).kind for column in study.data.columns}
    groups = study.compared_groups
    if kinds == {"date"}:
        return
    yield "The groups were compared by the standardized mean difference (SMD)."
    if kinds & {"number", "yes/no"}:
        what = f"{groups[1]} minus {groups[0]}" if len(groups) == 2 else "the difference"
        yield (
            f"For a number or a yes/no proportion, this was {what}, over the root of the mean of "
            "the two variances. It compares means, also where medians are shown."
        )
    if "category" in kinds:
        yield (
            "For a variable with several levels, it was Yang and Dalton's Mahalanobis distance, "
            "which has no sign."
        )
    if len(groups) > 2:
        yield "Its size was averaged over every pair of groups that had values."


def has_missing_level(study: DescribeStudy) -> bool:
    """Whether any category in the table has its missing values as a level."""
    categories = (column for column in study.data.columns if column.levels)
    return study.options.missing_level and any(table.has_missing(study, x) for x in categories)
