"""A new calculation replaces the old one whole, so a shorter table may drop a weak element."""

from datetime import date

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from registry.models import Building


def coverage_warning(*, building: Building, surveyed_on: date, element_count: int) -> str:
    """Empty unless the table is shorter than the one before it. It names no private value."""
    earlier = building.surveys.filter(surveyed_on__lt=surveyed_on, element_count__gt=0)
    previous = earlier.order_by("surveyed_on", "element_count").last()
    if previous is None or not 0 < element_count < previous.element_count:
        return ""
    return _(
        "This survey has fewer element types (%(now)d) than that of %(day)s (%(before)d). "
        "Its calculation replaces the earlier one whole: a type that is left out no longer counts."
    ) % {
        "now": element_count,
        "before": previous.element_count,
        "day": date_format(previous.surveyed_on, "j F Y"),
    }
