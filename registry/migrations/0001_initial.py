import django.contrib.auth.models
import django.contrib.auth.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import registry.country
import registry.models.buildings


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("auth", "0012_alter_user_first_name_max_length"),
    ]

    operations = [
        migrations.CreateModel(
            name="Organisation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200, unique=True, verbose_name="name")),
                (
                    "registration_number",
                    models.CharField(blank=True, max_length=40, verbose_name="registration number"),
                ),
            ],
            options={
                "verbose_name": "organisation",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="User",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                (
                    "last_login",
                    models.DateTimeField(blank=True, null=True, verbose_name="last login"),
                ),
                (
                    "is_superuser",
                    models.BooleanField(
                        default=False,
                        help_text="Designates that this user has all permissions without explicitly assigning them.",
                        verbose_name="superuser status",
                    ),
                ),
                (
                    "username",
                    models.CharField(
                        error_messages={"unique": "A user with that username already exists."},
                        help_text="Required. 150 characters or fewer. Letters, digits and @/./+/-/_ only.",
                        max_length=150,
                        unique=True,
                        validators=[django.contrib.auth.validators.UnicodeUsernameValidator()],
                        verbose_name="username",
                    ),
                ),
                (
                    "first_name",
                    models.CharField(blank=True, max_length=150, verbose_name="first name"),
                ),
                (
                    "last_name",
                    models.CharField(blank=True, max_length=150, verbose_name="last name"),
                ),
                (
                    "email",
                    models.EmailField(blank=True, max_length=254, verbose_name="email address"),
                ),
                (
                    "is_staff",
                    models.BooleanField(
                        default=False,
                        help_text="Designates whether the user can log into this admin site.",
                        verbose_name="staff status",
                    ),
                ),
                (
                    "is_active",
                    models.BooleanField(
                        default=True,
                        help_text="Designates whether this user should be treated as active. Unselect this instead of deleting accounts.",
                        verbose_name="active",
                    ),
                ),
                (
                    "date_joined",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="date joined"
                    ),
                ),
                (
                    "role",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("inspector", "Inspector"),
                            ("regulator", "Regulator"),
                            ("owner", "Owner"),
                            ("agency", "Agency"),
                        ],
                        help_text="With no role, a person sees only what the public sees.",
                        max_length=20,
                        verbose_name="role",
                    ),
                ),
                (
                    "groups",
                    models.ManyToManyField(
                        blank=True,
                        help_text="The groups this user belongs to. A user will get all permissions granted to each of their groups.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.group",
                        verbose_name="groups",
                    ),
                ),
                (
                    "user_permissions",
                    models.ManyToManyField(
                        blank=True,
                        help_text="Specific permissions for this user.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.permission",
                        verbose_name="user permissions",
                    ),
                ),
                (
                    "organisation",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="members",
                        to="registry.organisation",
                        verbose_name="organisation",
                    ),
                ),
            ],
            options={
                "verbose_name": "user",
            },
            managers=[
                ("objects", django.contrib.auth.models.UserManager()),
            ],
        ),
        migrations.CreateModel(
            name="ApiToken",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=100, verbose_name="name")),
                ("digest", models.CharField(editable=False, max_length=64, unique=True)),
                ("created_at", models.DateTimeField(auto_now_add=True, verbose_name="created")),
                ("revoked_at", models.DateTimeField(blank=True, null=True, verbose_name="revoked")),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="api_tokens",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "API token",
                "ordering": ["-created_at"],
            },
        ),
        migrations.CreateModel(
            name="Building",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("address", models.CharField(max_length=300, verbose_name="address")),
                (
                    "cadastral_designation",
                    models.CharField(
                        blank=True,
                        max_length=32,
                        validators=[registry.models.buildings.validate_designation],
                        verbose_name="cadastral designation",
                    ),
                ),
                ("latitude", models.FloatField(verbose_name="latitude")),
                ("longitude", models.FloatField(verbose_name="longitude")),
                (
                    "location_is_approximate",
                    models.BooleanField(default=False, verbose_name="the place is approximate"),
                ),
                (
                    "use",
                    models.CharField(
                        blank=True,
                        choices=registry.country.use_choices,
                        max_length=10,
                        verbose_name="use",
                    ),
                ),
                (
                    "consequence_class",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("CC1", "CC1: low consequences"),
                            ("CC2", "CC2: medium consequences"),
                            ("CC3", "CC3: high consequences"),
                        ],
                        max_length=3,
                        verbose_name="consequence class",
                    ),
                ),
                (
                    "year_built",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[registry.models.buildings.validate_year_built],
                        verbose_name="year built",
                    ),
                ),
                ("public_note", models.TextField(blank=True, verbose_name="public note")),
                (
                    "restricted",
                    models.BooleanField(
                        default=False,
                        help_text="Leave it out of everything public.",
                        verbose_name="restricted",
                    ),
                ),
                ("source", models.CharField(blank=True, max_length=50, verbose_name="source")),
                (
                    "source_id",
                    models.CharField(blank=True, max_length=100, verbose_name="id in the source"),
                ),
                ("added_at", models.DateTimeField(auto_now_add=True)),
                ("search_text", models.TextField(editable=False)),
                (
                    "light",
                    models.CharField(
                        choices=[
                            ("red", "Red: dangerous"),
                            ("amber", "Amber: needs repair"),
                            ("grey", "Grey: not rated"),
                            ("green", "Green: satisfactory"),
                        ],
                        default="grey",
                        editable=False,
                        max_length=5,
                    ),
                ),
                ("reasons", models.JSONField(default=list, editable=False)),
                ("global_index", models.FloatField(editable=False, null=True, verbose_name="Λ")),
                ("lambda_gri", models.FloatField(editable=False, null=True, verbose_name="Λ_GRI")),
                (
                    "surveyed_on",
                    models.DateField(editable=False, null=True, verbose_name="last surveyed"),
                ),
                (
                    "calculated_on",
                    models.DateField(
                        editable=False, null=True, verbose_name="last surveyed with elements"
                    ),
                ),
                (
                    "added_by",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "inspecting_organisations",
                    models.ManyToManyField(
                        blank=True,
                        help_text="Their inspectors can see and survey the building even if it is restricted.",
                        related_name="inspected_buildings",
                        to="registry.organisation",
                        verbose_name="inspecting organisations",
                    ),
                ),
                (
                    "owner",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="buildings",
                        to="registry.organisation",
                        verbose_name="owner",
                    ),
                ),
            ],
            options={
                "verbose_name": "building",
                "indexes": [
                    models.Index(
                        fields=["latitude", "longitude"], name="registry_bu_latitud_9e3598_idx"
                    )
                ],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("cadastral_designation", ""), _negated=True),
                        fields=("cadastral_designation",),
                        name="one_building_per_designation",
                        violation_error_code="unique",
                        violation_error_message="A building with this designation is registered.",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("source_id", ""), _negated=True),
                        fields=("source", "source_id"),
                        name="one_building_per_source_id",
                    ),
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="user",
            constraint=models.CheckConstraint(
                condition=models.Q(("role", ""), ("organisation__isnull", False), _connector="OR"),
                name="role_needs_organisation",
                violation_error_message="A person with a role must belong to an organisation.",
            ),
        ),
    ]
