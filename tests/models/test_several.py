"""Several exposures, and subgroups. statsmodels and the models fitted one by one are the peers."""

import pickle

import dask.dataframe as dd
import duckdb
import numpy as np
import polars as pl
import pytest
import statsmodels.formula.api as smf
from scipy.stats import chi2

import epimagic as e
from epimagic.analyses.common.registry import ANALYSES
from epimagic.analyses.common.result import presentation_of
from epimagic.notebook import arguments
from epimagic.rows import scope
from tests.models.cohort import COHORT, COX, LATE, refusal

ROWS = COHORT.assign(
    weight=(60 + COHORT.id * 37 % 41).where(COHORT.id % 9 > 0),
    sex=np.where(COHORT.id * 7 % 5 < 2, "Female", "Male"),
    pair=(COHORT.id - 1) // 4,
)
EXPOSURES = ["smoker", "dose", "weight"]
MODELS = {
    "logistic": {"outcome": "died"},
    "case-control": {"outcome": "died", "design": "case-control"},
    "firth": {"outcome": "died", "method": "firth"},
    "clustered": {"outcome": "died", "cluster": "family"},
    "conditional": {"outcome": "died", "matched": "pair"},
    "poisson": {"outcome": "died", "time": "exit - entry"},
    "linear": {"outcome": "sbp"},
    "cox": COX,
    "cox in strata": COX | {"strata": "site"},
    "late entry": LATE,
}
each_model = pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)


def table_of(result):
    rows = presentation_of(result).exhibit().table.rows
    return [[cell.text for cell in row] for row in rows]


def logit(formula, rows=ROWS):
    return smf.logit(formula, rows).fit(disp=0)


def test_the_main_table_against_statsmodels():
    result = e.regress(ROWS, outcome="died", exposure=EXPOSURES, adjust_for="age")
    weighed = ROWS.dropna()
    crude, adjusted = logit("died ~ weight"), logit("died ~ weight + age")
    p = chi2.sf(2 * (adjusted.llf - logit("died ~ age", weighed).llf), 1)
    label, counts, _, crude_p, text, adjusted_p = table_of(result)[-1]
    ratio, lower, upper = np.exp([adjusted.params.weight, *adjusted.conf_int().loc["weight"]])
    assert (label, text) == ("weight, per unit", f"{ratio:.3f} ({lower:.3f} to {upper:.3f})")
    assert (crude_p, adjusted_p) == (f"{crude.llr_pvalue:.3f}", f"{p:.3f}")
    assert counts == f"{weighed.died.sum()}/{len(weighed)} ({weighed.died.mean():.1%})"
    smokers = ROWS[ROWS.smoker == 1]
    assert [row[0] for row in table_of(result)[:3]] == ["smoker", "No", "Yes"]
    assert table_of(result)[1][2] == "Reference"
    assert table_of(result)[2][1].startswith(f"{smokers.died.sum()}/{len(smokers)} ")


def test_a_mutual_model_is_one_model_on_the_same_rows():
    result = e.regress(ROWS, outcome="died", exposure=EXPOSURES, adjust_for="age", mutual=True)
    peer = logit("died ~ smoker + C(dose, Treatment('low')) + weight + age")
    assert result.part("smoker").odds_ratio().value == pytest.approx(np.exp(peer.params.smoker))
    assert result.part("weight").odds_ratio().value == pytest.approx(np.exp(peer.params.weight))
    assert sum(map(sum, result.part("smoker").counts)) == peer.nobs
    assert "Table 2 fallacy" in str(result)


@each_model
def test_each_part_is_the_model_fitted_alone(model):
    result = e.regress(ROWS, exposure=[*EXPOSURES, "age"], adjust_for="age,sex", **model)
    for name in [*EXPOSURES, "age"]:
        others = "sex" if name == "age" else "age,sex"
        assert result.part(name) == e.regress(ROWS, exposure=name, adjust_for=others, **model)
    assert pickle.loads(pickle.dumps(result)).to_html() == result.to_html()
    assert "nan" not in str(result) + result.methods()


