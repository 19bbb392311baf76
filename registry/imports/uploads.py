"""Keeping uploaded files, and not for long."""

from contextlib import suppress
from datetime import timedelta

from django.conf import settings
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import UploadedFile
from django.utils import timezone, translation

from registry.models import Import, User
from registry.models.imports import UPLOAD_FOLDER

KEPT_FOR = timedelta(days=7)


def receive(*, file: UploadedFile, kind: str, target: str, user: User) -> Import:
    return Import.objects.create(
        file=file,
        file_name=file.name or "",
        kind=kind,
        target=target,
        user=user,
        language=translation.get_language() or settings.LANGUAGE_CODE,
    )


def forget_old() -> None:
    limit = timezone.now() - KEPT_FOR
    Import.objects.filter(status_since__lt=limit).exclude(status__in=Import.UNDER_WAY).delete()
    needed = set(Import.objects.exclude(status=Import.Status.DONE).values_list("file", flat=True))
    with suppress(FileNotFoundError):
        for name in default_storage.listdir(UPLOAD_FOLDER)[1]:
            path = f"{UPLOAD_FOLDER}/{name}"
            # A new file is stored a moment before its row is.
            if path not in needed and default_storage.get_modified_time(path) < limit:
                default_storage.delete(path)
