import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import ndtr, ndtri

from reliability import Elements, InputError, global_index
from reliability.wear import Band, ElementType, index_uncertainty
from tests.reliability.wear.structures import CC2, COLUMN, SLAB, beta_at, wear_at, worn


def given(beta, uncertainty=0.0, weight=1.0):
    return ElementType(beta=beta, weight=weight, uncertainty=uncertainty)


def chance(expected, samples=20_000):
    return pytest.approx(expected, abs=3 * math.sqrt(expected * (1 - expected) / samples))


def test_one_element_has_the_band_and_chances_of_its_wear():
    result = index_uncertainty([worn(COLUMN, 33)], limits=CC2)

    reach = 5 * ndtri(0.95)
    band = (result.index.low, result.index.best, result.index.high)
    assert band == pytest.approx(beta_at(COLUMN, [33 + reach, 33, 33 - reach]), abs=0.015)
    assert result.loss_percent.high == pytest.approx((3.8 - result.index.low) / 3.8 * 100)
    assert result.chance_red == chance(ndtr((33 - wear_at(COLUMN, 2.5)) / 5))
    assert result.chance_green == chance(ndtr((wear_at(COLUMN, 3.3) - 33) / 5))
    [column] = result.types
    assert (column.chance_worse, column.chance_better) == (result.chance_red, result.chance_green)
    assert column.narrowing == 1


def test_element_limits_count_under_the_common_correlation_by_quadrature():
    types = [given(3.8), *[given(2.9, 0.3, weight=0)] * 4]
    result = index_uncertainty(types, limits=CC2, correlation=0.6)

    def all_fit(u):
        fit = ndtr((0.4 / 0.3 - math.sqrt(0.6) * u) / math.sqrt(0.4))
        return fit**4 * math.exp(-(u**2) / 2) / math.sqrt(2 * math.pi)

    assert result.index == Band(3.8, 3.8, 3.8)
    assert result.chance_green == chance(quad(all_fit, -8, 8)[0])
    assert result.types[1].chance_worse == chance(ndtr(-0.4 / 0.3))


def test_it_agrees_with_a_plain_loop_over_the_global_index():
    rng, count = np.random.default_rng(5), 2000
    errors = rng.multivariate_normal(np.zeros(3), 0.5 + 0.5 * np.eye(3), count)
    columns = beta_at(COLUMN, 28 + 5 * errors[:, 0]), beta_at(SLAB, 45 + 8 * errors[:, 1])
    betas = np.column_stack([*columns, 3.6 - 0.3 * errors[:, 2]])
    weights = [1, 0.2, 0.5] * rng.lognormal(0, math.sqrt(math.log(1.25)), (count, 3))
    pairs = zip(betas, weights / weights.max(), strict=True)
    index = np.array([global_index(*pair, target=3.8).value for pair in pairs])
    types = [worn(COLUMN, 28), worn(SLAB, 45, weight=0.2, uncertainty=8), given(3.6, 0.3, 0.5)]

    result = index_uncertainty(types, limits=CC2, weight_cov=0.5)

    assert np.mean(index < result.index.low) == chance(0.05, count)
    assert np.mean(index > result.index.high) == chance(0.05, count)
    assert np.mean(index < result.percentiles[49]) == chance(0.5, count)
    weakest = betas.min(axis=1)
    assert np.mean((weakest < 1.5) | (index < 2.5)) == chance(result.chance_red, count)
    assert np.mean((weakest >= 2.5) & (index >= 3.3)) == chance(result.chance_green, count)


def test_narrowing_is_what_a_second_run_with_the_tested_uncertainty_shows():
    def run(first, second):
        types = [
            worn(COLUMN, 35, uncertainty=first),
            worn(SLAB, 40, weight=0.3, uncertainty=second),
        ]
        return index_uncertainty(types, limits=CC2, tested_uncertainty=[2, 2])

    def width(result):
        return result.index.high - result.index.low

    now = run(5, 5)
    after = [1 - width(result) / width(now) for result in (run(2, 5), run(5, 2))]
    assert [of.narrowing for of in now.types] == pytest.approx(after, abs=0.005)
    assert [of.narrowing for of in run(2, 1).types] == [0, 0]


def test_a_type_that_may_have_failed_takes_the_band_to_zero_until_it_is_tested():
    result = index_uncertainty([given(3.5), given(0.4, 0.5, weight=0.01)], limits=CC2)
    assert result.index.low == 0
    assert result.types[1].narrowing > 0.95


@pytest.mark.parametrize(
    ("beta", "chances"),
    [(3.3, (1, 0, 0)), (3.2999, (0, 1, 0)), (2.5, (0, 1, 0)), (2.4999, (0, 0, 1)), (-1, (0, 0, 1))],
)
def test_an_exact_value_at_a_limit_keeps_its_light(beta, chances):
    result = index_uncertainty([given(beta), given(beta, weight=0.3)], limits=CC2, samples=100)
    assert (result.chance_green, result.chance_amber, result.chance_red) == chances


def test_a_seed_repeats():
    def run(seed):
        return index_uncertainty([worn(SLAB, 40)], limits=CC2, samples=100, seed=seed)

    assert run(1) == run(1) != run(2)


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: index_uncertainty([], limits=CC2), "weight"),
        (lambda: index_uncertainty([given(3, weight=0)], limits=CC2), "weight"),
        (lambda: index_uncertainty([given(3)], limits=CC2, weight_cov=20), "weight_cov"),
        (lambda: index_uncertainty([given(3)], limits=CC2, tested_uncertainty=[]), "tested"),
        (lambda: given(3, uncertainty=-1), "uncertainty"),
        (lambda: given(math.nan), "beta"),
        (lambda: ElementType(weight=1, uncertainty=1), "either"),
        (
            lambda: ElementType(
                weight=1, uncertainty=1, element=Elements(**SLAB, wear_percent=[1, 2])
            ),
            "one element",
        ),
    ],
)
def test_refusals(attempt, cause):
    with pytest.raises(InputError, match=cause):
        attempt()
