"""GeoJSON as a table: a row for each feature, with its place and then its properties."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import islice
from statistics import fmean
from typing import IO, Any

import ijson
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from registry.tables.cells import Exact, number_cell, text_cell
from registry.tables.encodings import decode
from registry.tables.formats.sheets import HEAD_ROWS, MAX_COLUMNS, Record, Sheet

MAX_FEATURE_LENGTH = 8 * 1024 * 1024
_NESTING = {"Point": 0, "MultiPoint": 1, "LineString": 1, "Polygon": 2, "MultiPolygon": 3}


def sheets(file: IO[bytes], encoding: str) -> list[Sheet]:
    start = "".join(islice(decode(file, encoding), 1)).lstrip()
    # A collection, a bare list of features, or one feature.
    path = "item" if start.startswith("[") else "features.item" if '"features"' in start else ""
    keys: dict[str, None] = {}
    has_geometry = False
    for feature in _features(file, encoding, path):
        has_geometry |= bool(feature.get("geometry"))
        if len(keys) <= MAX_COLUMNS:
            keys |= dict.fromkeys(feature["properties"])
    place_headings = ["latitude", "longitude"] if has_geometry else []

    def records() -> Iterator[Record]:
        yield 0, [*place_headings, *map(text_cell, keys)]
        for number, feature in enumerate(_features(file, encoding, path), start=1):
            place = _place(feature.get("geometry")) if has_geometry else []
            yield number, [*place, *(_cell(feature["properties"].get(key)) for key in keys)]

    head = list(islice(records(), HEAD_ROWS))
    return [Sheet("", head, records, geometry_columns=len(place_headings))]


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


def _place(geometry: Any) -> list[str]:
    """A point, or the middle of an outline. GeoJSON gives east before north."""
    try:
        points, depth = geometry["coordinates"], _NESTING[geometry["type"]]
        while depth > 1:
            points, depth = points[0], depth - 1
        corners = {(float(point[1]), float(point[0])) for point in (points if depth else [points])}
        north, east = zip(*corners, strict=True)
        return [number_cell(fmean(north)), number_cell(fmean(east))]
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
