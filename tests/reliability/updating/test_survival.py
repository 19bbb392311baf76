import math

import numpy as np
import pytest
from scipy import integrate, stats
from scipy.special import ndtr, ndtri

from reliability import Constant, Elements, InputError, Lognormal, Normal, check_elements
from reliability.updating import Member, after_inspection, after_proof_load, after_service

PLAIN = Member(resistance=Normal(100, 15), variable_load=Normal(60, 10))
ROW = {"permanent_load": 1.99, "variable_load": 0.7, "resistance": 3.84, "wear_percent": 40}


def member(**changes):
    return Member.from_element(Elements(**ROW | changes))


def normal_beta_after(margin_mean, margin_std, load, proof):
    """β for a normal margin that is known to exceed `proof`, by adaptive quadrature."""

    def fails(x):
        density = math.exp(-(((x - margin_mean) / margin_std) ** 2) / 2)
        return density / (margin_std * math.sqrt(2 * math.pi)) * ndtr((load.mean - x) / load.std)

    joint, _ = integrate.quad(fails, proof, load.mean + 15 * load.std, epsabs=0)
    return -ndtri(joint / ndtr((margin_mean - proof) / margin_std))


def test_a_proof_load_truncates_the_resistance():
    update = after_proof_load(PLAIN, load=80, includes_permanent=True)
    assert (round(update.beta_before, 3), round(update.beta_after, 3)) == (2.219, 3.001)
    assert update.chance_against == pytest.approx(ndtr(-20 / 15))
    truncated = stats.truncnorm(-20 / 15, np.inf, 100, 15)
    assert update.characteristic_after == pytest.approx(truncated.ppf(0.05))


@pytest.mark.parametrize(
    ("permanent_std", "load", "proof"),
    [(8, Normal(40, 10), 55), (8, Normal(40, 0.05), 39), (0.01, Normal(20, 5), 65)],
)
def test_a_load_on_top_shares_the_permanent_load_with_the_future(permanent_std, load, proof):
    tested = Member(
        resistance=Normal(100, 15), permanent_load=Normal(30, permanent_std), variable_load=load
    )
    update = after_proof_load(tested, load=proof, includes_permanent=False)
    std = math.hypot(15, permanent_std)
    assert update.beta_before == pytest.approx((70 - load.mean) / math.hypot(std, load.std))
    assert update.beta_after == pytest.approx(normal_beta_after(70, std, load, proof), abs=1e-5)
    assert update.chance_against == pytest.approx(ndtr((proof - 70) / std))


def test_the_member_of_an_element_is_the_one_that_sorm_checks():
    update = after_proof_load(member(resistance=6), load=1e-6, includes_permanent=True)
    sorm = check_elements(Elements(**ROW | {"resistance": 6})).sorm_beta[0]
    assert update.beta_before == pytest.approx(sorm, abs=0.01)
    assert update.beta_after == pytest.approx(update.beta_before)
    assert (update.characteristic_before, update.characteristic_after) == pytest.approx((3.6, 3.6))


def test_service_equals_a_simulation_of_every_year():
    rng, count, slab = np.random.default_rng(3), 200_000, member()
    resistance = slab.resistance.fractile(rng.random(count))
    permanent = rng.normal(1.99, 0.199, count)
    scale = slab.variable_load.std * math.sqrt(6) / math.pi
    loads = rng.gumbel(slab.variable_load.mean - np.euler_gamma * scale, scale, (11, count))
    past = resistance / 0.6 * (1 - 0.4 * np.arange(10)[:, None] / 10)
    stood = (past > permanent + 0.9 * loads[:10]).all(axis=0)
    fails = (resistance < permanent + loads[10])[stood]

    update = after_service(slab, years=10, wear_percent=40, load_share=0.9)
    assert update.chance == pytest.approx(stood.mean(), abs=3 * stats.sem(stood))
    assert ndtr(-update.beta_after) == pytest.approx(fails.mean(), abs=3 * stats.sem(fails))
    under = resistance[stood] < update.characteristic_after
    assert under.mean() == pytest.approx(0.05, abs=3 * stats.sem(under))


