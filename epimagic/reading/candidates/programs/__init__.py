"""Fixed layouts, each with one strict recogniser. To add one, write it and list it here."""

from dataclasses import replace

from ...cells.text import TextLine
from ...request import Layout
from . import openepi, python, r, sas, sentences, spss, stacked, stata
from .listing import Listing

_RECOGNISERS = (
    sas.recognise,
    spss.recognise,
    stata.recognise,
    r.recognise_cross_table,
    openepi.recognise,
    r.recognise_tibble,
    r.recognise_flat_table,
    python.recognise_series,
    python.recognise_array,
    r.recognise_confusion,
    python.recognise_box,
    sentences.recognise,
    stacked.recognise_headings,
    stacked.recognise_cells,
)


def recognise_any(lines: list[TextLine], layout: Layout) -> Listing:
    """The text as the recognisers leave it. The first to give rows has the last word."""
    listing = Listing(lines)
    for recognise in _RECOGNISERS:
        if found := recognise(listing.lines, layout):
            listing = replace(
                found,
                notes=listing.notes + found.notes,
                names=max(listing.names, found.names),
                has_codes=listing.has_codes or found.has_codes,
            )
            if listing.rows:
                break
    return listing
