import pytest

from assessment.studies.kinds import all_kinds, kind_of
from assessment.studies.kinds.hazard_margin.words import situations_of
from tests.assessment.studies.builders import basis, errors, studied, studied_example, verdict

KIND = "hazard_margin"
WIND = {"hazard": "wind", "code_intensity": 0.4, "intensity_unit": "kPa", "wanted_life": 20}
ROW = {
    "name": "Moment",
    "situation": "ultimate.normal.design",
    "member": "static",
    "capacity": 240,
    "other_demand": 100,
    "hazard_demand": 100,
    "design_factor": 2,
}


def sound(**changes):
    return basis([], building_light="green", **changes)


def every_situation(consequence_class="CC2", **changes):
    return [ROW | {"situation": key} | changes for key in situations_of(consequence_class)]


def margin(rows, on=None, **inputs):
    return studied(
        KIND, WIND | {"parameters": rows, "service_years": 30} | inputs, on=on or sound()
    )


def test_the_worked_example():
    study = studied_example(KIND)
    result = study.result
    found = [item[key] for item in result["parameters"] for key in ("factor", "residual_life")]
    assert found == pytest.approx([1.546, 41.74, 1.4, 33.33], rel=2e-4)
    assert (result["hclpf"], result["failure_probability"]) == (pytest.approx(0.14), 0.05)
    assert result["return_period"] == pytest.approx(380, abs=0.5)
    assert result["seismic_scale"] == pytest.approx(0.93, abs=5e-3)
    assert result["cautions"] == ["short_life", "unchecked_situations", "building_light"]
    assert study.outcome == "caution"
    assert "33.3. Years wanted: 40" in verdict(study)


def test_every_situation_with_just_the_wanted_life_passes():
    study = margin(every_situation())
    assert (study.outcome, study.result["residual_life"]) == ("passes", 20)


@pytest.mark.parametrize(
    ("rows", "inputs", "caution"),
    [
        (every_situation()[1:], {}, "unchecked_situations"),
        ([ROW | {"hazard_demand": 0}, *every_situation()[1:]], {}, "unchecked_situations"),
        (every_situation(), {"wanted_life": 21}, "short_life"),
        ([*every_situation(), ROW | {"design_factor": None}], {}, "life_not_given"),
        (every_situation(design_factor=1.4001), {"wanted_life": 60}, "beyond_code_period"),
        (every_situation(), {"exceedance_percent": 2}, "beyond_code_period"),
        (every_situation(design_factor=1.2), {}, "above_design"),
        (every_situation(), {"on": basis()}, "building_light"),
    ],
)
def test_what_keeps_enough_margin_from_a_plain_pass(rows, inputs, caution):
    study = margin(rows, **inputs)
    assert (study.outcome, study.result["cautions"]) == ("caution", [caution])


def test_the_least_life_need_not_be_that_of_the_least_margin():
    result = margin([ROW, ROW | {"capacity": 260, "design_factor": 4}]).result
    assert (result["weakest"], result["shortest_lived"], result["residual_life"]) == (0, 1, 7.5)


@pytest.mark.parametrize(
    ("row", "inputs", "words"),
    [
        ({"capacity": 100}, {}, "even without the hazard"),
        ({"capacity": 90, "hazard_demand": 0}, {}, "even without the hazard"),
        ({"capacity": 180}, {}, "too small"),
        ({"capacity": 180, "design_factor": None}, {}, "too small"),
        ({"capacity": 1.1, "other_demand": 0.8, "hazard_demand": 0.3}, {}, "too small"),
        ({}, {"limit_factor": 1.5}, "too small"),
    ],
)
def test_one_member_past_its_limit_fails_with_no_life(row, inputs, words):
    study = margin([*every_situation(capacity=280), ROW | row], **inputs)
    assert (study.outcome, study.result["residual_life"]) == ("fails", 0)
    assert words in kind_of(study).verdict()[0]