def test_the_later_the_wear_came_the_less_service_proves():
    sudden, steady, unworn = (
        after_service(member(), years=30, **wear)
        for wear in (
            {"wear_percent": 40, "wear_years": 0},
            {"wear_percent": 40},
            {"wear_percent": 0},
        )
    )
    assert sudden.beta_after == pytest.approx(sudden.beta_before, abs=0.01)
    assert sudden.beta_after < steady.beta_after < unworn.beta_after


@pytest.mark.parametrize("passed", [True, False])
def test_an_inspection_equals_the_bivariate_normal(passed):
    sign = 1 if passed else -1
    covariance = [[15**2 + 10**2, -sign * 15**2], [-sign * 15**2, 15**2 + 8**2]]
    joint = stats.multivariate_normal([40, -sign * 15], covariance).cdf([0, 0])
    chance = ndtr(sign * 15 / 17)
    update = after_inspection(PLAIN, threshold=85, error_std=8, passed=passed)
    assert update.chance == pytest.approx(chance)
    assert update.beta_after == pytest.approx(-ndtri(joint / chance), abs=1e-4)
    assert (update.beta_after > update.beta_before) == passed


def test_a_load_in_the_wrong_unit_refutes_the_model():
    update = after_proof_load(member(), load=1000, includes_permanent=False)
    assert (update.beta_after, update.characteristic_after) == (None, None)
    assert (update.chance, update.chance_against) == pytest.approx((0, 1))


def test_a_member_that_cannot_fail_or_stand_gets_a_bound():
    unloaded = member(variable_load=0)
    assert after_proof_load(unloaded, load=0.1, includes_permanent=False).beta_after == 12
    hopeless = Member(resistance=Lognormal(10, 0.1), variable_load=Constant(100))
    assert after_proof_load(hopeless, load=9, includes_permanent=True).beta_after == -12


@pytest.mark.parametrize("seed", range(6))
def test_survival_never_lowers_an_estimate_in_any_unit(seed):
    rng = np.random.default_rng(seed)
    unit, share = 10.0 ** rng.integers(-6, 9), rng.uniform(0, 1)
    tested = member(
        permanent_load=share * unit,
        variable_load=(1 - share) * unit,
        resistance=rng.uniform(1, 4) * unit,
        cov_resistance=rng.choice([0.01, 0.15, 1]),
        cov_permanent=rng.choice([0, 0.1]),
        cov_variable=rng.choice([0, 0.6, 2]),
    )
    load = float(tested.resistance.fractile(0.3))
    update = after_proof_load(tested, load=load, includes_permanent=True)
    assert update.beta_after >= update.beta_before - 1e-9
    assert update.chance == pytest.approx(0.7)
    assert update.characteristic_after == pytest.approx(tested.resistance.fractile(0.335))


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: member(wear_percent=100), "no resistance"),
        (lambda: member(resistance=[3, 4]), "one element"),
        (lambda: Member(resistance=Constant(5), variable_load=Normal(1, 1)), "scatter"),
        (lambda: Member(resistance=Normal(5, 1), variable_load=3), "variable_load"),
        (lambda: after_proof_load(PLAIN, load=0, includes_permanent=True), "load"),
        (lambda: after_service(PLAIN, years=10, wear_percent=0), "Gumbel"),
        (lambda: after_service(member(), years=2.5, wear_percent=0), "whole number"),
        (lambda: after_service(member(), years=5, wear_percent=100), "no resistance"),
        (lambda: after_inspection(PLAIN, threshold=80, error_std=-1, passed=True), "error_std"),
    ],
)
def test_bad_input_is_refused_by_name(call, named):
    with pytest.raises(InputError, match=named):
        call()
