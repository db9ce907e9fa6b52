"""Paths and sets. The peers are the criterion by brute force, and simulation."""

import pickle
import random
from itertools import combinations

import networkx as nx
import pytest
import statsmodels.api as sm

import epimagic as e
from epimagic.analyses.common.result import presentation_of
from tests.models.cohort import COHORT

ROLES = {"exposure": "X", "outcome": "Y"}
M_BIAS = "A -> X, M\nB -> M, Y\nX -> Y"
BIRTHS = "race -> smoke, low\nsmoke -> weight -> low\ndiet -> weight, low"


def births(**options):
    return e.dag(BIRTHS, exposure="smoke", outcome="low", unmeasured="diet", **options)


def answer(result):
    return " ".join(repr(result).split())


def at_random(seed):
    dice, names = random.Random(seed), list("ABCDEXY")
    dice.shuffle(names)
    arrows = [pair for pair in combinations(names, 2) if dice.random() < 0.4] or [("X", "Y")]
    hidden = [name for name in "ABCDE" if dice.random() < 0.2]
    text = "\n".join([*names, *(f"{a} -> {b}" for a, b in arrows)])
    graph = nx.DiGraph(arrows)
    graph.add_nodes_from(names)
    return e.dag(text, **ROLES, unmeasured=hidden), graph, sorted(set("ABCDE") - set(hidden))


def by_definition(graph, adjusted):
    """Shpitser's criterion, path by path."""
    for path in nx.all_simple_paths(graph.to_undirected(), "X", "Y"):
        if nx.is_path(graph, path):
            if any({x, *nx.descendants(graph, x)} & adjusted for x in path[1:]):
                return False
            continue
        is_open = True
        for before, name, after in zip(path, path[1:], path[2:], strict=False):
            if graph.has_edge(before, name) and graph.has_edge(after, name):
                is_open &= bool({name, *nx.descendants(graph, name)} & adjusted)
            else:
                is_open &= name not in adjusted
        if is_open:
            return False
    return True


