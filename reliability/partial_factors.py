"""The partial-factor check of an element."""

from dataclasses import dataclass

from reliability._frozen_map import FrozenMap
from reliability._quantities import LARGEST, Range, number

__all__ = ["CLASS_FACTORS", "PartialFactorCheck", "check_partial_factors"]

# K_FI by consequence class (EN 1990, table B3).
CLASS_FACTORS = FrozenMap({"CC1": 0.9, "CC2": 1.0, "CC3": 1.1})

_EFFECT, _FACTOR = Range(0, LARGEST), Range(0.1, 10)


@dataclass(frozen=True)
class PartialFactorCheck:
    """`utilisation` is None where there is no resistance."""

    design_load: float
    design_resistance: float
    utilisation: float | None
    passes: bool


def check_partial_factors(
    *,
    permanent_load: float,
    variable_load: float,
    resistance: float,
    gamma_resistance: float,
    gamma_permanent: float = 1.35,
    gamma_variable: float = 1.5,
    class_factor: float = 1.0,
) -> PartialFactorCheck:
    """K_FI·(γ_G·G + γ_Q·Q) ≤ R / γ_R, on characteristic values (SAMCO 4.2)."""
    load = number("class_factor", class_factor, _FACTOR) * (
        number("gamma_permanent", gamma_permanent, _FACTOR)
        * number("permanent_load", permanent_load, _EFFECT)
        + number("gamma_variable", gamma_variable, _FACTOR)
        * number("variable_load", variable_load, _EFFECT)
    )
    capacity = number("resistance", resistance, _EFFECT) / number(
        "gamma_resistance", gamma_resistance, _FACTOR
    )
    utilisation = load / capacity if capacity else None
    return PartialFactorCheck(load, capacity, utilisation, bool(capacity) and load <= capacity)
