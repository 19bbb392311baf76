import time

import pytest
from scipy import stats

import reliability
from assessment.studies.kinds import kind_of
from assessment.studies.kinds.reconstruction import stages
from tests.assessment.studies.builders import errors, example, studied, studied_example, verdict

KIND = "reconstruction"
FOOTINGS = example(KIND)["inputs"]["settlements"][0]
WALL = {"name": "Wall", "strength": 3, "strength_cov": 0.15, "stress": 0.5}
R = {"name": "R", "role": "resistance", "distribution": "normal", "mean": 30, "std": 4}
S = {"name": "S", "role": "load", "distribution": "normal", "mean": 10, "std": 3}


def known(name, probability, limit=1e-3, **more):
    return {"name": name, "probability": probability, "limit": limit} | more


def own(formula="R - S", variables=(R, S), **more):
    row = {"name": "Tie", "formula": formula, "limit": 1e-3} | more
    return {"formulas": [row], "variables": list(variables)}


def probabilities(stage):
    return [item["probability"] for item in stage["criteria"]]


def test_the_worked_example():
    study = studied_example(KIND)
    before, after = study.result["before"], study.result["after"]
    assert probabilities(before) == pytest.approx([7.86e-5, stats.norm.sf(0.4 / 0.187)], rel=1e-3)
    assert probabilities(after) == pytest.approx([1.277e-4, stats.norm.sf(2.1 / 0.493)], rel=1e-3)
    totals = [stage["total"]["probability"] for stage in (before, after)]
    assert totals == pytest.approx([1.63e-2, 1.38e-4], rel=1e-3)
    assert (study.outcome, after["outcome"]) == ("fails", "passes")
    assert kind_of(study).verdict()[0] == (
        "As things stand, the risk is over its limits. "
        "After the works it would be within the limits."
    )


def test_the_published_totals():
    walls = known("Walls", 0.01619, 5e-5, strengthened="yes", probability_after=1e-5)
    result = studied(KIND, {"probabilities": [known("Soil", 2e-4), walls]}).result
    totals = [result[stage]["total"] for stage in ("before", "after")]
    assert [(round(t["probability"], 5), round(t["limit"], 5), t["passes"]) for t in totals] == [
        (0.01639, 0.00105, False),
        (0.00021, 0.00105, True),
    ]


def test_with_no_works_there_is_one_stage():
    study = studied(KIND, {"masonry": [WALL]})
    assert (study.outcome, study.result["after"]) == ("passes", None)


def test_works_that_add_load_can_fail_it():
    study = studied(KIND, {"masonry": [WALL | {"strengthened": "yes", "stress_after": 2}]})
    assert (study.outcome, study.result["before"]["outcome"]) == ("fails", "passes")


def test_a_total_that_passes_does_not_hide_a_criterion():
    study = studied(KIND, {"probabilities": [known("Soil", 1e-5), known("Walls", 5.001e-5, 5e-5)]})
    assert study.outcome == "fails"
    assert "exceeded for “Walls”" in verdict(study)
    assert "each criterion must be too" in verdict(study)
    table = next(block.content for block in kind_of(study).blocks() if block.kind == "table")
    assert table.rows[1] == ["Walls", "5.001·10⁻⁵", "5.000·10⁻⁵", "Over the limit"]


def test_a_pass_that_rests_on_independence_needs_attention():
    rows = [known("A", 1e-4, group="Ties"), known("B", 2e-4, group="ties")]
    study = studied(KIND, {"probabilities": rows})
    assert study.result["before"]["total"] == pytest.approx(
        {"probability": 2e-8, "dependent_probability": 1e-4, "limit": 1e-6, "passes": True}
    )
    assert study.outcome == "caution"
    assert "only if the criteria in each group are independent" in verdict(study)


@pytest.mark.parametrize(
    "inputs",
    [
        {"masonry": [WALL | {"limit": 1e-4}]},
        {"settlements": [FOOTINGS | {"allowed_tilt": 0.003}]},
        {"probabilities": [known("Roof", 0.09, 0.1)]},
    ],
)
def test_a_lax_limit_gives_no_pass(inputs):
    study = studied(KIND, inputs)
    assert study.outcome == "caution"
    assert "laxer" in verdict(study)
    table = next(block.content for block in kind_of(study).blocks() if block.kind == "table")
    assert [row[-1] for row in table.rows] == ["In doubt", "In doubt"]


