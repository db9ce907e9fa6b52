"""Figures worked out from a frame of people, with none of epimagic's code."""

import math
import warnings

import numpy as np
import pandas as pd
import statsmodels.api as sm


class Model:
    """A model of `ill`, with the options of `regress`. Any matched sets are pairs."""

    def __init__(self, people, options):
        self.people, self.options, self.exposure = people, options, options["exposure"]
        terms, ill = self._terms(people), people.ill.to_numpy()
        family, offset = sm.families.Binomial(), None
        if "time" in options:
            family, offset = sm.families.Poisson(), np.log(people.years.to_numpy())
        if "matched" in options:  # A pair's likelihood is logistic in its differences.
            differ = ill[::2] != ill[1::2]
            terms, ill = (terms[::2] - terms[1::2])[differ], ill[::2][differ]
        else:
            terms = np.column_stack([terms, np.ones(len(terms))])
        self.is_finite = len(ill) > 0 and np.linalg.matrix_rank(terms) == terms.shape[1]
        if self.is_finite:
            with warnings.catch_warnings(action="ignore"):  # Of separation, which shows below.
                fit = sm.GLM(ill, terms, family, offset).fit()
                self.is_finite = fit.bse.max() < 50
            self.coefficients = fit.params

    def _columns(self, people, name):
        if pd.api.types.is_numeric_dtype(self.people[name]):
            return [people[name]]
        return [people[name] == level for level in sorted(set(self.people[name]))[1:]]

    def _terms(self, people):
        exposure = self._columns(people, self.exposure)
        terms = list(exposure)
        if "adjust_for" in self.options:
            terms += self._columns(people, self.options["adjust_for"])
        if "interaction" in self.options:
            (modifier,) = self._columns(people, self.options["interaction"])
            terms += [modifier, *(modifier * x for x in exposure)]
        return np.array(terms, dtype=float).T

    def _predictor(self, level, **others):
        """Each person's, but for the intercept, if all had this level of the exposure."""
        terms = self._terms(self.people.assign(**{self.exposure: level}, **others))
        return terms @ self.coefficients[: terms.shape[1]]

    def ratio(self, level, reference, **within):
        return math.exp(
            (self._predictor(level, **within) - self._predictor(reference, **within))[0]
        )

    def risk(self, level):
        return np.mean(1 / (1 + np.exp(-self._predictor(level) - self.coefficients[-1])))


def curve(people):
    """Kaplan and Meier's survival just after each time of an event."""
    survival, found = 1.0, {}
    for time in sorted(set(people.years[people.ill == 1])):
        survival *= 1 - people.ill[people.years == time].sum() / (people.years >= time).sum()
        found[time] = survival
    return found


def risk_by(people, time):
    return 1 - min((x for at, x in curve(people).items() if at <= time), default=1)


def hazard_ratio(strata, arm, reference):
    """Mantel and Haenszel's, over the risk sets of each stratum; nan unless it is finite."""
    above = below = 0
    for people in strata:
        years, ill, arms = (people[x].to_numpy() for x in ("years", "ill", "arm"))
        for time in set(years[ill == 1]):
            at_risk = [(arms == x) & (years >= time) for x in (arm, reference)]
            n1, n0 = (x.sum() for x in at_risk)
            d1, d0 = (ill[x & (years == time)].sum() for x in at_risk)
            above += d1 * n0 / (n1 + n0)
            below += d0 * n1 / (n1 + n0)
    return above / below if above and below else math.nan
