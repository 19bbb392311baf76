"""Photos and PDFs. They are uploaded first, and then enclosed with a survey when it is filed."""

import uuid
from typing import Self

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from inspections.models.surveys import Finding, Survey
from registry.models import Building, User


class AttachmentKind(models.TextChoices):
    PHOTO = "photo", _("Photo")
    DRAWING = "drawing", _("Drawing")
    LAB_REPORT = "lab_report", _("Laboratory report")


class AttachmentQuerySet(models.QuerySet["Attachment"]):
    def readable_by(self, user: User) -> Self:
        """Those of the surveys that this person may read, and their own that are not yet filed."""
        enclosures = Enclosure.objects.filter(attachment=models.OuterRef("pk"))
        in_readable = enclosures.filter(survey__in=Survey.objects.readable_by(user))
        own = models.Q(uploaded_by=user, building__in=Building.objects.visible_to(user))
        return self.filter(models.Exists(in_readable) | (own & ~models.Exists(enclosures)))


def _stored_name(attachment: "Attachment", name: str) -> str:
    return f"attachments/{attachment.pk.hex[:2]}/{attachment.pk.hex}-{name}"


class Attachment(models.Model):
    # A phone with no signal names a photo before the server has seen it.
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    building = models.ForeignKey(Building, on_delete=models.PROTECT, related_name="+")
    kind = models.CharField(max_length=10, choices=AttachmentKind)
    name = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64, help_text="Of the file as it was sent.")

    content = models.FileField(upload_to=_stored_name)
    medium = models.FileField(upload_to=_stored_name, blank=True)
    thumbnail = models.FileField(upload_to=_stored_name, blank=True)

    uploaded_by = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(auto_now_add=True)

    objects = AttachmentQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("attachment", args=[self.pk])


class Enclosure(models.Model):
    survey = models.ForeignKey(Survey, on_delete=models.PROTECT, related_name="enclosures")
    position = models.PositiveSmallIntegerField()
    finding = models.ForeignKey(
        Finding, on_delete=models.PROTECT, null=True, related_name="enclosures"
    )
    attachment = models.ForeignKey(Attachment, on_delete=models.PROTECT, related_name="enclosures")

    class Meta:
        ordering = ["position"]
        constraints = [
            models.UniqueConstraint(
                name="one_enclosure_per_position", fields=["survey", "position"]
            )
        ]

    def __str__(self) -> str:
        return f"Enclosure {self.position} of survey {self.survey_id}"
