"""The picker, driven from the kernel's side."""

import pytest

import epimagic
from epimagic.notebook import lifetime
from epimagic.notebook.magic_cell import MagicCell
from epimagic.notebook.picker import Picker
from epimagic.pasting.tokens import split_text
from tests.notebook.acting import click, control, kept, pages, send, shown
from tests.pasting.texts import BCG, CITATIONS, SIDE_EFFECTS, TRIALS
from tests.samples import TABLED, alerts, counts


@pytest.fixture
def picker(shell):
    def picker(name, text, **options):
        kind = TABLED[name]
        cell = MagicCell(name, options, body=text)
        return Picker(split_text(text), kind, kind.options(**options), cell, lambda result: None)

    return picker


def test_a_refusal_is_raised_and_the_picker_follows(run, shell):
    _, output = run(f"%%twobytwo --name r\n{SIDE_EFFECTS}")
    assert output.stderr.startswith("UsageError")
    assert "application/vnd.jupyter.widget-view+json" in output.outputs[0].data
    (live,) = lifetime._open
    view = live._report.__self__
    click(view, "21", "120", "9", "118")
    assert counts(shell.user_ns["r"]) == [[21, 99], [9, 109]]
    assert shell.user_ns["r"].labels[0] == ("Drug", "Placebo")
    assert shell.user_ns["r"].labels[1][0] == "Nausea"


def test_thirteen_trials_take_one_line_of_clicks(picker):
    view = picker("stratified", TRIALS)
    click(view, "4", "119", "11", "128")
    assert (counts(view._result), list(view._result.labels[0])) == (BCG, CITATIONS)
    assert "Pooled over the trials" in shown(view)


@pytest.mark.parametrize(
    ("name", "text", "clicks", "expected", "rows"),
    [
        (
            "twobytwo",
            "Drug 7 11/20 x\nPlacebo 8 5/20 y",
            "11 20",
            [[11, 9], [5, 15]],
            "Drug Placebo",
        ),
        ("paired", "Yes 0.4 12 3 p\nNo 0.6 7 30 q", "12 3", [[12, 3], [7, 30]], "Yes No"),
        ("diagnostic", "Pos 1 90 20\nNeg 2 10 80", "90 20", [[90, 20], [10, 80]], "Pos Neg"),
        (
            "rates",
            "Smoker 41 28,010.5 1.46\nOther 15 19,017 0.79",
            "41 28,010.5",
            [[41, 28010.5], [15, 19017]],
            "Smoker Other",
        ),
        (
            "crosstab",
            "Low 1 2 3 6\nMid 4 5 7 16\nTop 8 9 10 27\nTotal 13 16 20 49",
            "1 2 3",
            [[1, 2, 3], [4, 5, 7], [8, 9, 10]],
            "Low Mid Top",
        ),
        ("agreement", "Mild 9 2 11\nBad 1 8 9", "9 2", [[9, 2], [1, 8]], "Mild Bad"),
        (
            "goodness_of_fit",
            "Red 12 40%\nBlue 9 30%\nGrey 8 27%",
            "12",
            [12, 9, 8],
            "Red Blue Grey",
        ),
        ("proportion", "In 3 towns, 13 of 40 were cured", "13 40", [13, 27], ""),
        (
            "standardize",
            "0-39 7 1000 7.0\n40+ 30 500 60.0",
            "7 1000",
            [[7, 1000], [30, 500]],
            "0-39 40+",
        ),
        (
            "compare",
            "Ham 29 46 63% 17 29 59%\nEgg 43 54 80% 3 21 14%",
            "29 46 17 29#2",
            [[[29, 46], [17, 29]], [[43, 54], [3, 21]]],
            "Ham Egg",
        ),
        (
            "stratified",
            "Men Drug 1 9 x\nMen Placebo 2 8 x\nWomen Drug 3 7 x\nWomen Placebo 4 6 x",
            "1 9 2 8",
            [[[1, 9], [2, 8]], [[3, 7], [4, 6]]],
            "Men Women",
        ),
    ],
)
def test_every_analysis_gives_a_result_and_a_cell_that_repeats_it(
    picker, run, name, text, clicks, expected, rows
):
    view = picker(name, text, **({"standard": [2, 1]} if name == "standardize" else {}))
    click(view, *clicks.split())
    assert counts(view._result) == expected
    assert not rows or list(view._result.labels[0]) == rows.split()
    again = run(kept(view))[0]
    assert (again.counts, again.labels) == (view._result.counts, view._result.labels)


def test_words_make_labels(picker):
    view = picker("twobytwo", "Side effects Nothing\n11 9 x\n5 15 y\nNew drug and Old")
    click(view, "11", "9", "Side", "effects", "Nothing", "New", "+drug", "Old")
    assert view._result.labels == (("New drug", "Old"), ("Side effects", "Nothing"))