@pytest.mark.parametrize("seed", range(60))
def test_sets_against_the_definition(seed):
    diagram, graph, measured = at_random(seed)
    every = [set(x) for size in range(6) for x in combinations(measured, size)]
    sufficient = [x for x in every if by_definition(graph, x)]
    assert [x for x in every if diagram.is_sufficient(x)] == sufficient
    minimal = [x for x in sufficient if not any(other < x for other in sufficient)]
    assert sorted(map(sorted, diagram.adjustment_sets())) == sorted(map(sorted, minimal))
    assert len(diagram.paths()) == len(list(nx.all_simple_paths(graph.to_undirected(), "X", "Y")))
    for names in every[:: 1 + len(every) // 4]:  # Each refusal has its reason.
        said = answer(e.dag(diagram.to_dagitty(), adjust_for=sorted(names)))
        if names and names not in sufficient:
            assert any(why in said for why in (" is open", "so adjusting for it"))


@pytest.mark.parametrize("seed", range(15))
def test_every_sufficient_set_recovers_the_true_effect(seed):
    diagram, _, measured = at_random(seed)
    rows = diagram.simulate(4000, seed).to_pandas()
    assert sorted(rows) == [*measured, "X", "Y"]
    for names in (x for size in range(6) for x in combinations(measured, size)):
        if diagram.is_sufficient(names):
            fit = sm.OLS(rows.Y, sm.add_constant(rows[["X", *names]])).fit()
            assert abs(fit.params.X - diagram.true_effect) < 4.5 * fit.bse.X


def test_m_bias_bends_the_estimate_by_a_fifth():
    """With unit weights, the bias is −cov(X, M) cov(M, B)/(var X var M − cov(X, M)²) = −1/5."""
    diagram = e.dag(M_BIAS, **ROLES, adjust_for="M")
    rows = diagram.simulate(50_000, 1)
    assert e.regress(rows, dag=diagram).mean_difference().value == pytest.approx(1, abs=0.02)
    bent = e.regress(rows, dag=diagram, adjust_for="M")
    assert bent.mean_difference().value == pytest.approx(0.8, abs=0.02)
    assert "X ← A → M ← B → Y is open, because the collider M is adjusted for" in answer(bent)
    assert [(x["open"], x["by"]) for x in diagram.paths()] == [(True, None), (True, "M")]
    assert [(x["open"], x["by"]) for x in diagram.paths([])] == [(True, None), (False, "M")]


def test_the_report_says_what_to_adjust_for_what_not_to_and_why():
    said = answer(births())
    assert "adjust for race. That closes the back door smoke ← race → low." in said
    assert "Do not adjust for weight: it is a mediator" in said
    assert "opens smoke → weight ← diet → low, on which it is a collider" in said
    assert "only as good as the arrows" in said
    assert "Path 3: smoke → weight ← diet → low" in str(births())
    assert "Do not add M, as that would open the collider M" in answer(e.dag(M_BIAS, **ROLES))


def test_where_no_set_will_do_the_unmeasured_cause_is_named():
    diagram = e.dag("U -> X, Y; V -> Y; C -> X, Y; X -> Y", **ROLES, unmeasured="U,V")
    assert diagram.adjustment_sets() == []
    assert "U is unmeasured, and no set that is free of other bias closes X ← U → Y" in answer(
        diagram
    )
    butterfly = e.dag("U -> X, L; V -> L, Y; L -> X -> Y", **ROLES, unmeasured="V,U")
    assert "X ← L ← V → Y is open, but adjusting for L opens X ← U → L ← V → Y" in answer(butterfly)
    assert "Y as a direct cause of X" in answer(e.dag("Y -> X", **ROLES))


def test_past_the_limits_it_says_how_many_are_listed():
    """Eleven back doors, each of which either of two variables closes, give 2¹¹ sets."""
    diagram = e.dag("\n".join(f"X <- a{n} -> b{n} -> Y" for n in range(11)), **ROLES)
    assert len(diagram.adjustment_sets()) == 1000
    assert all(map(diagram.is_sufficient, diagram.adjustment_sets()[::100]))
    assert "over 1,000 minimal sets" in answer(diagram)
    whole = "\n".join(f"{a} -> {b}" for a, b in combinations("ABCDEFGXY", 2))
    assert "only the shortest 200 are listed" in answer(e.dag(whole, **ROLES))


def test_open_arrows_are_marked_past_the_paths_that_are_listed():
    closed = "\n".join(f"X, Y, {a} -> {b}" for a, b in combinations("ABCDEFG", 2))
    long_door = "X <- " + " <- ".join(f"v{n}" for n in range(9)) + " -> Y\nv7 -> w -> v5"
    edges = presentation_of(e.dag(f"{closed}\n{long_door}", **ROLES)).picture(None).edges
    assert {x.cause for x in edges if x.is_biasing} == {"w", *(f"v{n}" for n in range(9))}


def test_dagitty_s_text_goes_both_ways():
    text = """dag {
    bb="0,0,1,1"
    "Blood \\"BP\\"" [adjusted,pos="-0.5,0.25"]
    X [exposure] Y [outcome]; U [latent]
    "Blood \\"BP\\"" -> { X Y } [pos="0.1,0.1"]
    Y <- U; X -> Y
    }"""
    diagram = e.dag(text)
    assert diagram.adjustment_sets() == [('Blood "BP"',)]
    assert 'pos="-0.5,0.25"' in diagram.to_dagitty()
    assert e.dag(diagram.to_dagitty()).to_dagitty() == diagram.to_dagitty()
    assert diagram.paths()[1]["by"] == 'Blood "BP"'
    assert e.dag(text, adjust_for=[]).paths()[1]["open"]
    assert pickle.loads(pickle.dumps(diagram)) == diagram


def test_names_may_have_spaces_and_stay_text():
    diagram = e.dag(
        '"age, <b>years</b>" → drug use, bad end # why\ndrug use -> bad end',
        exposure="Drug use",
        outcome="bad end",
    )
    assert diagram.adjustment_sets() == [("age, <b>years</b>",)]
    assert "<b>years" not in diagram.to_html()


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("X -> A\nA -> Y\nY -> X", ROLES, r"Line 3 closes a cycle, (\w → ){3}\w"),
        ("X -> X", ROLES, "Line 1 closes a cycle"),
        ("X -> Y", {"outcome": "Y"}, "Name one exposure"),
        ("smoke -> Y", {"exposure": "smok", "outcome": "Y"}, "Did you mean “smoke”"),
        ("age -> X\nAge -> Y", ROLES, "Line 2 has “Age”, and line 1 has “age”"),
        ("X -> Y\nA => Y", ROLES, "In line 2, “A => Y” has no arrow"),
        ("X -> Y\nA ⟶ Y", ROLES, "In line 2, “A ⟶ Y” has no arrow"),
        ("X -> Y\nA -> {X Y}", ROLES, "has no arrow"),
        ("bmi (kg, m2) -> X -> Y", ROLES, "bracket or quote that is not closed"),
        ("dag { covid-19 -> X -> Y }", ROLES, "“-19” cannot stand there"),
        ("X -> Y\nA ->", ROLES, "In line 2, .* a name is missing"),
        ("dag {\nX -> Y\nA -- Y }", ROLES, "In line 3, “--” cannot stand there"),
        ("X E @1,2\nY O @2,2\n\nX Y", ROLES, "old form"),
        ("dag { X -> Y", ROLES, "ends before its closing"),
        ("U -> X -> Y", ROLES | {"unmeasured": "U", "adjust_for": "U"}, "“U” is unmeasured"),
        ("\n".join(f"v{n} -> X" for n in range(101)), ROLES, "100"),
    ],
)
def test_refusals(text, options, message):
    with pytest.raises(e.TableError, match=message):
        e.dag(text, **options)


