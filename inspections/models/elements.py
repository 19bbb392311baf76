from django.db import models

from inspections.models.surveys import Survey


class Element(models.Model):
    """A type of element, with either its loads and resistance or a β found elsewhere."""

    survey = models.ForeignKey(Survey, on_delete=models.PROTECT, related_name="elements")
    position = models.PositiveSmallIntegerField()
    name = models.CharField(max_length=120)
    count = models.PositiveIntegerField(null=True)
    collapse_volume = models.FloatField(null=True)
    weight = models.FloatField(null=True)
    unit = models.CharField(max_length=20, blank=True)
    permanent_load = models.FloatField(null=True)
    variable_load = models.FloatField(null=True)
    resistance = models.FloatField(null=True)
    wear_percent = models.FloatField(null=True)
    cov_resistance = models.FloatField(null=True)
    cov_permanent = models.FloatField(null=True)
    cov_variable = models.FloatField(null=True)
    beta = models.FloatField(null=True)

    class Meta:
        ordering = ["position"]
        constraints = [
            models.UniqueConstraint(name="one_element_per_position", fields=["survey", "position"])
        ]

    def __str__(self) -> str:
        return self.name
