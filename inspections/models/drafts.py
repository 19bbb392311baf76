import uuid
from typing import Self

from django.db import models
from django.urls import reverse

from inspections.models.surveys import Survey
from registry.models import Building, User


class DraftQuerySet(models.QuerySet["Draft"]):
    def of(self, inspector: User) -> Self:
        return self.filter(inspector=inspector, building__in=Building.objects.visible_to(inspector))

    def open(self) -> Self:
        return self.filter(survey=None, is_discarded=False)


class Draft(models.Model):
    """A survey being written. It holds the text as typed, valid or not."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    building = models.ForeignKey(Building, on_delete=models.PROTECT, related_name="drafts")
    inspector = models.ForeignKey(User, on_delete=models.PROTECT, related_name="drafts")
    document = models.JSONField(default=dict)
    follows = models.ForeignKey(Survey, on_delete=models.PROTECT, null=True, related_name="+")
    replaces = models.ForeignKey(Survey, on_delete=models.PROTECT, null=True, related_name="+")

    revision = models.PositiveIntegerField(default=0)
    # Who saved it last. See `inspections.drafts.Stamp`.
    writer = models.CharField(max_length=40, blank=True)
    edit = models.PositiveIntegerField(default=0)
    split_from = models.ForeignKey("self", on_delete=models.PROTECT, null=True, related_name="+")
    saved_at = models.DateTimeField(auto_now=True)

    # A closed draft is kept, so that a second click, or a phone that was offline, can still save.
    is_discarded = models.BooleanField(default=False)
    survey = models.OneToOneField(Survey, on_delete=models.PROTECT, null=True, related_name="+")

    objects = DraftQuerySet.as_manager()

    class Meta:
        ordering = ["-saved_at"]

    def __str__(self) -> str:
        return f"Draft {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("draft", args=[self.pk])

    @property
    def is_open(self) -> bool:
        return self.survey_id is None and not self.is_discarded
