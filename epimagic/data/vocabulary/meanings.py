"""The words of all languages, gathered by what they mean."""

import re
from collections.abc import Iterable
from functools import lru_cache

from .languages import LANGUAGES
from .spelling import folded, without_accents


def words_for(*meanings: str) -> str:
    found = (getattr(words, meaning) for words in LANGUAGES.values() for meaning in meanings)
    return f"(?:{for_folded('|'.join(filter(None, found)))})"


def for_folded(pattern: str) -> str:
    return without_accents(pattern).replace("ß", "ss")


class Meaning:
    """A pattern with {names} from the languages. It compiles on first use, to speed import."""

    def __init__(self, template: str) -> None:
        self._template = template
        self._pattern: re.Pattern[str] | None = None

    def __or__(self, other: "Meaning") -> "Meaning":
        return Meaning(f"{self._template}|{other._template}")

    @property
    def pattern(self) -> re.Pattern[str]:
        if self._pattern is None:
            self._pattern = re.compile(
                re.sub(r"\{([a-z_]+)\}", lambda name: words_for(name[1]), self._template)
            )
        return self._pattern


@lru_cache(maxsize=8192)
def means(meaning: Meaning, label: str) -> bool:
    return meaning.pattern.fullmatch(folded(label)) is not None


@lru_cache(maxsize=8192)
def mentions(meaning: Meaning, label: str) -> bool:
    return meaning.pattern.search(folded(label)) is not None


def any_mentions(meaning: Meaning, labels: Iterable[str]) -> bool:
    return any(mentions(meaning, label) for label in labels)


def is_answer(label: str) -> bool:
    return means(YES, label) or means(NO, label)


def is_derived(label: str) -> bool:
    """Whether a label names a share or a statistic."""
    return mentions(SHARE, label) or mentions(DERIVED, label)


def is_size(label: str) -> bool:
    """Whether a label plainly names the size of a group, as Total and N do."""
    return means(TOTAL, label) or means(SIZE, label)


# Which level comes first.
YES = Meaning("{yes}")
NO = Meaning("{no}")
NEGATION = Meaning("{negation}")
DENIAL = Meaning("^{denial} ")
AFFIRMATION = Meaning(r"\b{affirmation} ")
CASES = Meaning(r"\bn?{cases}\b")  # Columns of counts are often named ncases and ncontrols.
REFERENCE = Meaning(r"\b(?:placebo|n?{control})\b")
CONTROL = Meaning(r"^{control}\b")
CONTROL_WORD = Meaning(r"\b(?:{control}|{controls}|ctrl|ctl)\b")
CALLED_CONTROL = Meaning(r"\({control}(?: group| arm)?\)$")
CONTROLS = Meaning("{controls}$")

# Which variable an axis holds, from its name or its levels.
GROUP = Meaning(r"\b(?:{exposed}|placebo)\b")
TAKEN = Meaning(
    r"\b(?:{exposed}|exposures?|ate|eat(?:en|ing)?|drank|consumed|foods?|risk factors?)\b"
)
GROUP_NAME = Meaning("{exposure}")
OUTCOME = Meaning("{negation}?{outcome}(?: ?[+-])?")
TEST = Meaning(r"\b{test}\b|^t[+-]$")
TRUTH = Meaning(r"\b(?:{truth}|{cases}|{controls})\b|^d[+-]$")
GROUP_LIKE = Meaning(r"\b{group_like}\b")
TREATED = Meaning(
    r"\b(?:(?:un)?treat\w*|trata\w+|trait[ée]\w*|placebo|(?:un)?vac[cu]i?n\w*|\w*therap\w+"
    r"|interventions?|surgery|aspirin|arms?|experimental)\b"
    r"|^(?:\w+ )?(?<!injects )(?<!injected )(?<!uses )(?<!used )drugs?(?: \w)?$"
)
NOMINAL = Meaning(  # A name's last word is its subject: "Hospital admissions" have an order.
    r"\b(?:blood(?: ?(?:group|type))?|abo|regions?|sites?|cent(?:er|re)s?|hospitals?|clinics?"
    r"|country|state|county|city|districts?|villages?|race|ethnic\w*|religion|marital|occupation"
    r"|colou?r)(?: (?:group|status|name|code|id|no|number|of \w+))?$"
)
NOMINAL_LEVEL = Meaning(
    r"(?:(?:blood )?(?:group|type) )?(?:a|b|ab|o) ?[+-]?|(?:north|south|east|west|central|mid)[\w "
    r"-]*"
    r"|(?:region|site|cent(?:er|re)|hospital|clinic|district|village) "
    r"\w+|white|black|asian|hispanic"
    r"|others?"
)
SEX = Meaning(r"\b{sex}\b")
HARM = Meaning(r"\b{harm}\b")
OUTCOME_LIKE = Meaning(r"\b(?:{harm}|{other_outcome})\b")
BEFORE = Meaning(r"\b{before}\b")
AFTER = Meaning(r"\b{after}\b")
PAIRED = Meaning(r"\b{paired}\b")

