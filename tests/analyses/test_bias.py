"""Bias analysis: published methods worked in R, a simulation, and refusals that can be followed."""

import pickle
import re

import numpy as np
import pytest

import epimagic as e
from epimagic.analyses.common.result import presentation_of
from tests.samples import alerts, answer, figures, flat

TABLE = [[126, 71], [92, 224]]
RECALL = {"exposure_sensitivity": 0.94, "exposure_specificity": 0.97}


@pytest.mark.parametrize(
    ("options", "member", "expected"),
    [
        (RECALL, "odds_ratio", (5.0245078, 3.2825340, 7.6909117)),  # Greenland 1988
        (
            {"outcome_sensitivity": 0.94, "outcome_specificity": 0.97},
            "risk_ratio",
            (2.3343635, 1.8713084, 2.9120015),  # Rogan and Gladen 1978
        ),
        (
            {"selection": [0.94, 0.64, 0.85, 0.25]},
            "odds_ratio",
            (10.002382, 6.8483861, 14.608937),  # Kleinbaum 1982
        ),
        (
            {"confounder_prevalence": [0.6, 0.3], "confounder_ratio": 3},
            "risk_ratio",
            (1.5977208, 1.3061936, 1.9543133),  # Schlesselman 1978
        ),
    ],
)
def test_figures_from_r(options, member, expected):
    assert figures(getattr(e.bias(TABLE, **options), member)()) == pytest.approx(expected)


@pytest.mark.parametrize("member", ["odds_ratio", "risk_ratio", "risk_difference"])
def test_no_bias_changes_nothing(member):
    result = e.bias(TABLE, exposure_sensitivity=1, selection=[0.5] * 4)
    plain = getattr(e.twobytwo(TABLE), member)("wald")
    assert figures(getattr(result, member)()) == pytest.approx(figures(plain))


ERRORS = {
    "exposure_sensitivity": (0.95, 0.8),
    "exposure_specificity": (0.9, 0.97),
    "outcome_sensitivity": (0.85, 0.75),
    "outcome_specificity": (0.96, 0.99),
}
SELECTION = {"selection": (0.9, 0.1, 0.5, 0.2)}
CONFOUNDER = {"confounder_prevalence": (0.6, 0.2), "confounder_ratio": 2.5}


def simulated(dice, size, assumed):
    """The table that is recorded of people in whom the exposure doubles a risk of 10%."""

    def happens(chance):
        return dice.random(size) < chance

    def by(is_first, name, usual=1):
        return np.where(is_first, *assumed.get(name, (usual, usual)))

    def recorded(truth, kind, among):
        is_right = np.where(
            truth, by(among, f"{kind}_sensitivity"), by(among, f"{kind}_specificity")
        )
        return truth == happens(is_right)

    exposed = happens(0.4)
    hidden = happens(by(exposed, "confounder_prevalence", 0))
    ill = happens(0.1 * 2**exposed * assumed.get("confounder_ratio", 1) ** hidden)
    is_in = happens(np.array(assumed.get("selection", [1] * 4))[2 * ~exposed + ~ill])
    cells = 2 * ~recorded(exposed, "exposure", ill) + ~recorded(ill, "outcome", exposed)
    return np.bincount(cells[is_in]).reshape(2, 2).tolist()


@pytest.mark.parametrize(
    "assumed",
    [
        dict(list(ERRORS.items())[:2]),
        dict(list(ERRORS.items())[2:]),
        SELECTION,
        CONFOUNDER,
        ERRORS | SELECTION | CONFOUNDER,
    ],
    ids=["exposure", "outcome", "selection", "confounder", "all"],
)
def test_the_corrected_ratio_recovers_the_truth(assumed):
    dice = np.random.default_rng(0)
    tables = [simulated(dice, 8000, assumed) for _ in range(200)]
    ratios = [e.bias(table, **assumed).risk_ratio() for table in tables]
    assert np.median([x.value for x in ratios]) == pytest.approx(2, rel=0.03)
    assert 0.91 <= np.mean([x.lower < 2 < x.upper for x in ratios]) <= 0.99
    assert e.twobytwo(np.sum(tables, axis=0)).risk_ratio().value != pytest.approx(2, rel=0.1)


