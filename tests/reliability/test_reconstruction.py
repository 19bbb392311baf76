import itertools
import math

import numpy as np
import pytest
from scipy import integrate, stats

from reliability import InputError, Lognormal, Normal
from reliability.reconstruction import (
    MASONRY_LIMIT,
    SETTLEMENT_LIMIT,
    Criterion,
    combine_criteria,
    masonry_probability,
    settlement_probability,
)


def settlement(first=(8, 2), second=(13, 3.25), coefficients=(0.16, 0.13), distance=11.4):
    return settlement_probability(
        first_modulus=Normal(*first),
        second_modulus=Normal(*second),
        first_coefficient=coefficients[0],
        second_coefficient=coefficients[1],
        distance=distance,
    )


def test_settlement_of_the_library_building():
    assert settlement() == pytest.approx(0.0599, abs=5e-5)


@pytest.mark.parametrize("seed", range(6))
def test_settlement_agrees_with_monte_carlo(seed):
    rng = np.random.default_rng(seed)
    means, covs = rng.uniform(5, 30, 2), rng.uniform(0.2, 0.9, 2)
    coefficients = means * rng.uniform(0.01, 0.04, 2)
    moduli = rng.normal(means, means * covs, (300_000, 2))
    moduli = moduli[(moduli > 0).all(axis=1)]
    counted = np.mean(np.abs(np.diff(coefficients / moduli)) > 0.002 * 11.4)
    exact = settlement(*zip(means, means * covs, strict=True), coefficients)
    assert exact == pytest.approx(counted, abs=4 * math.sqrt(exact * (1 - exact) / len(moduli)))


@pytest.mark.parametrize("cov", [0.12, 0.06, 0.03])
def test_a_tiny_settlement_probability_keeps_its_digits(cov):
    """Against Simpson’s rule over the first modulus alone, with both tails of the second."""
    first, second = stats.norm(8, 8 * cov), stats.norm(13, 13 * cov)
    kept = first.sf(0) * second.sf(0)

    def given(modulus):
        sunk, gap = 0.16 / modulus, 0.002 * 11.4
        soft = second.cdf(0.13 / (sunk + gap)) - second.cdf(0)
        stiff = second.sf(0.13 / np.maximum(sunk - gap, 1e-300))
        return first.pdf(modulus) * (soft + stiff) / kept

    moduli = np.linspace(1e-9, 20, 40_001)
    expected = integrate.simpson(given(moduli), x=moduli)
    assert 0 < expected < 1e-3
    assert settlement((8, 8 * cov), (13, 13 * cov)) == pytest.approx(expected, rel=1e-8, abs=0)


@pytest.mark.parametrize("std", [0, 1e-7])
def test_a_known_modulus_gives_the_closed_form(std):
    soil = stats.truncnorm(-4, np.inf, loc=8, scale=2)
    expected = soil.cdf(0.16 / (0.01 + 0.0228))
    assert settlement(second=(13, std)) == pytest.approx(expected, rel=1e-9)
    assert settlement((13, std), (8, 2), (0.13, 0.16)) == pytest.approx(expected, rel=1e-9)


def test_settlement_with_no_scatter_is_certain_either_way():
    assert settlement((8, 0), (13, 0)) == 0
    assert settlement((8, 0), (13, 0), distance=4) == 1


def test_settlement_does_not_depend_on_units():
    in_kpa_and_mm = settlement((8e3, 2e3), (13e3, 3.25e3), (0.16e6, 0.13e6), 11.4e3)
    assert in_kpa_and_mm == pytest.approx(settlement(), rel=1e-12)


def test_masonry_is_a_normal_margin():
    assert masonry_probability(strength=Normal(10, 4), stress=Normal(4, 3)) == pytest.approx(
        stats.norm.sf(1.2)
    )
    assert masonry_probability(strength=Normal(11, 1), stress=1) == pytest.approx(
        7.61985e-24, rel=1e-5, abs=0
    )
    assert [masonry_probability(strength=Normal(2, 0), stress=s) for s in (1, 2, 3)] == [0, 1, 1]


@pytest.mark.parametrize(
    ("walls", "total", "passes"), [(0.01619, 0.01639, False), (1e-5, 0.00021, True)]
)
def test_the_published_totals(walls, total, passes):
    risk = combine_criteria(
        [
            Criterion(probability=2e-4, limit=SETTLEMENT_LIMIT),
            Criterion(probability=walls, limit=MASONRY_LIMIT),
        ]
    )
    assert (round(risk.probability, 5), round(risk.limit, 5)) == (total, 0.00105)
    assert risk.passes is passes


def test_a_total_within_its_limit_does_not_hide_a_criterion():
    risk = combine_criteria(
        [Criterion(probability=1e-5, limit=1e-3), Criterion(probability=5e-4, limit=5e-5)]
    )
    assert risk.probability < risk.limit
    assert not risk.passes


@pytest.mark.parametrize("seed", range(4))
def test_groups_agree_with_a_count_of_every_outcome(seed):
    p = np.random.default_rng(seed).uniform(size=6)
    groups = [[0, 1, 2], [3], [4, 5]]
    expected = sum(
        np.where(fails, p, 1 - p).prod()
        for fails in itertools.product([False, True], repeat=6)
        if any(all(fails[index] for index in group) for group in groups)
    )
    risk = combine_criteria([Criterion(probability=p[i], limit=p[i]) for i in g] for g in groups)
    assert risk.probability == risk.limit == pytest.approx(expected)
    assert risk.dependent_probability == pytest.approx(
        1 - (1 - p[:3].min()) * (1 - p[3]) * (1 - p[4:].min())
    )


def test_tiny_probabilities_do_not_cancel():
    tiny = Criterion(probability=1e-30, limit=1e-3)
    assert combine_criteria([tiny, tiny]).probability == 2e-30


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: settlement(first=(-8, 2)), "mean of first_modulus"),
        (lambda: settlement(distance=0), "distance"),
        (lambda: settlement(coefficients=(0.1, math.nan)), "second_coefficient"),
        (lambda: masonry_probability(strength=Lognormal(2, 1), stress=1), "strength must be"),
        (lambda: masonry_probability(strength=Normal(2, 1), stress=-1), "stress"),
        (lambda: Criterion(probability=1.5, limit=0.1), "probability"),
        (lambda: Criterion(probability=0.5, limit=0), "limit"),
        (lambda: combine_criteria([]), "at least one"),
        (lambda: combine_criteria([[]]), "empty group"),
        (lambda: combine_criteria([0.1]), "Criterion"),
    ],
)
def test_bad_input_is_refused_by_name(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
