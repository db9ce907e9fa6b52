"""The result of survival."""

from ..._errors import TableError
from ...data.frames import FollowUp
from ..common.analysis import Analysis
from ..common.measures import Measure
from ..common.options import Label, Number
from ..common.result import Result, study_of
from ..common.values import Estimate, TestResult
from . import durations
from .measures import RISK, RISK_DIFFERENCE, SURVIVAL
from .options import SurvivalOptions
from .study import SurvivalStudy
from .view import SurvivalView


class Survival(Result[SurvivalStudy]):
    """Kaplan-Meier curves, with risks, medians, the log-rank test and the hazard ratio.

    It takes rows, typed times such as 6 6+ 7, or a life table. `counts` holds each group's
    events and censored people, and then any competing events.
    """

    def survival(self, t: Number, group: Label | None = None) -> Estimate:
        """The share who have not had the event by a time, nor any competing one.

        Parameters
        ----------
        t : float or str
            The time, which may have a unit, as in "5 years". An event at that very time
            counts.
        group : str, optional
            Its label, if there are several.

        Returns
        -------
        Estimate
            With Greenwood's limits, on the log-log scale. It is nan after the group's last
            follow-up, and has no limits where it is 1 or 0.

        Examples
        --------
        >>> import epimagic
        >>> round(epimagic.survival("2 3+ 5 7 9+").survival(5).value, 3)
        0.533
        """
        return self._at(SURVIVAL, t, group)

    def risk(self, t: Number, group: Label | None = None) -> Estimate:
        """One less the survival; or, given `competing`, Aalen and Johansen's cumulative incidence.

        Parameters
        ----------
        t : float or str
            The time.
        group : str, optional
            Its label, if there are several.

        Returns
        -------
        Estimate
            The risk. Its limits are on the log-log scale of one less it.

        Examples
        --------
        >>> import epimagic
        >>> round(epimagic.survival("2 3+ 5 7 9+").risk(5).value, 3)
        0.467
        """
        return self._at(RISK, t, group)

    def risk_difference(self, t: Number, group: Label | None = None) -> Estimate:
        """A group's risk by a time, less that of the reference. It ignores any strata.

        Parameters
        ----------
        t : float or str
            The time.
        group : str, optional
            Its label, if there are over two groups.

        Returns
        -------
        Estimate
            With Wald's limits, from Greenwood's variances.

        Examples
        --------
        >>> import epimagic
        >>> result = epimagic.survival("Drug: 2 3+ 5 7 9+\\nPlacebo: 1 2 2 4 8")
        >>> round(result.risk_difference(5).value, 3)
        -0.333
        """
        return self._at(RISK_DIFFERENCE, t, group)

    def median(self, group: Label | None = None) -> Estimate:
        """The time at which the curve falls to a half, or the risk rises to it, found as in R.

        Parameters
        ----------
        group : str, optional
            Its label, if there are several.

        Returns
        -------
        Estimate
            A median or a limit that is never reached is infinite.

        Examples
        --------
        >>> import epimagic
        >>> e = epimagic.survival("2 3+ 5 7 9+").median()
        >>> e.value, e.lower, e.upper
        (7.0, 2.0, inf)
        """
        study = study_of(self)
        return study.medians[study.find_group(group, range(len(study.groups)))].estimate

    def median_follow_up(self, group: Label | None = None) -> Estimate:
        """How long half would have been followed, had no event cut their follow-up short.

        Parameters
        ----------
        group : str, optional
            Its label. With none, it is of all the groups together.

        Returns
        -------
        Estimate
            The median of the curve with events and censoring reversed (Schemper and Smith
            1996). It, or a limit, is infinite if never reached. With late entries it is refused.

        Examples
        --------
        >>> import epimagic
        >>> epimagic.survival("2 3+ 5 7 9+").median_follow_up().value
        9.0
        """
        study = study_of(self)
        place = None if group is None else study.find_group(group, range(len(study.groups)))
        return study.follow_up_of(place).estimate

    def hazard_ratio(self, group: Label | None = None) -> Estimate:
        """A group's hazard over that of the reference, within any strata.

        Parameters
        ----------
        group : str, optional
            Its label, if there are over two groups.

        Returns
        -------
        Estimate
            Mantel and Haenszel's, over the risk sets (Clayton and Hills 1993). Where it is 0
            or infinite, it has score limits. With `competing` it is cause-specific.

        Examples
        --------
        >>> import epimagic
        >>> result = epimagic.survival("Drug: 2 3+ 5 7 9+\\nPlacebo: 1 2 2 4 8")
        >>> round(result.hazard_ratio().value, 2)
        0.38
        """
        study = study_of(self)
        return study.ratios[study.compared.index(study.find_group(group, study.compared))].estimate

    def test(self, name: str | None = None) -> TestResult:
        """Test whether the groups' curves differ, within any strata.

        Parameters
        ----------
        name : str, optional
            Only "log-rank".

        Returns
        -------
        TestResult
            The p-value, with the chi-square statistic and its degrees of freedom.

        Examples
        --------
        >>> import epimagic
        >>> result = epimagic.survival("Drug: 2 3+ 5 7 9+\\nPlacebo: 1 2 2 4 8")
        >>> round(result.test().p, 2)
        0.2
        """
        return super().test(name)

    def _at(self, measure: Measure, t: Number, group: Label | None) -> Estimate:
        study = study_of(self)
        if (time := durations.one_time(t, study.data.outcome.unit)) < 0:
            raise TableError("The time is negative. Give one from 0 on.")
        among = study.compared if measure is RISK_DIFFERENCE else range(len(study.groups))
        return study.at_time(measure, time, study.find_group(group, among)).estimate


ANALYSIS = Analysis(
    "survival",
    SurvivalOptions,
    SurvivalStudy,
    SurvivalView,
    Survival,
    typed_layout=None,
    example=(
        "6-MP:    6 6 6 6+ 7 9+ 10 10+ 11+ 13 16 17+ 19+ 20+ 22 23 25+ 32+ 32+ 34+ 35+\n"
        "Placebo: 1 1 2 2 3 4 4 5 5 8 8 8 8 11 11 12 12 15 17 22 23"
    ),
    takes=FollowUp,
    shape_hint="Any other level is then taken as censored.",
)