def test_under_selection_the_report_shows_the_delta_methods_limits_beside_the_scaled_ones():
    result = e.bias([[90, 10], [80, 14]], selection=[1, 0.05, 1, 0.05])
    observed = e.twobytwo([[90, 10], [80, 14]]).risk_ratio("wald")
    factor = (90 / 290) / (80 / 360) / observed.value
    scaled = result.risk_ratio("wald")
    assert figures(scaled) == pytest.approx(np.multiply(figures(observed), factor))
    # The variance of a log risk is (1 − risk)² times that of its log odds.
    error = np.sqrt((20 / 29) ** 2 * (1 / 90 + 1 / 10) + (28 / 36) ** 2 * (1 / 80 + 1 / 14))
    delta = result.risk_ratio("delta")
    assert delta.upper / delta.value == pytest.approx(np.exp(1.959964 * error))
    assert f"{delta.lower:.2f} to {delta.upper:.2f}" in answer(result)
    assert "which gives 1.26 to 1.55" in flat(result)
    assert result.risk_ratio() == delta


@pytest.mark.parametrize(
    ("options", "method"),
    [
        ({}, "delta"),
        ({"method": "all"}, "delta"),
        ({"measure": "odds-ratio"}, "delta"),
        ({"method": "wald"}, "wald"),
    ],
)
def test_under_selection_only_a_named_method_scales_the_limits(options, method):
    result = e.bias(TABLE, selection=[0.9, 0.6, 0.8, 0.8], **options)
    assert result.risk_ratio() == result.risk_ratio(method)


CHANCES = [0.9, 0.6, 0.8, 0.3]
IN_ORDER = "Group  Ill  Not ill\nExposed  126  71\nUnexposed  92  224"
TURNED = [
    ("Group  Ill  Not ill\nUnexposed  92  224\nExposed  126  71", {}),
    ("Group  Not ill  Ill\nExposed  71  126\nUnexposed  224  92", {}),
    ("Outcome  Exposed  Unexposed\nIll  126  92\nNot ill  71  224", {}),
    ("Outcome  Exposed  Unexposed\nIll  126  92\nNot ill  71  224", {"transpose": True}),
    ("Exposed,Ill,126\nUnexposed,Ill,92\nExposed,Not ill,71\nUnexposed,Not ill,224", {}),
]


@pytest.mark.parametrize(("text", "options"), TURNED)
def test_a_turned_table_shows_each_chance_of_selection_in_its_cell(text, options):
    result = e.bias(text, selection=CHANCES, **options)
    assert np.ravel(result.corrected) == pytest.approx([126 / 0.9, 71 / 0.6, 92 / 0.8, 224 / 0.3])
    for shown in (result, pickle.loads(pickle.dumps(result))):
        assert "The selection chances follow the table as it is shown" in alerts(shown)
        grid = presentation_of(shown).report(working=False).grids[2]
        assert [[cell.text for cell in row] for row in (grid.header, *grid.rows)] == [
            ["Chance of selection", "Ill", "Not ill"],
            ["Exposed", "90%", "60%"],
            ["Unexposed", "80%", "30%"],
        ]


def test_a_table_with_no_labels_may_be_turned_too():
    assert "was turned" in alerts(e.bias([[20, 30], [30, 40]], selection=CHANCES, transpose=True))


@pytest.mark.parametrize(
    ("data", "options"),
    [
        (IN_ORDER, {"selection": CHANCES}),
        (TABLE, {"selection": CHANCES}),
        (TURNED[0][0], {"selection": CHANCES, "as_typed": True}),
        (TURNED[0][0], {"selection": [0.5] * 4}),
        (TURNED[0][0], RECALL),
    ],
)
def test_no_alert_where_no_chance_can_have_strayed(data, options):
    assert alerts(e.bias(data, **options)) == ""


