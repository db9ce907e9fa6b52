"""Stata's commands in a paper. The others have the papers of their analyses."""

from ..twobytwo.paper import TwoByTwoPaper


class EpitabPaper(TwoByTwoPaper):
    @property
    def is_design_declared(self) -> bool:
        """The command sets the design, but csi serves for trials and surveys too."""
        return False
