import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq
from scipy.stats import norm

from reliability import Elements, InputError, back_calculate
from reliability._back_calculation import partial_factors
from tests.reliability.strategies import elements, in_another_unit

SLAB = {"permanent_load": 6.64, "variable_load": 7.5, "resistance": 26.58, "wear_percent": 40}


def beta_of(element):
    return back_calculate(Elements(**element)).beta[0]


@pytest.mark.parametrize(
    ("beta", "cov_resistance", "printed"),
    [
        (2.7, 0.15, ("1.189", "0.9287", "1.0803")),
        (3.6, 0.15, ("1.252", "1.2258", "1.2035")),
        (5.5, 0.15, ("1.385", "2.0683", "1.5117")),
        (4.3, 0.08, ("1.301", "1.501", "1.154")),
        (2.5, 0.08, ("1.175", "0.871", "1.029")),
    ],
)
def test_partial_factors_match_the_thesis_to_the_last_digit(beta, cov_resistance, printed):
    factors = partial_factors(np.array(beta), 0.1, 0.6, cov_resistance)
    rounded = [f"{factor:.{len(text) - 2}f}" for factor, text in zip(factors, printed, strict=True)]
    assert tuple(rounded) == printed


@given(elements)
def test_it_agrees_with_a_scalar_solution_of_the_formulas(element):
    def q(log_p):
        return 1 - element["cov_variable"] * (0.45 + 0.78 * math.log(-log_p))

    def overuse(beta):
        gamma_g = max(0, 1 + 0.7 * beta * element["cov_permanent"])
        gamma_q = max(0, q(norm.logcdf(0.7 * beta)) / q(math.log(0.98)))
        gamma_r = math.exp((0.8 * beta - 1.645) * element["cov_resistance"])
        load = gamma_g * element["permanent_load"] + gamma_q * element["variable_load"]
        return load * gamma_r / (element["resistance"] * (1 - element["wear_percent"] / 100)) - 1

    expected = -5 if overuse(-5) >= 0 else 12 if overuse(12) <= 0 else brentq(overuse, -5, 12)
    assert beta_of(element) == pytest.approx(expected, abs=1e-8)


def test_a_certain_permanent_load_has_a_closed_form():
    element = SLAB | {"variable_load": 0, "cov_permanent": 0, "wear_percent": 50}
    result = back_calculate(Elements(**element))
    expected = (math.log(13.29 / 6.64) / 0.15 + 1.645) / 0.8
    assert result.beta[0] == pytest.approx(expected, abs=1e-9)
    assert result.pf[0] == pytest.approx(norm.sf(expected))


@given(
    elements, st.sampled_from(["permanent_load", "variable_load", "wear_percent"]), st.floats(0, 50)
)
def test_more_wear_or_load_never_raises_beta(element, name, extra):
    worse = element | {name: min(element[name] + extra, 100)}
    assert beta_of(worse) <= beta_of(element) + 1e-9


@given(elements, st.floats(1e-6, 1e9))
def test_the_unit_does_not_matter(element, factor):
    assert beta_of(in_another_unit(element, factor)) == pytest.approx(beta_of(element), abs=1e-8)


def test_the_ends_of_the_range_are_reported_as_bounds():
    result = back_calculate(Elements(**SLAB | {"resistance": [0.1, 9, 1e5]}))
    assert result.beta[[0, 2]].tolist() == [-5, 12]
    assert -5 < result.beta[1] < 0
    assert result.below_range.tolist() == [True, False, False]
    assert result.above_range.tolist() == [False, False, True]


@pytest.mark.parametrize("permanent_load", [0, 6.64])
def test_full_wear_is_a_failed_element(permanent_load):
    result = back_calculate(
        Elements(**SLAB | {"wear_percent": 100, "permanent_load": permanent_load})
    )
    assert (result.beta[0], result.pf[0], result.below_range[0]) == (-5, 1, True)


@pytest.mark.parametrize("name", [*SLAB, "cov_resistance", "cov_permanent", "cov_variable"])
@pytest.mark.parametrize("value", [math.nan, math.inf, -math.inf, -1, "six", None])
def test_a_value_that_is_not_a_quantity_is_refused_by_name(name, value):
    with pytest.raises(InputError, match=name):
        Elements(**SLAB | {name: value})


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"wear_percent": [0, 100.01]}, "wear_percent .* at most 100, but is 100.01 at index 1"),
        ({"resistance": 0}, "resistance must be over 0"),
        ({"cov_resistance": 15}, "cov_resistance"),
        ({"permanent_load": 0, "variable_load": 0}, "both 0"),
        ({"resistance": [1, 2], "wear_percent": [1, 2, 3]}, "differ in length"),
    ],
)
def test_impossible_elements_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        Elements(**SLAB | changes)
