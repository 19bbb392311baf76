"""The rules for an upload, and for a survey's lists of them."""

from typing import Any
from uuid import UUID

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from inspections.models import AttachmentKind
from registry.fields import LineField


class UploadForm(forms.Form):
    id = forms.UUIDField(required=False)
    kind = forms.ChoiceField(choices=AttachmentKind.choices)
    file = forms.FileField(max_length=255)

    def clean_file(self) -> Any:
        file = self.cleaned_data["file"]
        file.name = LineField().clean(file.name)
        return file


class AttachmentsField(forms.Field):
    """The ids of uploads, with spaces between. `SurveyEntry` checks that they have arrived."""

    widget = forms.HiddenInput

    def __init__(self, *, kind: AttachmentKind, limit: int, **kwargs: Any) -> None:
        super().__init__(required=False, template_name="inspections/attachments.html", **kwargs)
        self.kind, self.limit = kind, limit

    def to_python(self, value: Any) -> list[UUID]:
        try:
            return list(dict.fromkeys(map(UUID, str(value or "").split())))
        except ValueError:
            raise ValidationError(_("Must be the ids of uploaded files.")) from None

    def validate(self, value: list[UUID]) -> None:
        if len(value) > self.limit:
            raise ValidationError(_("Attach at most %d files here.") % self.limit)
