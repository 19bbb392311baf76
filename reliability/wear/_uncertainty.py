"""How sure Λ and the light are, and which element types to test next."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reliability._global_index import global_index
from reliability._quantities import Flags, Floats, Indices, InputError, number
from reliability.wear._sampling import (
    SHARE,
    TAIL,
    Band,
    Errors,
    band_around,
    ends,
    lognormal_factor,
)
from reliability.wear._structure import Curve, ElementType, Limits, curves_of, from_log
from reliability.wear._trend import UNCERTAINTY

GREEN, AMBER, RED = range(3)
STRENGTH, WEIGHT = range(2)  # causes of error


@dataclass(frozen=True)
class TypeUncertainty:
    """What a test of this type alone would do.

    `narrowing` is the share of the width of Λ's band that would go, if the test bore out the
    recorded value. The chances are that the type's true value gives a worse or a better light,
    with all else as recorded.
    """

    beta: Band
    narrowing: float
    chance_worse: float
    chance_better: float


@dataclass(frozen=True)
class IndexUncertainty:
    """`index` is Λ and `loss_percent` is Λ_GRI. `percentiles` are those of Λ from 1 to 99."""

    index: Band
    loss_percent: Band
    percentiles: tuple[float, ...]
    chance_green: float
    chance_amber: float
    chance_red: float
    types: tuple[TypeUncertainty, ...]


@dataclass(frozen=True, eq=False)
class _Tally:
    """Sums over types, from which one type can be taken out again."""

    weight: Floats
    weighted_log: Floats
    failed: Indices  # β ≤ 0 is counted apart, since −∞ could not be taken out
    unfit: Indices
    under_floor: Indices

    @classmethod
    def of(cls, curve: Curve, strength: Floats, weight: Floats) -> "_Tally":
        log_beta = curve.log_beta(strength)
        has_failed: Flags = np.isinf(log_beta)
        return cls(
            weight=weight,
            weighted_log=weight * np.where(has_failed, 0, log_beta),
            failed=(has_failed & (curve.weight > 0)).astype(np.intp),
            unfit=(strength < curve.unfit).astype(np.intp),
            under_floor=(strength < curve.floor).astype(np.intp),
        )

    def __add__(self, other: "_Tally") -> "_Tally":
        return _Tally(**{name: mine + vars(other)[name] for name, mine in vars(self).items()})

    def __sub__(self, other: "_Tally") -> "_Tally":
        return _Tally(**{name: mine - vars(other)[name] for name, mine in vars(self).items()})

    def index(self) -> Floats:
        return np.where(self.failed > 0, 0, from_log(self.weighted_log / self.weight))

    def light(self, limits: Limits) -> Indices:
        index = self.index()
        is_red = (self.under_floor > 0) | (index < limits.unfit)
        is_amber = (self.unfit > 0) | (index < limits.repair)
        return np.select([is_red, is_amber], [RED, AMBER], GREEN)


def index_uncertainty(
    types: Sequence[ElementType],
    *,
    limits: Limits,
    tested_uncertainty: Sequence[float] | None = None,
    correlation: float = 0.5,
    weight_cov: float = 0.2,
    samples: int = 20_000,
    seed: int = 0,
) -> IndexUncertainty:
    """Sample Λ = exp(Σ Wᵢ·ln βᵢ / Σ Wᵢ) (Druķis 2022, section 4.4) and the light.

    Each type's wear, held in 0–100 %, or its given β is normal about the recorded value, with the
    same `correlation` between any two types. Each weight has an independent lognormal factor of
    variation `weight_cov`. `tested_uncertainty` is what a test would leave of each type's
    uncertainty; by default, nothing.
    """
    number("weight_cov", weight_cov, SHARE)
    tested = [0.0] * len(types) if tested_uncertainty is None else tested_uncertainty
    if len(tested) != len(types):
        raise InputError(f"tested_uncertainty has {len(tested)} values, but types has {len(types)}")
    errors = Errors(correlation=correlation, samples=samples, seed=seed)
    curves = curves_of(types, limits)

    def drawn(position: int) -> tuple[Floats, Floats]:
        factor = lognormal_factor(errors.independent(position, WEIGHT), weight_cov)
        return errors.correlated(position, STRENGTH), curves[position].weight * factor

    as_recorded = [_Tally.of(curve, curve.strength(), np.array([curve.weight])) for curve in curves]
    recorded = sum(as_recorded[1:], as_recorded[0])
    # Drawn once for the sums and once more for the tests, so that memory does not grow by type.
    sampled = recorded - recorded
    for position, curve in enumerate(curves):
        error, weight = drawn(position)
        sampled += _Tally.of(curve, curve.strength(curve.uncertainty * error), weight)
    index, light = sampled.index(), recorded.light(limits)
    width = _smooth_width(index)

    results = []
    for position, (curve, own) in enumerate(zip(curves, as_recorded, strict=True)):
        error, weight = drawn(position)
        strength = curve.strength(curve.uncertainty * error)
        left = min(number("tested_uncertainty", tested[position], UNCERTAINTY), curve.uncertainty)
        others = sampled - _Tally.of(curve, strength, weight)
        after_test = others + _Tally.of(curve, curve.strength(left * error), weight)
        narrowing = 1 - _smooth_width(after_test.index()) / width if width > 1e-9 else 0.0
        alone = (recorded - own + _Tally.of(curve, strength, own.weight)).light(limits)
        results.append(
            TypeUncertainty(
                beta=band_around(*curve.beta(np.append(curve.strength(), ends(strength)))),
                narrowing=round(max(narrowing, 0.0), 6),
                chance_worse=float(np.mean(alone > light)),
                chance_better=float(np.mean(alone < light)),
            )
        )

    betas, weights = [result.beta.best for result in results], [of.weight for of in types]
    band = band_around(global_index(betas, weights, target=limits.target).value, *ends(index))
    losses = ((1 - value / limits.target) * 100 for value in (band.high, band.best, band.low))
    chances = np.bincount(sampled.light(limits), minlength=3) / errors.samples
    return IndexUncertainty(
        index=band,
        loss_percent=Band(*losses),
        percentiles=tuple(np.percentile(index, range(1, 100)).tolist()),
        chance_green=float(chances[GREEN]),
        chance_amber=float(chances[AMBER]),
        chance_red=float(chances[RED]),
        types=tuple(results),
    )


def _smooth_width(index: Floats) -> float:
    """Each end is a mean of the samples near it, or noise would rank the types of small effect."""
    ordered = np.sort(index)
    near = slice(round(0.8 * TAIL * len(index)), round(1.2 * TAIL * len(index)))
    return float(ordered[::-1][near].mean() - ordered[near].mean())
