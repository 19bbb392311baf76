"""The rules for a survey's own values, and for a finding."""

from datetime import date
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _

from inspections.forms.attachments import AttachmentsField
from inspections.forms.quantities import QuantityForm
from inspections.models import (
    AttachmentKind,
    Change,
    Conclusion,
    LoadsExceeded,
    Part,
    RiskFactor,
    StopCheck,
    Survey,
)
from registry.fields import NumberField, TextField
from registry.models import Building, ConsequenceClass

EARLIEST_SURVEY_YEAR = 1900
CHOOSE = [("", _("Choose"))]
LATER_STAGE_FIELDS = ("scheme", "assumptions", "lab_reports", "total_volume", "improvements")

# The page lists what is missing from these marks, with no connection.
NEEDED = {"data-needed": ""}  # it cannot be filed without
EXPECTED = {"data-expected": ""}  # the report would say that it was not recorded


def _stop_check(check: StopCheck) -> forms.TypedChoiceField:
    # Yes or no rather than a tick box: a check that was skipped must not count as passed.
    return forms.TypedChoiceField(
        label=check.label,
        choices=[("false", _("No")), ("true", _("Yes"))],
        coerce=lambda answer: answer == "true",
        widget=forms.RadioSelect(NEEDED | {"data-danger": "true"}),
        error_messages={"required": _("Answer yes or no.")},
    )


def _long_text(marks: dict[str, str], *, required: bool = False, **kwargs: Any) -> TextField:
    widget = forms.Textarea({"rows": 3, **marks})
    return TextField(max_length=5000, widget=widget, required=required, **kwargs)


class SurveyForm(QuantityForm):
    correction_reason = _long_text(NEEDED, label=_("Reason for the correction"))

    surveyed_on = forms.DateField(
        label=_("Date of the survey"),
        help_text=_("The day of the visit, not the day of filing."),
        input_formats=["%Y-%m-%d", "%d.%m.%Y", "%d.%m.%Y."],
        widget=forms.DateInput({"type": "date", **NEEDED}),
        error_messages={"invalid": _("Enter a real date, written as 2018-10-31 or 31.10.2018.")},
    )
    consequence_class = forms.ChoiceField(
        label=_("Consequence class"),
        help_text=_("As in EN 1990. It sets the target reliability and the limits of the lights."),
        choices=[*CHOOSE, *ConsequenceClass.choices],
        widget=forms.Select(NEEDED),
    )
    general_data = _long_text(
        EXPECTED,
        label=_("Description of the building"),
        help_text=_("Its storeys, size, materials and present use."),
    )
    alterations = _long_text(
        EXPECTED,
        label=_("Past alterations"),
        help_text=_("Rebuilding, and changes to the structure or its loads. If none, say so."),
    )
    documents = _long_text(
        EXPECTED,
        label=_("Documents available"),
        help_text=_("Which drawings and records there are, and how far they can be trusted."),
    )
    drawings = AttachmentsField(label=_("Drawings"), kind=AttachmentKind.DRAWING, limit=20)
    loads_exceeded = forms.ChoiceField(
        label=_("Do the loads exceed the characteristic ones?"),
        choices=LoadsExceeded.choices,
        widget=forms.RadioSelect(EXPECTED),
        required=False,
    )
    loads_note = _long_text({}, label=_("Notes on the loads"))
    overturning = _stop_check(StopCheck.OVERTURNING)
    mechanism = _stop_check(StopCheck.MECHANISM)
    system_change = _stop_check(StopCheck.SYSTEM_CHANGE)
    limit_state = _stop_check(StopCheck.LIMIT_STATE)
    conclusion = forms.ChoiceField(
        label=_("Conclusion of stage 1"),
        help_text=_("After an RF3 or a failed stop check, action comes first in any case."),
        choices=Conclusion.choices,
        widget=forms.RadioSelect(EXPECTED),
        required=False,
    )
    recommendations = _long_text(EXPECTED, label=_("Recommendations"))

    scheme = _long_text(
        EXPECTED,
        label=_("Structural scheme"),
        help_text=_("How the structure takes its loads to the ground."),
    )
    assumptions = _long_text(
        EXPECTED,
        label=_("Assumptions"),
        help_text=_("Where the loads, resistances and wear came from."),
    )
    lab_reports = AttachmentsField(
        label=_("Laboratory reports"), kind=AttachmentKind.LAB_REPORT, limit=20
    )

    total_volume = NumberField(
        label=_("Total volume V"),
        unit=_("unit volumes"),
        help_text=_("If empty, the largest collapse volume stands for the whole."),
    )
    improvements = _long_text(
        EXPECTED,
        label=_("Improvements considered"),
        help_text=_("Whether to strengthen or relieve any elements, and what that would achieve."),
    )

    def __init__(
        self,
        *args: Any,
        building: Building,
        follows: Survey | None = None,
        is_correction: bool = False,
        **kwargs: Any,
    ) -> None:
        super().__init__(*args, **kwargs)
        self.building, self.follows = building, follows
        self.fields["correction_reason"].required = is_correction

    def clean_correction_reason(self) -> str:
        reason: str = self.cleaned_data["correction_reason"]
        if reason and not self.fields["correction_reason"].required:
            raise ValidationError(_("Only a correction has this."))
        return reason

    def clean_surveyed_on(self) -> date:
        day: date = self.cleaned_data["surveyed_on"]
        if day > timezone.localdate():
            raise ValidationError(_("The date is in the future."))
        if self.building.year_built and day.year < self.building.year_built:
            raise ValidationError(_("The building was built in %d.") % self.building.year_built)
        if day.year < EARLIEST_SURVEY_YEAR:
            raise ValidationError(_("The date is before %d.") % EARLIEST_SURVEY_YEAR)
        if self.follows and day < self.follows.surveyed_on:
            message = _("The date is before that of the survey which this one follows, %s.")
            raise ValidationError(message % date_format(self.follows.surveyed_on))
        return day


class FindingForm(forms.Form):
    follows = forms.IntegerField(
        label=_("Earlier finding"), widget=forms.HiddenInput, required=False
    )
    change = forms.ChoiceField(
        label=_("Since the last survey"),
        choices=Change.choices,
        widget=forms.RadioSelect(NEEDED),
        required=False,
    )
    part = forms.ChoiceField(
        label=_("Part of the building"),
        choices=[*CHOOSE, *Part.choices],
        widget=forms.Select(NEEDED),
    )
    risk_factor = forms.ChoiceField(
        label=_("Risk factor"),
        choices=[*CHOOSE, *RiskFactor.choices],
        widget=forms.Select(NEEDED | {"data-danger": RiskFactor.RF3.value}),
    )
    description = _long_text(NEEDED, label=_("What was found, and where"), required=True)
    photos = AttachmentsField(label=_("Photos"), kind=AttachmentKind.PHOTO, limit=20)


class WithdrawalForm(forms.Form):
    reason = _long_text(
        {},
        label=_("Reason for the withdrawal"),
        help_text=_("The owner and the regulator can read it. The public cannot."),
        required=True,
    )
