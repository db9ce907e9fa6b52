"""The result of compare."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from types import MappingProxyType
from typing import Any

from ..._errors import TableError
from ...data.counts import Counts
from ...reading.request import Layout
from ..common.analysis import Analysis
from ..common.result import Result, study_of
from ..common.values import TestResult
from ..stratified.result import ANALYSIS as STRATIFIED
from ..twobytwo.result import ANALYSIS as SINGLE
from ..twobytwo.study import GROUPS, OUTCOMES
from .strata import StrataStudy, StrataView
from .study import CompareOptions, CompareStudy, has_strata
from .view import CompareView


class Compare(Result[CompareStudy]):
    """Compare many exposures for one outcome, or many outcomes for two groups, one a line."""

    @cached_property
    def comparisons(self) -> Mapping[str, Any]:
        """The full analysis of each line.

        Returns
        -------
        mapping
            The `twobytwo` result of each line, by its label, in the order given. With the
            `by` option, each is a `stratified` result.

        Examples
        --------
        After a supper, 29 of the 46 people who ate ham fell ill, and 17 of the 29 who did
        not. The next line gives the same for vanilla ice cream.

        >>> import epimagic
        >>> table = '''
        ... Food     Ate    Did not eat
        ... Ham      29/46  17/29
        ... Vanilla  43/54  3/21
        ... '''
        >>> result = epimagic.compare(table)
        >>> rr = result.comparisons["Vanilla"].risk_ratio()
        >>> print(f"{rr.value:.2f} ({rr.lower:.2f} to {rr.upper:.2f})")
        5.57 (1.94 to 16.03)
        """
        study = study_of(self)
        tables = map(study.single, study.table.axes[0].levels, study.counts)
        kind = STRATIFIED if study.has_strata else SINGLE
        return MappingProxyType({table.title: kind.part(table, study.options) for table in tables})

    def test(self, name: str | None = None) -> TestResult:
        """Refuse, because there is no one test: each line has its own, in `comparisons`.

        Parameters
        ----------
        name : str, optional
            It is not used.

        Raises
        ------
        TableError
            Always.

        Examples
        --------
        After a supper, 29 of the 46 people who ate ham fell ill, and 17 of the 29 who did
        not. The next line gives the same for vanilla ice cream.

        >>> import epimagic
        >>> table = '''
        ... Food     Ate    Did not eat
        ... Ham      29/46  17/29
        ... Vanilla  43/54  3/21
        ... '''
        >>> result = epimagic.compare(table)
        >>> round(result.comparisons["Ham"].test("pearson").p, 2)
        0.7
        """
        raise TableError("A compare result has no tests of its own. Use comparisons[label].test().")


def _variant(table: Counts) -> Analysis[..., Compare] | None:
    return _IN_STRATA if has_strata(table) else None


ANALYSIS = Analysis(
    "compare",
    CompareOptions,
    CompareStudy,
    CompareView,
    Compare,
    Layout.LINES,
    example=(
        "Outcome    Drug (n = 100)  Placebo (n = 98)\n"
        "Headache               18                 7\n"
        "Nausea                 12                10\n"
        "Rash                    6                 9"
    ),
    default_levels=("Line", GROUPS, OUTCOMES),
    shape_hint="",
    variant=_variant,
)
_IN_STRATA = replace(
    ANALYSIS,
    name="compare in strata",
    study=StrataStudy,
    view=StrataView,
    variant=None,
    default_levels=("Line", "Stratum", GROUPS, OUTCOMES),
)
