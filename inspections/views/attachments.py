"""Receiving photos and PDFs, and giving them out to those who may see them."""

from pathlib import PurePosixPath
from typing import Any
from uuid import UUID, uuid4

from django.core.exceptions import ValidationError
from django.http import FileResponse, Http404, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_POST, require_safe

from inspections import attachments
from inspections.forms.attachments import UploadForm
from inspections.models import Attachment, AttachmentKind
from registry.access import SignedInRequest, accepts_uploads, role_required
from registry.models import Building, Role, User


@accepts_uploads(attachments.MAX_BYTES)
@require_POST
@role_required(Role.INSPECTOR)
def upload(request: SignedInRequest, pk: int) -> HttpResponse:
    building = get_object_or_404(Building.objects.visible_to(request.user), pk=pk)
    try:
        attachment, _is_new = receive(request.POST, request.FILES, building, request.user)
    except ValidationError as error:
        return JsonResponse({"detail": " ".join(error.messages)}, status=400)
    return JsonResponse({"id": attachment.pk})


@require_safe
@role_required(*Role)
def download(request: SignedInRequest, pk: UUID, size: str = "content") -> FileResponse:
    return send(get_object_or_404(Attachment.objects.readable_by(request.user), pk=pk), size)


def receive(data: Any, files: Any, building: Building, inspector: User) -> tuple[Attachment, bool]:
    form = UploadForm(data, files)
    if not form.is_valid():
        raise ValidationError(dict(form.errors.as_data()))
    values = form.cleaned_data
    try:
        return attachments.attach(
            file=values["file"],
            kind=values["kind"],
            building=building,
            inspector=inspector,
            pk=values["id"] or uuid4(),
        )
    except ValidationError as error:
        raise ValidationError({"file": error}) from None


def send(attachment: Attachment, size: str) -> FileResponse:
    file = getattr(attachment, size)
    if not file:
        raise Http404
    is_photo = attachment.kind == AttachmentKind.PHOTO
    return FileResponse(
        file.open(),
        as_attachment=not is_photo,  # a PDF can hold scripts, so it is not opened in the site
        filename=PurePosixPath(attachment.name).stem + (".jpg" if is_photo else ".pdf"),
    )
