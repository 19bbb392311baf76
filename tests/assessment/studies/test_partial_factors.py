import pytest

from assessment.studies.kinds import kind_of
from tests.assessment.studies.builders import basis, errors, studied, studied_example, verdict
from tests.builders import SLAB

KIND = "partial_factors"
MEASURED = {"properties": "measured", "evidence": "Cores"}


def check(row, consequence_class="CC2", **inputs):
    on = basis([SLAB | row], consequence_class=consequence_class)
    return studied(KIND, {"gamma_resistance": 1.25} | inputs, element="Slabs", on=on)


def test_the_worked_example():
    study = studied_example(KIND)
    assert study.result["design_load"] == pytest.approx(1.35 * 5.2 + 1.5 * 3)
    assert study.result["design_resistance"] == pytest.approx(10.8 * 0.65 / 1.15)
    assert (study.outcome, kind_of(study).level_reached()) == ("fails", 2)
    assert "189 %" in verdict(study)


@pytest.mark.parametrize(
    ("consequence_class", "factor", "outcome"),
    [("CC1", 0.9, "passes"), ("CC2", 1, "passes"), ("CC3", 1.1, "fails")],
)
def test_the_class_scales_the_load(consequence_class, factor, outcome):
    study = check({}, consequence_class)
    assert study.result["utilisation"] == pytest.approx(factor * 20.214 * 1.25 / 26.58)
    assert study.outcome == outcome


def test_measured_properties_make_it_level_3():
    study = check({"wear_percent": 20}, **MEASURED, measured_resistance=30)
    assert study.result["design_resistance"] == 24
    assert (study.outcome, kind_of(study).level_reached()) == ("passes", 3)


def test_a_narrow_failure_is_not_rounded_to_100():
    assert "100.1 %" in verdict(check({"resistance": 20.214 * 1.25 / 1.001}))


def test_a_pass_does_not_hide_an_unfit_beta():
    study = check({"wear_percent": 45}, gamma_permanent=1, gamma_variable=1, gamma_resistance=1)
    assert study.outcome == "caution"
    assert "under the unfit level of 2.5" in verdict(study)


def test_an_element_that_is_worn_through_fails():
    study = check({"wear_percent": 100})
    assert (study.outcome, study.result["utilisation"]) == ("fails", None)


@pytest.mark.parametrize(
    ("inputs", "field", "words"),
    [
        (MEASURED, "measured_resistance", "at least one"),
        (MEASURED | {"measured_resistance": 128}, "measured_resistance", "Check the unit"),
        (MEASURED | {"measured_permanent_load": 0.52}, "measured_permanent_load", "Check the unit"),
        ({"measured_resistance": 9}, "measured_resistance", "not used with that answer"),
        ({"gamma_resistance": 0.15}, "gamma_resistance", "1 or more"),
    ],
)
def test_refusals(inputs, field, words):
    found = errors(KIND, {"gamma_resistance": 1.15} | inputs, element="Floor slabs")
    assert list(found) == [f"inputs.{field}"]
    assert words in found[f"inputs.{field}"][0]
