"""The rules for a survey's own values, and for a finding."""

from datetime import date
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from inspections.forms.quantities import QuantityForm
from inspections.models import Part, RiskFactor, StopCheck
from registry.fields import NumberField, TextField
from registry.models import Building, ConsequenceClass

EARLIEST_SURVEY_YEAR = 1900
CHOOSE = [("", _("Choose"))]


def _stop_check(check: StopCheck) -> forms.TypedChoiceField:
    # Yes or no rather than a tick box: a check that was skipped must not count as passed.
    return forms.TypedChoiceField(
        label=check.label,
        choices=[("false", _("No")), ("true", _("Yes"))],
        coerce=lambda answer: answer == "true",
        widget=forms.RadioSelect,
        error_messages={"required": _("Answer yes or no.")},
    )


def _long_text(**kwargs: Any) -> TextField:
    return TextField(max_length=5000, widget=forms.Textarea({"rows": 3}), **kwargs)


class SurveyForm(QuantityForm):
    surveyed_on = forms.DateField(
        label=_("Date of the survey"),
        help_text=_("The day of the visit, not the day of filing."),
        input_formats=["%Y-%m-%d", "%d.%m.%Y", "%d.%m.%Y."],
        widget=forms.DateInput({"type": "date"}),
        error_messages={"invalid": _("Enter a real date, written as 2018-10-31 or 31.10.2018.")},
    )
    consequence_class = forms.ChoiceField(
        label=_("Consequence class"),
        help_text=_("As in EN 1990. It sets the target reliability and the limits of the lights."),
        choices=[*CHOOSE, *ConsequenceClass.choices],
    )
    overturning = _stop_check(StopCheck.OVERTURNING)
    mechanism = _stop_check(StopCheck.MECHANISM)
    system_change = _stop_check(StopCheck.SYSTEM_CHANGE)
    limit_state = _stop_check(StopCheck.LIMIT_STATE)
    total_volume = NumberField(
        label=_("Total volume V"),
        unit=_("unit volumes"),
        help_text=_("If empty, the largest collapse volume stands for the whole."),
    )
    assumptions = _long_text(
        label=_("Assumptions"),
        help_text=_("The structural scheme, and where loads, resistances and wear came from."),
        required=False,
    )
    recommendations = _long_text(label=_("Recommendations"), required=False)

    def __init__(self, *args: Any, building: Building, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.building = building

    def clean_surveyed_on(self) -> date:
        day: date = self.cleaned_data["surveyed_on"]
        if day > timezone.localdate():
            raise ValidationError(_("The date is in the future."))
        if self.building.year_built and day.year < self.building.year_built:
            raise ValidationError(_("The building was built in %d.") % self.building.year_built)
        if day.year < EARLIEST_SURVEY_YEAR:
            raise ValidationError(_("The date is before %d.") % EARLIEST_SURVEY_YEAR)
        return day


class FindingForm(forms.Form):
    part = forms.ChoiceField(label=_("Part of the building"), choices=[*CHOOSE, *Part.choices])
    risk_factor = forms.ChoiceField(label=_("Risk factor"), choices=[*CHOOSE, *RiskFactor.choices])
    description = _long_text(label=_("What was found, and where"))
