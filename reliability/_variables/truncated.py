"""A distribution cut off at one end or both."""

import math
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from reliability._quantities import Floats, InputError, number
from reliability._variables import hermite
from reliability._variables.distribution import Distribution

LEAST_SHARE = 1e-100
LEAST_WIDTH = 1e-6  # in the parent's standard normal space


@dataclass(frozen=True)
class Truncated(Distribution):
    """`parent`, given that it lies between the bounds. `mean` and `std` are those of the result."""

    parent: Distribution
    _: KW_ONLY
    lower: float | None = None
    upper: float | None = None
    mean: float = field(init=False, repr=False, compare=False)
    std: float = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        if not isinstance(self.parent, Distribution):
            raise InputError("parent must be a distribution, such as Normal(8, 2)")
        bounds = {name: getattr(self, name) for name in ("lower", "upper")}
        if all(bound is None for bound in bounds.values()):
            raise InputError("a truncated variable needs lower, upper or both")
        for name, bound in bounds.items():
            object.__setattr__(self, name, bound if bound is None else number(name, bound))
        if self._bounds[0] >= self._bounds[1]:
            raise InputError(
                f"lower must be under upper, but they are {self.lower} and {self.upper}"
            )
        with np.errstate(all="ignore"):
            mean, std = self._moments()
        object.__setattr__(self, "mean", mean)
        object.__setattr__(self, "std", std)

    def _moments(self) -> tuple[float, float]:
        if self.parent.std == 0:
            if not self._bounds[0] <= self.parent.mean <= self._bounds[1]:
                raise InputError(f"the constant {self.parent.mean:g} lies outside lower and upper")
            return self.parent.mean, 0.0
        start, end = self._normal_bounds
        if not (end - start > LEAST_WIDTH and self._log_share > math.log(LEAST_SHARE)):
            raise InputError("next to none of the distribution lies between lower and upper")
        nodes, weights = hermite.rule()
        values = self._from_normal(nodes)
        mean = float(weights @ values)
        return mean, math.sqrt(weights @ (values - mean) ** 2)

    @property
    def _bounds(self) -> tuple[float, float]:
        return (
            -math.inf if self.lower is None else self.lower,
            math.inf if self.upper is None else self.upper,
        )

    @cached_property
    def _support(self) -> tuple[float, float]:
        lower, upper = np.clip(self._bounds, *self.parent._support).tolist()
        return lower, upper

    @cached_property
    def _normal_bounds(self) -> Floats:
        return self.parent._to_normal(np.array(self._support))

    @cached_property
    def _log_share(self) -> float:
        return float(_log_probability_between(*self._normal_bounds))

    def _from_normal(self, u: Floats) -> Floats:
        start, end = self._normal_bounds
        log_under = np.logaddexp(log_ndtr(start), log_ndtr(u) + self._log_share)
        log_over = np.logaddexp(log_ndtr(-end), log_ndtr(-u) + self._log_share)
        tail = ndtri_exp(np.minimum(log_under, log_over))
        x = self.parent._from_normal(np.where(log_under < log_over, tail, -tail))
        return np.clip(x, *self._support)

    def _to_normal(self, x: Floats) -> Floats:
        start, end = self._normal_bounds
        z = self.parent._to_normal(x)
        log_under, log_over = _log_probability_between(start, z), _log_probability_between(z, end)
        tail = ndtri_exp(np.minimum(log_under, log_over) - self._log_share)
        return np.asarray(np.where(log_under < log_over, tail, -tail))

    def _log_density(self, x: Floats) -> Floats:
        return self.parent._log_density(x) - self._log_share

    def _log_density_slope(self, x: Floats) -> Floats:
        return self.parent._log_density_slope(x)


def _log_probability_between(start: Floats, end: Floats) -> Floats:
    """ln(Φ(end) − Φ(start)), taken in the lower tail, where nothing cancels."""
    is_high = start > 0
    larger = log_ndtr(np.where(is_high, -start, end))
    smaller = log_ndtr(np.where(is_high, -end, start))
    return np.where(end <= start, -np.inf, larger + np.log(-np.expm1(smaller - larger)))