@each_model
@pytest.mark.parametrize("exposure", EXPOSURES)
def test_each_subgroup_variable_is_an_interaction(model, exposure):
    named = model | {"exposure": exposure, "adjust_for": "age,sex"}
    result = e.regress(ROWS, subgroups=["sex", "age >= 55"], **named)
    alone = e.regress(ROWS, interaction="sex", **named)
    assert result.part("sex").test("interaction").p == alone.test("interaction").p
    assert result.part(exposure) == e.regress(ROWS, **named)
    assert table_of(alone) == table_of(result)[-len(table_of(alone)) * 2 : -len(table_of(alone))]
    assert "nan" not in str(result) + result.methods()


def test_the_subgroups_table_and_forest_against_statsmodels():
    result = e.regress(ROWS, outcome="died", exposure="smoker", subgroups="site")
    _, heading, _, second, _ = table_of(result)
    site = ROWS[ROWS.site == 1]
    ratio, smokers = np.exp(logit("died ~ smoker", site).params.smoker), site[site.smoker == 1]
    assert second[1].startswith(f"{smokers.died.sum()}/{len(smokers)} ")
    assert second[3].startswith(f"{ratio:.2f} (")
    gain = logit("died ~ smoker * C(site)").llf - logit("died ~ smoker + C(site)").llf
    assert heading[-1] == f"{chi2.sf(2 * gain, 2):.3f}"
    trees = presentation_of(result).picture(None).panels[0].trees
    assert (trees[3].label, trees[3].value) == ("1", pytest.approx(ratio))
    assert trees[1].text == f"p = {heading[-1]} for interaction"
    assert "trust one only if it was foreseen" in str(result)


def test_an_option_reaches_only_the_model_of_its_variable():
    own = {
        "weight": {"cut": "weight=70,90"},
        "age": {"spline": "age"},
        "site": {"categorical": "site"},
        "dose": {"linear": "dose", "order": "high,medium,low"},
        "sex": {"reference": "Male"},
    }
    options = {key: value for one in own.values() for key, value in one.items()}
    result = e.regress(ROWS, outcome="died", exposure=list(own), **options)
    for name, one in own.items():
        assert result.part(name) == e.regress(ROWS, outcome="died", exposure=name, **one)


def test_a_scale_of_time_may_be_an_exposure_or_make_subgroups():
    timed = {"outcome": "died", "time": "exit - entry", "split": "followup=5"}
    result = e.regress(ROWS, exposure="smoker,followup", **timed)
    assert result.part("followup") == e.regress(ROWS, exposure="followup", **timed)
    periods = e.regress(ROWS, exposure="smoker", subgroups="followup", **timed, model="cox")
    alone = e.regress(ROWS, exposure="smoker", interaction="followup", **timed, model="cox")
    assert periods.part("followup").within("after 5") == alone.within("after 5")


@pytest.mark.parametrize(
    "source",
    [
        lambda rows: rows.to_csv(index=False),
        lambda rows: pl.from_pandas(rows).lazy(),
        duckdb.from_df,
        lambda rows: dd.from_pandas(rows, npartitions=3),
    ],
)
def test_every_source_gives_the_same_table(source):
    named = {"outcome": "died", "exposure": EXPOSURES, "adjust_for": "sex", "where": "age < 68"}
    assert table_of(e.regress(source(ROWS), **named)) == table_of(e.regress(ROWS, **named))


def test_a_column_is_typed_once_for_all_the_models(monkeypatch):
    typed, settle = [], scope.settle
    monkeypatch.setattr(
        scope, "settle", lambda name, *rest: typed.append(name) or settle(name, *rest)
    )
    e.regress(ROWS.drop(columns="id"), outcome="died", exposure=EXPOSURES, adjust_for="sex")
    assert typed.count("died") == 1


def test_an_alert_on_one_model_names_it():
    rows = ROWS.assign(rare=(ROWS.died == 1) & (ROWS.id < 9))
    result = e.regress(rows, outcome="died", exposure="smoker,rare")
    (alert,) = [note.text for note in result.notes if note.alert]
    assert alert.startswith("For rare: Everyone with “rare” had")
    assert "or by profile likelihood where that failed (rare)" in result.methods()


