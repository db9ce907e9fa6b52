"""The result of describe."""

from ..._errors import TableError, quoted
from ...data.summaries import Profile
from ..common.analysis import Analysis
from ..common.options import Label
from ..common.result import Result, study_of
from ..common.values import TestResult
from .options import DescribeOptions
from .study import DescribeStudy
from .summary import Summary
from .view import DescribeView

Group = Label | tuple[Label, Label]


class Description(Result[DescribeStudy]):
    """The Table 1 of a paper: each column summed up, overall and by group.

    `counts` holds the size of each group.
    """

    def summary(self, column: str, group: Group | None = None) -> Summary:
        """The mean, spread and quartiles of a column of numbers.

        Parameters
        ----------
        column : str
            The column or expression, as it was named.
        group : str or tuple, optional
            The label or code of one group; with two grouping variables, a level of each. The
            default is everyone.

        Returns
        -------
        Summary
            Its figures, with nothing rounded.

        Examples
        --------
        >>> import epimagic
        >>> epimagic.describe({"age": [31, 45, 52, 28]}).summary("age").mean
        39.0
        """
        study = study_of(self)
        found = study.find_column(column)
        if found.values is None or found.kind == "date":
            raise TableError(f"{quoted(found.name)} holds no plain numbers, so it has no summary.")
        return study.summary(found, study.find_group(group))

    def frequencies(self, column: str, group: Group | None = None) -> dict[str, int]:
        """How many are at each level of a category. Those with no value are left out.

        Parameters
        ----------
        column : str
            The column or expression, as it was named.
        group : str or tuple, optional
            The label or code of one group; with two grouping variables, a level of each. The
            default is everyone.

        Returns
        -------
        dict
            The count of each level, by its label, in the order of the table.

        Examples
        --------
        >>> import epimagic
        >>> epimagic.describe({"sex": ["F", "M", "F"]}).frequencies("sex")
        {'F': 2, 'M': 1}
        """
        study = study_of(self)
        found = study.find_column(column)
        if not found.levels:
            raise TableError(
                f"{quoted(found.name)} has no levels. Cut it, or put it in categorical."
            )
        counts = study.counts_of(found, study.find_group(group))
        return dict(zip(found.levels, map(int, counts), strict=True))

    def comparison(
        self, column: str, test: str | None = None, *, within: Label | None = None
    ) -> TestResult:
        """Test whether a column differs among the groups.

        Parameters
        ----------
        column : str
            The column or expression, as it was named.
        test : str, optional
            The default is the first that the report would show.

            - "welch": equal means, with no need of equal variances. Its statistic is F, and
              its df is that of the divisor.
            - "kruskal-wallis": equal mean ranks, with the correction for ties.
            - "pearson", "fisher": equal shares of each level.
        within : str, optional
            With two grouping variables, the level of the first in which to compare the groups of
            the second.

        Returns
        -------
        TestResult
            The p-value, with any statistic and its degrees of freedom.

        Examples
        --------
        >>> import epimagic
        >>> people = {"age": [31, 45, 52, 28, 60, 71], "ill": [1, 1, 0, 1, 0, 0]}
        >>> round(epimagic.describe(people, by="ill").comparison("age").p, 3)
        0.026
        """
        study = study_of(self)
        return study.comparison(study.find_column(column), test, study.find_stratum(within))

    def standardized_difference(self, column: str, *, within: Label | None = None) -> float:
        """How far apart the groups are in a column, in standard deviations.

        For a number or a yes/no, it is the second group's mean less the first's, over the root of
        the mean of the two variances. A share p has the variance p(1 − p). For a category it is
        Yang and Dalton's Mahalanobis distance, which has no sign. For more than two groups it is
        the mean of its size over every pair of groups that have values.

        Parameters
        ----------
        column : str
            The column or expression, as it was named.
        within : str, optional
            With two grouping variables, the level of the first in which to compare the groups of
            the second.

        Returns
        -------
        float
            It is nan where a group has too few values, or groups differ and neither varies, or
            they have no level in common.

        Examples
        --------
        >>> import epimagic
        >>> people = {"age": [30, 40, 50, 45, 55, 65], "arm": ["a", "a", "a", "b", "b", "b"]}
        >>> epimagic.describe(people, by="arm").standardized_difference("age")
        1.5
        """
        study = study_of(self)
        found = study.find_column(column)
        if found.kind == "date":
            raise TableError(
                f"{quoted(found.name)} holds dates, which have no standardized difference. "
                "Describe a number made from them, such as their year."
            )
        return study.standardized_difference(found, study.find_stratum(within))


ANALYSIS = Analysis(
    "describe",
    DescribeOptions,
    DescribeStudy,
    DescribeView,
    Description,
    typed_layout=None,
    example="age,sex,ill\n34,F,yes\n51,M,no\n28,F,yes\n45,M,yes\n62,F,no",
    takes=Profile,
)
