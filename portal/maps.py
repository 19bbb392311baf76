"""The base map. Markers never pass through folium: the page fetches those in its viewport."""

from typing import Any

import folium
from django.conf import settings
from django.templatetags.static import static
from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _
from folium.template import Template

from registry.country import country

MAX_ZOOM = 18


class _Announcement(folium.MacroElement):
    """Hands the map to the page's own scripts."""

    _template = Template(
        """
        {% macro script(this, kwargs) %}
            document.dispatchEvent(
                new CustomEvent("map:ready", {detail: {{ this._parent.get_name() }}})
            );
        {% endmacro %}
        """
    )


def base_map() -> dict[str, Any]:
    """The parts for `parts/map.html`.

    Folium's page head is left out: it loads its scripts and styles from CDNs.
    """
    profile = country()
    bounds = profile.bounds
    leaflet = folium.Map(tiles=None, minZoom=5, maxZoom=MAX_ZOOM, zoomSnap=0.25, zoom_control=False)
    leaflet.fit_bounds([[bounds.south, bounds.west], [bounds.north, bounds.east]])
    if settings.MAP_TILE_URL:
        tiles = folium.TileLayer(
            settings.MAP_TILE_URL, attr=settings.MAP_TILE_ATTRIBUTION, max_zoom=MAX_ZOOM
        )
        tiles.add_to(leaflet)
    leaflet.add_child(_Announcement())

    page = leaflet.get_root()
    assert isinstance(page, folium.Figure)
    page.render()
    return {
        # Both come from folium and the settings, with nothing that a user wrote.
        "element": mark_safe(page.html.render()),
        "script": mark_safe(page.script.render()),
        "options": {
            "outline": static(profile.outline),
            "lights": static("lights/"),
            "towns": profile.towns,
            "words": {"zoomIn": _("Zoom in"), "zoomOut": _("Zoom out"), "close": _("Close")},
        },
    }
