"""The reports of Stata's commands, which keep its plain proportions."""

from collections.abc import Iterator
from functools import cached_property

from ...data.notes import Note
from ..common.figures import PLAIN, Figures
from ..paired.view import PairedView
from ..rates.view import RatesView
from ..twobytwo.view import TwoByTwoView
from .paper import EpitabPaper
from .studies import EpitabStudy


class EpitabView(TwoByTwoView):
    study: EpitabStudy
    paper = EpitabPaper
    takes_flags = False
    exact_advice = "Add the option exact"

    @cached_property
    def figures(self) -> Figures:
        return Figures(PLAIN, self.study.options.digits)

    def remarks(self) -> Iterator[Note]:
        yield from super().remarks()
        study = self.study
        shown = [f.estimate.method for f in study.findings if f.measure.name == "odds_ratio"]
        if shown == ["score"] and study.options.method is None:
            if study.options.odds_method == "exact":
                yield Note("A count is 0, so the limits are Cornfield's, as in Stata.")
            yield Note(
                "Stata stops its Cornfield iteration early, so its limits match these to four "
                "or five digits."
            )


class McciView(PairedView):
    takes_flags = False

    @cached_property
    def figures(self) -> Figures:
        return Figures(PLAIN, self.study.options.digits)


class IriView(RatesView):
    takes_flags = False
