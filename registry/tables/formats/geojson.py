"""GeoJSON as a table: a row for each feature, with its place and then its properties."""

import re
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from itertools import islice
from statistics import fmean
from typing import IO, Any

import ijson
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from registry.country import country
from registry.tables.cells import Exact, number_cell, text_cell
from registry.tables.encodings import decode
from registry.tables.formats.sheets import HEAD_ROWS, MAX_COLUMNS, Record, Sheet

MAX_FEATURE_LENGTH = 8 * 1024 * 1024
_CRS = re.compile(
    r'"crs"\s*:\s*\{[^{}]{0,200}\{[^{}]{0,200}?'
    r'(?:"name"\s*:\s*"(?P<name>[^"]{1,100})"|"code"\s*:\s*"?(?P<code>\d{1,6})\D)'
)
_CODE = re.compile(r"EPSG\b.*\b(\d{4,6})$", re.IGNORECASE)
_NESTING = {"Point": 0, "MultiPoint": 1, "LineString": 1, "Polygon": 2, "MultiPolygon": 3}


def sheets(file: IO[bytes], encoding: str) -> list[Sheet]:
    start = "".join(islice(decode(file, encoding), 1)).lstrip()
    # A collection, a bare list of features, or one feature.
    path = "item" if start.startswith("[") else "features.item" if '"features"' in start else ""
    to_degrees = _transformer(_named_system(file, encoding))
    keys: dict[str, None] = {}
    has_geometry = False
    for feature in _features(file, encoding, path):
        has_geometry |= bool(feature.get("geometry"))
        if len(keys) <= MAX_COLUMNS:
            keys |= dict.fromkeys(feature["properties"])
    if not keys and not has_geometry:
        raise ValidationError(_("The file is empty."))
    place_headings = ["latitude", "longitude"] if has_geometry else []

    def records() -> Iterator[Record]:
        yield 0, [*place_headings, *map(text_cell, keys)]
        for number, feature in enumerate(_features(file, encoding, path), start=1):
            place = _place(feature.get("geometry"), to_degrees) if has_geometry else []
            yield number, [*place, *(_cell(feature["properties"].get(key)) for key in keys)]

    head = list(islice(records(), HEAD_ROWS))
    return [Sheet("", head, records, geometry_columns=len(place_headings))]


def _named_system(file: IO[bytes], encoding: str) -> str:
    """The older standard's `crs`, which a GIS still writes, before or after the features."""
    tail = ""
    for text in decode(file, encoding):
        if found := _CRS.search(tail + text):
            return found["name"] or f"EPSG:{found['code']}"
        tail = text[-1000:]
    return ""


def _transformer(name: str) -> Transformer | None:
    """None for degrees and the national grid, in which a row's swapped axes can be told."""
    if not name or name.upper().endswith("CRS84"):
        return None
    with suppress(ProjError):
        if code := _CODE.search(name):
            system = CRS.from_epsg(code[1])
            if system.is_geographic or system.srs in country().grids:
                return None
            return Transformer.from_crs(system, 4326, always_xy=True)
    raise ValidationError(
        _("The coordinate system “%(name)s” is not known. Save the file in WGS84.") % {"name": name}
    )


def _features(file: IO[bytes], encoding: str, path: str) -> Iterator[dict[str, Any]]:
    found = ijson.sendable_list()
    parser = ijson.items_coro(found, path)
    unfinished = 0
    try:
        for text in filter(None, decode(file, encoding)):
            parser.send(text.encode())
            unfinished = 0 if found else unfinished + len(text)
            if unfinished > MAX_FEATURE_LENGTH:
                raise ValidationError(_("A feature of the file is too large to be a building."))
            yield from map(_checked, found)
            found.clear()
        parser.close()
    except (ijson.JSONError, ValueError, ArithmeticError) as error:
        raise ValidationError(_("The file is not valid JSON. It may be cut short.")) from error


def _checked(feature: Any) -> dict[str, Any]:
    if not isinstance(feature, dict) or not {"geometry", "properties"} & set(feature):
        raise ValidationError(_("The file is JSON, but not a GeoJSON collection of features."))
    if not isinstance(feature.get("properties"), dict):
        feature["properties"] = {}
    return feature


def _place(geometry: Any, to_degrees: Transformer | None) -> list[str]:
    """A point, or the middle of an outline. GeoJSON gives east before north."""
    try:
        points, depth = geometry["coordinates"], _NESTING[geometry["type"]]
        while depth > 1:
            points, depth = points[0], depth - 1
        corners = {(float(point[1]), float(point[0])) for point in (points if depth else [points])}
        north, east = map(fmean, zip(*corners, strict=True))
        if to_degrees:
            east, north = (round(angle, 7) for angle in to_degrees.transform(east, north))
        return [number_cell(north), number_cell(east)]
    except (LookupError, TypeError, ValueError, ArithmeticError):
        return ["", ""]


def _cell(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | Decimal):
        return Exact(value)
    if isinstance(value, list | dict):
        return "…"
    return text_cell(value or "")
