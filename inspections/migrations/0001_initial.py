import uuid

import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("registry", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Survey",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("surveyed_on", models.DateField()),
                (
                    "consequence_class",
                    models.CharField(
                        choices=[
                            ("CC1", "CC1: low consequences"),
                            ("CC2", "CC2: medium consequences"),
                            ("CC3", "CC3: high consequences"),
                        ],
                        max_length=3,
                    ),
                ),
                ("overturning", models.BooleanField()),
                ("mechanism", models.BooleanField()),
                ("system_change", models.BooleanField()),
                ("limit_state", models.BooleanField()),
                ("total_volume", models.FloatField(null=True)),
                ("assumptions", models.TextField(blank=True)),
                ("recommendations", models.TextField(blank=True)),
                ("confirmed", models.JSONField(default=list)),
                ("finding_count", models.PositiveSmallIntegerField()),
                ("element_count", models.PositiveSmallIntegerField()),
                ("inspector_name", models.CharField(max_length=320)),
                ("organisation_name", models.CharField(max_length=200)),
                ("filed_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("idempotency_key", models.CharField(blank=True, max_length=200)),
                ("content_digest", models.CharField(max_length=64)),
                (
                    "building",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="surveys",
                        to="registry.building",
                    ),
                ),
                (
                    "inspector",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="surveys",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "organisation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="surveys",
                        to="registry.organisation",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Finding",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveSmallIntegerField()),
                (
                    "part",
                    models.CharField(
                        choices=[
                            ("foundations", "Foundations"),
                            ("envelope", "Envelope"),
                            ("structure", "Load-bearing structure"),
                            ("roof", "Roof"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "risk_factor",
                    models.CharField(
                        choices=[
                            ("RF1", "RF1: minor"),
                            ("RF2", "RF2: significant danger"),
                            ("RF3", "RF3: unacceptable danger"),
                        ],
                        max_length=3,
                    ),
                ),
                ("description", models.TextField()),
                (
                    "survey",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="findings",
                        to="inspections.survey",
                    ),
                ),
            ],
            options={
                "ordering": ["position"],
            },
        ),
        migrations.CreateModel(
            name="Element",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveSmallIntegerField()),
                ("name", models.CharField(max_length=120)),
                ("count", models.PositiveIntegerField(null=True)),
                ("collapse_volume", models.FloatField(null=True)),
                ("weight", models.FloatField(null=True)),
                ("unit", models.CharField(blank=True, max_length=20)),
                ("permanent_load", models.FloatField(null=True)),
                ("variable_load", models.FloatField(null=True)),
                ("resistance", models.FloatField(null=True)),
                ("wear_percent", models.FloatField(null=True)),
                ("cov_resistance", models.FloatField(null=True)),
                ("cov_permanent", models.FloatField(null=True)),
                ("cov_variable", models.FloatField(null=True)),
                ("beta", models.FloatField(null=True)),
                (
                    "survey",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="elements",
                        to="inspections.survey",
                    ),
                ),
            ],
            options={
                "ordering": ["position"],
            },
        ),
        migrations.CreateModel(
            name="Draft",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("document", models.JSONField(default=dict)),
                ("revision", models.PositiveIntegerField(default=0)),
                ("saved_at", models.DateTimeField(auto_now=True)),
                (
                    "building",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="drafts",
                        to="registry.building",
                    ),
                ),
                (
                    "inspector",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="drafts",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "survey",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="inspections.survey",
                    ),
                ),
            ],
            options={
                "ordering": ["-saved_at"],
            },
        ),
        migrations.AddConstraint(
            model_name="survey",
            constraint=models.UniqueConstraint(
                condition=models.Q(("idempotency_key", ""), _negated=True),
                fields=("inspector", "idempotency_key"),
                name="one_survey_per_idempotency_key",
            ),
        ),
        migrations.AddConstraint(
            model_name="finding",
            constraint=models.UniqueConstraint(
                fields=("survey", "position"), name="one_finding_per_position"
            ),
        ),
        migrations.AddConstraint(
            model_name="element",
            constraint=models.UniqueConstraint(
                fields=("survey", "position"), name="one_element_per_position"
            ),
        ),
    ]