def test_a_box_can_be_aimed_at_or_typed_in_and_undone(picker):
    view = picker("twobytwo", "A 11 9 70\nB 5 15 80")
    click(view, "11", "9")
    send(view, kind="aim", slot="count-1-1")
    click(view, "80")
    assert counts(view._result) == [[11, 9], [5, 80]]
    send(view, kind="type", slot="count-0-0", text="x")
    assert view._result is None
    assert "not a count" in shown(view)
    send(view, kind="undo")
    send(view, kind="undo")
    assert counts(view._result) == [[11, 9], [5, 15]]


def test_a_share_is_not_taken_for_a_count(picker):
    view = picker("twobytwo", SIDE_EFFECTS)
    click(view, "17.5")
    assert "“17.5” in the text" in shown(view)


def test_sizes_can_be_chosen_and_are_checked(picker):
    view = picker("twobytwo", "A 11 20 x\nB 25 20 y")
    click(view, "11", "20")
    control(view, "Counts are").value = "events, size"
    assert "25 events are more than the size of 20" in shown(view)
    send(view, kind="type", slot="count-1-0", text="5")
    assert counts(view._result) == [[11, 9], [5, 15]]


@pytest.mark.parametrize(
    ("name", "text", "clicks", "lost"),
    [
        ("crosstab", "Surgery 10 20\nRays 15 25\nCombined 22 41\nNone 3 9", "10 20", "Combined"),
        ("crosstab", "Low\t10\t20\nMid\t15\t25\nRare\t–\t–\nHigh\t22\t41", "10 20", "High"),
        ("crosstab", "Low 10 20\nMid 15 25\nRare 3 –\nHigh 22 41", "10 20", "Rare"),
        ("crosstab", "Low 10 20\nMid 15 25\nHigh 22 41", "15 25", "Low"),
        ("rates", "A 10 200.5\nB 15 250.5\nC 3 100.2 0.5\nD 22 410.1", "10 200.5", "C"),
        ("stratified", "Ayr 1 9 2 8\nEly 3/10 4/10\nRye 5 5 6 4", "1 9 2 8", "Ely"),
        ("stratified", "Ayr 1 9 2 8\nEly 3 7 4 6 17\nRye 5 5 6 4 18 2", "1 9 2 8 3 7 4 6", "Rye"),
    ],
)
def test_a_line_is_never_dropped_in_silence(picker, name, text, clicks, lost):
    view = picker(name, text)
    click(view, *clicks.split())
    assert f"not in the table: “{lost}" in alerts(view._result)


def test_a_line_that_was_left_out_can_be_picked_and_a_row_removed(picker):
    view = picker("stratified", "Ayr 1 9 2 8\nEly 3 7 4 6\nRye 5 5 6 4 17\nUsk 7 3 8 2\nTotal 1 2")
    click(view, "1", "9", "2", "8", "5", "5#2", "6#2", "4#2")
    assert view._result.labels[0] == ("Ayr", "Ely", "Rye", "Usk")
    send(view, kind="remove", row=1)
    assert view._result.labels[0] == ("Ayr", "Rye", "Usk")
    assert not alerts(view._result)


def test_a_list_that_ends_in_its_sum_raises_an_alert(picker):
    view = picker("goodness_of_fit", "Red 12\nBlue 9\nGrey 5\nAll colours 26")
    click(view, "12")
    assert "sum of the others" in alerts(view._result)


def test_a_renamed_row_still_follows_the_first(picker):
    view = picker("stratified", "Ayr 10 90 20 80 100\nEly 3 7 4 6 11")
    click(view, "10", "90", "20", "80")
    send(view, kind="type", slot="label-0-1", text="Eely")
    send(view, kind="aim", slot="count-0-1-1")
    click(view, "100")
    assert (view._result.counts[1], view._result.labels[0][1]) == (((3, 7), (4, 11)), "Eely")


@pytest.mark.parametrize(
    "labels", [("Stage 4", "Stage 3", "Stage 2"), ("12 mg", "6 mg", "Placebo")]
)
def test_labels_keep_their_numbers(picker, labels):
    view = picker("crosstab", "{} 10 20\n{} 15 25\n{} 22 41".format(*labels))
    click(view, "10", "20")
    assert view._result.labels[0] == labels


def test_outcomes_under_sized_groups_name_their_lines(picker):
    view = picker("compare", SIDE_EFFECTS)
    click(view, "43", "120", "31", "118")
    assert view._result.labels[:2] == (("Any event", "Nausea", "Rash"), ("Drug", "Placebo"))


@pytest.mark.parametrize(
    "text",
    [
        ",Cases,Controls\nSmoker,30,10\nOther,20,40",
        "        Cases  Controls\nSmoker     30        10\nOther      20        40",
    ],
)
def test_headings_over_the_picks_label_the_columns(picker, text):
    view = picker("twobytwo", text)
    click(view, "30", "10")
    assert view._result.labels[1] == ("Cases", "Controls")
    assert "Case-control (from the labels)" in shown(view)


def test_cases_and_controls_with_no_place_raise_an_alert(picker):
    view = picker("twobytwo", "Cases Controls\nSmoker 30 10\nOther 20 40")
    click(view, "30", "10")
    assert "give no risks" in alerts(view._result)


