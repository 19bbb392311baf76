from itertools import islice
from typing import Any

from django.db import migrations

from registry.models.buildings import lookup_fields


def fill(apps: Any, schema_editor: Any) -> None:
    buildings = apps.get_model("registry", "Building").objects
    every = buildings.only("name", "address").iterator()
    while batch := list(islice(every, 500)):
        for building in batch:
            building.twin_key = lookup_fields(building.name, building.address, "")["twin_key"]
        buildings.bulk_update(batch, ["twin_key"])


class Migration(migrations.Migration):
    dependencies = [("registry", "0002_imports")]

    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
