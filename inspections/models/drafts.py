import uuid
from typing import Self

from django.db import models
from django.urls import reverse

from inspections.models.surveys import Survey
from registry.models import Building, User


class DraftQuerySet(models.QuerySet["Draft"]):
    def of(self, inspector: User) -> Self:
        return self.filter(inspector=inspector, building__in=Building.objects.visible_to(inspector))


class Draft(models.Model):
    """A survey being written. It holds the text as typed, valid or not."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    building = models.ForeignKey(Building, on_delete=models.PROTECT, related_name="drafts")
    inspector = models.ForeignKey(User, on_delete=models.PROTECT, related_name="drafts")
    document = models.JSONField(default=dict)
    revision = models.PositiveIntegerField(default=0)
    saved_at = models.DateTimeField(auto_now=True)
    # Kept after filing, so that a second click or an old tab finds its survey.
    survey = models.OneToOneField(Survey, on_delete=models.PROTECT, null=True, related_name="+")

    objects = DraftQuerySet.as_manager()

    class Meta:
        ordering = ["-saved_at"]

    def __str__(self) -> str:
        return f"Draft {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("draft", args=[self.pk])
