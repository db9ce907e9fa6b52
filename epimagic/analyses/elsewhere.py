"""What to tell someone who gives an option that this analysis lacks."""

import re
from collections.abc import Collection, Mapping
from difflib import get_close_matches

from .._errors import TableError, listed, quoted, suggestion

type Owners = Mapping[str, Collection[str]]  # Each function or magic, with its options.

# The package fills this once every analysis is registered, since they all import this module.
FUNCTIONS: dict[str, Collection[str]] = {}
_VERY_CLOSE = 0.8  # Among so many options, a looser likeness is often chance.
_MIXED = (
    "multilevel models",
    "Use the cluster option of regress, or take to_pandas() to statsmodels",
)
_PARAMETRIC = "parametric survival models", "Use a Cox model, or take to_pandas() to lifelines"
_SEVERAL = "ordinal or multinomial models", "Merge the levels, or take to_pandas() to statsmodels"
# By a pattern for the name of an option or a model: what is not offered, and the way on.
_NOT_OFFERED = {
    r"random(?:.?effects?)?|mixed|multi.?level|glmm|lmer|frailty|gee": _MIXED,
    r"weibull|exponential|gompertz|log.?normal|aft|parametric": _PARAMETRIC,
    r"ordinal|ologit|multinomial|mlogit|polr": _SEVERAL,
    r"neg(?:ative)?.?bin(?:omial)?|nbreg|quasi.?poisson": (
        "negative binomial or quasi-Poisson models",
        "Use a Poisson model, with a column that names each row as its cluster",
    ),
    r"log.?binomial": ("log-binomial models", "Use regress with the measure risk-ratio"),
    r"fine.?gray": ("Fine and Gray's model", "Use the competing option of survival, or R's cmprsk"),
    r"p?weights?|svy|survey": (
        "survey weights",
        "If a row stands for several people, use count; otherwise use a package for surveys",
    ),
    r"imput(?:e|ation)|mice": ("imputation", "Take to_pandas() to statsmodels"),
    r"step.?wise": ("stepwise selection", "Choose what to adjust for from what causes what"),
}


def not_offered(name: str) -> str:
    """Sentences on a method that epimagic leaves to others, each after a space; else nothing."""
    for pattern, (what, way) in _NOT_OFFERED.items():
        if re.fullmatch(pattern, name, re.I):
            return f" epimagic does not offer {what}. {way}."
    return ""


def no_such_option(name: str, own: Collection[str]) -> TableError:
    """The refusal of a keyword in Python."""
    return TableError(
        f"There is no option {quoted(name)} here.{advice(name, own, FUNCTIONS)} "
        f"Choose from {listed(own, 30)}."
    )


def advice(name: str, own: Collection[str], owners: Owners) -> str:
    """Where the option exists, or else its nearest spelling. Each sentence follows a space."""
    if places := _places(name, owners):
        # The user of regress who types adjust most likely means adjust_for.
        longer = [option for option in own if option.startswith((f"{name}_", f"{name}-"))]
        meant = f" Did you mean {quoted(longer[0])}?" if longer else ""
        return f" It is an option of {places}.{meant}"
    if said := not_offered(name):
        return said
    close = get_close_matches(name[:60], set(own).union(*owners.values()), cutoff=_VERY_CLOSE)
    if close and not any(option in own for option in close):
        return f" The nearest, {quoted(close[0])}, is an option of {_places(close[0], owners)}."
    return suggestion(name, own)


def _places(name: str, owners: Owners) -> str:
    """Those that have the option, as in "rates, regress and survival"; blank if none has."""
    found = sorted(owner for owner, options in owners.items() if name in options)
    if len(found) < 2:
        return "".join(found)
    return f"{', '.join(found[:-1])} and {found[-1]}"
