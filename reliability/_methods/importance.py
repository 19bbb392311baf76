"""Importance sampling, from normal densities at the design points or fitted to the failures."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import log_ndtr, softmax

from reliability._budget import BudgetSpentError
from reliability._methods.design_points import Point, Search
from reliability._methods.estimate import Estimate, Event
from reliability._methods.form import NO_DESIGN_POINT
from reliability._methods.mixture import LEAST_SCALE, Component, Mixture
from reliability._methods.monte_carlo import Count
from reliability._quantities import Floats
from reliability._result import Result, not_converged
from reliability._space import Space

# Past this distance, the squares of the weights are too small for a float.
FARTHEST = 25
LEAST_SAMPLES = 2000
MAX_FITTING_ROUNDS = 6
MANY_VARIABLES = 10
GOOD_VARIANCE = 10  # of one sample, over the square of the probability


@dataclass
class Importance:
    event: Event
    density: Mixture
    samples: int = 0
    _total: float = 0.0
    _squares: float = 0.0
    _undefined: float = 0.0

    def sample(self, target_cov: float, share: float = 1) -> Estimate:
        """Go on to the target, or until this share of the budget that is left has been spent."""
        space = self.event.space
        kept = int((1 - share) * space.left)
        with suppress(BudgetSpentError):
            while self.samples < LEAST_SAMPLES or self.estimate.cov > target_cov:
                block = min(space.block, max(LEAST_SAMPLES, self.samples // 2))
                if (count := min(block, space.left - kept)) <= 0:
                    break
                self.hits(count)
        return self.estimate

    def hits(self, count: int) -> tuple[Floats, Floats]:
        """Take more samples, and return those in the event with their weights."""
        u = self.density.draw(self.event.space.rng, count)
        margin = self.event.margin(u)
        u, margin = u[:, margin <= 0], margin[margin <= 0]
        weights = self.density.sample_weights(u)
        self.event.space.budget.work += len(weights) * self.density.work
        self.samples += count
        self._total += weights.sum()
        self._squares += float(weights @ weights)
        self._undefined += weights[np.isinf(margin)].sum()
        return u, weights

    @property
    def estimate(self) -> Estimate:
        count = max(self.samples, 1)
        variance = self._squares / self._total**2 - 1 / count if self._squares else math.inf
        cov = math.sqrt(max(variance, 0))
        mean, undefined = float(self._total / count), float(self._undefined / count)
        return Estimate.averaged(self.event, mean, cov, undefined)


def importance_sampling(space: Space, target_cov: float) -> Result:
    """The classic form: unit normal densities at the design points."""
    search = Search(space)
    search.from_origin()
    search.everywhere()
    if not search.points:
        return not_converged(NO_DESIGN_POINT)
    if search.points[0].distance > FARTHEST:
        return not_converged(f"|β| is over {FARTHEST}, which is too far out to sample. Use form.")
    event = Event.rarer(space, Count(space).sample(0, 200))
    density = Mixture([Component.at(np.zeros(space.size))], np.ones(1))
    if search.borders(event):
        density = Mixture.blend((0.9, at_design_points(search.points)), (0.1, density))
    estimate = Importance(event, density).sample(target_cov)
    return replace(estimate.result(target_cov), design_points=search.described())


def at_design_points(points: Sequence[Point]) -> Mixture:
    """FORM's probabilities set the weights only in part, as they can be far off."""
    near = [point for point in points if point.distance < FARTHEST + 5]
    weights = 0.7 * softmax([log_ndtr(-point.distance) for point in near]) + 0.3 / len(near)
    return Mixture([Component.at(point.u) for point in near], weights)


def _fitted_to(hits: Floats) -> list[Component]:
    """They come from Markov chains, so are worth far fewer than their number.

    Where a few variables stand out, a second fit leaves the others alone, as theirs may be noise.
    """
    size, count = hits.shape
    effective = min(max(count / 10, 30), 100)
    whole = Component.at(np.zeros(size)).refitted(hits, np.full(count, 1 / count), effective)
    mean, scale = hits.mean(axis=1), np.maximum(hits.std(axis=1), LEAST_SCALE)
    stands_out = np.abs(mean) > max(1, 5 * np.median(np.abs(mean)))
    stands_out |= scale < np.median(scale) / 3
    if size < MANY_VARIABLES or not stands_out.any():
        return [whole]
    return [whole, Component.at(mean * stands_out)._replace(scale=np.where(stands_out, scale, 1))]


def fitted_density(
    event: Event,
    points: Sequence[Point],
    centres: Sequence[Floats],
    sources: Sequence[list[Floats]],
) -> Mixture:
    """The cross-entropy method, from design points, other centres, and groups of samples.

    The first density stays in the blend, so that no round can lose a part that it had found.
    """
    space = event.space
    parts = [(2.0, at_design_points(points))] if points else []
    if centres:
        parts.append((1.0, Mixture([Component.at(u) for u in centres], np.ones(len(centres)))))
    for groups in filter(None, sources):
        fits = [fit for hits in groups for fit in _fitted_to(hits)]
        parts.append((1.0, Mixture(fits, np.ones(len(fits)))))
    first = core = Mixture.blend(*parts)

    count = max(1, min(4000 + 60 * space.size, space.left // 25))
    for index in range(MAX_FITTING_ROUNDS):
        trial = Importance(event, Mixture.blend((0.6, core), (0.3, core.evened()), (0.1, first)))
        u, weights = trial.hits(count)
        if weights.any():
            core = core.refitted(u, weights)
            space.budget.work += len(weights) * (core.work + space.size * (20 + space.size / 4))
        if index and trial.estimate.cov**2 * count < GOOD_VARIANCE:
            break
    core = core.pruned()
    return Mixture.blend((0.7, core), (0.2, core.widened()), (0.1, first))
