"""A resistance formula, corrected by tests on whole members (STR annex 5, 28–31)."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reliability._quantities import InputError, Range, number
from reliability.updating import _fractiles
from reliability.updating._fractiles import Fractile, Obstacle, fractile_factor

MANY_PAIRS = 100
# No test rig is this exact, so such pairs were copied or calculated from each other.
LEAST_ERROR_COV = 0.001
MOST_FURTHER_TESTS = 3
WIDEST_DEVIATION = 0.10


@dataclass(frozen=True)
class ResistanceModel:
    """r = b·r_t·δ, with `correction` b, `cov_error` V_δ, `cov_variables` V_rt and `cov` V_r.

    The fractiles' factors are k_n and k_d,n. `typical_error` is the geometric mean of δ, which
    the method takes as 1. Well under 1, it shows that b overrates the weaker specimens.
    """

    characteristic: Fractile
    design: Fractile
    correction: float
    cov_error: float
    cov_variables: float
    cov: float
    typical_error: float


def calibrate_model(
    *,
    theoretical: ArrayLike,
    measured: ArrayLike,
    variable_covs: Iterable[float],
    resistance: float = 1,
) -> ResistanceModel:
    """r_k and r_d of a member to which the formula, at mean values, gives `resistance`.

    `variable_covs` are the variations of the formula's variables, taken as a product.
    STR annex 5, formulas 5–22, where each Q is √ln(1 + V²):

        b = Σ r_e·r_t / Σ r_t²      Q_δ = the standard deviation of ln(r_e / (b·r_t))
        1 + V_r² = (1 + V_δ²)·Π(1 + V_i²)
        r_k = b·r_t·exp(−(k_∞·Q_rt² + k_n·Q_δ²) / Q − Q²/2), with k_n = k_∞ from 100 pairs on
    """
    predicted = _fractiles.positive_numbers("theoretical", theoretical)
    found = _fractiles.positive_numbers("measured", measured)
    resistance = number("resistance", resistance, _fractiles.POSITIVE)
    count = len(found)
    if len(predicted) != count:
        raise InputError(f"theoretical has {len(predicted)} values, but measured has {count}")
    if count < 2:
        raise InputError("theoretical and measured need at least 2 pairs to show any scatter")
    covs = [number("variable_covs", cov, Range(0, 1)) for cov in variable_covs]

    correction = float(found @ predicted / (predicted @ predicted))
    log_errors = np.log(found / (correction * predicted))
    q_error = float(log_errors.std(ddof=1))
    q_variables = math.hypot(*map(_fractiles.log_std, covs))
    q = math.hypot(q_error, q_variables)

    def fractile(probability: float) -> Fractile:
        if count - 1 < _fractiles.LEAST_FREEDOM[probability]:
            return Fractile(obstacle=Obstacle.TOO_FEW)
        if q_error < LEAST_ERROR_COV:
            return Fractile(obstacle=Obstacle.NO_SCATTER)
        if _fractiles.cov_of(q_error) > _fractiles.COVS.high:
            return Fractile(obstacle=Obstacle.TOO_SCATTERED)
        k_limit = fractile_factor(math.inf, probability=probability)
        k = fractile_factor(count, probability=probability) if count < MANY_PAIRS else k_limit
        exponent = -(k_limit * q_variables**2 + k * q_error**2) / q - q**2 / 2
        return Fractile(correction * resistance * math.exp(exponent), k)

    return ResistanceModel(
        characteristic=fractile(_fractiles.CHARACTERISTIC),
        design=fractile(_fractiles.DESIGN),
        correction=correction,
        cov_error=_fractiles.cov_of(q_error),
        cov_variables=_fractiles.cov_of(q_variables),
        cov=_fractiles.cov_of(q),
        typical_error=math.exp(log_errors.mean()),
    )


def from_further_tests(results: ArrayLike, *, cov: float) -> Fractile:
    """r_k = η_k·mean, from one to three tests; the factor is η_k (STR annex 5, formulas 23–27).

    `cov` is the largest V_r that many earlier tests have shown.

        one test        η_k = 0.9·exp(−2.31·V_r − V_r²/2)
        two or three    η_k = exp(−2.0·V_r − V_r²/2), if each lies within 10 % of their mean
    """
    values = _fractiles.positive_numbers("results", results)
    cov = number("cov", cov, _fractiles.COVS)
    if len(values) > MOST_FURTHER_TESTS:
        raise InputError(f"results must be 1 to {MOST_FURTHER_TESTS} tests, but are {len(values)}")
    mean = float(values.mean())
    # Rounded, so that a deviation of exactly 10 % passes in any unit.
    if round(float(np.abs(values / mean - 1).max()), 12) > WIDEST_DEVIATION:
        return Fractile(obstacle=Obstacle.TOO_SCATTERED)
    share, k = (0.9, 2.31) if len(values) == 1 else (1.0, 2.0)
    factor = share * math.exp(-k * cov - cov**2 / 2)
    return Fractile(factor * mean, factor)
