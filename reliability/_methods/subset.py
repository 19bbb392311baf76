"""Subset simulation (Au and Beck), with adaptive conditional sampling in place of Metropolis.

A rare event is reached through levels of g, each a tenth as likely as the last. The error of a run
comes from its family tree: the fewer first samples its last ones descend from, the larger it is.

Where g is the least of several margins, each gets a level of its own. On one common level, the
mode with the smallest unit would take all the samples, however safe it is.
"""

import math
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from reliability._budget import BudgetSpentError
from reliability._methods.estimate import Estimate, Event
from reliability._quantities import Flags, Floats, Indices

CHAIN_LENGTH = 10
MAX_LEVELS = 40
BEST_ACCEPTANCE = 0.4


class _Population(NamedTuple):
    u: Floats
    margin: Floats
    modes: Floats
    ancestor: Indices

    def take(self, index: Indices) -> "_Population":
        return _Population(
            self.u[:, index], self.margin[index], self.modes[:, index], self.ancestor[index]
        )


class _Level(NamedTuple):
    """The event, and with it every point at which a margin is at most its limit."""

    whole: float
    modes: Floats

    def holds(self, margin: Floats, modes: Floats) -> Flags:
        return np.asarray((margin <= self.whole) | (modes <= self.modes).any(axis=0))

    def next(self, population: _Population) -> "_Level | None":
        margin, modes = population.margin, population.modes
        if not len(modes):
            limit = _next_limit(margin)
            return None if limit is None else _Level(limit, self.modes)
        # A level set by few samples would follow their luck, and bias the estimate.
        rank = max(30, len(margin) // (CHAIN_LENGTH * min(len(modes), 4)))
        scales = np.minimum(np.partition(modes, rank, axis=1)[:, [rank]], self.modes)
        is_open = (scales > 0) & np.isfinite(scales)
        scaled = np.where(is_open & (modes <= self.modes), modes / scales, np.inf).min(axis=0)
        share = _next_limit(np.where(margin > 0, np.maximum(scaled, math.ulp(0)), 0))
        if share is None:
            return None
        limits = np.minimum(self.modes, share * scales)
        return _Level(0.0, np.where(is_open & (share > 0), limits, -np.inf))

    @property
    def is_event(self) -> bool:
        return self.whole == 0 and bool(np.isneginf(self.modes).all())


@dataclass
class Subset:
    """Independent runs, of which only sums are kept, and the last samples in the event."""

    event: Event
    runs: int = 0
    hits: Floats = field(default_factory=lambda: np.empty((0, 0)))
    hit_modes: Indices = field(default_factory=lambda: np.empty(0, np.intp))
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
    def hit_groups(self) -> list[Floats]:
        """The last run's samples in the event, and apart, those of each mode that has many."""
        shares = np.bincount(self.hit_modes) / max(len(self.hit_modes), 1)
        least = 0.005 if np.count_nonzero(shares) <= 16 else 0.05
        main = np.flatnonzero((shares > least) & (shares < 1))
        groups = [self.hits, *(self.hits[:, self.hit_modes == mode] for mode in main)]
        return [group for group in groups if group.size]

    @property
    def witnesses(self) -> tuple[float, Floats]:
        """The last run's probability, and a thousand or so of its samples in the event."""
        return self._last_probability, self.hits[:, :: 1 + self.hits.shape[1] // 1000]

    def run(self, *, most: float = math.inf) -> None:
        """One run, which is given up if it would take more than `most` evaluations."""
        budget = self.event.space.budget
        start, u = budget.evaluations, self.event.space.normal(self.size)
        population = _Population(u, *self.event.margin_and_modes(u), np.arange(self.size))
        level = _Level(math.inf, np.full((len(population.modes), 1), np.inf))
        probability, self._step, self._last_probability = 1.0, 0.6, 0.0
        for _ in range(MAX_LEVELS):
            if budget.evaluations - start > most:
                return
            if (lower := level.next(population)) is None:
                break
            level = lower
            is_inside = level.holds(population.margin, population.modes)
            inside = population.take(np.flatnonzero(is_inside))
            probability *= len(inside.margin) / self.size
            if not probability:
                break
            if level.is_event:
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
        self.hit_modes = np.vstack([np.zeros_like(hits.margin), hits.modes]).argmin(axis=0)

    def _spread(self, seeds: _Population, level: _Level) -> _Population:
        """Markov chains from the seeds. They keep the normal density and stay in the level."""
        space, chains = self.event.space, self.size // CHAIN_LENGTH
        current = seeds.take(np.resize(space.rng.permutation(len(seeds.margin)), chains))
        widths = np.maximum(seeds.u.std(axis=1, keepdims=True), 1 / math.sqrt(len(seeds.margin)))
        states = [current]
        for index in range(1, CHAIN_LENGTH):
            sigma = np.minimum(1, self._step * widths)
            trial = np.sqrt(1 - sigma**2) * current.u + sigma * space.normal(chains)
            margin, modes = self.event.margin_and_modes(trial)
            moves = level.holds(margin, modes)
            current = _Population(
                np.where(moves, trial, current.u),
                np.where(moves, margin, current.margin),
                np.where(moves, modes, current.modes),
                current.ancestor,
            )
            states.append(current)
            self._step *= math.exp(2 * (moves.mean() - BEST_ACCEPTANCE) / math.sqrt(index))
        return _Population(*(np.concatenate(parts, axis=-1) for parts in zip(*states, strict=True)))


def _next_limit(margin: Floats) -> float | None:
    """None where g is level, and so gives no way on."""
    rank = len(margin) // CHAIN_LENGTH - 1
    level, highest = float(np.partition(margin, rank)[rank]), margin.max()
    if level == highest > 0:
        lower = margin[margin < highest]
        return max(float(lower.max()), 0.0) if lower.size else None
    return max(level, 0.0)
