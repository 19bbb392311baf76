from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from assessment.models import Study
from assessment.studies import programs
from assessment.studies.kind import Kind
from assessment.studies.kinds import all_kinds, kind_of
from assessment.studies.notices import notices_of

LARGEST_ID = 2**63 - 1


class StudySerializer(serializers.ModelSerializer):
    """Read `status` first: until it is `done` there is no outcome."""

    title = serializers.SerializerMethodField()
    level = serializers.SerializerMethodField()
    in_force = serializers.BooleanField(
        source="is_in_force", help_text="False once it is replaced or withdrawn."
    )
    replaced_by = serializers.SerializerMethodField()
    verdict = serializers.SerializerMethodField()
    warnings = serializers.SerializerMethodField()
    policy_version = serializers.IntegerField(source="policy_id")

    class Meta:
        model = Study
        fields = [
            "id",
            "kind",
            "title",
            "level",
            "building",
            "survey",
            "element",
            "in_force",
            "replaces",
            "replaced_by",
            "status",
            "error",
            "outcome",
            "verdict",
            "warnings",
            "inputs",
            "result",
            "proposal",
            "effect",
            "author_name",
            "organisation_name",
            "made_at",
            "policy_version",
            "engine_version",
        ]

    def get_title(self, study: Study) -> str:
        return str(kind_of(study).title)

    def get_level(self, study: Study) -> int | None:
        return kind_of(study).level_reached() if study.is_done else None

    def get_replaced_by(self, study: Study) -> int | None:
        return study.replacement.pk if hasattr(study, "replacement") else None

    def get_verdict(self, study: Study) -> list[str]:
        return kind_of(study).verdict() if study.is_done else []

    def get_warnings(self, study: Study) -> list[str]:
        return notices_of(study)


class StudyDetailSerializer(StudySerializer):
    """With the `basis`: what the study took from the building's record."""

    class Meta(StudySerializer.Meta):
        fields = [*StudySerializer.Meta.fields, "basis"]


def _id(help_text: str, **options: Any) -> serializers.IntegerField:
    return serializers.IntegerField(
        min_value=1, max_value=LARGEST_ID, help_text=help_text, **options
    )


class NewStudySerializer(serializers.Serializer):
    kind = serializers.ChoiceField(list(all_kinds()))
    building = _id("The building's id.")
    survey = _id("If left out, the latest calculated one.", required=False, allow_null=True)
    element = serializers.CharField(
        required=False, allow_blank=True, help_text="The name of one of the survey's element types."
    )
    replaces = _id("A study that this one takes the place of.", required=False, allow_null=True)
    inputs = serializers.JSONField(default=dict, help_text="See `studies/kinds/`.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        for name in self.initial_data.keys() - self.fields.keys():
            shown = name.encode(errors="replace").decode()
            raise serializers.ValidationError({shown: [_("Unknown field.")]})
        return attrs


class KindSerializer(serializers.Serializer):
    kind = serializers.CharField(source="name")
    title = serializers.CharField()
    summary = serializers.CharField()
    subject = serializers.SerializerMethodField()
    roles = serializers.ListField(child=serializers.CharField())
    inputs = serializers.SerializerMethodField()

    def get_subject(self, kind: type[Kind]) -> str:
        return kind.subject.name.lower()

    def get_inputs(self, kind: type[Kind]) -> list[dict[str, Any]]:
        return programs.described(kind.form)
