"""A mixture of normal densities to sample from, and its fitting to weighted samples."""

import math
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from reliability._quantities import Floats

LEAST_SCALE = 1e-5
LEAST_SAMPLES = 30  # effective ones, to refit a component


class Component(NamedTuple):
    """u = mean + scale·z, where z is standard normal but stretched along a few axes."""

    mean: Floats
    scale: Floats
    axes: Floats
    stretch: Floats

    @classmethod
    def at(cls, mean: Floats) -> Self:
        return cls(mean, np.ones_like(mean), np.empty((len(mean), 0)), np.empty(0))

    def widened(self) -> Self:
        """No narrower than the true density in any direction, which bounds the weights."""
        return self._replace(scale=np.maximum(self.scale, 1), stretch=np.maximum(self.stretch, 1))

    def place(self, z: Floats) -> Floats:
        if self.stretch.size:
            z = z + self.axes * (self.stretch - 1) @ (self.axes.T @ z)
        return self.mean[:, None] + self.scale[:, None] * z

    def refitted(self, u: Floats, weights: Floats, effective: float) -> Self:
        """Each change is shrunk by what chance alone would give, as James and Stein showed.

        With many variables, the noise of a plain fit would cost more than the fit gains.
        """
        size = len(u)
        mean = u @ weights
        centred = u - mean[:, None]
        scale = np.maximum(np.sqrt(centred**2 @ weights), LEAST_SCALE)
        axes, stretch = np.empty((size, 0)), np.empty(0)
        if effective > 3 * size > 3:
            standard = centred / scale[:, None] * np.sqrt(weights)
            variances, vectors = np.linalg.eigh(standard @ standard.T)
            stretches = np.sqrt(np.maximum(variances, LEAST_SCALE**2))
            # Chance alone spreads them this far from 1 (Marchenko and Pastur).
            is_real = np.abs(stretches - 1) > 1.2 * math.sqrt(size / effective) + 0.02
            axes, stretch = vectors[:, is_real], stretches[is_real]
        log_change = np.log(scale / self.scale)
        common = log_change.mean()
        log_change = common + _shrunk(log_change - common, size / (2 * effective))
        shift = scale * _shrunk((mean - self.mean) / scale, size / effective)
        return type(self)(self.mean + shift, self.scale * np.exp(log_change), axes, stretch)


def _shrunk(change: Floats, noise: float) -> Floats:
    return change * (1 - noise / max(float(change @ change), noise))


class Mixture:
    def __init__(self, components: Sequence[Component], weights: Floats) -> None:
        self.components, self.weights = list(components), weights / weights.sum()
        means, scales = (np.array([item[part] for item in components]) for part in (0, 1))
        self._linear, self._quadratic = means / scales**2, (1 - 1 / scales**2) / 2
        log_sizes = np.log(scales).sum(axis=1) + [np.log(c.stretch).sum() for c in components]
        self._constant = np.log(self.weights) - log_sizes - (means * self._linear).sum(axis=1) / 2

    @classmethod
    def blend(cls, *parts: tuple[float, "Mixture"]) -> Self:
        """A component that is in several parts is kept once."""
        components = {id(item): item for _share, part in parts for item in part.components}
        weights = dict.fromkeys(components, 0.0)
        for share, part in parts:
            for item, weight in zip(part.components, part.weights, strict=True):
                weights[id(item)] += share * weight
        return cls(list(components.values()), np.array(list(weights.values())))

    def widened(self) -> Self:
        is_wide = [min(c.scale.min(), c.stretch.min(initial=1)) > 0.9 for c in self.components]
        pairs = zip(self.components, is_wide, strict=True)
        return type(self)([item if wide else item.widened() for item, wide in pairs], self.weights)

    def draw(self, rng: np.random.Generator, count: int) -> Floats:
        u = rng.standard_normal((self._linear.shape[1], count))
        start = 0
        for item, number in zip(self.components, rng.multinomial(count, self.weights), strict=True):
            if number:
                u[:, start : start + number] = item.place(u[:, start : start + number])
            start += number
        return u

    def sample_weights(self, u: Floats) -> Floats:
        """The true density over the mixture's."""
        ratios, log_largest = self._ratios(u)
        return np.asarray(np.exp(-log_largest) / ratios.sum(axis=0))

    def refitted(self, u: Floats, weights: Floats, *, worth: float = 1) -> Self:
        """One step of expectation–maximisation. `worth` is under 1 for correlated samples."""
        ratios, _log_largest = self._ratios(u)
        shares = ratios * (weights / weights.sum() / ratios.sum(axis=0))
        totals = shares.sum(axis=1)
        components = []
        for item, own, claims in zip(self.components, shares, ratios, strict=True):
            mine = np.flatnonzero(claims > 1e-2)
            if len(mine) * worth > LEAST_SAMPLES and own[mine].any():
                # Clipping keeps a few outsize weights from taking the whole fit.
                clipped = np.minimum(own[mine], np.sort(own[mine])[-math.isqrt(len(mine))])
                clipped /= clipped.sum()
                if (effective := worth / (clipped @ clipped)) > LEAST_SAMPLES:
                    item = item.refitted(u[:, mine], clipped, effective)
            components.append(item)
        return type(self)(components, totals + 1e-12)

    def evened(self) -> Self:
        return type(self)(self.components, np.ones(len(self.components)))

    def pruned(self) -> Self:
        kept = np.flatnonzero(self.weights > 1e-2 / len(self.weights))
        return type(self)([self.components[index] for index in kept], self.weights[kept])

    @property
    def work(self) -> float:
        """For the weight of one sample."""
        size, rank = self._linear.shape[1], sum(item.stretch.size for item in self.components)
        return float(4 * size + len(self.components) * (10 + size / 8) + rank * (6 + size / 8))

    def _ratios(self, u: Floats) -> tuple[Floats, Floats]:
        """Each component's weighted density over the true one, divided by the largest of them."""
        logs = self._linear @ u + self._quadratic @ (u * u) + self._constant[:, None]
        for row, item in zip(logs, self.components, strict=True):
            if item.stretch.size:
                axes = item.axes.T / item.scale
                row += (1 - item.stretch**-2) / 2 @ (axes @ u - (axes @ item.mean)[:, None]) ** 2
        log_largest = logs.max(axis=0)
        return np.exp(np.maximum(logs - log_largest, -300)), log_largest
