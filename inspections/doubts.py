"""What is allowed in a survey, but is more often a slip that would give a wrong green.

Each doubt must be confirmed before filing, and is then stated in the report.
"""

from collections.abc import Iterable, Sequence

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from inspections.element_doubts import Questions
from inspections.models import Doubt, Element, Finding, LoadsExceeded, RiskFactor, Survey


def doubts_about_survey(
    survey: Survey,
    findings: Sequence[Finding],
    elements: Sequence[Element],
    *,
    holds_table_back: bool,
) -> Questions:
    questions = {
        Doubt.LOWER_CLASS: _lower_class(survey),
        Doubt.OUTDATED_START: outdated_start(survey.follows, is_correction=survey.revision > 1),
        Doubt.TABLE_HELD_BACK: _table_held_back(survey, findings) if holds_table_back else "",
        Doubt.OVERLOAD: _overload(survey, findings),
        Doubt.MISSING_TYPES: _missing_types(survey, elements),
        Doubt.SAME_WEAR: _same_wear(survey, elements),
    }
    return {doubt: question for doubt, question in questions.items() if question}


def _lower_class(survey: Survey) -> str:
    registered = survey.building.consequence_class
    if survey.consequence_class >= registered:
        return ""
    return _("The building is registered as %s. A lower class has milder limits.") % registered


def outdated_start(follows: Survey | None, *, is_correction: bool) -> str:
    """Why what was carried over may not be the whole story, if it may not."""
    if follows is None:
        return ""
    in_force = Survey.objects.in_force().filter(building=follows.building_id)
    if not in_force.filter(pk=follows.pk).exists():
        return _(
            "The survey of %s, which this one was started from, has since been corrected or "
            "withdrawn. What was carried over from it may be wrong."
        ) % date_format(follows.surveyed_on)
    others = in_force.filter(surveyed_on__gte=follows.surveyed_on).exclude(pk=follows.pk)
    if is_correction or not (other := others.last_in_force()):
        return ""
    return _(
        "The building has another survey, of %s, whose findings and elements were not carried over."
    ) % date_format(other.surveyed_on)


def _table_held_back(survey: Survey, findings: Sequence[Finding]) -> str:
    if _worst_risk(survey, findings) == RiskFactor.RF3:
        return ""  # no table could make it worse, and nothing should delay it
    return _(
        "Stage 1 is filed alone, so the element table does not count, whatever its β. If it "
        "shows a weak element, file it now."
    )


def _worst_risk(survey: Survey, findings: Iterable[Finding]) -> str:
    if any(failed for _label, failed in survey.stop_checks):
        return RiskFactor.RF3
    return max((item.risk_factor for item in findings if item.is_open), default=RiskFactor.RF1)


def _overload(survey: Survey, findings: Sequence[Finding]) -> str:
    is_accounted_for = survey.element_count or _worst_risk(survey, findings) != RiskFactor.RF1
    if survey.loads_exceeded != LoadsExceeded.YES or is_accounted_for:
        return ""
    return _(
        "The loads exceed the characteristic ones, but with no RF2 or RF3 and no calculation "
        "this survey is green."
    )


def _missing_types(survey: Survey, elements: Sequence[Element]) -> str:
    """The earlier survey may be another organisation's, so none of its values is named."""
    calculated = Survey.objects.filter(building=survey.building, element_count__gt=0)
    # A correction takes its survey's table away even if it has none of its own.
    replaced = list(calculated.filter(pk=survey.replaces_id)) if survey.replaces_id else []
    earlier = calculated.in_force().filter(surveyed_on__lt=survey.surveyed_on)
    if replaced:  # that survey has answered for those before it
        (own,) = replaced
        earlier = earlier.filter(surveyed_on__gte=own.surveyed_on).exclude(pk=own.pk)
    if elements and (previous := earlier.last_in_force()):
        # Every survey of that day counts towards the light, so this one replaces them all.
        replaced += earlier.filter(surveyed_on=previous.surveyed_on)
    names = Element.objects.filter(survey__in=replaced).values_list("name", flat=True)
    before = {name.casefold() for name in names}
    missing = before - {element.name.casefold() for element in elements}
    if not missing:
        return ""
    return _(
        "This table leaves out or renames %(missing)d of the %(before)d element types "
        "surveyed on %(day)s. A type that is left out no longer counts towards the light."
    ) % {
        "missing": len(missing),
        "before": len(before),
        "day": date_format(replaced[-1].surveyed_on),
    }


def _same_wear(survey: Survey, elements: Sequence[Element]) -> str:
    """A table that was carried over and not looked at would pass old figures off as new."""
    if survey.follows is None:
        return ""
    source = survey.follows.with_last_table
    before = {old.name: (old.wear_percent, old.beta) for old in source.elements.all()}
    carried = [element for element in elements if element.name in before]
    if not carried or any(before[new.name] != (new.wear_percent, new.beta) for new in carried):
        return ""
    return _("No element’s wear differs from that in the survey of %s.") % date_format(
        source.surveyed_on
    )
