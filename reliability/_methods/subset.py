"""Subset simulation (Au and Beck), with adaptive conditional sampling in place of Metropolis.

A rare event is reached through levels of g, each a tenth as likely as the last. The error of a run
comes from its family tree: the fewer first samples its last ones descend from, the larger it is.
"""

import math
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from reliability._budget import BudgetSpentError
from reliability._methods.estimate import Estimate, Event
from reliability._quantities import Floats, Indices

CHAIN_LENGTH = 10
MAX_LEVELS = 40
BEST_ACCEPTANCE = 0.4


class _Population(NamedTuple):
    u: Floats
    margin: Floats
    ancestor: Indices

    def take(self, index: Indices) -> "_Population":
        return _Population(self.u[:, index], self.margin[index], self.ancestor[index])


@dataclass
class Subset:
    """Independent runs, of which only sums are kept, and the last samples in the event."""

    event: Event
    runs: int = 0
    hits: Floats = field(default_factory=lambda: np.empty((0, 0)))
    evaluations: int = 0
    _last_probability: float = 0.0
    _sums: Floats = field(default_factory=lambda: np.zeros(4))

    def __post_init__(self) -> None:
        space = self.event.space
        most = min(10_000, 600_000 // space.size, space.left // 40)
        self.size = max(500, most - most % CHAIN_LENGTH)
        self.hits = np.empty((space.size, 0))

    def sample(self, target_cov: float) -> Estimate:
        """Go on to the target. It takes several runs to check each one's account of its error."""
        with suppress(BudgetSpentError):
            while self.runs < 4 or target_cov < self.estimate.cov < math.inf:
                self.run()
        if not self.runs:
            raise BudgetSpentError
        return self.estimate

    @property
    def estimate(self) -> Estimate:
        mean, square, own_variance, undefined = self._sums / max(self.runs, 1)
        between = (square - mean**2) * self.runs / (self.runs - 1) if self.runs > 1 else 0
        cov = math.sqrt(max(own_variance, between) / self.runs) / mean if mean else math.inf
        return Estimate.averaged(self.event, float(mean), float(cov), float(undefined))

    @property
    def witnesses(self) -> tuple[float, Floats]:
        """The last run's probability, and a thousand or so of its samples in the event."""
        return self._last_probability, self.hits[:, :: 1 + self.hits.shape[1] // 1000]

    def run(self, *, most: float = math.inf) -> None:
        """One run, which is given up if it would take more than `most` evaluations."""
        budget = self.event.space.budget
        start, u = budget.evaluations, self.event.space.normal(self.size)
        population = _Population(u, self.event.margin(u), np.arange(self.size))
        probability, self._step, self._last_probability = 1.0, 0.6, 0.0
        for _ in range(MAX_LEVELS):
            level = _next_level(population.margin)
            if budget.evaluations - start > most:
                return
            if level is None:
                break
            inside = population.take(np.flatnonzero(population.margin <= level))
            probability *= len(inside.margin) / self.size
            if level == 0:
                self._count(inside, probability)
                break
            population = self._spread(inside, level)
        self.runs += 1
        self.evaluations += budget.evaluations - start

    def _count(self, hits: _Population, probability: float) -> None:
        shares = np.bincount(hits.ancestor) / len(hits.ancestor)
        variance = probability**2 * max(float(shares @ shares) - 1 / self.size, 0)
        undefined = probability * np.isinf(hits.margin).mean()
        self._sums += (probability, probability**2, variance, undefined)
        self.hits, self._last_probability = hits.u, probability

    def _spread(self, seeds: _Population, level: float) -> _Population:
        """Markov chains from the seeds. They keep the normal density and stay in the level."""
        space, chains = self.event.space, self.size // CHAIN_LENGTH
        current = seeds.take(np.resize(space.rng.permutation(len(seeds.margin)), chains))
        widths = np.maximum(seeds.u.std(axis=1, keepdims=True), 1 / math.sqrt(len(seeds.margin)))
        states = [current]
        for index in range(1, CHAIN_LENGTH):
            sigma = np.minimum(1, self._step * widths)
            trial = np.sqrt(1 - sigma**2) * current.u + sigma * space.normal(chains)
            margin = self.event.margin(trial)
            moves = margin <= level
            current = _Population(
                np.where(moves, trial, current.u),
                np.where(moves, margin, current.margin),
                current.ancestor,
            )
            states.append(current)
            self._step *= math.exp(2 * (moves.mean() - BEST_ACCEPTANCE) / math.sqrt(index))
        return _Population(*(np.concatenate(parts, axis=-1) for parts in zip(*states, strict=True)))


def _next_level(margin: Floats) -> float | None:
    """None where g is level, and so gives no way on."""
    rank = len(margin) // CHAIN_LENGTH - 1
    level, highest = float(np.partition(margin, rank)[rank]), margin.max()
    if level == highest > 0:
        lower = margin[margin < highest]
        return max(float(lower.max()), 0.0) if lower.size else None
    return max(level, 0.0)
