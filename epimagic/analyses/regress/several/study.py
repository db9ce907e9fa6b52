"""The numbers of several models, each of which is a study of its own."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from functools import cached_property
from typing import Any

from .... import _progress as progress
from ...._errors import TableError, about, listed, quoted
from ....data.frames import ModelSet, Term
from ...common.measures import Finding
from ...common.study import Study, finding_record, record
from ...common.values import TestResult
from ..by_kind import study_class
from ..options import RegressOptions
from ..study import RegressStudy


def subject_of(study: RegressStudy) -> Term:
    """The variable that sets one model apart from the others."""
    return study.modifier or study.exposure


class SetStudy(Study[RegressOptions, ModelSet]):
    @cached_property
    def parts(self) -> list[RegressStudy]:
        """Each as its own report would tell of it."""
        return [study_class(frame)(frame, self.options).reported for frame in self.data.frames]

    @property
    def are_subgroups(self) -> bool:
        return self.data.kind == "subgroups"

    def check(self) -> None:
        if self.are_subgroups and self.options.measure == "risk-ratio":
            raise TableError(
                "The tests of interaction compare the model's own ratios, so the risk ratio cannot "
                "lead in subgroups. Leave out the measure option, or use stratified."
            )
        with progress.one_wait():
            for part in progress.tracked(self.parts, "Fitting"):
                with about(f"In the model for {quoted(subject_of(part).name)}"):
                    part.check()

    def not_for_a_set(self) -> TableError:
        names = [subject_of(part).name for part in self.parts]
        return TableError(
            f"This result holds a model for each of {listed(names)}. Ask one of them, as in "
            f"part({names[-1]!r})."
        )

    def test(self, name: str | None = None) -> TestResult:
        raise self.not_for_a_set()

    def test_of(self, part: RegressStudy) -> TestResult:
        """That which the table shows."""
        return part.test("interaction" if part.modifier else None)

    def find_lead(self) -> Sequence[Finding]:
        return [_named(finding, part) for part in self.parts for finding in part.lead]

    def find(self) -> Sequence[Finding]:
        return self.lead

    def records(self) -> list[dict[str, Any]]:
        return [row for part in self.parts for row in self._records_of(part)]

    def _records_of(self, part: RegressStudy) -> Iterator[dict[str, Any]]:
        for finding in (*part.ratios, *part.crude_ratios, *part.e_values):
            yield finding_record(_named(finding, part))
        test, group = self.test_of(part), subject_of(part).name
        yield record(kind="test", name=test.method, group=group, **asdict(test))
        if part.covariates and not self.are_subgroups:
            crude = part.crude_test
            yield record(kind="test", name=f"crude_{crude.method}", group=group, **asdict(crude))


def _named(finding: Finding, part: RegressStudy) -> Finding:
    """With a group that tells it from those of the other models."""
    return finding._replace(group=": ".join(filter(None, (subject_of(part).name, finding.group))))
