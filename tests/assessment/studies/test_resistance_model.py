import pytest

from tests.assessment.studies.builders import errors, example, studied, studied_example, verdict

KIND = "resistance_model"
BEAMS = example(KIND)["inputs"]


def pairs(*measured, calculated=360):
    return [{"calculated": calculated, "measured": value} for value in measured]


def further(results, cov):
    """Of the upper columns, which are not unfit, and have 702 kN today."""
    inputs = {"tested": "Columns", "unit": "kN", "relation": "resistance"}
    inputs |= {"method": "further_tests", "further_results": results, "earlier_cov": cov}
    return studied(KIND, inputs, element="Upper columns")


def test_the_worked_example():
    study = studied_example(KIND)
    model = study.result["governing"]
    assert (round(model["correction"], 3), round(model["cov_error"], 4)) == (1.107, 0.0435)
    assert [round(model[key]["value"], 1) for key in ("characteristic", "design")] == [337.8, 279.8]
    assert study.proposal == {"Floor beams": {"resistance": 417, "cov_resistance": 0.15}}
    assert (study.outcome, study.result["doubts"]) == ("caution", [])
    assert "from 2.38 to 3.52" in verdict(study)
    assert "until the survey is revised" in verdict(study)


@pytest.mark.parametrize(("results", "factor"), [([1200], 0.69), ([1000, 1050], 0.80)])
def test_further_tests_confirm_a_formula(results, factor):
    study = further(results, 0.11)
    assert round(study.result["governing"]["characteristic"]["factor"], 2) == factor
    assert study.outcome == "passes"


def test_a_claim_of_almost_no_scatter_is_no_plain_pass():
    study = further([900, 900], 0.01)
    assert (study.outcome, study.result["doubts"]) == ("caution", ["low_cov"])


@pytest.mark.parametrize(
    ("results", "outcome"),
    [([800, 1200], "no_answer"), ([600, 1200], "caution"), ([300, 500], "fails")],
)
def test_further_tests_that_disagree_give_no_value(results, outcome):
    study = further(results, 0.11)
    assert (study.outcome, study.proposal) == (outcome, {})


def test_the_pairs_scatter_counts_in_further_tests():
    study = studied_example(KIND, method="further_tests", further_results=[400], earlier_cov=0.05)
    assert round(study.result["governing"]["cov"], 4) == 0.0911


@pytest.mark.parametrize(
    ("changes", "doubt"),
    [
        ({"further_results": [290, 400], "earlier_cov": 0.1}, "other_method_lower"),
        ({"further_results": [350], "earlier_cov": 0.1}, "other_method_lower"),
        ({"calculated_resistance": 280}, "extrapolated"),
        ({"pairs": pairs(400, 401, 402), "cov_variables": 0.01}, "low_cov"),
        ({"pairs": pairs(*[400] * 30, 220)}, "weak_specimen"),
        ({"pairs": pairs(90, 92, 88, calculated=100) + pairs(420)}, "uneven_fit"),
    ],
)
def test_what_speaks_against_the_pairs_is_said(changes, doubt):
    assert doubt in studied_example(KIND, **changes).result["doubts"]


@pytest.mark.parametrize(
    ("measured", "outcome", "said"),
    [
        ((400, 420), "no_answer", "needs 3 pairs"),
        ((400, 400, 400), "no_answer", "as no real tests do"),
        ((130, 150), "fails", "Do not rely on the filed β"),
    ],
)
def test_pairs_that_cannot_calibrate_are_not_carried(measured, outcome, said):
    study = studied_example(KIND, pairs=pairs(*measured))
    assert (study.outcome, study.proposal) == (outcome, {})
    assert said in verdict(study)


@pytest.mark.parametrize(
    ("changes", "fields"),
    [
        ({"pairs": pairs(400)}, ["pairs"]),
        ({"cov_variables": None}, ["cov_variables"]),
        ({"unit": "kN"}, ["unit"]),
        ({"method": "further_tests"}, ["earlier_cov", "further_results"]),
    ],
)
def test_a_slip_is_refused_at_its_field(changes, fields):
    found = errors(KIND, BEAMS | changes, element="Floor beams")
    assert set(found) == {f"inputs.{field}" for field in fields}
