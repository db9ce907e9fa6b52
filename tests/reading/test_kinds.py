"""Tables that lost their structure in copying, and figures that only look like counts."""

from itertools import permutations

import pytest

import epimagic
from tests.samples import DRUGS, alerts, counts

ARMS = ("Drug", "Placebo")
RASH = ("Rash", "No rash")
TESTED = [[45, 12], [5, 138]]

# Each holds the counts 11 9 / 5 15.
TWO_BY_TWO = {
    "a Markdown heading broken after a bar": (
        "Arm | Rash |\nNo rash |\n---|---|---|\nDrug | 11 | 9 |\nPlacebo | 5 | 15 |"
    ),
    "a Markdown heading broken within its cells": (
        "| Outcome | Drug\n(n = 20) | Placebo\n(n = 20) |\n|---|---|---|\n"
        "| Rash | 11 (55%) | 5 (25%) |\n| No rash | 9 (45%) | 15 (75%) |"
    ),
    "a tabbed heading broken within its cells": (
        "Outcome\tDrug\n(n = 20)\tPlacebo\n(n = 20)\nRash\t11\t5\nNo rash\t9\t15"
    ),
    "shares broken from their counts": (
        "Arm\tRash\tNo rash\nDrug\t11\n(55%)\t9\n(45%)\nPlacebo\t5\n(25%)\t15\n(75%)"
    ),
    "sizes on a line of their own": "Drug\tPlacebo\n(n=20)\t(n=20)\nRash\t11\t5\nNo rash\t9\t15",
    "a variable named on its first row": (
        "| Rash | No rash | P | | |\n|---|---|---|---|---|\n"
        "| Arm | Drug | 11 (55%) | 9 (45%) | 0.05 |\n| Placebo | 5 (25%) | 15 (75%) | | |"
    ),
    "a variable named on its first row, in tabs": (
        "Variable\tLevel\tRash\tNo rash\tP\nArm\tDrug\t11\t9\t0.05\nPlacebo\t5\t15"
    ),
    "totals with no labels": "Rash | No rash | ||\nDrug | 11 | 9 | 20 |\n"
    "Placebo | 5 | 15 | 20 |\n16 | 24 | 40 |",
    "totals first, under a heading that slid": (
        "Group | Outcome | p | ||\n|---|---|---|---|---|\nTotal | Rash | No rash | ||\n"
        "Drug | 20 (50) | 11 (55) | 9 (45) | 0.05 |\nPlacebo | 20 (50) | 5 (25) | 15 (75) | |"
    ),
    "a test beside the variable's name": (
        "| | Rash | No rash | χ² | P |\n|---|---|---|---|---|\n| Arm | 3.750 | 0.053 | | |\n"
        "| Drug | 11 (55.0) | 9 (45.0) | | |\n| Placebo | 5 (25.0) | 15 (75.0) | | |"
    ),
    "a test beside the variable's name, in spaces": (
        "Rash No rash χ2 P\nArm 3.750 0.053\nDrug 11 (55.0) 9 (45.0)\nPlacebo 5 (25.0) 15 (75.0)"
    ),
    "a test on the first row only": (
        "\tRash\tNo rash\tχ2\tp\n\tn\t%\tn\t%\nDrug\t11\t55.0\t9\t45.0\t3.750\t0.053\n"
        "Placebo\t5\t25.0\t15\t75.0\t\t"
    ),
    "a line of units under the headings": (
        "All (N = 40) No rash (n = 24) Rash (n = 16) P\nn % n % n %\n"
        "Drug 20 50.0% 9 37.5% 11 68.8% .053\nPlacebo 20 50.0% 15 62.5% 5 31.3%"
    ),
    "the variable's name under the headings": (
        "Rash No rash\nstudy arm\nDrug 11 9 20\nPlacebo 5 15 20\nTotal 16 24 40"
    ),
    "full-width brackets": "\tDrug（n = 20）\tPlacebo（n = 20）\nRash\t11\t5\nNo rash\t9\t15",
    "shares in braces": "\tRash\tNo rash\nDrug\t11 {55.0}\t9 {45.0}\nPlacebo\t5 {25.0}\t15 {75.0}",
    "one cell a line, with a reference's ratio": (
        "Rash, no. (%)\nNo rash, no. (%)\nOdds ratio\nArm\nPlacebo\n5 (25.0)\n15 (75.0)\n1\n"
        "Drug\n11 (55.0)\n9 (45.0)\n3.67"
    ),
    "LaTeX with spacers and a boxed count": (
        r"Arm & \hspace{2mm} & Rash & No rash & \hspace{2mm} & Total \\"
        "\n"
        r"Drug & & \fbox{\textcolor{red}{11}} & 9 & & 20 \\"
        "\n"
        r"Placebo & & 5 & 15 & & 20 \\"
    ),
    "R's table with names of two words": (
        "         2nd visit\n1st dose  Rash No rash\n  Drug      11       9\n  Placebo    5      15"
    ),
    "jamovi's tests": (
        "Arm       Rash   No rash\nDrug      11     9\nPlacebo   5      15\n\n"
        "χ² Tests\n     Value   df   p\nχ²   4       1    0.053\nN    40"
    ),
}


