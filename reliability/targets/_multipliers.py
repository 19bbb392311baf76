"""A target from the six multipliers of STR 2.05.03:2003, annex 1, table 1 and its notes."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from reliability._quantities import InputError, Range, number, whole_number
from reliability.targets._tables import CLASSES, LimitState, Target

YEARS = 50
LEAST_PRODUCT, GREATEST_PRODUCT = 0.7, 1.3
QUALITY_PLAN_FROM = 1.2
BASE_BETAS = Range(0, 9, includes_low=False)

# γ₁, for classes RC1, RC2 and RC3.
CLASS_MULTIPLIERS = {
    "ultimate": (0.8, 0.95, 1.05),
    "irreversible": (0.5, 0.6, 0.7),
    "reversible": (0.3, 0.4, 0.5),
}

MEMBERS = {"slab": 0.95, "beam": 1.0, "major": 1.05}
FAILURES = {"harmless": 0.9, "visible": 0.95, "ductile": 1.0, "sudden": 1.1}
# Note 4 prints the 0.95 as γ₅, which is the multiplier of note 5.
CONTROLS = {"usual": 1.0, "independent": 0.95, "special_plan": 0.85}


@dataclass(frozen=True, kw_only=True)
class StrTarget:
    """`multipliers` are γ₁ to γ₆, and `held_product` is their `product` held in [0.7, 1.3]."""

    target: Target
    multipliers: tuple[float, ...]
    product: float
    held_product: float
    needs_quality_plan: bool


def str_target(
    *,
    base_beta: float,
    consequence_class: str,
    member: str,
    failure: str,
    limit_state: str = "ultimate",
    control: str = "usual",
    failure_zones: int = 1,
    is_minor: bool = False,
) -> StrTarget:
    """β = β₁·γ₁·…·γ₆ over 50 years (STR annex 1, formula 8).

    The regulation gives no β₁; 4.0 makes 3.8 for an ordinary beam in class 2.

    - `limit_state`: "ultimate", "irreversible" or "reversible".
    - `member`: "slab", "beam", or "major" for a column, a truss or a large beam.
    - `failure`: "harmless", "visible", "ductile" or "sudden".
    - `control`: "usual", "independent" or "special_plan".
    - `failure_zones`: the hinges that must form before it fails, which must not be a collapse.
    - `is_minor`: a minor structure, or one for up to 5 years.
    """
    base_beta = number("base_beta", base_beta, BASE_BETAS)
    zones = whole_number("failure_zones", failure_zones, Range(1, 1000))
    if limit_state not in CLASS_MULTIPLIERS:
        raise InputError(f"limit_state must be one of {', '.join(CLASS_MULTIPLIERS)}")
    by_class = dict(zip(CLASSES, CLASS_MULTIPLIERS[limit_state], strict=True))
    multipliers = (
        _look_up("consequence_class", consequence_class, by_class),
        _look_up("member", member, MEMBERS),
        _look_up("failure", failure, FAILURES),
        _look_up("control", control, CONTROLS),
        float(np.interp(zones, (1, 2, 5), (1.0, 0.9, 0.85))),
        0.95 if is_minor else 1.0,
    )
    product = math.prod(multipliers)
    held = min(max(product, LEAST_PRODUCT), GREATEST_PRODUCT)
    return StrTarget(
        target=Target(
            table="str",
            case=(consequence_class, limit_state),
            beta=base_beta * held,
            years=YEARS,
            consequence_class=consequence_class,
            limit_state=(
                LimitState.ULTIMATE if limit_state == "ultimate" else LimitState.SERVICEABILITY
            ),
            protects_people=failure != "harmless",
        ),
        multipliers=multipliers,
        product=product,
        held_product=held,
        needs_quality_plan=product >= QUALITY_PLAN_FROM,
    )


def _look_up(name: str, key: str, table: Mapping[str, float]) -> float:
    if key not in table:
        raise InputError(f"{name} must be one of {', '.join(table)}, but is {key!r}")
    return table[key]
