"""The risks of rebuilding: uneven settlement, crushed masonry, and criteria joined by AND and OR.

After O. V. Kichaeva, Risk assessment for the reconstruction of buildings, 2013.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from reliability._quantities import LARGEST, Floats, InputError, Range, number
from reliability._variables.families import Normal
from reliability._variables.truncated import Truncated

__all__ = [
    "ALLOWED_TILT",
    "MASONRY_LIMIT",
    "SETTLEMENT_LIMIT",
    "Criterion",
    "Risk",
    "combine_criteria",
    "masonry_probability",
    "settlement_probability",
]

ALLOWED_TILT = 0.002
SETTLEMENT_LIMIT = 1e-3
MASONRY_LIMIT = 5e-5

_POSITIVE = Range(1e-15, LARGEST)
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)
# In standard deviations. Past the ends, the normal density is 0 to a float.
_STEPS = np.arange(-38.5, 38.6, 0.25)


def settlement_probability(
    *,
    first_modulus: Normal,
    second_modulus: Normal,
    first_coefficient: float,
    second_coefficient: float,
    distance: float,
    allowed_tilt: float = ALLOWED_TILT,
) -> float:
    """P(|A₁/E₁ − A₂/E₂| / L > `allowed_tilt`), for two parts of a building a `distance` L apart.

    A part settles by its coefficient A over its soil's modulus E. The moduli are independent, and
    cut off at 0. With E in MPa and L in m, A is in MPa·m. The source samples this; a quadrature
    also keeps the digits of a tiny probability.
    """
    first = _Footing(
        _positive_normal("first_modulus", first_modulus),
        number("first_coefficient", first_coefficient, _POSITIVE),
    )
    second = _Footing(
        _positive_normal("second_modulus", second_modulus),
        number("second_coefficient", second_coefficient, _POSITIVE),
    )
    gap = number("distance", distance, _POSITIVE) * number("allowed_tilt", allowed_tilt, _POSITIVE)
    return min(first.sinks_below(second, gap) + second.sinks_below(first, gap), 1.0)


def masonry_probability(*, strength: Normal, stress: Normal | float) -> float:
    """P(strength ≤ stress) = Φ(−(m_R − m_S) / √(σ_R² + σ_S²)), the source's formulas 3 and 4."""
    strength = _positive_normal("strength", strength)
    if not isinstance(stress, Normal):
        stress = Normal(number("stress", stress, _POSITIVE), 0)
    margin = strength.mean - _positive_normal("stress", stress).mean
    spread = math.hypot(strength.std, stress.std)
    return float(ndtr(-margin / spread) if spread else margin <= 0)


@dataclass(frozen=True, kw_only=True)
class Criterion:
    """A way to fail: its probability, and the most that is accepted."""

    probability: float
    limit: float

    def __post_init__(self) -> None:
        number("probability", self.probability, Range(0, 1))
        number("limit", self.limit, Range(0, 1, includes_low=False))

    @property
    def passes(self) -> bool:
        return self.probability <= self.limit


@dataclass(frozen=True, kw_only=True)
class Risk:
    """`probability` takes all criteria as independent, which flatters a group.

    `dependent_probability` takes each group as fully dependent. `passes` needs every criterion to
    be within its own limit, which puts the total within `limit` too.
    """

    probability: float
    dependent_probability: float
    limit: float
    passes: bool


def combine_criteria(groups: Iterable[Criterion | Iterable[Criterion]]) -> Risk:
    """A group fails if all its criteria do (AND), and the whole if any group does (OR).

    P = 1 − Π(1 − Π pᵢ), and the limits combine in the same way. A fully dependent group has
    min pᵢ in place of Π pᵢ. A criterion on its own is a group of one.
    """
    listed = [list(group) if isinstance(group, Iterable) else [group] for group in groups]
    criteria = [criterion for group in listed for criterion in group]
    if not (listed and all(listed) and all(isinstance(item, Criterion) for item in criteria)):
        raise InputError("groups must hold at least one Criterion, and no empty group")
    probabilities = [[criterion.probability for criterion in group] for group in listed]
    return Risk(
        probability=_any_of(map(math.prod, probabilities)),
        dependent_probability=_any_of(map(min, probabilities)),
        limit=_any_of(math.prod(criterion.limit for criterion in group) for group in listed),
        passes=all(criterion.passes for criterion in criteria),
    )


def _any_of(probabilities: Iterable[float]) -> float:
    """1 − Π(1 − pᵢ), summed so that small probabilities do not cancel."""
    total = 0.0
    for probability in probabilities:
        total += (1 - total) * probability
    return total


def _positive_normal(name: str, variable: object) -> Normal:
    if not isinstance(variable, Normal):
        raise InputError(f"{name} must be a normal variable, such as Normal(8, 2)")
    number(f"the mean of {name}", variable.mean, _POSITIVE)
    return variable


class _Footing(NamedTuple):
    modulus: Normal
    coefficient: float

    def sinks_below(self, other: "_Footing", gap: float) -> float:
        """P(A/E > A′/E′ + gap) = ∫ f′(e)·F(A / (A′/e + gap)) de."""
        mean, std = other.modulus.mean, other.modulus.std
        if not (std or self.modulus.std):
            return float(self.coefficient / self.modulus.mean - other.coefficient / mean > gap)
        cdf = Truncated(self.modulus, lower=0).cdf
        if not std:
            return float(cdf(self.coefficient / (other.coefficient / mean + gap)))
        edges = self._panel_edges(other, gap)
        halves = np.diff(edges)[:, None] / 2
        z = edges[:-1, None] + halves * (1 + _NODES)
        moduli = np.maximum(mean + std * z, 0)
        softest = self.coefficient * moduli / (other.coefficient + gap * moduli)
        density = np.exp(-z * z / 2) / (math.sqrt(2 * math.pi) * ndtr(mean / std))
        return float((halves * _WEIGHTS * density * cdf(softest)).sum())

    def _panel_edges(self, other: "_Footing", gap: float) -> Floats:
        """In the other modulus's standard deviations. Neither factor changes much in a panel."""
        own = self.modulus.mean + self.modulus.std * _STEPS
        own = own[(own > 0) & (gap * own < self.coefficient)]
        matching = other.coefficient * own / (self.coefficient - gap * own)
        # A/E is steep near 0, so the panels narrow towards it.
        near_zero = other.modulus.std * 0.5 ** np.arange(40)
        moduli = np.concatenate([matching, near_zero])
        edges = np.union1d(_STEPS, (moduli - other.modulus.mean) / other.modulus.std)
        lowest = max(_STEPS[0], -other.modulus.mean / other.modulus.std)
        return np.unique(np.clip(edges, lowest, _STEPS[-1]))
