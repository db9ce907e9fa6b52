"""What Python prints: a pandas Series, a NumPy array, and the boxes of Polars and DuckDB."""

import re
from itertools import islice, pairwise

from ...._errors import TableError
from ....data.notes import Note
from ...cells import delimited
from ...cells.figures import Label, is_number
from ...cells.grid import Row, are_codes, whole_values
from ...cells.text import TextLine, content, has_only_types, is_rule
from ...request import Layout
from .listing import Listing, header, prose, row

_FOOTER = re.compile(r"\s*(?:Name: (.*?), )?(Length: \d+, )?dtype: \w+(?:\[\w+\])?\s*")
_ENTRY = re.compile(r"(.*\S)\s+(\S*\d|NaN|\.\.\.?)\s*")
_CHUNK = re.compile(r"\S+(?: \S+)*")
_ARRAY = re.compile(
    r"(?:(?:np\.)?(?:array|tensor|matrix)\()?\[\s*\[[\[\]\d\s.,]*\]\s*\](?:, dtype=[\w.]+)?\)?"
)
_SUPPORT = re.compile(r"\s*(\S.*?)(?:\s+[01]\.\d+){3}\s+(\d+)\s*")


def recognise_series(lines: list[TextLine], layout: Layout) -> Listing | None:
    """An index, one count and a dtype, as from value_counts or a group-by."""
    ends = [i for i, (_, text) in enumerate(lines) if "dtype:" in text]
    if len(ends) != 1 or not (footer := _FOOTER.fullmatch(lines[ends[0]].text)):
        return None
    if footer[2]:
        raise TableError("pandas left part of this Series out. Paste print(series.to_string()).")
    top = end = ends[0]
    while top and _is_entry(lines[top - 1].text, lines[end - 1].text):
        top -= 1
    entries = [found for _, text in lines[top:end] if (found := _ENTRY.fullmatch(text))]
    if len(entries) < 2:
        return None
    keys = _keys([entry[1] for entry in entries])
    depth, above = len(keys[0]), lines[:top]
    names = _names(above[-1].text if above else "", depth)
    above = above[:-1] if names else above
    if not names:
        is_named_below = depth == 1 and footer[1] != "count"
        names = [footer[1] or ""] if is_named_below else [""] * depth
    rows = [
        Row(line.place, [*map(Label, key), entry[2]])
        for line, key, entry in zip(lines[top:end], keys, entries, strict=True)
    ]
    head = Row(lines[top].place, [*names, "count"], "header")
    return Listing(rows=[*prose(above), head, *rows, *prose(lines[end + 1 :])])


def _is_entry(text: str, last: str) -> bool:
    """Counts are flush right, unless copying has closed the gaps."""
    is_aligned = "  " in last.strip()
    is_flush = len(text.rstrip()) == len(last.rstrip())
    return bool(_ENTRY.fullmatch(text)) and (is_flush or not is_aligned)


def _keys(indices: list[str]) -> list[list[str]]:
    """Each level of the index starts where it does in the first row; a repeat is left blank."""
    starts = [0, *(chunk.start() for chunk in list(_CHUNK.finditer(indices[0]))[1:])]
    return [[index[i:j].strip() for i, j in pairwise([*starts, len(index)])] for index in indices]


def _names(text: str, depth: int) -> list[str]:
    names = _CHUNK.findall(text)
    return names if len(names) == depth and not text.rstrip().endswith(":") else []


def recognise_array(lines: list[TextLine], layout: Layout) -> Listing | None:
    """An array among other text, such as scikit-learn's confusion matrix under its caption."""
    whole = "\n".join(text for _, text in lines)
    found = list(islice(_ARRAY.finditer(whole), 2)) if "]]" in whole else []
    if len(found) != 1:
        return None
    (array,) = found
    first, last = (whole.count("\n", 0, at) for at in array.span())
    lead = lines[first]._replace(text=whole[: array.start()].rpartition("\n")[2])
    after = [lines[last]._replace(text=whole[array.end() :].partition("\n")[0]), *lines[last + 1 :]]
    rows = []
    for inner in re.finditer(r"\[([^\[\]]*)\](\s*\])?", array[0]):
        place = lines[first + array[0].count("\n", 0, inner.start())].place
        rows.append(Row(place, inner[1].replace(",", " ").split()))
        if inner[2]:
            rows.append(Row(place, []))
    notes: tuple[Note, ...] = ()
    if layout is Layout.TEST and _has_supports(rows, after):
        names = ["negative", "positive"]
        body = [row(line.place, name, line.cells) for line, name in zip(rows, names, strict=False)]
        rows = header(rows[0].place, "Actual", "Predicted", names) + body
        text = "The matrix was read in scikit-learn's order, with the second class positive."
        notes = (Note(text),)
    elif layout is Layout.TEST and "confusion" in whole.lower():
        advice = (
            "The matrix was read as true positives first, with the test in rows. scikit-learn "
            "prints it otherwise: if it is from there, label the rows “Actual no” and “Actual "
            "yes”, and the columns “Predicted no” and “Predicted yes”."
        )
        notes = (Note(advice, True),)
    return Listing(rows=prose([*lines[:first], lead]) + rows + prose(after), notes=notes)


def _has_supports(rows: list[Row], after: list[TextLine]) -> bool:
    """Whether a classification report follows whose two classes are the matrix's rows."""
    supports = [int(found[2]) for _, text in after if (found := _SUPPORT.fullmatch(text))]
    sums = [sum(whole_values(line.cells) or []) for line in rows if line.cells]
    return len(sums) == 2 and supports[:2] == sums


def recognise_box(lines: list[TextLine], layout: Layout) -> Listing | None:
    """A header of numbers, which a rule sets off from the counts, as in Markdown too."""
    top = next((i for i, (_, x) in enumerate(lines[:50]) if "|" in x and not is_rule(x)), None)
    if top is None or len(lines) < top + 4 or layout is Layout.LIST:
        return None
    corner, *labels = delimited.cells(lines[top].text, "|")
    values = whole_values(labels)
    if not values or len(values) < 2 or is_number(corner):
        return None
    kept = content(lines[top:])
    if len(kept) < 3 or not (is_rule(lines[top + 1].text) or lines[top + 1] != kept[1]):
        return None
    has_types = any(has_only_types(text) for _, text in lines[top + 1 : top + 3])
    are_years = all(1900 <= value <= 2100 for value in values)
    if not (has_types or are_years or are_codes(labels)):
        return None
    rows = delimited.rows(kept, "|")
    rows = [x._replace(role="header") if x.cells == rows[0].cells else x for x in rows]
    return Listing(rows=prose(lines[:top]) + rows)
