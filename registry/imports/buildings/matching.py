"""Finding the registered building that a row means."""

from collections import defaultdict
from typing import Any

from django.db.models import QuerySet

from registry.imports.buildings.reading import FROM_ADDRESS_FILE
from registry.models import Building
from registry.territory import km_between

SAME_PLACE_KM = 0.5
IDS = ("cadastral_designation", "source_id")

Values = dict[str, Any]


class Candidates:
    """The buildings that share a designation, an address code, or a name and address with rows."""

    def __init__(self, rows: list[Values], buildings: QuerySet[Building]) -> None:
        def given(field: str) -> list[Any]:
            return [row[field] for row in rows if row[field]]

        # Each names the condition of its partial index, or PostgreSQL could not use that.
        coded = buildings.filter(source=FROM_ADDRESS_FILE).exclude(source_id="")
        designated = buildings.exclude(cadastral_designation="")
        found: dict[int, Building] = {}
        for field, among in zip((*IDS, "twin_key"), (designated, coded, buildings), strict=True):
            if wanted := given(field):
                more = among.filter(**{f"{field}__in": wanted})
                found |= {building.pk: building for building in more}
        self.all = list(found.values())
        self._by: dict[tuple[str, Any], list[Building]] = defaultdict(list)
        for building in self.all:
            for field in (*IDS, "twin_key"):
                self._by[field, _held(building, field)].append(building)

    def by_id(self, row: Values) -> list[Building]:
        found = (self._by.get((field, row[field]), []) for field in IDS if row[field])
        return list(dict.fromkeys(building for buildings in found for building in buildings))

    def namesakes(self, row: Values) -> list[Building]:
        """Those of the same name and address that no id shows to be another building."""
        alike = self._by.get(("twin_key", row["twin_key"]), [])
        return [
            building
            for building in alike
            # Another row may just have renamed it.
            if building.twin_key == row["twin_key"] and not contradicts(building, row)
        ]


def contradicts(building: Building, row: Values) -> bool:
    return any(row[field] and _held(building, field) not in ("", row[field]) for field in IDS)


def km_from(building: Building, row: Values) -> float:
    return km_between((building.latitude, building.longitude), (row["latitude"], row["longitude"]))


def _held(building: Building, field: str) -> Any:
    if field == "source_id" and building.source != FROM_ADDRESS_FILE:
        return ""
    return getattr(building, field)
