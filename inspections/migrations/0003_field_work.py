import uuid

import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import inspections.models.attachments


class Migration(migrations.Migration):
    dependencies = [
        ("inspections", "0002_filed_surveys_never_change"),
        ("registry", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="draft",
            name="edit",
            field=models.PositiveIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="draft",
            name="follows",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="inspections.survey",
            ),
        ),
        migrations.AddField(
            model_name="draft",
            name="is_discarded",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="draft",
            name="replaces",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="inspections.survey",
            ),
        ),
        migrations.AddField(
            model_name="draft",
            name="split_from",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="inspections.draft",
            ),
        ),
        migrations.AddField(
            model_name="draft",
            name="writer",
            field=models.CharField(blank=True, max_length=40),
        ),
        migrations.AddField(
            model_name="finding",
            name="change",
            field=models.CharField(
                blank=True,
                choices=[("repaired", "Repaired"), ("unchanged", "Unchanged"), ("worse", "Worse")],
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="finding",
            name="follows",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="inspections.finding",
            ),
        ),
        migrations.AddField(
            model_name="survey",
            name="alterations",
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name="survey",
            name="class_before",
            field=models.CharField(
                blank=True,
                choices=[
                    ("CC1", "CC1: low consequences"),
                    ("CC2", "CC2: medium consequences"),
                    ("CC3", "CC3: high consequences"),
                ],
                max_length=3,
            ),
        ),
        migrations.AddField(
            model_name="survey",
            name="conclusion",
            field=models.CharField(
                blank=True,
                choices=[
                    ("no_further_study", "No further study is needed"),
                    ("further_study", "The elements need to be studied"),
                ],
                max_length=20,
            ),
        ),
        migrations.AddField(
            model_name="survey",
            name="correction_reason",
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name="survey",
            name="documents",
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name="survey",
            name="enclosure_count",
            field=models.PositiveSmallIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="survey",
            name="follows",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="inspections.survey",
            ),
        ),
        migrations.AddField(
            model_name="survey",
            name="general_data",
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name="survey",
            name="improvements",
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name="survey",
            name="loads_exceeded",
            field=models.CharField(
                blank=True,
                choices=[("no", "No"), ("yes", "Yes"), ("unknown", "Could not be judged")],
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="survey",
            name="loads_note",
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name="survey",
            name="replaces",
            field=models.OneToOneField(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="replacement",
                to="inspections.survey",
            ),
        ),
        migrations.AddField(
            model_name="survey",
            name="revision",
            field=models.PositiveSmallIntegerField(default=1),
        ),
        migrations.AddField(
            model_name="survey",
            name="scheme",
            field=models.TextField(blank=True),
        ),
        migrations.CreateModel(
            name="Attachment",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("photo", "Photo"),
                            ("drawing", "Drawing"),
                            ("lab_report", "Laboratory report"),
                        ],
                        max_length=10,
                    ),
                ),
                ("name", models.CharField(max_length=255)),
                (
                    "sha256",
                    models.CharField(help_text="Of the file as it was sent.", max_length=64),
                ),
                (
                    "content",
                    models.FileField(upload_to=inspections.models.attachments._stored_name),
                ),
                (
                    "medium",
                    models.FileField(
                        blank=True, upload_to=inspections.models.attachments._stored_name
                    ),
                ),
                (
                    "thumbnail",
                    models.FileField(
                        blank=True, upload_to=inspections.models.attachments._stored_name
                    ),
                ),
                ("uploaded_at", models.DateTimeField(auto_now_add=True)),
                (
                    "building",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="registry.building",
                    ),
                ),
                (
                    "uploaded_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Withdrawal",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("reason", models.TextField()),
                ("person_name", models.CharField(max_length=320)),
                ("withdrawn_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "person",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "survey",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="withdrawal",
                        to="inspections.survey",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Enclosure",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveSmallIntegerField()),
                (
                    "attachment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="enclosures",
                        to="inspections.attachment",
                    ),
                ),
                (
                    "finding",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="enclosures",
                        to="inspections.finding",
                    ),
                ),
                (
                    "survey",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="enclosures",
                        to="inspections.survey",
                    ),
                ),
            ],
            options={
                "ordering": ["position"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("survey", "position"), name="one_enclosure_per_position"
                    )
                ],
            },
        ),
    ]
