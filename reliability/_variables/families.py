"""The families of distributions, each given by its mean and standard deviation."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, Self

import numpy as np
from scipy import special

from reliability import _gumbel
from reliability._bisection import bisect
from reliability._quantities import Floats, InputError, Range, number
from reliability._variables.distribution import LOG_ROOT_TWO_PI, Distribution

# Squares of these still fit a float.
VALUES = Range(-1e100, 1e100)
SPREADS = Range(0, 1e100)
POSITIVE_COVS = Range(1e-6, 10)
# Any narrower, and a float could not tell the variable's values apart.
LEAST_COV = 1e-10


@dataclass(frozen=True)
class Family(Distribution):
    """A standard deviation of 0 makes any of them a constant."""

    mean: float
    std: float

    _is_positive: ClassVar[bool] = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "mean", number("mean", self.mean, VALUES))
        object.__setattr__(self, "std", number("std", self.std, SPREADS))
        if self.std == 0:
            return
        if self.std < max(LEAST_COV * abs(self.mean), 1e-100):
            raise InputError("std is too small to calculate with; give 0 for a constant")
        if self._is_positive:
            family = type(self).__name__.lower()
            if self.mean <= 0:
                raise InputError(f"mean must be over 0 for a {family}, but is {self.mean:g}")
            number(f"std / mean of a {family}", self.std / self.mean, POSITIVE_COVS)

    @classmethod
    def from_fractile(cls, value: float, probability: float, *, cov: float) -> Self:
        """The variable whose characteristic value, such as its 5 % fractile, is `value`."""
        value, cov = number("the characteristic value", value), number("cov", cov, Range(0, 10))
        if value == 0:
            raise InputError("the characteristic value must not be 0, as cov is relative to it")
        sign = math.copysign(1, value)
        share = float(cls(sign, cov).fractile(number("probability", probability))) * sign
        if share <= 0:
            raise InputError(f"with cov {cov:g}, that fractile and the mean differ in sign")
        return cls(value / share, abs(value) / share * cov)

    @property
    def _support(self) -> tuple[float, float]:
        return 0.0 if self._is_positive else -math.inf, math.inf


class Normal(Family):
    _is_quick = True

    def _from_normal(self, u: Floats) -> Floats:
        return self.mean + self.std * u

    def _to_normal(self, x: Floats) -> Floats:
        return (x - self.mean) / self.std

    def _log_density(self, x: Floats) -> Floats:
        return -0.5 * self._to_normal(x) ** 2 - LOG_ROOT_TWO_PI - math.log(self.std)

    def _log_density_slope(self, x: Floats) -> Floats:
        return -self._to_normal(x) / self.std

    def _slope(self, u: Floats, x: Floats) -> Floats:
        return np.full_like(u, self.std)


class Constant(Normal):
    def __init__(self, value: float) -> None:
        super().__init__(number("value", value, VALUES), 0.0)

    @classmethod
    def from_fractile(cls, value: float, probability: float, *, cov: float) -> Self:
        raise InputError("a constant has no scatter; give its value alone")

    def __repr__(self) -> str:
        return f"Constant({self.mean!r})"


class Lognormal(Family):
    """`mean` and `std` are those of the variable, not of its logarithm."""

    _is_positive = True
    _is_quick = True

    @cached_property
    def _zeta(self) -> float:
        return math.sqrt(math.log1p((self.std / self.mean) ** 2))

    @cached_property
    def _median(self) -> float:
        return self.mean * math.exp(-0.5 * self._zeta**2)

    def _from_normal(self, u: Floats) -> Floats:
        return self._median * np.exp(self._zeta * u)

    def _to_normal(self, x: Floats) -> Floats:
        return np.log(x / self._median) / self._zeta

    def _log_density(self, x: Floats) -> Floats:
        return -0.5 * self._to_normal(x) ** 2 - LOG_ROOT_TWO_PI - np.log(x * self._zeta)

    def _log_density_slope(self, x: Floats) -> Floats:
        return -(1 + self._to_normal(x) / self._zeta) / x

    def _slope(self, u: Floats, x: Floats) -> Floats:
        return self._zeta * x


class Gumbel(Family):
    """Largest values: F(x) = exp(−exp(−(x − location) / scale))."""

    @classmethod
    def from_location(cls, location: float, scale: float) -> Self:
        location, scale = number("location", location), number("scale", scale, SPREADS)
        return cls(location + np.euler_gamma * scale, scale * math.pi / math.sqrt(6))

    @cached_property
    def _scale(self) -> float:
        return self.std * math.sqrt(6) / math.pi

    @cached_property
    def _location(self) -> float:
        return self.mean - np.euler_gamma * self._scale

    def _from_normal(self, u: Floats) -> Floats:
        return self._location + self._scale * _gumbel.variate(u)

    def _to_normal(self, x: Floats) -> Floats:
        return _gumbel.normal_of((x - self._location) / self._scale)

    def _log_density(self, x: Floats) -> Floats:
        reduced = (x - self._location) / self._scale
        return -reduced - np.exp(-reduced) - math.log(self._scale)

    def _log_density_slope(self, x: Floats) -> Floats:
        return np.expm1((self._location - x) / self._scale) / self._scale

    def _draw(self, rng: np.random.Generator, count: int) -> Floats:
        return self._location - self._scale * np.log(rng.standard_exponential(count))


class Weibull(Family):
    """Smallest values, from 0: F(x) = 1 − exp(−(x / scale)^shape)."""

    _is_positive = True

    @cached_property
    def _shape(self) -> float:
        wanted = math.log1p((self.std / self.mean) ** 2)

        def is_narrower(log_shape: Floats) -> np.ndarray:
            h = np.exp(-log_shape)
            # ln Γ(1 + 2h) − 2·ln Γ(1 + h) cancels for a small h, where its series is exact.
            series = h * h * (special.zeta(2) - 2 * special.zeta(3) * h)
            exact = special.gammaln(1 + 2 * h) - 2 * special.gammaln(1 + h)
            return np.asarray(np.where(h < 1e-4, series, exact) < wanted)

        return math.exp(bisect(is_narrower, np.array(-2.0), np.array(15.0)))

    @cached_property
    def _scale(self) -> float:
        return self.mean / math.gamma(1 + 1 / self._shape)

    def _from_normal(self, u: Floats) -> Floats:
        return self._scale * np.exp(-_gumbel.variate(-u) / self._shape)

    def _to_normal(self, x: Floats) -> Floats:
        return -_gumbel.normal_of(-self._shape * np.log(x / self._scale))

    def _log_density(self, x: Floats) -> Floats:
        log_hazard = self._shape * np.log(x / self._scale)
        return np.asarray(log_hazard - np.exp(log_hazard) + np.log(self._shape / x))

    def _log_density_slope(self, x: Floats) -> Floats:
        return (self._shape * (1 - (x / self._scale) ** self._shape) - 1) / x

    def _draw(self, rng: np.random.Generator, count: int) -> Floats:
        return self._scale * rng.weibull(self._shape, count)


class Uniform(Family):
    @classmethod
    def between(cls, lower: float, upper: float) -> Self:
        lower, upper = number("lower", lower), number("upper", upper)
        if lower > upper:
            raise InputError(f"lower must not be over upper, but {lower:g} is over {upper:g}")
        return cls((lower + upper) / 2, (upper - lower) / math.sqrt(12))

    @cached_property
    def _reach(self) -> float:
        return self.std * math.sqrt(3)

    @property
    def _support(self) -> tuple[float, float]:
        return self.mean - self._reach, self.mean + self._reach

    def _from_normal(self, u: Floats) -> Floats:
        lower, upper = self._support
        inset = 2 * self._reach * special.ndtr(-np.abs(u))
        return np.asarray(np.where(u < 0, lower + inset, upper - inset))

    def _to_normal(self, x: Floats) -> Floats:
        lower, upper = self._support
        tail = special.ndtri(np.minimum(x - lower, upper - x) / (upper - lower))
        return np.asarray(np.where(x < self.mean, tail, -tail))

    def _log_density(self, x: Floats) -> Floats:
        return np.full_like(x, -math.log(2 * self._reach))

    def _log_density_slope(self, x: Floats) -> Floats:
        return np.zeros_like(x)

    def _draw(self, rng: np.random.Generator, count: int) -> Floats:
        return rng.uniform(*self._support, count)


class Exponential(Family):
    """It starts at mean − std, which is 0 where the two are equal."""

    @property
    def _support(self) -> tuple[float, float]:
        return self.mean - self.std, math.inf

    def _from_normal(self, u: Floats) -> Floats:
        return np.asarray(self._support[0] - self.std * special.log_ndtr(-u))

    def _to_normal(self, x: Floats) -> Floats:
        return np.asarray(-special.ndtri_exp((self._support[0] - x) / self.std))

    def _log_density(self, x: Floats) -> Floats:
        return (self._support[0] - x) / self.std - math.log(self.std)

    def _log_density_slope(self, x: Floats) -> Floats:
        return np.full_like(x, -1 / self.std)

    def _draw(self, rng: np.random.Generator, count: int) -> Floats:
        return self._support[0] + self.std * rng.standard_exponential(count)


class Gamma(Family):
    """From 0, with shape (mean / std)²."""

    _is_positive = True

    @cached_property
    def _shape(self) -> float:
        return (self.mean / self.std) ** 2

    @cached_property
    def _scale(self) -> float:
        return self.mean / self._shape

    def _from_normal(self, u: Floats) -> Floats:
        tail, is_low = np.asarray(special.ndtr(-np.abs(u))), np.asarray(u < 0)
        reduced = np.empty_like(tail)
        reduced[is_low] = special.gammaincinv(self._shape, tail[is_low])
        reduced[~is_low] = special.gammainccinv(self._shape, tail[~is_low])
        return np.asarray(self._scale * reduced)

    def _to_normal(self, x: Floats) -> Floats:
        under = special.gammainc(self._shape, x / self._scale)
        over = special.gammaincc(self._shape, x / self._scale)
        return np.asarray(np.where(under < over, special.ndtri(under), -special.ndtri(over)))

    def _log_density(self, x: Floats) -> Floats:
        shape, ratio = self._shape, x / self.mean
        # Taken about the mean, with Stirling's series, as a large shape would cancel otherwise.
        at_mean = 0.5 * math.log(shape) - LOG_ROOT_TWO_PI - 1 / (12 * shape)
        if shape < 1e4:
            at_mean = shape * math.log(shape) - shape - math.lgamma(shape)
        return np.asarray(shape * (np.log(ratio) - (ratio - 1)) + at_mean - np.log(x))

    def _log_density_slope(self, x: Floats) -> Floats:
        return (self._shape - 1) / x - 1 / self._scale

    def _draw(self, rng: np.random.Generator, count: int) -> Floats:
        return self._scale * rng.standard_gamma(self._shape, count)
