"""The columns of a list of buildings."""

import re
from collections.abc import Collection, Sequence

from django.utils.translation import gettext_lazy as _

from registry.country import country
from registry.tables import Column, Layout, Limits
from registry.tables.layout import heading_key
from registry.text import fold

_LABELS = {
    "name": _("Name"),
    "address": _("Address"),
    "cadastral_designation": _("Cadastral designation"),
    "latitude": _("Latitude"),
    "longitude": _("Longitude"),
    "use": _("Use"),
    "consequence_class": _("Consequence class"),
    "year_built": _("Year built"),
}
_RARER_LABELS = {
    "site": _("Second part of the name"),
    "street": _("Street"),
    "house_number": _("House number"),
    "town": _("Town"),
    "postcode": _("Postcode"),
    "northing": _("X (north)"),
    "easting": _("Y (east)"),
    "coordinates": _("Both coordinates"),
    "location_is_approximate": _("The place is approximate"),
    "address_code": _("Code in the state address file"),
    "address_status": _("Status in the state address file"),
}
_HEADINGS = {
    "name": "building name, nosaukums, ēkas nosaukums, būves nosaukums, objekta nosaukums",
    "address": "full address, addr:full, adrese, pilna adrese, ēkas adrese, būves adrese",
    "cadastral_designation": (
        "designation, cadastral number, cadastre, kadastra apzīmējums, kadastra numurs, "
        "kadastra nr, būves kadastra apzīmējums, ēkas kadastra apzīmējums"
    ),
    "latitude": "lat, platums, ģeogrāfiskais platums, platuma grādi",
    "longitude": "lon, lng, long, garums, ģeogrāfiskais garums, garuma grādi",
    "use": "use code, lietošanas veids, galvenais lietošanas veids, lietošanas veida kods",
    "consequence_class": "seku klase",  # not “CC”, which is often a country code
    "year_built": (
        "year, built, construction year, year of construction, gads, būvniecības gads, "
        "celtniecības gads, uzcelšanas gads, ekspluatācijas gads, ekspluatācijas uzsākšanas gads"
    ),
    "site": "site name, campus, branch, novietne, filiāle, korpuss",
    "street": "street name, street address, addr:street, iela, ielas nosaukums",
    "house_number": "house no, addr:housenumber, mājas numurs, mājas nr",
    "town": "city, city name, town name, addr:city, pilsēta, apdzīvotā vieta",
    "postcode": "postal code, zip, zip code, addr:postcode, pasta indekss",
    "northing": "X, X coordinate, X koordināta, koordināta X",
    "easting": "Y, Y coordinate, Y koordināta, koordināta Y",
    "coordinates": "lat lon, GPS, WKT, koordinātas, koordinātes",
}
_NAME_OF_SOMETHING = re.compile(r"(.+) (name|nosaukums)|name of (.+)")
_NAME_OF_ANOTHER = re.compile(
    r"\b(owner|contact|person|first|last|full|user|file|manager|director|inspector|region|county"
    r"|district|municipality|parish|country|ipasniek|vaditaj|novad|pagast|pilset|pasvaldib)"
)


class BuildingLayout(Layout):
    limits = Limits(file_bytes=1024**3, unpacked_bytes=2 * 1024**3, rows=2_000_000)
    takes_geojson = True
    columns = [
        Column(
            name,
            label,
            [*filter(None, _HEADINGS.get(name, "").split(", ")), *country().headings.get(name, ())],
            is_text=name in ("name", "address", "cadastral_designation"),
            in_template=name in _LABELS,
        )
        for name, label in (_LABELS | _RARER_LABELS).items()
    ]

    def missing(self, present: Collection[str]) -> list[str]:
        has = set(present)
        absent = [] if has & {"address", "street", "town"} else ["address"]
        pairs = [["latitude", "longitude"], ["northing", "easting"]]
        if "coordinates" in has or any(has.issuperset(pair) for pair in pairs):
            return absent
        begun = next((pair for pair in pairs if has.intersection(pair)), pairs[0])
        return absent + [name for name in begun if name not in has]

    def recognise(self, headings: Sequence[str]) -> list[str]:
        columns = super().recognise(headings)
        keys = [heading_key(heading) for heading in headings]
        state = country().address_file
        code, status, address = map(heading_key, (state.code, state.status, state.address))
        # In any other list, “code” and “status” mean something else.
        if {code, status, address} <= set(keys):
            columns[keys.index(code)] = "address_code"
            columns[keys.index(status)] = "address_status"
            # Its name column holds only the house's number or name, with which the address begins.
            return ["" if column == "name" else column for column in columns]
        if "name" not in columns:
            likely = [at for at, text in enumerate(headings) if not columns[at] and _is_name(text)]
            if len(likely) == 1:
                columns[likely[0]] = "name"
        return columns


def _is_name(heading: str) -> bool:
    """Such as “hospital_name” or “Skolas nosaukums”."""
    words = fold(heading[:200])
    return bool(_NAME_OF_SOMETHING.fullmatch(words)) and not _NAME_OF_ANOTHER.search(words)


BUILDINGS = BuildingLayout()
