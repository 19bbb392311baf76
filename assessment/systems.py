"""The building as a series system of its element types."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypedDict

import reliability

# Under this weight lie slabs, stairs and the like, whose failure stays local.
MAJOR_WEIGHT = 0.06


class SweepPoint(TypedDict):
    rho: float
    ditlevsen_low: float
    ditlevsen_high: float
    pf: float
    beta: float | None


class SystemBounds(TypedDict):
    """The probability that at least one of the types fails."""

    scope: Literal["any", "major"]
    least_weight: float
    type_count: int
    simple_low: float
    simple_high: float
    sweep: list[SweepPoint]


def system_bounds(elements: Sequence[Mapping[str, Any]]) -> list[SystemBounds]:
    """For all types, and for the major ones if there are any."""
    systems = []
    scopes: dict[Literal["any", "major"], float] = {"any": 0.0, "major": MAJOR_WEIGHT}
    for scope, least_weight in scopes.items():
        # A type with no resistance left has failed for certain, whatever bound its β shows.
        betas = [
            -math.inf if element["pf"] == 1 else element["beta"]
            for element in elements
            if round(element["weight"], 12) >= least_weight
        ]
        if not betas:
            continue
        results = reliability.sweep_system(reliability.Series(*betas))
        systems.append(
            SystemBounds(
                scope=scope,
                least_weight=least_weight,
                type_count=len(betas),
                simple_low=results[0].simple[0],
                simple_high=results[0].simple[1],
                sweep=[_point(result) for result in results],
            )
        )
    return systems


def _point(result: reliability.SystemResult) -> SweepPoint:
    low, high = result.ditlevsen or result.simple
    return SweepPoint(
        rho=result.rho, ditlevsen_low=low, ditlevsen_high=high, pf=result.pf, beta=result.beta
    )