def test_a_slip_in_a_name_is_an_alert_and_a_numbered_name_is_not():
    (note,) = e.dag("income -> X, A\nincmoe -> Y\nX -> Y", **ROLES).notes
    assert (note.alert, note.text[:44]) == (True, "Line 2 has “incmoe”, which is nearly “income")
    assert not e.dag("vitamin A, vitamin D, dose 1, dose 2 -> X -> Y", **ROLES).notes


def test_a_model_names_what_the_data_lack_and_tells_how_its_set_was_chosen():
    diagram = e.dag("X <- A -> B -> Y; X -> Y", **ROLES)
    rows = diagram.simulate(200, 1).to_pandas()
    model = e.regress(rows.drop(columns="A"), dag=diagram)
    assert model.mean_difference() == e.regress(rows, **ROLES, adjust_for="B").mean_difference()
    assert "no column named “A”" in answer(model)
    assert "B made a minimal sufficient set" in pickle.loads(pickle.dumps(model)).methods()
    with pytest.raises(e.TableError, match=r"no set of these columns.*no column named"):
        e.regress(rows[["X", "Y"]], dag=diagram)
    assert not any(x.alert for x in e.regress(rows, dag=diagram, adjust_for="exp(A)").notes)


def test_an_alert_names_a_mediator_and_an_open_back_door():
    model = e.regress(births().simulate(200, 1), dag=births(), adjust_for="weight")
    (alert,) = [note.text for note in model.notes if note.alert]
    for words in ("“weight” is a mediator", "smoke ← race → low is open", "Adjust for race"):
        assert words in alert
    assert "was not sufficient" in model.methods()


def test_the_report_s_simulation_shows_bias_alone():
    """The crude slope is 1 + cov(X, C)/var X = 1.5, and its interval may pass 1."""
    said = answer(e.dag("# Ours\nC -> X, Y # why\nX -> Y", **ROLES))
    assert "Crude 1.50 1.48 to 1.52 Adjusted for C 1.00 0.97 to 1.03" in said


def test_a_hash_within_a_name_is_no_comment():
    assert e.dag("X <- dose #2 -> Y", **ROLES).adjustment_sets() == [("dose #2",)]
    assert e.dag("# Ours\nDAG { X <- C -> Y }", **ROLES).adjustment_sets() == [("C",)]


def test_a_model_s_terms_are_matched_to_whole_columns():
    diagram = e.dag("c -> X, Y; X -> m -> Y", **ROLES)
    rows = diagram.simulate(300, 1).to_pandas()
    rows = rows.assign(**{"C": rows.m**2, "c at 5 years": rows.m, "z": rows.c**2})

    def alerts(**options):
        return " ".join(x.text for x in e.regress(rows, dag=diagram, **options).notes if x.alert)

    assert e.regress(rows, dag=diagram).term("c") == e.regress(rows, **ROLES, adjust_for="c").term(
        "c"
    )
    assert "lacks “c at 5 years”" in alerts(adjust_for=["c at 5 years"])
    assert "X ← c → Y is open" in alerts(adjust_for="(c * z)")
    assert "Rows were selected by “m”" in alerts(where="m > 0")
    with pytest.raises(e.TableError, match="“z” is no variable of the diagram"):
        alerts(exposure="z")


def test_strata_count_as_adjustment():
    diagram = e.dag("site -> smoker, died; smoker -> died", exposure="smoker", outcome="died")
    model = e.regress(COHORT, dag=diagram, model="cox", time="exit - entry", strata="site")
    assert "adjusting for site is a minimal sufficient set" in answer(model)


def test_practice_and_homework(tmp_path):
    from epimagic.exercises.exercise import Exercise

    questions = {x.name: x for x in Exercise(births()).questions}
    assert list(questions) == ["path.1", "path.3", "collider", "set"]
    right = [x.lettered[x.right_letter].text for x in questions.values()]
    assert right == ["Open.", "Closed.", "weight", "Adjust for race."]
    whys = {x.text: x.why for x in questions["set"].options}
    assert "“weight” is a mediator" in whys["Adjust for race and weight."]
    assert "smoke ← race → low is open" in whys["Adjust for nothing."]
    work = e.homework(births(), ["s1", "s2", "s3"], seed=1)
    assert len({x.to_dagitty() for x in work.results.values()}) == 3
    for result in work.results.values():
        assert "smoke → weight ← diet → low" in Exercise(result, ["path.3"]).questions[0].prompt
    assert "weight ← diet → low is open" in births(adjust_for="race,weight").plot().get_label()
    for kind in ("sheets", "moodle", "qti", "nbgrader"):
        assert work.write(tmp_path / kind, kind)
