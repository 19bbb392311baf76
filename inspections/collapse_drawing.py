"""A frame in plan and in section, with the block that would fall, as SVG paths.

The paths are finished text, since a template would write their numbers in the visitor's language.
"""

import math
from dataclasses import dataclass

from reliability import Collapse, Frame

WIDTH, HEIGHT, MARGIN = 240, 200, 8
SMALLEST_SIDE = 40  # a very long or tall building is stretched, so that it can still be read

Point = tuple[float, float]


@dataclass(frozen=True)
class View:
    view_box: str
    grid: str
    fallen: str
    element: str


def plan(frame: Frame, collapse: Collapse, element: str) -> View:
    sheet = _Sheet(frame, frame.bays_across, frame.units_across)
    return sheet.view((0, 0), (collapse.along, collapse.across), _ends(frame, collapse, element))


def section(frame: Frame, collapse: Collapse, element: str) -> View:
    (left, _), (right, _) = _ends(frame, collapse, element)
    floor, ceiling = collapse.bottom, min(collapse.bottom + 1, collapse.top)
    rises = element.endswith("column") or element in ("stair", "facade", "bracing")
    ends = (left, floor if rises else ceiling), (right, ceiling)
    return _Sheet(frame, frame.storeys, 1).view((0, floor), (collapse.along, collapse.top), ends)


def _ends(frame: Frame, collapse: Collapse, element: str) -> tuple[Point, Point]:
    """The element in plan, as a line in bays from the corner where the block lies."""
    # Where the block is more than a bay wide, the element stands on the line between its bays.
    x, y = float(collapse.along > 1), float(collapse.across > 1)
    match element:
        case "slab" | "stair":
            return (0.15, 0.5), (0.85, 0.5)
        case "beam":
            return ((0, 1), (1, 1)) if y else ((x, 0), (x, 1))
        case "roof_truss":
            return (x, 0), (x, collapse.across)
        case "facade" | "bracing":
            return (0, 0), (1, 0)
        case "long_tie" | "short_tie":
            is_longer_along = (
                frame.bays_along * frame.units_along >= frame.bays_across * frame.units_across
            )
            runs_along = is_longer_along == (element == "long_tie")
            return (0, 0), (frame.bays_along, 0) if runs_along else (0, frame.bays_across)
    return (x, y), (x, y)


class _Sheet:
    """The bays along the building from left to right, and `rows` of cells from the bottom up."""

    def __init__(self, frame: Frame, rows: float, units_per_row: float) -> None:
        self.columns, self.rows = frame.bays_along, rows
        length, depth = self.columns * frame.units_along, rows * units_per_row
        # One scale for both views, so that the section lines up with the plan.
        deepest = max(frame.bays_across * frame.units_across, frame.storeys)
        scale = min(WIDTH / length, HEIGHT / deepest)
        self.width = max(length * scale, SMALLEST_SIDE)
        self.height = max(depth * scale, SMALLEST_SIDE)

    def view(self, low: Point, high: Point, element: tuple[Point, Point]) -> View:
        lines = [((x, 0.0), (x, self.rows)) for x in _marks(self.columns)]
        lines += [((0.0, y), (self.columns, y)) for y in _marks(self.rows)]
        return View(
            view_box=f"{-MARGIN} {-MARGIN} {WIDTH + 2 * MARGIN} {self.height + 2 * MARGIN:.1f}",
            grid=" ".join(self._path(*line) for line in lines),
            fallen=self._path(low, (high[0], low[1]), high, (low[0], high[1])) + "Z",
            element=self._path(*element),
        )

    def _path(self, *points: Point) -> str:
        return "M" + "L".join(
            f"{x / self.columns * self.width:.1f} {(1 - y / self.rows) * self.height:.1f}"
            for x, y in points
        )


def _marks(count: float) -> list[float]:
    return [*range(math.ceil(count)), count]
