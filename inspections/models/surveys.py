"""Filed surveys, which database triggers keep from changing."""

from typing import TYPE_CHECKING, Self

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from registry.models import Building, ConsequenceClass, Organisation, Role, User, Visitor

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


class StopCheck(models.TextChoices):
    """Each value is also a field of `Survey`."""

    OVERTURNING = "overturning", _("Danger of overturning")
    MECHANISM = "mechanism", _("Danger of turning into a mechanism")
    SYSTEM_CHANGE = "system_change", _("Sudden change of the structural system")
    LIMIT_STATE = "limit_state", _("An element at its ultimate limit state")


class Part(models.TextChoices):
    FOUNDATIONS = "foundations", _("Foundations")
    ENVELOPE = "envelope", _("Envelope")
    STRUCTURE = "structure", _("Load-bearing structure")
    ROOF = "roof", _("Roof")


class RiskFactor(models.TextChoices):
    RF1 = "RF1", _("RF1: minor")
    RF2 = "RF2", _("RF2: significant danger")
    RF3 = "RF3", _("RF3: unacceptable danger")


class SurveyQuerySet(models.QuerySet["Survey"]):
    def readable_by(self, visitor: Visitor) -> Self:
        """The surveys whose findings, elements and names this visitor may see."""
        if not isinstance(visitor, User) or not visitor.role:
            return self.none()
        if visitor.oversees_everything:
            return self.all()
        if visitor.role == Role.OWNER:
            return self.filter(building__owner=visitor.organisation_id)
        return self.filter(organisation=visitor.organisation_id)


class Survey(models.Model):
    building = models.ForeignKey(Building, on_delete=models.PROTECT, related_name="surveys")
    surveyed_on = models.DateField()
    consequence_class = models.CharField(max_length=3, choices=ConsequenceClass)
    overturning = models.BooleanField()
    mechanism = models.BooleanField()
    system_change = models.BooleanField()
    limit_state = models.BooleanField()
    total_volume = models.FloatField(null=True)
    assumptions = models.TextField(blank=True)
    recommendations = models.TextField(blank=True)
    confirmed = models.JSONField(default=list)  # values of Doubt

    # The database takes no finding or element beyond these counts, so none can be added later.
    finding_count = models.PositiveSmallIntegerField()
    element_count = models.PositiveSmallIntegerField()

    inspector = models.ForeignKey(User, on_delete=models.PROTECT, related_name="surveys")
    organisation = models.ForeignKey(Organisation, on_delete=models.PROTECT, related_name="surveys")
    # As they stood at filing: people and firms are renamed, and a report must not be.
    inspector_name = models.CharField(max_length=320)
    organisation_name = models.CharField(max_length=200)
    filed_at = models.DateTimeField(default=timezone.now)

    idempotency_key = models.CharField(max_length=200, blank=True)
    content_digest = models.CharField(max_length=64)

    objects = SurveyQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                name="one_survey_per_idempotency_key",
                fields=["inspector", "idempotency_key"],
                condition=~models.Q(idempotency_key=""),
            )
        ]

    def __str__(self) -> str:
        return f"Survey {self.pk} of {self.surveyed_on}"

    def get_absolute_url(self) -> str:
        return reverse("survey", args=[self.pk])

    @property
    def stop_checks(self) -> list[tuple["StrOrPromise", bool]]:
        return [(check.label, getattr(self, check.value)) for check in StopCheck]


class Finding(models.Model):
    survey = models.ForeignKey(Survey, on_delete=models.PROTECT, related_name="findings")
    position = models.PositiveSmallIntegerField()
    part = models.CharField(max_length=20, choices=Part)
    risk_factor = models.CharField(max_length=3, choices=RiskFactor)
    description = models.TextField()

    class Meta:
        ordering = ["position"]
        constraints = [
            models.UniqueConstraint(name="one_finding_per_position", fields=["survey", "position"])
        ]

    def __str__(self) -> str:
        return f"{self.risk_factor} in {self.part}"
