"""Whether a row's weight is usual for its role. An unusual one is pointed out, never refused."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from inspections.models import ElementRole
from registry.figures import brief
from reliability import TYPICAL_WEIGHTS


def share_of_building(row: Mapping[str, Any], total_volume: float | None) -> float | None:
    """The typical ranges are shares of the whole.

    With no total, W is measured against the largest collapse volume instead, and the largest is
    always 1, so it cannot be held to them.
    """
    weight: float | None = row.get("weight")
    volume: float | None = row.get("collapse_volume")
    return volume / total_volume if volume is not None and total_volume else weight


def weight_warning(role: str, weight: float | None) -> str:
    if weight is None or role not in TYPICAL_WEIGHTS:
        return ""
    low, high = TYPICAL_WEIGHTS[role]
    shown = float(f"{weight:.3g}")
    if low <= shown <= high:
        return ""
    return _(
        "The weight %(weight)s is outside %(low)s to %(high)s, the typical range of the role "
        "“%(role)s”."
    ) % {
        "weight": brief(shown),
        "low": brief(low),
        "high": brief(high),
        "role": ElementRole(role).label,
    }
