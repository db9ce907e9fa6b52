"""Long input: every stated limit can be reached, and what is past one is refused unread."""

import random

import numpy as np
import pandas as pd
import pytest

import epimagic
from epimagic import _progress as progress
from epimagic.analyses.common.result import presentation_of
from epimagic.reading import audit, limits
from tests.samples import DRUGS, counts

STYLES = {
    "blocks": ("", "Site {n}\nA {a} {b}\nB {c} {d}\n\n"),
    "headed blocks": ("", "site = s{n}\n    No  Yes\nA  {b}  {a}\nB  {d}  {c}\n"),
    "bare": ("", "{a} {b}\n{c} {d}\n\n"),
    "CSV": ("site,group,Ill,Well\n", "{n},Placebo,{c},{d}\n{n},Drug,{a},{b}\n"),
    "events and totals": ("site,group,Events,Total\n", "s{n},A,{a},{ab}\ns{n},B,{c},{cd}\n"),
    "totals": ("", "Site {n}\nA {a} {b} {ab}\nB {c} {d} {cd}\n\n"),
    "fractions": ("site,A,B\n", "s{n},{a}/{ab},{c}/{cd}\n"),
    "long": ("site,x,y,n\n", "s{n},1,1,{a}\ns{n},1,0,{b}\ns{n},0,1,{c}\ns{n},0,0,{d}\n"),
}


def strata(style, size):
    rng = random.Random(size)
    tables = [[[rng.randint(1, 9) for _ in "ab"] for _ in "ac"] for _ in range(size)]
    header, block = STYLES[style]
    blocks = (
        block.format(n=n, a=a, b=b, c=c, d=d, ab=a + b, cd=c + d)
        for n, ((a, b), (c, d)) in enumerate(tables)
    )
    return header + "".join(blocks), tables


@pytest.fixture
def audited(monkeypatch):
    """How many rows of counts each audit was given."""
    sizes, original = [], audit.audit_draft

    def spy(draft, request):
        sizes.append(sum(len(sheet.rows) for sheet in draft.sheets))
        return original(draft, request)

    monkeypatch.setattr(audit, "audit_draft", spy)
    return sizes


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.exhaustive
def test_many_strata_read_as_a_few_do(style):
    text, tables = strata(style, 1300)
    result, few = epimagic.stratified(text), epimagic.stratified(strata(style, 9)[0])
    assert counts(result) == tables
    assert (
        presentation_of(result).table.axes[0].levels[:9]
        == presentation_of(few).table.axes[0].levels
    )
    assert presentation_of(result).table.axes[1:] == presentation_of(few).table.axes[1:]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [("Site 700\nA", "Site 700\nC", "same labels"), ("Site 700\nA ", "Site 700\nA -", "negative")],
)
def test_a_fault_beyond_the_sample_is_found(old, new, message):
    with pytest.raises(epimagic.TableError, match=message):
        epimagic.stratified(strata("blocks", 800)[0].replace(old, new))


def test_a_total_beyond_the_sample_is_no_stratum():
    text, tables = strata("blocks", 200)
    (a, b), (c, d) = np.sum(tables, axis=0)
    assert counts(epimagic.stratified(f"{text}Total\nA {a} {b}\nB {c} {d}\n")) == tables


@pytest.mark.parametrize("style", ["blocks", "CSV"])
@pytest.mark.exhaustive
def test_the_most_strata(style):
    text, tables = strata(style, limits.MOST_STRATA)
    assert counts(epimagic.stratified(text)) == tables


@pytest.mark.parametrize("style", ["blocks", "CSV", "totals", "long", "fractions"])
@pytest.mark.exhaustive
def test_one_stratum_too_many_is_refused_unread(style, audited):
    with pytest.raises(epimagic.TableError, match="50,001 strata"):
        epimagic.stratified(strata(style, limits.MOST_STRATA + 1)[0])
    assert max(audited, default=0) < 100


@pytest.mark.parametrize("analysis", [epimagic.twobytwo, epimagic.crosstab, epimagic.stratified])
@pytest.mark.parametrize("as_text", [True, False])
def test_unnamed_rows_of_people_are_refused_on_a_sample(analysis, as_text, audited):
    rng = np.random.default_rng(0)
    people = pd.DataFrame(rng.integers(0, 90, (20_000, 4)), columns=["age", "bmi", "x", "y"])
    with pytest.raises(epimagic.TableError, match="exposure and outcome"):
        analysis(people.to_csv(index=False) if as_text else people)
    assert max(audited, default=0) < 100


@pytest.mark.exhaustive
def test_the_most_levels_with_their_totals():
    table = np.random.default_rng(0).integers(1, 9, (limits.MOST_LEVELS,) * 2)
    frame = pd.DataFrame(table).add_prefix("c").add_prefix("r", axis=0)
    long = frame.stack().rename_axis(["a", "b"]).rename("n")
    frame["Total"] = frame.sum(axis=1)
    frame.loc["Total"] = frame.sum()
    for data in (frame, frame.to_csv(), long.to_csv()):
        assert counts(epimagic.crosstab(data)) == table.tolist()


@pytest.mark.exhaustive
def test_the_longest_text_and_line_and_the_largest_count():
    table = f"A 11 9\nB 5 15\n#{'x' * (limits.MOST_LINE_CHARACTERS - 1)}"
    assert counts(epimagic.twobytwo(table.ljust(limits.MOST_CHARACTERS, "\n"))) == DRUGS
    assert epimagic.twobytwo("A\t1,000,000,000/2,000,000,000\nB\t1/2").counts[0] == (10**9, 10**9)


def test_a_long_read_shows_progress(monkeypatch, capsys):
    monkeypatch.setattr(progress, "_PATIENCE", -1)
    monkeypatch.setattr(progress, "_is_in_notebook", lambda: True)
    monkeypatch.setattr("epimagic.rows.loading.text._PART_BYTES", 50_000)
    epimagic.twobytwo("x,y\n" + "1,0\n0,1\n" * 30_000, exposure="x", outcome="y")
    assert "Reading ████" in capsys.readouterr().out