def test_no_hazard_demand_is_no_answer():
    study = margin([ROW | {"hazard_demand": 0}])
    assert study.outcome == "no_answer"
    assert [study.result[key] for key in ("factor", "hclpf", "residual_life")] == [None] * 3


@pytest.mark.parametrize("design_factor", [1.4, 1.35])
def test_no_loss_sets_no_limit(design_factor):
    study = margin(every_situation(design_factor=design_factor))
    assert (study.outcome, study.result["residual_life"]) == ("passes", None)
    assert "sets no limit" in verdict(study)


def test_the_period_of_the_code_needs_no_caution():
    assert margin(every_situation(design_factor=1.4), wanted_life=50).outcome == "passes"


def test_a_life_known_for_some_parameters_is_only_a_bound():
    study = margin([ROW, ROW | {"design_factor": None}])
    assert next(kind_of(study).blocks()).content[2][1] == "≤ 20"


@pytest.mark.parametrize(("capacity", "shown"), [(200.1, "1.001"), (199.9, "0.999")])
def test_a_margin_is_not_rounded_to_its_limit(capacity, shown):
    assert f"FS is {shown}," in verdict(margin([ROW | {"capacity": capacity}]))


def test_a_margin_that_needs_the_divided_form_is_no_plain_pass():
    rows = every_situation(member="steel_beam_bending", design_factor=2.2)
    assert margin(rows).outcome == "fails"
    study = margin(rows, hazard="earthquake", ductility_form="divided")
    assert (study.outcome, study.result["cautions"]) == ("caution", ["divided_form"])
    assert study.result["factor"] == pytest.approx(2.1)
    assert "safer form" in verdict(study)


def test_class_3_has_a_maximum_hazard():
    on, rows = sound(consequence_class="CC3"), every_situation("CC3")
    study = margin(rows, on, maximum_intensity=1)
    hclpfs = [item["hclpf"] for item in study.result["parameters"]]
    assert hclpfs == pytest.approx([1.4, 1.4, 0.56, 0.56, 0.56])
    assert (study.outcome, study.result["failure_probability"]) == ("passes", 0.01)
    for wrong in ({}, {"maximum_intensity": 0.3}):
        found = errors(KIND, WIND | {"parameters": rows} | wrong, on=on)
        assert list(found) == ["inputs.maximum_intensity"]


@pytest.mark.parametrize(
    "changes", [{"wanted_life": 51}, {"exceedance_percent": 5}, {"seismic_degree": None}]
)
def test_an_earthquake_outside_the_table_is_not_scaled(changes):
    assert studied_example(KIND, **changes).result["seismic_scale"] is None


def test_the_scaled_earthquake_excuses_nothing():
    rows = [ROW | {"capacity": 180}]
    study = margin(rows, hazard="earthquake", seismic_degree="7", wanted_life=10)
    assert study.result["hclpf"] > study.result["scaled_intensity"] == 0.2
    assert study.outcome == "fails"


@pytest.mark.parametrize(
    ("inputs", "path"),
    [
        ({"parameters": []}, "parameters"),
        (
            {"parameters": [ROW | {"situation": "ultimate.normal.maximum"}]},
            "parameters[0].situation",
        ),
        ({"parameters": [ROW | {"other_demand": -1}]}, "parameters[0].other_demand"),
        ({"service_years": None}, "service_years"),
        ({"service_years": 500}, "service_years"),
        ({"limit_factor": 0.9}, "limit_factor"),
        ({"hazard": "snow", "ductility_form": "divided"}, "ductility_form"),
    ],
)
def test_refusals(inputs, path):
    assert list(errors(KIND, WIND | {"parameters": [ROW]} | inputs)) == [f"inputs.{path}"]


def test_it_needs_the_class():
    kind = all_kinds()[KIND]
    assert "consequence class" in kind.obstacle(sound(consequence_class=""), None)
    assert not kind.obstacle(sound(), None)
