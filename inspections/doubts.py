"""What is allowed in a survey, but is more often a slip that would give a wrong green.

Each doubt must be confirmed before filing, and is then stated in the report.
"""

from collections.abc import Iterable, Sequence

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from inspections.element_doubts import Questions
from inspections.models import Doubt, Element, Finding, LoadsExceeded, RiskFactor, Survey
from inspections.models.surveys import SurveyQuerySet


def doubts_about_survey(
    survey: Survey, findings: Sequence[Finding], elements: Sequence[Element]
) -> Questions:
    questions = {
        Doubt.LOWER_CLASS: _lower_class(survey),
        Doubt.DANGER_GONE: _danger_gone(survey, findings),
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


def _danger_gone(survey: Survey, findings: Sequence[Finding]) -> str:
    """A survey that follows the last one has answered for its findings one by one already."""
    last = _of_the_last_day(Survey.objects.filter(building=survey.building), before=survey)
    risk = _worst_risk(survey, findings)
    if not any(
        _worst_risk(old, old.findings.all()) > risk for old in last if old != survey.follows
    ):
        return ""
    return _(
        "The survey of %s recorded a greater danger than this one does. From this survey on, that "
        "danger no longer counts towards the light."
    ) % date_format(last[0].surveyed_on)


def _worst_risk(survey: Survey, findings: Iterable[Finding]) -> str:
    if any(failed for _label, failed in survey.stop_checks):
        return RiskFactor.RF3
    return max((item.risk_factor for item in findings if item.is_open), default=RiskFactor.RF1)


def _of_the_last_day(surveys: SurveyQuerySet, *, before: Survey) -> list[Survey]:
    """Every survey of that day counts towards the light, so the next one replaces them all."""
    earlier = surveys.in_force().filter(surveyed_on__lt=before.surveyed_on)
    if before.replaces_id:
        earlier = earlier.exclude(pk=before.replaces_id)
    last = earlier.last_in_force()
    return list(earlier.filter(surveyed_on=last.surveyed_on)) if last else []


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
    if not replaced and elements:
        replaced = _of_the_last_day(calculated, before=survey)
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
        "day": date_format(replaced[0].surveyed_on),
    }


def _same_wear(survey: Survey, elements: Sequence[Element]) -> str:
    """A table that was carried over and not looked at would pass old figures off as new."""
    if survey.follows is None:
        return ""
    before = {old.name: (old.wear_percent, old.beta) for old in survey.follows.elements.all()}
    carried = [element for element in elements if element.name in before]
    if not carried or any(before[new.name] != (new.wear_percent, new.beta) for new in carried):
        return ""
    return _("No element’s wear differs from that in the survey of %s.") % date_format(
        survey.follows.surveyed_on
    )
