"""OpenEpi: levels (+) and (-), unlabelled totals, and each stratum under its heading."""

import re
from itertools import pairwise

from ...cells.grid import Row
from ...cells.text import TextLine
from ...request import Layout
from .listing import Listing, header, prose, row

_SIGN = r"\([+-]\)"
_HEADER = re.compile(rf"\s*({_SIGN})\s*({_SIGN})\s*(?:Total)?\s*")
_ROW = re.compile(rf"([^\d()]*)({_SIGN})((?:\s+\d+){{2,3}})\s*")
_TOTALS = re.compile(r"\s*(?:Total)?((?:\s*\b\d+){3})\s*")
_BLANK_OR_SHARES = re.compile(r"(?:\s*[\d.]+%)*\s*")


def recognise(lines: list[TextLine], layout: Layout) -> Listing | None:
    starts = [i for i, (_, text) in enumerate(lines) if "(+)" in text and _HEADER.fullmatch(text)]
    if not starts:
        return None
    rows: list[Row] = []
    above = prose(lines[: starts[0]])
    for start, end in pairwise([*starts, len(lines)]):
        block = [x for x in lines[start + 1 : end] if not _BLANK_OR_SHARES.fullmatch(x.text)]
        found = [match for line in block[:2] if (match := _ROW.fullmatch(line.text))]
        if len(found) < 2:
            return None
        outcome = above.pop().text.strip("'") if above and len(above[-1].text.split()) == 1 else ""
        exposure = "".join(match[1] for match in found).strip(" \t'")
        labels = re.findall(r"[+-]", lines[start].text)
        if len(found[0][3].split()) > 2:
            labels.append("Total")
        rows += above + header(lines[start].place, exposure, outcome, labels)
        rows += [row(x.place, m[2][1], m[3].split()) for x, m in zip(block, found, strict=False)]
        totals = _TOTALS.fullmatch(block[2].text) if len(block) > 2 else None
        rows += [row(block[2].place, "Total", totals[1].split())] if totals else []
        above = prose(block[2 + bool(totals) :])
    return Listing(rows=rows + above)
