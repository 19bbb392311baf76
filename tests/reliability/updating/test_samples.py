import math

import numpy as np
import pytest
from scipy import stats

from reliability import InputError
from reliability.updating import Fractile, Obstacle, Prior, estimate_strength


def sample(count, mean, std):
    return mean + std * stats.zscore(np.arange(count), ddof=1)


CUBES = sample(6, 37.5, 4.7)


def test_samco_example_without_a_prior():
    estimate = estimate_strength(CUBES, distribution="normal")
    assert round(estimate.characteristic.value, 2) == 27.27


def test_samco_example_with_a_prior_on_the_scatter():
    estimate = estimate_strength(CUBES, distribution="normal", prior=Prior(std=4.4, freedom=6))
    assert (estimate.count, estimate.freedom, round(estimate.spread, 3)) == (6, 11, 4.539)
    assert round(estimate.characteristic.value, 2) == 28.70


def test_a_prior_made_of_earlier_results_equals_pooling_them():
    prior = Prior(mean=40, count=8, std=5, freedom=7)
    joined = estimate_strength(CUBES, distribution="normal", prior=prior)
    pooled = estimate_strength([*CUBES, *sample(8, 40, 5)], distribution="normal")
    assert joined.characteristic.value == pytest.approx(pooled.characteristic.value)
    assert joined.design.value == pytest.approx(pooled.design.value)


def test_an_overwhelming_lognormal_prior_gives_its_own_fractile():
    prior = Prior(mean=38, count=10_000, std=6, freedom=10_000)
    zeta = math.sqrt(math.log(1 + (6 / 38) ** 2))
    own = stats.lognorm(zeta, scale=38 * math.exp(-(zeta**2) / 2)).ppf(0.05)
    value = estimate_strength(CUBES, prior=prior).characteristic.value
    assert value == pytest.approx(own, rel=1e-4)


def test_a_prior_mean_without_weight_changes_nothing():
    given = estimate_strength(CUBES, prior=Prior(mean=400, std=4.4, freedom=6))
    assert given == estimate_strength(CUBES, prior=Prior(std=4.4, freedom=6))


def test_a_lognormal_is_the_predictive_t_on_logarithms():
    logs = np.log(CUBES)
    predictive = stats.t(5, logs.mean(), logs.std(ddof=1) * math.sqrt(7 / 6))
    estimate = estimate_strength(CUBES)
    values = [estimate.characteristic.value, estimate.design.value]
    assert values == pytest.approx(np.exp(predictive.ppf([0.05, 0.001])))


def test_one_result_is_enough_for_a_known_variation():
    normal = estimate_strength([30], known_cov=0.15, distribution="normal")
    assert normal.characteristic.value == pytest.approx(30 * (1 - 2.3262 * 0.15), abs=1e-3)
    classical = estimate_strength([30], known_cov=0.15, method="classical")
    expected = 30 * math.exp(-(1.6449 + 0.6745) * math.sqrt(math.log(1.0225)))
    assert classical.characteristic.value == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize("distribution", ["normal", "lognormal"])
def test_results_without_scatter_get_the_least_variation(distribution):
    estimate = estimate_strength([30] * 5, distribution=distribution)
    assert estimate.cov_raised
    assert estimate.cov == pytest.approx(0.10)
    assert estimate.characteristic.value < 24
    assert not estimate_strength(CUBES, distribution=distribution).cov_raised


def test_too_few_results_give_no_value():
    too_few = Fractile(obstacle=Obstacle.TOO_FEW)
    assert estimate_strength([30]).characteristic == too_few
    assert estimate_strength([30, 35]).characteristic == too_few
    three = estimate_strength([30, 35, 33])
    assert three.characteristic.value > 0
    assert three.design == too_few


def test_a_normal_fractile_under_zero_is_no_value():
    results = [8, 20, 35, 41]
    normal = estimate_strength(results, distribution="normal")
    assert normal.characteristic == Fractile(obstacle=Obstacle.NOT_POSITIVE)
    assert 0 < estimate_strength(results).characteristic.value < 8


@pytest.mark.parametrize("distribution", ["normal", "lognormal"])
@pytest.mark.parametrize(
    ("assumed", "obstacle"),
    [
        ({"prior": Prior(mean=50, count=20, std=5, freedom=19)}, Obstacle.PRIOR_MEAN_CONTRADICTED),
        ({"prior": Prior(mean=25, count=20, std=4, freedom=19)}, Obstacle.PRIOR_MEAN_CONTRADICTED),
        ({"prior": Prior(mean=50, count=20), "known_cov": 0.15}, Obstacle.PRIOR_MEAN_CONTRADICTED),
        ({"prior": Prior(std=2, freedom=30)}, Obstacle.PRIOR_STD_CONTRADICTED),
        ({"known_cov": 0.05}, Obstacle.COV_CONTRADICTED),
    ],
)
def test_an_assumption_that_the_results_contradict_gives_no_value(distribution, assumed, obstacle):
    estimate = estimate_strength(CUBES, distribution=distribution, **assumed)
    assert estimate.characteristic == estimate.design == Fractile(obstacle=obstacle)


def test_a_new_result_falls_under_the_predictive_value_one_time_in_twenty():
    draws = np.random.default_rng(1).lognormal(3, 0.4, (1000, 5))
    values = [estimate_strength(results).characteristic.value for results in draws]
    chances = stats.lognorm(0.4, scale=math.exp(3)).cdf(values)
    assert chances.mean() == pytest.approx(0.05, abs=3 * stats.sem(chances))


@pytest.mark.parametrize("distribution", ["normal", "lognormal"])
@pytest.mark.parametrize("unit", [1e-6, 1e9])
def test_the_unit_does_not_matter(distribution, unit):
    def value(scale):
        prior = Prior(mean=39 * scale, count=3, std=4 * scale, freedom=5)
        estimate = estimate_strength(CUBES * scale, distribution=distribution, prior=prior)
        return estimate.characteristic.value / scale

    assert value(unit) == pytest.approx(value(1))


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: estimate_strength([]), "results"),
        (lambda: estimate_strength([30, 0, 31]), "index 1"),
        (lambda: estimate_strength([30, math.nan]), "index 1"),
        (lambda: estimate_strength(["many"]), "results"),
        (lambda: estimate_strength(CUBES, known_cov=15), "known_cov"),
        (lambda: estimate_strength(CUBES, distribution="gumbel"), "distribution"),
        (lambda: estimate_strength(CUBES, method="classical", prior=Prior()), "prior"),
        (lambda: Prior(count=5), "mean"),
        (lambda: Prior(std=0, freedom=5), "std"),
    ],
)
def test_bad_input_is_refused_by_name(call, named):
    with pytest.raises(InputError, match=named):
        call()
