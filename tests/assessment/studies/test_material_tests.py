import pytest

from tests.assessment.studies.builders import (
    basis,
    errors,
    example,
    studied,
    studied_example,
    verdict,
)

KIND = "material_tests"
CORES = example(KIND)["inputs"]
UNTIED = {name: CORES[name] for name in ("tested", "results", "unit")}
SLAB = {"name": "Slab", "collapse_volume": 1, "permanent_load": 5, "variable_load": 3}


def value(study, fractile="characteristic"):
    return study.result["governing"][fractile]["value"]


def of_slab(resistance, **changes):
    on = basis([SLAB | {"resistance": resistance, "wear_percent": 0}])
    return studied(KIND, CORES | changes, element="Slab", on=on)


def test_the_worked_example():
    study = studied_example(KIND)
    assert (round(value(study), 2), round(value(study, "design"), 2)) == (24.38, 16.83)
    assert study.proposal == {"Basement columns": {"resistance": 2194, "cov_resistance": 0.15}}
    assert study.outcome == "passes"
    assert "from 2.68 to 3.49" in verdict(study)


def test_a_prior_reaches_the_library():
    # Six results with m = 37.5 and s = 4.7, as in SAMCO's example.
    results = [37.5 + sign * 4.7 * (5 / 6) ** 0.5 for sign in (-1, 1) * 3]
    prior = {"method": "prior", "prior_std": 4.4, "prior_freedom": 6}
    study = studied(KIND, UNTIED | prior | {"results": results, "distribution": "normal"})
    assert (round(value(study), 2), study.outcome, study.proposal) == (28.70, "informs", {})


def test_a_resistance_of_today_is_not_worn_twice():
    inputs = UNTIED | {"results": [1900, 2000, 2100, 2050], "unit": "kN", "relation": "resistance"}
    study = studied(KIND, inputs, element="Basement columns")
    worn = study.proposal["Basement columns"]["resistance"] * 0.85
    assert value(study) - 1 < worn <= value(study)


def test_scatter_raises_the_rows_variation():
    study = studied_example(KIND, results=[20, 30, 40, 35, 25], distribution="normal")
    assert study.proposal["Basement columns"]["cov_resistance"] == 0.2636
    assert study.outcome == "fails"


@pytest.mark.parametrize(
    ("changes", "doubt"),
    [
        ({"results": [30] * 5}, "no_scatter"),
        ({"results": [30], "known_cov": 0.1}, "few_results"),
        ({"results": [29, 29.5, 30], "known_cov": 0.02}, "low_cov"),
        ({"results": [40] * 20 + [15]}, "weak_specimen"),
        ({"assumed_value": 13.3}, "large_gain"),
        ({"method": "prior", "prior_mean": 32, "prior_count": 50}, "prior_outweighs"),
    ],
)
def test_a_doubtful_gain_is_no_plain_pass(changes, doubt):
    study = studied_example(KIND, **changes)
    assert study.effect["elements"][0]["beta_after"] > 3.3
    assert (study.outcome, study.result["doubts"]) == ("caution", [doubt])


@pytest.mark.parametrize(
    ("changes", "outcome", "said"),
    [
        ({"results": [30]}, "no_answer", "needs 3 results"),
        ({"results": [15, 35]}, "caution", "weakest specimen is under that"),
        ({"results": [19, 20]}, "caution", "Do not rely on the filed β"),
        ({"results": [10, 12]}, "fails", "Do not rely on the filed β"),
        (
            {"results": [12, 13, 14], "method": "prior", "prior_mean": 30, "prior_count": 3},
            "fails",
            "too far from the earlier one",
        ),
        ({"results": [5, 30, 80, 100]}, "fails", "scatter too much"),
    ],
)
def test_results_that_cannot_be_carried_still_show_a_weakness(changes, outcome, said):
    study = studied_example(KIND, **changes)
    assert (study.outcome, study.proposal) == (outcome, {})
    assert said in verdict(study)


def test_an_unfit_element_stays_so_until_the_survey_is_revised():
    study = of_slab(8.5, assumed_value=17)
    assert study.effect["elements"][0]["beta_after"] > 3.3
    assert study.outcome == "caution"
    assert "until the survey is revised" in verdict(study)


def test_an_element_with_only_a_beta_gets_no_proposal():
    on = basis([{"name": "Wall", "collapse_volume": 1, "beta": 3}])
    study = studied(KIND, UNTIED, element="Wall", on=on)
    assert (study.outcome, study.proposal) == ("informs", {})


def test_the_widest_results_are_doubted():
    assert studied(KIND, UNTIED | {"results": [1e-9, 1e12, 1e-9, 1e12]}).outcome == "caution"


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"results": []}, "results"),
        ({"results": [30, 0, 31]}, "results"),
        ({"results": [310, 280, 350], "if_far_off": "use"}, "unit"),
        ({"results": [3, 3.1, 2.9]}, "if_far_off"),
        ({"relation": "resistance", "assumed_value": None}, "unit"),
        ({"known_cov": 15}, "known_cov"),
        ({"method": "prior"}, "prior_mean"),
        ({"method": "prior", "prior_mean": 30}, "prior_count"),
        ({"prior_mean": 30}, "prior_mean"),
    ],
)
def test_a_slip_is_refused_at_its_field(changes, field):
    (path,) = errors(KIND, CORES | changes, element="Basement columns")
    assert path.startswith(f"inputs.{field}")
