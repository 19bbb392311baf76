"""From the indices of element types to that of the building (Druķis 2022, section 4.4)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reliability._quantities import Floats, InputError, checked


@dataclass(frozen=True)
class GlobalIndex:
    """Λ, and Λ_GRI: the percentage of reliability lost against the target. Higher is worse."""

    value: float
    loss_percent: float


def collapse_weights(collapse_volume: ArrayLike, *, total_volume: float | None = None) -> Floats:
    """Wᵢ = Vᵢ / V. Without a total, V is the largest Vᵢ."""
    volumes = checked("collapse_volume", collapse_volume)
    if not volumes.any():
        raise InputError("collapse_volume must be over 0 for at least one element")
    if total_volume is None:
        return np.asarray(volumes / volumes.max())
    total = checked("total_volume", total_volume)
    if volumes.max() > total:
        raise InputError("total_volume must be at least the largest collapse_volume")
    return volumes / total


def global_index(
    beta: ArrayLike, weight: ArrayLike, *, target: float, cap: bool = True
) -> GlobalIndex:
    """Λ = exp(Σ Wᵢ·ln βᵢ / Σ Wᵢ) over element types, and Λ_GRI = (target − Λ) / target · 100 %.

    With `cap`, no βᵢ counts for more than the target, so that a strong element cannot make up for
    a weak one. Any weighted βᵢ ≤ 0 gives Λ = 0.
    """
    betas, weights = checked("beta", beta), checked("weight", weight)
    checked("target", target)
    if len(betas) != len(weights):
        raise InputError(f"beta has {len(betas)} values, but weight has {len(weights)}")
    if not weights.any():
        raise InputError("weight must be over 0 for at least one element")
    betas, weights = betas[weights > 0], weights[weights > 0] / weights.max()
    if cap:
        betas = np.minimum(betas, target)

    value = 0.0
    if betas.min() > 0:
        # Exact sums and the clip keep rounding from carrying Λ across a threshold.
        mean = math.exp(math.fsum(weights * np.log(betas)) / math.fsum(weights))
        value = float(np.clip(mean, betas.min(), betas.max()))
    return GlobalIndex(value=value, loss_percent=(target - value) / target * 100)
