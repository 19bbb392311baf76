import dataclasses

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reliability
from assessment.calculation import CalculationError, calculate, inputs_from
from assessment.policy import DEFAULT_RULES
from assessment.rating import light_of
from assessment.reasons import in_words
from registry.models import Building
from reliability import _element_check
from tests.builders import SLAB, entry_for, valmiera_rows, with_betas


def result_of(rows, consequence_class="CC2", **options):
    table = entry_for(Building(), elements=rows).elements
    inputs = inputs_from(table.cleaned_data, consequence_class=consequence_class, **options)
    return calculate(inputs, DEFAULT_RULES)


@pytest.mark.parametrize(
    ("consequence_class", "unfit", "repair"),
    [("CC1", 1.8, 2.8), ("CC2", 2.5, 3.3), ("CC3", 3.3, 3.8)],
)
def test_each_limit_is_met_exactly_and_missed_by_a_hair(consequence_class, unfit, repair):
    def light(*rows):
        return light_of(result_of(list(rows), consequence_class).rating.reasons)

    def beside_sound(beta):
        return light(*with_betas(5), {"name": "Weightless", "weight": 0, "beta": beta})

    hair = 1e-9
    whole = [light(*with_betas(b, b, b)) for b in (repair, repair - hair, unfit, unfit - hair)]
    single = [beside_sound(beta) for beta in (unfit, unfit - hair, 1.5, 1.5 - hair)]
    assert whole == single == ["green", "amber", "amber", "red"]


def test_a_value_just_under_a_limit_is_not_rounded_up_to_it():
    assert "(β = 1.497)" in in_words(result_of(with_betas(1.497, 4, 4)).rating.reasons)[0]
    assert "Λ is 3.299," in in_words(result_of(with_betas(3.299)).rating.reasons)[0]


@settings(max_examples=15)
@given(st.permutations(valmiera_rows()))
def test_the_order_of_rows_does_not_matter(rows):
    result, original = result_of(rows), result_of(valmiera_rows())
    assert result.rating == original.rating
    assert all(element in original.elements for element in result.elements)


def test_the_count_is_not_a_weight():
    rows = [row | {"count": 1} for row in valmiera_rows()]
    assert result_of(rows) == result_of(valmiera_rows())


def test_a_total_volume_scales_the_weights_but_not_the_index():
    result = result_of(valmiera_rows(), total_volume=522)
    assert max(element["weight"] for element in result.elements) == pytest.approx(0.1)
    assert result.rating.index.value == pytest.approx(3.0432, abs=1e-4)


def test_given_and_calculated_indices_keep_their_rows():
    rows = [{"name": "Known", "collapse_volume": 1, "beta": 2}, SLAB | {"wear_percent": 40}]
    known, slab = result_of(rows).elements
    assert (known["beta"], known["form_beta"], known["check"]) == (2, None, "beta_given")
    assert known["pf"] == pytest.approx(0.02275, abs=1e-5)
    assert (slab["beta"], slab["check"]) == (pytest.approx(2.678, abs=1e-3), "agrees")


def test_an_element_that_one_variable_dominates_is_flagged():
    element = result_of(
        [SLAB | {"variable_load": 0, "resistance": 13, "cov_permanent": 0}]
    ).elements[0]
    assert element["form_beta"] < element["beta"] - 0.1
    assert element["check"] == "lower"


def test_full_wear_is_red_with_nothing_left():
    result = result_of([SLAB | {"wear_percent": 100}])
    assert (result.rating.index.value, light_of(result.rating.reasons)) == (0, "red")
    assert (result.elements[0]["check"], result.elements[0]["form_beta"]) == ("no_resistance", None)


def test_a_check_that_did_not_converge_says_so(monkeypatch):
    monkeypatch.setattr(_element_check, "MAX_STEPS", 1)
    element = result_of([SLAB]).elements[0]
    assert (element["check"], element["form_beta"]) == ("not_converged", None)


def test_a_beta_that_did_not_converge_gives_no_result(monkeypatch):
    real = reliability.back_calculate
    monkeypatch.setattr(
        reliability,
        "back_calculate",
        lambda elements: dataclasses.replace(real(elements), converged=np.array([False])),
    )
    with pytest.raises(CalculationError, match="did not converge: Slabs"):
        result_of([SLAB])
