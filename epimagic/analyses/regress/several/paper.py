"""Several models in a paper."""

from collections.abc import Iterable, Iterator, Sequence

from ...common import phrases
from ...common.paper import COMPLETE_CASES, on_flow, row_nouns
from ..paper import PaperOfModels
from ..study import RegressStudy
from .answer import adjusted_for, adjustment_of_each
from .study import SetStudy


class SetPaper(PaperOfModels[SetStudy]):
    @property
    def models(self) -> Sequence[RegressStudy]:
        return self.study.parts

    def adjustment(self) -> str:
        if self.study.are_subgroups:
            return super().adjustment()
        if self.study.data.kind == "mutual":
            others = phrases.in_series(["the other exposures", *adjusted_for(self.study)])
            return f"each adjusted for {others}"
        each = adjustment_of_each(self.study)
        return each and f"each {each}"

    def caption(self) -> str:
        said = super().caption()
        return f"{said}, mutually adjusted" if self.study.data.kind == "mutual" else said

    def exposures(self) -> str:
        if self.study.are_subgroups:
            return super().exposures()
        return f"for {phrases.in_series(study.exposure.label for study in self.models)}"

    def analysis(self) -> Iterator[str]:
        yield from super().analysis()
        yield "No adjustment was made for multiple comparisons."

    def rows(self) -> Iterable[str]:
        frames, shared = self.study.data.frames, self.study.data.flow
        if len({frame.flow for frame in frames}) == 1:
            return super().rows()
        rows = row_nouns(shared)[1]
        if self.study.are_subgroups:
            fewer = phrases.in_series(
                f"{x.modifier.label} ({x.flow[-1].left:,})"
                for x in frames
                if x.modifier and x.flow != shared
            )
            return [*super().rows(), f"Fewer {rows} had a value for the subgroups of {fewer}."]
        sizes = sorted({frame.flow[-1].left for frame in frames})
        many = f"from {sizes[0]:,} to {sizes[-1]:,}" if sizes[1:] else f"{sizes[0]:,}"
        return [
            *on_flow(shared, "eligible"),
            f"Each exposure had its own model, of the {rows} with a value in the outcome and in "
            f"all of that model's terms ({many}).",
        ]

    def missing_values(self) -> Iterator[str]:
        if any(step.is_for_missing for frame in self.study.data.frames for step in frame.flow):
            yield COMPLETE_CASES
