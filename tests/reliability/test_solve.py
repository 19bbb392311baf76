"""What holds for every method."""

import dataclasses
import json
import math
import pickle
import time

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reliability import (
    METHODS,
    Constant,
    Gumbel,
    InputError,
    Lognormal,
    Normal,
    Problem,
    Uniform,
    Weibull,
    solve,
)
from tests.reliability.hard_problems import sf, standard

each_method = pytest.mark.parametrize("method", METHODS)
COUNTING = ["monte-carlo", "latin-hypercube"]
SECOND_MOMENT = ["mean-value", "rosenblueth", "secant"]
BEAM = {"R": Lognormal(10, 1.5), "S": Gumbel(5, 1)}
CANNOT_FAIL = [
    ("1 + R**2 + S**2", {"R": Normal(0, 1), "S": Normal(0, 1)}),
    ("1 + R*R + S*S", {"R": Normal(4, 1), "S": Normal(2, 1)}),
    ("R - S", {"R": Uniform.between(2, 3), "S": Uniform.between(0, 1)}),
]


def figures(result):
    return result.status, result.pf, result.beta, result.cov


@each_method
def test_a_failing_origin_gives_a_negative_beta(method):
    result = solve(Problem("R - S", {"R": Normal(2, 1), "S": Normal(4, 1)}), method)
    exact = result.cov is None or result.method == "form"
    assert result.beta == pytest.approx(-1.414, abs=0.0005 if exact else 0.03)
    assert result.pf == pytest.approx(sf(result.beta))


@pytest.mark.parametrize("method", ["auto", "form", "sorm", "integration", "importance-sampling"])
def test_a_far_gumbel_tail_keeps_its_digits(method):
    result = solve(Problem("60 - S", {"S": Gumbel(4, 1.4)}), method)
    assert result.beta == pytest.approx(9.865, abs=0.005 if "sampling" in method else 0.0005)


@pytest.mark.parametrize("method", ["auto", "form", "sorm"])
def test_a_hopeless_member_has_a_pf_of_one(method):
    result = solve(standard("x1 - 5000", 1), method)
    assert (result.pf, result.beta) == (1, pytest.approx(-5000))


@each_method
@pytest.mark.parametrize(("formula", "variables"), CANNOT_FAIL)
def test_a_formula_that_cannot_fail_says_so_and_has_no_beta(formula, variables, method):
    result = solve(Problem(formula, variables), method, max_evaluations=10_000)
    assert (result.status, result.beta) == (
        "bounded" if method in COUNTING else "cannot_fail",
        None,
    )
    assert result.warnings[-1].startswith("The limit state cannot fail")


@pytest.mark.parametrize("method", [method for method in METHODS if method not in SECOND_MOMENT])
def test_a_function_that_cannot_fail_gets_no_number(method):
    problems = [
        Problem(lambda R, S: 1 + R**2 + S**2, CANNOT_FAIL[1][1]),
        Problem(lambda R, S: R - S, CANNOT_FAIL[2][1]),
    ]
    for problem in problems:
        result = solve(problem, method, max_evaluations=700_000)
        assert figures(result) in [(s, None, None, None) for s in ("bounded", "not_converged")]
        assert result.warnings


@pytest.mark.parametrize(
    ("formula", "status", "pf"),
    [("C - 1", "cannot_fail", 0), ("C - 2", "always_fails", 1), ("-C - W", "always_fails", 1)],
)
def test_a_certain_outcome_is_named(formula, status, pf):
    result = solve(Problem(formula, {"C": Constant(2), "W": Weibull(1, 1)}))
    assert figures(result) == (status, pf, None, None)


@each_method
def test_unused_variables_and_constants_change_nothing(method):
    crowded = {"U": Weibull(1, 1), "R": BEAM["R"], "k": Normal(1, 0), "S": BEAM["S"]}
    plain, result = (
        solve(problem, method, target_cov=0.1)
        for problem in (Problem("R - S", BEAM), Problem("R - k*S", crowded))
    )
    assert figures(result) == pytest.approx(figures(plain))
    assert result.warnings[0] == "The limit state does not use U."


@each_method
@pytest.mark.parametrize("as_function", [False, True])
@pytest.mark.parametrize("unit", [1e-30, 1e3, 1e30])
def test_units_change_nothing(unit, as_function, method):
    limit_state = (lambda R, S: R**2 - S**2) if as_function else "R**2 - S**2"
    scaled = {name: type(v)(v.mean * unit, v.std * unit) for name, v in BEAM.items()}
    plain, result = (solve(Problem(limit_state, v), method, target_cov=0.1) for v in (BEAM, scaled))
    assert plain.status == result.status == "converged"
    assert (result.pf, result.beta) == pytest.approx((plain.pf, plain.beta), rel=1e-5)


@pytest.mark.parametrize("method", ["auto", "monte-carlo", "subset", "integration"])
def test_where_g_has_no_value_in_a_part_that_matters_there_is_no_number(method):
    result = solve(Problem("sqrt(R) - 0.5", {"R": Normal(3, 1)}), method)
    assert figures(result) == ("undefined", None, None, None)
    assert "Truncate the variables" in result.warnings[-1]


