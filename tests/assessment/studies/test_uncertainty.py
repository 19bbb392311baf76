import pytest
from scipy.special import ndtr

from assessment.studies.kinds import all_kinds, kind_of
from tests.assessment.studies.builders import basis, errors, studied, studied_example, verdict
from tests.builders import SLAB

KIND = "uncertainty"


def given(beta, name="Trusses", **changes):
    return {"name": name, "weight": 1, "beta": beta} | changes


def sure(rows, inputs=None, **changes):
    return studied(KIND, inputs or {}, on=basis(rows, **changes))


def test_the_worked_example():
    study = studied_example(KIND)
    assert study.outcome == "fails"
    assert "Λ is 2.81, with a band from 2.62 to 2.98." in verdict(study)
    assert list(study.result["lambda_gri"].values()) == pytest.approx([21.5, 26.1, 31.1], abs=0.05)
    assert list(study.result["chances"].values()) == pytest.approx([0, 0.43, 0.57], abs=0.005)
    ranked = {item["name"]: round(item["narrowing"], 2) for item in study.result["elements"]}
    assert next(iter(ranked.items())) == ("Upper columns", 0.07)
    assert ranked["Basement columns"] == 0
    assert "“Floor slabs” is the most likely to change the light" in verdict(study)


@pytest.mark.parametrize(
    ("beta", "outcome", "words"),
    [
        (4.5, "passes", "amber or red is under 0.1"),
        (3.6, "caution", "green light is not sure"),
        (2.8, "caution", "is amber, and the chance that it should be red"),
        (2.49, "fails", "Treat it as red"),
    ],
)
def test_only_a_sure_green_passes(beta, outcome, words):
    study = sure([given(beta)])
    assert study.result["chances"]["green"] == pytest.approx(ndtr((beta - 3.3) / 0.3), abs=0.01)
    assert study.outcome == outcome
    assert words in verdict(study)


def test_a_light_element_puts_a_sure_index_in_doubt():
    study = sure([given(5), given(2.7, "Stairs", weight=0.01)])
    assert study.result["lambda"]["low"] > 3.7
    assert study.outcome == "caution"
    assert "“Stairs” is the most likely to change the light" in verdict(study)


def test_a_sure_green_does_not_hide_a_dangerous_finding():
    study = sure([given(5)], building_light="red")
    assert study.outcome == "caution"
    assert "Red: dangerous" in kind_of(study).verdict()[0]


def test_rows_left_out_take_their_defaults_and_a_lowered_one_buys_no_pass():
    rows = [given(3.4), given(5, "Ties", knowledge_level="extended")]
    study = sure(rows, {"given": [{"name": "trusses", "uncertainty": 0}]})
    assert study.inputs["given"] == [
        {"name": "Trusses", "uncertainty": 0},
        {"name": "Ties", "uncertainty": 0.2},
    ]
    assert (study.result["chances"]["green"], study.outcome) == (1, "caution")
    assert "surer than their knowledge level" in verdict(study)


def test_an_earlier_studys_rows_are_fitted_to_the_survey():
    earlier = {"wear": [{"name": "Gone", "uncertainty": 1}, {"name": "Slabs", "uncertainty": 7}]}
    on = basis([SLAB, SLAB | {"name": "New", "knowledge_level": "full"}])
    form = all_kinds()[KIND].form(basis=on, element=None, initial=earlier)
    assert [tuple(row.values()) for row in form.initial["wear"]] == [("Slabs", 7), ("New", 2)]
    assert "given" not in form.fields


@pytest.mark.parametrize(
    ("names", "uncertainty", "path", "words"),
    [
        (["Stairs"], 3, "inputs.wear", "“Stairs” is not one"),
        (["Floor slabs", "floor slabs"], 3, "inputs.wear", "twice"),
        (["Floor slabs"], -1, "inputs.wear[0].uncertainty", "0 or more"),
    ],
)
def test_refusals(names, uncertainty, path, words):
    found = errors(KIND, {"wear": [{"name": name, "uncertainty": uncertainty} for name in names]})
    assert list(found) == [path]
    assert words in found[path][0]
