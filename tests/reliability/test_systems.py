import itertools
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from reliability import InputError, Parallel, Series, solve, solve_system, sweep_system
from tests.reliability.hard_problems import integral, pdf, sf, standard

FRAME = Series(*[2.8] * 3, *[3.2] * 5, 5.5)
betas = st.floats(-4, 8)
systems = st.recursive(
    betas,
    lambda part: st.builds(
        lambda kind, parts: kind(*parts),
        st.sampled_from([Series, Parallel]),
        st.lists(part, min_size=1, max_size=4),
    ),
    max_leaves=10,
).map(Series)


def rounded(*values):
    return [round(value, 6) for value in values]


@pytest.mark.parametrize(
    ("rho", "ditlevsen", "exact"),
    [(0.5, [0.009033, 0.010323], 0.009536), (0.75, [0.005794, 0.008532], 0.007211)],
)
def test_the_frame_of_the_thesis(rho, ditlevsen, exact):
    result = solve_system(FRAME, rho=rho)
    assert rounded(*result.simple) == [0.002555, 0.011051]
    assert rounded(*result.ditlevsen, result.pf) == [*ditlevsen, exact]
    assert (result.status, result.beta) == ("converged", pytest.approx(stats.norm.isf(result.pf)))


def test_the_sweep_runs_from_the_upper_simple_bound_to_the_lower():
    sweep = sweep_system(FRAME)
    assert (sweep[0].rho, sweep[-1].rho) == (0, 1)
    assert (sweep[-1].pf, sweep[0].pf) == pytest.approx(sweep[0].simple)
    assert all(first.pf > second.pf for first, second in itertools.pairwise(sweep))


@pytest.mark.parametrize("rho", [0, 0.3, 0.9, 0.999999, 1])
def test_components_at_zero_give_the_orthant_probabilities(rho):
    turn = math.asin(rho) / math.pi
    assert solve_system(Parallel(0, 0), rho=rho).pf == pytest.approx(1 / 4 + turn / 2, rel=1e-10)
    assert solve_system(Series(0, 0, 0), rho=rho).pf == pytest.approx(
        7 / 8 - 0.75 * turn, rel=1e-10
    )


@pytest.mark.parametrize("rho", [0.1, 0.6, 0.97])
def test_a_tiny_probability_keeps_its_digits(rho):
    both = integral(lambda x: pdf(x) * sf((6 - rho * x) / math.sqrt(1 - rho**2)), 7, 20)
    assert solve_system(Parallel(7, 6), rho=rho).pf == pytest.approx(both, rel=1e-7, abs=0)
    assert solve_system(Series(-7, -6), rho=rho).beta == pytest.approx(stats.norm.ppf(both))


def test_a_nested_system_agrees_with_sampling_of_its_limit_state():
    system = Series(3.5, Parallel(2, Series(2.5, 2.8), 1.5), Parallel(2.6, 2.4))
    formula = "min(3.5 - x1, max(2 - x2, min(2.5 - x3, 2.8 - x4), 1.5 - x5), max(2.6-x6, 2.4-x7))"
    matrix = [[1 if row == column else 0.4 for column in range(7)] for row in range(7)]
    sampled = solve(standard(formula, 7, correlation=matrix), "monte-carlo")
    assert solve_system(system, rho=0.4).pf == pytest.approx(sampled.pf, rel=3 * sampled.cov)


@given(st.lists(st.floats(0, 5), min_size=3, max_size=6), st.floats(0, 0.95))
def test_ditlevsens_bounds_follow_from_pairs(values, rho):
    values = sorted(values)
    low = high = 0
    for index, beta in enumerate(values):
        pairs = [solve_system(Parallel(beta, other), rho=rho).pf for other in values[:index]]
        low, high = low + max(sf(beta) - sum(pairs), 0), high + sf(beta) - max(pairs, default=0)
    bounds = solve_system(Series(*reversed(values)), rho=rho).ditlevsen
    assert bounds == pytest.approx((low, min(high, 1)), rel=1e-8)


@given(systems, st.floats(0, 1))
def test_a_system_and_its_mirror_image_add_up_to_one(system, rho):
    def mirrored(part):
        if isinstance(part, float):
            return -part
        return (Parallel if isinstance(part, Series) else Series)(*map(mirrored, part.parts))

    own, mirror = solve_system(system, rho=rho), solve_system(mirrored(system), rho=rho)
    assert own.pf + mirror.pf == pytest.approx(1, abs=1e-10)
    assert own.beta == pytest.approx(-mirror.beta, abs=1e-7)


def test_a_failed_component_fails_a_series_and_drops_out_of_a_parallel_system():
    failed = solve_system(Series(3, -math.inf), rho=0.5)
    assert (failed.status, failed.pf, failed.beta) == ("always_fails", 1, None)
    assert solve_system(Parallel(3, -math.inf), rho=0.5).beta == pytest.approx(3)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (Series, "at least one part"),
        (lambda: Series([2, 3]), "a part must be a β or a system"),
        (lambda: Parallel(2, math.nan), "a part must be a β or a system"),
        (lambda: Series(*[3] * 1001), "1000 components"),
        (lambda: solve_system([2, 3], rho=0), "a Series or a Parallel"),
        (lambda: solve_system(FRAME, rho=-0.1), "rho must be at least 0 and at most 1"),
    ],
)
def test_bad_input_is_refused_with_the_cause(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_only_certain_components_make_a_system_certain():
    systems = [Series(math.inf, 39), Parallel(math.inf, 2), Series(-math.inf, 2)]
    statuses = [solve_system(system, rho=0.5).status for system in systems]
    assert statuses == ["converged", "cannot_fail", "always_fails"]


def test_a_correlation_next_to_1_gives_the_weakest_part():
    result = solve_system(Series(*[2 + i / 10 for i in range(40)]), rho=1 - 1e-8)
    assert (result.pf, *result.ditlevsen) == pytest.approx([sf(2)] * 3)


@pytest.mark.parametrize("call", [lambda: Series(10**400), lambda: sweep_system(FRAME, 0.5)])
def test_an_argument_of_the_wrong_kind_is_refused(call):
    with pytest.raises(InputError):
        call()