@pytest.mark.parametrize("text", TWO_BY_TWO.values(), ids=TWO_BY_TWO)
def test_counts_stand_under_their_own_labels(text):
    result = epimagic.twobytwo(text)
    assert (counts(result), result.labels, alerts(result)) == (DRUGS, (ARMS, RASH), "")


def test_a_heading_runs_from_one_size_to_the_next():
    text = "Outcome Steroid (N=20) Usual Care (N=20) P\nDied 11 (55.0) 5 (25.0) 0.05"
    assert epimagic.twobytwo(text).labels[0] == ("Steroid", "Usual Care")


def test_a_row_with_thousands_and_a_risk_is_no_heading():
    text = ";Ill;Well;Risk\nA;1.100;900;0.55\nB;500;1.500;0.25\nC;10;30;0.25"
    assert counts(epimagic.crosstab(text)) == [[1100, 900], [500, 1500], [10, 30]]


@pytest.mark.parametrize("corner", ["", "Size", '"Shoe size"'])
@pytest.mark.parametrize("gap", [" ", "   ", ",", "\t"])
@pytest.mark.parametrize("last", ["6+", ">5.5"])
def test_rising_bands_are_headings(corner, gap, last):
    sizes = ("<4", "4", "4.5", "5", "5.5", last)
    rows = [[5, 7, 6, 7, 8, 10], [17, 28, 36, 41, 46, 140]]
    lines = [[corner, *sizes], ["Yes", *rows[0]], ["No", *rows[1]]]
    result = epimagic.crosstab("\n".join(gap.join(map(str, line)) for line in lines))
    assert (counts(result), result.labels[1], alerts(result)) == (rows, sizes, "")


def test_a_suppressed_count_is_no_band():
    with pytest.raises(epimagic.TableError, match="<5"):
        epimagic.crosstab("A,<5,9,20\nB,5,15,3\nC,7,8,9")


def test_malformations_sound_like_an_outcome():
    text = "Malformation,11,5\nNo malformation,9,15"
    assert "--transpose" in alerts(epimagic.twobytwo(f",Urban,Rural\n{text}"))


@pytest.mark.parametrize(
    "text",
    [
        "               site  A  B  C\narm     result\ndrug    cured       11  8  3\n"
        "        failed       9  2  4\nplacebo cured        5  6  1\n        failed      15  7  9",
        "arm,result,A,B,C\ndrug,cured,11,8,3\ndrug,failed,9,2,4\nplacebo,cured,5,6,1\n"
        "placebo,failed,15,7,9",
        "study n1i n2i ai ci\n    A  20  20 11  5\n    B  10  13  8  6\n    C   7  10  3  1",
        "Site\tdrug\tplacebo\nA\t11/20\t5/20\nB\t8/10\t6/13\nC\t3/7\t1/10\n\nOverall\t22/37\t12/43",
    ],
)
def test_strata(text):
    result = epimagic.stratified(text)
    assert counts(result) == [DRUGS, [[8, 2], [6, 7]], [[3, 4], [1, 9]]]
    assert (result.labels[0], alerts(result)) == (("A", "B", "C"), "")


