"""Surveys in the REST API."""

from typing import Any

import django_filters
from django.core.exceptions import ValidationError as DjangoValidationError
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema
from rest_framework import exceptions, permissions, serializers, status, viewsets
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from inspections import documents
from inspections.entry import SurveyEntry
from inspections.filing import KeyAlreadyUsed, Unconfirmed, file_survey
from inspections.forms.elements import ElementForm
from inspections.forms.survey import FindingForm, SurveyForm
from inspections.models import Doubt, Element, Finding, Survey
from registry.api.filtering import IdFilter
from registry.models import Building, Role, User

MAX_KEY_LENGTH = 200


class FindingSerializer(serializers.ModelSerializer):
    class Meta:
        model = Finding
        fields = list(FindingForm.base_fields)


class ElementSerializer(serializers.ModelSerializer):
    class Meta:
        model = Element
        fields = list(ElementForm.base_fields)
        extra_kwargs = {
            name: {"help_text": field.help_text} for name, field in ElementForm.base_fields.items()
        }


class SurveySerializer(serializers.ModelSerializer):
    """A survey as filed. It never changes."""

    findings = FindingSerializer(many=True, required=False)
    elements = ElementSerializer(many=True, required=False)
    confirmed = serializers.ListField(
        child=serializers.ChoiceField(Doubt.choices),
        required=False,
        help_text="The doubts that you confirm. A filing that needs one is refused, and names it.",
    )
    assessment = serializers.IntegerField(source="assessment.pk", read_only=True)

    class Meta:
        model = Survey
        read_only_fields = ["inspector_name", "organisation_name", "filed_at"]
        fields = [
            "id",
            "building",
            *SurveyForm.base_fields,
            "findings",
            "elements",
            "confirmed",
            "assessment",
            *read_only_fields,
        ]


class SurveyFilter(django_filters.FilterSet):
    building = IdFilter()
    surveyed_from = django_filters.DateFilter("surveyed_on", "gte", input_formats=["%Y-%m-%d"])
    surveyed_to = django_filters.DateFilter("surveyed_on", "lte", input_formats=["%Y-%m-%d"])


class Conflict(exceptions.APIException):
    status_code = status.HTTP_409_CONFLICT


class SurveyViewSet(viewsets.ReadOnlyModelViewSet):
    """The filed surveys that your role may read."""

    queryset = Survey.objects.select_related("assessment").prefetch_related("findings", "elements")
    serializer_class = SurveySerializer
    filterset_class = SurveyFilter
    permission_classes = [permissions.IsAuthenticated]

    def get_queryset(self) -> QuerySet[Survey]:
        return self.queryset.readable_by(self.request.user)

    @extend_schema(
        parameters=[
            OpenApiParameter(
                "Idempotency-Key",
                location=OpenApiParameter.HEADER,
                description="Your own name for this filing. A repeat with it files nothing new.",
            )
        ],
        responses={
            201: OpenApiResponse(SurveySerializer, "Filed. Its assessment holds the result."),
            200: OpenApiResponse(SurveySerializer, "Already filed under this key."),
            400: OpenApiResponse(
                {"type": "object", "additionalProperties": {"type": "array", "items": {}}},
                "Messages by field, such as `elements[2].wear_percent`.",
            ),
            409: OpenApiResponse(description="The key was used for a different survey."),
        },
    )
    def create(self, request: Request) -> Response:
        """File a survey. For inspectors only."""
        inspector = request.user
        if not isinstance(inspector, User) or inspector.role != Role.INSPECTOR:
            raise exceptions.PermissionDenied(_("Only an inspector can file a survey."))
        key = request.headers.get("Idempotency-Key", "")
        if len(key) > MAX_KEY_LENGTH or not key.isprintable():
            message = _("Must be at most %d printable characters.") % MAX_KEY_LENGTH
            raise exceptions.ValidationError({"Idempotency-Key": [message]})
        entry, confirmed = _valid_entry(request.data, inspector)
        try:
            survey, is_new = file_survey(
                entry=entry, inspector=inspector, confirmed=confirmed, idempotency_key=key
            )
        except Unconfirmed as error:
            advice = _("If that is right, add “%s” to the list in `confirmed`.")
            questions = [f"{text} {advice % doubt}" for doubt, text in error.questions.items()]
            raise exceptions.ValidationError({"confirmed": questions}) from None
        except KeyAlreadyUsed:
            raise Conflict(_("This Idempotency-Key was used for a different survey.")) from None
        return Response(
            self.get_serializer(survey).data,
            status=status.HTTP_201_CREATED if is_new else status.HTTP_200_OK,
            headers={"Location": reverse("api:survey-detail", [survey.pk], request=request)},
        )


def _valid_entry(body: Any, inspector: User) -> tuple[SurveyEntry, list[str]]:
    """The serializers only describe a survey. The browser's forms judge it."""
    if not isinstance(body, dict):
        raise exceptions.ValidationError({"body": [_("Must be a JSON object.")]})
    values = dict(body)
    confirmed = values.pop("confirmed", [])
    if not isinstance(confirmed, list) or any(item not in Doubt.values for item in confirmed):
        message = _("Must be a list of any of: %s.") % ", ".join(Doubt.values)
        raise exceptions.ValidationError({"confirmed": [message]})
    building_id = values.pop("building", None)
    visible = Building.objects.visible_to(inspector)
    building = visible.filter(pk=building_id).first() if type(building_id) is int else None
    if building is None:
        raise exceptions.ValidationError({"building": [_("Give the id of a building.")]})
    try:
        entry = SurveyEntry(building, documents.from_json(values))
    except DjangoValidationError as error:
        raise exceptions.ValidationError(error.message_dict) from error
    errors: dict[str, Any] = {}
    for problem in entry.problems():
        errors.setdefault(problem.path, []).append(problem.message)
    if errors:
        raise exceptions.ValidationError(errors)
    return entry, confirmed