def test_the_methods_tell_of_each_model_s_rows():
    where = {"Over 68": "age <= 68"}
    said = e.regress(ROWS, outcome="died", exposure=EXPOSURES, where=where).methods()
    kept = ROWS[ROWS.age <= 68]
    assert f"{len(kept)} were eligible and {len(ROWS) - len(kept)} left out (over 68, " in said
    assert f"(from {len(kept.dropna())} to {len(kept)})" in said


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"exposure": "smoker,dose", "subgroups": "sex"}, "Subgroups are for one exposure"),
        ({"exposure": "smoker,dose", "interaction": "sex"}, "An interaction is for one exposure"),
        ({"exposure": "smoker,dose", "reference": "none"}, "“none” is a level of no exposure"),
        ({"exposure": "smoker,site", "categorical": "site", "reference": 1}, "whose reference"),
        ({"exposure": "smoker,site", "reference": 2}, "“2” is a level of no exposure"),
        ({"exposure": "smoker,dose", "order": "a,b"}, "fits no variable"),
        ({"exposure": "smoker,dose", "exposed": "low"}, "are for one exposure"),
        ({"exposure": "smoker,smoker"}, "named twice"),
        ({"exposure": "smoker,site", "where": "site = 1"}, "In the model for “site”"),
        ({"exposure": "smoker", "subgroups": "weight"}, 'such as "weight >= 80"'),
        ({"exposure": "smoker", "subgroups": "smoker"}, "is made from the exposure"),
        ({"exposure": "smoker", "subgroups": "died"}, "named twice"),
        ({"exposure": "smoker", "subgroups": "sex", "measure": "risk-ratio"}, "use stratified"),
    ],
)
def test_refusals(options, message):
    assert message in refusal(ROWS, outcome="died", **options)


def test_the_paper_tells_of_a_failed_assumption_a_trend_and_empty_sets():
    rows = ROWS.assign(early=~(ROWS.exit - ROWS.entry).between(3, 20))  # Their hazards cross.
    result = e.regress(rows, exposure="early,dose", **COX)
    footnote = " ".join(presentation_of(result).exhibit().footnotes)
    assert "were in doubt for early (p" in footnote
    assert f"For dose, p = {result.part('dose').test('trend').p:.3f} for trend" in footnote
    useful = ROWS.groupby("pair").died.nunique().eq(2).sum()
    matched = e.regress(ROWS, exposure="smoker", outcome="died", matched="pair")
    assert f"60 matched sets, of which {useful} had both" in matched.methods()


def test_an_interaction_with_one_ratio_has_no_p():
    rows = ROWS.assign(died=ROWS.died.where(ROWS.sex == "Male", 1))
    result = e.regress(rows, exposure="smoker", outcome="died", subgroups="sex")
    assert table_of(result)[1][-1] == "—"


def test_a_definition_that_makes_its_own_gaps_is_named_as_their_cause():
    lines = "early = if(died = 1, exit < 9, missing)\nlabel early: Early death"
    said = e.regress(e.dataset(ROWS, lines), exposure="smoker", outcome="early").methods()
    assert f"(no value in “Early death”, {sum(ROWS.died == 0)})" in said


def test_a_gap_that_a_definition_fills_is_no_reason_to_leave_a_row_out():
    data = e.dataset(ROWS.assign(death=ROWS.exit.where(ROWS.died == 1)), "t = fill(death, 99)")
    said = e.regress(data, exposure="weight", outcome="died", time="t").methods()
    assert "(no value in “weight”, 26)" in said


@pytest.mark.parametrize("typed", ['smoker,"age / 10",sex', '"age / 10",smoker,sex'])
def test_an_item_of_a_list_may_have_quotes_of_its_own(typed):
    line = f'd --exposure {typed} --title "A b"'
    given = arguments.parse(line, arguments.flags(ANALYSES["regress"]), has_body=False)
    assert (given.data, given.options["exposure"]) == (["d"], typed.replace('"', ""))


def test_a_set_has_no_one_ratio():
    result = e.regress(ROWS, outcome="died", exposure="smoker,dose")
    for ask in (result.odds_ratio, result.test, result.e_value, lambda: e.practice(result)):
        with pytest.raises(e.TableError, match=r"part\("):
            ask()
    with pytest.raises(e.TableError, match="own complete rows"):
        e.regress(ROWS, outcome="died", exposure=EXPOSURES).plot("flow")
    with pytest.raises(e.TableError, match="Choose from “smoker”, “dose”"):
        result.part("age")