@pytest.mark.parametrize(
    "text",
    [
        "\tN\tPerson-years\tDeaths\tDeaths per person-year\n"
        "A\t90\t500\t40\t0.08\nB\t80\t400\t8\t0.02",
        "Person-years Number of deaths Rate (95% CI) per 100 person-years\n"
        "A 500 40 8.0 (5.7–10.9)\nB 400 8 2.0 (0.9–3.9)",
        "\tDeaths/person-years (rate)\tHR\tP\n\tA\tB\t\t\n"
        "All\t40/500 (8.0)\t8/400 (2.0)\t4.0\t0.001",
        "Group,Deaths,Person-years,HR,Adjusted\nA,40,500,4.00 (1.9–8.5),0.004\nB,8,400,ref,",
    ],
)
def test_statistics_beside_events_and_time(text):
    result = epimagic.rates(text)
    assert (counts(result), alerts(result)) == ([[40, 500], [8, 400]], "")
    assert result.labels[0] == ("A", "B")


NAMES = {"True positive": 45, "False positive": 12, "False negative": 5, "True negative": 138}


@pytest.mark.parametrize("form", ["{} {}", "{}s: {}", "{1} {0}s", "{}\n{}", "| {} | {} |", "{},{}"])
def test_named_cells_go_where_their_names_say(form):
    for order in permutations(NAMES.items()):
        result = epimagic.diagnostic("\n".join(form.format(*cell) for cell in order))
        assert (counts(result), alerts(result)) == (TESTED, "")


@pytest.mark.parametrize(
    "text",
    [
        "TN FP FN TP\n138 12 5 45",
        "Test,TP,FN,FP,TN,Total\nScan,45,5,12,138,200",
        "<tr><td>TN</td><td>FP</td><td>FN</td><td>TP</td></tr>"
        "<tr><td>138</td><td>12</td><td>5</td><td>45</td></tr>",
        "tn=138, fp=12, fn=5, tp=45",
        "True positives (TP) = 45\nTrue negatives (TN) = 138\nFP = 12\nFN = 5\nTotal = 200",
        "TN = 138   FP = 12\nFN = 5   TP = 45",
        ",A,B\nC,138 (TN),12 (FP)\nD,5 (FN),45 (TP)",
        "TP 45\nFN 5\nFP 12\nTN 138\nSensitivity = TP/(TP+FN) = 45/50",
        ",Gout,No gout\nHigh,a = (TP) = 45,b = (FP) = 12\nLow,c = (FN) = 5,d = (TN) = 138",
    ],
)
def test_other_forms_of_named_cells(text):
    assert counts(epimagic.diagnostic(text)) == TESTED


def test_named_cells_hold_in_other_analyses():
    text = "\n".join(f"{name} {count}" for name, count in reversed(NAMES.items()))
    assert counts(epimagic.twobytwo(text)) == counts(epimagic.crosstab(text)) == TESTED


def test_named_cells_keep_labels_that_agree():
    text = ",Gout,No gout\nHigh,TP = 45,FP = 12\nLow,FN = 5,TN = 138"
    assert epimagic.diagnostic(text).labels == (("High", "Low"), ("Gout", "No gout"))


def test_named_cells_with_counts_left_over_are_refused():
    with pytest.raises(epimagic.TableError, match="just these four"):
        epimagic.diagnostic("Study,TP,FP,FN,TN\nA,45,12,5,138\nB,30,7,2,90")


@pytest.mark.parametrize(
    "header",
    [
        "Age,Rate in A,Rate in B",
        "Age,Population,Deaths per 1000",
        "Age,Population,Mortality/100000",
        "Age,Population,Death rate",
        "Age,Population A,Population B",
    ],
)
def test_rates_and_populations_are_no_events(header):
    with pytest.raises(epimagic.TableError):
        epimagic.standardize(f"{header}\n0-49,3000,15\n50+,1400,80", standard=[2, 1])


@pytest.mark.parametrize("analysis", [epimagic.twobytwo, epimagic.crosstab, epimagic.rates])
@pytest.mark.parametrize(
    "top", ["Deaths per 100,000\n,Men,Women", ",Men per 1000,Women per 1000", ",Rate 1,Rate 2"]
)
def test_whole_rates_never_pass_for_counts(analysis, top):
    try:
        result = analysis(f"{top}\nNorth,150,170\nSouth,80,90")
    except epimagic.TableError:
        return
    assert "rates" in alerts(result)


