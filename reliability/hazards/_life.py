"""The years until a margin that keeps shrinking at its past rate reaches its limit."""

from dataclasses import dataclass
from enum import StrEnum

from reliability._quantities import LARGEST, Range, number
from reliability.hazards._margin import POSITIVE


class LifeStatus(StrEnum):
    FOUND = "found"
    PAST_LIMIT = "past_limit"  # at or under the limit today, so 0 years
    NO_LOSS = "no_loss"  # nothing to extrapolate: this method sets no limit, and gives no years


@dataclass(frozen=True, kw_only=True)
class ResidualLife:
    status: LifeStatus
    years: float | None


def residual_life(
    *, service_years: float, design_factor: float, present_factor: float, limit: float = 1
) -> ResidualLife:
    """ΔT = T_service·(FS_now − FS_limit) / (FS_design − FS_now).

    The paper takes the absolute value, which would give life to a member already past its limit.
    A structure's residual life is the least of those of its parameters.
    """
    service = number("service_years", service_years, Range(0, 10_000, includes_low=False))
    design = number("design_factor", design_factor, POSITIVE)
    present = number("present_factor", present_factor, Range(-LARGEST, LARGEST))
    limit = number("limit", limit, POSITIVE)
    if present <= limit:
        return ResidualLife(status=LifeStatus.PAST_LIMIT, years=0.0)
    if present >= design:
        return ResidualLife(status=LifeStatus.NO_LOSS, years=None)
    years = service * (present - limit) / (design - present)
    return ResidualLife(status=LifeStatus.FOUND, years=years)
