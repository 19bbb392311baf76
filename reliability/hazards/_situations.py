"""The design situations of a building in service."""

from collections.abc import Mapping
from typing import NamedTuple

from reliability._frozen_map import FrozenMap


class Situation(NamedTuple):
    """Each also includes the settlement of the ground and the relaxation of prestress so far."""

    limit_state: str  # "ultimate" or "serviceability"
    operation: str  # "normal", "upset" (loads that the design did not foresee) or "accident"
    hazard_level: str  # "design", or the rarer "maximum"


_ORDINARY = tuple(
    Situation(limit_state, operation, "design")
    for limit_state in ("ultimate", "serviceability")
    for operation in ("normal", "upset", "accident")
)

DESIGN_SITUATIONS: Mapping[str, tuple[Situation, ...]] = FrozenMap(
    {
        # The paper gives none for CC1, so it takes those of the class above.
        "CC1": _ORDINARY,
        "CC2": _ORDINARY,
        "CC3": (
            Situation("ultimate", "normal", "maximum"),
            Situation("ultimate", "upset", "maximum"),
            Situation("ultimate", "accident", "design"),
            Situation("serviceability", "normal", "design"),
            Situation("serviceability", "upset", "design"),
        ),
    }
)
