"""Buildings as GeoJSON (RFC 7946)."""

from typing import Any

from rest_framework.renderers import JSONRenderer

FEATURE_SCHEMA = {
    "type": "object",
    "required": ["type", "id", "geometry", "properties"],
    "properties": {
        "type": {"type": "string", "enum": ["Feature"]},
        "id": {"type": "integer"},
        "geometry": {
            "type": "object",
            "required": ["type", "coordinates"],
            "properties": {
                "type": {"type": "string", "enum": ["Point"]},
                "coordinates": {"type": "array", "items": {"type": "number"}},
            },
        },
        "properties": {"$ref": "#/components/schemas/Building"},
    },
}
COLLECTION_SCHEMA = {
    "type": "object",
    "required": ["type", "next", "features"],
    "properties": {
        "type": {"type": "string", "enum": ["FeatureCollection"]},
        "next": {"type": "string", "format": "uri", "nullable": True},
        "features": {"type": "array", "items": FEATURE_SCHEMA},
    },
}


class GeoJsonRenderer(JSONRenderer):
    media_type = "application/geo+json"
    format = "geojson"

    def render(
        self, data: Any, accepted_media_type: str | None = None, renderer_context: Any = None
    ) -> bytes:
        response = renderer_context["response"]
        if response.exception:
            response["Content-Type"] = JSONRenderer.media_type
        elif "results" in data:
            features = [_feature(building) for building in data["results"]]
            data = {"type": "FeatureCollection", "next": data["next"], "features": features}
        elif "latitude" in data:
            data = _feature(data)
        return super().render(data, accepted_media_type, renderer_context)


def _feature(building: dict[str, Any]) -> dict[str, Any]:
    return {
        "type": "Feature",
        "id": building["id"],
        "geometry": {"type": "Point", "coordinates": [building["longitude"], building["latitude"]]},
        "properties": building,
    }
