"""ψ₀, for a variable load that accompanies another (STR annex 4, table 4).

The two loads are independent, and each is constant over its basic period. `repetitions` is N₁:
the reference period over the longer basic period, as a whole number. Each form is held in [0, 1],
since an accompanying load neither helps nor exceeds its value as the leading one.
"""

import math

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri

from reliability import _gumbel
from reliability._quantities import RANGES, InputError, Range, number, whole_number
from reliability._variables.distribution import Distribution
from reliability.targets._design_values import TARGET_BETAS

REPETITIONS = Range(1, 1e7)


def combination_factor(maximum: Distribution, *, beta: float, repetitions: int) -> float:
    """ψ₀ = F⁻¹(Φ(0.4·β′)^N₁) / F⁻¹(Φ(0.7·β)^N₁), with β′ = −Φ⁻¹(Φ(−0.7·β) / N₁).

    F is `maximum`, the distribution of the accompanying load's largest value in the reference
    period. The power in the denominator, which the two approximations lack, makes ψ₀ larger.
    """
    if not isinstance(maximum, Distribution):
        raise InputError("maximum must be a distribution, such as Gumbel(1, 0.3)")
    beta, count = _checked(beta, repetitions)
    if maximum.std == 0:
        return _share(maximum.mean, maximum.mean)
    per_repetition = -ndtri(ndtr(-0.7 * beta) / count)
    variates = _gumbel.variate(np.array([0.4 * per_repetition, 0.7 * beta])) - math.log(count)
    with np.errstate(all="ignore"):
        accompanying, leading = maximum._from_normal(_gumbel.normal_of(variates))
    return _share(float(accompanying), float(leading))


def normal_combination_factor(*, cov: float, beta: float, repetitions: int) -> float:
    """ψ₀ ≈ (1 + (0.28·β − 0.7·ln N₁)·V) / (1 + 0.7·β·V). STR misprints the last + as −.

    V is `cov`, the variation of the load's largest value in the reference period.
    """
    beta, count = _checked(beta, repetitions)
    cov = number("cov", cov, RANGES["cov_variable"])
    return _share(1 + (0.28 * beta - 0.7 * math.log(count)) * cov, 1 + 0.7 * beta * cov)


def gumbel_combination_factor(*, cov: float, beta: float, repetitions: int) -> float:
    """ψ₀ ≈ q(0.28·β, N₁) / q(0.7·β, 1), with q(u, N) = 1 − 0.78·V·(0.58 + ln(−ln Φ(u)) + ln N).

    V is `cov`, the variation of the load's largest value in the reference period.
    """
    beta, count = _checked(beta, repetitions)
    cov = number("cov", cov, RANGES["cov_variable"])

    def load(u: float, count: int) -> float:
        return 1 - 0.78 * cov * (0.58 + math.log(-log_ndtr(u)) + math.log(count))

    return _share(load(0.28 * beta, count), load(0.7 * beta, 1))


def _checked(beta: float, repetitions: int) -> tuple[float, int]:
    return number("beta", beta, TARGET_BETAS), whole_number("repetitions", repetitions, REPETITIONS)


def _share(accompanying: float, leading: float) -> float:
    if not leading > 0:
        raise InputError("there is no ψ₀, as the load's leading value is not over 0")
    return min(max(accompanying / leading, 0.0), 1.0)