def test_a_group_may_share_a_usual_limit_out():
    rows = [known(name, 5e-4, 0.03, group="Ties") for name in "AB"]
    assert studied(KIND, {"probabilities": rows}).outcome == "passes"


def test_a_range_that_is_wholly_over_the_limit_fails(monkeypatch):
    bounded = reliability.Result(status=reliability.Status.BOUNDED, interval=(0.01, 0.2))
    monkeypatch.setattr(reliability, "solve", lambda *args, **more: bounded)
    study = studied(KIND, own())
    assert (study.outcome, study.result["before"]["total"]) == ("fails", None)


def test_a_formula_changes_with_its_variables():
    study = studied(KIND, own() | {"variables_after": [R | {"mean": 35}]})
    assert study.outcome == "passes"
    for stage, beta in (("before", 4), ("after", 5)):
        assert probabilities(study.result[stage]) == pytest.approx([stats.norm.sf(beta)])


@pytest.mark.parametrize("inputs", [own("sqrt(R - 29) + 99 - S"), own("1 + R**2", [R])])
def test_a_criterion_with_no_answer_leaves_the_total_with_none(inputs):
    study = studied(KIND, inputs | {"masonry": [WALL]})
    assert (study.outcome, study.result["before"]["total"]) == ("no_answer", None)
    assert "no probability for “Tie”" in verdict(study)


def test_a_failure_shows_even_if_the_total_has_no_answer():
    inputs = own("1 + R**2", [R]) | {"probabilities": [known("Soil", 0.5)]}
    assert studied(KIND, inputs).outcome == "fails"


@pytest.mark.parametrize(
    ("inputs", "doubt"),
    [
        (own("R - 10", [R]), "no_load"),
        (own(limit=3.17e-5), "near_limit"),
        (own(variables=[R | {"mean": 52}, S]), "implausible"),
        ({"masonry": [WALL | {"strength_cov": 0.015}]}, "implausible"),
    ],
)
def test_a_doubtful_probability_does_not_pass(inputs, doubt):
    study = studied(KIND, inputs)
    assert (study.outcome, study.result["before"]["criteria"][0]["doubts"]) == ("caution", [doubt])


def test_the_formulas_share_one_time_limit(monkeypatch):
    monkeypatch.setattr(stages, "SECONDS", 0.01)
    rows = [{"name": str(n), "formula": f"R - S + {n}", "limit": 1e-3} for n in range(10)]
    inputs = studied(KIND, own() | {"formulas": rows}).inputs
    start = time.process_time()
    before, _after = stages.stages_of(inputs)
    assert time.process_time() - start < 0.5
    assert before["outcome"] == "no_answer"


@pytest.mark.parametrize(
    ("inputs", "field", "words"),
    [
        ({}, ".settlements", "at least one criterion"),
        ({"masonry": [WALL], "probabilities": [known("Wall", 0.1)]}, "", "twice"),
        ({"masonry": [WALL | {"strengthened": "yes"}]}, ".masonry[0].strengthened", "after"),
        ({"masonry": [WALL | {"stress_after": 1}]}, ".masonry[0].stress_after", "not used"),
        ({"masonry": [WALL | {"strength_cov": 0}]}, ".masonry[0].strength_cov", "0.01 or more"),
        ({"settlements": [FOOTINGS | {"distance": 11400}]}, ".settlements[0].distance", "200"),
        (
            {"settlements": [FOOTINGS | {"first_modulus": 8e3}]},
            ".settlements[0].first_modulus",
            "1000",
        ),
        ({"probabilities": [known(str(n), 0.1, group="G") for n in range(11)]}, "", "at most 10"),
        (own("S - R"), ".formulas", "wrong way"),
        (own(strengthened="yes", formula_after="R - T"), ".formulas", "“R - ▸T”"),
        (own(variables=[]), ".formulas", "needs variables"),
        (own("R - 10"), ".variables", "No formula uses S"),
        (own() | {"variables_after": [R | {"name": "r"}]}, ".variables_after", "uses r"),
    ],
)
def test_refusals(inputs, field, words):
    found = errors(KIND, inputs)
    assert list(found) == [f"inputs{field}"]
    assert words in found[f"inputs{field}"][0]
