"""What is allowed in a survey, but is more often a slip that would give a wrong green.

Each doubt must be confirmed before filing, and is then stated in the report.
"""

from datetime import date

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from inspections.element_doubts import Questions, Rows
from inspections.models import Doubt, Element
from registry.models import Building


def doubts_from_history(
    building: Building, *, surveyed_on: date, consequence_class: str, rows: Rows
) -> Questions:
    """The earlier survey may be another organisation's, so none of its values is named."""
    earlier = building.surveys.filter(surveyed_on__lt=surveyed_on).order_by("surveyed_on")
    questions = {}
    if consequence_class < building.consequence_class:
        questions[Doubt.LOWER_CLASS] = (
            _("The building is registered as %s. A lower class has milder limits.")
            % building.consequence_class
        )
    if rows and (previous := earlier.filter(element_count__gt=0).last()):
        # Every survey of that day counts towards the light, so this one replaces them all.
        replaced = Element.objects.filter(
            survey__in=earlier.filter(surveyed_on=previous.surveyed_on)
        )
        before = {name.casefold() for name in replaced.values_list("name", flat=True)}
        if missing := before - {row["name"].casefold() for row in rows}:
            questions[Doubt.MISSING_TYPES] = _(
                "This table leaves out or renames %(missing)d of the %(before)d element types "
                "surveyed on %(day)s. A type that is left out no longer counts towards the light."
            ) % {
                "missing": len(missing),
                "before": len(before),
                "day": date_format(previous.surveyed_on),
            }
    return questions
