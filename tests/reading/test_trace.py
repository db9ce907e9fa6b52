"""The reader says where it found each count, so that the input can be shown marked."""

import pytest

import epimagic
from epimagic.analyses.common.result import presentation_of
from tests.samples import TABLED


def trace(result):
    return presentation_of(result).trace


def test_counts_and_totals_are_traced_to_their_lines():
    found = trace(epimagic.twobytwo(",Ill,Total,Risk\nA,11,20,0.55\nB,5,20,0.25"))
    assert sorted(found.counts) == [("line 2", "11"), ("line 3", "5")]
    assert sorted(found.totals) == [("line 2", "20"), ("line 3", "20")]


@pytest.mark.parametrize("name", TABLED)
def test_every_analysis_keeps_the_trace(name):
    found = trace(getattr(epimagic, name)(TABLED[name].example))
    assert len(found.counts) > 1
    assert all(cell in dict(found.lines)[place] for place, cell in found.counts)


def test_labels_follow_the_counts():
    result = epimagic.twobytwo(",No,Yes\nPlacebo,15,5\nDrug,9,11")
    assert result.counts == ((11, 9), (5, 15))
    assert result.labels == (("Drug", "Placebo"), ("Yes", "No"))
