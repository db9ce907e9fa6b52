"""One proportion in a paper."""

from collections.abc import Iterator, Sequence
from typing import ClassVar

from ..._errors import quoted
from ...render.digits import amount
from ...render.report import Cell, Grid
from ..common import cautions, grids, paper_tables, paper_words, phrases
from ..common.findings_paper import FindingsPaper
from ..common.measures import Finding, Verdict
from .study import ProportionStudy


class ProportionPaper(FindingsPaper[ProportionStudy]):
    test_names: ClassVar = {
        "score": "the score test",
        "exact": "the exact binomial test",
        "mid-p": "the mid-p binomial test",
    }

    @property
    def _event(self) -> str:
        return self.study.table.axes[0].spoken[0]

    def caption(self) -> str:
        return f"Proportion with {quoted(self._event)}"

    def verdicts(self) -> Sequence[Verdict]:
        """The score test; or the binomial one, for small counts or beside its own interval."""
        study = self.study
        is_exact = study.lead[0].estimate.method in ("exact", "mid-p")
        return (
            study.verdicts[1:2]
            if is_exact or cautions.are_small(study.expected)
            else study.verdicts[:1]
        )

    def method_of(self, finding: Finding) -> str:
        return paper_words.method_of_share(finding)

    def table(self) -> Grid:
        (found,), counts, verdicts = self.study.lead, self.study.counts, self.verdicts()
        row = [grids.label(self._event), Cell(f"{amount(counts[0])}/{amount(sum(counts))}")]
        row += [self.cell(found), *map(self.p_cell, verdicts)]
        return paper_tables.grid(["", "n/N", self.heading(found), *["p"] * len(verdicts)], [row])

    def design(self) -> Iterator[str]:
        size = phrases.people(sum(self.study.counts))
        yield f"The proportion with {quoted(self._event)} was estimated among {size}."

    def tests(self) -> Iterator[str]:
        if (null := self.study.options.null) is not None:
            yield f"The null hypothesis was a proportion of {phrases.level_text(null)}."
            yield from super().tests()

    def directions(self) -> tuple[str, str]:
        return "a higher proportion", "a lower proportion"
