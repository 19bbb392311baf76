"""Policies and results. Database triggers keep a policy and a finished result from changing."""

from typing import Self

from django.db import models

from assessment import calculation
from assessment.models.jobs import Job, Status
from assessment.policy import DEFAULT_RULES, ClassRules
from assessment.rating import light_of, rate_visual
from assessment.reasons import Reason, reason, worst_first
from inspections.entry import SurveyRecords
from inspections.models import Survey
from registry.lights import Light


class RatingPolicy(models.Model):
    version = models.PositiveIntegerField(primary_key=True)
    rules = models.JSONField()
    adopted_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"Rating policy {self.version}"

    @classmethod
    def current(cls) -> "RatingPolicy":
        latest = cls.objects.order_by("version").last()
        return latest or cls.objects.get_or_create(version=1, defaults={"rules": DEFAULT_RULES})[0]


class Assessment(Job):
    """A survey's rating. Its visual half is there from the moment of filing."""

    survey = models.OneToOneField(Survey, on_delete=models.PROTECT, related_name="assessment")
    policy = models.ForeignKey(RatingPolicy, on_delete=models.PROTECT, related_name="+")
    visual_rating = models.PositiveSmallIntegerField()
    visual_reasons = models.JSONField()

    inputs = models.JSONField()
    elements = models.JSONField(default=list)
    systems = models.JSONField(default=list)
    global_index = models.FloatField(null=True)
    lambda_gri = models.FloatField(null=True)
    calculated_reasons = models.JSONField(default=list)

    class Meta:
        indexes = [
            models.Index(
                name="unfinished_assessments",
                fields=["status", "status_since"],
                condition=~models.Q(status="done"),
            )
        ]
        constraints = [
            models.CheckConstraint(
                name="only_a_finished_assessment_has_an_index",
                condition=models.Q(status="done") | models.Q(global_index__isnull=True),
            )
        ]

    def __str__(self) -> str:
        return f"Assessment {self.pk}"

    @classmethod
    def begin(cls, records: SurveyRecords, policy: RatingPolicy) -> Self:
        """An unsaved assessment, which is already finished if there is nothing to calculate."""
        survey = records.survey
        rating, reasons = rate_visual(survey, records.findings, policy.rules)
        return cls(
            survey=survey,
            policy=policy,
            visual_rating=rating,
            visual_reasons=reasons,
            status=Status.PENDING if records.elements else Status.DONE,
            inputs=calculation.inputs_from(
                map(vars, records.elements),
                consequence_class=survey.consequence_class,
                total_volume=survey.total_volume,
            ),
        )

    def finish(self, result: calculation.Result) -> None:
        """Take in the result, without saving it."""
        self.elements = result.elements
        self.systems = result.systems
        self.global_index = result.rating.index.value
        self.lambda_gri = result.rating.index.loss_percent
        self.calculated_reasons = result.rating.reasons
        self.mark_done()

    @property
    def limits(self) -> ClassRules:
        limits: ClassRules = self.policy.rules["classes"][self.survey.consequence_class]
        return limits

    @property
    def unfinished_reason(self) -> Reason:
        code = "calculation_pending" if self.is_under_way else "calculation_failed"
        return reason(Light.GREY, code)

    @property
    def reasons(self) -> list[Reason]:
        """Those of this survey taken alone. The building's own are in `assessment.standing`."""
        if not self.is_done:
            return worst_first([*self.visual_reasons, self.unfinished_reason])
        calculated = self.calculated_reasons or [reason(Light.GREEN, "not_calculated")]
        return worst_first([*self.visual_reasons, *calculated])

    @property
    def light(self) -> Light:
        return light_of(self.reasons)
