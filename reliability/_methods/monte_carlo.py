"""Crude Monte Carlo and Latin hypercube sampling, in blocks (SAMCO F08a, annex B)."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from reliability._budget import BudgetSpentError
from reliability._methods.estimate import Estimate
from reliability._quantities import Floats
from reliability._space import Space

FIRST_BLOCK = 500


@dataclass
class Count:
    space: Space
    draw: Callable[[Space, int], Floats] = Space.draw
    samples: int = 0
    failures: int = 0
    undefined: int = 0

    def sample(self, target_cov: float, most: int) -> Estimate:
        """Go on to the target, or for `most` samples more."""
        end = self.samples + most
        with suppress(BudgetSpentError):
            while self._variance > target_cov**2:
                block = min(self.space.block, max(FIRST_BLOCK, self.samples // 2))
                if (count := min(block, end - self.samples, self.space.left)) <= 0:
                    break
                values = self.space.physical_value(self.draw(self.space, count))
                self.samples += count
                self.failures += count - int(np.count_nonzero(values > 0))
                self.undefined += int(np.count_nonzero(np.isnan(values)))
        if not self.samples:
            raise BudgetSpentError
        return Estimate.counted(self.failures, self.undefined, self.samples)

    @property
    def _variance(self) -> float:
        hits = min(self.failures, self.samples - self.failures)
        return 1 / hits - 1 / self.samples if hits else np.inf


def monte_carlo(space: Space, target_cov: float) -> Estimate:
    return Count(space).sample(target_cov, space.left)


def latin_hypercube(space: Space, target_cov: float) -> Estimate:
    """Each block is a hypercube. The stated error is crude sampling's, an upper bound."""
    return Count(space, _hypercube).sample(target_cov, space.left)


def _hypercube(space: Space, count: int) -> Floats:
    space.budget.work += 40 * space.size * count
    strata = space.rng.permuted(np.tile(np.arange(count), (space.size, 1)), axis=1)
    return space.physical(ndtri((strata + space.rng.random(strata.shape)) / count))
