import tracemalloc

import numpy as np
import pytest
from scipy import stats

from reliability import Normal, Problem, solve
from tests.reliability.hard_problems import sf, standard
from tests.reliability.public_problems import PUBLIC_PROBLEMS

COUNTING = ["monte-carlo", "latin-hypercube"]
SAMPLERS = [*COUNTING, "importance-sampling", "subset", "auto"]
CURVED = PUBLIC_PROBLEMS["RP22"]


@pytest.mark.parametrize("method", SAMPLERS)
def test_the_interval_holds_the_truth_as_often_as_it_claims(method):
    options = {"target_cov": 0.1, "max_evaluations": 60_000}
    results = [solve(CURVED.problem, method, seed=seed, **options) for seed in range(100)]
    assert sum(r.interval[0] < CURVED.pf < r.interval[1] for r in results) >= 88
    errors = [r.pf / CURVED.pf - 1 for r in results]
    assert 0.6 < np.std(errors) / np.mean([r.cov for r in results]) < 1.3
    assert abs(np.mean(errors)) < 3.5 * np.std(errors) / 10


@pytest.mark.parametrize("method", ["importance-sampling", "subset"])
@pytest.mark.parametrize("name", ["RP25", "RP28", "RP54", "RP89", "RP107"])
def test_a_rare_failure_is_reached(name, method):
    known = PUBLIC_PROBLEMS[name]
    result = solve(known.problem, method, target_cov=0.05)
    assert (result.status, result.pf) == ("converged", pytest.approx(known.pf, rel=0.15))


@pytest.mark.parametrize("method", SAMPLERS)
def test_a_seed_repeats_its_result(method):
    first, again, other = (solve(CURVED.problem, method, seed=s, target_cov=0.1) for s in (7, 7, 8))
    assert (first, first.seed) == (again, 7)
    assert first.pf != other.pf


@pytest.mark.parametrize("method", SAMPLERS)
def test_it_stops_at_the_target(method):
    rough, fine = (
        solve(standard("2 - x1 + x2**2/9", 2), method, target_cov=c) for c in (0.1, 0.008)
    )
    assert rough.cov <= 0.1
    assert 0.002 < fine.cov <= 0.008
    assert rough.evaluations < fine.evaluations


@pytest.mark.parametrize("method", SAMPLERS)
def test_a_budget_that_ends_first_is_reported(method):
    result = solve(CURVED.problem, method, target_cov=1e-4, max_evaluations=50_000)
    assert (result.status, result.pf) == ("imprecise", pytest.approx(CURVED.pf, rel=4 * result.cov))
    assert result.evaluations <= 50_000
    assert "short of the target of 0.01 %" in result.warnings[-1]


@pytest.mark.parametrize("method", COUNTING)
def test_no_failures_give_an_upper_bound_and_not_zero(method):
    result = solve(standard("7 - x1", 1), method, max_evaluations=10_000)
    assert (result.status, result.pf, result.beta, result.cov) == ("bounded", None, None, None)
    assert result.interval == pytest.approx((0, 1 - 0.05 ** (1 / 10_000)))
    assert result.warnings == ("No failure was seen. With 95 % confidence, Pf is under 0.0003.",)


def test_no_survivals_give_a_lower_bound():
    result = solve(standard("x1 - 7", 1), "monte-carlo", max_evaluations=10_000)
    assert (result.pf, result.interval) == (None, pytest.approx((0.05 ** (1 / 10_000), 1)))


def test_a_handful_of_failures_gives_only_a_range():
    result = solve(standard("3.5 - x1", 1), "monte-carlo", max_evaluations=20_000)
    assert (result.status, result.pf) == ("bounded", None)
    assert 0 < result.interval[0] < sf(3.5) < result.interval[1]


def test_a_hypercube_has_one_sample_in_each_stratum():
    blocks = []

    def recording(x, y):
        if np.ndim(x):
            blocks.append((x, y))
        return x - y

    problem = Problem(recording, dict.fromkeys("xy", Normal(0, 1)))
    solve(problem, "latin-hypercube", target_cov=0.2)
    for values in blocks[-1]:
        assert sorted((stats.norm.cdf(values) * len(values)).astype(int)) == list(
            range(len(values))
        )


@pytest.mark.parametrize("method", SAMPLERS)
def test_memory_does_not_grow_with_the_samples(method):
    def peak(samples):
        tracemalloc.start()
        result = solve(CURVED.problem, method, target_cov=1e-6, max_evaluations=samples)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert result.evaluations > 0.9 * samples
        return most

    assert peak(4_000_000) < 1.5 * peak(400_000)
