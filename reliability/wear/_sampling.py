"""Errors that element types share in part, and the band of a sample."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from reliability._quantities import Floats, Range, number, whole_number

TAIL = 0.05
SHARE = Range(0, 1)


@dataclass(frozen=True)
class Band:
    """`best` comes from the recorded values, and always lies between `low` and `high`."""

    low: float
    best: float
    high: float


def band_around(best: float, low: float, high: float) -> Band:
    # Under the cap on β, errors can only lower Λ, so all of a sample may lie under the best.
    return Band(low=float(min(low, best)), best=float(best), high=float(max(high, best)))


def ends(sample: Floats) -> Floats:
    """The low and the high end of the band, which are values of the sample and may be infinite."""
    outside = int(TAIL * len(sample))
    return np.sort(sample)[[outside, -1 - outside]]


class Errors:
    """Standard normal errors, √ρ·shared + √(1 − ρ)·own, for any number of independent causes.

    The same type and cause always give the same errors, so none need be kept.
    """

    def __init__(self, *, correlation: float, samples: int, seed: int) -> None:
        self.samples = whole_number("samples", samples, Range(100, 1_000_000))
        self._correlation = number("correlation", correlation, SHARE)
        self._seed = whole_number("seed", seed, Range(0, 2**64))
        self._shared: dict[int, Floats] = {}

    def independent(self, position: int, cause: int) -> Floats:
        return self._generator(position + 1, cause).standard_normal(self.samples)

    def correlated(self, position: int, cause: int) -> Floats:
        if cause not in self._shared:
            # The shared error moves Λ most, so it is spread evenly and not left to chance.
            evenly = ndtri((np.arange(self.samples) + 0.5) / self.samples)
            self._shared[cause] = self._generator(0, cause).permutation(evenly)
        own = math.sqrt(1 - self._correlation) * self.independent(position, cause)
        return own + math.sqrt(self._correlation) * self._shared[cause]

    def _generator(self, *key: int) -> np.random.Generator:
        return np.random.default_rng(np.random.SeedSequence(self._seed, spawn_key=key))


def lognormal_factor(errors: Floats, cov: float) -> Floats:
    """With a median of 1."""
    return np.exp(math.sqrt(math.log1p(cov**2)) * errors)
