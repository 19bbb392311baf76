"""Photos and PDFs in the REST API."""

from typing import Any

from django.core.exceptions import ValidationError as DjangoValidationError
from django.db.models import QuerySet
from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework import exceptions, mixins, parsers, serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.api.filing import building_from, inspector_from
from inspections.attachments import MAX_BYTES
from inspections.models import Attachment
from inspections.views.attachments import receive, send
from registry.access import accepts_uploads
from registry.models import User


class AttachmentSerializer(serializers.ModelSerializer):
    id = serializers.UUIDField(required=False, help_text="Choose one to make a retry harmless.")
    file = serializers.FileField(write_only=True)

    class Meta:
        model = Attachment
        read_only_fields = ["name", "sha256", "uploaded_at"]
        fields = ["id", "building", "kind", "file", *read_only_fields]


class AttachmentViewSet(mixins.RetrieveModelMixin, viewsets.GenericViewSet):
    """The photos and PDFs of the surveys that your role may read."""

    queryset = Attachment.objects.all()
    serializer_class = AttachmentSerializer
    filter_backends = []
    parser_classes = [parsers.MultiPartParser]

    @classmethod
    def as_view(cls, *args: Any, **kwargs: Any) -> Any:
        return accepts_uploads(MAX_BYTES)(super().as_view(*args, **kwargs))

    def get_queryset(self) -> QuerySet[Attachment]:
        user = self.request.user
        return self.queryset.readable_by(user) if isinstance(user, User) else self.queryset.none()

    @extend_schema(
        responses={
            201: AttachmentSerializer,
            200: OpenApiResponse(AttachmentSerializer, "Already uploaded under this id."),
        }
    )
    def create(self, request: Request) -> Response:
        """Upload a file, to be named in a survey that you then file. For inspectors only."""
        inspector = inspector_from(request)
        number = request.POST.get("building", "")
        is_id = number.isdecimal() and len(number) < 20
        building = building_from(int(number) if is_id else None, inspector)
        try:
            attachment, is_new = receive(request.POST, request.FILES, building, inspector)
        except DjangoValidationError as error:
            raise exceptions.ValidationError(error.message_dict) from error
        code = status.HTTP_201_CREATED if is_new else status.HTTP_200_OK
        return Response(self.get_serializer(attachment).data, code)

    @extend_schema(
        responses={(200, kind): OpenApiTypes.BINARY for kind in ("image/jpeg", "application/pdf")}
    )
    @action(detail=True)
    def content(self, request: Request, pk: str) -> FileResponse:
        """A PDF as it was sent, or a photo as an upright JPEG with no metadata."""
        return send(self.get_object(), "content")

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        # A client may ask for an image, which no renderer makes.
        return super().perform_content_negotiation(request, force=True)
