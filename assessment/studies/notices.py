"""What a reader must know before relying on a study, beyond what the study itself says."""

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from assessment.models import Outcome, Study
from registry.lights import Light


def notices_of(study: Study) -> list[str]:
    if study.is_withdrawn:
        return [_("This study was withdrawn. Reason: %s") % study.withdrawal.reason]
    if not study.is_in_force:
        return [_("This study has been replaced by a later one.")]

    notices, building, survey = [], study.building, study.survey
    if survey and survey.is_withdrawn:
        notices.append(_("The survey that this study builds on has been withdrawn."))
    elif survey and not survey.is_in_force:
        notices.append(_("The survey has been revised since. This study used its earlier values."))
    elif survey and building.calculated_on and building.calculated_on > survey.surveyed_on:
        notices.append(
            _("The building has a later calculation, of %s. This study does not use it.")
            % date_format(building.calculated_on)
        )
    if study.outcome == Outcome.FAILS and building.light in (Light.GREEN, Light.GREY):
        notices.append(
            _(
                "The building’s light does not show this. If people are in danger, act now, and "
                "have an inspector file a survey."
            )
        )
    return notices
