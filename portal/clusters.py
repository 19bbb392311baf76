"""Buildings grouped for the map. The database does the grouping."""

import math
from collections.abc import Mapping
from typing import Any

from django.db.models import Avg, Count, F, Max, Min, Q
from django.db.models.functions import Floor

from registry.country import Bounds, country
from registry.lights import Light, worst
from registry.models import Building
from registry.models.buildings import BuildingQuerySet

CELL_PIXELS = 64
MAX_CELLS_ACROSS = 40


def clusters(buildings: BuildingQuerySet, *, view: Bounds, zoom: int) -> list[dict[str, Any]]:
    """One entry for each cell of a grid that has buildings in it, with the worst light inside."""
    home = country().bounds
    squash = math.cos(math.radians((home.south + home.north) / 2))
    width = 360 / 2**zoom * CELL_PIXELS / 256
    # The size of the answer is bounded, however wide the view.
    while max(view.east - view.west, (view.north - view.south) / squash) > width * MAX_CELLS_ACROSS:
        width *= 2
    height = width * squash

    # Whole cells, so that a group at the edge does not lose the red that lies just outside.
    cells = list(
        buildings.filter(
            longitude__range=_widened(view.west, view.east, width),
            latitude__range=_widened(view.south, view.north, height),
        )
        .values(column=Floor(F("longitude") / width), row=Floor(F("latitude") / height))
        .annotate(
            first=Min("pk"),
            x=Avg("longitude"),
            y=Avg("latitude"),
            west=Min("longitude"),
            south=Min("latitude"),
            east=Max("longitude"),
            north=Max("latitude"),
            **{light: Count("pk", filter=Q(light=light)) for light in Light.values},
        )
        .order_by("first")
    )
    alone = [cell["first"] for cell in cells if sum(_counts(cell).values()) == 1]
    singles = Building.objects.only("name", "address").in_bulk(alone)
    return [_cluster(cell, singles.get(cell["first"])) for cell in cells]


def _widened(low: float, high: float, step: float) -> tuple[float, float]:
    return math.floor(low / step) * step, math.ceil(high / step) * step


def _counts(cell: Mapping[str, Any]) -> dict[str, int]:
    return {light: cell[light] for light in Light.values if cell[light]}


def _cluster(cell: Mapping[str, Any], building: Building | None) -> dict[str, Any]:
    counts = _counts(cell)
    cluster = {"at": [round(cell["y"], 6), round(cell["x"], 6)], "light": worst(counts)}
    if building is None:
        return cluster | {"counts": counts, "bbox": [cell[side] for side in Bounds._fields]}
    link = building.get_absolute_url()
    return cluster | {"name": building.name, "address": building.address, "url": link}
