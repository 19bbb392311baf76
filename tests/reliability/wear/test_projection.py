import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.special import ndtr, ndtri

from reliability import InputError, global_index
from reliability.wear import ElementType, Life, Reading, project
from tests.reliability.wear.structures import (
    CC2,
    COLUMN,
    SLAB,
    beta_at,
    random_loads,
    wear_at,
    worn,
)

SINCE_1980 = {"limits": CC2, "surveyed": 2020, "built": 1980}
NEVER = Life(math.inf, math.inf)


@pytest.mark.parametrize("seed", range(3))
def test_best_estimates_are_those_of_the_filed_calculation(seed):
    rng = np.random.default_rng(seed)
    loads = [random_loads(rng) for _ in range(3)]
    wears, weights = rng.uniform(18, 24, 3), rng.uniform(0.1, 1, 3)
    types = [worn(*row, weight=w) for *row, w in zip(loads, wears, weights, strict=True)]

    def betas(years):
        return [beta_at(a, wear * (1 + years / 40)) for a, wear in zip(loads, wears, strict=True)]

    def index(years):
        return global_index(betas(years), weights, target=3.8).value

    def until(function, limit):
        return brentq(lambda years: function(years) - limit, 0, 100, xtol=1e-3)

    result = project(types, **SINCE_1980, years=[0, 25], samples=100)

    assert [band.best for band in result.index] == pytest.approx([index(0), index(25)], abs=1e-5)
    assert [of.beta[1].best for of in result.types] == pytest.approx(betas(25))
    repair, unfit = until(index, 3.3), until(index, 2.5)
    assert result.index_to_repair.best == pytest.approx(repair, abs=0.005)
    assert result.index_to_unfit.best == pytest.approx(unfit, abs=0.005)
    weakest = [until(lambda years: min(betas(years)), limit) for limit in (2.5, 1.5)]
    assert result.to_amber.best == pytest.approx(min(repair, weakest[0]), abs=0.005)
    assert result.to_red.best == pytest.approx(min(unfit, weakest[1]), abs=0.005)


def test_a_light_member_sets_the_year_of_red_before_the_index_does():
    result = project([worn(COLUMN, 2), worn(SLAB, 30, weight=0)], **SINCE_1980)
    assert result.to_red.best == pytest.approx((wear_at(SLAB, 1.5) - 30) / 0.75)
    assert result.to_amber == result.types[1].to_unfit
    assert result.index_to_unfit.best == math.inf


def test_the_earliest_year_is_the_5_percent_fractile_by_quadrature():
    limit, spread = wear_at(SLAB, 1.5), math.sqrt(math.log(1 + 0.3**2))
    [slab] = project([worn(SLAB, 25)], **SINCE_1980, samples=40_000, years=[]).types

    def passed(u):
        growth = 1 + math.exp(spread * u) * slab.to_floor.earliest / 40
        return ndtr((25 - limit / growth) / 5) * math.exp(-(u**2) / 2) / math.sqrt(2 * math.pi)

    assert quad(passed, -8, 8)[0] == pytest.approx(0.05, abs=3 * math.sqrt(0.05 * 0.95 / 40_000))


def test_unchanged_wear_sets_no_limit_but_the_band_allows_for_measuring():
    before = Reading(year=2010, wear_percent=20, resistance=SLAB["resistance"], uncertainty=3)
    slab = worn(SLAB, 20, uncertainty=3, earlier=[before])
    result = project([slab], limits=CC2, surveyed=2020, rate_cov=0, samples=20_000, years=[])

    life = result.types[0].to_floor
    assert life.best == math.inf
    ahead = life.earliest / 10
    reached = 20 + ndtri(0.95) * 3 * math.hypot(1 + ahead, ahead)
    assert reached == pytest.approx(wear_at(SLAB, 1.5), rel=0.015)


def test_a_member_past_its_limit_has_no_life_even_with_no_further_wear():
    before = Reading(year=2010, wear_percent=100, resistance=SLAB["resistance"])
    result = project([worn(SLAB, 100, earlier=[before])], limits=CC2, surveyed=2020)
    assert result.to_red == result.types[0].to_floor == result.index_to_unfit == Life(0, 0)
    assert result.index[0].high == 0


def test_a_given_beta_is_not_taken_for_one_that_never_wears():
    given = [ElementType(beta=beta, weight=0.1, uncertainty=0.2) for beta in (4, 2)]
    result = project([worn(COLUMN, 10), *given], **SINCE_1980)

    assert not result.is_complete
    _, sound, weak = result.types
    assert (sound.trend, sound.beta, sound.to_unfit, sound.to_floor) == (None,) * 4
    assert (weak.to_unfit, weak.to_floor, result.to_amber) == (Life(0, 0), None, Life(0, 0))


def test_fully_correlated_types_have_the_band_of_one_and_independent_ones_a_narrower():
    def band(count, correlation):
        types = [worn(COLUMN, 30)] * count
        return project(types, **SINCE_1980, years=[10], correlation=correlation, samples=500).index

    [one], [together], [apart] = band(1, 1), band(8, 1), band(8, 0)
    assert (together.low, together.high) == pytest.approx((one.low, one.high))
    assert apart.high - apart.low < 0.5 * (one.high - one.low)


def test_with_no_uncertainty_there_is_no_band():
    result = project([worn(COLUMN, 0, uncertainty=0)], **SINCE_1980, samples=100)
    assert result.to_amber == result.to_red == NEVER
    assert {(band.low, band.high) for band in result.index} == {(3.8, 3.8)}


def test_a_seed_repeats():
    def run(seed):
        return project([worn(SLAB, 20)], **SINCE_1980, samples=100, seed=seed)

    assert run(1) == run(1) != run(2)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"built": None}, "no type has a rate"),
        ({"correlation": -0.1}, "correlation"),
        ({"rate_cov": 30}, "rate_cov"),
        ({"years": [-1]}, "years"),
        ({"samples": 10}, "samples"),
    ],
)
def test_refusals(options, cause):
    with pytest.raises(InputError, match=cause):
        project([worn(SLAB, 20)], **SINCE_1980 | options)
