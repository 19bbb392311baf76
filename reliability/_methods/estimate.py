"""A sampled probability, and what may be reported of it."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy.special import betaincinv, ndtri

from reliability._quantities import Floats
from reliability._result import Result, Status
from reliability._space import Space

Z_95 = 1.959964
# With a larger relative error than this, only the interval is given.
WORST_COV = 0.3
# Points with no value count as failures. If they make up more than this share, nothing is given.
WORST_UNDEFINED_SHARE = 0.05


@dataclass(frozen=True)
class Event:
    """Failure, or survival where that is the rarer and so the one to sample."""

    space: Space
    is_failure: bool
    undefined_share: float = 0.0  # of the failures, which the samples of survival cannot show

    @classmethod
    def rarer(cls, space: Space, pilot: "Estimate") -> Self:
        return cls(space, pilot.is_failure, 0.0 if pilot.is_failure else pilot.undefined_share)

    def margin(self, u: Floats) -> Floats:
        """It is 0 or less in the event, and infinite just where g has no value."""
        return self._margin_of(self.space.value(u))

    def margin_and_modes(self, u: Floats) -> tuple[Floats, Floats]:
        sign = 1 if self.is_failure else -1
        value, modes = self.space.value_and_modes(u, sign)
        return self._margin_of(value), np.where(np.isnan(modes), np.inf, sign * modes)

    def _margin_of(self, value: Floats) -> Floats:
        value = np.nan_to_num(value, copy=False, nan=-np.inf)
        return value if self.is_failure else np.where(value == 0, math.ulp(0), -value)


@dataclass(frozen=True)
class Estimate:
    """Of an event's probability."""

    probability: float
    cov: float
    interval: tuple[float, float]
    is_failure: bool = True
    undefined_share: float = 0.0

    @classmethod
    def counted(cls, failures: int, undefined: int, samples: int) -> Self:
        """With the exact interval of Clopper and Pearson, which is one-sided for no hits."""
        hits = min(failures, samples - failures)
        share = hits / samples
        low = betaincinv(hits, samples - hits + 1, 0.025) if hits else 0.0
        high = betaincinv(hits + 1, samples - hits, 0.975 if hits else 0.95)
        cov = math.sqrt((1 - share) / hits) if hits else math.inf
        interval = (float(low), float(high))
        return cls(share, cov, interval, hits == failures, undefined / max(failures, 1))

    @classmethod
    def averaged(cls, event: Event, probability: float, cov: float, undefined: float) -> Self:
        """With an interval that is symmetric in the logarithm, as these estimates are skewed."""
        if not (0 < probability < 1 and cov < 1):
            return cls(0.0, math.inf, (0.0, 1.0), event.is_failure, event.undefined_share)
        factor = math.exp(Z_95 * cov)
        interval = (probability / factor, min(1.0, probability * factor))
        undefined_share = event.undefined_share or undefined / probability
        return cls(probability, cov, interval, event.is_failure, undefined_share)

    @property
    def pf(self) -> float:
        return self.probability if self.is_failure else 1 - self.probability

    def __str__(self) -> str:
        name = "Pf" if self.is_failure else "1 − Pf"
        if self.cov > WORST_COV:
            return f"{name} from {self.interval[0]:.2g} to {self.interval[1]:.2g}"
        return f"{name} = {self.probability:.3g} ± {self.cov:.1%}".replace("%", " %")

    def result(self, target_cov: float) -> Result:
        low, high = self.interval
        interval = (low, high) if self.is_failure else (1 - high, 1 - low)
        if self.undefined_share > WORST_UNDEFINED_SHARE:
            return Result(status=Status.UNDEFINED, warnings=(self._undefined_warning(),))
        if self.interval == (0, 1):
            warning = "Sampling found too little to estimate or bound Pf."
            return Result(status=Status.NOT_CONVERGED, warnings=(warning,))
        if self.cov > WORST_COV:
            return Result(status=Status.BOUNDED, interval=interval, warnings=(self._bound(),))
        result = Result(
            status=Status.CONVERGED,
            pf=self.pf,
            beta=float(ndtri(self.probability)) * (-1 if self.is_failure else 1) + 0.0,
            cov=self.cov * self.probability / self.pf,
            interval=interval,
            warnings=(self._undefined_warning(),) if self.undefined_share else (),
        )
        if self.cov <= target_cov:
            return result
        warning = f"The budget ended at {self}, short of the target of {100 * target_cov:g} %."
        return replace(result, status=Status.IMPRECISE, warnings=(*result.warnings, warning))

    def _bound(self) -> str:
        outcome, name = ("failure", "Pf") if self.is_failure else ("survival", "1 − Pf")
        if self.probability:
            return f"Too few {outcome}s were seen for more than a range: {self}."
        return (
            f"No {outcome} was seen. With 95 % confidence, {name} is under {self.interval[1]:.2g}."
        )

    def _undefined_warning(self) -> str:
        return undefined_warning(self.undefined_share)


def undefined_warning(share: float) -> str:
    return (
        "g has no value at some points, as with the root or logarithm of a negative number. "
        f"Counted as failures, they make up {100 * share:.3g} % of Pf. "
        "Truncate the variables to avoid them."
    )
