import pytest

from assessment.studies.kinds.proof_load import ProofLoad
from tests.assessment.studies.builders import (
    basis,
    errors,
    example,
    studied,
    studied_example,
    verdict,
)

KIND = "proof_load"
TANKS = example(KIND)["inputs"]
SERVICE = {
    "survived": "service",
    "years": 50,
    "past_load_percent": 100,
    "harmed": "no",
    "evidence": "Records of use",
}
SLAB = {
    "name": "Slab",
    "collapse_volume": 1,
    "permanent_load": 5,
    "variable_load": 3,
    "resistance": 11,
    "wear_percent": 0,
}


def of_slab(inputs, **row):
    return studied(KIND, inputs, element="Slab", on=basis([SLAB | row]))


def test_the_worked_example():
    study = studied_example(KIND)
    figures = [round(study.result[key], 2) for key in ("beta_before", "beta_after", "chance")]
    assert figures == [1.73, 3.34, 0.31]
    assert study.proposal == {"Floor slabs": {"resistance": 14.21, "cov_resistance": 0.15}}
    assert (study.outcome, study.effect["after"]["light"]) == ("caution", "amber")
    assert "from 1.44 to 2.52" in verdict(study)
    assert "until the survey is revised" in verdict(study)


def test_a_sound_test_passes():
    study = of_slab(TANKS | {"load": 8})
    assert study.outcome == "passes"
    assert study.effect["elements"][0]["beta_after"] <= study.result["beta_after"]


def test_a_test_of_some_elements_proves_nothing_of_the_rest():
    study = studied_example(KIND, coverage="some")
    assert (study.outcome, study.proposal) == ("fails", {})
    assert "β stays at 1.44" in verdict(study)


def test_the_carried_beta_is_never_over_the_exact_one():
    study = of_slab(TANKS | {"load": 6}, permanent_load=0, resistance=5)
    carried, exact = study.effect["elements"][0]["beta_after"], study.result["beta_after"]
    assert study.proposal["Slab"]["resistance"] < study.result["characteristic_after"]
    assert exact - 0.01 < carried <= exact


@pytest.mark.parametrize("changes", [{"load": 0.1}, {"load": 5, "coverage": "some"}])
def test_an_exact_beta_under_the_filed_one_decides(changes):
    study = of_slab(TANKS | changes, permanent_load=0, resistance=4.1)
    assert (study.outcome, study.proposal) == ("caution", {})
    assert "exact_lower" in study.result["doubts"]
    assert "The exact β is only" in verdict(study)
    assert "meets" not in verdict(study)


def test_a_surprising_survival_is_no_plain_pass():
    study = of_slab(TANKS | {"load": 14})
    assert (study.outcome, study.result["doubts"]) == ("caution", ["surprising"])


@pytest.mark.parametrize("load", [10, 1e15])
def test_a_load_that_it_could_not_have_carried_proves_nothing(load):
    study = studied_example(KIND, load=load)
    assert (study.outcome, study.proposal, study.result["beta_after"]) == ("no_answer", {}, None)


def test_an_earlier_survey_shortens_the_time_that_the_wear_was_borne():
    study = studied(KIND, SERVICE, element="Floor slabs")
    no_history = studied(KIND, SERVICE, element="Floor slabs", on=basis(history=[]))
    assert study.result["wear_years"] < no_history.result["wear_years"] == 50
    assert study.result["beta_after"] < no_history.result["beta_after"]


def test_service_proves_nothing_of_recent_damage():
    study = studied(KIND, SERVICE | {"wear_years": 0}, element="Floor slabs")
    assert study.outcome == "fails"
    assert study.result["beta_after"] == pytest.approx(study.result["beta_before"], abs=0.05)


@pytest.mark.parametrize(
    ("row", "outcome"),
    [
        ({"resistance": 1e9}, "passes"),
        ({"wear_percent": 99.99}, "no_answer"),
        ({"variable_load": 0}, "passes"),
        ({"resistance": 14, "cov_permanent": 0, "cov_variable": 0}, "passes"),
    ],
)
def test_service_at_the_ends_of_a_row(row, outcome):
    assert of_slab(SERVICE, **row).outcome == outcome


def test_a_fully_worn_element_cannot_be_studied():
    on = basis([SLAB | {"wear_percent": 100}])
    assert "fully worn" in ProofLoad.obstacle(on, on["elements"][0])


@pytest.mark.parametrize(
    ("inputs", "field"),
    [
        (TANKS | {"harmed": "yes"}, "harmed"),
        (TANKS | {"load": 0}, "load"),
        (TANKS | {"years": 10}, "years"),
        (SERVICE | {"years": 51}, "years"),
        (SERVICE | {"past_load_percent": 120}, "past_load_percent"),
    ],
)
def test_a_slip_is_refused_at_its_field(inputs, field):
    assert list(errors(KIND, inputs, element="Floor slabs")) == [f"inputs.{field}"]
