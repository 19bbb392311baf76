import pytest

from assessment.policy import DEFAULT_RULES
from assessment.studies.kinds import kind_of
from assessment.studies.kinds.target.form import TargetForm
from reliability.targets import TARGETS
from tests.assessment.studies.builders import basis, errors, studied, studied_example, verdict
from tests.builders import SLAB

KIND = "target"
STRONG = {"resistance": 60}
COLUMN = {"member": "major", "failure": "sudden"}


def check(target, row=STRONG, *, record=None, **inputs):
    on = basis([SLAB | row], **record or {})
    return studied(KIND, {"target": target} | inputs, element="Slabs", on=on)


def test_the_worked_example():
    study = studied_example(KIND)
    result = study.result
    factors = [result[f"gamma_{name}"] for name in ("permanent", "variable", "resistance")]
    assert factors == pytest.approx([1.231, 1.616, 1.083], abs=5e-4)
    assert result["design_load"] == pytest.approx(6.447, abs=5e-4)
    assert result["design_resistance"] == pytest.approx(6.014, abs=5e-4)
    assert result["reached_beta"] == pytest.approx(3.51, abs=5e-3)
    psi = [result["psi_0"][key] for key in ("repetitions", "general", "gumbel", "normal")]
    assert psi == pytest.approx([2, 0.66, 0.59, 0.69], abs=5e-3)
    assert (study.outcome, kind_of(study).row["beta"]) == ("fails", pytest.approx(3.53, abs=5e-3))
    assert "107 %" in verdict(study)
    assert "level 5" in verdict(study)


def test_a_suitable_target_passes_at_level_4():
    study = check("en1990.CC2.50y")
    assert (study.outcome, kind_of(study).level_reached()) == ("passes", 4)
    assert "meets the target of β 3.8 over 50 years" in verdict(study)


def test_every_target_has_a_name_of_its_own():
    field = TargetForm.base_fields["target"]
    assert len({field.label_of(key) for key in TARGETS} - TARGETS.keys()) == len(TARGETS)
    assert field.label_of("existing.CC2.repair").endswith("CC2, repair level: β 3.3 over 15 years")


@pytest.mark.parametrize(
    ("target", "inputs", "caution", "level"),
    [
        ("iso13822.reversible", {}, "not_for_safety", None),
        ("iso2394.high.high_cost", {}, "not_for_safety", None),
        ("str", COLUMN | {"limit_state": "irreversible"}, "not_for_safety", None),
        ("en1990.CC1.50y", {}, "lower_class", None),
        ("str", COLUMN | {"reliability_class": "CC1"}, "lower_class", None),
        ("economic.CC2.repair", {}, "not_for_people", 4),
        ("existing.CC2.unfit", {}, "minimum", 4),
        ("existing.CC2.new.wind", {}, "for_wind", 4),
        ("iso2394.medium.medium_cost", {"years": 1}, "under_repair_level", 4),
        ("str", COLUMN | {"base_beta": 1.5}, "under_repair_level", 4),
    ],
)
def test_meeting_an_unsuitable_target_is_not_safety(target, inputs, caution, level):
    study = check(target, **inputs)
    assert (study.outcome, study.result["cautions"][0]) == ("caution", caution)
    assert "does not show that this element is safe" in kind_of(study).verdict()[0]
    assert kind_of(study).level_reached() == level


@pytest.mark.parametrize(
    ("wear", "words"), [(45, "under the unfit level of 2.5"), (60, "dangerously weak")]
)
def test_a_pass_does_not_hide_the_filed_beta(wear, words):
    study = check("iso13822.reversible", {"wear_percent": wear}, years=1)
    assert (study.outcome, study.result["meets_target"]) == ("caution", True)
    assert words in kind_of(study).verdict()[2]


def test_a_floor_above_the_unfit_level_holds_too():
    study = check("en1990.CC2.50y", record={"rules": DEFAULT_RULES | {"element_floor": 11}})
    assert (study.outcome, study.result["cautions"]) == ("caution", [])


def test_fixed_alphas_that_flatter_are_caught():
    study = check("en1990.CC2.1y", {"permanent_load": 0, "resistance": 16, "cov_resistance": 0.05})
    assert study.result["meets_target"]
    assert study.result["reached_beta"] < 4.6
    assert (study.outcome, study.result["cautions"]) == ("caution", ["not_confirmed"])


def test_a_long_period_does_not_make_up_for_a_low_target_under_a_permanent_load():
    study = check("str", {"variable_load": 0, "resistance": 8.6}, base_beta=2, **COLUMN)
    assert study.result["annual_beta"] > 3.3 > kind_of(study).row["beta"] > 2.5
    assert (study.outcome, study.result["cautions"]) == ("caution", ["under_repair_level"])


@pytest.mark.parametrize("variable_load", [0, 7.5])
def test_the_repair_level_itself_is_a_suitable_target(variable_load):
    row = STRONG | {"variable_load": variable_load}
    assert check("existing.CC2.repair", row).outcome == "passes"


def test_a_failure_names_a_dangerous_element():
    study = check("existing.CC2.repair", {"wear_percent": 60})
    assert (study.outcome, "dangerously weak" in verdict(study)) == ("fails", True)


def test_a_longer_period_is_stricter():
    short, long = (check("iso13822.medium", years=years).result for years in (15, 100))
    assert long["design_variable_load"] > short["design_variable_load"]
    assert long["design_resistance"] == short["design_resistance"]


def test_the_multipliers_start_from_the_class_of_the_building():
    result = check("str", record={"consequence_class": "CC3"}, **COLUMN).result
    assert (result["beta"], result["years"]) == (pytest.approx(4.851), 50)
    assert result["multipliers"]["needs_quality_plan"]


def test_a_wide_resistance_gets_the_exact_fractile():
    assert check("en1990.CC2.50y", {"cov_resistance": 0.25}).result["resistance_rule"] == "exact"


def test_no_variable_load_has_no_psi():
    result = check("en1990.CC2.50y", {"variable_load": 0}).result
    assert (result["psi_0"], result["design_variable_load"]) == (None, 0)


def test_a_form_of_psi_with_no_answer_is_left_empty():
    result = check("iso13822.reversible", years=1, load_period=0.01, row={"cov_variable": 2}).result
    assert result["psi_0"]["general"] is None


def test_an_element_that_is_worn_through_fails():
    study = check("iso13822.reversible", {"wear_percent": 100})
    assert (study.outcome, study.result["utilisation"]) == ("fails", None)


@pytest.mark.parametrize(
    ("inputs", "field"),
    [
        ({}, "target"),
        ({"target": "en1990.CC2.50y", "years": 1}, "years"),
        ({"target": "iso13822.medium", "years": 0}, "years"),
        ({"target": "str", "member": "slab"}, "failure"),
    ],
)
def test_refusals(inputs, field):
    assert list(errors(KIND, inputs, element="Floor slabs")) == [f"inputs.{field}"]
