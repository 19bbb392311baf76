import math

import numpy as np
import pytest
from scipy import stats

from reliability import InputError
from reliability.updating import Fractile, Obstacle, calibrate_model, from_further_tests

THEORETICAL = np.array([100, 120, 150, 180, 210, 260])
MEASURED = np.array([118, 125, 181, 190, 255, 281])


def test_the_standard_procedure_step_by_step():
    (b,), *_ = np.linalg.lstsq(THEORETICAL[:, None], MEASURED)
    v_error = math.sqrt(math.exp(np.log(MEASURED / (b * THEORETICAL)).var(ddof=1)) - 1)
    v_variables = math.sqrt((1 + 0.08**2) * (1 + 0.03**2) - 1)
    v = math.sqrt((1 + v_error**2) * (1 + v_variables**2) - 1)
    q_error, q_variables, q = np.sqrt(np.log(np.array([v_error, v_variables, v]) ** 2 + 1))

    model = calibrate_model(
        theoretical=THEORETICAL, measured=MEASURED, variable_covs=[0.08, 0.03], resistance=200
    )
    assert (model.correction, model.cov_error, model.cov) == pytest.approx((b, v_error, v))
    for fractile, p in ((model.characteristic, 0.95), (model.design, 0.999)):
        k = stats.t.ppf(p, 5) * math.sqrt(7 / 6)
        reserve = stats.norm.ppf(p) * (q_variables / q) * q_variables + k * (q_error / q) * q_error
        assert fractile.value == pytest.approx(b * 200 * math.exp(-reserve - q**2 / 2))


def test_many_pairs_recover_the_fractile_of_the_true_resistance():
    rng = np.random.default_rng(2)

    def about_one(cov, count):
        zeta = math.sqrt(math.log1p(cov**2))
        return rng.lognormal(-(zeta**2) / 2, zeta, count)

    theoretical = rng.uniform(50, 300, 50_000)
    measured = 1.2 * theoretical * about_one(0.12, 50_000)
    model = calibrate_model(theoretical=theoretical, measured=measured, variable_covs=[0.1])
    members = 1.2 * about_one(0.12, 200_000) * about_one(0.1, 200_000)
    assert model.characteristic.value == pytest.approx(np.quantile(members, 0.05), rel=0.005)
    assert model.characteristic.factor == pytest.approx(1.6449, abs=1e-4)


@pytest.mark.parametrize(
    ("measured", "obstacle"),
    [
        (MEASURED[:2], Obstacle.TOO_FEW),
        (1.1 * THEORETICAL, Obstacle.NO_SCATTER),
        ([118, 125, 181_000, 190], Obstacle.TOO_SCATTERED),
    ],
)
def test_pairs_that_cannot_calibrate_give_no_value(measured, obstacle):
    theoretical = THEORETICAL[: len(measured)]
    model = calibrate_model(theoretical=theoretical, measured=measured, variable_covs=[0.1])
    assert model.characteristic == model.design == Fractile(obstacle=obstacle)


def test_a_correction_led_by_one_strong_specimen_shows_in_the_typical_error():
    model = calibrate_model(
        theoretical=[10, 11, 12, 200], measured=[9, 10, 11, 260], variable_covs=[]
    )
    assert model.typical_error < 0.8


def test_further_tests():
    one, three = from_further_tests([200], cov=0.11), from_further_tests([90, 100, 110], cov=0.11)
    assert (round(one.factor, 2), round(three.factor, 2)) == (0.69, 0.80)
    assert (one.value, three.value) == pytest.approx((200 * one.factor, 100 * three.factor))


def test_further_tests_must_lie_within_a_tenth_of_their_mean():
    assert from_further_tests([89, 111], cov=0.11) == Fractile(obstacle=Obstacle.TOO_SCATTERED)


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: from_further_tests([1, 1, 1, 1], cov=0.1), "1 to 3"),
        (lambda: from_further_tests([1], cov=11), "cov"),
        (lambda: calibrate_model(theoretical=[1, 2], measured=[1], variable_covs=[]), "has 2"),
        (lambda: calibrate_model(theoretical=[1], measured=[1], variable_covs=[]), "2 pairs"),
        (lambda: calibrate_model(theoretical=[1, 2], measured=[1, 3], variable_covs=[8]), "covs"),
    ],
)
def test_bad_input_is_refused_by_name(call, named):
    with pytest.raises(InputError, match=named):
        call()
