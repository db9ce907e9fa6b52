"""Plain functions between probabilities, odds, rates and ratios."""

import math
from fractions import Fraction
from numbers import Real

from .._errors import TableError, quoted
from ..stats import impact, proportion


def odds_from_probability(probability: float) -> float:
    """Turn a probability into odds.

    Parameters
    ----------
    probability : float
        A probability, from 0 to 1.

    Returns
    -------
    float
        p / (1 − p). A probability of 1 gives infinity.

    Raises
    ------
    TableError
        If the probability is not from 0 to 1.

    See Also
    --------
    probability_from_odds : The reverse.

    Examples
    --------
    >>> import epimagic
    >>> epimagic.odds_from_probability(0.2)
    0.25
    """
    return proportion.odds_of(_checked(probability, "probability", 1))


def probability_from_odds(odds: float) -> float:
    """Turn odds into a probability.

    Parameters
    ----------
    odds : float
        Odds, of 0 or more.

    Returns
    -------
    float
        odds / (1 + odds).

    Raises
    ------
    TableError
        If the odds are negative.

    See Also
    --------
    odds_from_probability : The reverse.

    Examples
    --------
    >>> import epimagic
    >>> epimagic.probability_from_odds(0.25)
    0.2
    """
    return proportion.probability_of(_checked(odds, "odds"))


def reduced_odds(probability: float | Fraction, *, against: bool = False) -> str:
    """Write a probability as odds in the smallest whole numbers, such as 1:7.

    Parameters
    ----------
    probability : float or Fraction
        A probability, from 0 to 1. A float stands for the simplest fraction that rounds to
        it, so 1/3 gives 1:2.
    against : bool, default False
        Whether to give the odds against the event, in place of the odds for it.

    Returns
    -------
    str
        Two whole numbers with a colon between them.

    Raises
    ------
    TableError
        If the probability is not from 0 to 1.

    Examples
    --------
    >>> import epimagic
    >>> epimagic.reduced_odds(457 / 3656)
    '1:7'
    >>> epimagic.reduced_odds(457 / 3656, against=True)
    '7:1'
    """
    value = _checked(probability, "probability", 1)
    near = (Fraction(value).limit_denominator(10**digits) for digits in range(1, 330))
    exact = (
        probability
        if isinstance(probability, Fraction)
        else next(f for f in near if math.isclose(f, value, rel_tol=4e-16))
    )
    events, others = exact.numerator, exact.denominator - exact.numerator
    return f"{others}:{events}" if against else f"{events}:{others}"


def risk_from_odds_ratio(odds_ratio: float, baseline_risk: float) -> float:
    """Find the risk in the exposed from an odds ratio and the risk in the unexposed.

    Parameters
    ----------
    odds_ratio : float
        The odds ratio, of 0 or more.
    baseline_risk : float
        The risk in the unexposed, above 0 and under 1.

    Returns
    -------
    float
        The risk in the exposed, from 0 to 1.

    Raises
    ------
    TableError
        If either number is out of its range.

    Examples
    --------
    >>> import epimagic
    >>> round(epimagic.risk_from_odds_ratio(2, baseline_risk=0.2), 3)
    0.333
    """
    ratio, baseline = (
        _checked(odds_ratio, "odds ratio"),
        _checked(baseline_risk, "baseline risk", 1),
    )
    if baseline in (0, 1):
        raise TableError(
            f"A baseline risk of {baseline:g} has no finite, positive odds. Give one between 0 "
            "and 1."
        )
    return impact.risk_at(ratio, baseline)


def risk_ratio_from_odds_ratio(odds_ratio: float, baseline_risk: float) -> float:
    """Find the risk ratio from an odds ratio and the risk in the unexposed.

    Parameters
    ----------
    odds_ratio : float
        The odds ratio, of 0 or more.
    baseline_risk : float
        The risk in the unexposed, above 0 and under 1.

    Returns
    -------
    float
        The risk ratio. It is never further from 1 than the odds ratio.

    Raises
    ------
    TableError
        If either number is out of its range.

    Examples
    --------
    The two ratios are close only when the outcome is rare.

    >>> import epimagic
    >>> round(epimagic.risk_ratio_from_odds_ratio(2, baseline_risk=0.2), 2)
    1.67
    >>> round(epimagic.risk_ratio_from_odds_ratio(2, baseline_risk=0.01), 2)
    1.98
    """
    return risk_from_odds_ratio(odds_ratio, baseline_risk) / float(baseline_risk)


def risk_from_rate(rate: float, time: float) -> float:
    """Find the risk over a period from a constant rate.

    It takes it that nobody is removed by another event, such as death from another cause.

    Parameters
    ----------
    rate : float
        The events per one unit of person-time, of 0 or more. For 11 per 1,000 person-years,
        give 0.011.
    time : float
        The length of the period, in the same unit of time as the rate.

    Returns
    -------
    float
        1 − exp(−rate × time), from 0 to 1.

    Raises
    ------
    TableError
        If either number is negative.

    See Also
    --------
    rate_from_risk : The reverse.

    Examples
    --------
    The risk is close to rate × time only while it is small.

    >>> import epimagic
    >>> round(epimagic.risk_from_rate(0.011, time=1), 4)
    0.0109
    >>> round(epimagic.risk_from_rate(0.011, time=50), 4)
    0.4231
    """
    rate, time = _checked(rate, "rate"), _checked(time, "time")
    if rate == 0 or time == 0:  # The other may be infinite, and their product would be nan.
        return 0.0
    return -math.expm1(-rate * time)


def rate_from_risk(risk: float, time: float) -> float:
    """Find the constant rate that gives a risk over a period.

    Parameters
    ----------
    risk : float
        The risk over the whole period, from 0 to 1.
    time : float
        The length of the period, above 0.

    Returns
    -------
    float
        −ln(1 − risk) / time, in events per one unit of person-time. A risk of 1 gives infinity.

    Raises
    ------
    TableError
        If either number is out of its range.

    See Also
    --------
    risk_from_rate : The reverse.

    Examples
    --------
    A risk of 20% in 10 years comes from 22.3 events per 1,000 person-years.

    >>> import epimagic
    >>> round(1000 * epimagic.rate_from_risk(0.2, time=10), 1)
    22.3
    """
    risk = _checked(risk, "risk", 1)
    if not (isinstance(time, Real) and 0 < float(time) < math.inf):
        raise TableError(f"The time cannot be {quoted(time)}. Give a finite number above 0.")
    return math.inf if risk == 1 else -math.log1p(-risk) / float(time)


def _checked(value: object, name: str, most: float = math.inf) -> float:
    if not (isinstance(value, Real) and 0 <= float(value) <= most):
        allowed = "from 0 to 1, such as 0.05 for 5%" if most == 1 else "of 0 or more"
        raise TableError(f"The {name} cannot be {quoted(value)}. Give a number {allowed}.")
    return float(value)
