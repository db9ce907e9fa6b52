"""Several models in a paper."""

from collections.abc import Iterable, Iterator, Sequence

from ...common import phrases
from ...common.paper import COMPLETE_CASES, reasons_of, row_nouns
from ..paper import PaperOfModels
from ..study import RegressStudy
from .answer import adjusted_for
from .study import SetStudy


class SetPaper(PaperOfModels[SetStudy]):
    @property
    def models(self) -> Sequence[RegressStudy]:
        return self.study.parts

    def adjustment(self) -> str:
        kind, labels = self.study.data.kind, adjusted_for(self.study)
        if kind == "mutual":
            return f"adjusted for {phrases.in_series(['one another', *labels])}"
        if kind == "subgroups" or not labels:
            return super().adjustment()
        return f"each in a model of its own and adjusted for {phrases.in_series(labels)}"

    def exposures(self) -> str:
        if self.study.are_subgroups:
            return super().exposures()
        return f"for {phrases.in_series(study.exposure.label for study in self.models)}"

    def analysis(self) -> Iterator[str]:
        yield from super().analysis()
        yield "No allowance was made for multiple comparisons."

    def rows(self) -> Iterable[str]:
        flows = [frame.flow for frame in self.study.data.frames]
        if len(set(flows)) == 1:
            return super().rows()
        least, most = (f"{x(flow[-1].left for flow in flows):,}" for x in (min, max))
        many = least if least == most else f"from {least} to {most}"
        shared = self.study.data.flow
        rows, read = row_nouns(shared)[1], shared[0].left
        each = f"Each model used the {rows} that had a value in all of its variables ({many})."
        if self.study.are_subgroups:
            return [*super().rows(), each]
        if lost := read - shared[-1].left:
            return [
                f"Of {read:,} {rows}, {lost:,} were left out of all ({reasons_of(shared)}).",
                each,
            ]
        return [f"There were {read:,} {rows}.", each]

    def missing_values(self) -> Iterator[str]:
        if any(step.is_for_missing for frame in self.study.data.frames for step in frame.flow):
            yield COMPLETE_CASES
