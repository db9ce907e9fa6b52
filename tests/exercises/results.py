"""A result of each kind that can be practised."""

import epimagic
from tests.samples import DRUGS, SALK, STONES, TABLED

# Two age bands of Doll and Hill's doctors: deaths and person-years, for smokers and others.
DOCTORS = [[[32, 52407], [2, 18790]], [[104, 43248], [12, 10673]]]
SMOKERS = [band[0] for band in DOCTORS]
LIFE_TABLE = "Interval, At risk, Events, Withdrawn\n0-1,100,10,4\n1-2,86,12,6\n2-3,68,9,3"

RESULTS = {name: getattr(epimagic, name)(kind.example) for name, kind in TABLED.items()} | {
    "cohort": epimagic.twobytwo(DRUGS),
    "rare": epimagic.twobytwo(SALK, design="trial"),
    "case-control": epimagic.twobytwo(DRUGS, design="case-control"),
    "cross-sectional": epimagic.twobytwo(DRUGS, design="cross-sectional", level=0.9),
    "every method": epimagic.twobytwo(DRUGS, method="all"),
    "exact": epimagic.twobytwo(DRUGS, method="exact"),
    "at a prevalence": epimagic.diagnostic([[670, 202], [74, 640]], prevalence=0.02),
    "a zero": epimagic.twobytwo([[7, 13], [0, 20]]),
    "paired": epimagic.paired([[3, 15], [5, 17]]),
    "matched": epimagic.paired([[27, 29], [6, 24]], design="case-control"),
    "stratified": epimagic.stratified(STONES),
    "strata of cases": epimagic.stratified(STONES, design="case-control"),
    "pooled": epimagic.stratified(STONES, method="reml"),
    "rates in strata": epimagic.rates(DOCTORS),
    "rates of groups": epimagic.rates([*SMOKERS, [206, 28612]]),
    "bias": epimagic.bias(
        [[45, 257], [94, 945]],
        design="case-control",
        exposure_sensitivity=0.8,
        exposure_specificity=0.97,
    ),
    "confounder": epimagic.bias(
        [[126, 71], [92, 224]], confounder_prevalence=(0.6, 0.3), confounder_ratio=2
    ),
    "standardize": epimagic.standardize(SMOKERS, standard=[2, 1]),
    "populations": epimagic.standardize(DOCTORS, standard=[2, 1]),
    "smr": epimagic.standardize(SMOKERS, reference_rates=[0.0002, 0.0012]),
    "size": epimagic.power(baseline_risk=0.25, risk=0.55),
    "power": epimagic.power(baseline_risk=0.25, risk_ratio=2, n=30),
    "survival": epimagic.survival("A: 6 6 7+ 9 12 15+\nB: 1 3 4+ 8 8 11", at=10),
    "life table": epimagic.survival(LIFE_TABLE),
}
