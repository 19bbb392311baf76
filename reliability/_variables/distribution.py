"""What every random variable can do.

A variable is defined by x(u), its value at the fractile of a standard normal u. Working in u, and
never in probabilities, keeps both tails exact.
"""

import math
from abc import ABC, abstractmethod
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from reliability._quantities import Floats, InputError

LOG_ROOT_TWO_PI = 0.5 * math.log(2 * math.pi)


def _numbers(name: str, values: ArrayLike) -> Floats:
    try:
        return np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must be a number or an array of numbers") from error


class Distribution(ABC):
    """The common type of the variables. It is not for subclassing outside the library."""

    mean: float
    std: float

    # Whether x(u) is cheaper than a table of it.
    _is_quick: ClassVar[bool] = False

    def fractile(self, probability: ArrayLike) -> Floats:
        """The value that the variable stays under with this probability."""
        probabilities = _numbers("probability", probability)
        if not ((probabilities > 0) & (probabilities < 1)).all():
            raise InputError("probability must be over 0 and under 1")
        if self.std == 0:
            return np.full_like(probabilities, self.mean)[()]
        with np.errstate(all="ignore"):
            return np.asarray(self._from_normal(ndtri(probabilities)))[()]

    def cdf(self, value: ArrayLike) -> Floats:
        """The probability that the variable is at most this value."""
        values = _numbers("value", value)
        if self.std == 0:
            return np.heaviside(values - self.mean, 1.0)
        with np.errstate(all="ignore"):
            return np.asarray(ndtr(self._to_normal(np.clip(values, *self._support))))[()]

    @property
    def _support(self) -> tuple[float, float]:
        return -math.inf, math.inf

    @abstractmethod
    def _from_normal(self, u: Floats) -> Floats: ...

    @abstractmethod
    def _to_normal(self, x: Floats) -> Floats: ...

    @abstractmethod
    def _log_density(self, x: Floats) -> Floats: ...

    @abstractmethod
    def _log_density_slope(self, x: Floats) -> Floats: ...

    def _slope(self, u: Floats, x: Floats) -> Floats:
        """x′(u) = φ(u) / f(x)."""
        return np.exp(-0.5 * u * u - LOG_ROOT_TWO_PI - self._log_density(x))

    def _bend(self, u: Floats, x: Floats) -> Floats:
        """x″(u)."""
        slope = self._slope(u, x)
        return -slope * (u + slope * self._log_density_slope(x))

    def _draw(self, rng: np.random.Generator, count: int) -> Floats:
        return self._from_normal(rng.standard_normal(count))