def test_a_long_list_gets_the_picker_too(run):
    run("%%stratified\n" + "\n".join(f"Town {n} 1 9 2 8 {n} km" for n in range(60)))
    assert len(lifetime._open) == 1


def test_an_unlabelled_total_is_not_repeated(picker):
    view = picker("crosstab", "a 1 9\nb 3 7\nc 5 6\n9 22")
    click(view, "1", "9")
    assert counts(view._result) == [[1, 9], [3, 7], [5, 6]]


def test_the_options_of_the_cell_still_hold(picker):
    view = picker("twobytwo", "A 11 9 x\nB 5 15 y", exposed="B", level=90)
    click(view, "11", "9")
    assert view._result.risk_ratio() == epimagic.twobytwo([[5, 15], [11, 9]], level=90).risk_ratio()


def test_pasted_text_stays_text(picker):
    view = picker("twobytwo", '<img src=x onerror=a> "$x$ 11 9\n<script> b 5 15')
    click(view, "11", "9")
    page = "".join(pages(view))
    assert view._result is not None
    assert not [markup for markup in ("<img", "<script") if markup in page]


def test_a_stratum_picked_from_its_second_line_repeats_whole(picker):
    text = (
        "Men non-user 17 530 46\nMen user 19 606 50\nWomen non-user 9 248 23\nWomen user 10 300 27"
    )
    view = picker("rates", text)
    control(view, "Add group").click()
    click(view, "50", "606", "46", "530")
    assert counts(view._result) == [[[50, 606], [46, 530]], [[27, 300], [23, 248]]]


def test_with_one_cell_a_line_no_label_is_repeated_as_a_count(picker):
    cells = "0|60 (17.1)|95 (9.2)|1|1|131 (37.4)|335 (32.6)|1.62|2|117 (33.4)|391 (38.0)|2.09"
    view = picker("crosstab", cells.replace("|", "\n"))
    click(view, "60", "95")
    assert counts(view._result) == [[60, 95], [131, 335], [117, 391]]


def test_sizes_in_a_row_of_their_own_serve_every_outcome(picker):
    view = picker("compare", "\tDrug\tPlacebo\nn\t32\t30\nNausea\t12\t4\nRash\t5\t3")
    control(view, "Counts are").value = "events, size"
    click(view, "12", "32", "4", "30")
    assert view._result.labels[0] == ("Nausea", "Rash")
    assert "2 outcomes" in shown(view)
    send(view, kind="undo")
    send(view, kind="redo")
    assert counts(view._result) == [[[12, 20], [4, 26]], [[5, 27], [3, 27]]]


def test_repeats_follow_rows_that_lost_an_outer_label(picker):
    text = "Nurse | Mild | n | 7 | 1 | 8 |\nBad | n | 2 | 9 | 11 | |"
    view = picker("agreement", text)
    click(view, "7", "1")
    assert counts(view._result) == [[7, 1], [2, 9]]


def test_a_second_row_repeats_where_the_first_is_unlike_the_rest(picker):
    rows = ["Ayr 1 9 2 8 70 0.4", "Ely 3 17 4 16", "Rye 5 25 6 24", "9 51 12 48 70 0.4"]
    view = picker("stratified", "\n".join(rows))
    click(view, "1", "9", "2", "8", "3", "17", "4", "16")
    assert counts(view._result) == [[[1, 9], [2, 8]], [[3, 17], [4, 16]], [[5, 25], [6, 24]]]


@pytest.mark.parametrize(
    "text",
    [
        "Study Events Total Events Total\nMorton 1 40 2 36\nSmith 3 200 7 190",
        "Events Total Events Total\nMorton 1984 1 40 2 36\nSmith 1986 3 200 7 190",
        "Study\tn\tN\tn\tN\nMorton\t1\t40\t2\t36\nSmith\t3\t200\t7\t190",
        "Study Total Events Total Events\nMorton 40 1 36 2\nSmith 200 3 190 7",
        "Study Events Total Events Total Weight Risk Ratio\n"
        "Morton 1 40 2 36 22.5% 0.45 [0.04, 4.76]\nSmith 3 200 7 190 77.5% 0.41 [0.11, 1.55]",
    ],
)
def test_a_number_under_total_is_a_size(picker, text):
    view = picker("stratified", text)
    click(view, "1", "40", "2", "36")
    assert counts(view._result) == [[[1, 39], [2, 34]], [[3, 197], [7, 183]]]


@pytest.mark.parametrize("headings", ["Ill Well Total", "Y N Total"])
@pytest.mark.parametrize("second", ["29", "40"])
def test_a_total_beside_both_outcomes_is_a_size_only_if_picked(picker, headings, second):
    view = picker("twobytwo", f"{headings}\nTea 11 29 40\nMilk 5 15 20")
    click(view, "11", second)
    assert counts(view._result) == [[11, 29], [5, 15]]