@pytest.mark.parametrize(
    ("analysis", "text", "alert"),
    [
        ("crosstab", ",Zinc (n = 60),Iron\nA,30,10\nB,18,15", "“Zinc (n = 60)” add up to 48"),
        ("crosstab", ",Low,High\nZinc (n = 60),30,10\nIron,18,15", "add up to 40"),
        ("crosstab", "Site,Zinc,,Iron\nA,30,10,4\nB,18,15,9", "Column 2 has no label"),
        ("crosstab", "Time Spent Waiting Day Evening Late Night\nA 3 1 4\nB 8 5 9", "do not fit"),
        ("twobytwo", "Yes No At One Week Or Later\nA 11 9\nB 5 15", "do not fit"),
        ("twobytwo", "Outcome\t12 mg\n6 mg\nDeath\t11/20\t5/20", "“Outcome” was read as the label"),
        ("twobytwo", "Rash,No rash,Arm\n5,15,Placebo\n11,9,Drug", "“Placebo” on are not counts"),
        ("twobytwo", ",Sampled claims,Denied\nA,100,10\nB,80,4", "label it Total"),
    ],
)
def test_doubtful_labels_raise_an_alert(analysis, text, alert):
    assert alert in alerts(getattr(epimagic, analysis)(text))


@pytest.mark.parametrize(
    ("analysis", "text"),
    [
        ("crosstab", ",Zinc (n = 48),Iron\nA,30,10\nB,18,15"),
        ("crosstab", "Table 2. Waiting Time By Shift\nA 3 1 4\nB 8 5 9"),
        ("crosstab", "Waiting time by shift\nA 3 1 4\nB 8 5 9"),
        ("twobytwo", "Side effects in the trial\nA 11 9\nB 5 15"),
        ("twobytwo", ",Drug (n = 20),Placebo (n = 20)\nParticipants with any event,11,5"),
        ("twobytwo", ",Outcome,No outcome\nDrug,11,9\nPlacebo,5,15"),
        ("twobytwo", ",Outcome,Total\nDrug,11,20\nPlacebo,5,20"),
        ("rates", ",Deaths (person-years)\nA,40/500\nB,8/400"),
        ("rates", ",Cases in the population,Person-years\nA,40,500\nB,8,400"),
        ("rates", ",Deaths,Person-years\nUsers (n = 90),40,500\nOthers (n = 80),8,400"),
        ("rates", "Deaths per 1000 in two towns\n,Deaths,Person-years\nA,40,500\nB,8,400"),
    ],
)
def test_clean_labels_raise_none(analysis, text):
    assert alerts(getattr(epimagic, analysis)(text)) == ""


@pytest.mark.parametrize(
    ("text", "has_alert"),
    [
        ("No,1000,40\nYes,200,60", False),
        (",no,yes\nCancer No,1000,40\nCancer Yes too,200,60", True),
    ],
)
def test_pairs_are_never_turned_on_one_side_alone(text, has_alert):
    result = epimagic.paired(text)
    assert counts(result) == [[60, 200], [40, 1000]]
    assert bool(alerts(result)) == has_alert


def test_shares_of_the_columns_suggest_that_those_are_the_groups():
    text = ",North,South\nRed,13 (86.7),75 (55.6)\nBlue,2 (13.3),60 (44.4)"
    assert "add --transpose" in alerts(epimagic.twobytwo(text))
    assert not alerts(epimagic.twobytwo(text, transpose=True))


@pytest.mark.parametrize("units", ["no. of patients (%)", "number (percent)", "n (%)"])
@pytest.mark.parametrize("gap", ["\t", "        "])
def test_a_line_of_units_under_the_groups_is_no_heading(units, gap):
    text = f"Outcome\tDrug (N=20)\tPlacebo (N=20)\n\t{units}\t\nRash\t11 (55)\t5 (25)"
    result = epimagic.twobytwo(text.replace("\t", gap))
    assert (counts(result), result.labels[0]) == (DRUGS, ARMS)


@pytest.mark.parametrize("size", ["Total Number", "Total no.", "total count"])
@pytest.mark.parametrize("events", ["Ill", "Number Ill"])
def test_a_total_number_is_the_size_of_each_group(events, size):
    result = epimagic.twobytwo(f",{events},{size}\nHad rash,12,40\nNo rash,5,60")
    assert result.counts == ((12, 28), (5, 55))
