import math

import numpy as np
import pytest
from scipy import stats

from reliability import (
    Constant,
    Exponential,
    Gamma,
    Gumbel,
    InputError,
    Lognormal,
    Normal,
    Problem,
    Truncated,
    Uniform,
    Weibull,
    solve,
)
from tests.reliability.hard_problems import standard


def pair(rho):
    return [[1, rho], [rho, 1]]


@pytest.mark.parametrize("rho", [-1, -0.6, 0.3, 0.95, 1])
@pytest.mark.parametrize("method", ["form", "sorm", "mean-value", "rosenblueth", "secant", "auto"])
def test_two_normals_give_the_closed_form(rho, method):
    problem = Problem("R - S", {"R": Normal(10, 2), "S": Normal(6, 1)}, pair(rho))
    assert solve(problem, method).beta == pytest.approx(4 / math.sqrt(5 - 4 * rho))


@pytest.mark.parametrize("rho", [-0.6, 0.5])
@pytest.mark.parametrize("method", ["sorm", "integration", "auto"])
def test_two_lognormals_give_the_closed_form(rho, method):
    problem = Problem("R - S", {"R": Lognormal(10, 3), "S": Lognormal(2, 1.6)}, pair(rho))
    first, second, joint = math.log(1.09), math.log(1.64), math.log(1 + rho * 0.3 * 0.8)
    beta = (math.log(5) - (first - second) / 2) / math.sqrt(first + second - 2 * joint)
    assert solve(problem, method).beta == pytest.approx(beta, abs=1e-5)


@pytest.mark.parametrize("rho", [-0.5, 0.7])
@pytest.mark.parametrize(
    "variables",
    [
        (Gumbel(5, 2), Weibull(3, 1)),
        (Uniform(0, 1), Exponential(1, 1)),
        (Gamma(2, 1.5), Truncated(Normal(1, 1), lower=0)),
    ],
)
def test_the_samples_have_the_stated_correlation(variables, rho):
    seen = []

    def recording(x, y):
        seen.append(np.reshape([x, y], (2, -1)))
        return x - y

    problem = Problem(recording, dict(zip("xy", variables, strict=True)), pair(rho))
    solve(problem, "monte-carlo", max_evaluations=400_000, target_cov=1e-9)
    assert np.corrcoef(np.hstack(seen))[0, 1] == pytest.approx(rho, abs=0.005)


def test_a_corner_has_the_probability_that_scipy_gives():
    matrix = [[1, 0.6, -0.2], [0.6, 1, 0.3], [-0.2, 0.3, 1]]
    pf = stats.multivariate_normal(cov=matrix, seed=0, abseps=1e-8).cdf([-1.5] * 3)
    result = solve(standard("max(x1, x2, x3) + 1.5", 3, correlation=matrix))
    assert result.pf == pytest.approx(pf, rel=0.04)


def test_alpha_keeps_the_sign_of_each_variables_own_part():
    result = solve(Problem("R - S", {"R": Normal(10, 2), "S": Normal(6, 1)}, pair(0.9)), "form")
    assert dict(result.alpha) == pytest.approx({"R": 2 / 5**0.5, "S": -1 / 5**0.5})
    assert result.design_point["R"] == pytest.approx(result.design_point["S"])


def test_constants_and_unused_variables_may_be_in_the_matrix():
    variables = {"U": Gumbel(1, 1), "R": Normal(10, 2), "C": Constant(1), "S": Normal(5, 1)}
    matrix = [[1, 0.4, 0, 0.3], [0.4, 1, 0, 0.5], [0, 0, 1, 0], [0.3, 0.5, 0, 1]]
    assert solve(Problem("R - S - C", variables, matrix), "form").beta == pytest.approx(4 / 3**0.5)


def test_two_lognormals_of_variation_1_cannot_have_minus_0_9():
    with pytest.raises(InputError, match=r"x1 and x2 cannot .* -0\.9: .* allow -0\.5 to 1"):
        standard("x1 - x2", 2, Lognormal(1, 1), pair(-0.9))


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        (pair(0.5), "3 rows of 3 numbers"),
        ([[1, 0, 0], [0, 1], [0, 0, 1]], "3 rows of 3 numbers"),
        ([["1", "0", "0"]] * 3, "3 rows of 3 numbers"),
        ([[1, 50, 0], [50, 1, 0], [0, 0, 1]], "x1 and x2 must be from -1 to 1, but is 50"),
        ([[1, 0, math.nan], [0, 1, 0], [math.nan, 0, 1]], "x1 and x3 must be from -1 to 1"),
        ([[1, 0, 0], [0, 0, 0], [0, 0, 1]], "x2 with itself must be 1"),
        ([[1, 0.5, 0], [0, 1, 0], [0, 0, 1]], "given both as 0.5 and as 0"),
        ([[1, 0.9, 0.9], [0.9, 1, -0.9], [0.9, -0.9, 1]], "contradict each other"),
    ],
)
def test_an_impossible_matrix_is_refused_with_the_cause(matrix, message):
    with pytest.raises(InputError, match=message):
        standard("5 - x1 - x2 - x3", 3, correlation=matrix)