def test_a_rare_outcome_gets_a_fine_range_and_a_fine_sweep():
    with pytest.raises(e.TableError, match=r"from 0\.9997 to 1"):
        e.bias([[60, 99940], [30, 99970]], outcome_specificity=0.9995)
    result = e.bias([[600, 999400], [500, 999500]], outcome_specificity=(0.99999, 0.9999))
    assert "changes at 0.999" in presentation_of(result).picture("tipping").title


def test_a_confounders_odds_ratio_gives_no_impossible_risks():
    assumed = {"confounder_prevalence": [0.9, 0], "confounder_ratio": 10}
    of_odds = e.bias(TABLE, **assumed, measure="odds-ratio")
    (a, b), (c, d) = of_odds.corrected
    assert of_odds.odds_ratio().value == pytest.approx(a * d / (b * c))
    with pytest.raises(e.TableError, match="taken as an odds ratio"):
        of_odds.risk_difference()


def test_an_interval_that_bursts_is_no_tipping_point():
    result = e.bias(TABLE, design="case-control", **RECALL)
    assert "changes" not in presentation_of(result).picture("exposure-sensitivity").title


def test_a_bias_that_leaves_no_clear_association_reverses_nothing():
    assumed = {"confounder_prevalence": [0.8, 0.2], "confounder_ratio": 3}
    result = e.bias([[45, 257], [94, 945]], design="case-control", **assumed)
    assert "could explain the association" in answer(result)


def test_a_negative_cell_is_refused_with_the_range_that_the_table_allows():
    with pytest.raises(e.TableError, match="negative") as refusal:
        e.bias(TABLE, exposure_specificity=0.7)
    least = float(re.search(r"exposure_specificity from ([\d.]+) to 1", str(refusal.value))[1])
    assert least == pytest.approx(224 / 295, abs=0.001)  # The share of controls seen as unexposed.
    assert np.min(e.bias(TABLE, exposure_specificity=least).corrected) >= 0


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"exposure_sensitivity": 0.4, "exposure_specificity": 0.6}, "no better than chance"),
        ({"exposure_sensitivity": 90}, "Write 90% as 0.9"),
        ({"selection": [0.5, 0.5]}, "must hold 4 figures"),
        ({"confounder_ratio": 2}, "needs both"),
        ({"confounder_prevalence": [1, 0], "confounder_ratio": 9}, "it allows"),
    ],
)
def test_refusals(options, said):
    with pytest.raises(e.TableError, match=said):
        e.bias(TABLE, **options)


def test_the_report_sets_observed_beside_corrected_and_owns_to_its_assumptions():
    result = e.bias(TABLE, design="case-control", **RECALL)
    assert "is 5.02 (95% interval 3.28 to 7.69), where 4.32 was observed" in answer(result)
    assert "only as good as its assumptions" in answer(result)
    assert "Exposed 126 71 131.3 68.3" in flat(result)  # (126 − 0.03 × 218)/0.91, and likewise.
    with pytest.raises(e.TableError, match="risks"):
        result.risk_ratio()


def test_a_confounder_that_needs_a_risk_over_1_is_an_alert():
    assumed = {"confounder_prevalence": [0.2, 0.1], "confounder_ratio": 5}
    assert "a risk of 178%" in alerts(e.bias(TABLE, **assumed))  # 5 × 126/197 over 1 + 0.2 × 4.


def test_the_plot_marks_where_the_conclusion_changes():
    result = e.bias(TABLE, confounder_prevalence=[0.6, 0.1], confounder_ratio=2)
    (panel,), lower = presentation_of(result).picture("tipping").rows[0], 1.796016
    tipping = (lower * 0.9 - 0.4) / (0.6 - 0.1 * lower)  # Where the factor equals the lower limit.
    first = next(guide for guide in panel.guides if guide.axis == "x")
    assert first.at == pytest.approx(tipping, rel=1e-4)
