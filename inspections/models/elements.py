from django.db import models
from django.utils.translation import gettext_lazy as _

from inspections.models.surveys import Survey


class ElementRole(models.TextChoices):
    """What an element does, as finely as `reliability.TYPICAL_WEIGHTS` tells roles apart."""

    SLAB = "slab", _("Slab")
    BEAM = "beam", _("Floor beam")
    STAIR = "stair", _("Flight of stairs")
    FACADE = "facade", _("Facade element")
    ROOF_TRUSS = "roof_truss", _("Roof truss")
    TOP_COLUMN = "top_column", _("Column in the top storey")
    LOW_COLUMN = "low_column", _("Low edge or inner column")
    OTHER_COLUMN = "other_column", _("Other column")
    SHORT_TIE = "short_tie", _("Tie on the short side")
    LONG_TIE = "long_tie", _("Tie on the long side")
    MINOR_BRACING = "minor_bracing", _("Bracing with under half the load")
    MAJOR_BRACING = "major_bracing", _("Bracing with half the load or more")


class KnowledgeLevel(models.TextChoices):
    LIMITED = "limited", _("Limited")
    EXTENDED = "extended", _("Extended")
    FULL = "full", _("Full")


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

    # For the reader of the report. None of these changes a number.
    role = models.CharField(max_length=20, choices=ElementRole, blank=True)
    knowledge_level = models.CharField(max_length=10, choices=KnowledgeLevel, blank=True)
    falls_with = models.CharField(max_length=500, blank=True)
    estimated_from = models.CharField(max_length=300, blank=True)  # see `inspections.old_code`

    class Meta:
        ordering = ["position"]
        constraints = [
            models.UniqueConstraint(name="one_element_per_position", fields=["survey", "position"])
        ]

    def __str__(self) -> str:
        return self.name
