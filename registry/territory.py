"""Whether a place is in the country. Its bounding box also holds parts of its neighbours."""

import json
import math
from functools import cache
from itertools import pairwise
from pathlib import Path

import numpy as np
from django.contrib.staticfiles import finders
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from registry.country import country

KM_PER_DEGREE = 111.2
# Places are judged by squares of about a kilometre, which is finer than the outline.
LATITUDE_STEP, LONGITUDE_STEP = 0.01, 0.02


def check_place(latitude: float, longitude: float) -> None:
    if is_in_country(latitude, longitude):
        return
    if is_in_country(longitude, latitude):
        message = _("This place is outside %(country)s. Latitude and longitude look swapped.")
    else:
        message = _("This place is outside %(country)s.")
    raise ValidationError(message % {"country": country().name})


def is_in_country(latitude: float, longitude: float) -> bool:
    profile = country()
    if not profile.bounds.contains(latitude=latitude, longitude=longitude):
        return False
    square = round(latitude / LATITUDE_STEP), round(longitude / LONGITUDE_STEP)
    return _km_outside(profile.outline, *square) <= profile.outline_error_km


def km_between(one: tuple[float, float], other: tuple[float, float]) -> float:
    """Of two (latitude, longitude) pairs in one country, on a flat map."""
    east = (one[1] - other[1]) * math.cos(math.radians(one[0]))
    return math.hypot(one[0] - other[0], east) * KM_PER_DEGREE


@cache
def _km_outside(outline: str, row: int, column: int) -> float:
    latitude, longitude = row * LATITUDE_STEP, column * LONGITUDE_STEP
    x, y, next_x, next_y = _edges(outline)
    # From inside, a ray to the east crosses the border an odd number of times.
    at = np.flatnonzero((y > latitude) != (next_y > latitude))
    crossings = x[at] + (latitude - y[at]) * (next_x[at] - x[at]) / (next_y[at] - y[at])
    if np.count_nonzero(crossings > longitude) % 2:
        return 0.0
    shrink = math.cos(math.radians(latitude))
    start = (x - longitude) * shrink + 1j * (y - latitude)
    edge = (next_x - x) * shrink + 1j * (next_y - y)
    nearest = start + edge * np.clip(-(start / edge).real, 0, 1)
    return float(np.abs(nearest).min()) * KM_PER_DEGREE


@cache
def _edges(outline: str) -> NDArray[np.float64]:
    features = json.loads(Path(str(finders.find(outline))).read_bytes())["features"]
    shapes = [feature["geometry"] for feature in features if feature["properties"]["home"]]
    edges = [
        [*start, *end]
        for shape in shapes
        for polygon in (
            [shape["coordinates"]] if shape["type"] == "Polygon" else shape["coordinates"]
        )
        for ring in polygon
        for start, end in pairwise(ring)
        if start != end
    ]
    return np.array(edges).T.copy()
