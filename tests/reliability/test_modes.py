"""No failure mode may be lost behind another, whatever their units and shapes."""

import math

import numpy as np
import pytest
from scipy import stats

from reliability import Exponential, Normal, Problem, solve
from reliability._formula.modes import Modes
from tests.reliability.hard_problems import cdf, each, sf, standard, union

UNIT = Normal(0, 1)
# A margin of the array of all x, their number and distribution, and its Pf.
BEHIND_A_PLANE = {
    "corner": (lambda x: x.max(axis=0) + 0.1, 15, UNIT, cdf(-0.1) ** 15),
    "corner about the origin": (lambda x: x.max(axis=0) - 0.15, 20, UNIT, cdf(0.15) ** 20),
    "ball about the origin": (
        lambda x: (x * x).sum(axis=0) - 0.5,
        10,
        UNIT,
        stats.chi2.cdf(0.5, 10),
    ),
    "sphere": (lambda x: 112 - (x * x).sum(axis=0), 50, UNIT, stats.chi2.sf(112, 50)),
    "low sum": (lambda x: x.sum(axis=0) - 24, 50, Exponential(1, 1), stats.gamma.cdf(24, 50)),
}


@pytest.mark.parametrize("join", [np.minimum, lambda *margins: margins], ids=["min", "tuple"])
@pytest.mark.parametrize("name", BEHIND_A_PLANE)
def test_a_function_s_mode_is_found_behind_a_plane_of_a_smaller_unit(name, join):
    margin, count, variable, pf = BEHIND_A_PLANE[name]
    problem = Problem(
        lambda y, **x: join(0.002 * (5 - y), margin(np.array(list(x.values())))),
        {"y": UNIT} | {f"x{i}": variable for i in range(count)},
    )
    assert solve(problem).pf == pytest.approx(union(pf, sf(5)), rel=0.1)


@pytest.mark.parametrize("method", ["auto", "subset"])
def test_the_unit_of_one_mode_changes_nothing(method):
    group = f"max({each('#', 2, 9, ', ')}) + 0.7"
    results = [
        solve(standard(f"min({unit}*(5 - x1), {group})", 9), method, target_cov=0.03).pf
        for unit in (1e-6, 1, 1e6)
    ]
    assert results == pytest.approx([union(sf(5), sf(0.7) ** 8)] * 3, rel=0.1)


def test_a_function_that_joins_its_modes_is_warned_of():
    joined = solve(standard(lambda x1, x2: np.minimum(4 - x1, 6 - x2), 2))
    apart = solve(standard(lambda x1, x2: (4 - x1, 6 - x2), 2))
    assert "Return their margins as a tuple" in joined.warnings[0]
    assert apart.warnings == ()


def test_a_function_of_single_numbers_may_return_its_modes():
    result = solve(standard(lambda x1, x2: (math.log(9 - x1) - 1.6, 400 - 100 * x2), 2))
    assert result.pf == pytest.approx(union(sf(9 - math.exp(1.6)), sf(4)), rel=0.05)


@pytest.mark.parametrize(
    ("formula", "sign", "modes"),
    [
        ("min(x1, 5 - max(x2, x3))", 1, [1, 3, 2]),
        ("2*min(x1, x2, x3) - x3", 1, [-1, 1, 3]),
        ("10 - 1/min(x1, x2)**2", 1, [9, 9.75]),
        ("min(x1, max(x2, min(x1, x3)))", 1, [1, 2]),
        ("max(x1, x2) - x3", -1, [-2, -1]),
        ("max(x1, x2) - x3", 1, []),
        ("min(x1, x2) + min(x2, x3)", 1, []),
    ],
)
def test_the_modes_of_a_formula_are_those_in_series(formula, sign, modes):
    program = standard(formula, 3)._margin
    x = np.array([[float(name[1])] for name in program.names])
    whole, *found = Modes(program, x[:, 0], sign).values(x)[:, 0]
    assert (whole, found) == (program.value(x)[0], modes)