def test_a_small_part_with_no_value_counts_as_failure_and_is_mentioned():
    result = solve(Problem("sqrt(R) - 2", {"R": Normal(10, 2)}), "integration")
    assert result.pf == pytest.approx(sf(3))
    assert "0.0212 % of Pf" in result.warnings[0]


def test_form_says_that_it_ignores_a_part_with_no_value():
    result = solve(Problem("sqrt(R) - 0.5", {"R": Normal(3, 1)}), "form")
    assert "g has no value" in result.warnings[0]


@settings(max_examples=150)
@given(st.sampled_from(METHODS), st.integers(1, 300) | st.integers(300, 30_000), st.booleans())
def test_no_budget_is_overrun_and_none_gives_a_wrong_number(method, budget, as_function):
    calls = []

    def counted(x1, x2):
        calls.append(np.size(x1))
        return 2 - 0.6 * x1 - 0.8 * x2

    problem = standard(counted if as_function else "2 - 0.6*x1 - 0.8*x2", 2)
    result = solve(problem, method, max_evaluations=budget)
    assert sum(calls) == result.evaluations * as_function
    assert result.evaluations <= budget
    if result.pf is None:
        assert result.warnings
    else:
        assert abs(math.log(result.pf / sf(2))) < 4 * (result.cov or 1e-5)


@pytest.mark.parametrize("method", ["auto", "monte-carlo", "form", "subset"])
def test_a_time_limit_stops_a_slow_function(method):
    def slow(x1):
        time.sleep(0.002)
        return 3 - float(x1)

    result = solve(standard(slow, 1), method, time_limit=0.05)
    assert result.evaluations < 50
    assert (result.pf, result.warnings[-1]) == (None, "The time limit cut the work short.")


@each_method
def test_a_result_is_frozen_and_can_be_stored(method):
    problem = pickle.loads(pickle.dumps(Problem("R - S", BEAM)))
    result = solve(problem, method, target_cov=0.2)
    assert pickle.loads(pickle.dumps(result)) == result
    assert json.loads(json.dumps(result.as_dict(), allow_nan=False)) == result.as_dict()
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.beta = 9
    with pytest.raises(TypeError):
        result.alpha["R"] = 1


@pytest.mark.parametrize(
    "function",
    [
        lambda x1, x2: 3 - max(x1, x2),
        lambda x1, x2: 3 - np.max([x1, x2]),
        lambda **x: 3 - np.maximum(x["x1"], x["x2"]),
        lambda x2, x1, limit=3: limit - (x1 if x1 > x2 else x2),
    ],
)
def test_a_function_may_be_written_for_arrays_or_for_single_numbers(function):
    result = solve(standard(function, 2), "importance-sampling", target_cov=0.05)
    assert result.pf == pytest.approx(2 * sf(3), rel=0.15)


def test_a_mistake_in_a_function_is_not_swallowed():
    with pytest.raises(KeyError):
        solve(standard(lambda x1: {}[x1], 1))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: solve(standard(lambda x1: x1 > 3, 1)), "returned a bool"),
        (lambda: solve(standard(lambda x1: None, 1)), "returned a NoneType"),
        (lambda: standard(lambda x: x[0], 1), "takes 'x', which is not a variable"),
        (lambda: standard("x1", 501), "501 variables, and the limit is 500"),
        (lambda: Problem("R", {"R": (10, 2)}), "must be a distribution"),
        (lambda: Problem("pi", {"pi": Normal(3, 1)}), "has a meaning in formulas"),
        (lambda: Problem("R", {"R 1": Normal(3, 1)}), "cannot name a variable"),
        (lambda: solve({"limit_state": "R"}), "Problem.from_dict"),
        (lambda: solve(standard("x1", 1), "FROM"), "method must be one of auto, form"),
        (lambda: solve(standard("x1", 1), seed=-1), "seed must be at least 0"),
        (lambda: solve(standard("x1", 1), target_cov=5), "target_cov must be over 0"),
        (lambda: solve(standard("x1", 1), max_evaluations=0.5), "max_evaluations must be"),
    ],
)
def test_bad_input_is_refused_with_the_cause(call, message):
    with pytest.raises(InputError, match=message):
        call()


@pytest.mark.parametrize(
    ("limit_state", "pf"),
    [
        (lambda x1: 7 - x1 - (6 if np.all(x1 > 4.5) else 0), sf(4.5)),
        (lambda x1: -1.0 if np.any(x1 > 4.5) else 7 - x1, sf(4.5)),
        (lambda x1: 5 - x1 - 3 * np.max([0 * x1, x1 - 4.6]), sf(4.7)),
    ],
)
def test_a_function_that_mixes_up_only_rare_points_of_an_array_is_noticed(limit_state, pf):
    assert solve(standard(limit_state, 1)).pf == pytest.approx(pf, rel=0.1)


def test_an_error_in_a_function_is_quoted():
    result = solve(standard(lambda x1: x1 + float("4,5"), 1))
    assert result.status == "undefined"
    assert "could not convert string to float: '4,5'" in result.warnings[-1]


@pytest.mark.parametrize("method", ["auto", "monte-carlo", "subset", "importance-sampling"])
def test_points_with_no_value_are_noticed_where_failure_is_the_likelier(method):
    result = solve(standard("sqrt(0.5 + x1) - 2 - x2", 2), method)
    assert (result.status, result.pf) == ("undefined", None)
