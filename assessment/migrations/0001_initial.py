import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("inspections", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="RatingPolicy",
            fields=[
                ("version", models.PositiveIntegerField(primary_key=True, serialize=False)),
                ("rules", models.JSONField()),
                ("adopted_at", models.DateTimeField(auto_now_add=True)),
            ],
        ),
        migrations.CreateModel(
            name="Assessment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("visual_rating", models.PositiveSmallIntegerField()),
                ("visual_reasons", models.JSONField()),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("pending", "Waiting to be calculated"),
                            ("running", "Being calculated"),
                            ("done", "Finished"),
                            ("failed", "The calculation failed"),
                        ],
                        default="pending",
                        max_length=10,
                    ),
                ),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("status_since", models.DateTimeField(default=django.utils.timezone.now)),
                ("error", models.TextField(blank=True)),
                ("inputs", models.JSONField()),
                ("engine_version", models.CharField(blank=True, max_length=20)),
                ("elements", models.JSONField(default=list)),
                ("global_index", models.FloatField(null=True)),
                ("lambda_gri", models.FloatField(null=True)),
                ("calculated_reasons", models.JSONField(default=list)),
                (
                    "survey",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="assessment",
                        to="inspections.survey",
                    ),
                ),
                (
                    "policy",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="assessment.ratingpolicy",
                    ),
                ),
            ],
            options={
                "indexes": [
                    models.Index(
                        condition=models.Q(("status", "done"), _negated=True),
                        fields=["status", "status_since"],
                        name="unfinished_assessments",
                    )
                ],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            ("status", "done"), ("global_index__isnull", True), _connector="OR"
                        ),
                        name="only_a_finished_assessment_has_an_index",
                    )
                ],
            },
        ),
    ]
