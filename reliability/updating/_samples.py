"""Characteristic and design values of one property, from its test results."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtrc, fdtrc, ndtr, stdtr

from reliability._quantities import InputError, Range, number
from reliability.updating import _fractiles
from reliability.updating._fractiles import Fractile, Method, Obstacle, fractile_factor

LEAST_UNKNOWN_COV = 0.10
# Results less likely than this under what was assumed beforehand contradict it.
SIGNIFICANCE = 0.05
WEIGHTS = Range(0, 10_000)


@dataclass(frozen=True, kw_only=True)
class Prior:
    """Earlier knowledge, in the results' unit: `mean` m′ is worth `count` n′ results, and `std`
    s′ has `freedom` ν′. A part whose weight is 0 may be left out."""

    mean: float | None = None
    count: float = 0
    std: float | None = None
    freedom: float = 0

    def __post_init__(self) -> None:
        for name, weight in (("mean", "count"), ("std", "freedom")):
            is_used = number(f"the prior's {weight}", getattr(self, weight), WEIGHTS) > 0
            if is_used or getattr(self, name) is not None:
                number(f"the prior's {name}", getattr(self, name), _fractiles.POSITIVE)


@dataclass(frozen=True)
class StrengthEstimate:
    """The 5 % and 0.1 % fractiles, each with its k, and the statistics that they rest on.

    `location` and `spread` are the m and s of m − k·s, after any prior; for a lognormal they are
    those of the logarithms. `cov` is the matching variation, and `cov_raised` says that it was
    lifted to 0.10. `freedom` is infinite for a known variation.
    """

    characteristic: Fractile
    design: Fractile
    location: float
    spread: float
    cov: float
    cov_raised: bool
    count: float
    freedom: float


@dataclass(frozen=True)
class _Statistics:
    mean: float
    count: float
    std: float
    freedom: float

    @property
    def squares(self) -> float:
        return self.freedom * self.std**2


def estimate_strength(
    results: ArrayLike,
    *,
    distribution: Literal["normal", "lognormal"] = "lognormal",
    method: Method = "predictive",
    known_cov: float | None = None,
    prior: Prior | None = None,
) -> StrengthEstimate:
    """x = m − k·s, on logarithms for a lognormal (STR annex 5, 25–27; SAMCO D.10–D.23).

    A variation that is not known is taken as at least 0.10. A prior joins the results by

        n″ = n′ + n      n″m″ = n′m′ + nm      ν″ = ν′ + ν + [n′ > 0]
        ν″s″² = ν′s′² + νs² + (m − m′)²·n′n/n″

    No value rests on a prior or a known variation that the results contradict at the 5 % level:
    by a mean too far to either side (t-test), or by too much scatter (F- or χ²-test).
    """
    values = _fractiles.positive_numbers("results", results)
    if distribution not in ("normal", "lognormal"):
        raise InputError(f"distribution must be 'normal' or 'lognormal', but is {distribution!r}")
    if method != "predictive" and (prior or method != "classical"):
        raise InputError("method must be 'predictive', or 'classical' where there is no prior")
    on_logs = distribution == "lognormal"

    def spread_at(cov: float, mean: float) -> float:
        return _fractiles.log_std(cov) if on_logs else cov * mean

    scaled = np.log(values) if on_logs else values
    std = float(scaled.std(ddof=1)) if len(values) > 1 else 0.0
    sample = _Statistics(float(scaled.mean()), len(values), std, len(values) - 1)
    earlier = _statistics_of(prior or Prior(), float(values.mean()), on_logs=on_logs)
    joint = _joined(sample, earlier)

    if known_cov is None:
        least = spread_at(LEAST_UNKNOWN_COV, joint.mean)
        spread, freedom = max(joint.std, least), joint.freedom
        obstacle = _against_prior(sample, earlier, least)
    else:
        known_cov = number("known_cov", known_cov, _fractiles.COVS)
        spread, freedom = spread_at(known_cov, joint.mean), math.inf
        obstacle = _against_known(sample, earlier, spread_at(known_cov, sample.mean))

    def fractile(probability: float) -> Fractile:
        if freedom < _fractiles.LEAST_FREEDOM[probability]:
            return Fractile(obstacle=Obstacle.TOO_FEW)
        if obstacle:
            return Fractile(obstacle=obstacle)
        k = fractile_factor(joint.count, probability=probability, method=method, freedom=freedom)
        value = math.exp(joint.mean - k * spread) if on_logs else joint.mean - k * spread
        return Fractile(value, k) if value > 0 else Fractile(obstacle=Obstacle.NOT_POSITIVE)

    return StrengthEstimate(
        characteristic=fractile(_fractiles.CHARACTERISTIC),
        design=fractile(_fractiles.DESIGN),
        location=joint.mean,
        spread=spread,
        cov=known_cov or (_fractiles.cov_of(spread) if on_logs else spread / joint.mean),
        cov_raised=known_cov is None and spread > joint.std,
        count=joint.count,
        freedom=freedom,
    )


def _statistics_of(prior: Prior, sample_mean: float, *, on_logs: bool) -> _Statistics:
    # A mean without weight must not act through the change to logarithms either.
    mean = prior.mean if prior.mean and prior.count else sample_mean
    std = prior.std or 0.0
    if on_logs:
        std = _fractiles.log_std(std / mean)
        mean = math.log(mean) - std**2 / 2
    return _Statistics(mean, prior.count, std, prior.freedom)


def _joined(sample: _Statistics, earlier: _Statistics) -> _Statistics:
    count = earlier.count + sample.count
    freedom = earlier.freedom + sample.freedom + (earlier.count > 0)
    gap, share = earlier.mean - sample.mean, earlier.count / count
    squares = earlier.squares + sample.squares + gap**2 * share * sample.count
    std = math.sqrt(squares / freedom) if freedom else 0.0
    return _Statistics(sample.mean + share * gap, count, std, freedom)


def _against_prior(sample: _Statistics, earlier: _Statistics, least_std: float) -> Obstacle | None:
    if sample.freedom and earlier.freedom:
        ratio = (sample.std / earlier.std) ** 2
        if fdtrc(sample.freedom, earlier.freedom, ratio) < SIGNIFICANCE:
            return Obstacle.PRIOR_STD_CONTRADICTED
    freedom = sample.freedom + earlier.freedom
    if earlier.count and freedom:
        std = max(math.sqrt((sample.squares + earlier.squares) / freedom), least_std)
        if 2 * stdtr(freedom, -_gap(sample, earlier) / std) < SIGNIFICANCE:
            return Obstacle.PRIOR_MEAN_CONTRADICTED
    return None


def _against_known(sample: _Statistics, earlier: _Statistics, std: float) -> Obstacle | None:
    if sample.freedom and chdtrc(sample.freedom, sample.squares / std**2) < SIGNIFICANCE:
        return Obstacle.COV_CONTRADICTED
    if earlier.count and 2 * ndtr(-_gap(sample, earlier) / std) < SIGNIFICANCE:
        return Obstacle.PRIOR_MEAN_CONTRADICTED
    return None


def _gap(sample: _Statistics, earlier: _Statistics) -> float:
    """The distance between the means, scaled to the scatter of a single result."""
    return abs(sample.mean - earlier.mean) / math.sqrt(1 / sample.count + 1 / earlier.count)
