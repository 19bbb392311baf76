"""The resistance that an element must have been given under SNiP (Druķis 2022, section 5.1.3)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType

from reliability._quantities import LARGEST, InputError, Range, number

# γ_f, by kind of load.
OLD_LOAD_FACTORS: Mapping[str, float] = MappingProxyType(
    {
        "precast": 1.1,
        "steel": 1.05,
        "finishes": 1.3,
        "imposed": 1.2,
        "light_imposed": 1.3,
        "snow": 1.4,
        "light_roof_snow": 1.6,
    }
)
UTILISATION = 0.9
RESISTANCE_FACTOR = 1.2


@dataclass(frozen=True)
class ResistanceEstimate:
    """E_d and R₀, in the unit of the loads."""

    design_load: float
    resistance: float


def estimate_resistance(loads: Mapping[str, float]) -> ResistanceEstimate:
    """E_d = Σ γ_f·load and R₀ = 1.2·E_d / 0.9, from the loads that the element was designed for.

    It holds only for an element that shows no sign of overload.
    """
    for kind in loads:
        if kind not in OLD_LOAD_FACTORS:
            raise InputError(f"a load must be one of {', '.join(OLD_LOAD_FACTORS)}, not {kind!r}")
    design_load = math.fsum(
        OLD_LOAD_FACTORS[kind] * number(kind, load, Range(0, LARGEST))
        for kind, load in loads.items()
    )
    if not design_load:
        raise InputError("at least one load must be over 0")
    return ResistanceEstimate(design_load, RESISTANCE_FACTOR * design_load / UTILISATION)
