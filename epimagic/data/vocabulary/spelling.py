"""Labels reduced to the form in which they are compared."""

import re
import unicodedata
from functools import lru_cache

FOOTNOTE_MARKS = "*∗†‡§¶‖∥ᵃᵇᶜᵈᵉᶠᵍʰ"
_DASHES = str.maketrans(dict.fromkeys("−–—‑", "-") | {"’": "'"})
_FOOTNOTE = re.compile(rf"(?<=[\w)+-])(?: ?[{FOOTNOTE_MARKS}⁰¹²³⁴⁵⁶⁷⁸⁹]+|\^\w\^?)$")
_CODE = re.compile(
    r"^\d(?: ?[=:]|[.)] |(?= (?:yes|no)$)) ?(?=[^\W\d])|(?<=\w) ?\((?:\w+ ?= ?)?\d\)$"
)
_WRAPPED = re.compile(r"""\(([+-])\)|^["']([^"']*)["']$""")


@lru_cache(maxsize=4096)
def plain(label: str) -> str:
    """A label in lower case, with single spaces and one kind of minus."""
    if not label.isascii():
        label = unicodedata.normalize("NFKC", label).translate(_DASHES)
    text = " ".join(label.casefold().replace("_", " ").split()).rstrip(":")
    return text[:-2] if text.endswith(".0") and text[:-2].isdecimal() else text


@lru_cache(maxsize=4096)
def folded(label: str) -> str:
    """A label as the vocabulary sees it: plain, less accents, footnote marks and its code."""
    text = without_accents(plain(_FOOTNOTE.sub("", label)))
    return _WRAPPED.sub(lambda found: found[1] or found[2], _CODE.sub("", text))


def without_accents(text: str) -> str:
    if text.isascii():
        return text
    return "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))
