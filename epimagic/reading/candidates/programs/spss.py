"""SPSS Crosstabs, under its caption, and Frequencies."""

import re

from ....data import vocabulary as words
from ....data.notes import Note
from ...cells.text import TextLine
from ...request import Layout
from .listing import Listing

_CAPTION = words.Meaning(r"{crosstab} .+\*.+|.+\*.+ {crosstab}")
_CROSSTAB = words.Meaning("{crosstab}")
_VALID = re.compile(r"^(\W*)Valid\b(?! Percent)")
_SUMMARY = re.compile(r"\W*Case Processing Summary", re.I)


def recognise(lines: list[TextLine], layout: Layout) -> Listing | None:
    if len(lines) > 2000:
        return None
    if any("Valid Percent" in text for _, text in lines[:20]):
        return _frequencies(lines)
    texts = [text.strip(" \t|,;") for _, text in lines]
    captions = [i for i, x in enumerate(texts) if "*" in x.strip("* ") and words.means(_CAPTION, x)]
    within = (re.match(r"\s*% within (.+?) +\d", text) for _, text in lines)
    name = next((found[1] for found in within if found), "")
    rows, columns = _variables(texts[captions[0]]) if captions else (name, "")
    if not rows:
        return None
    has_summary = captions and any(_SUMMARY.match(text) for _, text in lines[: captions[0]])
    start = captions[0] if has_summary else 0
    before_label = re.compile(rf"^ ?{re.escape(rows)} (?=\S+ \S+ .*\d$)(?!.*  )")
    kept = [
        TextLine(place, before_label.sub("", text.rstrip(" ")))
        for i, (place, text) in enumerate(lines[start:], start)
        if i not in captions and not words.means(words.COUNT, texts[i])
    ]
    notes = (Note("The summary of cases was skipped."),) if start else ()
    return Listing(kept, notes=notes, names=(rows, columns) if columns else ("", ""))


def _frequencies(lines: list[TextLine]) -> Listing:
    """One variable: the valid rows, above any missing ones and a second total."""
    end = next((i for i, line in enumerate(lines) if re.match(r"\W*Missing\b", line.text)), None)
    kept = [TextLine(place, _VALID.sub(r"\1     ", text)) for place, text in lines[:end]]
    return Listing(kept, notes=(Note("The rows of missing values were left out."),) if end else ())


def _variables(caption: str) -> tuple[str, str]:
    parts = caption.split()
    for size in (3, 2, 1):
        if words.means(_CROSSTAB, " ".join(parts[:size])):
            parts = parts[size:]
        elif words.means(_CROSSTAB, " ".join(parts[-size:])):
            parts = parts[:-size]
    rows, columns, *layers = (name.strip() for name in " ".join(parts).split("*"))
    return rows, "" if layers else columns
