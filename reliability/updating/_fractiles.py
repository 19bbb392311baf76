"""The k in x = m − k·s, and a value that may be missing for a stated reason."""

import math
from dataclasses import dataclass
from enum import StrEnum
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import nctdtrit, ndtri, stdtrit

from reliability._quantities import LARGEST, Floats, InputError, Range, flat_list, number

Method = Literal["predictive", "classical"]

CHARACTERISTIC, DESIGN = 0.05, 0.001
CONFIDENCE = 0.75
# Where STR's tables 1 and 2 begin: 3 results for a characteristic value, 4 for a design value.
LEAST_FREEDOM = {CHARACTERISTIC: 2, DESIGN: 3}

POSITIVE = Range(1 / LARGEST, LARGEST)
# The upper end also catches a variation typed in percent.
COVS = Range(0.01, 1)


class Obstacle(StrEnum):
    """Why tests give no value."""

    TOO_FEW = "too_few"
    NOT_POSITIVE = "not_positive"
    NO_SCATTER = "no_scatter"
    TOO_SCATTERED = "too_scattered"
    COV_CONTRADICTED = "cov_contradicted"
    PRIOR_MEAN_CONTRADICTED = "prior_mean_contradicted"
    PRIOR_STD_CONTRADICTED = "prior_std_contradicted"


@dataclass(frozen=True)
class Fractile:
    """A value with the factor that gave it, or else the obstacle, and None for both."""

    value: float | None = None
    factor: float | None = None
    obstacle: Obstacle | None = None


def fractile_factor(
    count: float,
    *,
    probability: float = CHARACTERISTIC,
    method: Method = "predictive",
    freedom: float | None = None,
) -> float:
    """The k that puts m − k·s at the lower fractile `probability`, from `count` results.

    `freedom` is the ν of s: n − 1 unless given, and `math.inf` for a known scatter.
    With p = 1 − probability and z = Φ⁻¹(p):

        predictive (EN 1990 k_n; SAMCO D.11)        k = t_ν(p)·√(1 + 1/n)
        classical, 75 % confidence (SAMCO D.10)     k = t′_ν,z√n(0.75) / √n, t′ non-central
    """
    if method not in ("predictive", "classical"):
        raise InputError(f"method must be 'predictive' or 'classical', but is {method!r}")
    above = 1 - number("probability", probability, Range(1e-9, 0.5))
    if count != math.inf:
        count = number("count", count, Range(1, 1e6))
    freedom = count - 1 if freedom is None else freedom
    if freedom != math.inf:
        freedom = number("freedom, which is count − 1 unless given,", freedom, Range(1, 1e7))

    z = float(ndtri(above))
    if method == "predictive":
        t = z if freedom == math.inf else float(stdtrit(freedom, above))
        return t * math.sqrt(1 + 1 / count)
    if freedom == math.inf:
        return z + float(ndtri(CONFIDENCE)) / math.sqrt(count)
    if count == math.inf:
        raise InputError("the classical method needs a finite count where freedom is finite")
    return float(nctdtrit(freedom, z * math.sqrt(count), CONFIDENCE)) / math.sqrt(count)


def log_std(cov: float) -> float:
    """The standard deviation of the logarithm of a lognormal variable."""
    return math.sqrt(math.log1p(cov**2))


def cov_of(std_of_logs: float) -> float:
    # Held where exp would overflow, far past any variation that is given a value.
    return math.sqrt(math.expm1(min(std_of_logs**2, 700)))


def positive_numbers(name: str, values: ArrayLike) -> Floats:
    array = flat_list(name, values)
    if (outside := np.flatnonzero(~POSITIVE.holds(array))).size:
        index = outside[0]
        raise InputError(f"{name} must be {POSITIVE}, but is {array[index]:g} at index {index}")
    return array
