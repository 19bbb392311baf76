"""What falls with one element of a regular frame (Druķis 2022, section 4.4.2)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType

from reliability._quantities import LARGEST, InputError, Range, number, whole_number

# The thesis's table 4.1, as shares of the whole building. It has no range for a roof truss.
TYPICAL_WEIGHTS: Mapping[str, tuple[float, float]] = MappingProxyType(
    {
        **dict.fromkeys(("slab", "beam", "stair", "facade", "top_column", "short_tie"), (0, 0.06)),
        **dict.fromkeys(("other_column", "long_tie"), (0.06, 0.15)),
        **dict.fromkeys(("low_column", "minor_bracing"), (0.15, 0.5)),
        "major_bracing": (0.5, 1),
    }
)
COLUMNS = ("corner_column", "edge_column", "inner_column")
STABILISERS = ("bracing", "long_tie", "short_tie")


@dataclass(frozen=True)
class Collapse:
    """The block that falls: `along` × `across` bays, between two levels counted in storeys.

    `volume` is `share` of the block, in unit volumes, and `weight` its part of the whole frame.
    `role` is the element's key in `TYPICAL_WEIGHTS`, if it has a range there.
    """

    along: float
    across: float
    bottom: float
    top: float
    share: float
    volume: float
    weight: float
    role: str


@dataclass(frozen=True, kw_only=True)
class Frame:
    """Bays and storeys. A fraction is a narrower last bay, or a lower top storey.

    One bay of one storey holds `units_along` × `units_across` unit volumes.
    """

    bays_along: float
    bays_across: float
    storeys: float
    units_along: float = 1
    units_across: float = 1

    def __post_init__(self) -> None:
        number("storeys", self.storeys, Range(0, LARGEST, includes_low=False))
        for name in ("bays_along", "bays_across", "units_along", "units_across"):
            number(name, getattr(self, name), Range(1, LARGEST))

    @property
    def volume(self) -> float:
        return self._volume_of(self.bays_along, self.bays_across, self.storeys)

    @property
    def top_storey(self) -> int:
        return math.ceil(self.storeys)

    def collapse(
        self, element: str, *, storey: int = 1, share: float | None = None, span: float = 1
    ) -> Collapse:
        """What is lost with one element in that storey, if no load is redistributed.

        Bracing and ties need their `share` of the horizontal load. A roof truss is in the top
        storey, and spans `span` bays across.
        """
        storey = whole_number("storey", storey, Range(1, self.top_storey))
        if element == "roof_truss":
            storey = self.top_storey
        along, across = self._footprint(element, span)
        if element in STABILISERS:
            share = number("share", share, Range(0, 1, includes_low=False))
        elif share is None:
            share = 1
        else:
            raise InputError(f"share is only for bracing and ties, not for {element}")

        carries_all_above = element in (*COLUMNS, "bracing")
        top = self.storeys if carries_all_above else min(storey, self.storeys)
        volume = share * self._volume_of(along, across, top - (storey - 1))
        role = self._role(element, storey, share)
        return Collapse(along, across, storey - 1, top, share, volume, volume / self.volume, role)

    def _volume_of(self, along: float, across: float, height: float) -> float:
        return along * self.units_along * across * self.units_across * height

    def _footprint(self, element: str, span: float) -> tuple[float, float]:
        """The bays that rest on the element. Of several places, the one where most would fall."""
        two_along, two_across = min(2, self.bays_along), min(2, self.bays_across)
        match element:
            case "corner_column" | "slab" | "stair":
                return 1, 1
            case "edge_column" | "beam":
                if element == "edge_column" and two_along == two_across == 1:
                    raise InputError("a frame of one bay has no edge_column")
                return (two_along, 1) if two_along >= two_across else (1, two_across)
            case "inner_column":
                if 1 in (two_along, two_across):
                    raise InputError("a frame that is one bay wide has no inner_column")
                return two_along, two_across
            case "facade":
                return 1, 1 / self.units_across
            case "roof_truss":
                return two_along, number("span", span, Range(1, self.bays_across))
            case _ if element in STABILISERS:
                return self.bays_along, self.bays_across
        raise InputError(f"element {element!r} is not known")

    def _role(self, element: str, storey: int, share: float) -> str:
        if element == "bracing":
            return "major_bracing" if share >= 0.5 else "minor_bracing"
        if element not in COLUMNS:
            return element
        if storey > 1 and storey == self.top_storey:
            return "top_column"
        # The thesis's own example of a lowest corner column, 0.08, is under its low columns' range.
        is_low = storey <= max(1, self.storeys / 3) and element != "corner_column"
        return "low_column" if is_low else "other_column"