# Margins and derived figures.
TOTAL = Meaning(r"{total}(?: ?\(?n\)?| number| no\.?| count| general| geral)?")
MAYBE_TOTAL = Meaning(r"{maybe_total}\b.*")
ANY_TOTAL = TOTAL | MAYBE_TOTAL
SIZE = Meaning("{size}")
_NUMBER_OF = r"(?:(?:total|all|no\.?|number|n|#)(?: of)? )*"
DENOMINATOR = Meaning(
    rf"{_NUMBER_OF}(?:{{people}} )?{{denominator}}(?: {{people}}| size)?(?: ?\(n\))?"
    rf"|(?:(?:total|no\.?|number|n|#)(?: of)? )+{{people}}|{{people}} (?:at risk|total)"
)
SIZE_WORD = Meaning(r"\b(?:{denominator}|total)\b")
ANY_SIZE = TOTAL | SIZE | DENOMINATOR
PEOPLE = Meaning("{people}")
PEOPLE_WORD = Meaning(r"\b{people}\b")
MAYBE_SIZE = Meaning("{maybe_size}")
HEALTHY = Meaning("{healthy}")
FOUND = Meaning(r"\b(?=\w{3}){yes}\b")
PERCENT_WORD = Meaning(r"(?<![\d.])(?<!\bn )(?<!\bn \()(?<!\. \()%|\b{share}\b")
SHARE = Meaning(r"^%|%\)?$|^(?:\w+ )?{share}\b")
DERIVED = Meaning(r"^(?:p|[acm]?or|a?rr|rd|a?hr|irr|ci|se|cum|sig)\b|\b(?:{derived}|{expected})\b")
RESULTS = Meaning(
    r"\b{results}(?!\w)|^\$(?:measure|p.value|expected|resid|stdres)|^(?:p|pr|or|rr|df) ?[=<]"
)
GRADED = Meaning(rf"\b(?:at|factors?|{re.sub(' > |;', '|', words_for('scales'))})\b")
STATISTIC_PART = Meaning(
    r"^\(?95|^(?:value|valor|crude|adjusted|relative|attack|inc|valid|df|test|smd|[*†]"
    r"|weight|m-h|iv|fixed|random),?$"
)

DF = Meaning(r"^(?:d\.?f\.?|degrees of freedom)$")
SUMMARY = Meaning(r"(?:mean|avg|average|median|media|moyenne|sd|std|se|iqr|min|max)(?:[ _].*)?")
MEASURED = Meaning(r"\b(?:mean|median|average|sd|iqr|range)\b(?! (?:nerve|arterial))")
_BASE = r"(?:10[0,. ]*\b|thousand|million|{person_time})"
PER = Meaning(rf"\b(?:per|por|pour|pro|je) {_BASE}|(?<!\d)/ ?10[0,. ]+\b|‰")
RATE = PER | Meaning(r"\b(?:rates?|incidence|tasa|taxa|taux|tasso|inzidenz)\b")
EXPECTED = Meaning(r"^{expected}\b")
COUNT = Meaning("{count}")
FREQUENCY = Meaning(
    r"n|counts?|freq\.?|frequency|fweight|recuento|frecuencia|frequen[cz]i?a|effectifs?|anzahl"
)
TIME = Meaning(r"\b(?:{time}|{person_time})")
POPULATION = Meaning(
    r"\b(?:pop|populat\w+|poblaci[oó]n|popula[cç][aã]o|popolazione|bev[oö]lkerung)\b"
)
PERSON_TIME = Meaning(r"\b{person_time}\b")

NUMBERED = Meaning("{numbered}|[=-]")
JOINING = Meaning("{joining}")
PROSE = Meaning(r"^(?:{caption} ?\w?\d|{source} ?:|[*†‡§¶])")
COUNTED_UP = Meaning(r"\b(?:age|year|month|week|day|dose)s?\b")  # Serial, but no identifiers.
IDENTIFIER = Meaning(
    r"(?:\w+ )?(?:id|key)|(?:unique|patient|subject|rec(?:ord)?)(?:id|key|no)"
    r"|(?:matched )?(?:set|pair|stratum)(?: ?(?:id|no))?"
)
UNKNOWN = Meaning("{unknown}")
MISSING = Meaning(r"|na|n/a|n\.a\.|nan|<na>|nat|null|missing|#n/a|\.{1,3}|\?")
