from typing import Any

from django.db import migrations, models

from assessment.systems import system_bounds

# A finished result gains its bounds here, worked out from its own β values. Nothing else in it
# changes, and the trigger is off only inside this transaction.
UNLOCK = "ALTER TABLE assessment_assessment DISABLE TRIGGER is_final"
LOCK = "SET CONSTRAINTS ALL IMMEDIATE; ALTER TABLE assessment_assessment ENABLE TRIGGER is_final"


def add_bounds(apps: Any, schema_editor: Any) -> None:
    rows = apps.get_model("assessment", "Assessment").objects.using(schema_editor.connection.alias)
    for pk, elements in rows.exclude(elements=[]).values_list("pk", "elements").iterator():
        rows.filter(pk=pk).update(systems=system_bounds(elements))


class Migration(migrations.Migration):
    dependencies = [("assessment", "0002_results_never_change")]
    operations = [
        migrations.AddField("assessment", "systems", models.JSONField(default=list)),
        migrations.RunSQL(UNLOCK, migrations.RunSQL.noop),
        migrations.RunPython(add_bounds, migrations.RunPython.noop),
        migrations.RunSQL(LOCK, migrations.RunSQL.noop),
    ]
