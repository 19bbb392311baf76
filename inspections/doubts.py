"""What is allowed in a survey, but is more often a slip that would give a wrong green.

Each doubt must be confirmed before filing, and is then stated in the report.
"""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import Any

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from inspections.models import Doubt, Element
from registry.models import Building

IMPLAUSIBLE_RESERVE = 20

Rows = Sequence[Mapping[str, Any]]
Questions = dict[Doubt, str]


def looks_like_fractions(wear: Iterable[float]) -> bool:
    """A spreadsheet keeps 40 % as 0.4. Reading that as 0.4 % would make a worn building new."""
    return 0 < max(wear, default=0) <= 1


def doubts_about_table(rows: Rows) -> Questions:
    loaded = [row for row in rows if row["beta"] is None]
    questions = {}
    if looks_like_fractions(row["wear_percent"] for row in loaded):
        questions[Doubt.SMALL_WEAR] = _("No wear is over 1 %. Wear is in percent: 40, not 0.4.")
    if strong := [
        row["name"]
        for row in loaded
        if row["resistance"] > IMPLAUSIBLE_RESERVE * (row["permanent_load"] + row["variable_load"])
    ]:
        questions[Doubt.LARGE_RESERVE] = _(
            "The resistance is over %(times)d times the load for: %(names)s. Check its unit."
        ) % {"times": IMPLAUSIBLE_RESERVE, "names": ", ".join(strong)}
    return questions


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
                "day": date_format(previous.surveyed_on, "j F Y"),
            }
    return questions
